//! The part of an automaton that a picture shows.

use hashbrown::{HashMap, HashSet};

use super::arrows::{Arrow, arrows};
use crate::algorithms::closure::StateSet;
use crate::algorithms::reach::{live, near};
use crate::automaton::{Nfa, StateId};

pub(crate) struct Scope<'a> {
    pub nfa: &'a Nfa,
    pub live: StateSet,
    pub is_drawn: Vec<bool>,
    /// The states that have a neighbour outside the part that is drawn.
    pub on_rim: HashSet<StateId>,
    /// The states of a trace, in order.
    pub path: &'a [StateId],
    /// The numbers of the trace's steps from one state to another.
    steps: HashMap<(StateId, StateId), Vec<usize>>,
}

impl<'a> Scope<'a> {
    pub fn new(nfa: &'a Nfa, path: &'a [StateId]) -> Self {
        let is_drawn = vec![true; nfa.state_count()];
        let mut steps: HashMap<_, Vec<usize>> = HashMap::new();
        for (pair, step) in path.windows(2).zip(1..) {
            steps.entry((pair[0], pair[1])).or_default().push(step);
        }
        Self { nfa, live: live(nfa), is_drawn, on_rim: HashSet::new(), path, steps }
    }

    /// Leaves out the dead states, except those where a run begins or that the trace visits.
    pub fn hide_dead(&mut self) {
        for state in self.nfa.states() {
            self.is_drawn[state] = self.live.contains(state);
        }
        for state in self.nfa.roots().chain(self.path.iter().copied()) {
            self.is_drawn[state] = true;
        }
    }

    /// Leaves out the states that are more than `depth` edges from `centre`.
    pub fn keep_near(&mut self, centre: StateId, depth: usize) {
        let near = near(self.nfa, centre, depth);
        for (from, edge) in self.nfa.all_edges() {
            if near.contains(from) != near.contains(edge.to) && self.is_drawn[edge.to] {
                self.on_rim.extend([from, edge.to]);
            }
        }
        for state in self.nfa.states() {
            self.is_drawn[state] &= near.contains(state);
        }
    }

    pub fn steps(&self, from: StateId, to: StateId) -> &[usize] {
        self.steps.get(&(from, to)).map_or(&[], Vec::as_slice)
    }

    /// Whether the trace goes from `from` to `to`.
    pub fn takes(&self, from: StateId, to: StateId) -> bool {
        !self.steps(from, to).is_empty()
    }

    pub fn states(&self) -> impl Iterator<Item = StateId> + Clone {
        self.nfa.states().filter(|&state| self.is_drawn[state])
    }

    /// The arrows from `from` to the states that are drawn.
    pub fn arrows(&self, from: StateId) -> Vec<(Arrow<'a>, StateId)> {
        let mut arrows = arrows(self.nfa, from);
        arrows.retain(|&(_, to)| self.is_drawn[from] && self.is_drawn[to]);
        arrows
    }
}
