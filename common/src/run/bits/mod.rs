//! An NFA that is run as a set of bits, for where a lazy DFA keeps meeting new subsets.
//!
//! A *position* is an edge with a symbol, or a rule. The run is the set of the positions in its
//! closure. A step keeps those that take the symbol, and ORs what follows them: from [`Tables`] if
//! there are few, and else by [`Shifts`].

mod shifts;
mod tables;

use shifts::Shifts;
use tables::Tables;

use crate::algorithms::closure::{StateSet, bits, ones};
use crate::automaton::{ClassId, Classes, Edge, Nfa, Rows, RuleId, StateId};

/// The most bits for all classes together, and the most pairs of a position and one that follows it.
const MOST_BITS: usize = 1 << 26;
const MOST_PAIRS: usize = 1 << 21;

pub(super) struct BitNfa {
    /// The rules have the first bits, in their order.
    rules: Vec<RuleId>,
    /// For each class, the set of the positions that take it.
    takers: Vec<u64>,
    follow: Follow,
    start: Vec<u64>,
    current: Vec<u64>,
}

enum Follow {
    Tables(Tables),
    Shifts(Shifts),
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
        let mut words = (rules.len() + edges.len()).div_ceil(64);
        if words <= tables::MOST_WORDS {
            words = words.next_power_of_two();
        } else if 64 * words * classes.len() > MOST_BITS {
            return None;
        }

        let mut closure = StateSet::new(nfa.state_count());
        let mut positions = |states: &[StateId]| {
            let mut found = Vec::new();
            for &state in closure.close(nfa, states.iter().copied()) {
                found.extend(nfa.accepts[state].and_then(|rule| rules.binary_search(&rule).ok()));
                let own = nfa.edges(state).iter().filter_map(|edge| edges.binary_search(edge).ok());
                found.extend(own.map(|index| rules.len() + index));
            }
            found
        };
        let (mut takers, mut follows) = (vec![0; classes.len() * words], Rows::default());
        for _ in &rules {
            follows.push([]);
        }
        for (bit, edge) in (rules.len()..).zip(&edges) {
            for class in classes.of_label(edge.label) {
                takers[class.index() * words + bit / 64] |= 1 << (bit % 64);
            }
            follows.push(positions(&[edge.to]));
            if follows.items().len() > MOST_PAIRS {
                return None;
            }
        }
        let follow = match words {
            ..=tables::MOST_WORDS => Follow::Tables(Tables::new(&follows, words)),
            _ => Follow::Shifts(Shifts::new(&follows, words)?),
        };
        let [start, current] =
            [nfa.starts(), states].map(|it| bits(64 * words, positions(it).into_iter()));
        Some(Self { rules, takers, follow, start, current })
    }

    #[inline]
    pub fn step(&mut self, class: Option<ClassId>) {
        if self.step_all(class.into_iter()) == 0 {
            self.current.fill(0);
        }
    }

    /// Returns how many steps it took.
    pub fn step_all(&mut self, classes: impl Iterator<Item = ClassId>) -> usize {
        match &mut self.follow {
            Follow::Tables(tables) => tables.run(&mut self.current, &self.takers, classes),
            Follow::Shifts(shifts) => shifts.run(&mut self.current, &self.takers, classes),
        }
    }

    /// Returns the rule by which the run accepts, and starts a new one.
    pub fn finish(&mut self) -> Option<RuleId> {
        let first = ones(&self.current).next();
        self.current.copy_from_slice(&self.start);
        self.rules.get(first?).copied()
    }
}
