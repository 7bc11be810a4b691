//! Tests of one place in a factor, which vectors make for many places of the text at once.
//!
//! A *factor* is a literal that may allow several bytes in a place, and every accepted line contains one.
//! The factors are spread over eight *buckets*. A *probe* tests one place of them all, and gives a byte
//! with a bit for each bucket that allows what stands there. A place in the text is a hit if some bucket
//! passes all probes. A *nibble* is half a byte, and a vector can look one up in a table of 16.

use statepipe_common::run::Factor;

use crate::raw::simd::{ENTRIES, PIECE, Simd};

/// The number of values that a nibble has.
const NIBBLE: usize = 16;

pub(super) trait Test: Copy {
    /// About how many cycles it takes for a byte, with narrow and with wide vectors.
    const COSTS: [f32; 2];
    type Prepared<S: Simd>: Copy;

    /// `None` if this kind cannot tell anything there.
    fn new(factors: &[Factor], depth: usize) -> Option<Self>;
    /// What the test sees of a byte and the one before it.
    fn key([_, byte]: [u8; 2]) -> u8 {
        byte
    }
    fn buckets(&self, key: u8) -> u8;
    fn prepare<S: Simd>(&self, simd: S) -> Self::Prepared<S>;
    /// The buckets of the key, for vectors.
    fn apply<S: Simd>(simd: S, prepared: &Self::Prepared<S>, bytes: [S::Vector; 2]) -> S::Vector;
}

/// Each factor with the number of its bucket. Neighbours share one if there are too few `buckets`.
pub(super) fn in_buckets(
    factors: &[Factor],
    buckets: u32,
) -> impl Iterator<Item = (usize, &Factor)> {
    let bucket = move |index| index * buckets as usize / factors.len();
    factors.iter().enumerate().map(move |(index, factor)| (bucket(index), factor))
}

/// Whether the byte has the bits that all allowed ones agree in. That is exact for a single byte, and
/// for an ASCII letter in both cases. All buckets get the same answer.
#[derive(Clone, Copy, Debug)]
pub(super) struct Masked {
    mask: u8,
    bits: u8,
}

impl Test for Masked {
    const COSTS: [f32; 2] = [0.04, 0.035];
    type Prepared<S: Simd> = [S::Vector; 2];

    fn new(factors: &[Factor], depth: usize) -> Option<Self> {
        let (mut in_all, mut in_any) = (u8::MAX, 0);
        for factor in factors {
            for byte in factor.allowed(depth) {
                in_all &= byte;
                in_any |= byte;
            }
        }
        Some(Self { mask: in_all | !in_any, bits: in_all })
    }

    fn buckets(&self, byte: u8) -> u8 {
        if byte & self.mask == self.bits { u8::MAX } else { 0 }
    }

    #[inline(always)]
    fn prepare<S: Simd>(&self, simd: S) -> [S::Vector; 2] {
        [simd.splat(self.mask), simd.splat(self.bits)]
    }

    #[inline(always)]
    fn apply<S: Simd>(simd: S, own: &[S::Vector; 2], [_, bytes]: [S::Vector; 2]) -> S::Vector {
        simd.equal(simd.and(bytes, own[0]), own[1])
    }
}

/// The test of Teddy, from Hyperscan: the factors are spread over eight buckets, and each nibble of
/// the byte is looked up to learn the buckets that allow it.
#[derive(Clone, Copy, Debug)]
pub(super) struct Nibbles {
    by_low: [u8; NIBBLE],
    by_high: [u8; NIBBLE],
}

impl Test for Nibbles {
    const COSTS: [f32; 2] = [0.09, 0.04];
    type Prepared<S: Simd> = [S::Vector; 2];

    fn new(factors: &[Factor], depth: usize) -> Option<Self> {
        let (mut by_low, mut by_high) = ([0; NIBBLE], [0; NIBBLE]);
        // With few factors, each has several buckets in a row.
        let buckets_each = (u8::BITS as usize / factors.len()).max(1);
        for (first_bucket, factor) in in_buckets(factors, u8::BITS) {
            // With `)` (0x29) and `}` (0x7D) in one bucket, `y` (0x79) would pass too. So the bytes with
            // each high nibble get a bucket of their own. That can be done in only one place of a factor,
            // since a hit must pass all places in the same bucket.
            let first_inexact = (0..factor.length()).find(|&place| is_inexact(factor, place));
            let is_split = buckets_each > 1 && first_inexact == Some(depth);
            let bytes: Vec<usize> = factor.allowed(depth).map(usize::from).collect();
            for (index, same_high) in bytes.chunk_by(|a, b| a / NIBBLE == b / NIBBLE).enumerate() {
                let buckets: u8 = if is_split {
                    1 << (index % buckets_each)
                } else {
                    u8::MAX >> (8 - buckets_each)
                };
                for byte in same_high {
                    by_low[byte % NIBBLE] |= buckets << first_bucket;
                    by_high[byte / NIBBLE] |= buckets << first_bucket;
                }
            }
        }
        Some(Self { by_low, by_high })
    }

    fn buckets(&self, byte: u8) -> u8 {
        self.by_low[usize::from(byte) % NIBBLE] & self.by_high[usize::from(byte) / NIBBLE]
    }

    #[inline(always)]
    fn prepare<S: Simd>(&self, simd: S) -> [S::Vector; 2] {
        [simd.repeat(&self.by_low), simd.repeat(&self.by_high)]
    }

    #[inline(always)]
    fn apply<S: Simd>(simd: S, tables: &[S::Vector; 2], [_, bytes]: [S::Vector; 2]) -> S::Vector {
        let [low, high] = simd.nibbles(bytes);
        simd.and(simd.shuffle(tables[0], low), simd.shuffle(tables[1], high))
    }
}

/// Whether the nibbles of the bytes that `factor` allows at `depth` pair up to another byte too.
fn is_inexact(factor: &Factor, depth: usize) -> bool {
    let (mut low, mut high) = (0u16, 0u16);
    for byte in factor.allowed(depth).map(usize::from) {
        low |= 1 << (byte % NIBBLE);
        high |= 1 << (byte / NIBBLE);
    }
    (low.count_ones() * high.count_ones()) as usize > factor.allowed(depth).count()
}

/// [`Nibbles`] with the low nibble alone, in under half the time on narrow vectors. Most letters have the same low
/// nibble in both cases.
#[derive(Clone, Copy, Debug)]
pub(super) struct LowNibble([u8; NIBBLE]);

impl Test for LowNibble {
    const COSTS: [f32; 2] = Masked::COSTS;
    type Prepared<S: Simd> = S::Vector;

    fn new(factors: &[Factor], depth: usize) -> Option<Self> {
        // For one factor, a mask tells more.
        if factors.len() == 1 {
            return None;
        }
        Nibbles::new(factors, depth).map(|both| Self(both.by_low))
    }

    fn buckets(&self, byte: u8) -> u8 {
        self.0[usize::from(byte) % NIBBLE]
    }

    #[inline(always)]
    fn prepare<S: Simd>(&self, simd: S) -> S::Vector {
        simd.repeat(&self.0)
    }

    #[inline(always)]
    fn apply<S: Simd>(simd: S, &table: &S::Vector, [_, bytes]: [S::Vector; 2]) -> S::Vector {
        simd.shuffle(table, simd.nibbles(bytes)[0])
    }
}

/// Buckets looked up by a hash of two bytes, as in Hyperscan's FDR. A dozen words in a bucket allow
/// most letters in a place, but few pairs.
#[derive(Clone, Copy, Debug)]
pub(super) struct Pairs([u8; ENTRIES]);

impl Test for Pairs {
    const COSTS: [f32; 2] = [0.5, 0.055];
    type Prepared<S: Simd> = S::Table;

    fn new(factors: &[Factor], depth: usize) -> Option<Self> {
        // With a bucket for each factor, single bytes tell as much.
        if factors.len() <= u8::BITS as usize {
            return None;
        }
        let (mut buckets, mut always_passing) = ([0; ENTRIES], 0);
        for (bucket, factor) in in_buckets(factors, u8::BITS) {
            let befores: Vec<u8> = factor.allowed(depth + 1).collect();
            let bytes: Vec<u8> = factor.allowed(depth).collect();
            // With that many pairs, nearly every hash would be among them.
            if befores.len() * bytes.len() >= ENTRIES {
                always_passing |= 1 << bucket;
                continue;
            }
            for &before in &befores {
                for &byte in &bytes {
                    buckets[usize::from(Self::key([before, byte]))] |= 1 << bucket;
                }
            }
        }
        Some(Self(buckets.map(|it| it | always_passing)))
    }

    fn key([before, byte]: [u8; 2]) -> u8 {
        (before << 2 ^ byte) % ENTRIES as u8
    }

    fn buckets(&self, key: u8) -> u8 {
        self.0[usize::from(key) % ENTRIES]
    }

    #[inline(always)]
    fn prepare<S: Simd>(&self, simd: S) -> S::Table {
        simd.table(&self.0)
    }

    #[inline(always)]
    fn apply<S: Simd>(simd: S, table: &S::Table, [before, bytes]: [S::Vector; 2]) -> S::Vector {
        let twice = simd.add(before, before);
        let hash = simd.xor(simd.add(twice, twice), bytes);
        simd.lookup::<{ ENTRIES / PIECE }>(table, simd.and(hash, simd.splat(ENTRIES as u8 - 1)))
    }
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Probe<T> {
    /// How far before the end of the factor it looks.
    pub depth: usize,
    pub test: T,
}

/// Probes of one kind, the most selective first.
#[derive(Clone, Debug)]
pub(super) enum Probes {
    Masked(Vec<Probe<Masked>>),
    Nibbles(Vec<Probe<Nibbles>>),
    LowNibble(Vec<Probe<LowNibble>>),
    Pairs(Vec<Probe<Pairs>>),
}
