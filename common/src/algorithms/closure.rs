//! The ε-closure, and a set of states that is cheap to clear.

use crate::automaton::{Edge, Nfa, Rows, StateId, Symbol};

/// A set of states that keeps the order of insertion, and clears in time of its own size.
#[derive(Clone, Debug)]
pub(crate) struct StateSet {
    bits: Vec<u64>,
    members: Vec<StateId>,
}

impl StateSet {
    pub fn new(states: usize) -> Self {
        Self { bits: vec![0; states.div_ceil(64)], members: Vec::new() }
    }

    #[inline]
    pub fn insert(&mut self, state: StateId) {
        let (word, bit) = (&mut self.bits[state.index() / 64], 1 << (state.index() % 64));
        if *word & bit == 0 {
            *word |= bit;
            self.members.push(state);
        }
    }

    #[inline]
    pub fn contains(&self, state: StateId) -> bool {
        self.bits[state.index() / 64] >> (state.index() % 64) & 1 == 1
    }

    #[inline]
    pub fn members(&self) -> &[StateId] {
        &self.members
    }

    /// Replaces the members.
    #[inline]
    pub fn reset(&mut self, states: impl IntoIterator<Item = StateId>) {
        for state in self.members.drain(..) {
            self.bits[state.index() / 64] = 0;
        }
        for state in states {
            self.insert(state);
        }
    }

    /// The members in rising order. A dense set is read off its bits instead of sorted.
    #[inline]
    pub fn sorted(&mut self) -> &[StateId] {
        if self.members.len() < self.bits.len().max(16) {
            self.members.sort_unstable();
        } else {
            self.members.clear();
            self.members.extend(ones(&self.bits).map(StateId::new));
        }
        &self.members
    }

    /// Adds all that can be reached by the edges that `follow` selects.
    #[inline]
    pub fn spread(&mut self, edges: &Rows<Edge>, follow: impl Fn(&Edge) -> bool) {
        self.spread_from(0, edges, follow);
    }

    /// The same, from the members that were inserted after the first `next`.
    #[inline]
    pub fn spread_from(
        &mut self,
        mut next: usize,
        edges: &Rows<Edge>,
        follow: impl Fn(&Edge) -> bool,
    ) {
        while let Some(&state) = self.members.get(next) {
            for edge in edges.row(state).iter().filter(|edge| follow(edge)) {
                self.insert(edge.to);
            }
            next += 1;
        }
    }

    /// Becomes the ε-closure of `states`, and returns it in rising order.
    pub fn close(&mut self, nfa: &Nfa, states: impl IntoIterator<Item = StateId>) -> &[StateId] {
        self.reset(states);
        self.spread(&nfa.edges, Edge::is_empty);
        self.sorted()
    }
}

/// A set of numbers below `length`, as bits.
pub(crate) fn bits(length: usize, members: impl Iterator<Item = usize>) -> Vec<u64> {
    let mut words = vec![0; length.div_ceil(64)];
    for member in members {
        words[member / 64] |= 1 << (member % 64);
    }
    words
}

/// The positions of the set bits, in rising order.
#[inline]
pub(crate) fn ones(words: &[u64]) -> impl Iterator<Item = usize> {
    words.iter().enumerate().flat_map(|(index, &word)| {
        let mut rest = word;
        std::iter::from_fn(move || {
            let bit = (rest != 0).then(|| rest.trailing_zeros() as usize)?;
            rest &= rest - 1;
            Some(64 * index + bit)
        })
    })
}

/// The textbook's move(T, a): where `symbol` leads from `states`, before any empty move.
pub(crate) fn moved(nfa: &Nfa, states: &[StateId], symbol: Symbol) -> Vec<StateId> {
    let edges = states.iter().flat_map(|&state| nfa.edges(state));
    let taken = edges.filter(|edge| nfa.labels[edge.label].contains(symbol));
    let mut targets: Vec<StateId> = taken.map(|edge| edge.to).collect();
    targets.sort_unstable();
    targets.dedup();
    targets
}
