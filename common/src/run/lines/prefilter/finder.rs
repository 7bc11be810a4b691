//! Looking for factors in text: vectors probe every place, and the hits are then checked in full.

use memchr::memmem;

use super::choice::choose;
use super::factors::{DEPTH, Factor, Shares, allowed, required_factors};
use super::probes::dealt;
use super::scan::Cascade;
use crate::automaton::Nfa;
use crate::raw::simd::Vectors;

/// With more, most pairs of letters pass some bucket.
const MOST_FACTORS: usize = 400;

/// About how many cycles `memmem` takes for a byte.
const LITERAL_COST: f32 = 0.12;

#[derive(Debug)]
pub(in crate::run::lines) struct Finder {
    search: Search,
    /// For each depth and byte, the factors that allow it. Beyond 64, neighbours share a bit.
    exact: Box<[[u64; 256]; DEPTH]>,
    /// About how many cycles a byte takes, apart from the hits.
    pub cost: f32,
}

#[derive(Debug)]
enum Search {
    Probes(Cascade),
    /// Where there are no vectors of ours.
    Literal(Box<memmem::Finder<'static>>),
}

impl Finder {
    /// The search for what a word of `nfa` must contain, suited to text like `sample`.
    pub fn new(nfa: &Nfa, sample: &[u8], vectors: Option<Vectors>) -> Option<Self> {
        let factors = &required_factors(nfa, &Shares::new(sample))?;
        if factors.is_empty() || factors.len() > MOST_FACTORS || factors.iter().any(Vec::is_empty) {
            return None;
        }
        let (search, cost) = match vectors {
            Some(vectors) => {
                choose(factors, sample, vectors).map(|it| (Search::Probes(it.0), it.1))?
            }
            None => (Search::Literal(Box::new(longest_literal(factors)?)), LITERAL_COST),
        };
        let mut exact = Box::new([[0; 256]; DEPTH]);
        for (depth, allowing) in exact.iter_mut().enumerate() {
            for (bucket, factor) in dealt(factors, u64::BITS) {
                for byte in allowed(factor, depth).iter() {
                    allowing[usize::from(byte)] |= 1 << bucket;
                }
            }
        }
        Some(Self { search, exact, cost })
    }

    /// A function from a place in `text` to the next at which a factor may end. It errs only by being
    /// early, and must be asked in order. `false_hits` counts the places that were checked in vain.
    pub fn search(
        &self,
        text: &[u8],
        false_hits: &mut usize,
    ) -> impl FnMut(usize) -> Option<usize> {
        let strides = match &self.search {
            Search::Probes(cascade) => cascade.hits(text),
            Search::Literal(_) => Vec::new(),
        };
        let mut next = 0;
        move |from| {
            if let Search::Literal(finder) = &self.search {
                return Some(from + finder.find(&text[from..])?);
            }
            loop {
                let &(origin, hits) = strides.get(next)?;
                let mut hits = hits & u128::MAX.unbounded_shl(from.saturating_sub(origin) as u32);
                while hits != 0 {
                    let hit = origin + hits.trailing_zeros() as usize;
                    if self.ends_factor(&text[..=hit]) {
                        return Some(hit);
                    }
                    *false_hits += 1;
                    hits &= hits - 1;
                }
                next += 1;
            }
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

fn longest_literal(factors: &[Factor]) -> Option<memmem::Finder<'static>> {
    let [factor] = factors else { return None };
    let run = factor.split(|set| set.only().is_none()).max_by_key(|run| run.len())?;
    let literal: Vec<u8> = run.iter().rev().filter_map(|set| set.only()).collect();
    (!literal.is_empty()).then(|| memmem::Finder::new(&literal).into_owned())
}
