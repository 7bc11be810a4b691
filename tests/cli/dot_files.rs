//! `dot2fa`.

use crate::support::{ROOT, Shell, files};

/// Checks that a drawing has the language of `pattern`.
#[track_caller]
fn reads_as(dot: &str, pattern: &str) {
    let shell = Shell::new();
    shell.write("a.dot", dot);
    assert_eq!(shell.out(&format!("dot2fa a.dot | facmp - -e '{pattern}'")), "equal\n");
}

fn with_ends(statements: &str) -> String {
    format!("digraph {{ s [shape=point]; q [shape=doublecircle]; s -> p;\n{statements} }}")
}

#[test]
fn the_forms_that_the_parser_alone_rejects() {
    reads_as(&with_ends("p -> é [label=ε]; é -> q [label=ü]"), "ü");
    reads_as(&with_ends("p -> q [label=<<b><i>a</i></b>>]"), "a");
    reads_as(
        "DiGraph { NODE [shape=point] s; Node [shape=doublecircle]; s -> p; EDGE [label=a] p -> p }",
        "a*",
    );
    reads_as(&with_ends("node []; p -> q [] [label=a]"), "a");
    reads_as(&with_ends(r#"p -> q [label="\\"]"#), r"\\");
    reads_as(&with_ends("p -> q [label=\"a,\" +\n \"b\"]"), "a|b");
    reads_as(&with_ends("# 12 \"file\"\np -> q [label=a]"), "a");
    reads_as(&with_ends("r, p [peripheries=2]; p:n -> q:s:w, r [label=a]"), "a?");
}

#[test]
fn defaults_hold_for_later_nodes_within_their_subgraph() {
    reads_as(
        &with_ends(
            "a; subgraph x { node [shape=doublecircle]; a; b } c; subgraph x { d } edge [label=0] p -> {a c}; p -> b [label=1]; p -> d [label=2]",
        ),
        "1|2",
    );
    let shell = Shell::new();
    shell.write("a.dot", with_ends("{ edge [label=x]; p -> r } r -> q"));
    shell.says("dot2fa a.dot", 2, &["without a label"]);
    shell.out("dot2fa a.dot --epsilon '' | facmp - -e x");
}

#[test]
fn labels_as_people_write_them() {
    reads_as(
        &with_ends(r#"p -> q [label="a, b\nc"]; q -> q [label="0-9"]; p -> p [label="[x-z]"]"#),
        "[x-z]*[abc][0-9]*",
    );
    for epsilon in ["ε", "ɛ", "ϵ", "λ", "&epsilon;", "eps", "epsilon"] {
        reads_as(&with_ends(&format!("p -> q [label=\"{epsilon}\"]")), "");
    }
    let shell = Shell::new();
    shell.write("a.dot", with_ends("p -> r [label=coin]; r -> q [label=\"$\"]"));
    shell.out("dot2fa a.dot --epsilon '$' | fasim coin");
}

#[test]
fn shorthand_that_may_be_a_symbol_is_refused() {
    let shell = Shell::new();
    for label in ["Λ", "a,Σ", "[0,1]", " "] {
        shell.write("a.dot", with_ends(&format!("p -> q [label=\"{label}\"]")));
        shell.says("dot2fa a.dot", 2, &["a.dot:2: ambiguous: the label"]);
    }
}

#[test]
fn the_labels_of_foma_and_brics() {
    let foma =
        |label| format!("digraph A {{ 1 [shape=doublecircle]; 0 -> 1 [label=\"{label}\"] }}");
    reads_as(&foma(r#"a b\n\"0\" 0 "#), "[ab0]?");
    Shell::new().says(&format!("echo '{}' | dot2fa", foma("a @ ")), 2, &["wildcard"]);
    let brics = r##"digraph Automaton { initial [shape=plaintext]; 0 [shape=doublecircle]; initial -> 0
        0 -> 0 [label="\u0000-\u0020"] 0 -> 0 [label="#-,"] 0 -> 0 [label="\u005c"] }"##;
    reads_as(brics, r"[\x00- #-,\\]*");
}

#[test]
fn what_is_not_marked_is_asked_for() {
    let shell = Shell::new();
    shell.write("a.dot", "digraph { Start -> \"\" [label=a]; \"\" -> \"\" [label=b] }");
    shell.says("dot2fa a.dot", 2, &["--accept"]);
    shell.out("dot2fa a.dot --accept '' | fasim abb");
    shell.says(
        "echo 'digraph { p -> q -> p [label=a]; q [peripheries=2] }' | dot2fa",
        2,
        &["--start"],
    );
    shell
        .write("strict.dot", format!("strict {}", with_ends("p -> q [label=a]; p -> q [label=b]")));
    shell.says("dot2fa strict.dot", 2, &["replaces it", "strict"]);
}

#[test]
fn errors_have_the_users_line_and_column() {
    let shell = Shell::new();
    for (statements, place) in [
        ("é -> [label=a]", "2:6"),
        ("p -> q [label=\"a]", "2:15"),
        ("p -- q", "2:3"),
        ("p -> 1a", "2:6"),
    ] {
        shell.write("a.dot", with_ends(statements));
        shell.says("dot2fa a.dot", 2, &[&format!("a.dot:{place}: "), "^"]);
    }
}

#[test]
fn a_drawing_of_ours_gives_back_the_same_automaton() {
    let shell = Shell::new();
    for file in files(format!("{ROOT}/tests/data/v1"))
        .iter()
        .filter(|file| file.extension().unwrap() == "json")
    {
        assert_eq!(
            shell.out(&format!("dfa2dot {file:?} | dot2fa")),
            shell.out(&format!("faconv {file:?}")),
            "{file:?}"
        );
    }
}

#[test]
fn keys_subgraphs_and_entities_mean_what_they_do_to_graphviz() {
    reads_as(&with_ends("p->q[key=k]; p->q[key=k,label=b]; p->q[key=j,label=c]"), "b|c");
    reads_as(&with_ends("edge[key=k]; p->q[label=a]; p->q[label=b]"), "a|b");
    let nested = "subgraph A { subgraph X { node[shape=doublecircle] } }
        subgraph X { r } subgraph A { subgraph X { t } } p->r[label=a]; p->t[label=b]";
    reads_as(&with_ends(nested), "b");
    reads_as(&with_ends("p->q[label=\"&sigma;,&eacute;,&euro;\"]"), "[σé€]");
}

#[test]
fn a_mealy_machine_is_refused_before_marks_are_asked_for() {
    let script = r#"echo 'digraph { p->q[label="a/0"]; q->p[label="b/1"] }' | dot2fa"#;
    Shell::new().says(script, 2, &["Mealy"]);
}
