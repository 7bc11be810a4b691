//! The words of an automaton: in order, at random, or counted.

use std::ops::{Bound, RangeBounds};

use super::count::{Lengths, count};
use super::cover::cover;
use super::enumerate::Enumerator;
use super::sample::{Sampler, sample_distinct};
use crate::automaton::{Limits, Nfa, Result, Symbol};

/// The words of an automaton that have some lengths.
///
/// ```
/// use statepipe_common::algorithms::Words;
/// use statepipe_common::{Limits, Nfa};
///
/// let (nfa, limits) = (Nfa::from_pattern("[ab]*")?, Limits::default());
/// assert_eq!(Words::new(&nfa, ..=3, &limits).count()?.as_deref(), Some("15"));
/// # Ok::<(), statepipe_common::Error>(())
/// ```
#[derive(Clone, Copy, Debug)]
pub struct Words<'a> {
    nfa: &'a Nfa,
    lengths: Lengths,
    limits: &'a Limits,
}

impl<'a> Words<'a> {
    /// The words of `nfa` whose number of symbols is among `lengths`.
    pub fn new(nfa: &'a Nfa, lengths: impl RangeBounds<usize>, limits: &'a Limits) -> Self {
        let min = match lengths.start_bound() {
            Bound::Included(&min) => min,
            Bound::Excluded(&below) => below.saturating_add(1),
            Bound::Unbounded => 0,
        };
        let lengths = match lengths.end_bound() {
            Bound::Included(&max) => Lengths { min, max: Some(max) },
            Bound::Excluded(0) => Lengths { min: 1, max: Some(0) },
            Bound::Excluded(&above) => Lengths { min, max: Some(above - 1) },
            Bound::Unbounded => Lengths { min, max: None },
        };
        Self { nfa, lengths, limits }
    }

    /// Gives `take` the words, shortest first and then in order, while it returns `true`.
    pub fn visit(self, take: impl FnMut(&[Symbol]) -> Result<bool>) -> Result<()> {
        Enumerator::new(self.nfa, self.lengths, self.limits)?.visit(take)
    }

    /// How many there are, in decimal. `None` means infinitely many.
    pub fn count(self) -> Result<Option<String>> {
        count(self.nfa, self.lengths, self.limits)
    }

    /// Random words without end, unless there is none. It draws a length evenly, and then a word of
    /// that length. Without a greatest length, words are up to 16 symbols longer than the shortest.
    pub fn sample(self, seed: u64) -> Result<impl Iterator<Item = Vec<Symbol>> + use<>> {
        Sampler::new(self.nfa, self.lengths, seed, self.limits)
    }

    /// Gives `take` random words, none of them twice, while it returns `true`.
    pub fn sample_distinct(
        self,
        seed: u64,
        take: impl FnMut(&[Symbol]) -> Result<bool>,
    ) -> Result<()> {
        sample_distinct(self.nfa, self.lengths, seed, self.limits, take)
    }

    /// A few words, of any length, that between them take every useful transition of `nfa`.
    pub fn covering(nfa: &Nfa) -> impl Iterator<Item = Vec<Symbol>> + use<> {
        cover(nfa)
    }
}
