//! `--explain-format dot`.

use crate::support::Shell;

/// N1 of Sipser, figure 1.27.
const N1: &str = r#"{"start": "q1", "accept": ["q4"], "transitions": [
    ["q1", "0", "q1"], ["q1", "1", "q1"], ["q1", "1", "q2"], ["q2", "0", "q3"], ["q2", "", "q3"],
    ["q3", "1", "q4"], ["q4", "0", "q4"], ["q4", "1", "q4"]]}"#;

/// The labels of the lines that have `part` in them.
fn labels<'a>(dot: &'a str, part: &str) -> Vec<&'a str> {
    let label = |line: &'a str| line.split_once("label=\"")?.1.split('"').next();
    dot.lines().filter(|line| line.contains(part)).filter_map(label).collect()
}

#[test]
fn the_syntax_tree_has_the_sets_of_the_dragon_book() {
    let command =
        "re2nfa '(a|b)*abb' --construction followpos --explain=tree.dot -o a; cat tree.dot";
    let dot = Shell::new().out(command);
    // Figures 3.59 and 3.60.
    assert_eq!(labels(&dot, "dashed\""), ["{1,2}   *   {1,2}"]);
    for text in ["{1,2,3}   ∘   {6}", r"{6}   #   {6}\n6", r"1: {1,2,3}\l2: {1,2,3}\l3: {4}\l"] {
        assert!(dot.contains(text), "{text} in {dot}");
    }
    assert_eq!(dot.matches("->").count(), 11);
}

#[test]
fn the_syntax_tree_tells_operators_from_symbols() {
    let dot = Shell::new().out(r"re2nfa '^\**|' --explain-format dot 2>&1 > a");
    assert_eq!(labels(&dot, "fillcolor=\"#fdf3d0\""), ["^", "'*'", "ε"]);
    assert_eq!(labels(&dot, "\"];")[..], ["^", "'*'", "*", "∘", "ε", "|"]);
}

#[test]
fn each_elimination_has_a_graph_and_the_last_has_the_answer() {
    let shell = Shell::new();
    let answer = shell.out("re2nfa '(a|b)*abb' | nfa2dfa | dfamin | dfa2re --explain=steps.gv");
    let dot = shell.out("cat steps.gv");
    let graphs: Vec<&str> = dot.split("digraph").skip(1).collect();
    assert_eq!(graphs.len(), 5);
    assert_eq!(labels(graphs[0], "->").len(), 8 + 2);
    assert_eq!(labels(graphs[4], "->"), [answer.trim_end()]);
}

#[test]
fn the_computation_tree_is_sipsers() {
    let shell = Shell::new();
    shell.write("n1", N1);
    let dot = shell.out("fasim -a n1 --trace --explain-format dot 010110");
    // Figure 1.29, row by row.
    let rows: Vec<String> = dot
        .split("shape=plaintext")
        .skip(1)
        .map(|row| labels(row, "[label=\"q").join(" "))
        .collect();
    let expected =
        ["q1", "q1", "q1 q2 q3", "q1 q3", "q1 q2 q3 q4", "q1 q2 q3 q4 q4", "q1 q3 q4 q4"];
    assert_eq!(rows, expected);
    assert_eq!(labels(&dot, "style=dotted"), ["q3", "q2", "q3"]);
    shell.run("fasim -a n1 --trace --explain-format dot 00 | grep -q 'is rejected'").success();
}

#[test]
fn a_computation_tree_does_not_grow_exponentially() {
    let command = "re2nfa '(a*)*(a*)*' -o a; fasim -a a --trace --explain-format dot $(printf %040d 0 | tr 0 a)";
    assert!(Shell::new().out(command).lines().count() < 20_000);
}

#[test]
fn steps_without_a_picture_say_so() {
    let shell = Shell::new();
    for filter in ["nfa2dfa", "dfa2re --method arden"] {
        shell.says(&format!("re2nfa a | {filter} --explain-format dot"), 2, &["no picture"]);
    }
}
