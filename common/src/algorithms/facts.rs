//! What can be said about an automaton without determinizing it.

use super::pumping::{longest_word, pumping};
use super::reach::is_finite;
use super::{MinimizeOptions, language, shortest_word};
use crate::automaton::{Automaton, Classes, Dfa, Limits, Result, Symbol, SymbolSet, Unit};

/// Facts about an automaton and its language.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Facts {
    /// How many transitions there are, as the JSON format lists them.
    pub transitions: usize,
    /// How many of them are empty moves.
    pub empty_moves: usize,
    /// The declared alphabet, or else the symbols in use.
    pub alphabet: SymbolSet,
    /// The sets of symbols that no transition tells apart.
    pub classes: Vec<SymbolSet>,
    /// Whether there is one start, no empty move, and one move at most for a state and symbol.
    pub deterministic: bool,
    /// Whether every state has a move on every symbol of `alphabet`.
    pub complete: bool,
    /// Whether no DFA has fewer states; for a complete DFA, no complete one. Unknown for an NFA.
    pub minimal: Option<bool>,
    /// Whether there are only finitely many words.
    pub finite: bool,
    /// A shortest word, unless the language is empty.
    pub shortest: Option<Vec<Symbol>>,
    /// A longest word, if there is one.
    pub longest: Option<Vec<Symbol>>,
    /// For an infinite language, a pumping length, and x, y and z of a word at least that long.
    pub pumping: Option<(usize, [Vec<Symbol>; 3])>,
}

impl Facts {
    /// Takes O(m log n) time for m transitions and n states.
    pub fn of(automaton: &Automaton, limits: &Limits) -> Result<Self> {
        let classes = Classes::new(automaton, limits)?;
        let mut seen_in = vec![usize::MAX; classes.len()];
        let complete = automaton.edges.iter().enumerate().all(|(state, row)| {
            let moves = row.iter().flat_map(|edge| classes.of_label(edge.label));
            moves.filter(|&&class| std::mem::replace(&mut seen_in[class], state) != state).count()
                == classes.len()
        });
        let deterministic = automaton.clash().is_none();
        let minimal = deterministic.then(|| {
            let dfa = Dfa((**automaton).clone());
            let options = MinimizeOptions { complete, ..Default::default() };
            options.minimize(&dfa, limits).map(|minimal| minimal.state_count() == dfa.state_count())
        });
        let lines = |label: Option<&SymbolSet>| match automaton.alphabet.unit() {
            Unit::Symbol => label.map_or(1, SymbolSet::len),
            Unit::Char | Unit::Byte => 1,
        };
        let edges = automaton.edges.items();
        let (finite, useful) = (is_finite(automaton), language(automaton));
        let shortest = shortest_word(automaton, limits)?;
        Ok(Self {
            transitions: edges.iter().map(|edge| lines(automaton.label(edge))).sum(),
            empty_moves: edges.iter().filter(|edge| edge.is_empty()).count(),
            alphabet: automaton.working_alphabet(),
            classes: classes.sets().to_vec(),
            deterministic,
            complete,
            minimal: minimal.transpose()?,
            finite,
            longest: (finite && shortest.is_some()).then(|| longest_word(&useful)),
            pumping: pumping(&useful),
            shortest,
        })
    }
}
