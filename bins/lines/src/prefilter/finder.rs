//! Looking for factors in text: vectors probe every place, and the hits are then checked in full.

use aho_corasick::packed;
use memchr::memmem;
use statepipe_common::run::Factor;

use super::choice::choose;

use super::probes::in_buckets;
use super::scan::Cascade;
use crate::raw::simd::Vectors;
use statepipe_common::Nfa;

/// With more, most pairs of letters pass some bucket.
const MOST_FACTORS: usize = 400;

/// About how many cycles `memmem` takes for a byte.
const LITERAL_COST: f32 = 0.12;
/// The same for a search for several literals.
const LITERALS_COST: f32 = 0.4;

#[derive(Debug)]
pub(crate) struct Finder {
    search: Search,
    /// For each depth and byte, the factors that allow it. Beyond 64, neighbours share a bit.
    exact: Box<[[u64; 256]; Factor::MAX_LENGTH]>,
    /// About how many cycles a byte takes, apart from the hits.
    pub cost: f32,
}

#[derive(Debug)]
enum Search {
    Probes(Cascade),
    /// Where there are no vectors of ours: a part of the one factor, or a part of each.
    Literal(Box<memmem::Finder<'static>>),
    Literals(packed::Searcher),
}

impl Finder {
    /// The search for what a word of `nfa` must contain, suited to text like `sample`.
    pub fn new(nfa: &Nfa, sample: &[u8], vectors: Option<Vectors>) -> Option<Self> {
        let factors = &Factor::required(nfa, sample)?;
        if factors.len() > MOST_FACTORS {
            return None;
        }
        let (search, cost) = match (vectors, &factors[..]) {
            (Some(vectors), _) => {
                let (cascade, cost) = choose(factors, sample, vectors)?;
                (Search::Probes(cascade), cost)
            }
            (None, [factor]) => {
                let finder = memmem::Finder::new(&longest_literal(factor)?).into_owned();
                (Search::Literal(Box::new(finder)), LITERAL_COST)
            }
            (None, _) => {
                let literals: Vec<Vec<u8>> =
                    factors.iter().map(longest_literal).collect::<Option<_>>()?;
                (Search::Literals(packed::Searcher::new(literals)?), LITERALS_COST)
            }
        };
        let mut exact = Box::new([[0; 256]; Factor::MAX_LENGTH]);
        for (depth, allowing) in exact.iter_mut().enumerate() {
            for (bucket, factor) in in_buckets(factors, u64::BITS) {
                for byte in factor.allowed(depth) {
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
            Search::Literal(_) | Search::Literals(_) => Vec::new(),
        };
        let mut next = 0;
        move |from| {
            match &self.search {
                Search::Literal(finder) => return Some(from + finder.find(&text[from..])?),
                Search::Literals(searcher) => {
                    return Some(from + searcher.find(&text[from..])?.start());
                }
                Search::Probes(_) => {}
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
        match text.last_chunk::<{ Factor::MAX_LENGTH }>() {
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

/// The longest run of places in `factor` that each allow only one byte.
pub(super) fn longest_literal(factor: &Factor) -> Option<Vec<u8>> {
    let only_byte = |depth| {
        let mut bytes = factor.allowed(depth);
        bytes.next().filter(|_| bytes.next().is_none())
    };
    let places: Vec<Option<u8>> = (0..factor.length()).rev().map(only_byte).collect();
    let run = places.split(Option::is_none).max_by_key(|run| run.len())?;
    (!run.is_empty()).then(|| run.iter().flatten().copied().collect())
}
