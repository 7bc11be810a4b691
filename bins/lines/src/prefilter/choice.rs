//! Choosing the probes of a search, on a sample of the text itself, so that they suit any language.
//!
//! A *factor* is a short run of byte classes, and every accepted line contains one of the factors.
//! A *probe* tests one place of the factors, at a *depth* before their end. It gives a bit for each
//! *bucket* of factors that allows the byte there. A *hit* is a place of the text at which some bucket
//! passes all probes. A search is a [`Cascade`] of two passes: the first has a few probes and flags the
//! *strides* (128 bytes) that have a hit, and the second has more, and looks only at those strides.
//!
//! Each kind of probe is tried on the sample. The kinds and the number of probes for the two passes
//! are then those with the lowest estimated cost. Costs are in cycles for a byte of text.

use statepipe_common::run::Factor;

use super::probes::{Probe, Probes, Test};
use super::scan::{Cascade, MOST_LEADING};
use crate::raw::simd::Vectors;
use crate::strides::STRIDE;

/// Probes that are taken whatever they save, since the sample is too short to show it.
const LEAST_PROBES: usize = 4;
const MOST_PROBES: usize = 6;
/// About how many cycles it takes to come back to a flagged stride.
const FLAG_COST: f32 = 30.0;
/// About how many cycles it takes to check a hit in vain.
pub(super) const FALSE_HIT_COST: f32 = 100.0;
/// About how many cycles a byte takes to come from memory. Probes within that time cost nothing, and
/// guard against text that is unlike the sample.
const MEMORY_COST: f32 = 0.1;
/// A probe that passes a greater share of the text cannot pay.
const MOST_PASSING: f64 = 0.99;
/// The hits on which candidates are compared. More would not change the choice.
const TRIED_HITS: usize = 1024;

/// How the best probes of one kind do on the sample.
struct Trial {
    /// The most selective comes first.
    probes: Probes,
    /// The cost of one probe.
    probe_cost: f32,
    /// The share of the strides that have a hit, with the first probe, the first two, and so on.
    flagged: Vec<f32>,
    /// The cost of checking the hits that pass all probes.
    hit_cost: f32,
}

/// The cheapest cascade for text like `sample`, and its cost without that of checking the hits.
pub(super) fn choose(
    factors: &[Factor],
    sample: &[u8],
    vectors: Vectors,
) -> Option<(Cascade, f32)> {
    // The earliest of equal cascades wins: that with the cheaper kind, and then with more probes.
    let trials = [
        trial(Probes::Masked, factors, sample, vectors),
        trial(Probes::LowNibble, factors, sample, vectors),
        trial(Probes::Nibbles, factors, sample, vectors),
        trial(Probes::Pairs, factors, sample, vectors),
    ];
    let mut best = None;
    let mut least_total = f32::INFINITY;
    for first in trials.iter().flatten() {
        for leading in (1..=MOST_LEADING.min(first.flagged.len())).rev() {
            let first_cost = MEMORY_COST.max(first.probe_cost * leading as f32);
            let flagged_share = first.flagged[leading - 1];
            for second in trials.iter().flatten() {
                let second_cost =
                    FLAG_COST / STRIDE as f32 + second.probe_cost * second.flagged.len() as f32;
                let cost = first_cost + flagged_share * second_cost;
                if cost + second.hit_cost < least_total {
                    least_total = cost + second.hit_cost;
                    let cascade = Cascade {
                        vectors,
                        first: first.probes.clone(),
                        leading,
                        second: second.probes.clone(),
                    };
                    best = Some((cascade, cost));
                }
            }
        }
    }
    best
}

/// A place in the sample, with the buckets that have passed the probes so far.
#[derive(Clone, Copy)]
struct Hit {
    at: u32,
    buckets: u8,
}

/// A probe that may be chosen.
struct Candidate<T> {
    probe: Probe<T>,
    /// The buckets that pass, for each key. A *key* is the byte that a test makes of a place.
    buckets: [u8; 256],
    /// The share of the sample that passes this probe alone, as a mean over the buckets.
    passing_share: f64,
}

impl<T> Candidate<T> {
    /// `hit` with only those of its buckets that pass this probe too.
    fn narrow(&self, hit: Hit, keys: &[u8]) -> Hit {
        let key = keys[hit.at as usize - self.probe.depth];
        Hit { at: hit.at, buckets: hit.buckets & self.buckets[usize::from(key)] }
    }

    /// Those of `hits` that keep a bucket.
    fn survivors(&self, hits: impl Iterator<Item = Hit>, keys: &[u8]) -> Vec<Hit> {
        let mut kept = Vec::new();
        for hit in hits {
            // A test before the push would be a branch that cannot be foreseen.
            let hit = self.narrow(hit, keys);
            kept.push(hit);
            kept.truncate(kept.len() - usize::from(hit.buckets == 0));
        }
        kept
    }
}

/// A probe for each depth at which one can pay, the most selective first.
fn candidates<T: Test>(tests: Vec<Probe<T>>, keys: &[u8]) -> Vec<Candidate<T>> {
    // A key that the sample lacks may still come, so each counts once more.
    let mut counts = [1u32; 256];
    for &key in keys {
        counts[usize::from(key)] += 1;
    }
    let all_passing = (keys.len() + counts.len()) as f64 * f64::from(u8::BITS);

    let mut candidates = Vec::new();
    for probe in tests {
        let buckets: [u8; 256] = std::array::from_fn(|key| probe.test.buckets(key as u8));
        let passing: u32 = (0..256).map(|key| counts[key] * buckets[key].count_ones()).sum();
        let passing_share = f64::from(passing) / all_passing;
        if passing_share < MOST_PASSING {
            candidates.push(Candidate { probe, buckets, passing_share });
        }
    }
    candidates.sort_by(|a, b| a.passing_share.total_cmp(&b.passing_share));
    candidates
}

/// Chooses probes of one `kind` greedily: it adds the one that leaves the fewest hits in `sample`, for
/// as long as that saves more than it costs.
fn trial<T: Test>(
    kind: fn(Vec<Probe<T>>) -> Probes,
    factors: &[Factor],
    sample: &[u8],
    vectors: Vectors,
) -> Option<Trial> {
    let at_depth = |depth| Some(Probe { depth, test: T::new(factors, depth)? });
    let tests: Vec<Probe<T>> = (0..Factor::MAX_LENGTH).filter_map(at_depth).collect();
    if tests.is_empty() {
        return None;
    }
    let keys: Vec<u8> = sample.array_windows().map(|&pair| T::key(pair)).collect();
    let mut candidates = candidates(tests, &keys);
    if candidates.is_empty() {
        return None;
    }
    let probe_cost = T::COSTS[usize::from(vectors.is_wide())];
    let cost_of_hits = |count: usize| FALSE_HIT_COST * count as f32 / keys.len() as f32;

    let first = candidates.remove(0);
    let places =
        (Factor::MAX_LENGTH as u32..keys.len() as u32).map(|at| Hit { at, buckets: u8::MAX });
    let mut hits = first.survivors(places, &keys);
    let mut probes = vec![first.probe];
    let mut flagged = vec![flagged_share(&hits, keys.len())];

    while probes.len() < MOST_PROBES {
        let tried = hits.iter().step_by(hits.len() / TRIED_HITS + 1);
        let hits_left = |&index: &usize| {
            tried.clone().filter(|&&hit| candidates[index].narrow(hit, &keys).buckets != 0).count()
        };
        let Some(best) = (0..candidates.len()).min_by_key(hits_left) else { break };
        let best = candidates.remove(best);
        let survivors = best.survivors(hits.iter().copied(), &keys);

        // The new probe would run only on the strides that are flagged without it.
        let saving = cost_of_hits(hits.len() - survivors.len());
        if probes.len() >= LEAST_PROBES && saving <= probe_cost * flagged[probes.len() - 1] {
            break;
        }
        hits = survivors;
        probes.push(best.probe);
        flagged.push(flagged_share(&hits, keys.len()));
    }
    Some(Trial { probes: kind(probes), probe_cost, flagged, hit_cost: cost_of_hits(hits.len()) })
}

/// The share of the strides that have one of `hits`, in a text of this length.
fn flagged_share(hits: &[Hit], length: usize) -> f32 {
    let strides = hits.chunk_by(|a, b| a.at as usize / STRIDE == b.at as usize / STRIDE).count();
    (strides * STRIDE) as f32 / length as f32
}
