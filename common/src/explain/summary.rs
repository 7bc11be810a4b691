//! The facts about an automaton, for a person or for a script.

use std::io::{self, Write};

use serde_json::{Value, json};

use crate::algorithms::Facts;
use crate::automaton::{Alphabet, Automaton, Symbol, SymbolSet, Unit};
use crate::text::markup::write_columns;
use crate::text::{bracket, json_text, quote, shorten, spell};

fn json_word(word: &[Symbol], alphabet: &Alphabet) -> String {
    json_text(&spell(word, alphabet))
}

/// Writes a line for each fact. `facts` must be those of `automaton`.
pub fn write(automaton: &Automaton, facts: &Facts, out: &mut dyn Write) -> io::Result<()> {
    let alphabet = &automaton.alphabet;
    let yes = |fact: bool| if fact { "yes" } else { "no" }.to_owned();
    let caption = |set: &SymbolSet, width| {
        if set.is_empty() { "none".to_owned() } else { shorten(&set.caption(alphabet), width) }
    };
    let classes: Vec<String> = facts.classes.iter().take(40).map(|set| caption(set, 20)).collect();
    let source = if alphabet.declared().is_some() { "declared" } else { "in use" };
    let split = |parts: &[Vec<Symbol>; 3]| {
        let [x, y, z] = parts.each_ref().map(|part| shorten(&quote(&spell(part, alphabet)), 60));
        format!("x = {x}, y = {y}, z = {z}")
    };
    let lines = [
        ("type", Some(automaton.kind().to_owned())),
        ("unit", Some(alphabet.unit().to_string())),
        ("states", Some(automaton.state_count().to_string())),
        ("start states", Some(automaton.starts.len().to_string())),
        ("accepting states", Some(automaton.accepting().count().to_string())),
        ("transitions", Some(facts.transitions.to_string())),
        ("empty moves", Some(facts.empty_moves.to_string())),
        (
            "alphabet",
            Some(format!("{} ({} {source})", caption(&facts.alphabet, 50), facts.alphabet.len())),
        ),
        ("classes", Some(format!("{}  {}", facts.classes.len(), shorten(&classes.join("  "), 56)))),
        (
            "scanner rules",
            automaton.scanner.as_ref().map(|scanner| scanner.rules.len().to_string()),
        ),
        ("deterministic", Some(yes(facts.deterministic))),
        ("complete", Some(yes(facts.complete))),
        ("minimal", facts.minimal.map(yes)),
        ("empty", Some(yes(facts.shortest.is_none()))),
        ("finite", Some(yes(facts.finite))),
        ("shortest word", facts.shortest.as_ref().map(|word| quote(&spell(word, alphabet)))),
        ("longest word", facts.longest.as_ref().map(|word| quote(&spell(word, alphabet)))),
        ("pumping length", facts.pumping.as_ref().map(|(length, _)| length.to_string())),
        ("pumped word", facts.pumping.as_ref().map(|(_, parts)| split(parts))),
    ];
    let rows: Vec<Vec<String>> =
        lines.into_iter().filter_map(|(key, value)| Some(vec![key.to_owned(), value?])).collect();
    write_columns(&rows, "", out)
}

/// Writes one JSON object on a line. What is not known, or does not exist, is null.
pub fn write_json(automaton: &Automaton, facts: &Facts, out: &mut dyn Write) -> io::Result<()> {
    let alphabet = &automaton.alphabet;
    let symbols: Value = match alphabet.unit() {
        Unit::Symbol => facts.alphabet.iter().map(|symbol| alphabet.word(symbol)).collect(),
        unit => bracket(&facts.alphabet, unit).into(),
    };
    let object = json!({
        "type": automaton.kind(),
        "unit": alphabet.unit().to_string(),
        "states": automaton.state_count(),
        "start_states": automaton.starts.len(),
        "accepting_states": automaton.accepting().count(),
        "transitions": facts.transitions,
        "empty_moves": facts.empty_moves,
        "alphabet": symbols,
        "alphabet_size": facts.alphabet.len(),
        "alphabet_declared": alphabet.declared().is_some(),
        "classes": facts.classes.len(),
        "scanner_rules": automaton.scanner.as_ref().map(|scanner| scanner.rules.len()),
        "deterministic": facts.deterministic,
        "complete": facts.complete,
        "minimal": facts.minimal,
        "empty": facts.shortest.is_none(),
        "finite": facts.finite,
        "shortest_word": facts.shortest.as_ref().map(|word| json_word(word, alphabet)),
        "longest_word": facts.longest.as_ref().map(|word| json_word(word, alphabet)),
        "pumping_length": facts.pumping.as_ref().map(|(length, _)| length),
        "pumped_word": facts.pumping.as_ref().map(|(_, parts)| {
            let [x, y, z] = parts.each_ref().map(|part| json_word(part, alphabet));
            json!({"x": x, "y": y, "z": z})
        }),
    });
    writeln!(out, "{object}")
}
