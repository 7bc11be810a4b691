//! `dfa2re`, `facmp`, `faop`, `fagen` and `fainfo`.

use serde_json::json;

use crate::support::Shell;

#[test]
fn facmp_names_the_relation_and_its_witnesses() {
    let shell = Shell::new();
    shell.gives("facmp -e '(a|b)*' -e '(a*b*)*'", 0, "equal\n");
    shell.gives(
        "facmp -e 'a| ' -e 'a'",
        1,
        "superset\nonly the first accepts \" \"\nboth accept \"a\"\n",
    );
    for (first, second, expected) in [
        ("a*", "a+", json!(["superset", "", null, "a"])),
        ("a", "a|b", json!(["subset", null, "b", "a"])),
        ("a", "b", json!(["disjoint", "a", "b", null])),
        ("a|b", "b|c", json!(["overlapping", "a", "c", "b"])),
        ("a", "a", json!(["equal", null, null, "a"])),
    ] {
        let answer = shell.json(&format!("facmp --json -e '{first}' -e '{second}' || true"));
        assert_eq!(
            json!(["relation", "only_first", "only_second", "both"].map(|key| &answer[key])),
            expected
        );
    }
    shell.gives("facmp --subset -e a -e a", 0, "subset\n");
    shell.gives("facmp --disjoint -e 'a+' -e 'aa|b'", 1, "not disjoint\nboth accept \"aa\"\n");
}

#[test]
fn facmp_finds_a_near_difference_without_determinizing() {
    let expected = format!("not a subset\nonly the first accepts \"{}\"\n", "a".repeat(41));
    Shell::new().gives("facmp --subset -e '(a|b)*a(a|b){40}' -e '(a|b)*b(a|b){40}'", 1, &expected);
}

#[test]
fn facmp_says_no_more_than_it_knows() {
    let (shell, pair) = (
        Shell::new(),
        "-e 'a*' -e '(a{31})*|(a{37})*|(aa)*|(aaa)*|a(a{4})*|a{5}(a{6})*|a{7}(a{12})*|c' --max-states 500",
    );
    shell.gives(
        &format!("facmp {pair}"),
        1,
        "different\nonly the second accepts \"c\"\nboth accept \"\"\n",
    );
    shell.says(&format!("facmp --subset {pair}"), 2, &["--max-states"]);
}

#[test]
fn operands_keep_their_order() {
    let shell = Shell::new();
    shell.gives("re2nfa b -o b; re2nfa d | faop concat -e a b -e c - | fagen", 0, "abcd\n");
    shell.gives("re2nfa 'a|b' | faop minus -e a | fagen", 0, "b\n");
    for flag in ["-i", "--full", "--bytes", "--syntax python"] {
        shell.says(&format!("facmp {flag} b b"), 2, &[&flag[..2], "would do nothing"]);
    }
    shell.says("faop star b b", 2, &["one automaton"]);
    shell.says("facmp - - < b", 2, &["only one"]);
    shell.says("re2nfa --bytes a | faop union - b", 2, &["cannot mix units"]);
}

#[test]
fn each_operation_has_its_name() {
    let shell = Shell::new();
    for (operation, words) in [
        ("union -e a -e b", "a b"),
        ("intersect -e 'a|b' -e 'b|c'", "b"),
        ("xor -e 'a|b' -e 'b|c'", "a c"),
        ("star -e ab", " ab abab"),
        ("reverse -e abc", "cba"),
        ("complement --alphabet ab -e 'a*'", "b ab ba"),
        ("prefixes -e ab", " a ab"),
        ("suffixes -e ab", " b ab"),
        ("remove-epsilon -e 'a?'", " a"),
        ("trim -e 'a|b[^\\s\\S]'", "a"),
    ] {
        assert_eq!(
            shell.out(&format!("faop {operation} | fagen -n 3")),
            words.replace(' ', "\n") + "\n",
            "{operation}"
        );
    }
}

#[test]
fn fagen_lists_samples_and_counts() {
    let shell = Shell::new();
    shell.gives("re2nfa '.{0,2}' | fagen --all | head -3", 0, "\n\0\n\u{1}\n");
    shell.gives("re2nfa '[0-9]{30}' | fagen --count", 0, &format!("1{}\n", "0".repeat(30)));
    shell.gives(
        "re2nfa 'a*' -o a; fagen a --count; fagen a --count --min-length 2 --max-length 4",
        0,
        "infinite\n3\n",
    );
    shell.gives("fagen a | grep -c ''; fagen a --rejected --printable -n 2", 0, "10\n \n!\n");
    shell.gives("re2nfa 'ab|cd?' | nfa2dfa | fagen --cover", 0, "ab\ncd\n");
    shell.gives(
        "re2nfa '[\\x01aé]' | fagen --printable; re2nfa . | fagen --printable --count",
        0,
        "a\né\n95\n",
    );
    shell.gives("re2nfa --words 'go (on|off)' | fagen", 0, "go off\ngo on\n");

    let sample =
        |seed| shell.out(&format!("re2nfa '[a-z]+' | fagen --random --seed {seed} --length 9"));
    assert!(sample(1) == sample(1) && sample(1) != sample(2) && sample(1).len() == 100);
}

#[test]
fn a_word_with_a_line_feed_is_never_split() {
    let shell = Shell::new();
    shell.says("re2nfa 'a\\nb' -o a; fagen a", 2, &["-z", "--json"]);
    shell.gives("fagen a --json; fagen a -z", 0, "\"a\\nb\"\na\nb\0");
}

#[test]
fn fainfo_leaves_out_what_needs_determinizing() {
    let shell = Shell::new();
    let facts = |script: &str| {
        let facts = shell.json(&format!("{script} | fainfo --json"));
        json!(
            ["deterministic", "complete", "minimal", "empty", "finite", "shortest_word"]
                .map(|key| &facts[key])
        )
    };
    assert_eq!(
        facts("re2nfa '(a|b)*a(a|b){40}'"),
        json!([false, false, null, false, false, "a".repeat(41)])
    );
    assert_eq!(
        facts("re2nfa '(a|b)*abb' | nfa2dfa"),
        json!([true, true, false, false, false, "abb"])
    );
    assert_eq!(
        facts("faop minus -e a -e a | nfa2dfa | dfamin"),
        json!([true, true, true, true, true, null])
    );
}

#[test]
fn dfa2re_spells_the_trivial_languages_and_has_a_limit() {
    let shell = Shell::new();
    for (syntax, pattern) in
        ["regex", "textbook", "jflap"].into_iter().flat_map(|it| [(it, ""), (it, "[^\\s\\S]")])
    {
        shell.out(&format!("re2nfa '{pattern}' | dfa2re --syntax {syntax} | re2nfa --syntax {syntax} | facmp - -e '{pattern}' 2> log"));
    }
    shell.says("re2nfa 'abcdef' | dfa2re --max-length 5", 2, &["--max-length"]);
    shell.says(
        "re2nfa '(a|b)*abb' | nfa2dfa --names letters | dfa2re --explain",
        0,
        &["(start)  A", "Result: (b*a)+bb"],
    );
}
