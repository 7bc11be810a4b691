//! The kernel for small tables: a lane for each byte of a vector.
//!
//! A *tile* has the next 16 bytes of every lane. Transposed, it is 16 vectors with one byte of each
//! lane. A lookup turns such a vector into columns, and another takes all lanes one step.

use super::small::SmallDfa;
use crate::raw::simd::{CACHE_LINE, Cache, Job, PIECE, Simd, Vectors, WIDEST, fetch};

/// The states in which the walk of a lane began and ended.
pub(super) struct Lane {
    pub guess: u32,
    pub end: u32,
}

/// Marks are transposed back once they fill a tile, which takes a round of bytes in each lane.
const ROUND: usize = TILES * PIECE;
const TILES: usize = 8;

/// A tile is transposed in two passes, four vectors at a time, since those fit in the registers.
const QUAD: usize = 4;

type Tile<S> = [[<S as Simd>::Vector; QUAD]; QUAD];

/// Lanes over the first of `bytes`. Each lane's last round is walked first, from `start`, and
/// where that ends is the guess for the next lane. A line end in that round makes it right.
pub(super) struct Lanes<'a> {
    pub dfa: &'a SmallDfa,
    pub start: u32,
    pub bytes: &'a [u8],
    pub marks: &'a mut [u8],
    pub lanes: &'a mut Vec<Lane>,
}

impl Lanes<'_> {
    /// Returns the length of a lane, which is 0 if there are too few bytes.
    pub fn walk(self, vectors: Vectors) -> usize {
        match self.dfa.columns.pieces {
            1 => self.walk_with::<1>(vectors),
            2 => self.walk_with::<2>(vectors),
            3 => self.walk_with::<3>(vectors),
            4 => self.walk_with::<4>(vectors),
            _ => self.walk_with::<8>(vectors),
        }
    }

    fn walk_with<const COLUMNS: usize>(self, vectors: Vectors) -> usize {
        match self.dfa.next.pieces {
            1 | 2 => vectors.run(Sized::<COLUMNS, 2>(self)),
            3 => vectors.run(Sized::<COLUMNS, 3>(self)),
            4 => vectors.run(Sized::<COLUMNS, 4>(self)),
            5 => vectors.run(Sized::<COLUMNS, 5>(self)),
            6 => vectors.run(Sized::<COLUMNS, 6>(self)),
            _ => vectors.run(Sized::<COLUMNS, 8>(self)),
        }
    }
}

/// With the pieces that each of the two tables may have.
struct Sized<'a, const COLUMNS: usize, const NEXT: usize>(Lanes<'a>);

impl<const COLUMNS: usize, const NEXT: usize> Job for Sized<'_, COLUMNS, NEXT> {
    type Output = usize;

    #[inline(always)]
    fn run<S: Simd>(self, simd: S) -> usize {
        let Lanes { dfa, start, bytes, marks, lanes } = self.0;
        let mut rounds = bytes.len() / (S::WIDTH * ROUND);
        // Lanes that lie a large power of two apart would compete for the same sets of the cache.
        if rounds > 0 && rounds.is_multiple_of(8) {
            rounds -= 1;
        }
        let length = rounds * ROUND;
        let Some(last_round) = length.checked_sub(ROUND) else { return 0 };
        let (columns, next) =
            (Columns::<S, COLUMNS>::new(simd, dfa), simd.table(&dfa.next.entries));
        let accepted = simd.splat(dfa.accepted);
        let mut guesses = [dfa.offsets[start as usize]; 1 + WIDEST];
        let mut states = simd.load(&guesses);

        let mut tiles: [Tile<S>; TILES] = [[[states; _]; _]; _];
        let mut found = [states; PIECE];
        let mut ahead = S::WIDTH * length;
        for turn in 0..=rounds {
            let round = if turn == 0 { last_round } else { (turn - 1) * ROUND };
            read_round(simd, &bytes[round..], length, &mut tiles);
            // A step waits for the one before it. Looking up later columns fills that time.
            let mut held = quarter(simd, &tiles[0], 0);
            for column in &mut held {
                *column = columns.of(simd, *column);
            }
            for (index, bits) in found.iter_mut().enumerate() {
                *bits = simd.splat(0);
                for _ in 0..8 * S::WIDTH / CACHE_LINE {
                    fetch(bytes, ahead, Cache::Second);
                    ahead += CACHE_LINE;
                }
                for half in 0..2 {
                    let following = (2 * index + half + 1) % (TILES * QUAD);
                    let later = quarter(simd, &tiles[following / QUAD], following % QUAD);
                    for (column, bytes) in held.iter_mut().zip(later) {
                        states = simd.lookup::<NEXT>(&next, simd.add(states, *column));
                        *column = columns.of(simd, bytes);
                        // This shifts the bits down, and the new one in at the top.
                        *bits = simd.average(*bits, simd.equal(states, accepted));
                    }
                }
            }
            if turn == 0 {
                simd.scatter(states, &mut guesses[1..], PIECE);
                states = simd.load(&guesses);
            } else {
                write_round(simd, &found, &mut marks[round / 8..], length / 8);
            }
        }

        let mut ends = [0; WIDEST];
        simd.scatter(states, &mut ends, PIECE);
        let state = |offset: u8| dfa.states[usize::from(offset)];
        lanes.clear();
        for (&guess, &end) in guesses.iter().zip(&ends[..S::WIDTH]) {
            lanes.push(Lane { guess: state(guess), end: state(end) });
        }
        length
    }
}

/// What turns bytes into columns, with a table of `PIECES` pieces.
struct Columns<S: Simd, const PIECES: usize> {
    places: [S::Vector; 2],
    table: S::Table,
}

impl<S: Simd, const PIECES: usize> Columns<S, PIECES> {
    #[inline(always)]
    fn new(simd: S, dfa: &SmallDfa) -> Self {
        let places = [simd.repeat(&dfa.places[0]), simd.repeat(&dfa.places[1])];
        Self { places, table: simd.table(&dfa.columns.entries) }
    }

    #[inline(always)]
    fn of(&self, simd: S, bytes: S::Vector) -> S::Vector {
        let [low, high] = simd.nibbles(bytes);
        let place = simd.add(simd.shuffle(self.places[0], low), simd.shuffle(self.places[1], high));
        simd.lookup::<PIECES>(&self.table, place)
    }
}

/// Fills the tiles from lanes that lie `length` apart, with the first pass made.
#[inline(always)]
fn read_round<S: Simd>(simd: S, bytes: &[u8], length: usize, tiles: &mut [Tile<S>; TILES]) {
    for row in 0..QUAD {
        let mut lanes = [[&[[0; PIECE]; TILES]; WIDEST / PIECE]; QUAD];
        for (vector, pieces) in lanes.iter_mut().enumerate() {
            for (piece, lane) in pieces[..S::WIDTH / PIECE].iter_mut().enumerate() {
                let bytes = &bytes[(piece * PIECE + vector * QUAD + row) * length..][..ROUND];
                *lane = bytes.as_chunks().0.first_chunk().expect("it has that length");
            }
        }
        for (index, tile) in tiles.iter_mut().enumerate() {
            let mut quad = [simd.splat(0); QUAD];
            for (vector, [a, b, c, d]) in quad.iter_mut().zip(lanes) {
                *vector = simd.join([&a[index], &b[index], &c[index], &d[index]]);
            }
            tile[row] = weave(simd, quad);
        }
    }
}

/// Transposes the marks of a round, and writes them to lanes that lie `length` apart.
#[inline(always)]
fn write_round<S: Simd>(simd: S, found: &[S::Vector; PIECE], marks: &mut [u8], length: usize) {
    let mut tile = [[found[0]; QUAD]; QUAD];
    for (row, quad) in tile.iter_mut().enumerate() {
        let (a, b, c, d) = (row, row + QUAD, row + 2 * QUAD, row + 3 * QUAD);
        *quad = weave(simd, [found[a], found[b], found[c], found[d]]);
    }
    for quad in 0..QUAD {
        for (lane, bits) in (quad * QUAD..).zip(quarter(simd, &tile, quad)) {
            simd.scatter(bits, &mut marks[lane * length..], PIECE * length);
        }
    }
}

/// The second pass, for one quarter of a tile.
#[inline(always)]
fn quarter<S: Simd>(simd: S, tile: &Tile<S>, quad: usize) -> [S::Vector; QUAD] {
    weave(simd, [tile[0][quad], tile[1][quad], tile[2][quad], tile[3][quad]])
}

/// The bytes of the four in turn. Among 16 vectors, that rotates the eight bits of a byte's place
/// by two, so two passes exchange row and column.
#[inline(always)]
fn weave<S: Simd>(simd: S, [a, b, c, d]: [S::Vector; QUAD]) -> [S::Vector; QUAD] {
    let (even, odd) = (simd.zip(a, c), simd.zip(b, d));
    let (low, high) = (simd.zip(even[0], odd[0]), simd.zip(even[1], odd[1]));
    [low[0], low[1], high[0], high[1]]
}
