//! States that a slip of the pen may have made.
//!
//! A state is *implied* if the file only mentions it, and does not declare or list it. Any misspelt name
//! is such a state, and it then lacks a way in or a way out.

use hashbrown::HashMap;
use unicode_normalization::UnicodeNormalization;

use crate::automaton::{Diagnostic, Nfa, StateId, SymbolSet};
use crate::text::cite;

/// `name` without what tells `Q_0` from `q₀`.
pub(super) fn fold(name: &str) -> String {
    let is_kept = |letter: &char| !letter.is_whitespace() && !"_\u{200B}\u{FEFF}".contains(*letter);
    name.nfkd().filter(is_kept).flat_map(char::to_lowercase).collect()
}

/// The states of an automaton as its file has them.
pub(super) struct Slips<'a> {
    nfa: &'a Nfa,
    /// What the file calls each state.
    ids: Vec<&'a str>,
    is_implied: Vec<bool>,
    /// By a transition from another state.
    is_entered: Vec<bool>,
}

impl<'a> Slips<'a> {
    pub fn new(nfa: &'a Nfa, ids: Vec<&'a str>, is_implied: Vec<bool>) -> Self {
        let mut is_entered = vec![false; ids.len()];
        for (from, edge) in nfa.all_edges() {
            is_entered[edge.to] |= edge.to != from;
        }
        Self { nfa, ids, is_implied, is_entered }
    }

    fn is_left(&self, state: StateId) -> bool {
        !self.nfa.edges(state).is_empty()
    }

    /// Two names that differ only in their spelling, where one of the states lacks a way.
    pub fn twins(&self) -> Option<Diagnostic> {
        let lacks_way = |state: StateId| !self.is_entered[state] || !self.is_left(state);
        if !self.nfa.states().any(lacks_way) {
            return None;
        }
        let mut first_like = HashMap::new();
        for state in self.nfa.states() {
            let first = *first_like.entry(fold(self.ids[state])).or_insert(state);
            let is_implied = self.is_implied[first] || self.is_implied[state];
            if first != state && is_implied && (lacks_way(first) || lacks_way(state)) {
                let [first, second] = [first, state].map(|state| cite(self.ids[state]));
                let readings = format!("{first} and {second} may be one state, or two");
                return Some(
                    Diagnostic::ambiguous(readings).help("spell them alike, or rename one"),
                );
            }
        }
        None
    }

    /// An implied state that is in no transition.
    pub fn isolated(&self) -> Option<Diagnostic> {
        let is_alone = |&state: &StateId| {
            self.is_implied[state] && !self.is_entered[state] && !self.is_left(state)
        };
        let state = self.nfa.states().find(is_alone).filter(|_| self.ids.len() > 1)?;
        let name = cite(self.ids[state]);
        let readings =
            format!("no transition has the state {name}, which may be meant, or misspelt");
        Some(Diagnostic::ambiguous(readings))
    }

    /// An implied state that cannot be reached, or such a start that leads nowhere. In a complete DFA
    /// no transition has gone astray, so there it is meant, as in an exercise on minimizing.
    pub fn stray(&self) -> Option<Diagnostic> {
        let nfa = self.nfa;
        nfa.all_edges().next()?;
        let is_start = |state: &StateId| nfa.starts.binary_search(state).is_ok();
        let mut implied = nfa.states().filter(|&state| self.is_implied[state]);
        let unreached = implied.clone().find(|state| !is_start(state) && !self.is_entered[*state]);
        let stuck = implied.find(|state| is_start(state) && !self.is_left(*state));
        let readings = match (unreached, stuck) {
            (Some(state), _) => {
                format!(
                    "no transition leads to {}, which may be meant, misspelt, or a start",
                    cite(self.ids[state])
                )
            }
            (None, Some(start)) => {
                format!(
                    "no transition leaves the start {}, which may be meant, or misspelt",
                    cite(self.ids[start])
                )
            }
            (None, None) => return None,
        };
        let used = nfa.symbols_in_use();
        let has_all = |state| {
            SymbolSet::union_of(nfa.transitions(state).filter_map(|(label, _)| label)) == used
        };
        let is_complete = nfa.clash().is_none() && nfa.states().all(has_all);
        (!is_complete).then(|| Diagnostic::ambiguous(readings))
    }
}
