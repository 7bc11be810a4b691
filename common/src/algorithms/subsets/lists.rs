//! Kernels as sorted lists in one arena, for NFAs of any size.

use super::SubsetStore;
use super::kernels::Kernels;
use crate::algorithms::closure::StateSet;
use crate::algorithms::fanout::Fanout;
use crate::automaton::{Classes, Move, Nfa, RowSet, RuleId, StateId};

pub(super) struct ListSubsets<'a> {
    classes: &'a Classes,
    fanout: Fanout<'a>,
    kernels: Kernels<'a>,
    numbers: Numbers,
}

struct Numbers {
    known: RowSet<StateId>,
    /// The subset whose kernel is just this state. These are common, and need no hashing.
    singletons: Vec<StateId>,
}

impl<'a> ListSubsets<'a> {
    pub fn new(nfa: &'a Nfa, classes: &'a Classes, in_kernels: StateSet) -> Self {
        let singletons = vec![StateId::NONE; nfa.state_count()];
        let numbers = Numbers { known: RowSet::default(), singletons };
        Self {
            classes,
            fanout: Fanout::new(nfa, classes),
            kernels: Kernels::new(nfa, in_kernels),
            numbers,
        }
    }
}

impl Numbers {
    #[inline]
    fn of(&mut self, kernel: &[StateId]) -> StateId {
        let &[only] = kernel else { return StateId::new(self.known.intern(kernel)) };
        if self.singletons[only] == StateId::NONE {
            self.singletons[only] = StateId::new(self.known.push_unindexed(kernel));
        }
        self.singletons[only]
    }
}

impl SubsetStore for ListSubsets<'_> {
    fn intern(&mut self, states: &[StateId]) -> StateId {
        self.numbers.of(self.kernels.of(states))
    }

    fn expand(&mut self, subset: StateId, complete: bool, moves: &mut Vec<Move>) -> Option<RuleId> {
        let rule = self.fanout.follow(self.numbers.known.row(subset));
        let mut step = |class| Move {
            class,
            to: self.numbers.of(self.kernels.of(self.fanout.targets(class))),
        };
        if complete {
            moves.extend(self.classes.ids().map(step));
        } else {
            moves.extend(self.fanout.active().iter().map(|&class| step(class)));
        }
        rule
    }

    fn kernel(&self, subset: StateId) -> Vec<StateId> {
        self.numbers.known.row(subset).to_vec()
    }

    fn len(&self) -> usize {
        self.numbers.known.len()
    }

    fn memory(&self) -> usize {
        self.numbers.known.memory()
    }

    fn clear(&mut self) {
        self.numbers.known = RowSet::default();
        self.numbers.singletons.fill(StateId::NONE);
    }
}
