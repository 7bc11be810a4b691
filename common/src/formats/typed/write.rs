//! Writing a five-tuple, in a form that reads back as the same automaton.
//!
//! ```text
//! Q = {p, q}
//! Σ = {a, b}
//! start = p
//! F = {q}
//! δ(p, a) = q
//! ```
//!
//! A *column* is a symbol, or a class of symbols that always go together. Each state gets a line
//! for each column on which it moves.

use std::io::Write;

use hashbrown::HashSet;

use super::lists::items;
use crate::automaton::{
    Alphabet, Automaton, Classes, Diagnostic, Limits, Result, StateId, Symbol, SymbolSet, Unit,
};
use crate::formats::spelling::{columns, hidden_unit};
use crate::text::caption;
use crate::text::codes::encode;

/// About how long the line of one transition is.
const LINE_BYTES: usize = 32;

pub(in crate::formats) fn write(
    automaton: &Automaton,
    limits: &Limits,
    warnings: &mut Vec<Diagnostic>,
    out: &mut dyn Write,
) -> Result<()> {
    let names = names(automaton, warnings);
    let columns = columns(automaton, &Classes::new(automaton, limits)?);
    limits.check_memory(LINE_BYTES * columns.len() * automaton.state_count())?;
    let labels: Vec<String> =
        columns.iter().map(|column| label(column, &automaton.alphabet)).collect();

    if let Some(unit) = hidden_unit(automaton) {
        writeln!(out, "# unit: {unit}")?;
    }
    writeln!(out, "Q = {}", set(automaton.states(), &names))?;
    writeln!(out, "Σ = {{{}}}", labels.join(", "))?;
    match automaton.starts() {
        [only] => writeln!(out, "start = {}", names[*only])?,
        all => writeln!(out, "start = {}", set(all.iter().copied(), &names))?,
    }
    writeln!(out, "F = {}", set(automaton.accepting(), &names))?;
    if automaton.all_edges().next().is_none() {
        writeln!(out, "δ = {{}}")?;
    }
    for from in automaton.states() {
        let mut write_move = |symbol: Option<Symbol>, label: &str| {
            let targets = match (automaton, &targets(automaton, from, symbol)[..]) {
                (_, []) => return Ok(()),
                (Automaton::Dfa(_), [only]) => names[*only].clone(),
                (_, all) => set(all.iter().copied(), &names),
            };
            writeln!(out, "δ({}, {label}) = {targets}", names[from])
        };
        for (column, label) in columns.iter().zip(&labels) {
            write_move(Some(column.example()), label)?;
        }
        write_move(None, "ε")?;
    }
    Ok(())
}

/// The states that `from` goes to on a `symbol`, or without one by an empty move, in order.
fn targets(automaton: &Automaton, from: StateId, symbol: Option<Symbol>) -> Vec<StateId> {
    let mut targets = Vec::new();
    for (label, to) in automaton.transitions(from) {
        let is_taken = match symbol {
            Some(symbol) => label.is_some_and(|set| set.contains(symbol)),
            None => label.is_none(),
        };
        if is_taken {
            targets.push(to);
        }
    }
    targets.sort_unstable();
    targets
}

fn set(states: impl Iterator<Item = StateId>, names: &[String]) -> String {
    let members: Vec<&str> = states.map(|state| &*names[state]).collect();
    format!("{{{}}}", members.join(", "))
}

/// Whether `text` has no sign that means something in a line.
fn is_plain(text: &str) -> bool {
    text.starts_with(char::is_alphanumeric)
        && text.chars().all(|letter| letter.is_alphanumeric() || "_'".contains(letter))
}

/// Whether `name` reads back as a state. A word such as `none` is an empty list.
fn is_name(name: &str) -> bool {
    is_plain(name) && !items(name).is_empty()
}

/// Whether `name` is like `{p,q}`, as the subset construction gives them.
fn is_subset_name(name: &str) -> bool {
    let members = name.strip_prefix('{').and_then(|rest| rest.strip_suffix('}'));
    members.is_some_and(|members| members.split(',').all(is_name))
}

/// The states' own names if they read back, and else their numbers.
fn names(automaton: &Automaton, warnings: &mut Vec<Diagnostic>) -> Vec<String> {
    let names: Vec<String> =
        automaton.states().map(|state| automaton.name(state).into_owned()).collect();
    let are_distinct = names.iter().collect::<HashSet<_>>().len() == names.len();
    let are_plain = names.iter().all(|name| is_name(name));
    // Only a DFA has targets without braces of their own.
    let are_subsets =
        matches!(automaton, Automaton::Dfa(_)) && names.iter().all(|name| is_subset_name(name));
    if are_distinct && (are_plain || are_subsets) {
        return names;
    }
    warnings
        .push(Diagnostic::new("some names could be misread, so the states are written as numbers"));
    automaton.states().map(|state| state.0.to_string()).collect()
}

/// Any sign that could be taken for a part of the line is written as its code.
fn label(column: &SymbolSet, alphabet: &Alphabet) -> String {
    let text = column.caption(alphabet);
    let is_safe = match &*text {
        "+" | "-" | "." => true,
        // A reader skips these, as in `p on a -> q`.
        "on" | "with" => false,
        _ => text.split('-').all(is_plain),
    };
    if is_safe && caption::reads_back(&text, column, alphabet) {
        return text;
    }
    if alphabet.unit() == Unit::Symbol {
        let word = alphabet.word(column.example());
        let signs = word.replace(char::is_alphanumeric, "");
        // The reader of the line takes off the outer quotes, and that of the label the inner ones.
        return format!("\"'{}'\"", encode(word, &signs));
    }
    let mut class = String::from("[");
    for &(low, high) in column.ranges() {
        class += &spell(low);
        if high != low {
            class += "-";
            class += &spell(high);
        }
    }
    class + "]"
}

/// One symbol in a class.
fn spell(symbol: Symbol) -> String {
    match char::from_u32(symbol).filter(char::is_ascii_alphanumeric) {
        Some(letter) => letter.to_string(),
        None if symbol <= 0xFF => format!(r"\x{symbol:02X}"),
        None => format!(r"\U{symbol:08X}"),
    }
}
