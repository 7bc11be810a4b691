//! Writing a five-tuple.

use std::io::Write;

use hashbrown::HashSet;

use super::lists::items;
use crate::automaton::{
    Alphabet, Automaton, Classes, Diagnostic, Limits, Result, StateId, SymbolSet, Unit,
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
    let list = |states: &mut dyn Iterator<Item = StateId>| {
        format!("{{{}}}", states.map(|state| &*names[state]).collect::<Vec<_>>().join(", "))
    };
    let columns = columns(automaton, &Classes::new(automaton, limits)?);
    limits.check_memory(LINE_BYTES * columns.len() * automaton.state_count())?;
    let labels: Vec<String> = columns.iter().map(|it| label(it, &automaton.alphabet)).collect();
    if let Some(unit) = hidden_unit(automaton) {
        writeln!(out, "# unit: {unit}")?;
    }
    writeln!(out, "Q = {}\nΣ = {{{}}}", list(&mut automaton.states()), labels.join(", "))?;
    match automaton.starts() {
        [only] => writeln!(out, "start = {}", names[*only])?,
        all => writeln!(out, "start = {}", list(&mut all.iter().copied()))?,
    }
    writeln!(out, "F = {}", list(&mut automaton.accepting()))?;
    if automaton.all_edges().next().is_none() {
        writeln!(out, "δ = {{}}")?;
    }
    for from in automaton.states() {
        let symbols =
            columns.iter().map(|it| Some(it.example())).zip(labels.iter().map(String::as_str));
        for (symbol, label) in symbols.chain([(None, "ε")]) {
            let reads = |set: Option<&SymbolSet>| match (set, symbol) {
                (Some(set), Some(symbol)) => set.contains(symbol),
                _ => set.is_none() && symbol.is_none(),
            };
            let mut targets: Vec<_> =
                automaton.transitions(from).filter(|it| reads(it.0)).map(|it| it.1).collect();
            targets.sort_unstable();
            let targets = match (automaton, &targets[..]) {
                (_, []) => continue,
                (Automaton::Dfa(_), [only]) => names[*only].clone(),
                _ => list(&mut targets.into_iter()),
            };
            writeln!(out, "δ({}, {label}) = {targets}", names[from])?;
        }
    }
    Ok(())
}

fn is_plain(text: &str) -> bool {
    text.starts_with(char::is_alphanumeric)
        && text.chars().all(|it| it.is_alphanumeric() || "_'".contains(it))
}

/// The states' own names if they read back, and else their numbers.
fn names(automaton: &Automaton, warnings: &mut Vec<Diagnostic>) -> Vec<String> {
    let names: Vec<String> = automaton.states().map(|it| automaton.name(it).into_owned()).collect();
    let is_name = |name: &str| is_plain(name) && !items(name).is_empty();
    let is_subset = |name: &String| {
        let members = name.strip_prefix('{').and_then(|rest| rest.strip_suffix('}'));
        members.is_some_and(|it| it.split(',').all(is_name))
            && matches!(automaton, Automaton::Dfa(_))
    };
    let is_distinct = names.iter().collect::<HashSet<_>>().len() == names.len();
    if is_distinct && (names.iter().all(|it| is_name(it)) || names.iter().all(is_subset)) {
        return names;
    }
    warnings
        .push(Diagnostic::new("some names could be misread, so the states are written as numbers"));
    automaton.states().map(|state| state.0.to_string()).collect()
}

/// Any sign that could be taken for a part of the line is written as its code.
fn label(set: &SymbolSet, alphabet: &Alphabet) -> String {
    let text = set.caption(alphabet);
    let is_safe = text.split('-').all(is_plain) && !matches!(&*text, "on" | "with")
        || matches!(&*text, "+" | "-" | ".");
    if is_safe && caption::reads_back(&text, set, alphabet) {
        return text;
    }
    if alphabet.unit() == Unit::Symbol {
        let word = alphabet.word(set.example());
        return format!("\"'{}'\"", encode(word, &word.replace(char::is_alphanumeric, "")));
    }
    let spell = |symbol: u32| match char::from_u32(symbol).filter(char::is_ascii_alphanumeric) {
        Some(letter) => letter.to_string(),
        None if symbol <= 0xFF => format!(r"\x{symbol:02X}"),
        None => format!(r"\U{symbol:08X}"),
    };
    let range = |&(low, high): &(u32, u32)| {
        if low == high { spell(low) } else { format!("{}-{}", spell(low), spell(high)) }
    };
    format!("[{}]", set.ranges().iter().map(range).collect::<String>())
}
