//! The simulation preorder: which states can match every move of which.
//!
//! A state `q` *simulates* `p` if it accepts where `p` does, and answers each move of `p` with a
//! move on the same symbol to a state that simulates its target. Then `q` has every word of `p`.
//! All pairs are assumed at first, and those that fail are struck out, targets before sources.

use std::collections::BinaryHeap;

use crate::algorithms::closure::{bits, ones};
use crate::algorithms::reach::postorder;
use crate::automaton::{Classes, Limits, Nfa, Result, StateId};

/// Bytes of the memory limit that allow one step. The default allows about a second.
const BYTES_PER_STEP: usize = 4;

/// The relation takes a bit for each pair, and at least a step.
const MOST_STATES: usize = 8192;

#[derive(Debug)]
pub(in crate::algorithms) struct Simulation {
    /// For each state, those that simulate it.
    above: Vec<Vec<u64>>,
}

impl Simulation {
    /// For an automaton without empty moves. `None` if it is too much work.
    pub(super) fn new(nfa: &Nfa, limits: &Limits) -> Result<Option<Self>> {
        let (count, budget) = (nfa.state_count(), limits.max_memory / BYTES_PER_STEP);
        if count > MOST_STATES || count * count > budget {
            return Ok(None);
        }
        let classes = Classes::new(nfa, limits)?;
        let width = classes.len().div_ceil(64);
        let mut labels = vec![Vec::new(); nfa.labels.len()];
        for edge in nfa.edges.items() {
            if labels[edge.label].is_empty() {
                let members = classes.of_label(edge.label).iter().map(|class| class.index());
                labels[edge.label] = bits(classes.len(), members);
            }
        }
        let all = bits(count, 0..count);
        let accepting = bits(count, nfa.accepting().map(StateId::index));
        let first_guess = |state| if nfa.is_accepting(state) { &accepting } else { &all }.clone();
        let mut above: Vec<Vec<u64>> = nfa.states().map(first_guess).collect();

        let incoming = nfa.incoming();
        let mut ranks = vec![0; count];
        for (rank, state) in postorder(nfa).into_iter().rev().enumerate() {
            ranks[state] = rank;
        }
        let mut pending: BinaryHeap<_> = nfa.states().map(|state| (ranks[state], state)).collect();
        let mut is_pending = vec![true; count];
        // For each state, the classes on which it can reach a state that simulates the target.
        let mut answers = vec![0; count * width];
        let mut steps = 0;
        while let Some((_, target)) = pending.pop() {
            is_pending[target] = false;
            answers.fill(0);
            steps += answers.len();
            for edge in ones(&above[target]).flat_map(|state| incoming.row(state)) {
                let answer = &mut answers[edge.to.index() * width..][..width];
                for (word, more) in answer.iter_mut().zip(&labels[edge.label]) {
                    *word |= more;
                }
                steps += width;
            }
            for edge in incoming.row(target) {
                let (source, asked) = (edge.to, &labels[edge.label]);
                let fails = |other: &usize| {
                    steps += width;
                    asked.iter().zip(&answers[other * width..]).any(|(all, some)| all & !some != 0)
                };
                let failed: Vec<usize> = ones(&above[source]).filter(fails).collect();
                for other in &failed {
                    above[source][other / 64] &= !(1 << (other % 64));
                }
                if !failed.is_empty() && !is_pending[source] {
                    is_pending[source] = true;
                    pending.push((ranks[source], source));
                }
            }
            if steps > budget {
                return Ok(None);
            }
        }
        Ok(Some(Self { above }))
    }

    /// Whether `high` simulates `low`.
    #[inline]
    pub fn holds(&self, low: StateId, high: StateId) -> bool {
        self.above[low][high.index() / 64] >> (high.index() % 64) & 1 == 1
    }

    /// Drops the states that another of `states` simulates. No two may simulate each other.
    pub fn keep_greatest(&self, states: &mut Vec<StateId>) {
        let all = states.clone();
        states.retain(|&low| !all.iter().any(|&high| high != low && self.holds(low, high)));
    }

    /// For each state, the first of those that it simulates and that simulate it.
    pub(super) fn groups(&self) -> Vec<u32> {
        let first = |(state, above): (usize, &Vec<u64>)| {
            let is_mutual = |&other: &usize| self.holds(StateId::new(other), StateId::new(state));
            ones(above).find(is_mutual).unwrap_or(state) as u32
        };
        self.above.iter().enumerate().map(first).collect()
    }

    /// The relation on `states` alone, numbered in their order.
    pub(super) fn among(&self, states: &[StateId]) -> Self {
        let above = |&low: &StateId| {
            bits(states.len(), (0..states.len()).filter(|&high| self.holds(low, states[high])))
        };
        Self { above: states.iter().map(above).collect() }
    }
}
