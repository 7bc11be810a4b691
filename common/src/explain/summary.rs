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

impl Facts {
    /// Writes a line for each fact. They must be those of `automaton`.
    pub fn write(&self, automaton: &Automaton, out: &mut dyn Write) -> io::Result<()> {
        let alphabet = &automaton.alphabet;
        let yes = |fact: bool| if fact { "yes" } else { "no" }.to_owned();
        let caption = |set: &SymbolSet, width| {
            if set.is_empty() { "none".to_owned() } else { shorten(&set.caption(alphabet), width) }
        };
        let classes: Vec<String> =
            self.classes.iter().take(40).map(|set| caption(set, 20)).collect();
        let source = if alphabet.declared().is_some() { "declared" } else { "in use" };
        let split = |parts: &[Vec<Symbol>; 3]| {
            let [x, y, z] =
                parts.each_ref().map(|part| shorten(&quote(&spell(part, alphabet)), 60));
            format!("x = {x}, y = {y}, z = {z}")
        };
        let lines = [
            ("type", Some(automaton.kind().to_owned())),
            ("unit", Some(alphabet.unit().to_string())),
            ("states", Some(automaton.state_count().to_string())),
            ("start states", Some(automaton.starts.len().to_string())),
            ("accepting states", Some(automaton.accepting().count().to_string())),
            ("transitions", Some(self.transitions.to_string())),
            ("empty moves", Some(self.empty_moves.to_string())),
            (
                "alphabet",
                Some(format!("{} ({} {source})", caption(&self.alphabet, 50), self.alphabet.len())),
            ),
            (
                "classes",
                Some(format!("{}  {}", self.classes.len(), shorten(&classes.join("  "), 56))),
            ),
            (
                "scanner rules",
                automaton.scanner.as_ref().map(|scanner| scanner.rules.len().to_string()),
            ),
            ("deterministic", Some(yes(self.deterministic))),
            ("complete", Some(yes(self.complete))),
            ("minimal", self.minimal.map(yes)),
            ("empty", Some(yes(self.shortest.is_none()))),
            ("finite", Some(yes(self.finite))),
            ("shortest word", self.shortest.as_ref().map(|word| quote(&spell(word, alphabet)))),
            ("longest word", self.longest.as_ref().map(|word| quote(&spell(word, alphabet)))),
            ("pumping length", self.pumping.as_ref().map(|(length, _)| length.to_string())),
            ("pumped word", self.pumping.as_ref().map(|(_, parts)| split(parts))),
        ];
        let rows: Vec<Vec<String>> = lines
            .into_iter()
            .filter_map(|(key, value)| Some(vec![key.to_owned(), value?]))
            .collect();
        write_columns(&rows, "", out)
    }

    /// Writes one JSON object on a line. What is not known, or does not exist, is null.
    pub fn write_json(&self, automaton: &Automaton, out: &mut dyn Write) -> io::Result<()> {
        let alphabet = &automaton.alphabet;
        let symbols: Value = match alphabet.unit() {
            Unit::Symbol => self.alphabet.iter().map(|symbol| alphabet.word(symbol)).collect(),
            unit => bracket(&self.alphabet, unit).into(),
        };
        let object = json!({
            "type": automaton.kind(),
            "unit": alphabet.unit().to_string(),
            "states": automaton.state_count(),
            "start_states": automaton.starts.len(),
            "accepting_states": automaton.accepting().count(),
            "transitions": self.transitions,
            "empty_moves": self.empty_moves,
            "alphabet": symbols,
            "alphabet_size": self.alphabet.len(),
            "alphabet_declared": alphabet.declared().is_some(),
            "classes": self.classes.len(),
            "scanner_rules": automaton.scanner.as_ref().map(|scanner| scanner.rules.len()),
            "deterministic": self.deterministic,
            "complete": self.complete,
            "minimal": self.minimal,
            "empty": self.shortest.is_none(),
            "finite": self.finite,
            "shortest_word": self.shortest.as_ref().map(|word| json_word(word, alphabet)),
            "longest_word": self.longest.as_ref().map(|word| json_word(word, alphabet)),
            "pumping_length": self.pumping.as_ref().map(|(length, _)| length),
            "pumped_word": self.pumping.as_ref().map(|(_, parts)| {
                let [x, y, z] = parts.each_ref().map(|part| json_word(part, alphabet));
                json!({"x": x, "y": y, "z": z})
            }),
        });
        writeln!(out, "{object}")
    }
}
