//! What the shape of the graph says about its layout: which edges should give way to the others.

use crate::algorithms::reach::postorder;
use crate::automaton::{Nfa, StateId};

/// A state that so many others lead into, and that leads nowhere else, is a *sink*: the dead state,
/// or the name that every keyword falls back on.
const LEAST_WAYS_INTO_SINK: u32 = 6;

pub(super) struct Shape<'a> {
    nfa: &'a Nfa,
    /// When a depth-first search is done with each state. An edge to a later one leads back.
    finished: Vec<usize>,
    /// How many edges lead on into each state, and not back.
    ways_on: Vec<u32>,
    pub has_sink: bool,
}

impl<'a> Shape<'a> {
    pub fn new(nfa: &'a Nfa) -> Self {
        let mut finished = vec![0; nfa.state_count()];
        for (time, state) in postorder(nfa).into_iter().enumerate() {
            finished[state] = time;
        }
        let mut ways_on = vec![0; nfa.state_count()];
        for (from, edge) in nfa.all_edges() {
            ways_on[edge.to] += u32::from(finished[edge.to] < finished[from]);
        }
        let mut shape = Self { nfa, finished, ways_on, has_sink: false };
        shape.has_sink = nfa.states().any(|state| shape.is_sink(state));
        shape
    }

    pub fn is_sink(&self, state: StateId) -> bool {
        let stays = matches!(self.nfa.edges(state), [only] if only.to == state);
        stays && self.ways_on[state] >= LEAST_WAYS_INTO_SINK
    }

    /// Whether an edge should bend round the others, and not pull them out of line: one that leads
    /// back or into a sink, or an empty move that skips a repeat.
    pub fn is_detour(&self, from: StateId, to: StateId) -> bool {
        let forks = matches!(self.nfa.edges(from), [a, b] if a.is_empty() && b.is_empty());
        self.finished[to] > self.finished[from] || forks && self.ways_on[to] > 1 || self.is_sink(to)
    }
}
