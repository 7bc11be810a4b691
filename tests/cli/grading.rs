//! `fagrade`, and the operations for exercises.

use serde_json::{Value, json};

use crate::support::{ROOT, Shell, files};

const TABLE: &str = "     a b\n-> p q p\n   q q r\n*  r q p\n";

fn shell() -> Shell {
    let shell = Shell::new();
    shell.write("key.re", "# Ends in ab\n\n(a ∪ b)* ab\n");
    shell
}

fn grades(shell: &Shell, arguments: &str) -> Vec<Value> {
    let lines = shell.out(&format!("fagrade key.re --json {arguments}"));
    lines.lines().map(|line| serde_json::from_str(line).unwrap()).collect()
}

fn column(grades: &[Value], key: &str) -> Value {
    grades.iter().map(|grade| grade[key].clone()).collect()
}

#[test]
fn every_form_is_right_unless_it_has_two_readings() {
    let grades = grades(&shell(), "\"$DATA/typed\"");
    assert_eq!(grades.len(), files(format!("{ROOT}/tests/data/typed")).len());
    for grade in grades {
        let is_guess = grade["answer"].as_str().unwrap().ends_with("unlabelled.txt");
        let expected = if is_guess { json!(["check", null]) } else { json!(["right", 1.0]) };
        assert_eq!(json!([grade["verdict"], grade["score"]]), expected, "{grade}");
    }
}

#[test]
fn wrong_answers_get_words_scores_and_groups() {
    let shell = shell();
    for (name, text) in [
        ("1/a.re", "Σ*b"),
        ("2/deep/a.txt", "S -> aS | bS | b"),
        ("3.re", "(a|b)⁺ab ∪ c"),
        ("4.re", "∅"),
        ("5.re", "Σ*"),
        ("6.re", "Σ*ab ∪ b^{30}"),
        ("7.txt", "S -> aSb | ε"),
        ("8.re", "a\nb"),
        (".DS_Store", "?"),
    ] {
        shell.write(&format!("class/{name}"), text);
    }
    shell.out("ln -s .. class/2/up");
    let grades = grades(&shell, "class");
    let verdicts =
        json!(["wrong", "wrong", "wrong", "wrong", "wrong", "wrong", "unreadable", "unreadable"]);
    assert_eq!(column(&grades, "verdict"), verdicts);
    assert_eq!(column(&grades, "group"), json!([1, 1, 2, 3, 4, 5, null, null]));
    assert_eq!(column(&grades[..5], "wrongly_accepted"), json!(["b", "b", "c", null, ""]));
    assert_eq!(column(&grades[..5], "wrongly_rejected"), json!([null, null, "ab", "ab", null]));
    assert_eq!(column(&grades[3..6], "score"), json!([0.0, 0.0, 0.99]));
    assert_eq!(
        grades[2]["message"],
        r#"It accepts "c", which it should reject, and it rejects "ab", which it should accept."#
    );
}

#[test]
fn the_form_of_an_answer_can_be_required() {
    let shell = shell();
    shell.write("class/1-minimal", TABLE);
    shell.write("class/2-larger", format!("{TABLE}   s s s\n"));
    shell.write("class/3-nfa", "     a     b\n-> p {p,q} p\n   q -     r\n*  r -     -\n");
    shell.write("class/4.re", "Σ*ab");
    for (flags, right) in [
        ("", "1111"),
        ("--require dfa", "1100"),
        ("--require minimal,complete", "1000"),
        ("--require regex", "0001"),
        ("--at-most 3", "1010"),
    ] {
        let verdicts = grades(&shell, &format!("class {flags}")).into_iter();
        assert_eq!(
            verdicts.map(|it| if it["verdict"] == "right" { '1' } else { '0' }).collect::<String>(),
            right,
            "{flags}"
        );
    }
    let grade = &grades(&shell, "class/3-nfa --require dfa")[0];
    assert!(
        grade["score"] == 0.5
            && grade["message"].as_str().unwrap().contains("\"p\" has two moves on a")
    );
    shell.write("partial", "start: p\naccept: p\np a p\n");
    assert!(shell.out("fagrade key.re partial --require complete").contains("has no move on b"));
}

#[test]
fn an_answer_at_a_limit_does_not_stop_the_class() {
    let shell = shell();
    shell.write("class/1.re", "a^{5000}");
    shell.write("class/2.re", "Σ*aΣ^{20}");
    shell.write("class/3.txt", TABLE);
    assert_eq!(
        column(&grades(&shell, "class --max-states 1000"), "verdict"),
        json!(["check", "wrong", "right"])
    );
    shell.write("large.re", "Σ*aΣ^{14}");
    let message = column(&grades(&shell, "large.re"), "message").to_string();
    assert!(message.contains("too large for partial credit"), "{message}");
}

#[cfg(feature = "dot2fa")]
#[test]
fn dot_is_read_by_dot2fa() {
    let shell = shell();
    shell.out("mkdir class; re2nfa '[ab]*ab' | dfa2dot > class/1.dot");
    shell.write("class/2.dot", "digraph { p -> q [label=a]; q [peripheries=2] }");
    shell.write("class/3.gv", "digraph {\n p -> }");
    let grades = grades(&shell, "class");
    assert_eq!(column(&grades, "verdict"), json!(["right", "check", "unreadable"]));
    assert!(grades[2]["message"].as_str().unwrap().contains("line 2"));
}

#[test]
fn a_spreadsheet_and_gradescope_get_plain_text() {
    let shell = shell();
    shell.write("key.re", "0*");
    shell.write("=1+1,\"a\".re", "0?");
    shell.write("007", "S -> 0S | ε");
    let rows = r#"answer,verdict,score,group,wrongly accepted,wrongly rejected,message
"./=1+1,""a"".re",wrong,0.18,1,,"""00""","It rejects ""00"", which it should accept."
./007,right,1,,,,The language is right.
"#;
    shell.gives("fagrade key.re =* 007", 0, rows);
    let results = shell.json("fagrade key.re =* 007 --gradescope");
    assert_eq!(column(results["tests"].as_array().unwrap(), "status"), json!(["failed", "passed"]));
    assert_eq!(results["test_output_format"], "text");
}

#[test]
fn a_sign_is_a_symbol_if_the_reference_has_it() {
    let shell = shell();
    shell.write("class/1", "start: p\naccept: q\np a p\np # q\n");
    shell.write("class/2", "S -> aS | #");
    assert_eq!(column(&grades(&shell, "class"), "verdict"), json!(["check", "check"]));
    shell.write("key.re", "a*#");
    assert_eq!(column(&grades(&shell, "class"), "verdict"), json!(["right", "right"]));
}

#[test]
fn unknown_notation_in_a_pattern_is_for_a_person_to_check() {
    let shell = shell();
    for pattern in ["R = (a|b)*ab", "(a|b)*ab.", "(a,b)*ab", "(a/b)*ab", "(a|b|e)*ab"] {
        shell.write("answer.re", pattern);
        assert_eq!(column(&grades(&shell, "answer.re"), "verdict"), json!(["check"]), "{pattern}");
    }
    assert_eq!(column(&grades(&shell, "answer.re --epsilon e"), "verdict"), json!(["right"]));
}

#[test]
fn the_reference_must_be_beyond_doubt() {
    let shell = shell();
    shell.says("fagrade key.re key.re --alphabet a", 2, &["the alphabet lacks"]);
    shell.says("fagrade key.re key.re --require dfa,regex", 2, &["regex alone"]);
    shell.says("fagrade \"$DATA/typed/unlabelled.txt\" key.re", 2, &["ambiguous"]);
    shell.says("fagrade key.re nowhere", 2, &["nowhere: cannot read it"]);
    shell.says("mkdir class; fagrade key.re class", 2, &["no answer"]);
}

#[test]
fn exercises_can_be_made_and_checked() {
    let shell = shell();
    for (command, pattern) in [
        ("shuffle -e ab -e c", "abc|acb|cab"),
        ("left-quotient -e 'abc|bd' -e 'a|b'", "bc|d"),
        ("right-quotient -e 'abc|bd' -e 'c|d'", "ab|b"),
        ("map --with a=01 --with b= --with ==c -e '(ab)*[x=]'", "(01)*[xc]"),
        ("map --inverse --with a=01 --with b=10 -e '0(10)*1'", "a+"),
        ("near --distance 1 --alphabet ab -e a", "|b|[ab]?a|ab"),
    ] {
        assert_eq!(shell.out(&format!("faop {command} | facmp - -e '{pattern}'")), "equal\n");
    }
    shell.gives("faop map --words --with 'go=on off' -e 'go stop' | fagen", 0, "on off stop\n");
    shell.says("faop star --seed 1 -e a", 2, &["--seed is for random"]);
    shell.out("faop random --states 3000 --alphabet ab --seed 1 -o a && dfamin a | cmp - a");
    shell.gives("faop random --states 3000 --alphabet ab --seed 2 | facmp -q - a", 1, "");
    shell.gives(
        "re2nfa 'a*' | fagen --random --distinct -n 40 | sort -u | wc -l | tr -d ' '",
        0,
        "40\n",
    );
    shell.write("table", TABLE);
    shell.out("faconv table -o table.json; re2nfa '[ab]*ab' -o nfa");
    shell.gives(
        "nfa2dfa nfa | dfamin | facmp --isomorphic table.json -",
        0,
        "isomorphic\np is 0\nq is 1\nr is 2\n",
    );
    shell.gives(
        "facmp --isomorphic --json table.json nfa",
        1,
        "{\"isomorphic\":false,\"states\":null}\n",
    );
}
