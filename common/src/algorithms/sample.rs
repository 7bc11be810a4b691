//! Drawing words uniformly.
//!
//! A word is drawn from its end. Each choice is weighted by the number of words that lead up to it.

use num_bigint::BigUint;
use rand_core::{Rng, SeedableRng};
use rand_pcg::Pcg64;

use super::count::{Layer, Layers, Lengths};
use crate::automaton::{Edge, Limits, Nfa, Result, Rows, Symbol};

/// Where no greatest length is given, how far beyond the shortest word the lengths go.
const SPREAD: usize = 16;

/// The one node of a tree that even the smallest layer has.
const LAYER_BYTES: usize = 512;

/// An endless stream of random words, or an empty one if there is no word.
///
/// It draws a length evenly among those that have words, and then a word evenly among those of that
/// length. One seed gives the same words on every machine.
pub struct Sampler {
    counter: Layers,
    layers: Vec<Layer>,
    incoming: Rows<Edge>,
    lengths: Vec<usize>,
    random: Pcg64,
}

impl std::fmt::Debug for Sampler {
    fn fmt(&self, out: &mut std::fmt::Formatter) -> std::fmt::Result {
        out.debug_struct("Sampler").field("lengths", &self.lengths).finish_non_exhaustive()
    }
}

impl Sampler {
    /// Without a greatest length, words are up to 16 symbols longer than the shortest.
    pub fn new(nfa: &Nfa, lengths: Lengths, seed: u64, limits: &Limits) -> Result<Self> {
        let mut counter = Layers::new(nfa, limits)?;
        let (mut layers, mut usable) = (Vec::new(), Vec::new());
        let (mut layer, mut max) = (counter.first(), lengths.max);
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

fn index_below(random: &mut Pcg64, bound: usize) -> usize {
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
        let Layers { dfa, widths, .. } = &self.counter;
        let last = &self.layers[length];
        let mut rank = below(&mut self.random, &self.counter.accepted(last));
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
