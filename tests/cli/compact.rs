//! `dfa2dot --compact`, and reading its pictures with `dot2fa`.

use fastrand::Rng;
use serde_json::{Value, json};

use crate::support::{Shell, quoted};

const EMAIL: &str = r"[a-zA-Z0-9._%+-]+@[a-zA-Z0-9.-]+\.(com|org|net|edu|gov|io|co\.uk)";

/// Each of these means something in the notation.
const CHARACTERS: [&str; 25] = [
    "a", "b", "A", "k", "4", "\"", "'", "\\", " ", ",", "·", "×", "‹", "›", "(", ")", "/", "␣",
    "ε", "\n", "ß", "-", "e", "$", "😀",
];
const CLASSES: [&str; 8] = [
    "[aA]",
    "[bB]",
    "[kK]",
    "[0-9]",
    "[^a]",
    r"[\w]",
    "[!#%&*+0-9=?A-Z^_a-z|~]",
    "[!#%&*+0-9=?A-Z^_b-z|~]",
];
const WORDS: [&str; 16] = [
    "go",
    "01",
    "null",
    "or",
    "a or b",
    "a · b",
    "a ×2",
    "\"ab\"",
    "‹x›",
    "a except b",
    "(accept)",
    "else as 0",
    "any",
    "ε",
    "a,b",
    "a\nb",
];

/// An automaton with long paths, and with states that move almost alike.
fn automaton(rng: &mut Rng) -> Value {
    let unit = ["char", "byte", "symbol"][rng.usize(..3)];
    let mut labels = match unit {
        "symbol" => WORDS.to_vec(),
        _ => [&CHARACTERS[..], &CLASSES].concat(),
    };
    labels.retain(|label| unit != "byte" || label.is_ascii());
    labels.push("");
    let (labels, count) = (rng.choose_multiple(labels, 4), rng.usize(2..14));
    let mut moves: Vec<(usize, &str, usize)> = Vec::new();
    for state in 0..count {
        if rng.u8(..3) == 0 {
            let model = rng.usize(..=state);
            let copies: Vec<_> = moves.iter().filter(|it| it.0 == model).copied().collect();
            moves.extend(copies.into_iter().map(|(_, label, to)| (state, label, to)));
        }
        moves.push((state, labels[rng.usize(..4)], (state + 1) % count));
        while rng.u8(..4) == 0 {
            moves.push((state, labels[rng.usize(..4)], rng.usize(..count)));
        }
    }
    let accept: Vec<usize> = (0..count).filter(|_| rng.u8(..3) == 0).collect();
    let mut document =
        json!({"unit": unit, "states": count, "start": 0, "accept": accept, "transitions": moves});
    if rng.u8(..3) == 0 {
        document["names"] = (0..count).map(|_| WORDS[rng.usize(..WORDS.len())]).collect();
    }
    document
}

#[test]
fn any_automaton_reads_back() {
    let (shell, mut pictures) = (Shell::new(), String::new());
    for mut rng in (0..200).map(Rng::with_seed) {
        shell.write("given", automaton(&mut rng).to_string());
        let step = ["cat", "cat", "nfa2dfa", "nfa2dfa --complete"][rng.usize(..4)];
        let flags = ["", "--key", "--trace aab", "--title 'x = y' --theme dark"][rng.usize(..4)];
        let expected = shell.out(&format!("faconv given 2> log | {step} | tee a"));
        let picture = shell.out(&format!("dfa2dot a --compact {flags} 2> log | tee picture"));
        assert_eq!(shell.out("dot2fa picture"), expected, "{picture}");
        pictures += &picture;
        assert_eq!(shell.out("dfa2dot a 2> log | dot2fa"), expected);
    }
    for device in ["\\nelse as", " · ", " ×2", "‹", "(accept", "\\\"/i"] {
        assert!(pictures.contains(device), "no picture has {device}");
    }
}

#[test]
fn a_scanner_reads_back() {
    let shell = Shell::new();
    shell.write("rules", "%x C\n%%\n^if IF\nelse|elif ELSE\n[a-z]+/\"(\" CALL\n[a-z]+ NAME\n\"/*\" BEGIN(C);\n<C>\"*/\" BEGIN(INITIAL);\n<C>.|\\n ;\n");
    for steps in ["cat", "nfa2dfa | dfamin"] {
        shell.out(&format!("lex2nfa rules 2> log | {steps} > a"));
        shell.out("dfa2dot a --compact | dot2fa | cmp - a");
    }
}

#[test]
fn each_device_is_used_and_explained() {
    let shell = Shell::new();
    for (pattern, label, legend) in [
        ("http", r#"\"http\""#, "through states that are not drawn"),
        ("[0-9]{4}", "[0-9] ×4", "×"),
        ("(?i)html", r#"\"html\"/i"#, "/i"),
        (EMAIL, "else as 3", "on a symbol that has no arrow here, move as state 3 does"),
        ("[!#%&*+0-9=?A-Z^_a-z|~]+@", "‹", "› = "),
    ] {
        let dot = shell
            .out(&format!("re2nfa {} | nfa2dfa | dfamin | dfa2dot --compact", quoted(pattern)));
        let (drawing, key) = dot.rsplit_once("graph [label=").unwrap();
        assert!(drawing.contains(label) && key.contains(legend), "{dot}");
    }
    let plain = shell.out("re2nfa 'a*' | nfa2dfa | dfamin | dfa2dot --compact");
    assert!(!plain.contains("graph [label="), "{plain}");
}

#[test]
fn the_labels_and_the_key_say_what_is_read() {
    let shell = Shell::new();
    let picture = |body: &str| {
        let start = "start [shape=point]; start -> p; r [shape=doublecircle];";
        shell.write("a.dot", format!("digraph {{ compact=true; {start} {body} }}"));
    };
    for (body, pattern) in [
        (r#"p -> r [label="\"ab\" or c ×3 · d,e"]"#, "ab|ccc[de]"),
        (r#"p -> r [label="\"ab\"/i"]"#, "[aA][bB]"),
        (r#"p -> r [label="\"abc\"\n(accept)"]"#, "a|ab|abc"),
        (r#"label="‹x› = a-e"; p -> r [label="‹x›,z except b"]"#, "[acdez]"),
        (
            r#"q [label="q\nelse as p"]; p -> q [label=a]; p -> p [label=b]; q -> r [label=b]"#,
            "b*a+b",
        ),
        (r#"p -> p [label="a,b"]; p -> r [label="\"cb\"\n(else as p)"]"#, "([ab]|c+a)*c+b"),
    ] {
        picture(body);
        shell.gives(&format!("re2nfa '{pattern}' -o b; dot2fa a.dot | facmp - b"), 0, "equal\n");
    }
    for (body, message) in [
        (r#"p -> r [label="‹x›"]"#, "the key does not define"),
        (r#"p [label="p\nelse as z"]; p -> r [label=a]"#, "not a state of the picture"),
        (r#"p [label="p\nelse as q"]; q [label="q\nelse as p"]; q -> r [label=a]"#, "cycle"),
        (r#"p -> r [label="\"ab\"\n(maybe)"]"#, "cannot read the note"),
        (r#"p -> r [label="a ×99999999999"]"#, "--max-"),
    ] {
        picture(body);
        shell.says("dot2fa a.dot --max-states 1000", 2, &[message]);
    }
}

#[test]
fn an_edited_label_counts() {
    let edit = "re2nfa 'http[0-9]{4}' | nfa2dfa | dfamin | dfa2dot --compact | sed 's/http/ftp/; s/×4/×6/'";
    let command = format!("re2nfa 'ftp[0-9]{{6}}' -o b; {edit} | dot2fa | facmp - b");
    Shell::new().gives(&command, 0, "equal\n");
}

#[test]
fn a_trace_is_numbered_along_chains_and_inherited_moves() {
    let shell = Shell::new();
    shell.out(&format!("re2nfa {} | nfa2dfa | dfamin -o a", quoted(EMAIL)));
    let dot = shell.out("dfa2dot a --compact --trace a@b.ex.org");
    let mut numbered = Vec::new();
    for note in dot.split("\\n(").skip(1).filter_map(|rest| rest.split(')').next()) {
        for span in note.split(',') {
            let (first, last) = span.split_once('–').unwrap_or((span, span));
            if let (Ok(first), Ok(last)) = (first.parse::<usize>(), last.parse()) {
                numbered.extend(first..=last);
            }
        }
    }
    numbered.sort_unstable();
    assert_eq!(numbered, Vec::from_iter(1..=10), "{dot}");
}
