//! The classic worked examples, and the small cases that other tools got wrong.

use serde_json::json;

use crate::support::{ROOT, Shell, quoted, rows};

fn example(name: &str) -> String {
    format!("cat \"$DATA/textbook/{name}.json\"")
}

fn names(shell: &Shell, script: &str) -> Vec<String> {
    serde_json::from_value(shell.json(script)["names"].clone()).unwrap()
}

/// The cells of one column of a step table in Markdown.
fn column(shell: &Shell, script: &str, title: &str, index: usize) -> Vec<String> {
    let text = shell.out(&format!("{script} --explain=- --explain-format markdown -o /dev/null"));
    let table = text.split_once(title).unwrap().1.lines().skip_while(|line| !line.starts_with('|'));
    let rows = table.take_while(|line| line.starts_with('|')).skip(2);
    rows.map(|row| row.split('|').nth(index + 1).unwrap().trim().to_owned()).collect()
}

#[test]
fn the_constructions_number_their_states_as_taught() {
    let shell = Shell::new();
    assert_eq!(shell.out("re2nfa '(a|b)*abb'"), shell.out(&format!("{} | faconv", example("abb"))));
    assert_eq!(
        shell.out("re2nfa --construction linked 'a(b|c)*'"),
        shell.out(&format!("{} | faconv", example("a-then-b-or-c")))
    );
}

#[test]
fn the_state_counts() {
    let shell = Shell::new();
    for (name, subsets, minimal) in
        [("abb", 5, 4), ("a-then-b-or-c", 4, 2), ("two-or-five", 10, 5), ("b-cs-d", 5, 3)]
    {
        assert_eq!(
            shell.json(&format!("{} | nfa2dfa", example(name)))["states"],
            subsets,
            "{name}"
        );
        assert_eq!(
            shell.json(&format!("{} | nfa2dfa | dfamin", example(name)))["states"],
            minimal,
            "{name}"
        );
    }
    assert_eq!(shell.json(&format!("{} | dfamin", example("eight-states")))["states"], 5);
    let groups = names(&shell, &format!("{} | dfamin --names groups", example("ab-or-cdb")));
    assert_eq!(groups, ["{1}", "{2,5}", "{4}", "{3,6}"]);
}

#[test]
fn the_subsets() {
    let shell = Shell::new();
    let subsets =
        |name| names(&shell, &format!("{} | nfa2dfa --names subsets", example(name))).join(" ");
    assert_eq!(
        subsets("abb"),
        "{0,1,2,4,7} {1,2,3,4,6,7,8} {1,2,4,5,6,7} {1,2,4,5,6,7,9} {1,2,4,5,6,7,10}"
    );
    assert_eq!(subsets("a-then-b-or-c"), "{0} {1,2,3,4,6,9} {3,4,5,6,8,9} {3,4,6,7,8,9}");
    assert_eq!(subsets("b-cs-d"), "{1,2} {3,4,6} {3,5,6} {7} {3,6}");
    assert!(
        subsets("two-or-five").starts_with("{1,2,8} {3,9} {1,2,4,8,10} {3,5,9} {1,2,4,6,8,10} ")
    );

    let table = |index| {
        column(&shell, "re2nfa '(a|b)*abb' | nfa2dfa --names letters", "Subsets", index).join(" ")
    };
    assert_eq!([0, 1, 2, 3].map(table), [&subsets("abb"), "A B C D E", "B B B B B", "C D C E C"]);
}

#[test]
fn the_rounds() {
    let shell = Shell::new();
    let abb = "re2nfa '(a|b)*abb' | nfa2dfa --names letters | dfamin";
    assert_eq!(
        column(&shell, abb, "Rounds", 1),
        ["{A,B,C,D} {E}", "{A,B,C} {D} {E}", "{A,C} {B} {D} {E}"]
    );
    assert_eq!(
        column(&shell, abb, "Rounds", 2)[1..],
        ["{A,B,C,D} splits on b", "{A,B,C} splits on b"]
    );
    shell.gives(&format!("{abb} --why A B"), 1, "\"bb\": B accepts it and A does not\n");
    shell.gives(&format!("{abb} --why A C"), 0, "A and C are equivalent\n");
    shell.says(&format!("{abb} --why A Z"), 2, &["no state \"Z\"", "A, B, C, D, E"]);

    let rounds = column(&shell, &format!("{} | dfamin", example("eight-states")), "Rounds", 1);
    assert_eq!(
        rounds,
        ["{A,B,D,E,F,J,K} {C}", "{A,E,J} {B,K} {D,F} {C}", "{A,E} {J} {B,K} {D,F} {C}"]
    );
}

#[test]
fn patterns_in_the_textbook_syntax() {
    let shell = Shell::new();
    for (pattern, states) in [
        ("( 0 | 1 )* 1", 2),
        ("( 1* ( ε | 01 | 001 ) 1* )* ( ε | 0 | 00 )", 3),
        ("(00|11)*((01|10)(00|11)*(01|10)(00|11)*)*", 4),
        ("{C}* a {C}* e {C}* i {C}* o {C}* u {C}*", 6),
    ] {
        let script = format!(
            "re2nfa --syntax textbook --define 'C=[b-df-hj-np-tv-z]' '{pattern}' | nfa2dfa | dfamin"
        );
        assert_eq!(shell.json(&script)["states"], states, "{pattern}");
    }
}

#[test]
fn the_cases_that_other_tools_got_wrong() {
    let shell = Shell::new();
    for row in rows(format!("{ROOT}/tests/data/cases.tsv")) {
        let [pattern, accepted, rejected] = [0, 2, 3].map(|index| quoted(&row[index]));
        let dfa = shell
            .json(&format!("re2nfa {pattern} -o nfa && nfa2dfa nfa | dfamin -o dfa && cat dfa"));
        assert_eq!(dfa["states"].to_string(), row[1], "{row:?}");
        for file in ["nfa", "dfa"] {
            shell.out(&format!(
                "fasim -a {file} {accepted} && fasim -a {file} --expect reject {rejected}"
            ));
        }
    }
}

#[test]
fn completing_uses_the_declared_alphabet_or_the_symbols_in_use() {
    let shell = Shell::new();
    let transitions = |script: &str| shell.json(script)["transitions"].clone();
    assert_eq!(transitions("re2nfa 'a*' | nfa2dfa | dfamin --complete"), json!([[0, "a", 0]]));
    let complete = json!([[0, "a", 0], [0, "b", 1], [1, "[ab]", 1]]);
    assert_eq!(transitions("re2nfa --alphabet ab 'a*' | nfa2dfa | dfamin --complete"), complete);
    assert_eq!(
        names(&shell, "re2nfa a | nfa2dfa --complete --names subsets"),
        ["{0}", "{1}", "{}"]
    );
}
