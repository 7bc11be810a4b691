//! Keys as sorted lists in one arena, for NFAs of any size.

use super::SubsetStore;
use crate::algorithms::closure::StateSet;
use crate::algorithms::fanout::Fanout;
use crate::automaton::{Classes, Edge, Move, Nfa, RowSet, RuleId, StateId};

pub(super) struct ListSubsets<'a> {
    classes: &'a Classes,
    fanout: Fanout<'a>,
    keys: Keys<'a>,
}

/// Turns sets of states into keys, and numbers the keys.
struct Keys<'a> {
    nfa: &'a Nfa,
    /// The states that keys are drawn from.
    keyed: StateSet,
    /// The states from which empty moves lead to a keyed state. In Thompson's automata there are
    /// none, so the targets of a move are a key as they stand.
    feeders: StateSet,
    scratch: StateSet,
    key: Vec<StateId>,
    known: RowSet<StateId>,
    /// The subset whose key is just this state. These are common, and need no hashing.
    singletons: Vec<StateId>,
}

impl<'a> ListSubsets<'a> {
    pub fn new(nfa: &'a Nfa, classes: &'a Classes, keyed: StateSet) -> Self {
        let mut feeders = StateSet::new(nfa.state_count());
        let feeds = |(_, edge): &(StateId, Edge)| edge.is_empty() && keyed.contains(edge.to);
        feeders.reset(nfa.all_edges().filter(feeds).map(|(from, _)| from));
        if !feeders.members().is_empty() {
            feeders.spread(&nfa.incoming(), Edge::is_empty);
        }
        let keys = Keys {
            nfa,
            keyed,
            feeders,
            scratch: StateSet::new(nfa.state_count()),
            key: Vec::new(),
            known: RowSet::default(),
            singletons: vec![StateId::NONE; nfa.state_count()],
        };
        Self { classes, fanout: Fanout::new(nfa, classes), keys }
    }
}

impl Keys<'_> {
    #[inline]
    fn number(&mut self, states: &[StateId]) -> StateId {
        let feeds = |&state: &StateId| self.feeders.contains(state);
        let key = if states.iter().any(feeds) {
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
        };
        let &[only] = key else { return StateId::new(self.known.intern(key)) };
        if self.singletons[only] == StateId::NONE {
            self.singletons[only] = StateId::new(self.known.push_unindexed(key));
        }
        self.singletons[only]
    }
}

impl SubsetStore for ListSubsets<'_> {
    fn intern(&mut self, states: &[StateId]) -> StateId {
        self.keys.number(states)
    }

    fn expand(&mut self, subset: StateId, complete: bool, moves: &mut Vec<Move>) -> Option<RuleId> {
        let rule = self.fanout.follow(self.keys.known.row(subset));
        let mut step = |class| Move { class, to: self.keys.number(self.fanout.targets(class)) };
        if complete {
            moves.extend(self.classes.ids().map(step));
        } else {
            moves.extend(self.fanout.active().iter().map(|&class| step(class)));
        }
        rule
    }

    fn key(&self, subset: StateId) -> Vec<StateId> {
        self.keys.known.row(subset).to_vec()
    }

    fn len(&self) -> usize {
        self.keys.known.len()
    }

    fn memory(&self) -> usize {
        self.keys.known.memory()
    }

    fn clear(&mut self) {
        self.keys.known = RowSet::default();
        self.keys.singletons.fill(StateId::NONE);
    }
}
