//! Timbuk's format for tree automata. A word is a tree whose symbols have one child each, so
//! `x -> q` marks a start state and `a(p) -> q` is a transition.

use super::ReadOptions;
use super::sketch::Sketch;
use crate::automaton::{Diagnostic, Limits, Nfa, Result};
use crate::text::Atom;

pub(super) fn read(
    text: &str,
    options: &ReadOptions,
    limits: &Limits,
    warnings: &mut Vec<Diagnostic>,
) -> Result<Nfa> {
    let mut sketch = Sketch::new(options.unit);
    (sketch.expects_words, sketch.declares_labels) = (true, true);
    let mut section = "";
    for (line, number) in text
        .lines()
        .map(str::trim)
        .zip(1..)
        .filter(|(line, _)| !line.is_empty() && !line.starts_with('#'))
    {
        let fault = |what: &str, part: &str, help: &str| {
            Diagnostic::new(what).at_part(text, part).help(help).fail()
        };
        let tree = |part| {
            fault(
                "this is a tree automaton: a symbol has several children",
                part,
                "only automata on words are read",
            )
        };
        if section == "Transitions" {
            let Some((left, to)) =
                line.split_once("->").filter(|(_, to)| to.split_whitespace().count() == 1)
            else {
                return fault(
                    "expected one transition",
                    line,
                    "write `a(p) -> q`, or `x -> q` for a start state",
                );
            };
            let (label, from) = left.split_once('(').unwrap_or((left, ")"));
            let to = sketch.state(to.trim());
            match from.trim_end().strip_suffix(')').map(str::trim) {
                Some("") => sketch.starts.push(to),
                Some(from) if from.contains(',') => return tree(from),
                Some(from) if !label.trim().is_empty() => {
                    let (from, label) = (sketch.state(from), sketch.label(label.trim(), number));
                    sketch.edge(from, label, to);
                }
                _ => {
                    return fault(
                        "expected a symbol and a state in brackets",
                        left,
                        "write `a(p) -> q`",
                    );
                }
            }
            continue;
        }
        for word in line.split_whitespace() {
            match (
                section,
                word,
                word.rsplit_once(':').filter(|(name, _)| !name.is_empty()).unwrap_or((word, "")),
            ) {
                ("Final", "States", _) => {}
                (_, "Ops" | "Automaton" | "States" | "Final" | "Transitions", _) => section = word,
                ("Ops", _, (_, "0")) | ("Automaton", ..) => {}
                ("Ops", _, (label, "1" | "")) => _ = sketch.label(label, number),
                ("Ops", ..) => return tree(word),
                ("States" | "Final", _, (id, _)) => {
                    let state = sketch.state(id);
                    if section == "Final" {
                        sketch.accepts.push(state);
                    }
                }
                _ => {
                    return fault(
                        "unexpected text",
                        word,
                        "the sections are Ops, Automaton, States, Final States and Transitions",
                    );
                }
            }
        }
    }
    if sketch.starts.is_empty() {
        return Diagnostic::new("there is no start state")
            .help("add a transition such as `x -> q0`")
            .fail();
    }
    let atom = |label: &str| {
        if options.epsilon.as_deref() == Some(label) {
            Atom::Empty
        } else {
            Atom::Text(label.to_owned())
        }
    };
    sketch.finish(|label| Ok(vec![atom(label)]), limits, warnings)
}
