//! Numbers for the names and labels in a file.

use crate::automaton::{RowSet, StateId, natural_order};

/// Distinct strings, numbered in the order of their first appearance.
#[derive(Debug)]
pub(super) struct Interner {
    strings: RowSet<u8>,
    /// The numbers of the strings of one byte, which most labels are.
    short: [Option<u32>; 128],
}

impl Default for Interner {
    fn default() -> Self {
        Self { strings: RowSet::default(), short: [None; 128] }
    }
}

impl Interner {
    #[inline]
    pub fn intern(&mut self, text: &str) -> u32 {
        match text.as_bytes() {
            bytes @ &[byte] => *self.short[usize::from(byte)]
                .get_or_insert_with(|| self.strings.push_unindexed(bytes) as u32),
            bytes => self.strings.intern(bytes) as u32,
        }
    }

    pub fn find(&self, text: &str) -> Option<u32> {
        match text.as_bytes() {
            &[byte] => self.short[usize::from(byte)],
            bytes => self.strings.find(bytes).map(|number| number as u32),
        }
    }

    pub fn len(&self) -> usize {
        self.strings.len()
    }

    pub fn get(&self, number: usize) -> &str {
        str::from_utf8(self.strings.row(number)).expect("it came from a string")
    }

    pub fn iter(&self) -> impl Iterator<Item = &str> + Clone {
        (0..self.len()).map(|number| self.get(number))
    }

    /// Takes the strings as names of states, and numbers those in natural order. Returns the state
    /// for each string.
    pub fn natural_ranks(&self) -> Vec<StateId> {
        let mut order: Vec<(&str, usize)> = self.iter().zip(0..).collect();
        order.sort_by(|a, b| natural_order(a.0, b.0));
        let mut ranks = vec![StateId::NONE; order.len()];
        for (rank, &(_, number)) in order.iter().enumerate() {
            ranks[number] = StateId::new(rank);
        }
        ranks
    }
}
