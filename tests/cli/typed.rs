//! Automata as people type them.

use crate::support::{ROOT, Shell, files};

const IS_RIGHT: &str = "| facmp - -e '(a|b)*ab'";

/// Each text must give `a*b`, and no message.
#[track_caller]
fn all_give_the_language(texts: &[&str]) {
    let shell = Shell::new();
    for text in texts {
        shell.write("in", text);
        let run =
            shell.run("faconv in | facmp - -e 'a*b'").append_context("text", text.to_string());
        run.success().stderr("");
    }
}

#[test]
fn every_form_gives_its_language_however_it_is_saved() {
    let shell = Shell::new();
    for file in files(format!("{ROOT}/tests/data/typed")) {
        let text = std::fs::read_to_string(&file).unwrap();
        let flags = if file.ends_with("unlabelled.txt") { "--start p --accept r" } else { "" };
        let windows = format!("\u{feff}{}", text.replace('\n', "\r\n"));
        let [little, big]: [Vec<u8>; 2] = [u16::to_le_bytes, u16::to_be_bytes]
            .map(|bytes| windows.encode_utf16().flat_map(bytes).collect());
        let padded = format!("\n\n{}\n\n", text.replace('\n', "  \n"));
        let old_mac = text.replace('\n', "\r");
        for variant in
            [text.trim_end().into(), windows.into(), little, big, padded.into(), old_mac.into()]
        {
            shell.write("in", variant);
            let run = shell.run(&format!("faconv in {flags} {IS_RIGHT}"));
            run.append_context("file", file.display().to_string()).success().stderr("");
        }
    }
}

#[test]
fn every_filter_takes_the_json_of_other_programs() {
    let shell = Shell::new();
    for name in ["nested", "objects", "tuple"] {
        shell.out(&format!("nfa2dfa \"$DATA/typed/{name}.json\" {IS_RIGHT}"));
    }
    shell.write("in", "{\n  \"initial\": [0],\n  \"final\": [1],\n  \"transitions\": [\n    [0, \"a\", 1],\n    [1, \"b\", 1]\n  ]\n}\n");
    shell.out("facmp in -e 'ab*'");
}

#[test]
fn json_comes_in_many_layouts() {
    all_give_the_language(&[
        r#"{"START_STATES": ["p"], "Final-States": ["q"], "letters": ["a", "b"],
            "transition_function": [["p", "a", "p"], ["p", "b", "q"]]}"#,
        r#"{"states": 2, "start": 0, "final": [1], "t_func": [[0, "a", [0]], [0, "b", [1]]]}"#,
        r#"{"q0": "p", "F": "r", "delta": {"(p, a)": "p", "(q, b)": ["r"]}, "epsilon": {"p": ["q"]}}"#,
        r#"{"start": "p", "accept": ["r"], "transitions": [["p", "a", "p"], ["q", "b", "r"]],
            "epsilon_transitions": [["p", "q"]]}"#,
        r#"{"initial": "p", "finals": ["q"], "delta": {"p": {"a": "p", "b": "q", "b": "trap"}}}"#,
        r#"{"startingState": "S0", "S0": {"isTerminatingState": false, "a": "S0", "b": "S1"},
            "S1": {"isTerminatingState": true}}"#,
        r#"{"initial": "p", "states": {"p": {"on": {"a": "p", "b": {"target": "q"}}}, "q": {"type": "final"}}}"#,
        r#"{"type": "DFA", "states": [{"name": "0", "starting": true, "accepting": false},
            {"name": "1", "starting": false, "accepting": true}],
            "transitions": [{"from": "0", "to": "0", "input": "a"}, {"from": "0", "to": "1", "input": "b"}]}"#,
        r#"{"nodes": [{"id": 7, "x": 1, "y": 2, "initial": true}, {"id": 9, "final": true}],
            "links": [{"source": 7, "target": 7, "label": "a"}, {"source": 7, "target": 9, "label": "b"}]}"#,
        r#"{"nodes": [{"text": "", "isAcceptState": false}, {"text": "", "isAcceptState": true}],
            "links": [{"type": "StartLink", "node": 0, "text": ""}, {"type": "SelfLink", "node": 0, "text": "a"},
            {"type": "Link", "nodeA": 0, "nodeB": 1, "text": "b"}]}"#,
        r#"{"dfa": {"startState": "p", "acceptStates": ["q"], "transitions": {"p": {"a": "p", "b": "q"}}}}"#,
        r#"{"states": [["p", "q"], ["r"]], "start_states": [["p", "q"]], "final_states": [["r"]],
            "transition_function": [[["p", "q"], "a", ["p", "q"]], [["p", "q"], "b", ["r"]]]}"#,
        r#"{"start": "p", "accept": ["q"], "transitions": ["p a p", "p --b--> q"]}"#,
    ]);
}

#[test]
fn text_comes_with_many_headings_and_arrows() {
    all_give_the_language(&[
        "M = ({p, q}, {a, b}, δ, p, {q})\nδ(p, a) = p, δ(p, b) = q\n",
        "M = (Q, Σ, δ, q0, F)\nQ = {q0, q1}\nF = {q1}\nδ = {\n  (q0, a, q0),\n  (q0, b, q1)\n}\n",
        "1. Start state: p\n2. Accept states (F): {q}\n3. Transitions: {(p,a,p), (p,b,q)}\n",
        "- **Start state:** $q_0$\n- **Final states:** $\\{q_1\\}$\n\n$\\delta(q_0, a) = q_0$\n$\\delta(q_0, b) = q_1$\n",
        "E : { a, b }\nT(p, a) : { p }\nT(p, b) : { q }\nQ0 : p\nF : { q }\n",
        "[alphabet]\na, b #the two letters\n[initial]\np\n[final]\nq\n[transitions]\np a p\np b q\n",
        "start p\nfinal q\n(p, a) -> p  // a loop\n(p, b) -> q\n",
        "[initial]\nF\n[final]\nQ\n[transitions]\nF: a -> F\nF: b -> Q\n",
        "start: p\naccept: q\np -> p : a\np -> q : b\n",
        "start: p\naccept: q\nfrom, to, symbol\np, p, a\np, q, b\n",
        "Σ = {a, b}\nstart = p\nF = {q}\nδ:\n    a  b\np   p  q\nq   -  -\n",
        "Start: p\nAccept: q\n\n| δ | a | b |\n|---|---|---|\n| p | p | q |\n| q | ∅ | ∅ |\n",
        "1. Q = {p, q, r},\n2. Σ = {a,b},\n3. δ is described as\n     a  b\n  p  p  q\n  q  r  r\n  r  r  r\n4. p is the start state, and\n5. F = {q}.\n",
        "Name: A student\nHomework 2, Problem 1(b)\nstart: p\naccept: q.\nδ(p,a) = p\nδ(p,b) = q.\nδ(q,a) = δ(q,b) = r\n",
        "start: p\naccept: q\np: a -> p, b -> q\n",
        "start = q_0\nF = \\{q_{1}\\}\n\\delta(q_0, a) = q_0\n\\delta(q_0, b) = q_1\n",
        "start: {p,q}\naccept: {{r}}\nδ({p,q}, a) = {p,q}\nδ({p,q}, b) = {r}\n",
    ]);
}

#[test]
fn tables_come_with_markup_and_words_for_roles() {
    all_give_the_language(&[
        "State,Input\u{a0}a,Input b\n->p,p,q\n*q,,\n",
        "State      Input a  Input b\np (start)  p        q\nq (final)  -        -\n",
        "State;a;b;Start;Final\np;p;q;x;\nq;;;;x\n",
        "| | Next state on a | input = b |\n|-|-|-|\n| _p_ (initial) | p | q |\n| __q__ (accepting) | - | - |\n",
        "\\begin{tabular}{c|cc}\n & $a$ & $b$ \\\\ \\hline\n$\\to q_0$ & $q_0$ & $\\{q_1\\}$ \\\\\n$*q_1$ & $\\emptyset$ & $\\emptyset$\n\\end{tabular}\n",
    ]);
}

#[test]
fn grammars_and_drawings_come_in_many_styles() {
    all_give_the_language(&[
        "S -> aS | b",
        "S\u{a0}->\u{a0}a\u{a0}S | b",
        "1. S -> aS\n2. S -> b\n",
        "S -> aS | bA, A -> ε\n",
        "G = ({S,A}, {a,b}, P, S)\nP = { A -> b,\n      S -> aS | A }\n",
        "G = ({S,A}, {a,b}, S, P)\nP:\nA -> b\nS -> aS | A\n",
        "<word> ::= \"a\" <word>\n  | 'b'\n",
        "V = {S, A}\nT = {a, b}\nstart: S\nA → Aa | λ\nS → Ab\n",
        "q0 -> a q0\nq0 -> b q1\nq1 -> eps\n",
        "```mermaid\ngraph LR\n  start --> p((p))\n  p -- a --> p -->|b| q(((q)))\n```\nSome words.\n",
        "stateDiagram\n state \"First\" as p\n [*] --> p\n p --> p: a\n p --> q: b\n note left of p\n  x\n end note\n class q final\n",
        r#"\tikzset{done/.style={state, double}}\begin{tikzpicture}[->]
           \node (in) {}; \node[state] at (1,0) (p) {}; \node[done] (q) [right=of p] {}; % edge (p)
           \draw (in) -- (p); \draw (p) to[loop above] node{\texttt{a}} (p); \draw (p.east) edge["b"] (q);
           \end{tikzpicture}"#,
    ]);
}

#[test]
fn what_a_file_leaves_open_is_asked_for() {
    let shell = Shell::new();
    shell.says("faconv \"$DATA/typed/unlabelled.txt\"", 2, &["txt:3", "--start and --accept"]);
    for text in [
        "p a p\np b q\n",
        "   a  b\np  p  q\nq  -  -\n",
        r#"{"delta": {"p": {"a": "p", "b": "q"}}}"#,
    ] {
        shell.write("in", text);
        shell.says("faconv in", 2, &["--start", "--accept"]);
        shell.says("faconv in --start p --accept z", 2, &["no state \"z\""]);
        shell.out("faconv in --start p --accept q | facmp - -e 'a*b'");
    }
}

#[test]
fn the_evidence_of_a_file_settles_what_it_can() {
    all_give_the_language(&[
        "alphabet: a b\nstart: p\naccept: r\np a p\np $ q\nq b r\n",
        "start: p\naccept: q\np p a\np q b\n",
        "states: p\nstart: p\naccept: q\np a p\np b q\n",
        "S -> aS / b\n",
        "{a,b}\np\n{q}\n(p,a)->p\n(p,b)->q\n",
        r#"{"nodes": [{"name": "p", "group": "start"}, {"name": "q", "group": "accept"}],
            "links": [{"source": "p", "target": "p", "label": "a"}, {"source": "p", "target": "q", "label": "b"}]}"#,
    ]);
}

#[test]
fn what_may_have_been_meant_otherwise_is_refused() {
    let shell = Shell::new();
    for (text, doubt) in [
        ("start: p\naccept: q\np a q\nPart 1(b), DFA\n", "leads to \"Part\""),
        ("start: p\naccept: q Q\np a p\np b q\n", "Q"),
        ("start: p\naccept: q0 q₀\np a p\np b q0\n", "q₀"),
        (
            r#"{"init": "p", "final": "q", "delta": {"p,a": "p", "p,b": "q"}, "reject": ["p"]}"#,
            "\"reject\" may be a remark",
        ),
        ("S -> aS | b | cX\n", "\"X\" has no rules"),
        ("start: p\naccept: q\np ∈ q\n", "--epsilon"),
        ("     a  E\n->p  p  q\n*q   -  -\n", "--epsilon 'E'"),
        ("S -> aS | Є\n", "--epsilon 'Є'"),
        ("S -> aS | null\n", "--epsilon 'null'"),
        ("S -> aS | b.\n", "\".\" may be a terminal"),
        ("S -> aS | b  (1)\n", "\"(\" may be a terminal"),
        ("A -> b\nS -> aS | A\n", "or S"),
    ] {
        shell.write("in", text);
        shell.says("faconv in", 2, &["ambiguous", doubt]);
    }
}

#[test]
fn a_label_given_to_epsilon_is_the_empty_move() {
    let shell = Shell::new();
    for (label, pattern) in [("Λ", ""), ("a,Λ", "a?")] {
        let ends = "s [shape=point]; q [shape=doublecircle]; s -> p";
        for (reader, text) in [
            ("dot2fa", format!("digraph {{ {ends}; p -> q [label=\"{label}\"] }}")),
            ("faconv", format!("start: p\naccept: q\np --{label}--> q\n")),
            ("faconv", format!("| | {label} |\n|---|---|\n| ->p | q |\n| *q | - |\n")),
        ] {
            shell.write("in", text);
            let verdict = shell.out(&format!("{reader} in --epsilon Λ | facmp - -e '{pattern}'"));
            assert_eq!(verdict, "equal\n");
        }
    }
}

#[test]
fn what_is_no_finite_automaton_or_is_not_understood_is_refused() {
    let shell = Shell::new();
    for (text, cause) in [
        ("start: p\naccept: q1-q3\np a q1\n", "in:2: the state \"q1-q3\" is in no transition"),
        ("S -> aSb | ε\n", "\"S → a S b\" is not regular"),
        ("S -> aT | ε\nT -> Sb\n", "left-linear"),
        ("S -> aB\nB -> b\naB -> c\n", "\"aB\" is not regular"),
        ("start: p\naccept: q\nδ(p, a, Z) = (q, AZ)\n", "memory or output"),
        (
            r#"{"initial": "p", "final": [], "stack_symbols": ["Z"], "delta": {}}"#,
            "memory or output",
        ),
        ("start: p\naccept: q\np a q\notherwise stay\n", "in:4: \"otherwise stay\""),
        ("alphabet: a\nstart: p\naccept: q\np b q\n", "\"b\" is not in the declared alphabet"),
        ("stateDiagram-v2\n[*] --> p\nstate p {\n}\n", "nested states"),
        (
            r"\begin{tikzpicture}\foreach \x in {1,2} \node[state] (\x) {};\end{tikzpicture}",
            "foreach",
        ),
        (
            "states:\n  - p\n  - q\nstart: p\naccept: [q]\ntransitions:\n  p:\n    a: q\n    b: [p, q]\n",
            "unknown",
        ),
        (r#"{"start": "p", "final": ["p"], "transitions": {"p": {"a": "p",}}}"#, "comma"),
        ("// mine\n{\"q0\": \"p\", \"F\": [], \"delta\": {}}", "something in front"),
        ("3 2\n0 1\n1 2\n2 2\n", "unknown"),
        ("These are just some words,\nand they go on for a while here.\n", "unknown"),
    ] {
        shell.write("in", text);
        shell.says("faconv in", 2, &[cause]);
    }
    shell.says("re2nfa -f \"$DATA/typed/expression.jff\"", 2, &["faconv"]);
}

#[test]
fn a_folder_of_answers_in_all_forms_is_graded() {
    let shell = Shell::new();
    shell.write("answers/=wrong, \"two\".re", "a*b\n");
    shell.out("cp \"$DATA\"/typed/* answers; re2nfa '(a|b)*ab' -o reference");
    let grades = shell.out("sh \"$EXAMPLES/grade.sh\" reference answers");
    assert!(grades.contains("unlabelled.txt\",check,"), "{grades}");
    assert_eq!(
        grades.matches(",right,").count(),
        files(format!("{ROOT}/tests/data/typed")).len() - 1
    );
    assert!(
        grades.contains(r#""answers/=wrong, ""two"".re",wrong,"""b""","""bab""","""#),
        "{grades}"
    );
}

#[test]
fn a_transition_written_as_a_function_keeps_its_order() {
    let script = "printf 'start: 0\\naccept: 0\\nδ(0,0) = 1\\nδ(1,0) = 0\\n' | faconv | fagen -n 2";
    Shell::new().gives(script, 0, "\n00\n");
    // Its only label is also a state, and its only target is none so far.
    let script = "printf 'start: 0\\naccept: 0\\nδ(0,0) = 1\\n' | faconv | fasim -q 1";
    Shell::new().run(script).failure();
}

#[test]
fn a_part_beside_a_wrapped_automaton_is_not_passed_over() {
    let shell = Shell::new();
    let inner = r#"{"start": "p", "accept": ["q"], "transitions": [["p", "x", "q"]]}"#;
    for (key, value) in [("accept", r#"["p"]"#), ("epsilon", r#""x""#)] {
        shell.write("a.json", format!(r#"{{"{key}": {value}, "nfa": {inner}}}"#));
        shell.says("faconv a.json", 2, &["ambiguous", key]);
    }
}

#[test]
fn a_state_that_is_called_final_heads_no_column() {
    let shell = Shell::new();
    shell.write("a.csv", "state,a,b\n→*'%Final','%Final','%Final'\n→final,,\n");
    shell.gives("faconv a.csv | fagen -n 3", 0, "\na\nb\n");
    shell.write("a.csv", "state,a\np,p\n→final,-\n0,-\n");
    shell.gives("faconv a.csv --accept final | fagen --count", 0, "1\n");
}
