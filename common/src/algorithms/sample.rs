//! Drawing words uniformly.
//!
//! A word is drawn from its end. Each choice is weighted by the number of words that lead up to it.

use hashbrown::HashMap;
use num_bigint::BigUint;
use rand_core::{Rng, SeedableRng};
use rand_pcg::Pcg64;

use super::count::{Layer, Layers, Lengths};
use crate::automaton::{Edge, Limits, Nfa, Result, Rows, Symbol};

/// Where no greatest length is given, how far beyond the shortest word the lengths go.
const SPREAD: usize = 16;

/// The one node of a tree that even the smallest layer has.
const LAYER_BYTES: usize = 512;

/// What a pair of numbers takes in a table, apart from their digits.
const ENTRY_BYTES: usize = 128;

/// An endless stream of random words, or an empty one if there is no word.
///
/// It draws a length evenly among those that have words, and then a word evenly among those of that
/// length. One seed gives the same words on every machine.
pub(crate) struct Sampler {
    counter: Layers,
    layers: Vec<Layer>,
    incoming: Rows<Edge>,
    lengths: Vec<usize>,
    random: Pcg64,
}

impl Sampler {
    /// Without a greatest length, words are up to 16 symbols longer than the shortest.
    pub fn new(nfa: &Nfa, lengths: Lengths, seed: u64, limits: &Limits) -> Result<Self> {
        let mut counter = Layers::new(nfa, limits)?;
        let mut layers = Vec::new();
        let mut usable = Vec::new();
        let mut layer = counter.first();
        let mut max = lengths.max;
        while !layer.is_empty() && max.is_none_or(|max| layers.len() <= max) {
            if layers.len() >= lengths.min && counter.accepted(&layer) != BigUint::ZERO {
                usable.push(layers.len());
                max.get_or_insert(layers.len() + SPREAD);
            }
            let next = counter.after(&layer);
            layers.push(std::mem::replace(&mut layer, next));
            limits.check_memory(counter.bytes + LAYER_BYTES * layers.len())?;
        }
        let incoming = counter.dfa.incoming();
        Ok(Self { counter, layers, incoming, lengths: usable, random: Pcg64::seed_from_u64(seed) })
    }
}

/// Gives `visit` random words, none of them twice, while it returns true and there are more. Without
/// a greatest length, longer words follow when the shorter ones are used up.
pub(crate) fn sample_distinct(
    nfa: &Nfa,
    mut lengths: Lengths,
    seed: u64,
    limits: &Limits,
    mut visit: impl FnMut(&[Symbol]) -> Result<bool>,
) -> Result<()> {
    loop {
        let mut sampler = Sampler::new(nfa, lengths, seed, limits)?;
        let Some(&longest) = sampler.lengths.last() else { return Ok(()) };
        // For each length, a shuffle of the ranks by Fisher and Yates that stores only what has moved.
        let shuffle = |&length: &usize| {
            (length, sampler.counter.accepted(&sampler.layers[length]), HashMap::new())
        };
        let (mut shuffles, mut bytes): (Vec<_>, _) =
            (sampler.lengths.iter().map(shuffle).collect(), 0);
        while !shuffles.is_empty() {
            let at = index_below(&mut sampler.random, shuffles.len());
            let (length, left, moved) = &mut shuffles[at];
            let place = below(&mut sampler.random, left);
            *left -= 1u8;
            let last = moved.get(left).unwrap_or(&*left).clone();
            let rank = moved.insert(place.clone(), last).unwrap_or(place);
            if !visit(&sampler.word(*length, rank).unwrap_or_default())? {
                return Ok(());
            }
            bytes += ENTRY_BYTES + left.bits() as usize / 4;
            limits.check_memory(bytes)?;
            if *left == BigUint::ZERO {
                shuffles.remove(at);
            }
        }
        lengths.min = longest + 1;
    }
}

/// A number below `bound`, by drawing as many bits until they fit.
fn below(random: &mut Pcg64, bound: &BigUint) -> BigUint {
    let digits = bound.bits().div_ceil(32);
    loop {
        let drawn = BigUint::new((0..digits).map(|_| random.next_u32()).collect())
            >> (32 * digits - bound.bits());
        if drawn < *bound {
            return drawn;
        }
    }
}

pub(super) fn index_below(random: &mut Pcg64, bound: usize) -> usize {
    below(random, &bound.into()).try_into().expect("it is below a usize")
}

/// The choice in which `rank` falls when the weights are laid end to end. `rank` becomes the
/// offset within that choice.
fn locate<T>(rank: &mut BigUint, choices: impl Iterator<Item = (T, BigUint)>) -> Option<T> {
    for (choice, weight) in choices {
        if *rank < weight {
            return Some(choice);
        }
        *rank -= weight;
    }
    None
}

impl Iterator for Sampler {
    type Item = Vec<Symbol>;

    fn next(&mut self) -> Option<Vec<Symbol>> {
        self.lengths.first()?;
        let length = self.lengths[index_below(&mut self.random, self.lengths.len())];
        let rank = below(&mut self.random, &self.counter.accepted(&self.layers[length]));
        self.word(length, rank)
    }
}

impl Sampler {
    /// The accepted word that has this `rank` among those of its `length`.
    fn word(&self, length: usize, mut rank: BigUint) -> Option<Vec<Symbol>> {
        let Layers { dfa, widths, .. } = &self.counter;
        let last = &self.layers[length];
        let ends = last.iter().filter(|(state, _)| dfa.is_accepting(**state));
        let mut state = locate(&mut rank, ends.map(|(&state, words)| (state, words.clone())))?;

        let mut word = vec![0; length];
        for (symbol, layer) in word.iter_mut().zip(&self.layers).rev() {
            let weighted = |edge: &Edge| Some((*edge, layer.get(&edge.to)? * widths[edge.label]));
            let edge = locate(&mut rank, self.incoming.row(state).iter().filter_map(weighted))?;
            let offset = (&rank % widths[edge.label]).try_into().ok()?;
            *symbol = dfa.labels[edge.label].nth(offset)?;
            rank /= widths[edge.label];
            state = edge.to;
        }
        Some(word)
    }
}
