//! A Mermaid flowchart, which GitHub and GitLab draw within Markdown.

use std::io::{self, Write};

use super::arrows::{arrows, state_lines};
use crate::automaton::Nfa;

/// Mermaid reads Markdown, HTML and its own syntax in a label, but none of them in an entity.
fn text(text: &str) -> String {
    let spell = |letter: char| match letter {
        ',' => letter.to_string(),
        _ if letter.is_alphanumeric() => letter.to_string(),
        _ => format!("#{};", u32::from(letter)),
    };
    if text.is_empty() { " ".to_owned() } else { text.chars().map(spell).collect() }
}

pub(crate) fn write(nfa: &Nfa, out: &mut dyn Write) -> io::Result<()> {
    writeln!(out, "flowchart LR")?;
    for state in nfa.states() {
        let lines: Vec<String> = state_lines(nfa, state).iter().map(|line| text(line)).collect();
        let (open, close) = if nfa.is_accepting(state) { ("(((", ")))") } else { ("((", "))") };
        writeln!(out, "  s{}{open}\"{}\"{close}", state.0, lines.join("<br>"))?;
    }
    for start in nfa.starts() {
        writeln!(out, "  start{0}[\" \"]:::start --> s{0}", start.0)?;
    }
    for from in nfa.states() {
        for (arrow, to) in arrows(nfa, from) {
            writeln!(
                out,
                "  s{} -->|\"{}\"| s{}",
                from.0,
                text(&arrow.caption(&nfa.alphabet)),
                to.0
            )?;
        }
    }
    writeln!(out, "  classDef start fill:none,stroke:none")
}
