//! `dfa2dot` without Graphviz, and names in explanations.

use crate::support::Shell;

#[test]
fn labels_are_readable_and_stay_text() {
    let shell = Shell::new();
    for (pattern, label) in [
        ("[ab]", "a,b"),
        ("[0-9]", "0-9"),
        ("[^\"]", r#"[^\"]"#),
        (" ", "␣"),
        (r"\n", r"\\n"),
        (r"\\", r"\\"),
        ("&", "&amp;"),
        ("[ε]", "'ε'"),
        ("", "ε"),
        (r"\w", r"\\w"),
        (r"\p{Greek}", r"\\p{Greek}"),
        ("(?s).", "any"),
    ] {
        let dot = shell.out(&format!("re2nfa '{pattern}' | dfa2dot"));
        assert!(dot.contains(&format!("0 -> 1 [label=\"{label}\"")), "{dot}");
    }
    assert!(shell.out(r"re2nfa '[\p{Lu}--\p{Age=5.0}]' | dfa2dot").contains("…\", tooltip="));
}

#[test]
fn flags_shape_the_picture() {
    let shell = Shell::new();
    shell.out("re2nfa 'ab' | nfa2dfa --complete -o a");
    let dot =
        shell.out("dfa2dot a --rankdir tb --title 'a \"b\"' -Gdpi=50 -N color=red --trace ab");
    for part in
        ["rankdir=TB", r#"label="a \"b\"""#, "graph [dpi=\"50\"]", "node [color=red]", "b\\n(2)"]
    {
        assert!(dot.contains(part), "{part} in {dot}");
    }
    assert_eq!(
        [shell.out("dfa2dot a"), shell.out("dfa2dot a --hide-dead")]
            .map(|dot| dot.matches("->").count()),
        [7, 3]
    );
}

#[test]
fn a_large_picture_gets_advice() {
    let shell = Shell::new();
    shell.says("re2nfa 'a{400}' -o a; dfa2dot a", 0, &["slow", "--around"]);
    assert_eq!(shell.out("dfa2dot a --around 200 --depth 3").matches("->").count(), 6);
}

#[test]
fn a_missing_graphviz_is_named() {
    Shell::new().says(
        "re2nfa a -o a; p=$(command -v dfa2dot); PATH=/nowhere $p a -o a.svg",
        2,
        &["install graphviz"],
    );
}

#[test]
fn names_stay_text_in_explanations() {
    let shell = Shell::new();
    shell.write("a", r#"{"start": "a|b_\\<\"", "accept": [], "transitions": []}"#);
    let explained = |format| {
        shell.out(&format!("dfamin a --explain=e --explain-format {format} -o /dev/null; cat e"))
    };
    assert!(explained("markdown").contains(r#"a\|b\_\\\<""#), "{}", explained("markdown"));
    assert!(
        explained("latex").contains(r"a$|$b\_\texttt{\char92}$<$\texttt{\char34}"),
        "{}",
        explained("latex")
    );
    assert!(
        serde_json::from_str::<serde_json::Value>(&explained("json")).unwrap()["tables"].is_array()
    );
}

#[test]
fn what_matters_in_a_picture_stands_out() {
    let shell = Shell::new();
    shell.out("re2nfa ab | nfa2dfa --names subsets --complete -o dfa");
    assert_eq!(shell.out("dfa2dot dfa").matches("dotted").count(), 1);
    assert!(shell.out("dfa2dot dfa --trace a").contains("× ends here"));
    assert!(shell.out("dfa2dot dfa --trace ac").contains(r#"× no move on \"c\""#));
    assert!(!shell.out("dfa2dot dfa --trace ab").contains('×'));
    assert!(shell.out("re2nfa '[a-df-hj-z]' | dfa2dot").contains("\"a-d,f-h,j-z\""));
    assert!(
        shell
            .out("echo 'q0 a q12' | faconv --from text --start q0 --accept q12 --to tikz")
            .contains("{$q_{12}$}")
    );
}

#[test]
#[cfg(feature = "dot2fa")]
fn a_picture_with_a_key_reads_back() {
    let shell = Shell::new();
    shell.out("re2nfa '(a|b)*abb' | nfa2dfa --names subsets -o dfa");
    assert!(shell.out("dfa2dot dfa --key | tee picture").contains("A = {0,1,2,4,7}"));
    shell.out("dot2fa picture | cmp - dfa");
}

#[test]
fn tikz_has_a_key_for_long_names() {
    let shell = Shell::new();
    shell.out("re2nfa '(a|b)*abb' | nfa2dfa --names subsets -o dfa");
    let text = shell.out("faconv dfa --to tikz --key | tee key.tex").replace(r"\allowbreak{}", "");
    assert!(
        text.contains(r"A = \{0,1,2,4,7\}") && text.matches("0,1,2,4,7").count() == 1,
        "{text}"
    );
    shell.gives("faconv key.tex | facmp - dfa", 0, "equal\n");
    shell.says("faconv dfa --to csv --key", 2, &["--to tikz"]);
}

#[test]
fn a_tangle_gets_a_hint() {
    let shell = Shell::new();
    shell.out(r"re2nfa '[a-z]+@[a-z.]+\.(com|org|net|edu|gov)' | nfa2dfa | dfamin -o a");
    shell.says("dfa2dot a", 0, &["hard to read", "--compact"]);
    shell.out("dfa2dot a --compact");
}
