//! Writing AT&T text, and the symbol table that goes with it.

use std::io::{self, Write};

use hashbrown::HashMap;

use super::labels::{EPSILON, doubt_zero, is_epsilon, is_special};
use crate::automaton::{
    Alphabet, Diagnostic, Limits, Nfa, Remedy, Result, StateId, Symbol, Unit, hint,
};
use crate::formats::spelling::{check_spelled_out, field, hidden_unit};
use crate::text::codes::decode;
use crate::text::{quote, spell};

/// Who is to read the text. No spelling of a blank suits both.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(in crate::formats) enum Reader {
    /// Labels are names in a symbol table, and have no blanks.
    OpenFst,
    /// Labels are the symbols themselves.
    Foma,
}

fn is_reserved(text: &str) -> bool {
    is_epsilon(text) || is_special(text)
}

/// The symbol itself, if foma and we would both read that as the symbol.
fn bare(symbol: Symbol, alphabet: &Alphabet) -> Option<String> {
    let text = match alphabet.unit() {
        Unit::Symbol => alphabet.word(symbol).to_owned(),
        _ => String::from_utf8(spell(&[symbol], alphabet)).ok()?,
    };
    // `decode` changes a text that looks like an escape.
    let is_misread =
        text.contains(['\0', '\t', '\n', '\r']) || is_reserved(&text) || decode(&text) != text;
    (!is_misread).then_some(text)
}

fn labels(nfa: &Nfa, reader: Reader, warnings: &mut Vec<Diagnostic>) -> HashMap<Symbol, String> {
    let mut labels = HashMap::new();
    let mut coded = None;
    for symbol in nfa.symbols_in_use().iter() {
        let name = || field(symbol, &nfa.alphabet, is_reserved);
        let label = match reader {
            Reader::OpenFst => name(),
            Reader::Foma => bare(symbol, &nfa.alphabet).unwrap_or_else(|| {
                coded.get_or_insert(symbol);
                name()
            }),
        };
        labels.insert(symbol, label);
    }
    if let Some(symbol) = coded {
        let text = quote(&spell(&[symbol], &nfa.alphabet));
        let name = &labels[&symbol];
        let loss = Diagnostic::new(format!(
            "foma cannot read symbols such as {text} from a file; it will see the name {name}"
        ));
        warnings.push(loss.help("narrow the alphabet, or give foma its words with those names"));
    }
    labels
}

/// Writes each label twice, since foma needs both columns and OpenFst takes them.
pub(in crate::formats) fn write(
    nfa: &Nfa,
    reader: Reader,
    limits: &Limits,
    warnings: &mut Vec<Diagnostic>,
    out: &mut dyn Write,
) -> Result<()> {
    check_spelled_out(nfa, "att", limits)?;
    if let Some(unit) = hidden_unit(nfa) {
        let loss = Diagnostic::new("att does not record the unit");
        warnings.push(loss.help(hint!["read it back with ", Remedy::LabelUnit.with(unit)]));
    }
    let labels = labels(nfa, reader, warnings);

    // The one start must be state 0 for foma, and the source of the first line for OpenFst.
    // Without a symbol table, the label `0` may be read as the empty move, unless the file has an empty
    // move that is spelled otherwise. A new start state brings such a move.
    let is_zero_doubtful = reader == Reader::Foma
        && doubt_zero(labels.values().map(String::as_str)).is_some()
        && !nfa.all_edges().any(|(_, edge)| edge.is_empty());
    let needs_start =
        nfa.starts != [StateId(0)] || nfa.edges(StateId(0)).is_empty() || is_zero_doubtful;
    let number = |state: StateId| state.index() + usize::from(needs_start);
    if needs_start {
        for &start in &nfa.starts {
            writeln!(out, "0\t{}\t{EPSILON}\t{EPSILON}", number(start))?;
        }
    }
    for from in nfa.states() {
        for (symbol, to) in nfa.single_moves(from) {
            let label = symbol.map_or(EPSILON, |symbol| &labels[&symbol]);
            writeln!(out, "{}\t{}\t{label}\t{label}", number(from), number(to))?;
        }
    }
    for state in nfa.accepting() {
        writeln!(out, "{}", number(state))?;
    }
    Ok(())
}

impl Nfa {
    /// Writes the symbol table that OpenFst needs beside [`Format::Att`](crate::formats::Format::Att).
    pub fn write_symbol_table(&self, out: &mut dyn Write) -> io::Result<()> {
        writeln!(out, "{EPSILON}\t0")?;
        for (symbol, number) in self.symbols_in_use().iter().zip(1..) {
            writeln!(out, "{}\t{number}", field(symbol, &self.alphabet, is_reserved))?;
        }
        Ok(())
    }
}
