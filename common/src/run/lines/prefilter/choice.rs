//! Choosing probes on a sample of the text itself, so that they suit any language.

use super::factors::{DEPTH, Factor, Shares};
use super::probes::{Probe, Probes, Test};
use super::scan::{Cascade, MOST_LEADING};
use crate::raw::simd::Vectors;
use crate::run::lines::strides::STRIDE;

/// So many are always taken, since the sample is too short to show what they save.
const LEAST_PROBES: usize = 4;
const MOST_PROBES: usize = 6;

/// About how many cycles it takes to come back to a stride, and to check a hit in vain.
const FLAG_COST: f32 = 30.0;
pub(super) const FALSE_HIT_COST: f32 = 100.0;

/// About how many cycles a byte takes to come from memory. Probes within that time cost nothing, and
/// guard against text that is unlike the sample.
const MEMORY_COST: f32 = 0.1;

/// A probe that passes more of the text than this cannot pay.
const MOST_PASSING: f64 = 0.99;

/// So many hits are enough to tell which probe to add.
const TRIED_HITS: usize = 1024;

/// How the probes of one kind do on the sample. Costs are in cycles for a byte.
struct Trial {
    probes: Probes,
    probe_cost: f32,
    /// The share of the strides that have a hit, after each probe.
    flagged: Vec<f32>,
    /// The cost of checking the hits that pass all probes.
    hit_cost: f32,
}

/// The cheapest cascade for text like `sample`, and about how many cycles it takes for a byte.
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
    let (mut best, mut least) = (None, f32::INFINITY);
    for first in trials.iter().flatten() {
        for leading in (1..=MOST_LEADING.min(first.flagged.len())).rev() {
            let first_cost = MEMORY_COST.max(first.probe_cost * leading as f32);
            for second in trials.iter().flatten() {
                let probing = second.probe_cost * second.flagged.len() as f32;
                let second_cost = FLAG_COST / STRIDE as f32 + probing;
                let cost = first_cost + first.flagged[leading - 1] * second_cost;
                if cost + second.hit_cost < least {
                    least = cost + second.hit_cost;
                    let (first, second) = (first.probes.clone(), second.probes.clone());
                    best = Some((Cascade { vectors, first, leading, second }, cost));
                }
            }
        }
    }
    best
}

/// Adds the probe that leaves the fewest hits in `sample`, for as long as it saves more than it costs.
fn trial<T: Test>(
    kind: fn(Vec<Probe<T>>) -> Probes,
    factors: &[Factor],
    sample: &[u8],
    vectors: Vectors,
) -> Option<Trial> {
    let with_table = |depth| {
        let test = T::new(factors, depth)?;
        Some((Probe { depth, test }, std::array::from_fn(|key| test.buckets(key as u8))))
    };
    let mut all: Vec<(Probe<T>, [u8; 256])> = (0..DEPTH).filter_map(with_table).collect();
    if all.is_empty() {
        return None;
    }
    let keys: Vec<u8> = sample.array_windows().map(|&pair| T::key(pair)).collect();
    let cost_of = |hits: usize| FALSE_HIT_COST * hits as f32 / keys.len() as f32;
    let after = |(probe, table): &(Probe<T>, [u8; 256]), (at, buckets): (u32, u8)| {
        buckets & table[usize::from(keys[at as usize - probe.depth])]
    };
    // The first probe is chosen by single keys, which is much quicker. They also break ties.
    let shares = Shares::new(&keys);
    let share = |(_, table): &(Probe<T>, [u8; 256])| {
        let of_key = |key: u8| shares.of(key) * f64::from(table[usize::from(key)].count_ones());
        (0..=u8::MAX).map(of_key).sum::<f64>() / f64::from(u8::BITS)
    };
    all.retain(|it| share(it) < MOST_PASSING);
    all.sort_by_cached_key(|it| share(it).to_bits());
    let first = (!all.is_empty()).then(|| all.remove(0))?;
    let places = (DEPTH as u32..keys.len() as u32).map(|at| (at, after(&first, (at, u8::MAX))));
    let mut hits = with_buckets(places);
    let (mut probes, mut flagged) = (vec![first.0], vec![flagged_share(&hits, keys.len())]);
    let probe_cost = T::COSTS[usize::from(vectors.is_wide())];
    while probes.len() < MOST_PROBES {
        let tried = hits.iter().step_by(hits.len() / TRIED_HITS + 1);
        let passing = |it: &_| tried.clone().filter(|&&hit| after(it, hit) != 0).count();
        let Some(best) = (0..all.len()).min_by_key(|&it| passing(&all[it])) else { break };
        let best = all.remove(best);
        let left = with_buckets(hits.iter().map(|&hit| (hit.0, after(&best, hit))));
        if probes.len() >= LEAST_PROBES
            && cost_of(hits.len() - left.len()) <= probe_cost * flagged[probes.len() - 1]
        {
            break;
        }
        hits = left;
        probes.push(best.0);
        flagged.push(flagged_share(&hits, keys.len()));
    }
    Some(Trial { probes: kind(probes), probe_cost, flagged, hit_cost: cost_of(hits.len()) })
}

/// The share of the strides that have one of `hits`, in a text of this length.
fn flagged_share(hits: &[(u32, u8)], length: usize) -> f32 {
    let strides = hits.chunk_by(|a, b| a.0 as usize / STRIDE == b.0 as usize / STRIDE).count();
    (strides * STRIDE) as f32 / length as f32
}

/// The places that have a bucket left. A filter would be a branch that cannot be foreseen.
fn with_buckets(places: impl Iterator<Item = (u32, u8)>) -> Vec<(u32, u8)> {
    let mut hits = Vec::new();
    for place in places {
        hits.push(place);
        hits.truncate(hits.len() - usize::from(place.1 == 0));
    }
    hits
}
