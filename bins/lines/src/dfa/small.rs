//! A DFA in tables that fit in vector registers.
//!
//! A lookup costs more for each piece of its table, so rows are laid over each other where they agree.

use std::array::from_fn;
use std::iter::zip;

use crate::raw::simd::{ENTRIES, PIECE};

/// These keep the search for a short table within half a millisecond.
const MOST_MOVES: usize = 100;
const SHORT_ENOUGH: usize = 2 * PIECE;

/// A table of at most [`ENTRIES`] entries.
#[derive(Debug)]
pub(crate) struct Small {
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
pub(crate) struct SmallDfa {
    /// The 256 bytes are a square, by their nibbles. `columns` has each distinct line of it once,
    /// either way, and the place of a byte there is the sum of an entry from each of these.
    pub places: [[u8; PIECE]; 2],
    pub columns: Small,
    pub next: Small,
    /// The offset of each state of the DFA, and the reverse.
    pub offsets: Vec<u8>,
    pub states: [u32; ENTRIES],
    pub accepted: u8,
}

impl SmallDfa {
    /// `rows` has `width` targets for each state, and `columns` tells which one a byte takes.
    pub fn new(rows: &[u32], width: usize, columns: &[u8; 256], accepted: u32) -> Option<Self> {
        if rows.len() > 2 * ENTRIES {
            return None;
        }
        let used = (0..=u8::MAX).filter(|column| columns.contains(column)).collect();
        let target = |state: usize, column: u8| rows[state * width + usize::from(column)];
        let Overlay { order, entries: targets, offsets } =
            Overlay::new(rows.len() / width, used, target)?;
        let next: Vec<u8> = targets.iter().map(|&state| offsets[state as usize]).collect();
        let mut states = [0; ENTRIES];
        for (state, &offset) in offsets.iter().enumerate() {
            states[usize::from(offset)] = state as u32;
        }

        let column = |low: usize, high: usize| place(columns[high * PIECE + low], &order);
        let (mut by_low, mut by_high) = (Vec::new(), Vec::new());
        let lows = from_fn(|low| intern(&mut by_low, from_fn(|high| column(low, high))) as u8);
        let highs = from_fn(|high| intern(&mut by_high, from_fn(|low| column(low, high))));
        let entry = |high: usize, low: u8| by_high[high][usize::from(place(low, &lows))].into();
        let square = Overlay::new(by_high.len(), (0..by_low.len() as u8).collect(), entry)?;
        let entries: Vec<u8> = square.entries.iter().map(|&column| column as u8).collect();
        Some(Self {
            places: [
                lows.map(|line| place(line, &square.order)),
                highs.map(|line| square.offsets[line]),
            ],
            columns: Small::new(&entries)?,
            next: Small::new(&next)?,
            accepted: offsets[accepted as usize],
            offsets,
            states,
        })
    }
}

/// The number of `line` among `lines`, to which it is added if it is new.
fn intern(lines: &mut Vec<[u8; PIECE]>, line: [u8; PIECE]) -> usize {
    lines.iter().position(|other| *other == line).unwrap_or_else(|| {
        lines.push(line);
        lines.len() - 1
    })
}

fn place(item: u8, list: &[u8]) -> u8 {
    list.iter().position(|&other| other == item).expect("it is listed") as u8
}

/// Rows in one list, each at an offset of its own.
struct Overlay {
    /// The columns, as each row has them.
    order: Vec<u8>,
    entries: Vec<u32>,
    offsets: Vec<u8>,
}

impl Overlay {
    /// Starts from the best rotation of `columns`, and moves one at a time unless that does harm.
    fn new(height: usize, mut columns: Vec<u8>, entry: impl Fn(usize, u8) -> u32) -> Option<Self> {
        let lay = |order: Vec<u8>| {
            let row = |row| (row, order.iter().map(|&column| entry(row, column)).collect());
            let rows = (0..height).map(row).collect();
            Self::greedy(order, rows)
        };
        let width = columns.len();
        let rotations = (0..width).filter_map(|_| {
            columns.rotate_left(1);
            lay(columns.clone())
        });
        let mut best = rotations.min_by_key(|it| it.entries.len())?;

        let moves =
            (1..width).flat_map(|by| (0..width).map(move |from| (from, (from + by) % width)));
        for (from, to) in moves.cycle().take(MOST_MOVES) {
            if best.entries.len() <= SHORT_ENOUGH {
                break;
            }
            let mut order = best.order.clone();
            let column = order.remove(from);
            order.insert(to, column);
            if let Some(other) = lay(order).filter(|it| it.entries.len() <= best.entries.len()) {
                best = other;
            }
        }
        Some(best)
    }

    /// Goes on with the row that shares most with the end of the list.
    fn greedy(order: Vec<u8>, mut waiting: Vec<(usize, Vec<u32>)>) -> Option<Self> {
        let (mut entries, mut offsets) = (Vec::new(), vec![0; waiting.len()]);
        let mut first_free = 0;
        while !waiting.is_empty() {
            // Most rows differ at once, sooner than a call of `starts_with` would return.
            let agrees = |row: &[u32], at: usize| zip(row, &entries[at..]).all(|(a, b)| a == b);
            let fitting = |at| waiting.iter().position(|(_, row)| agrees(row, at));
            let (offset, index) =
                (first_free..=entries.len()).find_map(|at| Some((at, fitting(at)?)))?;
            let (number, row) = waiting.remove(index);
            entries.truncate(offset);
            entries.extend(row);
            if entries.len() > ENTRIES {
                return None;
            }
            (offsets[number], first_free) = (offset as u8, offset + 1);
        }
        Some(Self { order, entries, offsets })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn overlaid_tables_step_as_their_rows_do() {
        let mut fitting = 0;
        for seed in 0..200 {
            let mut rng = fastrand::Rng::with_seed(seed);
            let (height, width) = (rng.u32(1..14), rng.u8(1..10));
            // Like real ones, the rows lead mostly to one state, and the columns are a few ranges.
            let target = |_| if rng.bool() { 0 } else { rng.u32(..height) };
            let rows: Vec<u32> = (0..height * u32::from(width)).map(target).collect();
            let mut columns = [0; 256];
            for column in 1..width {
                columns[rng.usize(..200)..][..rng.usize(1..30)].fill(column);
            }
            let Some(small) = SmallDfa::new(&rows, width.into(), &columns, 0) else { continue };
            fitting += 1;
            for (row, &offset) in rows.chunks(width.into()).zip(&small.offsets) {
                for (byte, &column) in columns.iter().enumerate() {
                    let place = small.places[0][byte % PIECE] + small.places[1][byte / PIECE];
                    let at = offset + small.columns.entries[usize::from(place)];
                    let next = small.states[usize::from(small.next.entries[usize::from(at)])];
                    assert_eq!(next, row[usize::from(column)], "{seed}");
                }
            }
        }
        assert!(fitting > 100, "{fitting}");
    }
}
