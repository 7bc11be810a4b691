//! What the sections of a Timbuk file say.

use crate::automaton::{Diagnostic, Result};

pub(super) enum Item<'a> {
    /// `x:0` among the operators.
    Constant(&'a str),
    /// `a:1` among the operators.
    Symbol(&'a str),
    State {
        name: &'a str,
        accepts: bool,
    },
    /// `x() -> q`.
    Start(&'a str),
    /// `left -> to`, where `left` is a constant or a state.
    Bare {
        left: &'a str,
        to: &'a str,
    },
    Transition {
        from: &'a str,
        symbol: &'a str,
        to: &'a str,
    },
}

/// Calls `take` with each item of `text` and its line.
pub(super) fn visit<'a>(text: &'a str, mut take: impl FnMut(Item<'a>, usize)) -> Result<()> {
    let mut section = "";
    for (line, number) in text.lines().map(str::trim).zip(1..) {
        if line.is_empty() || line.starts_with('#') {
            continue;
        }
        if section == "Transitions" {
            take(transition(line, text)?, number);
            continue;
        }
        for word in line.split_whitespace() {
            match (section, word) {
                ("Final", "States") => {}
                (_, "Ops" | "Automaton" | "States" | "Final" | "Transitions") => section = word,
                ("Automaton", _) => {}
                _ => take(declaration(section, word, text)?, number),
            }
        }
    }
    Ok(())
}

fn declaration<'a>(section: &str, word: &'a str, text: &str) -> Result<Item<'a>> {
    let parts = word.rsplit_once(':').filter(|(name, _)| !name.is_empty());
    let (name, children) = parts.unwrap_or((word, ""));
    match (section, children) {
        ("Ops", "0") => Ok(Item::Constant(name)),
        ("Ops", "1" | "") => Ok(Item::Symbol(name)),
        ("Ops", _) => tree(word, text),
        ("States" | "Final", _) => Ok(Item::State { name, accepts: section == "Final" }),
        _ => Diagnostic::new("unexpected text")
            .at_part(text, word)
            .help("the sections are Ops, Automaton, States, Final States and Transitions")
            .fail(),
    }
}

fn transition<'a>(line: &'a str, text: &str) -> Result<Item<'a>> {
    let sides = line.split_once("->").filter(|(_, to)| to.split_whitespace().count() == 1);
    let Some((left, to)) = sides.map(|(left, to)| (left.trim(), to.trim())) else {
        return Diagnostic::new("expected one transition")
            .at_part(text, line)
            .help("write `a(p) -> q`, or `x -> q` for a start state")
            .fail();
    };
    let Some((symbol, children)) = left.split_once('(') else { return Ok(Item::Bare { left, to }) };
    match children.strip_suffix(')').map(str::trim) {
        Some("") => Ok(Item::Start(to)),
        Some(from) if from.contains(',') => tree(from, text),
        Some(from) if !symbol.is_empty() => {
            Ok(Item::Transition { from, symbol: symbol.trim(), to })
        }
        _ => Diagnostic::new("expected a symbol and a state in brackets")
            .at_part(text, left)
            .help("write `a(p) -> q`")
            .fail(),
    }
}

fn tree<T>(part: &str, text: &str) -> Result<T> {
    Diagnostic::new("this is a tree automaton: a symbol has several children")
        .at_part(text, part)
        .help("only automata on words are read")
        .fail()
}
