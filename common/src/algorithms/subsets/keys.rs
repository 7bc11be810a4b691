//! Turning a set of states into the key of its closure.

use crate::algorithms::closure::StateSet;
use crate::automaton::{Edge, Nfa, StateId};

pub(super) struct Keys<'a> {
    nfa: &'a Nfa,
    /// The states that keys are drawn from.
    keyed: StateSet,
    /// The states from which empty moves lead to a keyed state. In Thompson's automata there are
    /// none, so the targets of a move are a key as they stand.
    feeders: StateSet,
    scratch: StateSet,
    key: Vec<StateId>,
}

impl<'a> Keys<'a> {
    pub fn new(nfa: &'a Nfa, keyed: StateSet) -> Self {
        let mut feeders = StateSet::new(nfa.state_count());
        let feeds = |(_, edge): &(StateId, Edge)| edge.is_empty() && keyed.contains(edge.to);
        feeders.reset(nfa.all_edges().filter(feeds).map(|(from, _)| from));
        if !feeders.members().is_empty() {
            feeders.spread(&nfa.incoming(), Edge::is_empty);
        }
        Self { nfa, keyed, feeders, scratch: StateSet::new(nfa.state_count()), key: Vec::new() }
    }

    /// The key, in rising order.
    #[inline]
    pub fn of<'k>(&'k mut self, states: &'k [StateId]) -> &'k [StateId] {
        if states.iter().any(|&state| self.feeders.contains(state)) {
            let matters = |state| self.keyed.contains(state) || self.feeders.contains(state);
            self.scratch.reset(states.iter().copied());
            self.scratch.spread(&self.nfa.edges, |edge| edge.is_empty() && matters(edge.to));
            self.key.clear();
            self.key
                .extend(self.scratch.sorted().iter().filter(|&&state| self.keyed.contains(state)));
            &self.key
        } else if states.is_sorted_by(|a, b| a < b) {
            states
        } else {
            self.scratch.reset(states.iter().copied());
            self.scratch.sorted()
        }
    }
}
