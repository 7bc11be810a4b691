//! What follows a small set of positions, from a table for each of its bytes.

use crate::algorithms::closure::bits;
use crate::automaton::{ClassId, Rows};

/// The tables grow with the square of this, and take 4 MiB then.
pub(super) const MOST_WORDS: usize = 16;

/// A set for each byte of a set, and each value of it.
pub(super) struct Tables(Vec<u64>);

impl Tables {
    /// `words` is a power of two.
    pub fn new(follows: &Rows<usize>, words: usize) -> Self {
        let mut sets = vec![0; 8 * words * 256 * words];
        for (bit, next) in follows.iter().enumerate() {
            let next = bits(64 * words, next.iter().copied());
            for value in (0..256).filter(|value| value >> (bit % 8) & 1 == 1) {
                let set = &mut sets[(bit / 8 * 256 + value) * words..][..words];
                for (word, more) in set.iter_mut().zip(&next) {
                    *word |= more;
                }
            }
        }
        Self(sets)
    }

    /// Returns how many steps it took.
    pub fn run(
        &self,
        set: &mut [u64],
        takers: &[u64],
        classes: impl Iterator<Item = ClassId>,
    ) -> usize {
        match set.len() {
            1 => self.run_on::<1>(set, takers, classes),
            2 => self.run_on::<2>(set, takers, classes),
            4 => self.run_on::<4>(set, takers, classes),
            8 => self.run_on::<8>(set, takers, classes),
            _ => self.run_on::<MOST_WORDS>(set, takers, classes),
        }
    }

    #[inline]
    fn run_on<const W: usize>(
        &self,
        set: &mut [u64],
        takers: &[u64],
        classes: impl Iterator<Item = ClassId>,
    ) -> usize {
        let takers = takers.as_chunks::<W>().0;
        let tables = &self.0.as_chunks::<W>().0.as_chunks::<256>().0.as_chunks::<8>().0[..W];
        let mut current: [u64; W] = std::array::from_fn(|index| set[index]);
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
            current = next;
            count += 1;
        }
        set[..W].copy_from_slice(&current);
        count
    }
}
