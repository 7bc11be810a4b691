//! A machine in tables that fit in vector registers.
//!
//! A lookup costs more for each piece of its table, so rows are laid over each other where they agree.

use std::array::from_fn;

use crate::automaton::RowSet;
use crate::raw::simd::{ENTRIES, PIECE};

/// A table of at most [`ENTRIES`] entries.
#[derive(Debug)]
pub(super) struct Small {
    pub entries: [u8; ENTRIES],
    pub pieces: usize,
}

impl Small {
    fn new(used: &[u8]) -> Option<Self> {
        let mut entries = [0; ENTRIES];
        entries.get_mut(..used.len())?.copy_from_slice(used);
        Some(Self { entries, pieces: used.len().div_ceil(PIECE) })
    }
}

/// A state is the offset of its row in `next`.
#[derive(Debug)]
pub(super) struct SmallMachine {
    /// The 256 bytes are a square, by their nibbles. `columns` has each distinct line of it once,
    /// either way, and the place of a byte there is the sum of an entry from each of these.
    pub places: [[u8; PIECE]; 2],
    pub columns: Small,
    pub next: Small,
    /// The offset of each state of the machine, and the reverse.
    pub offsets: Vec<u8>,
    pub states: [u32; ENTRIES],
    pub accepted: u8,
}

impl SmallMachine {
    /// `rows` has `width` targets for each state, and `columns` tells which one a byte takes.
    pub fn new(rows: &[u32], width: usize, columns: &[u8; 256], accepted: u32) -> Option<Self> {
        if rows.len() > 4 * ENTRIES {
            return None;
        }
        let (targets, offsets) = overlay(rows.chunks(width))?;
        let next: Vec<u8> = targets.iter().map(|&state| offsets[state as usize]).collect();
        let mut states = [0; ENTRIES];
        for (state, &offset) in offsets.iter().enumerate() {
            states[usize::from(offset)] = state as u32;
        }

        let column = |low: usize, high: usize| u32::from(columns[high * PIECE + low]);
        let (mut by_low, mut by_high) = (RowSet::default(), RowSet::default());
        let lows: [usize; PIECE] =
            from_fn(|low| by_low.intern(&from_fn::<_, PIECE, _>(|high| column(low, high))));
        let highs: [usize; PIECE] = from_fn(|high| {
            by_high.intern(&(0..by_low.len()).map(|low| by_low.row(low)[high]).collect::<Vec<_>>())
        });
        let (square, origins) = overlay((0..by_high.len()).map(|line| by_high.row(line)))?;
        let square: Vec<u8> = square.iter().map(|&column| column as u8).collect();
        Some(Self {
            places: [lows.map(|line| line as u8), highs.map(|line| origins[line])],
            columns: Small::new(&square)?,
            next: Small::new(&next)?,
            accepted: offsets[accepted as usize],
            offsets,
            states,
        })
    }
}

/// A list that has each of `rows` at an offset of its own, and those offsets.
fn overlay<'a>(rows: impl Iterator<Item = &'a [u32]>) -> Option<(Vec<u32>, Vec<u8>)> {
    let mut waiting: Vec<(usize, &[u32])> = rows.enumerate().collect();
    let (mut list, mut offsets) = (Vec::new(), vec![0; waiting.len()]);
    let mut first_free = 0;
    while !waiting.is_empty() {
        let fits_at = |row: &[u32], at: usize| row.starts_with(&list[at..]);
        let (offset, index) = (first_free..=list.len())
            .find_map(|at| Some((at, waiting.iter().position(|it| fits_at(it.1, at))?)))?;
        let (number, row) = waiting.remove(index);
        list.truncate(offset);
        list.extend(row);
        if list.len() > ENTRIES {
            return None;
        }
        (offsets[number], first_free) = (offset as u8, offset + 1);
    }
    Some((list, offsets))
}
