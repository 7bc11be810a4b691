//! Counting words, by counting the paths of a DFA.

use std::collections::BTreeMap;

use num_bigint::BigUint;

use super::reach::is_finite;
use super::{determinize, language};
use crate::automaton::{Dfa, Limits, Nfa, Result, StateId};

/// A range of word lengths, both ends included.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Lengths {
    /// The least length.
    pub min: usize,
    /// The greatest length, if there is one.
    pub max: Option<usize>,
}

/// For each state, how many words of one length lead to it. Those with none are left out.
pub(super) type Layer = BTreeMap<StateId, BigUint>;

/// An entry of a layer, without the digits of its number.
const ENTRY_BYTES: usize = 64;

/// The layers of a DFA without dead states, from length 0 on.
pub(super) struct Layers {
    pub dfa: Dfa,
    /// How many symbols each label has.
    pub widths: Vec<usize>,
    /// How many bytes all the layers so far took.
    pub bytes: usize,
}

impl Layers {
    pub fn new(nfa: &Nfa, limits: &Limits) -> Result<Self> {
        let dfa = determinize(&language(nfa), limits)?;
        Ok(Self { widths: dfa.labels.iter().map(|label| label.len()).collect(), dfa, bytes: 0 })
    }

    pub fn first(&self) -> Layer {
        Layer::from([(self.dfa.start(), 1u8.into())])
    }

    pub fn after(&mut self, layer: &Layer) -> Layer {
        let mut next = Layer::new();
        for (&state, words) in layer {
            for edge in self.dfa.edges(state) {
                *next.entry(edge.to).or_default() += words * self.widths[edge.label];
            }
        }
        self.bytes +=
            next.values().map(|words| ENTRY_BYTES + words.bits() as usize / 8).sum::<usize>();
        next
    }

    pub fn accepted(&self, layer: &Layer) -> BigUint {
        layer
            .iter()
            .filter(|(state, _)| self.dfa.is_accepting(**state))
            .map(|(_, words)| words)
            .sum()
    }
}

/// Old layers are dropped, but making them takes time. So they count towards the memory limit, at
/// this fraction of their size.
const DISCOUNT: usize = 4;

/// The number of accepted words that have one of `lengths`, in decimal. `None` means infinitely many.
pub(crate) fn count(nfa: &Nfa, lengths: Lengths, limits: &Limits) -> Result<Option<String>> {
    if lengths.max.is_none() && !is_finite(nfa) {
        return Ok(None);
    }
    let mut layers = Layers::new(nfa, limits)?;
    let mut layer = layers.first();
    let mut total = BigUint::ZERO;
    for length in 0..=lengths.max.unwrap_or(usize::MAX) {
        if length >= lengths.min {
            total += layers.accepted(&layer);
        }
        layer = layers.after(&layer);
        if layer.is_empty() {
            break;
        }
        limits.check_memory(layers.bytes / DISCOUNT)?;
    }
    Ok(Some(total.to_string()))
}
