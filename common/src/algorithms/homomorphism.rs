//! Homomorphisms, which put a word in the place of each symbol.

use super::closure::{StateSet, moved};
use super::combine::language;
use crate::automaton::{
    Alphabet, Builder, Diagnostic, Limits, Nfa, Result, Symbol, SymbolSet, Unit,
};
use crate::text::{cite, symbols};

/// Some symbols with their images, in an alphabet that has all of them and those of an automaton.
struct Table {
    alphabet: Alphabet,
    images: Vec<(Symbol, Vec<Symbol>)>,
    domain: SymbolSet,
}

impl Table {
    fn new(nfa: &Nfa, pairs: &[(&str, &str)]) -> Result<Self> {
        let words = pairs.iter().flat_map(|pair| [pair.0, pair.1]).flat_map(str::split_whitespace);
        let alphabet = match nfa.alphabet.unit() {
            Unit::Symbol => nfa.alphabet.join(&Alphabet::of_words(words))?,
            unit => Alphabet::new(unit),
        };
        let read = |text: &str| -> Vec<Symbol> {
            symbols(text.as_bytes(), &alphabet).into_iter().filter_map(|step| step.1).collect()
        };
        let mut images: Vec<(Symbol, Vec<Symbol>)> = Vec::new();
        for &(key, image) in pairs {
            let help = "give each symbol one image, as in a=01";
            let [symbol] = read(key)[..] else {
                return Diagnostic::new(format!("{} is not one symbol", cite(key)))
                    .help(help)
                    .fail();
            };
            if images.iter().any(|known| known.0 == symbol) {
                return Diagnostic::new(format!("{} has two images", cite(key))).help(help).fail();
            }
            images.push((symbol, read(image)));
        }
        Ok(Self { alphabet, domain: images.iter().map(|&(symbol, _)| symbol).collect(), images })
    }

    /// A builder with the states of `nfa` and its empty moves.
    fn states_of(&self, nfa: &Nfa, declared: Option<SymbolSet>) -> Builder {
        let alphabet = self.alphabet.clone();
        let mut builder =
            Builder::with_states_of(nfa, declared.iter().fold(alphabet, Alphabet::declare));
        for (from, edge) in nfa.all_edges().filter(|(_, edge)| edge.is_empty()) {
            builder.add_empty(from, edge.to);
        }
        builder
    }

    fn images_in<'a>(&'a self, set: &'a SymbolSet) -> impl Iterator<Item = &'a [Symbol]> {
        self.images.iter().filter(|&&(symbol, _)| set.contains(symbol)).map(|(_, word)| &word[..])
    }
}

impl Nfa {
    /// The words of this automaton, with each symbol that `pairs` names replaced by its image. Other symbols stay.
    pub fn image(&self, pairs: &[(&str, &str)], limits: &Limits) -> Result<Nfa> {
        let table = Table::new(self, pairs)?;
        let translated = |set: &SymbolSet| table.alphabet.translate(set, &self.alphabet);
        let declared = self.alphabet.declared().map(translated).map(|set| {
            set.minus(&table.domain).union(&table.images_in(&set).flatten().copied().collect())
        });
        let mut builder = table.states_of(self, declared);
        for (step, (from, edge)) in
            self.all_edges().filter(|(_, edge)| !edge.is_empty()).enumerate()
        {
            let label = translated(&self.labels[edge.label]);
            builder.add_transition(from, Some(&label.minus(&table.domain)), edge.to);
            for word in table.images_in(&label) {
                let mut at = from;
                for &symbol in word.iter().take(word.len().saturating_sub(1)) {
                    let next = builder.add_state();
                    builder.add_transition(at, Some(&SymbolSet::single(symbol)), next);
                    at = next;
                }
                builder.add_transition(
                    at,
                    word.last().map(|&it| SymbolSet::single(it)).as_ref(),
                    edge.to,
                );
            }
            builder.check(limits, step, 0)?;
        }
        Ok(builder.finish())
    }

    /// The words over the symbols of `pairs` whose images this automaton accepts. A DFA gives a DFA.
    pub fn preimage(&self, pairs: &[(&str, &str)], limits: &Limits) -> Result<Nfa> {
        let table = Table::new(self, pairs)?;
        let nfa = &self.restrict(&table.alphabet)?;
        let mut builder = table.states_of(nfa, Some(table.domain.clone()));
        let mut closure = StateSet::new(nfa.state_count());
        for from in nfa.states() {
            for (symbol, word) in &table.images {
                let mut reached = vec![from];
                for (at, &step) in word.iter().enumerate() {
                    // The empty moves before the first symbol are in the result already.
                    let sources = if at == 0 {
                        &reached
                    } else {
                        closure.close(nfa, reached.iter().copied())
                    };
                    reached = moved(nfa, sources, step);
                }
                for to in reached {
                    builder.add_transition(from, Some(&SymbolSet::single(*symbol)), to);
                }
            }
            builder.check(limits, from.index(), 0)?;
        }
        Ok(language(&Nfa { names: nfa.names.clone(), ..builder.finish() }))
    }
}
