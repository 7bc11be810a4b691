//! How nearly one language is another, for partial credit.

use num_bigint::BigUint;

use super::count::Layers;
use super::intersect;
use crate::automaton::{Limits, Nfa, Result};

/// For each length up to `longest`, how many words `nfa` has.
fn counts(nfa: &Nfa, longest: usize, limits: &Limits) -> Result<Vec<BigUint>> {
    let mut layers = Layers::new(nfa, limits)?;
    let mut layer = layers.first();
    let mut counts = Vec::new();
    for _ in 0..=longest {
        counts.push(layers.accepted(&layer));
        layer = layers.after(&layer);
        limits.check_memory(layers.bytes)?;
    }
    Ok(counts)
}

/// The mean of the fractions whose whole is not 0, or 1 if there is none.
fn mean(fractions: &[(BigUint, BigUint)]) -> f64 {
    const ONE: u32 = 1 << 30;
    let share = |(part, whole): &(BigUint, BigUint)| {
        f64::from(u32::try_from(part * ONE / whole).unwrap_or(ONE)) / f64::from(ONE)
    };
    let shares: Vec<f64> =
        fractions.iter().filter(|(_, whole)| *whole != BigUint::ZERO).map(share).collect();
    if shares.is_empty() { 1.0 } else { shares.iter().sum::<f64>() / shares.len() as f64 }
}

/// The share of the words of `reference` that `answer` accepts, times the share of the other words
/// that it rejects. Each share is a mean over the lengths up to `longest`. One share of all words
/// would reward an answer that rejects everything, wherever the reference is sparse.
///
/// `symbols` is the size of the alphabet, which must include the symbols of both automata.
pub(crate) fn agreement(
    reference: &Nfa,
    answer: &Nfa,
    symbols: usize,
    longest: usize,
    limits: &Limits,
) -> Result<f64> {
    let both = counts(&intersect(reference, answer, limits)?, longest, limits)?;
    let (wanted, given) = (counts(reference, longest, limits)?, counts(answer, longest, limits)?);
    let mut all = BigUint::from(1u8);
    let mut accepted = Vec::new();
    let mut rejected = Vec::new();
    for ((wanted, given), both) in wanted.into_iter().zip(given).zip(both) {
        rejected.push((&all + &both - &wanted - given, &all - &wanted));
        accepted.push((both, wanted));
        all *= symbols;
    }
    Ok(mean(&accepted) * mean(&rejected))
}
