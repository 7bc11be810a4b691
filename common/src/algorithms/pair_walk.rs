//! The walk over the pairs of states that two automata can be in together.
//!
//! It begins with each pair of starts, and numbers the pairs in the order in which it meets them.
//! The constructions that use it differ only in the moves of a pair, and in which pairs accept.

use std::hash::Hash;

use crate::automaton::{Builder, Limits, Nfa, Numbering, Result, StateId};

/// A state of each automaton.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Pair<State>(pub State, pub State);

pub(super) struct PairWalk<State> {
    pairs: Numbering<Pair<State>>,
    starts: Vec<StateId>,
}

impl<State: Copy + Eq + Hash> PairWalk<State> {
    pub fn new(first_starts: &[State], second_starts: &[State], limits: &Limits) -> Result<Self> {
        let mut pairs = Numbering::default();
        let mut starts = Vec::new();
        for &p in first_starts {
            starts.extend(second_starts.iter().map(|&q| pairs.number(Pair(p, q))));
            limits.check_states(starts.len())?;
            limits.check_memory(pairs.memory())?;
        }
        Ok(Self { pairs, starts })
    }

    /// Calls `expand` once for each pair, with its number. That numbers the pairs that it leads to.
    pub fn run(
        &mut self,
        mut expand: impl FnMut(StateId, Pair<State>, &mut Numbering<Pair<State>>) -> Result<()>,
    ) -> Result<()> {
        while let Some((number, pair)) = self.pairs.next_unvisited() {
            expand(number, pair, &mut self.pairs)?;
        }
        Ok(())
    }

    /// The automaton with a state for each pair. `expand` gives that state its edges and its verdict.
    pub fn build(
        mut self,
        mut builder: Builder,
        mut expand: impl FnMut(
            &mut Builder,
            StateId,
            Pair<State>,
            &mut Numbering<Pair<State>>,
        ) -> Result<()>,
    ) -> Result<Nfa> {
        self.run(|from, pair, pairs| {
            builder.add_state();
            expand(&mut builder, from, pair, pairs)
        })?;
        for start in self.starts {
            builder.add_start(start);
        }
        Ok(builder.finish())
    }
}
