//! Writing JSON: one key or transition to a line, in a fixed order.

use std::io::{self, Write};

use serde::Serialize;

use super::document::VERSION;

use crate::automaton::{Automaton, Nfa, StateId, Symbol, Unit};
use crate::text::label::{spell_alphabet, spell_set, spell_word};
use crate::text::scanner::ScannerJson;

/// Output is handed on in pieces of about this size, so that the next filter can start reading.
const PIECE: usize = 60 << 10;

impl Automaton {
    /// Writes JSON. Equal automata give equal bytes.
    pub fn write_json(&self, out: &mut dyn Write) -> io::Result<()> {
        let mut text = Vec::new();
        write!(text, "{{\n  \"version\": {},\n  \"type\": \"{}\",\n", VERSION, self.kind())?;
        if self.alphabet.unit() != Unit::Char {
            writeln!(text, "  \"unit\": \"{}\",", self.alphabet.unit())?;
        }
        match spell_alphabet(&self.alphabet) {
            Some(serde_json::Value::Array(words)) => list(&mut text, "alphabet", words)?,
            Some(class) => writeln!(text, "  \"alphabet\": {class},")?,
            None => {}
        }
        writeln!(text, "  \"states\": {},", self.state_count())?;
        if let Some(names) = &self.names {
            list(&mut text, "names", names)?;
        }
        list(&mut text, "start", self.starts.iter().map(|state| state.0))?;
        list(&mut text, "accept", self.accepting().map(|state| state.0))?;
        if let Some(scanner) = ScannerJson::of(self) {
            write!(
                text,
                "  \"scanner\": {{\n    \"conditions\": [{}],\n",
                lines(&scanner.conditions)?
            )?;
            write!(text, "    \"rules\": [{}]\n  }},\n", lines(&scanner.rules)?)?;
        }
        text.extend(b"  \"transitions\": [");
        out.write_all(&text)?;
        transitions(self, out)?;
        out.write_all(if self.edges.items().is_empty() { b"]\n}\n" } else { b"\n  ]\n}\n" })
    }
}

fn list(
    text: &mut Vec<u8>,
    key: &str,
    items: impl IntoIterator<Item = impl Serialize>,
) -> io::Result<()> {
    write!(text, "  \"{key}\": [")?;
    for (position, item) in items.into_iter().enumerate() {
        if position > 0 {
            text.extend(b", ");
        }
        serde_json::to_writer(&mut *text, &item)?;
    }
    text.write_all(b"],\n")
}

fn lines(items: &[impl Serialize]) -> io::Result<String> {
    let line = |item| Ok(format!("\n      {}", serde_json::to_string(item)?));
    Ok(items.iter().map(line).collect::<io::Result<Vec<_>>>()?.join(",") + "\n    ")
}

fn transitions(nfa: &Nfa, out: &mut dyn Write) -> io::Result<()> {
    // What stands between the two states, for the empty move and then for each label or word.
    let unit = nfa.alphabet.unit();
    let labels: Vec<String> = match unit {
        Unit::Symbol => nfa.alphabet.words().iter().map(|word| spell_word(word)).collect(),
        _ => nfa.labels[1..].iter().map(|set| spell_set(set, unit)).collect(),
    };
    let middles = std::iter::once(None).chain(labels.into_iter().map(Some));
    let middles: Vec<_> =
        middles.map(|label| format!(", {}, ", serde_json::Value::from(label))).collect();

    let mut text = Vec::with_capacity(2 * PIECE);
    // The first line has no comma before it.
    let mut skipped = 1;
    let (mut runs, mut row) = (Vec::new(), Vec::new());
    let (mut from_digits, mut to_digits) = (itoa::Buffer::new(), itoa::Buffer::new());
    for from in nfa.states() {
        row.clear();
        if unit == Unit::Symbol {
            word_moves(nfa, from, &mut runs, &mut row);
        } else {
            row.extend(nfa.edges(from).iter().map(|edge| (edge.label.0, edge.to)));
            row.sort_by_key(|&(_, to)| to);
        }
        let from = from_digits.format(from.0);
        for &(label, to) in &row {
            text.extend_from_slice(b",\n    [");
            text.extend_from_slice(from.as_bytes());
            text.extend_from_slice(middles[label as usize].as_bytes());
            text.extend_from_slice(to_digits.format(to.0).as_bytes());
            text.push(b']');
            if text.len() >= PIECE {
                out.write_all(&text[skipped..])?;
                text.clear();
                skipped = 0;
            }
        }
    }
    out.write_all(text.get(skipped..).unwrap_or_default())
}

/// Appends the moves of `from` in order, each with 1 more than its word, or 0 for the empty move.
fn word_moves(
    nfa: &Nfa,
    from: StateId,
    runs: &mut Vec<(Symbol, Symbol, StateId)>,
    row: &mut Vec<(u32, StateId)>,
) {
    for edge in nfa.edges(from) {
        if edge.is_empty() {
            runs.push((0, 1, edge.to));
        }
        for &(low, high) in nfa.labels[edge.label].ranges() {
            runs.push((low + 1, high + 2, edge.to));
        }
    }
    // Unless runs overlap, this leaves nothing for the sort of their many words to do.
    runs.sort_unstable();
    for (start, end, to) in runs.drain(..) {
        row.extend((start..end).map(|word| (word, to)));
    }
    row.sort();
}
