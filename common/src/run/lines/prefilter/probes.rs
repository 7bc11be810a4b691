//! Tests of one byte in a factor, which vectors make for many places at once.
//!
//! Each kind gives a byte of *buckets*, and a place is a hit if some bucket passes all probes. The
//! probes are chosen on a sample of the text itself, so that they suit any language.

use super::factors::{DEPTH, Factor, Shares};
use crate::raw::simd::{PIECE, Simd};

pub(super) const MOST_PROBES: usize = 6;

/// About how many cycles a hit takes that has to be checked in vain.
pub(super) const FALSE_HIT_COST: f32 = 50.0;

/// A probe that passes more of the text than this cannot pay.
const MOST_PASSING: f64 = 0.99;

/// So many hits are enough to tell which probe to add.
const TRIED_HITS: usize = 1024;

pub(super) trait Test: Copy {
    /// About how many cycles it takes for a byte.
    const COST: f32;

    fn new(factors: &[Factor], depth: usize) -> Self;
    fn buckets(&self, byte: u8) -> u8;
    fn prepare<S: Simd>(&self, simd: S) -> [S::Vector; 2];
    /// [`Self::buckets`] for a vector.
    fn apply<S: Simd>(simd: S, prepared: [S::Vector; 2], bytes: S::Vector) -> S::Vector;
}

pub(super) fn allows(factor: &Factor, depth: usize, byte: usize) -> bool {
    factor.get(depth).is_none_or(|set| set.contains(byte))
}

/// Whether the byte is the only one that the factors allow. If they allow more, all pass.
#[derive(Clone, Copy, Debug)]
pub(super) struct Only(Option<u8>);

impl Test for Only {
    const COST: f32 = 0.03;

    fn new(factors: &[Factor], depth: usize) -> Self {
        let only = |factor: &Factor| factor.get(depth)?.only();
        Self(only(&factors[0]).filter(|&byte| factors.iter().all(|it| only(it) == Some(byte))))
    }

    fn buckets(&self, byte: u8) -> u8 {
        if self.0.is_none_or(|only| only == byte) { u8::MAX } else { 0 }
    }

    #[inline(always)]
    fn prepare<S: Simd>(&self, simd: S) -> [S::Vector; 2] {
        [simd.splat(self.0.expect("a test that passes all is not chosen")); 2]
    }

    #[inline(always)]
    fn apply<S: Simd>(simd: S, [only, _]: [S::Vector; 2], bytes: S::Vector) -> S::Vector {
        simd.equal(bytes, only)
    }
}

/// Whether the byte lies in a range. All buckets get the same answer.
#[derive(Clone, Copy, Debug)]
pub(super) struct Range {
    /// Adding this takes the range to the top of the signed bytes, above `floor`.
    shift: u8,
    floor: i8,
}

impl Test for Range {
    const COST: f32 = 0.04;

    /// A range cannot have all bytes, so that one is never chosen: see [`choose`].
    fn new(factors: &[Factor], depth: usize) -> Self {
        let is_allowed = |&byte: &u8| factors.iter().any(|it| allows(it, depth, byte.into()));
        let low = (0..=u8::MAX).find(is_allowed).unwrap_or(0);
        let high = (0..=u8::MAX).rfind(is_allowed).unwrap_or(0);
        let shift = (i8::MAX as u8).wrapping_sub(high);
        Self { shift, floor: (low.wrapping_add(shift) as i8).wrapping_sub(1) }
    }

    fn buckets(&self, byte: u8) -> u8 {
        let has_all = self.floor == i8::MAX;
        if has_all || byte.wrapping_add(self.shift) as i8 > self.floor { u8::MAX } else { 0 }
    }

    #[inline(always)]
    fn prepare<S: Simd>(&self, simd: S) -> [S::Vector; 2] {
        [simd.splat(self.shift), simd.splat(self.floor as u8)]
    }

    #[inline(always)]
    fn apply<S: Simd>(simd: S, [shift, floor]: [S::Vector; 2], bytes: S::Vector) -> S::Vector {
        simd.greater(simd.add(bytes, shift), floor)
    }
}

/// The test of Teddy, from Hyperscan: the factors are dealt into eight buckets, and each nibble of
/// the byte is looked up to learn the buckets that allow it.
#[derive(Clone, Copy, Debug)]
pub(super) struct Nibbles([[u8; PIECE]; 2]);

impl Test for Nibbles {
    const COST: f32 = 0.12;

    fn new(factors: &[Factor], depth: usize) -> Self {
        let mut buckets = [[0; PIECE]; 2];
        for (index, factor) in factors.iter().enumerate() {
            let bit = 1 << (index * u8::BITS as usize / factors.len());
            for byte in (0..256).filter(|&byte| allows(factor, depth, byte)) {
                buckets[0][byte % PIECE] |= bit;
                buckets[1][byte / PIECE] |= bit;
            }
        }
        Self(buckets)
    }

    fn buckets(&self, byte: u8) -> u8 {
        self.0[0][usize::from(byte) % PIECE] & self.0[1][usize::from(byte) / PIECE]
    }

    #[inline(always)]
    fn prepare<S: Simd>(&self, simd: S) -> [S::Vector; 2] {
        [simd.repeat(&self.0[0]), simd.repeat(&self.0[1])]
    }

    #[inline(always)]
    fn apply<S: Simd>(simd: S, tables: [S::Vector; 2], bytes: S::Vector) -> S::Vector {
        let [low, high] = simd.nibbles(bytes);
        simd.and(simd.shuffle(tables[0], low), simd.shuffle(tables[1], high))
    }
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Probe<T> {
    /// How far before the end of the factor it looks.
    pub depth: usize,
    pub test: T,
}

/// About how many cycles a byte takes.
pub(super) struct Costs {
    pub probes: f32,
    /// With the hits.
    pub all: f32,
}

/// Adds the probe that leaves the fewest hits in `sample`, for as long as it saves more than it
/// costs. Returns the probes, if one pays.
pub(super) fn choose<T: Test>(
    factors: &[Factor],
    sample: &[u8],
    shares: &Shares,
) -> Option<(Vec<Probe<T>>, Costs)> {
    let with_table = |depth| {
        let test = T::new(factors, depth);
        (Probe { depth, test }, std::array::from_fn(|byte| test.buckets(byte as u8)))
    };
    let mut all: Vec<(Probe<T>, [u8; 256])> = (0..DEPTH).map(with_table).collect();
    all.retain(|(_, table)| *table != [u8::MAX; 256]);
    let cost_of = |hits: usize| FALSE_HIT_COST * hits as f32 / sample.len() as f32;
    let after = |(probe, table): &(Probe<T>, [u8; 256]), (at, buckets): (u32, u8)| {
        buckets & table[usize::from(sample[at as usize - probe.depth])]
    };
    // The first probe is chosen by single bytes, which is much quicker.
    let share = |(_, table): &(Probe<T>, [u8; 256])| {
        shares.of((0..=u8::MAX).filter(|&byte| table[usize::from(byte)] != 0))
    };
    let first = all.iter().map(|it| (share(it), it)).min_by(|a, b| a.0.total_cmp(&b.0));
    let (_, first) = first.filter(|&(share, _)| share < MOST_PASSING)?;
    let places = (DEPTH as u32..sample.len() as u32).map(|at| (at, after(first, (at, u8::MAX))));
    let mut hits = with_buckets(places);
    let mut probes = vec![first.0];
    while probes.len() < MOST_PROBES {
        let tried = hits.iter().step_by(hits.len() / TRIED_HITS + 1);
        let passing = |it: &_| tried.clone().filter(|&&hit| after(it, hit) != 0).count();
        let Some(best) = all.iter().min_by_key(|it| passing(it)) else { break };
        let left = with_buckets(hits.iter().map(|&hit| (hit.0, after(best, hit))));
        if cost_of(hits.len() - left.len()) <= T::COST {
            break;
        }
        hits = left;
        probes.push(best.0);
    }
    let own = T::COST * probes.len() as f32;
    Some((probes, Costs { probes: own, all: own + cost_of(hits.len()) }))
}

/// The places that have a bucket left. A filter would be a branch that cannot be foreseen.
fn with_buckets(places: impl ExactSizeIterator<Item = (u32, u8)>) -> Vec<(u32, u8)> {
    let (mut hits, mut count) = (vec![(0, 0); places.len()], 0);
    for place in places {
        hits[count] = place;
        count += usize::from(place.1 != 0);
    }
    hits.truncate(count);
    hits
}
