//! Real `dot` takes our drawings, shows text as text, and loses nothing.

use std::collections::HashSet;

use statepipe_common::{Alphabet, Unit};

use crate::random::{self, nfa_over, pick, seeds};
use crate::support::{ROOT, Shell, files};
use crate::{save, shell_with};

fn shell() -> Shell {
    shell_with("dot", "graphviz")
}

fn survives_layout(shell: &Shell, file: &str, flags: &str) {
    let drawn = format!("dfa2dot {file} {flags}");
    let expected = shell.out(&format!("faconv {file}"));
    assert_eq!(shell.out(&format!("{drawn} | dot2fa")), expected);
    assert_eq!(shell.out(&format!("{drawn} | dot -Tdot | dot2fa")), expected);
}

#[test]
fn any_automaton_reads_back_after_layout() {
    let shell = shell();
    let letters: Vec<u32> =
        "ab09N,;-.\"'\\[]{}<>&#:/| \t\n\0εɛλ␣é…\u{202e}\u{10ffff}".chars().map(u32::from).collect();
    let words = [
        "go", "a", "a,b", "a b", "ε", "eps", "any", "&lt;", "\\N", "\"", "0-9", "[a]", "a:b",
        "a/1.5", "start", "\\", " ", "a\nb",
    ];
    for mut rng in seeds(250) {
        let (alphabet, all) = match random::unit(&mut rng) {
            Unit::Symbol => (Alphabet::of_words(words), (0..words.len() as u32).collect()),
            unit => (Alphabet::new(unit), letters.clone()),
        };
        let symbols = [(); 3].map(|()| pick(&mut rng, &all));
        let nfa = nfa_over(&mut rng, alphabet, &symbols, 4);
        let names: Vec<_> = nfa.states().map(|_| pick(&mut rng, &words)).collect();
        save(&shell, "a", nfa);
        if rng.bool() {
            let mut document = shell.json("cat a");
            document["names"] = names.into();
            shell.write("a", document.to_string());
        }
        survives_layout(
            &shell,
            "a",
            pick(&mut rng, &["", "--trace a", "--theme dark --title 'a\\'", "--compact --title x"]),
        );
    }
}

#[test]
fn scanners_and_shortened_labels_read_back_after_layout() {
    let shell = shell();
    for file in files(format!("{ROOT}/tests/data/v1"))
        .iter()
        .filter(|file| file.extension().unwrap() == "json")
    {
        survives_layout(&shell, &format!("{file:?}"), "");
        survives_layout(&shell, &format!("{file:?}"), "--compact");
    }
    shell.out(r"re2nfa '[\p{Lu}--\p{Age=5.0}][\w--\p{Ll}--[x]]\W.' -o a");
    survives_layout(&shell, "a", "");
}

#[test]
fn compact_pictures_read_back_after_layout() {
    let shell = shell();
    let wraps = "(alpha+-[0-9]{2}x*){9}";
    for pattern in [r"[\w.%+-]+@[a-z0-9.-]+\.(com|org|io|co\.uk)", "(?i)select|straße", wraps] {
        shell.out(&format!("re2nfa '{pattern}' | nfa2dfa | dfamin -o a"));
        for flags in ["", "--rankdir tb --key", "--trace a@b.c --title 'A = B' --theme print"] {
            survives_layout(&shell, "a", &format!("--compact {flags}"));
        }
    }
    assert!(shell.out("dfa2dot a --compact").contains("dir=back"));
}

/// The centre of each state, in inches.
fn centres(shell: &Shell, automaton: &str) -> Vec<(f64, f64)> {
    let plain = shell.out(&format!("{automaton} | dfa2dot 2> log | dot -Tplain"));
    let mut found = Vec::new();
    for line in plain.lines() {
        if let ["node", id, x, y, ..] = line.split(' ').collect::<Vec<_>>()[..]
            && let Ok(id) = id.parse::<usize>()
        {
            found.push((id, (x.parse().unwrap(), y.parse().unwrap())));
        }
    }
    found.sort_by_key(|it| it.0);
    found.into_iter().map(|it| it.1).collect()
}

#[test]
fn thompsons_nfas_are_level() {
    let shell = shell();
    for pattern in ["((|a)b*)*", "(a|b)*abb", "a(b|c)+d?", "(a*|b*)(c|d)"] {
        let centres = centres(&shell, &format!("re2nfa '{pattern}'"));
        let (start, end) = (centres[0], centres[centres.len() - 1]);
        assert!((start.1 - end.1).abs() < 0.1, "{pattern}: {centres:?}");
    }
    // In figure 3.34 of the dragon book, 2 and 4 begin the alternatives.
    let centres = centres(&shell, "re2nfa '(a|b)*abb'");
    assert!(centres[2].1 > centres[0].1 + 0.2 && centres[4].1 < centres[0].1 - 0.2, "{centres:?}");
}

#[test]
fn a_product_is_a_grid() {
    let shell = shell();
    shell.out("re2nfa '(b*ab*a)*b*' | nfa2dfa | dfamin -o a");
    shell.out("re2nfa '(a*ba*ba*b)*a*' | nfa2dfa | dfamin -o b");
    let centres = centres(&shell, "faop intersect a b --product");
    let distinct = |axis: fn(&(f64, f64)) -> f64| {
        centres.iter().map(|it| axis(it).to_bits()).collect::<HashSet<_>>().len()
    };
    assert_eq!((centres.len(), distinct(|it| it.0) * distinct(|it| it.1)), (6, 6));
}

#[test]
fn pictures_of_steps_show_text_as_text() {
    let shell = shell();
    shell.out(r#"re2nfa '("|\\N)*[<&]' --explain=tree.dot -o a; dfa2re a --explain=steps.dot"#);
    shell.out(r#"re2nfa '("|\\N)*[<&]' --construction followpos --explain=sets.dot"#);
    shell.out(r#"fasim -a a --trace --explain-format dot '"\N<' > runs.dot"#);
    for file in ["tree", "sets", "steps", "runs"] {
        let svg = shell.out(&format!("dot -Tsvg {file}.dot"));
        assert!(["&quot;", "\\", "&lt;"].iter().all(|it| svg.contains(it)), "{svg}");
    }
}

#[test]
fn names_and_labels_are_shown_as_they_are() {
    let shell = shell();
    let texts = ["&lt;", "\\N", "a|_\\<\"", "<b>"];
    let transitions = texts.map(|text| [format!("p{text}"), text.to_owned(), "q".to_owned()]);
    shell.write("a", serde_json::json!({"unit": "symbol", "start": "q", "accept": [], "transitions": transitions}).to_string());
    let svg = shell.out("dfa2dot a -o a.svg && cat a.svg");
    for text in texts.map(|text| {
        text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;").replace('"', "&quot;")
    }) {
        assert!(
            svg.contains(&format!(">{text}</text>")) && svg.contains(&format!(">p{text}</text>")),
            "{text} in {svg}"
        );
    }
}

#[test]
fn each_type_of_picture_is_made() {
    let script = "re2nfa 'a*' -o a; dfa2dot a -T png | head -c 4 | tail -c 3; dfa2dot a -o a.PDF; head -c 4 a.PDF";
    shell().gives(script, 0, "PNG%PDF");
}

#[test]
fn keys_and_subgraphs_give_the_edges_that_graphviz_holds() {
    let shell = shell();
    // `dot -Tcanon` would not do: it moves edges between subgraphs, and so changes their defaults.
    let list = r#"gvpr 'E { printf("%s -> %s [label=%s];", tail.name, head.name, label) }' a.dot"#;
    for mut rng in seeds(100) {
        let (mut body, mut depth) = (String::new(), 0);
        for _ in 0..14 {
            let [from, to] = [(); 2].map(|()| pick(&mut rng, &["p", "q", "r", "t"]));
            let (label, name) = (pick(&mut rng, &["a", "b", "c"]), pick(&mut rng, &["X", "Y"]));
            body += &match rng.u8(..7) {
                0 | 1 => {
                    depth += 1;
                    format!("subgraph {name} {{ ")
                }
                2 if depth > 0 => {
                    depth -= 1;
                    "} ".to_owned()
                }
                3 => format!("edge [label={label}]; "),
                // A key that replaced a label would be refused.
                4 => format!("{from} -> {to} [key={name}{label}, label={label}]; "),
                _ => format!("{from} -> {to}; "),
            };
        }
        let close = "}".repeat(depth);
        shell.write("a.dot", format!("digraph {{ edge [label=d]; p; q; r; t; {body}{close} }}"));
        shell.out("dot2fa a.dot --start p --accept q -o a");
        shell.write("flat.dot", format!("digraph {{ p; q; r; t; {} }}", shell.out(list)));
        shell.out("dot2fa flat.dot --start p --accept q | facmp -q - a");
    }
}

#[test]
fn entities_are_the_letters_that_graphviz_shows() {
    let shell = shell_with("dot python3", "graphviz python3");
    let list = "import html.entities as it; print(*it.name2codepoint)";
    let names = shell.out(&format!("python3 -c '{list}'"));
    // These are blank, or stay entities in SVG. Graphviz lists the last, but its name is too long.
    let plain = ["amp", "lt", "gt", "quot", "nbsp", "shy", "ensp", "emsp", "thinsp", "thetasym"];
    let entities = names.split_whitespace().filter(|name| !plain.contains(name));
    let word: String = entities.map(|name| format!("&{name};")).collect();
    shell.write("a.dot", format!("digraph {{ p -> q [label=\"{word}\"] }}"));
    let read = shell.json("dot2fa a.dot --start p --accept q --unit symbol");
    let svg = shell.out("dot -Tsvg a.dot");
    assert!(svg.contains(&format!(">{}<", read["transitions"][0][1].as_str().unwrap())));
}

#[test]
fn the_report_on_a_class_draws_each_answer_and_keeps_text_as_text() {
    let shell = shell();
    shell.write("key.re", "a*b");
    shell.write("class/<i>.txt", "start: p\naccept: q\np a q\n");
    shell.write("class/2.re", "a*b");
    shell.write("class/3.txt", "</pre><script>");
    let report = shell.out("fagrade key.re class --html");
    assert_eq!(report.matches("<svg").count(), 3);
    assert!(report.contains("with its run on &#34;a&#34;") && report.contains("Accepted."));
    assert!(!report.contains("<script") && !report.contains("<i>"));
}
