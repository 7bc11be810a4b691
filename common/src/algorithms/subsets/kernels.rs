//! Turning a set of states into the kernel of its closure.

use crate::algorithms::closure::StateSet;
use crate::automaton::{Edge, Nfa, StateId};

pub(super) struct Kernels<'a> {
    nfa: &'a Nfa,
    /// The states that kernels are drawn from.
    in_kernels: StateSet,
    /// The states from which empty moves lead to a kernel state. In Thompson's automata there are
    /// none, so the targets of a move are a kernel as they stand.
    feeders: StateSet,
    scratch: StateSet,
    kernel: Vec<StateId>,
}

impl<'a> Kernels<'a> {
    pub fn new(nfa: &'a Nfa, in_kernels: StateSet) -> Self {
        let mut feeders = StateSet::new(nfa.state_count());
        let feeds = |(_, edge): &(StateId, Edge)| edge.is_empty() && in_kernels.contains(edge.to);
        feeders.reset(nfa.all_edges().filter(feeds).map(|(from, _)| from));
        if !feeders.members().is_empty() {
            feeders.spread(&nfa.incoming(), Edge::is_empty);
        }
        Self {
            nfa,
            in_kernels,
            feeders,
            scratch: StateSet::new(nfa.state_count()),
            kernel: Vec::new(),
        }
    }

    /// The kernel, in rising order.
    #[inline]
    pub fn of<'k>(&'k mut self, states: &'k [StateId]) -> &'k [StateId] {
        if states.iter().any(|&state| self.feeders.contains(state)) {
            let matters = |state| self.in_kernels.contains(state) || self.feeders.contains(state);
            self.scratch.reset(states.iter().copied());
            self.scratch.spread(&self.nfa.edges, |edge| edge.is_empty() && matters(edge.to));
            self.kernel.clear();
            self.kernel.extend(
                self.scratch.sorted().iter().filter(|&&state| self.in_kernels.contains(state)),
            );
            &self.kernel
        } else if states.is_sorted_by(|a, b| a < b) {
            states
        } else {
            self.scratch.reset(states.iter().copied());
            self.scratch.sorted()
        }
    }
}
