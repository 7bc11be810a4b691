//! Transitions by column, in the narrowest entries that hold them.
//!
//! With a reference to its column for each byte, a step is two loads and no arithmetic.

use crate::raw::simd::CACHE_LINE;

/// No state of 16 bits can index beyond this, so a step in a narrow column needs no check.
const NARROW: usize = 1 << 16;

pub(super) type NarrowColumn = [u16; NARROW];

/// The narrow entries in a line of the cache.
const IN_LINE: usize = CACHE_LINE / size_of::<u16>();

#[derive(Debug)]
pub(crate) struct Table {
    /// Where the column of each byte begins.
    origins: [u32; 256],
    entries: Entries,
}

#[derive(Debug)]
enum Entries {
    /// With room after them, for the last column to have its full length.
    Narrow(Vec<u16>),
    Wide(Vec<u32>),
}

impl Table {
    /// `rows` has `width` targets for each state, and `columns` tells which one a byte takes.
    pub fn new(rows: &[u32], width: usize, columns: &[u8; 256]) -> Self {
        let states = rows.len() / width;
        // An odd number of lines apart, the columns' first states spread over all sets of the cache.
        let height = (states.div_ceil(IN_LINE) | 1) * IN_LINE;
        let entries = if states <= NARROW {
            let mut entries = vec![0; width * height + NARROW];
            transpose(rows, width, height, |at, target| entries[at] = target as u16);
            Entries::Narrow(entries)
        } else {
            let mut entries = vec![0; width * height];
            transpose(rows, width, height, |at, target| entries[at] = target);
            Entries::Wide(entries)
        };
        Self { origins: columns.map(|column| u32::from(column) * height as u32), entries }
    }

    #[inline]
    pub fn step(&self, state: u32, byte: u8) -> u32 {
        let at = self.origins[usize::from(byte)] as usize + state as usize;
        match &self.entries {
            Entries::Narrow(entries) => entries[at].into(),
            Entries::Wide(entries) => entries[at],
        }
    }

    /// The column of each byte, if the entries are narrow.
    pub fn narrow(&self) -> Option<[&NarrowColumn; 256]> {
        let Entries::Narrow(entries) = &self.entries else { return None };
        let column = |origin| entries[origin as usize..].first_chunk().expect("there is room");
        Some(self.origins.map(column))
    }
}

fn transpose(rows: &[u32], width: usize, height: usize, mut put: impl FnMut(usize, u32)) {
    for (state, row) in rows.chunks(width).enumerate() {
        for (column, &target) in row.iter().enumerate() {
            put(column * height + state, target);
        }
    }
}
