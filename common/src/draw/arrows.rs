//! What every picture shows: the text in a state, and one arrow for each pair of states.

use crate::automaton::{Alphabet, Nfa, StateId, SymbolSet};
use crate::text::{shorten, show};

/// How many characters of a label a picture shows.
pub(super) const WIDTH: usize = 28;

/// What leads from one state to another.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) struct Arrow<'a> {
    pub is_empty: bool,
    pub symbols: Option<&'a SymbolSet>,
}

impl Arrow<'_> {
    /// `ε`, `a,b`, or both, with the symbols as `spell` writes them.
    pub fn text(&self, spell: impl FnOnce(&SymbolSet) -> String) -> String {
        let parts =
            self.is_empty.then(|| "ε".to_owned()).into_iter().chain(self.symbols.map(spell));
        parts.collect::<Vec<_>>().join(",")
    }

    /// The label in a picture.
    pub fn caption(&self, alphabet: &Alphabet) -> String {
        self.text(|set| match set.caption(alphabet) {
            comma if comma == "," && self.is_empty => "','".to_owned(),
            caption => shorten(&caption, WIDTH),
        })
    }
}

/// One arrow for each state that `from` leads to, in the order of the labels.
pub(crate) fn arrows(nfa: &Nfa, from: StateId) -> Vec<(Arrow<'_>, StateId)> {
    let edges = nfa.edges(from);
    let (empty, labelled) = edges.split_at(edges.partition_point(|edge| edge.is_empty()));
    let mut arrows: Vec<_> =
        empty.iter().map(|edge| (Arrow { is_empty: true, symbols: None }, edge.to)).collect();
    for edge in labelled {
        match empty.binary_search_by_key(&edge.to, |edge| edge.to) {
            Ok(at) => arrows[at].0.symbols = nfa.label(edge),
            Err(_) => arrows.push((Arrow { is_empty: false, symbols: nfa.label(edge) }, edge.to)),
        }
    }
    arrows
}

/// The lines in a state's circle: its name, and the token that it accepts.
pub(super) fn state_lines(nfa: &Nfa, state: StateId) -> Vec<String> {
    std::iter::once(show(&nfa.name(state))).chain(nfa.token(state).map(show)).collect()
}
