//! Keys as bit sets of `W` words. A move is an OR of rows from a table made once.

use std::hash::BuildHasher;

use hashbrown::{DefaultHashBuilder, HashTable};

use super::SubsetStore;
use crate::algorithms::closure::{StateSet, ones};
use crate::algorithms::fanout::Fanout;
use crate::automaton::{ClassId, Classes, Move, Nfa, RuleId, StateId};

pub(super) struct BitSubsets<const W: usize> {
    /// The NFA state behind each bit, in rising order.
    states: Vec<StateId>,
    /// For each bit, the key of its closure.
    closures: Vec<[u64; W]>,
    /// For each bit, what its closure accepts.
    rules: Vec<Option<RuleId>>,
    /// For each bit and class, the key that its closure moves to.
    successors: Vec<[u64; W]>,
    /// The row being made: a key for each class.
    row: Vec<[u64; W]>,
    keys: Vec<[u64; W]>,
    index: HashTable<StateId>,
    hasher: DefaultHashBuilder,
}

#[inline]
fn include<const W: usize>(set: &mut [u64; W], more: &[u64; W]) {
    for (word, more) in set.iter_mut().zip(more) {
        *word |= more;
    }
}

impl<const W: usize> BitSubsets<W> {
    pub fn new(nfa: &Nfa, classes: &Classes, mut keyed: StateSet) -> Self {
        let states = keyed.sorted().to_vec();
        let mut closure = StateSet::new(nfa.state_count());
        let closures = states.iter().map(|&state| {
            closure.close(nfa, [state]);
            let mut key = [0; W];
            for bit in (0..states.len()).filter(|&bit| closure.contains(states[bit])) {
                key[bit / 64] |= 1 << (bit % 64);
            }
            key
        });
        let mut store = Self {
            closures: closures.collect(),
            states,
            rules: Vec::new(),
            successors: Vec::new(),
            row: vec![[0; W]; classes.len()],
            keys: Vec::new(),
            index: HashTable::new(),
            hasher: DefaultHashBuilder::default(),
        };
        let mut fanout = Fanout::new(nfa, classes);
        for &state in keyed.members() {
            store.rules.push(fanout.follow(&[state]));
            for class in classes.ids() {
                store.successors.push(store.key_of(fanout.targets(class)));
            }
        }
        store
    }

    fn key_of(&self, states: &[StateId]) -> [u64; W] {
        let mut key = [0; W];
        for bit in states.iter().filter_map(|state| self.states.binary_search(state).ok()) {
            include(&mut key, &self.closures[bit]);
        }
        key
    }

    #[inline]
    fn number(&mut self, key: [u64; W]) -> StateId {
        let Self { keys, index, hasher, .. } = self;
        let entry = index.entry(
            hasher.hash_one(key),
            |&id| keys[id] == key,
            |&id| hasher.hash_one(keys[id]),
        );
        let id = *entry.or_insert(StateId::new(keys.len())).get();
        if id.index() == keys.len() {
            keys.push(key);
        }
        id
    }
}

impl<const W: usize> SubsetStore for BitSubsets<W> {
    fn intern(&mut self, states: &[StateId]) -> StateId {
        self.number(self.key_of(states))
    }

    fn expand(&mut self, subset: StateId, complete: bool, moves: &mut Vec<Move>) -> Option<RuleId> {
        let width = self.row.len();
        let mut rule = None;
        self.row.fill([0; W]);
        for bit in ones(&self.keys[subset]) {
            rule = RuleId::earliest(rule, self.rules[bit]);
            let successors = &self.successors[bit * width..][..width];
            for (key, more) in self.row.iter_mut().zip(successors) {
                include(key, more);
            }
        }
        for class in (0..width).map(ClassId::new) {
            let key = self.row[class];
            if complete || key != [0; W] {
                moves.push(Move { class, to: self.number(key) });
            }
        }
        rule
    }

    fn key(&self, subset: StateId) -> Vec<StateId> {
        ones(&self.keys[subset]).map(|bit| self.states[bit]).collect()
    }

    fn len(&self) -> usize {
        self.keys.len()
    }

    fn memory(&self) -> usize {
        size_of_val(&self.keys[..]) + self.index.allocation_size()
    }

    fn clear(&mut self) {
        self.keys.clear();
        self.index = HashTable::new();
    }
}
