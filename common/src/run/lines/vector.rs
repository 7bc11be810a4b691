//! The kernel for small tables: a lane for each byte of a vector.
//!
//! A *tile* has the next 16 bytes of every lane. Transposed, it is 16 vectors with one byte of each
//! lane. A lookup turns such a vector into columns, and another takes all lanes one step.

use std::array::from_fn;

use super::machine::Machine;
use super::simd::{ENTRIES, Job, PIECE, Simd, WIDEST};
use crate::automaton::RowSet;

/// Marks are transposed back once they fill a tile, so a lane is a multiple of so many bytes.
const ROUND: usize = 8 * PIECE;

/// A table of at most [`ENTRIES`] entries.
#[derive(Debug)]
struct Small {
    entries: [u8; ENTRIES],
    pieces: usize,
}

impl Small {
    fn new(used: &[u8]) -> Option<Self> {
        let mut entries = [0; ENTRIES];
        entries.get_mut(..used.len())?.copy_from_slice(used);
        Some(Self { entries, pieces: used.len().div_ceil(PIECE) })
    }
}

/// A machine in tables that fit in registers. A state is the offset of its row in `next`.
#[derive(Debug)]
pub(super) struct SmallMachine {
    /// The 256 bytes are a square, by their nibbles. `columns` has each distinct line of it once,
    /// either way, and the place of a byte there is the sum of an entry from each of these.
    places: [[u8; PIECE]; 2],
    columns: Small,
    next: Small,
    /// The same state in the machine, for each offset.
    states: Vec<u32>,
    accepted: u8,
}

impl SmallMachine {
    pub fn new(machine: &Machine) -> Option<Self> {
        let (rows, width) = (machine.row_count(), machine.width);
        if rows * width > ENTRIES {
            return None;
        }
        let offset = |state: u32| (machine.row_of(state) * width) as u8;
        let states: Vec<u32> = (0..rows * width).map(|at| machine.state_of(at / width)).collect();
        let next: Vec<u8> = (states.iter().enumerate())
            .map(|(at, &state)| offset(machine.next[state as usize + at % width]))
            .collect();

        let column = |low: usize, high: usize| machine.columns[high * PIECE + low];
        let (mut by_low, mut by_high) = (RowSet::default(), RowSet::default());
        let lows = from_fn(|low| by_low.intern(&from_fn::<_, PIECE, _>(|high| column(low, high))));
        let highs =
            from_fn(|high| by_high.intern(&from_fn::<_, PIECE, _>(|low| column(low, high))));
        let places = [lows.map(|line| line as u8), highs.map(|line| (line * by_low.len()) as u8)];
        let mut columns = vec![0; by_low.len() * by_high.len()];
        for (byte, &column) in machine.columns.iter().enumerate() {
            columns[usize::from(places[0][byte % PIECE] + places[1][byte / PIECE])] = column;
        }
        let (columns, next) = (Small::new(&columns)?, Small::new(&next)?);
        Some(Self { places, columns, next, states, accepted: offset(machine.accepted) })
    }
}

/// Walks lanes over as much of `bytes` as they can share, all from `start`.
pub(super) struct Lanes<'a> {
    pub machine: &'a SmallMachine,
    pub start: u32,
    pub bytes: &'a [u8],
    pub marks: &'a mut [u8],
    /// Gets the state in which each lane ends.
    pub ends: &'a mut Vec<u32>,
}

/// Calls `$function::<PIECES, _>` for the least size that has been compiled.
macro_rules! sized {
    ($pieces:expr, $function:ident($($argument:expr),*)) => {
        match $pieces {
            ..=1 => $function::<1, _>($($argument),*),
            2 => $function::<2, _>($($argument),*),
            3 => $function::<3, _>($($argument),*),
            4 => $function::<4, _>($($argument),*),
            5 | 6 => $function::<6, _>($($argument),*),
            _ => $function::<8, _>($($argument),*),
        }
    };
}

impl Job for Lanes<'_> {
    /// The length of a lane, which is 0 if there are too few bytes.
    type Output = usize;

    #[inline(always)]
    fn run<S: Simd>(self, simd: S) -> usize {
        let Self { machine, start, bytes, marks, ends } = self;
        let mut rounds = bytes.len() / (S::WIDTH * ROUND);
        // Lanes that lie a large power of two apart would compete for the same sets of the cache.
        if rounds > 0 && rounds.is_multiple_of(8) {
            rounds -= 1;
        }
        let length = rounds * ROUND;
        let places = [simd.gather(&machine.places[0], 0), simd.gather(&machine.places[1], 0)];
        let (columns, next) =
            (simd.table(&machine.columns.entries), simd.table(&machine.next.entries));
        let accepted = simd.splat(machine.accepted);
        let start = machine.states.iter().position(|&state| state == start);
        let mut states = simd.splat(start.expect("every state has a row") as u8);

        let (mut tile, mut found) = ([states; PIECE], [states; PIECE]);
        for round in (0..length).step_by(ROUND) {
            for (index, found) in found.as_chunks_mut().0.iter_mut().enumerate() {
                let bytes = &bytes[round + index * PIECE..];
                for (lane, vector) in tile.iter_mut().enumerate() {
                    *vector = simd.gather(&bytes[lane * length..], PIECE * length);
                }
                transpose(simd, &mut tile);
                sized!(machine.columns.pieces, classify(simd, places, &columns, &mut tile));
                *found =
                    sized!(machine.next.pieces, walk(simd, &next, accepted, &tile, &mut states));
            }
            transpose(simd, &mut found);
            for (lane, &bits) in found.iter().enumerate() {
                simd.scatter(bits, &mut marks[(lane * length + round) / 8..], PIECE * length / 8);
            }
        }

        let mut offsets = [0; WIDEST];
        simd.scatter(states, &mut offsets, PIECE);
        ends.clear();
        for &offset in &offsets[..S::WIDTH] {
            ends.push(machine.states[usize::from(offset)]);
        }
        length
    }
}

/// Transposes the square that each piece makes. A perfect shuffle rotates the eight bits of a
/// byte's place by one, so four of them exchange row and column.
#[inline(always)]
fn transpose<S: Simd>(simd: S, tile: &mut [S::Vector; PIECE]) {
    *tile = interleave(simd, interleave(simd, interleave(simd, interleave(simd, *tile))));
}

#[inline(always)]
fn interleave<S: Simd>(simd: S, tile: [S::Vector; PIECE]) -> [S::Vector; PIECE] {
    let mut result = tile;
    for row in 0..PIECE / 2 {
        [result[2 * row], result[2 * row + 1]] = simd.zip(tile[row], tile[row + PIECE / 2]);
    }
    result
}

#[inline(always)]
fn classify<const PIECES: usize, S: Simd>(
    simd: S,
    places: [S::Vector; 2],
    columns: &S::Table,
    tile: &mut [S::Vector; PIECE],
) {
    for bytes in tile {
        let [low, high] = simd.nibbles(*bytes);
        let place = simd.add(simd.shuffle(places[0], low), simd.shuffle(places[1], high));
        *bytes = simd.lookup::<PIECES>(columns, place);
    }
}

/// Takes 16 steps, and returns their marks, eight to a byte.
#[inline(always)]
fn walk<const PIECES: usize, S: Simd>(
    simd: S,
    next: &S::Table,
    accepted: S::Vector,
    tile: &[S::Vector; PIECE],
    states: &mut S::Vector,
) -> [S::Vector; 2] {
    let mut found = [simd.splat(0); 2];
    for (bits, half) in found.iter_mut().zip(tile.as_chunks::<8>().0) {
        for &columns in half {
            *states = simd.lookup::<PIECES>(next, simd.add(*states, columns));
            // This shifts the bits down, and the new one in at the top.
            *bits = simd.average(*bits, simd.equal(*states, accepted));
        }
    }
    found
}
