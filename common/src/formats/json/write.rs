//! Writing JSON: one key or transition to a line, in a fixed order.

use std::io::{self, Write};

use serde::Serialize;

use super::padded::{Digits, Padded};
use crate::automaton::{Automaton, Nfa, StateId, Unit};
use crate::text::label::{spell_alphabet, spell_set, spell_word};
use crate::text::scanner::ScannerJson;

/// Output is handed on in pieces of about this size, so that the next filter can start reading.
const PIECE: usize = 60 << 10;

/// Writes `automaton`. Equal automata give equal bytes.
pub fn write(automaton: &Automaton, out: &mut dyn Write) -> io::Result<()> {
    let mut text = Vec::with_capacity(PIECE + 1024);
    write!(
        text,
        "{{\n  \"version\": {},\n  \"type\": \"{}\",\n",
        super::VERSION,
        automaton.kind()
    )?;
    if automaton.alphabet.unit() != Unit::Char {
        writeln!(text, "  \"unit\": \"{}\",", automaton.alphabet.unit())?;
    }
    match spell_alphabet(&automaton.alphabet) {
        Some(serde_json::Value::Array(words)) => list(&mut text, "alphabet", words)?,
        Some(class) => writeln!(text, "  \"alphabet\": {class},")?,
        None => {}
    }
    writeln!(text, "  \"states\": {},", automaton.state_count())?;
    if let Some(names) = &automaton.names {
        list(&mut text, "names", names)?;
    }
    list(&mut text, "start", automaton.starts.iter().map(|state| state.0))?;
    list(&mut text, "accept", automaton.accepting().map(|state| state.0))?;
    if let Some(scanner) = ScannerJson::of(automaton) {
        write!(
            text,
            "  \"scanner\": {{\n    \"conditions\": [{}],\n",
            lines(&scanner.conditions)?
        )?;
        write!(text, "    \"rules\": [{}]\n  }},\n", lines(&scanner.rules)?)?;
    }
    text.extend(b"  \"transitions\": [");
    transitions(automaton, &mut text, out)?;
    text.extend(if automaton.edges.items().is_empty() { "]\n}\n" } else { "\n  ]\n}\n" }.bytes());
    out.write_all(&text)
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

fn transitions(nfa: &Nfa, text: &mut Vec<u8>, out: &mut dyn Write) -> io::Result<()> {
    // What stands between the two states, for the empty move and then for each label or word.
    let unit = nfa.alphabet.unit();
    let labels: Vec<String> = match unit {
        Unit::Symbol => nfa.alphabet.words().iter().map(|word| spell_word(word)).collect(),
        _ => nfa.labels[1..].iter().map(|set| spell_set(set, unit)).collect(),
    };
    let middles = std::iter::once(None).chain(labels.into_iter().map(Some));
    let middles: Vec<_> = middles
        .map(|label| Padded::new(format!(", {}, ", serde_json::Value::from(label))))
        .collect();

    let mut is_first = true;
    let mut row: Vec<(usize, StateId)> = Vec::new();
    for from in nfa.states() {
        row.clear();
        if unit == Unit::Symbol {
            for edge in nfa.edges(from) {
                if edge.is_empty() {
                    row.push((0, edge.to));
                }
                for &(low, high) in nfa.labels[edge.label].ranges() {
                    row.extend((low as usize + 1..high as usize + 2).map(|word| (word, edge.to)));
                }
            }
            row.sort();
        } else {
            row.extend(nfa.edges(from).iter().map(|edge| (edge.label.index(), edge.to)));
            row.sort_by_key(|&(_, to)| to);
        }
        let from = Digits::new(from.0);
        for &(label, to) in &row {
            if !std::mem::take(&mut is_first) {
                text.push(b',');
            }
            text.extend_from_slice(b"\n    [");
            from.push(text);
            middles[label].push(text);
            Digits::new(to.0).push(text);
            text.push(b']');
        }
        if text.len() >= PIECE {
            out.write_all(text)?;
            text.clear();
        }
    }
    Ok(())
}
