//! Writing the right-linear grammar that has a variable for each state.

use std::io::Write;

use hashbrown::HashSet;

use crate::automaton::{Limits, Nfa, Result, Symbol, Unit};
use crate::formats::spelling::{check_spelled_out, field};

/// The names of the states with a capital in front, or else their numbers after a `Q`.
fn variables(nfa: &Nfa) -> Vec<String> {
    let is_fit = |name: &String| {
        name.len() < 20
            && name.starts_with(|letter: char| letter.is_ascii_uppercase())
            && name.chars().all(|letter| letter.is_ascii_alphanumeric())
    };
    let capitalized = |state| {
        let mut name = nfa.name(state).into_owned();
        if let Some(first) = name.get_mut(..1) {
            first.make_ascii_uppercase();
        }
        name
    };
    let names: Vec<String> = nfa.states().map(capitalized).collect();
    if names.iter().all(is_fit) && names.iter().collect::<HashSet<_>>().len() == names.len() {
        return names;
    }
    nfa.states().map(|state| format!("Q{}", state.0)).collect()
}

fn terminal(symbol: Symbol, nfa: &Nfa) -> String {
    let is_bare = |letter: char| letter.is_ascii_lowercase() || letter.is_ascii_digit();
    let text = field(symbol, &nfa.alphabet, |text| !text.chars().all(char::is_alphanumeric));
    let is_letter = nfa.alphabet.unit() != Unit::Symbol && text.len() == 1;
    if is_letter && text.starts_with(is_bare) { text } else { format!("'{text}'") }
}

pub(in crate::formats) fn write(nfa: &Nfa, limits: &Limits, out: &mut dyn Write) -> Result<()> {
    check_spelled_out(nfa, "a grammar", limits)?;
    let variables = variables(nfa);
    let has_letters = nfa.alphabet.unit() != Unit::Symbol;
    let gap = if has_letters && variables.iter().all(|name| name.len() == 1) { "" } else { " " };
    if nfa.alphabet.unit() != Unit::Char {
        writeln!(out, "unit: {}\n", nfa.alphabet.unit())?;
    }
    if nfa.starts.len() > 1 {
        let starts: Vec<&str> = nfa.starts.iter().map(|&start| &*variables[start]).collect();
        writeln!(out, "S' -> {}", starts.join(" | "))?;
    }
    let first = nfa.starts[0];
    for state in std::iter::once(first).chain(nfa.states().filter(|&state| state != first)) {
        let mut alternatives = Vec::new();
        for edge in nfa.edges(state) {
            let variable = &variables[edge.to];
            match nfa.label(edge) {
                None => alternatives.push(variable.clone()),
                Some(set) => alternatives.extend(
                    set.iter().map(|symbol| format!("{}{gap}{variable}", terminal(symbol, nfa))),
                ),
            }
        }
        if nfa.is_accepting(state) {
            alternatives.push("ε".to_owned());
        }
        // A reader would suspect that a grammar without words has lost a rule.
        if alternatives.is_empty() || state == first && nfa.accepting().next().is_none() {
            alternatives.push("∅".to_owned());
        }
        writeln!(out, "{} -> {}", variables[state], alternatives.join(" | "))?;
    }
    Ok(())
}
