//! The notation and the methods of a course, against examples worked by hand.

use serde_json::{Value, json};

use crate::support::Shell;

/// The rows of table `number` in the steps of `command`, with bars between the cells.
fn steps(shell: &Shell, command: &str, number: usize) -> Vec<String> {
    let report = shell.json(&format!("{command} --explain-format json 2>&1 > /dev/null"));
    let text = |cell: &Value| match cell {
        Value::String(text) => text.clone(),
        other => other.to_string().replace('"', ""),
    };
    let row =
        |row: &Value| row.as_array().unwrap().iter().map(text).collect::<Vec<_>>().join(" ; ");
    report["tables"][number]["rows"].as_array().unwrap().iter().map(row).collect()
}

#[test]
fn the_notation_of_textbooks_is_read() {
    let shell = Shell::new();
    for (written, meant) in [
        ("Σ*1Σ^2", "[01]*1[01][01]"),
        ("0⁺ ∘ 1^+ · 0^* 1^{*}", "0+1+0*1*"),
        ("(01)³ 0^{2}1 ∪ Λ", "010101001|"),
        ("Σ*0Σ* ∩ Σ*1Σ* ∩ Σ² ∪ 000", "01|10|000"),
        ("1((00)* ∩ (000)*)⁺1", "1(0{6})*1"),
        ("(0 ∩ 1)* 1", "1"),
    ] {
        shell.out(&format!(
            "re2nfa --syntax textbook --alphabet 01 '{written}' | facmp - -e '{meant}'"
        ));
    }
    shell.out("re2nfa --syntax textbook --alphabet 'Σ·' 'Σ·' | facmp - -e 'Σ·'");
    shell.out("re2nfa 'Σ·Λ³[∩]φ' | dfa2re --syntax textbook | re2nfa --syntax textbook -f - | fasim 'Σ·Λ³∩φ'");
}

#[test]
fn ambiguous_notation_is_refused_with_its_cure() {
    let shell = Shell::new();
    for (flags, written, cure) in [
        ("--syntax textbook", "(0+1)*01", "--syntax jflap"),
        ("--syntax textbook", "(a + b)*", "--syntax jflap"),
        ("--syntax textbook", "0{0,1}*1", "(0|1)"),
        ("--syntax textbook", "[0∪1]*", "( )"),
        ("--syntax textbook", "a ∪ φ", "∅"),
        ("--syntax textbook", "a ∪ ∈", "ε"),
        ("--syntax textbook", "(0U1)*", "∪"),
        ("--syntax textbook", "(0,1)*", "∪"),
        ("--syntax textbook", "eps", "ε"),
        ("--syntax textbook", "(ab)^n", "a number"),
        ("--syntax textbook", "$0^*$", "leave out"),
        ("--syntax jflap", "1(0+e)", "ε"),
        ("--syntax jflap", "(a+b)+", "^+"),
        ("--syntax jflap", "a.b", "leave it out"),
        ("", "a∪b", "--syntax textbook"),
        ("", "a | b", "--syntax textbook"),
        ("", "(a|€)b", "[€]"),
        ("", "Σ*1", "--alphabet"),
    ] {
        shell.says(&format!("re2nfa {flags} '{written}'"), 2, &["ambiguous", cure]);
    }
    shell.out("re2nfa --syntax textbook 'a|e|i' steps USA '^a$' && re2nfa --syntax regex 'a | b'");
    shell.out("re2nfa --syntax jflap --alphabet 'a$' 'a+$' | fasim '$'");
    // What we write is never doubted.
    for pattern in
        ["a.b", "0U1", "e|0", "eps", r"\(a,b\)", r"a \| b ", "Σ*", "[ε]|ab", "#a+#i", "r\"a+\""]
    {
        shell.out(&format!("re2nfa --syntax re2 -o a -- '(?:{pattern})'"));
        for syntax in ["textbook", "jflap", "pcre", "python"] {
            shell
                .out(&format!("dfa2re --syntax {syntax} a | re2nfa --syntax {syntax} | facmp - a"));
        }
        shell.out("dfa2re a | re2nfa | facmp - a");
    }
    shell.out(r"re2nfa --syntax textbook '(0 ∪ 1)+0' '0^+1' && re2nfa '\$|€' '(?x)a | b' '[ | ]'");
}

#[test]
fn the_triangle_has_the_round_and_the_symbol_of_each_mark() {
    let shell = Shell::new();
    shell.out("re2nfa '(a|b)*abb' | nfa2dfa --names letters -o dfa");
    assert_eq!(
        steps(&shell, "dfamin dfa --method table", 0),
        [
            "B ; 2 b ;  ;  ; ",
            "C ; = ; 2 b ;  ; ",
            "D ; 1 b ; 1 b ; 1 b ; ",
            "E ; 0 ε ; 0 ε ; 0 ε ; 0 ε"
        ]
    );
    assert_eq!(shell.out("dfamin dfa --method table --explain=steps"), shell.out("dfamin dfa"));
}

#[test]
fn followpos_gives_the_tables_of_the_textbook() {
    let (shell, command) = (Shell::new(), "re2nfa '(a|b)*abb' --construction followpos");
    let tree = steps(&shell, command, 0);
    assert_eq!(tree[3], "(a|b)* ; star ; yes ; [1,2] ; [1,2]");
    assert_eq!(tree[5], "(a|b)*a ; cat ; no ; [1,2,3] ; [3]");
    assert_eq!(tree[11], "((a|b)*abb)# ; cat ; no ; [1,2,3] ; [6]");
    assert_eq!(
        steps(&shell, command, 1),
        [
            "1 ; a ; [1,2,3]",
            "2 ; b ; [1,2,3]",
            "3 ; a ; [4]",
            "4 ; b ; [5]",
            "5 ; b ; [6]",
            "6 ; # ; []"
        ]
    );
    let dfa = shell.json(command);
    assert_eq!(dfa["names"], json!(["{1,2,3}", "{1,2,3,4}", "{1,2,3,5}", "{1,2,3,6}"]));
    assert_eq!((&dfa["type"], &dfa["accept"]), (&json!("dfa"), &json!([3])));
    shell.says("re2nfa '^a' --construction followpos", 2, &["anchors", "thompson"]);
}

#[test]
fn derivatives_name_their_states() {
    let (shell, command) = (Shell::new(), "re2nfa '(a|b)*abb' --construction derivatives");
    let names = ["(a|b)*abb", "(a|b)*abb|bb", "(a|b)*abb|b", "(a|b)*abb|ε"];
    assert_eq!(shell.json(command)["names"], json!(names));
    assert_eq!(
        steps(&shell, command, 1),
        ["r0 ; r1 ; r0 ; start", "r1 ; r1 ; r2 ; ", "r2 ; r1 ; r3 ; ", "r3 ; r1 ; r0 ; accepts"]
    );
}

#[test]
fn a_product_has_pairs_and_a_dead_state_has_a_plain_name() {
    let shell = Shell::new();
    shell.out("printf '  a b\\n->*e o e\\no e o\\n' | faconv -o even; printf '  a b\\n->*p p q\\n*q - q\\n' | faconv -o sorted");
    assert_eq!(
        steps(&shell, "faop minus --product even sorted", 2),
        [
            "(e,p) ; (o,p) ; (e,q) ; start",
            "(o,p) ; (e,p) ; (o,q) ; ",
            "(e,q) ; (o,∅) ; (e,q) ; ",
            "(o,q) ; (e,∅) ; (o,q) ; ",
            "(o,∅) ; (e,∅) ; (o,∅) ; ",
            "(e,∅) ; (o,∅) ; (e,∅) ; accepts"
        ]
    );
    shell.says("faop union even sorted --explain", 2, &["--product"]);
    shell.says("faop star even --product", 2, &["is for union"]);
    shell.out("faop minus --product even sorted -o pairs; nfa2dfa sorted --names subsets --complete -o sets");
    for (file, name) in [("pairs", "(e,∅)"), ("sets", "{}")] {
        for format in ["table", "markdown", "csv"] {
            let table = shell.out(&format!("faconv {file} --to {format} | tee table"));
            assert!(table.contains(name) && !table.contains('\''), "{table}");
            shell.out(&format!("faconv table | cmp - {file}"));
        }
    }
}

#[test]
fn closures_give_the_new_moves() {
    let shell = Shell::new();
    shell.write("in", "start: p\naccept: r\np a p\np ε q\nq b s\ns ε r\n");
    let command = "faconv in | faop remove-epsilon";
    assert_eq!(steps(&shell, command, 0), ["p ; [p,q]", "q ; [q]", "r ; [r]", "s ; [r,s]"]);
    assert_eq!(steps(&shell, command, 1), ["p ; [p] ; [s] ; start", "s ; [] ; [] ; accepts"]);
}

#[test]
fn states_go_in_the_given_order_and_equations_are_solved() {
    let shell = Shell::new();
    shell.out("printf '  a b\\n->A A B\\n*B A -\\n' | faconv -o dfa");
    shell.gives("dfa2re dfa --syntax textbook --order B,A", 0, "((b|ε)a)*b\n");
    assert_eq!(steps(&shell, "dfa2re dfa --order A,B", 1)[1], "A ; a ; (start) ; B ; a*b");
    shell.says("dfa2re dfa --order A,Z", 2, &["no state \"Z\""]);
    let arden = "dfa2re dfa --syntax textbook --method arden";
    assert_eq!(steps(&shell, arden, 0), ["L(A) ; a L(A) | b L(B)", "L(B) ; a L(A) | ε"]);
    assert_eq!(
        steps(&shell, arden, 1),
        ["Put in L(B) ; L(A) ; (b|ε)a L(A) | b", "Arden's rule ; L(A) ; ((b|ε)a)* (b)"]
    );
    shell.gives("faconv dfa --to grammar", 0, "A -> aA | bB\nB -> aA | ε\n");
}

#[test]
fn every_method_explains_itself_in_every_format() {
    let shell = Shell::new();
    for command in [
        "re2nfa '(_|%)*__' --construction followpos",
        "re2nfa '(_|%)*__' --construction derivatives",
        "re2nfa '(_|%)*__' | nfa2dfa | dfamin --method table",
        "re2nfa '(_|%)*__' | faop remove-epsilon",
        "re2nfa '(_|%)*__' | dfa2re --method arden",
        "faop xor --product -e '(_|%)*__' -e _",
    ] {
        for (format, sign) in
            [("text", "_"), ("markdown", r"\_"), ("latex", "{tabular}"), ("json", "\"tables\"")]
        {
            shell.says(&format!("{command} --explain-format {format}"), 0, &[sign]);
        }
    }
}

#[test]
fn fainfo_has_the_longest_word_or_one_to_pump() {
    let shell = Shell::new();
    let finite = shell.json("re2nfa 'a|(bc)?d(e*){0}' | fainfo --json");
    assert_eq!((&finite["longest_word"], &finite["pumping_length"]), (&json!("bcd"), &Value::Null));
    let infinite = shell.json("re2nfa 'a(bc)*d' | nfa2dfa | dfamin | fainfo --json");
    assert_eq!(infinite["pumping_length"], 4);
    assert_eq!(infinite["pumped_word"], json!({"x": "a", "y": "bc", "z": "d"}));
}

/// No word reaches the state D.
#[test]
fn the_triangle_can_keep_unreachable_states() {
    let command =
        "dfamin \"$DATA/textbook/eight-states.json\" --method table --keep-unreachable --explain";
    Shell::new().says(command, 0, &["The classes of all the states: {A,E} {B,K} {C} {D,F} {J}"]);
}

#[test]
fn each_myhill_nerode_class_has_the_words_that_lead_to_its_state() {
    let shell = Shell::new();
    let report = shell
        .json("re2nfa 'ab*' | nfa2dfa | dfamin --method classes --explain-format json 2>&1 > out");
    let rows = report["tables"][0]["rows"].as_array().unwrap();
    assert_eq!(rows.len(), 3);
    for (row, (word, words)) in rows.iter().zip([("", ""), ("a", "ab*"), ("b", "(b|ab*a)[ab]*")]) {
        assert_eq!(row[2], format!("{word:?}"));
        shell.out(&format!("facmp -e '{}' -e '{words}'", row[3].as_str().unwrap()));
    }
}

#[test]
fn a_latex_table_reads_back() {
    let shell = Shell::new();
    shell.out("re2nfa '(a|b)*ab' -o nfa && faconv nfa --to latex | faconv --strict | facmp --isomorphic - nfa");
}
