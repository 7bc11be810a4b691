//! Looking for factors in text: vectors probe every place, and the hits are then checked in full.

use memchr::memmem;

use super::factors::{DEPTH, Factor, Shares, required_factors};
use super::probes::{MOST_PROBES, Nibbles, Only, Probe, Range, Test, allows, choose};
use crate::automaton::Nfa;
use crate::raw::simd::{Job, PIECE, Simd, Vectors, fetch};
use crate::run::lines::strides::{self, BEFORE, BLOCK, STRIDE, Stride, stride_at};

/// A factor is a bit of a word.
const MOST_FACTORS: usize = 64;

const _: () = assert!(DEPTH <= BEFORE);

/// How far ahead the text is prefetched. On AMD's Zen 3, 512 to 1,024 bytes save a tenth of a search,
/// and 2,048 or more save little.
const AHEAD: usize = 768;

/// More of the text would take longer to study than it could save.
const SAMPLE: usize = 24 << 10;

/// The places in a chunk at which a factor may end: the starts of strides, each with a bit for each
/// of its bytes.
#[derive(Default)]
pub(in crate::run::lines) struct Hits {
    strides: Vec<(usize, u128)>,
    next: usize,
    /// How many were checked in vain.
    pub false_ones: usize,
}

#[derive(Debug)]
pub(in crate::run::lines) struct Finder {
    method: Method,
    /// For each depth and byte, the factors that allow it.
    exact: Box<[[u64; 256]; DEPTH]>,
    /// About how many cycles a byte takes, apart from the hits.
    pub cost: f32,
}

#[derive(Debug)]
enum Method {
    Bytes(Vectors, Vec<Probe<Only>>),
    Ranges(Vectors, Vec<Probe<Range>>),
    Nibbles(Vectors, Vec<Probe<Nibbles>>),
    /// Where there are no vectors of ours.
    Literal(Box<memmem::Finder<'static>>),
}

impl Finder {
    /// The search for what a word of `nfa` must contain, suited to text like `sample`.
    pub fn new(nfa: &Nfa, sample: &[u8], vectors: Option<Vectors>) -> Option<Self> {
        let sample = &sample[..sample.len().min(SAMPLE)];
        let shares = &Shares::new(sample);
        let factors = &required_factors(nfa, shares)?;
        if factors.is_empty() || factors.len() > MOST_FACTORS || factors.iter().any(Vec::is_empty) {
            return None;
        }
        let (method, cost) = match vectors {
            Some(vectors) => cheapest(vectors, factors, sample, shares)?,
            None => (Method::Literal(Box::new(longest_literal(factors)?)), Nibbles::COST),
        };
        let mut exact = Box::new([[0; 256]; DEPTH]);
        for (depth, allowing) in exact.iter_mut().enumerate() {
            for (index, factor) in factors.iter().enumerate() {
                for (byte, factors) in allowing.iter_mut().enumerate() {
                    *factors |= u64::from(allows(factor, depth, byte)) << index;
                }
            }
        }
        Some(Self { method, exact, cost })
    }

    /// Collects the hits in `text`, which must have two strides.
    pub fn scan(&self, text: &[u8], hits: &mut Hits) {
        hits.strides.clear();
        (hits.next, hits.false_ones) = (0, 0);
        match &self.method {
            Method::Bytes(vectors, probes) => scan(*vectors, probes, text, &mut hits.strides),
            Method::Ranges(vectors, probes) => scan(*vectors, probes, text, &mut hits.strides),
            Method::Nibbles(vectors, probes) => scan(*vectors, probes, text, &mut hits.strides),
            Method::Literal(_) => {}
        }
    }

    /// The first place from `from` on at which a factor may end. It errs only by being early.
    pub fn find(&self, text: &[u8], hits: &mut Hits, from: usize) -> Option<usize> {
        if let Method::Literal(finder) = &self.method {
            return Some(from + finder.find(&text[from..])?);
        }
        loop {
            let (origin, mut bits) = *hits.strides.get(hits.next)?;
            let passed = from.saturating_sub(origin).min(STRIDE) as u32;
            bits &= u128::MAX.unbounded_shl(passed);
            while bits != 0 {
                let hit = origin + bits.trailing_zeros() as usize;
                if self.ends_factor(text.get(..=hit)?) {
                    return Some(hit);
                }
                hits.false_ones += 1;
                bits &= bits - 1;
            }
            hits.next += 1;
        }
    }

    /// Whether a factor ends with the last byte of `text`, as far as that is long enough to tell.
    #[inline]
    fn ends_factor(&self, text: &[u8]) -> bool {
        match text.last_chunk::<DEPTH>() {
            Some(last) => self.fits(last),
            None => self.fits(text),
        }
    }

    #[inline(always)]
    fn fits(&self, last: &[u8]) -> bool {
        // To stop early would be a branch that cannot be foreseen.
        let mut factors = u64::MAX;
        for (allowing, &byte) in self.exact.iter().zip(last.iter().rev()) {
            factors &= allowing[usize::from(byte)];
        }
        factors != 0
    }
}

/// The kind of probes that does best on `sample`, and the cycles that they take for a byte.
fn cheapest(
    vectors: Vectors,
    factors: &[Factor],
    sample: &[u8],
    shares: &Shares,
) -> Option<(Method, f32)> {
    let methods = [
        choose(factors, sample, shares)
            .map(|(probes, costs)| (Method::Bytes(vectors, probes), costs)),
        choose(factors, sample, shares)
            .map(|(probes, costs)| (Method::Ranges(vectors, probes), costs)),
        choose(factors, sample, shares)
            .map(|(probes, costs)| (Method::Nibbles(vectors, probes), costs)),
    ];
    let (method, costs) =
        methods.into_iter().flatten().min_by(|a, b| a.1.all.total_cmp(&b.1.all))?;
    Some((method, costs.probes))
}

fn longest_literal(factors: &[Factor]) -> Option<memmem::Finder<'static>> {
    let [factor] = factors else { return None };
    let run = factor.split(|set| set.only().is_none()).max_by_key(|run| run.len())?;
    let literal: Vec<u8> = run.iter().rev().filter_map(|set| set.only()).collect();
    (!literal.is_empty()).then(|| memmem::Finder::new(&literal).into_owned())
}

fn scan<T: Test>(
    vectors: Vectors,
    probes: &[Probe<T>],
    text: &[u8],
    strides: &mut Vec<(usize, u128)>,
) {
    match probes.len() {
        1 => vectors.run(Scan::<T, 1> { probes, text, strides }),
        2 => vectors.run(Scan::<T, 2> { probes, text, strides }),
        3 => vectors.run(Scan::<T, 3> { probes, text, strides }),
        4 => vectors.run(Scan::<T, 4> { probes, text, strides }),
        5 => vectors.run(Scan::<T, 5> { probes, text, strides }),
        _ => vectors.run(Scan::<T, MOST_PROBES> { probes, text, strides }),
    }
}

/// Probes all places of `text`. The first few are hits, since probes reach back.
struct Scan<'a, T, const PROBES: usize> {
    probes: &'a [Probe<T>],
    text: &'a [u8],
    strides: &'a mut Vec<(usize, u128)>,
}

impl<T: Test, const PROBES: usize> Job for Scan<'_, T, PROBES> {
    type Output = ();

    #[inline(always)]
    fn run<S: Simd>(self, simd: S) {
        let Self { probes, text, strides } = self;
        let zero = simd.splat(0);
        let mut prepared = [(0, [zero; 2]); PROBES];
        for (slot, probe) in prepared.iter_mut().zip(probes) {
            *slot = (probe.depth, probe.test.prepare(simd));
        }
        strides.push((0, (1 << BEFORE) - 1));
        strides.push((BEFORE, probe::<S, T>(simd, &prepared, stride_at(text, BEFORE))));
        // With room of its own for the hits, the loop calls nothing, and keeps its vectors in registers.
        let mut found = [(0, 0); BLOCK / STRIDE];
        let all = strides::strides(text);
        for first in all.clone().step_by(BLOCK) {
            let mut count = 0;
            for origin in (first..all.end.min(first + BLOCK)).step_by(STRIDE) {
                fetch(text, origin + AHEAD);
                fetch(text, origin + AHEAD + STRIDE / 2);
                let stride = stride_at(text, origin);
                if let bits @ 1.. = probe::<S, T>(simd, &prepared, stride) {
                    found[count] = (origin, bits);
                    count += 1;
                }
            }
            if count > 0 {
                strides.extend_from_slice(&found[..count]);
            }
        }
        let last = text.len() - STRIDE;
        strides.push((last, probe::<S, T>(simd, &prepared, stride_at(text, last))));
    }
}

/// A bit for each place of the stride that passes all tests, each at its depth.
#[inline(always)]
fn probe<S: Simd, T: Test>(simd: S, tests: &[(usize, [S::Vector; 2])], stride: &Stride) -> u128 {
    let (mut parts, mut any_hit) = ([simd.splat(u8::MAX); STRIDE / (2 * PIECE)], simd.splat(0));
    let parts = &mut parts[..STRIDE / S::WIDTH];
    for (index, buckets) in parts.iter_mut().enumerate() {
        for &(depth, test) in tests {
            let bytes = simd.load(&stride[BEFORE + index * S::WIDTH - depth.min(DEPTH)..]);
            *buckets = simd.and(*buckets, T::apply(simd, test, bytes));
        }
        any_hit = simd.or(any_hit, *buckets);
    }
    let mut bits = 0;
    if simd.nonzero(any_hit) != 0 {
        for (index, &buckets) in parts.iter().enumerate() {
            bits |= u128::from(simd.nonzero(buckets)) << (index * S::WIDTH);
        }
    }
    bits
}
