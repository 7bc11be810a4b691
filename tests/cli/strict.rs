//! A reading stands only if every line has a role in it, and its parts agree.

use crate::support::{ROOT, Shell, files};

#[test]
fn files_that_are_easily_misread_are_right_or_refused() {
    let shell = Shell::new();
    let faconv = |name: &str| format!("faconv \"$DATA\"/misread/{name}");
    for (name, pattern) in [
        ("title.txt", "a(ba)*"),
        ("remark-in-grammar.txt", "a*b"),
        ("tight-remark.txt", "a"),
        ("percent-headings.txt", "a"),
        ("reversed-arrow.tex", "a"),
        ("nested-style.tex", "ab?"),
        ("e-for-sigma.txt", "0*1"),
        ("subsets.txt", "[ab]*abb"),
        ("class-in-grammar.txt", "[0-9]*0"),
        ("f-mark.txt", "x(xx)*"),
    ] {
        assert_eq!(shell.out(&format!("{} | facmp - -e '{pattern}'", faconv(name))), "equal\n");
    }
    for (name, cause) in [
        ("underscore.txt", "--epsilon '_'"),
        ("note-column.csv", "the column \"meaning\""),
        ("counts.txt --start 1 --accept 2,3,4", "counts.txt:1: the lines have no headings"),
        ("set-difference.txt", "txt:3: the state \"Q\" is not in the list"),
        ("unknown-moves.json", "\"hops\""),
        ("unknown-heading.txt", "txt:8: the heading \"#rejecting\""),
        ("two-machines.txt", "txt:6: the start is given again"),
        ("open-link.mmd", "without an arrowhead"),
        ("not-att.txt", "not-att.txt"),
    ] {
        shell.says(&faconv(name), 2, &[cause]);
    }
    shell.says(&faconv("two-machines.txt"), 2, &["the forms considered were a five-tuple"]);
}

#[test]
fn the_usual_forms_and_all_that_we_write_need_no_flag() {
    let shell = Shell::new();
    for file in files(format!("{ROOT}/tests/data/typed"))
        .iter()
        .filter(|it| !it.ends_with("unlabelled.txt"))
    {
        shell.out(&format!("faconv '{}'", file.display()));
    }
    for source in [
        "re2nfa '(a|b)*a_'",
        "re2nfa '(0|1)*1[$/]' | nfa2dfa --names subsets",
        "re2nfa '' | nfa2dfa",
    ] {
        shell.out(&format!("{source} -o a"));
        for format in ["text", "table", "markdown", "csv", "grammar", "mermaid", "tikz"] {
            let run = shell.run(&format!("faconv a --to {format} | faconv | facmp - a"));
            run.append_context("source", source).success();
        }
    }
}

#[test]
fn strict_makes_a_warning_an_error() {
    let shell = Shell::new();
    shell.says("re2nfa --bytes a | faconv --to att", 0, &["warning"]);
    shell.says("re2nfa --bytes a | faconv --to att --strict -o a.att", 2, &["--strict"]);
    assert!(!shell.path("a.att").exists());
}

#[test]
fn each_line_is_shown_with_its_role() {
    let shell = Shell::new();
    let roles = |name: &str| {
        let report = shell.json(&format!(
            "faconv \"$DATA\"/misread/{name} --explain-format json 2>&1 > out | head -1"
        ));
        let rows = report["tables"][0]["rows"].as_array().unwrap();
        rows.iter().map(|row| row[1].as_str().unwrap()).collect::<Vec<_>>().join("; ")
    };
    assert_eq!(roles("title.txt"), "title; start; accepting states; transitions; transitions");
    assert_eq!(roles("f-mark.txt"), "header; transitions, start; transitions, accepting states");
    assert_eq!(
        roles("reversed-arrow.tex"),
        "remark; states, start; states, accepting states; transitions; remark"
    );
}

/// The languages are those of the pictures that LaTeX draws.
#[test]
fn tikz_means_what_is_drawn() {
    let shell = Shell::new();
    let picture = |options: &str, body: &str| {
        let states = r"\node[state,initial] (p) {p}; \node[state,accepting] (q) at (2,0) {q};";
        shell.write(
            "in",
            format!("\\begin{{tikzpicture}}[{options}]\n{states}\n{body}\n\\end{{tikzpicture}}"),
        );
    };
    for (options, body, pattern) in [
        ("<-", r"\path (q) edge node {a} (p);", "a"),
        ("<-", r"\path[->] (p) edge node {a} (q);", "a"),
        (
            "->",
            r"\begin{scope}[latex-] \draw (q) -- node {a} (p); \end{scope} \draw (q) to node {b} (q);",
            "ab*",
        ),
        ("every edge/.style={draw,<-}", r"\path[->] (q) edge node {a} (p);", "a"),
        ("", r"\path (p) edge[<->] node {a} (q);", "a(aa)*"),
        ("", r"\path[{Stealth[length=2mm]}-] (q) edge[edge label'=$a$] (p);", "a"),
        ("arrows=-to, on/.style={edge label=#1}", r"\path (p) edge[on=a] (q);", "a"),
        (
            "->",
            r"\node[state,double distance=1pt] (r) {}; \path (p) edge[edge node={node[auto]{b}}] (r);",
            "b",
        ),
        (
            "->",
            r"\node[state,initial text,accepting text=x] (r) {}; \path (r) edge node {b} (q) (p) edge node {a} (q);",
            "a",
        ),
        ("->", r"\path (p) edge[loop above] node {b} (q) edge node (n) {a} (q);", "b*a"),
        ("->", r"\draw (p) -- ++(0,1) -| node {a} (q);", "a"),
        ("->", r"\node[state] (r) {r} edge node {b} (q) edge[<-] node {a} (p);", "ab"),
        ("->", r"\path (p) edge node {\Large \textcolor{red}{a}} (q);", "a"),
        ("->", r"\path (p) -- (q); \draw (p) edge node {a} (q);", "a"),
    ] {
        picture(options, body);
        let run = shell.run(&format!("faconv in | facmp - -e '{pattern}'"));
        run.append_context("body", body).success();
    }
    for (options, body, cause) in [
        ("", r"\path (p) edge node {a} (q);", "without an arrowhead"),
        ("->", r"\path (p) to node {a} (q);", "not drawn"),
        ("->", r"\draw (p) -- (q); \node at (1,1) {a};", "stands apart"),
        ("->", r"\path (p) edge node {\digit} (q);", r"\digit in a label"),
        ("a/.style={a}", r"\path[a] (p) edge node {a} (q);", "uses itself"),
        ("->", r"\draw (p) -- ++(0,1);", "a mere point"),
        ("->", r"\path (p) edge node {$a, Z \to AZ$} (q);", "pushdown"),
        ("->", r"\path (p) edge node {a/0} (q);", "Mealy"),
    ] {
        picture(options, body);
        shell.says("faconv in", 2, &[cause]);
    }
}

#[test]
fn mermaid_means_what_is_drawn() {
    let shell = Shell::new();
    for (text, pattern) in [
        (
            "flowchart LR\ns@{ shape: sm-circ } --> p\nq@{ shape: dbl-circ, label: \"a, b\" }\np -- \"a\" --> q",
            "a",
        ),
        ("flowchart LR\ns[ ] --> p((p)) <-->|a| q(((q)))\np ~~~ q", "a(aa)*"),
        ("flowchart LR\ns[ ] --> p((p)) -. a .-> q(((q))) == b ==> q", "ab*"),
        ("flowchart LR\ns(((Go))):::x --> p((p)) -->|a| q(((q)))\nclassDef x stroke: none", "a"),
        ("stateDiagram\n[*] --> p: start\np --> q: a\nq --> [*]: ε", "a"),
    ] {
        shell.write("in", text);
        assert_eq!(shell.out(&format!("faconv in | facmp - -e '{pattern}'")), "equal\n");
    }
    for (text, cause) in [
        ("stateDiagram\n[*] --> p: 0,1\np --> [*]", "cannot read \"0,1\""),
        ("stateDiagram\n[*] --> p\np --> p: go\np --> [*]: go", "cannot read \"go\""),
        ("stateDiagram\n[*] --> p: Anfang\np --> p: go\np --> [*]", "may be a remark"),
        ("flowchart LR\ns[ ] --> p((p)) -- a --- q(((q))) --> p", "without an arrowhead"),
    ] {
        shell.write("in", text);
        shell.says("faconv in", 2, &[cause]);
    }
}

#[test]
fn a_second_symbol_is_not_taken_for_a_target() {
    let shell = Shell::new();
    let write =
        |first: &str| shell.write("in", format!("start: p\naccept: r\n{first}\np 0 q\nq 1 r\n"));
    for first in ["p 0,1 p", "p 0, 1 p", "p 0|1 p"] {
        write(first);
        shell.out("faconv in | facmp - -e '[01]*01'");
    }
    for first in ["p 0 1 p", "p,0,1,p", "p,q 1 p"] {
        write(first);
        shell.says("faconv in", 2, &["one more symbol"]);
    }
}
