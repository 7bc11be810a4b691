//! Chunk statistics: counting the lines and checking the UTF-8, in one pass.
//!
//! The check is that of Keiser and Lemire (2021): each byte is held against the three before it. Most
//! text needs less than that.

use std::ops::Range;

use crate::raw::simd::{Job, PIECE, Simd, Vectors, WIDEST};
use crate::strides::{BEFORE, BLOCK, STRIDE, Stride, stride_at, strides};

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Statistics {
    /// How many lines end in the chunk.
    pub lines: usize,
    /// Here each byte may follow those before it in UTF-8. It is empty if one may not.
    pub valid: Range<usize>,
}

impl Statistics {
    pub fn new(text: &[u8], terminator: u8, vectors: Option<Vectors>) -> Self {
        match vectors {
            Some(vectors) => vectors.run(Pass { text, terminator }),
            None => Self { lines: memchr::memchr_iter(terminator, text).count(), valid: 0..0 },
        }
    }
}

/// Sets of nibbles, with a bit for each.
const ASCII: u16 = 0x00FF;
const CONTINUING: u16 = 0x0F00;
const LEADING: u16 = 0xF000;
const ANY: u16 = 0xFFFF;

/// Pairs of bytes that are wrong: the high and the low nibble of one, and the high one of the next.
const WRONG_PAIRS: [[u16; 3]; 8] = [
    // A character is cut short, or goes on after its end.
    [LEADING, ANY, !CONTINUING],
    [ASCII, ANY, CONTINUING],
    // It has a shorter form: C0 or C1, and E0 before 80 to 9F.
    [1 << 0xC, 0b11, CONTINUING],
    [1 << 0xE, 1 << 0x0, 0b11 << 0x8],
    // It is a surrogate: ED before A0 to BF.
    [1 << 0xE, 1 << 0xD, 0b11 << 0xA],
    // It has a shorter form or is too large: F0 or F5 to FF before 80 to 8F, F4 to FF before the rest.
    [1 << 0xF, 1 << 0x0 | ANY << 0x5, 1 << 0x8],
    [1 << 0xF, ANY << 0x4, 0b111 << 0x9],
    // This has the top bit. It is wrong, unless it is due as a third or fourth byte.
    [CONTINUING, ANY, CONTINUING],
];

/// For each of the three nibbles and each value, the wrong pairs that have it.
const PAIRS_BY_NIBBLE: [[u8; PIECE]; 3] = {
    let mut tables = [[0; PIECE]; 3];
    let mut at = 0;
    while at < WRONG_PAIRS.len() * 3 * PIECE {
        let (pair, nibble, value) = (at / PIECE / 3, at / PIECE % 3, at % PIECE);
        tables[nibble][value] |= ((WRONG_PAIRS[pair][nibble] >> value & 1) as u8) << pair;
        at += 1;
    }
    tables
};

/// The statistics so far. It must be shown all [`strides`], and told when a [`BLOCK`] of them ends.
struct Counter<S: Simd> {
    terminator: u8,
    /// Each line end of this block has added 255, and so taken 1 off.
    ends: S::Vector,
    lines: usize,
    is_valid: bool,
}

impl<S: Simd> Counter<S> {
    #[inline(always)]
    pub fn new(simd: S, terminator: u8) -> Self {
        Self { terminator, ends: simd.splat(0), lines: 0, is_valid: true }
    }

    #[inline(always)]
    pub fn take(&mut self, simd: S, stride: &Stride) {
        let mut largest = simd.load(&stride[BEFORE - 3..]);
        for part in 0..STRIDE / S::WIDTH {
            let bytes = simd.load(&stride[BEFORE + part * S::WIDTH..]);
            self.ends = simd.add(self.ends, simd.equal(bytes, simd.splat(self.terminator)));
            largest = simd.max(largest, bytes);
        }
        if simd.top_bits(largest) == 0 {
            return;
        }
        if simd.top_bits(at_least(simd, largest, 0xE0)) == 0 {
            self.is_valid &= has_valid_pairs(simd, stride);
        } else {
            self.is_valid &= is_valid(simd, stride);
        }
    }

    #[inline(always)]
    pub fn end_block(&mut self, simd: S) {
        let mut bytes = [0; WIDEST];
        simd.scatter(self.ends, &mut bytes, PIECE);
        for byte in &bytes[..S::WIDTH] {
            self.lines += usize::from(byte.wrapping_neg());
        }
        self.ends = simd.splat(0);
    }

    #[inline(always)]
    pub fn finish(self, text: &[u8]) -> Statistics {
        let (seen, mut lines) = (strides(text), self.lines);
        for edge in [&text[..seen.start], &text[seen.end..]] {
            lines += memchr::memchr_iter(self.terminator, edge).count();
        }
        Statistics { lines, valid: if self.is_valid { seen } else { 0..0 } }
    }
}

/// Has the top bit where a byte reaches `bound`, which is beyond ASCII.
#[inline(always)]
fn at_least<S: Simd>(simd: S, bytes: S::Vector, bound: u8) -> S::Vector {
    simd.lower(bytes, simd.splat(bound - 0x80))
}

/// The check where no character has more than two bytes, as in most alphabets.
#[inline(always)]
fn has_valid_pairs<S: Simd>(simd: S, stride: &Stride) -> bool {
    let mut errors = simd.splat(0);
    for part in 0..STRIDE / S::WIDTH {
        let at = BEFORE + part * S::WIDTH;
        let (before, bytes) = (simd.load(&stride[at - 1..]), simd.load(&stride[at..]));
        let continues = simd.greater(simd.splat(0xC0), bytes);
        // C0 and C1 lead by one bound and not by the other, so they fail whatever follows.
        errors = simd.or(errors, simd.xor(continues, at_least(simd, before, 0xC0)));
        errors = simd.or(errors, simd.xor(continues, at_least(simd, before, 0xC2)));
    }
    simd.top_bits(errors) == 0
}

#[inline(always)]
fn is_valid<S: Simd>(simd: S, stride: &Stride) -> bool {
    let mut errors = simd.splat(0);
    for part in 0..STRIDE / S::WIDTH {
        let at = BEFORE + part * S::WIDTH;
        let [low, high] = simd.nibbles(simd.load(&stride[at - 1..]));
        let [_, next] = simd.nibbles(simd.load(&stride[at..]));
        let mut pairs = simd.splat(u8::MAX);
        for (table, nibbles) in PAIRS_BY_NIBBLE.iter().zip([high, low, next]) {
            pairs = simd.and(pairs, simd.shuffle(simd.repeat(table), nibbles));
        }
        let third = at_least(simd, simd.load(&stride[at - 2..]), 0xE0);
        let fourth = at_least(simd, simd.load(&stride[at - 3..]), 0xF0);
        let due = simd.and(simd.or(third, fourth), simd.splat(0x80));
        errors = simd.or(errors, simd.xor(pairs, due));
    }
    simd.nonzero(errors) == 0
}

struct Pass<'a> {
    text: &'a [u8],
    terminator: u8,
}

impl Job for Pass<'_> {
    type Output = Statistics;

    #[inline(always)]
    fn run<S: Simd>(self, simd: S) -> Statistics {
        let (all, mut counter) = (strides(self.text), Counter::new(simd, self.terminator));
        for first in all.clone().step_by(BLOCK) {
            for origin in (first..all.end.min(first + BLOCK)).step_by(STRIDE) {
                counter.take(simd, stride_at(self.text, origin));
            }
            counter.end_block(simd);
        }
        counter.finish(self.text)
    }
}
