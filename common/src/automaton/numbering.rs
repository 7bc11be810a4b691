//! The worklist of a construction whose states are tuples.

use std::hash::Hash;

use hashbrown::HashMap;

use super::StateId;

/// Numbers keys as they are found, and hands each back once, in that order.
#[derive(Debug)]
pub(crate) struct Numbering<K> {
    numbers: HashMap<K, StateId>,
    keys: Vec<K>,
    visited: usize,
}

impl<K> Default for Numbering<K> {
    fn default() -> Self {
        Self { numbers: HashMap::new(), keys: Vec::new(), visited: 0 }
    }
}

impl<K: Copy + Eq + Hash> Numbering<K> {
    pub fn number(&mut self, key: K) -> StateId {
        *self.numbers.entry(key).or_insert_with(|| {
            self.keys.push(key);
            StateId::new(self.keys.len() - 1)
        })
    }

    pub fn next_unvisited(&mut self) -> Option<(StateId, K)> {
        let key = *self.keys.get(self.visited)?;
        self.visited += 1;
        Some((StateId::new(self.visited - 1), key))
    }

    pub fn memory(&self) -> usize {
        size_of_val(&self.keys[..]) + self.numbers.allocation_size()
    }
}
