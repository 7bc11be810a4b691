//! Files mean to us what they mean to the tools that own them.

use crate::conversions::{jflap, reads_as};
use crate::support::{Shell, quoted};

#[test]
fn jflap_gets_a_transition_for_each_letter_and_no_bracket() {
    let shell = Shell::new();
    let file = shell.out("re2nfa '[0-9]+' | faconv --to jflap");
    assert!(!file.contains('[') && (0..10).all(|it| file.contains(&format!("<read>{it}</read>"))));
    shell.says(r"re2nfa 'a\[' | faconv --to jflap", 2, &["cannot hold", "range"]);
}

#[test]
fn to_jflap_any_read_with_a_bracket_is_a_range() {
    let shell = Shell::new();
    for (read, pattern, said) in [
        ("[a-zA-Z]", "[a-z]", "is the range [a-z]"),
        ("x[0,3]", "[0-3]", "is the range [0-3]"),
        ("[ab]", r"[^\s\S]", "nothing in it"),
        ("[", r"\[", "broken range"),
    ] {
        shell.write("file", jflap("fa", read));
        shell.says("faconv file", 2, &[said]);
        shell.out(&format!("faconv file --unit char | facmp - -e '{pattern}'"));
    }
    let empty_move = "<transition><from>1</from><to>0</to><read/></transition></automaton>";
    shell.write("file", jflap("fa", "[0-9]").replace("</automaton>", empty_move));
    shell.says("faconv file | facmp - -e '[0-9]+'", 0, &["not by JFLAP"]);
}

#[test]
fn mata_has_comments_and_formulas_of_states() {
    for (keys, pattern) in [
        ("%Final q1 # not q0", "a"),
        ("%Final q1#q0", "a"),
        (r"%Final \true", "|a|ab"),
        (r"%Final \false", r"[^\s\S]"),
        ("%Final (q1 | q0)", "a?"),
        ("%Final !(q1|q0)", "ab"),
        ("%Final !q0 !q2", "a"),
        ("%Final !q0 & \\\n !q1", "ab"),
        ("%Final q1 & !q2\n%Final q0", "a?"),
        ("%Initial !q0 & !q2\n%Final q2", "a?b"),
    ] {
        let file = format!("@NFA-explicit # one\n%Initial q0\n{keys}\nq0 a q1 # x\nq1 b q2\n");
        reads_as(&file, "", &format!("-e '{pattern}'"));
    }
    let shell = Shell::new();
    for (formula, said) in [("p & q", "alternating"), ("(p", "goes wrong"), ("p |", "goes wrong")] {
        shell.write("file", format!("@NFA\n%Initial p\n%Final {formula}\np a q\n"));
        shell.says("faconv file", 2, &[said]);
    }
}

#[test]
fn a_quoted_token_of_mata_is_plain_text() {
    let file = r##"@NFA-explicit
%Initial "r|s"
%Final "(r,s)" "\true"
"r|s" "\"" "(r,s)"
"(r,s)" "#" "%x"
"%x" " " "\true"
r a "(r,s)"
"##;
    reads_as(file, "", "-e '\"(# )?'");
    reads_as("@NFA\n%Initial p\n%Final q\np \"()\" q\n", "", "--words -e '\"()\"'");
}

fn bits(formulas: &[&str]) -> String {
    let lines: Vec<String> = formulas.iter().map(|formula| format!("q0 {formula} q1\n")).collect();
    format!("@NFA-bits\n%Initial q0\n%Final q1\n{}", lines.concat())
}

#[test]
fn files_over_bits_compare_whichever_bits_they_name() {
    let shell = Shell::new();
    for (left, right, relation) in [
        (&["a1"][..], &["(a1 & a9)", "a1&!a9"][..], "equal"),
        (&[r"\true"], &["a0 | !a0 &"], "equal"),
        (&["(a1 & a20)"], &["a20"], "subset"),
        (&["!a1 | a2 & a3"], &["!a1", "(a3 & a2)"], "equal"),
        (&["!(a3 | a12)"], &["a12"], "disjoint"),
        (&["a2"], &["a3"], "overlapping"),
    ] {
        shell.write("left", bits(left));
        shell.write("right", bits(right));
        let said = shell.out("faconv left -o a; faconv right | facmp a - | head -n 1");
        assert_eq!(said.trim(), relation, "{left:?}");
    }
    shell.write("left", bits(&["a0 & !a7 & (a13 | a19)"]));
    shell.gives("faconv left | fagen --count", 0, &format!("{}\n", 3 << 16));
    for (formula, said) in [("a0 & a20", "20 bits"), ("a21", "20 bits"), ("q2", "expected a bit")] {
        shell.write("left", bits(&[formula]));
        shell.says("faconv left", 2, &[said]);
    }
}

#[test]
fn att_has_blanks_as_foma_has_them() {
    let shell = Shell::new();
    shell.gives("re2nfa ' ' | faconv --to att", 0, "0\t1\t \t \n1\n");
    shell.gives("re2nfa ' ' | faconv --to att --symbols s", 0, "0\t1\t\\x20\t\\x20\n1\n");
    shell.says(r"re2nfa '\t' | faconv --to att", 0, &["foma cannot read"]);
    let file = "0\t1\t\t\t\t\n1\t2\t\u{a0}\t\u{a0}\n2\t3\t\n\t\n\n3\t4\t \t \n4\n";
    reads_as(file, "", r"-e '\t\xA0\n '");
}

#[test]
fn att_may_be_empty_and_may_begin_in_doubt() {
    reads_as("", "--from att", r"-e '[^\s\S]'");
    let shell = Shell::new();
    shell.says("faconv --from att", 2, &["empty language"]);
    shell.out(r"printf '1 0 a\n0 2 b\n2\n' | faconv | facmp - -e ab");
    shell.write("pairs", "1\t0\ta\ta\n0\t2\tb\tb\n2\n");
    shell.says("faconv pairs", 2, &["--start 1 or --start 0"]);
    shell.out("faconv pairs --start 0 | facmp - -e b");
}

#[test]
fn in_timbuk_a_state_on_the_left_is_an_empty_move() {
    let file = "Ops a:1 b:1 x:0\nAutomaton A\nStates p q r\nFinal States r\nTransitions\n\
                x -> p\na(p) -> q\nq -> r\nb(r) -> r\n";
    reads_as(file, "", "-e 'ab*'");
    reads_as(&file.replace("x:0", "x:0 q:0"), "", "-e 'b*'");
}

#[test]
fn globs_keep_to_their_folders_and_know_their_classes() {
    let shell = Shell::new();
    for (glob, accepted, rejected) in [
        ("a**/b", "a/b ax/y/b", "ab"),
        ("a/{**/,x}b", "a/b a/c/d/b a/xb", "a/cb"),
        ("[--0]", "- . 0", "/ ,"),
        ("a[.-0]b", "a.b a0b", "a/b"),
        ("[[=a=][.-.][:digit:]]", "a - 7", "= . 'a]'"),
        ("[!]-a]", "b -", "] ^ /"),
    ] {
        shell.out(&format!("re2nfa --syntax glob {} -o g", quoted(glob)));
        shell.out(&format!("fasim -a g -- {accepted} && fasim -a g --expect reject {rejected}"));
    }
    shell.says("re2nfa --syntax glob '[[:foo:]]'", 2, &["no class [:foo:]"]);
    shell.says("re2nfa --syntax glob '[[.ab.]]'", 2, &["not one character"]);
}

#[test]
fn a_definition_leaves_the_names_of_boundaries_alone() {
    let script = r"re2nfa --define start=x '\b{start}a{start}\b{end}' | facmp - -e ax";
    Shell::new().gives(script, 0, "equal\n");
}
