//! An NFA that is run as a set of bits, for where a lazy DFA keeps meeting new subsets.
//!
//! A *position* is an edge with a symbol, or a rule. The run is the set of the positions in its
//! closure. A step keeps those that take the symbol, and ORs what follows them, from a table for
//! each byte of the set.

use crate::algorithms::closure::{StateSet, ones};
use crate::automaton::{ClassId, Classes, Edge, Nfa, RuleId, StateId};

/// The tables grow with the square of this, and take 4 MiB then.
const MOST_WORDS: usize = 16;

pub(super) struct BitNfa {
    words: usize,
    /// The rules have the first bits, in their order.
    rules: Vec<RuleId>,
    /// The sets here have `words` words each. This has one for each class.
    takers: Vec<u64>,
    /// A set for each byte of a set, and each value of it.
    follows: Vec<u64>,
    start: [u64; MOST_WORDS],
    current: [u64; MOST_WORDS],
}

impl BitNfa {
    /// A run that stands in the closure of `states`, unless the automaton is too large.
    pub fn new(nfa: &Nfa, classes: &Classes, states: &[StateId]) -> Option<Self> {
        let mut rules: Vec<RuleId> = nfa.accepts.iter().flatten().copied().collect();
        let mut edges: Vec<Edge> =
            nfa.edges.items().iter().copied().filter(|it| !it.is_empty()).collect();
        rules.sort_unstable();
        rules.dedup();
        edges.sort_unstable();
        edges.dedup();
        let words = (rules.len() + edges.len()).div_ceil(64).next_power_of_two();
        if words > MOST_WORDS {
            return None;
        }

        let mut closure = StateSet::new(nfa.state_count());
        let mut positions = |states: &[StateId]| {
            let mut set = [0; MOST_WORDS];
            for &state in closure.close(nfa, states.iter().copied()) {
                let rule = nfa.accepts[state].and_then(|rule| rules.binary_search(&rule).ok());
                let own = nfa.edges(state).iter().filter_map(|edge| edges.binary_search(edge).ok());
                for bit in own.map(|index| rules.len() + index).chain(rule) {
                    set[bit / 64] |= 1 << (bit % 64);
                }
            }
            set
        };
        let (mut takers, mut follows) =
            (vec![0; classes.len() * words], vec![0; 8 * words * 256 * words]);
        for (bit, edge) in (rules.len()..).zip(&edges) {
            for class in classes.of_label(edge.label) {
                takers[class.index() * words + bit / 64] |= 1 << (bit % 64);
            }
            let next = positions(&[edge.to]);
            for value in (0..256).filter(|value| value >> (bit % 8) & 1 == 1) {
                let set = &mut follows[(bit / 8 * 256 + value) * words..][..words];
                for (word, more) in set.iter_mut().zip(next) {
                    *word |= more;
                }
            }
        }
        let (start, current) = (positions(nfa.starts()), positions(states));
        Some(Self { words, rules, takers, follows, start, current })
    }

    #[inline]
    pub fn step(&mut self, class: Option<ClassId>) {
        if self.step_all(class.into_iter()) == 0 {
            self.current = [0; MOST_WORDS];
        }
    }

    /// Returns how many steps it took.
    pub fn step_all(&mut self, classes: impl Iterator<Item = ClassId>) -> usize {
        match self.words {
            1 => self.steps_on::<1>(classes),
            2 => self.steps_on::<2>(classes),
            4 => self.steps_on::<4>(classes),
            8 => self.steps_on::<8>(classes),
            _ => self.steps_on::<MOST_WORDS>(classes),
        }
    }

    #[inline]
    fn steps_on<const W: usize>(&mut self, classes: impl Iterator<Item = ClassId>) -> usize {
        let takers = self.takers.as_chunks::<W>().0;
        let tables = &self.follows.as_chunks::<W>().0.as_chunks::<256>().0.as_chunks::<8>().0[..W];
        let mut current: [u64; W] = std::array::from_fn(|index| self.current[index]);
        let mut count = 0;
        for class in classes {
            let mut next = [0; W];
            for index in 0..W {
                let taken = current[index] & takers[class][index];
                if W > 1 && taken == 0 {
                    continue;
                }
                for (table, value) in tables[index].iter().zip(taken.to_le_bytes()) {
                    for (word, more) in next.iter_mut().zip(table[usize::from(value)]) {
                        *word |= more;
                    }
                }
            }
            (current, count) = (next, count + 1);
        }
        self.current[..W].copy_from_slice(&current);
        count
    }

    /// Returns the rule by which the run accepts, and starts a new one.
    pub fn finish(&mut self) -> Option<RuleId> {
        let first = ones(&self.current[..self.words]).next();
        self.current = self.start;
        self.rules.get(first?).copied()
    }
}
