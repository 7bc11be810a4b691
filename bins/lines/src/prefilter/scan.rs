//! Probing every place of a text, in two passes.
//!
//! The first has few probes, and only flags the strides that have a hit, so it has no branch to
//! mispredict. It reads the text in several *lanes* at once, since memory delivers those faster than
//! a single one. The second pass has more probes, and finds the hits within the flagged strides.

use std::ops::Range;

use statepipe_common::run::Factor;

use super::probes::{Probe, Probes, Test};
use crate::raw::simd::{CACHE_LINE, Cache, Job, PIECE, Simd, Vectors, fetch};
use crate::strides::{BEFORE, STRIDE, Stride, padded_stride, stride_at};

const DEPTH: usize = Factor::MAX_LENGTH;
const _: () = assert!(DEPTH < BEFORE);

/// The most probes in the first pass.
pub(super) const MOST_LEADING: usize = 5;

const LANES: usize = 4;

/// How far ahead each lane is prefetched, and the flagged strides, which may have left the cache.
const AHEAD: usize = 1024;
const STRIDES_AHEAD: usize = 8;

/// The start of a stride, and a bit for each of its places that passes all probes.
type Hits = (usize, u128);

/// The probes of the two passes.
#[derive(Debug)]
pub(super) struct Cascade {
    pub vectors: Vectors,
    pub first: Probes,
    /// How many of `first` are used.
    pub leading: usize,
    pub second: Probes,
}

impl Cascade {
    /// In order, the places in flagged strides that pass the probes of the second pass.
    pub fn hits(&self, text: &[u8]) -> Vec<Hits> {
        let strides = &match &self.first {
            Probes::Masked(probes) => flagged(self.vectors, &probes[..self.leading], text),
            Probes::Nibbles(probes) => flagged(self.vectors, &probes[..self.leading], text),
            Probes::LowNibble(probes) => flagged(self.vectors, &probes[..self.leading], text),
            Probes::Pairs(probes) => flagged(self.vectors, &probes[..self.leading], text),
        };
        match &self.second {
            Probes::Masked(probes) => self.vectors.run(SecondPass { probes, text, strides }),
            Probes::Nibbles(probes) => self.vectors.run(SecondPass { probes, text, strides }),
            Probes::LowNibble(probes) => self.vectors.run(SecondPass { probes, text, strides }),
            Probes::Pairs(probes) => self.vectors.run(SecondPass { probes, text, strides }),
        }
    }
}

/// The strides that have a hit. A few at both ends, which are in no lane, always count.
fn flagged<T: Test>(vectors: Vectors, probes: &[Probe<T>], text: &[u8]) -> Vec<Range<usize>> {
    // A shorter first stride keeps the loads of the first probe within lines of the cache.
    let origin = STRIDE - text.as_ptr().addr().wrapping_sub(probes[0].depth) % CACHE_LINE;
    let mut all_flags = vec![1; 1 + text.len().saturating_sub(origin).div_ceil(STRIDE)];
    if let [_, flags @ .., _] = &mut all_flags[..] {
        let text = &text[origin - BEFORE..];
        match probes.len() {
            1 => vectors.run(FirstPass::<T, 1> { probes, text, flags }),
            2 => vectors.run(FirstPass::<T, 2> { probes, text, flags }),
            3 => vectors.run(FirstPass::<T, 3> { probes, text, flags }),
            4 => vectors.run(FirstPass::<T, 4> { probes, text, flags }),
            _ => vectors.run(FirstPass::<T, MOST_LEADING> { probes, text, flags }),
        }
    }
    let stride = |index: usize| {
        let end = origin + index * STRIDE;
        end.saturating_sub(STRIDE)..text.len().min(end)
    };
    memchr::memchr_iter(1, &all_flags).map(stride).collect()
}

/// Clears the flags of strides without a hit. With their number known, the probes stay in registers.
struct FirstPass<'a, T, const PROBES: usize> {
    probes: &'a [Probe<T>],
    text: &'a [u8],
    flags: &'a mut [u8],
}

impl<T: Test, const PROBES: usize> Job for FirstPass<'_, T, PROBES> {
    type Output = ();

    #[inline(always)]
    fn run<S: Simd>(self, simd: S) {
        let Self { probes, text, flags } = self;
        let tests: [_; PROBES] =
            *prepare(simd, probes).first_chunk().expect("the caller has counted them");
        let length = flags.len() / LANES;
        for step in 0..length {
            for lane in 0..LANES {
                let (index, mut any) = (lane * length + step, simd.splat(0));
                let stride = stride_at(text, BEFORE + index * STRIDE);
                fetch(stride, AHEAD, Cache::First);
                fetch(stride, AHEAD + CACHE_LINE, Cache::First);
                for &buckets in &probe::<S, T>(simd, &tests, stride)[..STRIDE / S::WIDTH] {
                    any = simd.or(any, buckets);
                }
                flags[index] = u8::from(simd.nonzero(any) != 0);
            }
        }
    }
}

/// Finds the hits in `strides`.
struct SecondPass<'a, T> {
    probes: &'a [Probe<T>],
    text: &'a [u8],
    strides: &'a [Range<usize>],
}

impl<T: Test> Job for SecondPass<'_, T> {
    type Output = Vec<Hits>;

    #[inline(always)]
    fn run<S: Simd>(self, simd: S) -> Vec<Hits> {
        let Self { probes, text, strides } = self;
        let tests = prepare(simd, probes);
        let (mut hits, mut count) = (vec![(0, 0); strides.len()], 0);
        for (index, span) in strides.iter().enumerate() {
            if let Some(later) = strides.get(index + STRIDES_AHEAD) {
                for offset in [0, CACHE_LINE, STRIDE - 1] {
                    fetch(text, later.start + offset, Cache::First);
                }
            }
            let is_whole = span.start > 0 && span.len() == STRIDE;
            let stride = if is_whole {
                stride_at(text, span.start)
            } else {
                &padded_stride(text, span.start)
            };
            let (parts, mut bits) = (probe::<S, T>(simd, &tests, stride), 0);
            for (index, &buckets) in parts[..STRIDE / S::WIDTH].iter().enumerate() {
                bits |= u128::from(simd.nonzero(buckets)) << (index * S::WIDTH);
            }
            bits &= u128::MAX.unbounded_shr((STRIDE - span.len()) as u32);
            hits[count] = (span.start, bits);
            count += usize::from(bits != 0);
        }
        hits.truncate(count);
        hits
    }
}

#[inline(always)]
fn prepare<S: Simd, T: Test>(simd: S, probes: &[Probe<T>]) -> Vec<(usize, T::Prepared<S>)> {
    let mut tests = Vec::with_capacity(probes.len());
    for probe in probes {
        tests.push((probe.depth, probe.test.prepare(simd)));
    }
    tests
}

/// For each place of the stride, the buckets that pass all tests, each at its depth.
#[inline(always)]
fn probe<S: Simd, T: Test>(
    simd: S,
    tests: &[(usize, T::Prepared<S>)],
    stride: &Stride,
) -> [S::Vector; STRIDE / (2 * PIECE)] {
    let mut parts = [simd.splat(u8::MAX); _];
    for (depth, test) in tests {
        let window = &stride[BEFORE - 1 - DEPTH.min(*depth)..][..=STRIDE];
        for (index, buckets) in parts[..STRIDE / S::WIDTH].iter_mut().enumerate() {
            let bytes = &window[index * S::WIDTH..];
            let pair = [simd.load(bytes), simd.load(&bytes[1..])];
            *buckets = simd.and(*buckets, T::apply(simd, test, pair));
        }
    }
    parts
}

#[cfg(test)]
mod tests {
    use super::*;
    use statepipe_common::{Alphabet, Builder, SymbolSet, Unit};

    const BYTES: &[u8] = b"ab)}y\xC3\xA9";

    fn factor(rng: &mut fastrand::Rng) -> Factor {
        let (length, mut byte) = (rng.usize(2..6), || *rng.choice(BYTES).unwrap());
        let mut builder = Builder::new(Alphabet::new(Unit::Byte));
        let mut state = builder.add_state();
        builder.add_start(state);
        for _ in 0..length {
            let next = builder.add_state();
            builder.add_transition(
                state,
                Some(&SymbolSet::from_iter([byte(), byte()].map(u32::from))),
                next,
            );
            state = next;
        }
        builder.accept(state);
        Factor::required(&builder.finish(), b"").unwrap().remove(0)
    }

    /// Returns how many hits there were.
    fn agrees_with_single_places<T: Test>(
        kind: fn(Vec<Probe<T>>) -> Probes,
        factors: usize,
        seed: u64,
    ) -> usize {
        let mut rng = fastrand::Rng::with_seed(seed);
        let factors: Vec<Factor> = (0..factors).map(|_| factor(&mut rng)).collect();
        let mut text = Vec::new();
        for _ in 0..seed {
            text.extend((0..rng.usize(..20)).map(|_| rng.choice(BYTES).unwrap()));
            text.resize(text.len() + rng.usize(..2 * STRIDE), b' ');
        }
        let probe = |depth| Some(Probe { depth, test: T::new(&factors, depth)? });
        let probes: Vec<_> =
            (0..DEPTH).filter_map(probe).take(rng.usize(1..=MOST_LEADING + 1)).collect();
        if probes.is_empty() {
            return 0;
        }

        let back = |at: usize, by| at.checked_sub(by).map_or(0, |at| text[at]);
        let buckets = |at, Probe { depth, test }: Probe<T>| {
            test.buckets(T::key([back(at, depth + 1), back(at, depth)]))
        };
        let is_hit = |&at: &usize| probes.iter().fold(!0, |all, &it| all & buckets(at, it)) != 0;
        let expected: Vec<usize> = (0..text.len()).filter(is_hit).collect();
        let ends_at = |at: usize, factor: &Factor| {
            (0..factor.length()).all(|depth| factor.allowed(depth).any(|it| it == back(at, depth)))
        };
        for at in (0..text.len()).filter(|&at| factors.iter().any(|it| ends_at(at, it))) {
            assert!(is_hit(&at), "{seed} at {at}");
        }
        for vectors in Vectors::testable() {
            let (first, second) = (kind(probes.clone()), kind(probes.clone()));
            let leading = rng.usize(1..=probes.len().min(MOST_LEADING));
            let mut found = Vec::new();
            for (origin, bits) in (Cascade { vectors, first, leading, second }).hits(&text) {
                found.extend((0..STRIDE).filter(|at| bits >> at & 1 == 1).map(|at| origin + at));
            }
            assert_eq!(found, expected, "{seed} with {vectors:?}");
        }
        expected.len()
    }

    #[test]
    fn every_kind_of_probe_hits_each_factor_and_does_the_same_in_vectors() {
        let kinds: [fn(u64) -> usize; _] = [
            |seed| agrees_with_single_places(Probes::Masked, 1, seed),
            |seed| agrees_with_single_places(Probes::Nibbles, 1 + seed as usize % 10, seed),
            |seed| agrees_with_single_places(Probes::LowNibble, 10, seed),
            |seed| agrees_with_single_places(Probes::Pairs, 30, seed),
        ];
        for hits in kinds {
            assert!((0..100).map(hits).sum::<usize>() > 100);
        }
    }
}
