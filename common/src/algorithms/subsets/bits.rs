//! Kernels as bit sets of `W` words. A move is an OR of rows from a table made once.

use std::hash::BuildHasher;

use hashbrown::{DefaultHashBuilder, HashTable};

use super::SubsetStore;
use crate::algorithms::closure::{StateSet, ones};
use crate::algorithms::fanout::Fanout;
use crate::automaton::{ClassId, Classes, Move, Nfa, RuleId, StateId};

pub(super) struct BitSubsets<const W: usize> {
    /// The NFA state behind each bit, in rising order.
    states: Vec<StateId>,
    /// For each bit, the kernel of its closure.
    closures: Vec<[u64; W]>,
    /// For each bit, what its closure accepts.
    rules: Vec<Option<RuleId>>,
    /// For each bit and class, the kernel that its closure moves to.
    successors: Vec<[u64; W]>,
    /// The row being made: a kernel for each class.
    row: Vec<[u64; W]>,
    kernels: Vec<[u64; W]>,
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
    pub fn new(nfa: &Nfa, classes: &Classes, mut in_kernels: StateSet) -> Self {
        let states = in_kernels.sorted().to_vec();
        let mut closure = StateSet::new(nfa.state_count());
        let closures = states.iter().map(|&state| {
            closure.close(nfa, [state]);
            let mut kernel = [0; W];
            for bit in (0..states.len()).filter(|&bit| closure.contains(states[bit])) {
                kernel[bit / 64] |= 1 << (bit % 64);
            }
            kernel
        });
        let mut store = Self {
            closures: closures.collect(),
            states,
            rules: Vec::new(),
            successors: Vec::new(),
            row: vec![[0; W]; classes.len()],
            kernels: Vec::new(),
            index: HashTable::new(),
            hasher: DefaultHashBuilder::default(),
        };
        let mut fanout = Fanout::new(nfa, classes);
        for &state in in_kernels.members() {
            store.rules.push(fanout.follow(&[state]));
            for class in classes.ids() {
                store.successors.push(store.kernel_of(fanout.targets(class)));
            }
        }
        store
    }

    fn kernel_of(&self, states: &[StateId]) -> [u64; W] {
        let mut kernel = [0; W];
        for bit in states.iter().filter_map(|state| self.states.binary_search(state).ok()) {
            include(&mut kernel, &self.closures[bit]);
        }
        kernel
    }

    #[inline]
    fn number(&mut self, kernel: [u64; W]) -> StateId {
        let Self { kernels, index, hasher, .. } = self;
        let entry = index.entry(
            hasher.hash_one(kernel),
            |&id| kernels[id] == kernel,
            |&id| hasher.hash_one(kernels[id]),
        );
        let id = *entry.or_insert(StateId::new(kernels.len())).get();
        if id.index() == kernels.len() {
            kernels.push(kernel);
        }
        id
    }
}

impl<const W: usize> SubsetStore for BitSubsets<W> {
    fn intern(&mut self, states: &[StateId]) -> StateId {
        self.number(self.kernel_of(states))
    }

    fn expand(&mut self, subset: StateId, complete: bool, moves: &mut Vec<Move>) -> Option<RuleId> {
        let width = self.row.len();
        let mut rule = None;
        self.row.fill([0; W]);
        for bit in ones(&self.kernels[subset]) {
            rule = RuleId::earliest(rule, self.rules[bit]);
            let successors = &self.successors[bit * width..][..width];
            for (kernel, more) in self.row.iter_mut().zip(successors) {
                include(kernel, more);
            }
        }
        for class in (0..width).map(ClassId::new) {
            let kernel = self.row[class];
            if complete || kernel != [0; W] {
                moves.push(Move { class, to: self.number(kernel) });
            }
        }
        rule
    }

    fn kernel(&self, subset: StateId) -> Vec<StateId> {
        ones(&self.kernels[subset]).map(|bit| self.states[bit]).collect()
    }

    fn len(&self) -> usize {
        self.kernels.len()
    }

    fn memory(&self) -> usize {
        size_of_val(&self.kernels[..]) + self.index.allocation_size()
    }

    fn clear(&mut self) {
        self.kernels.clear();
        self.index = HashTable::new();
    }
}
