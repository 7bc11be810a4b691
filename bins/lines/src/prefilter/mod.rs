//! Prefilter: find the lines that may be accepted, and run the DFA only on those, for as long as that
//! pays. They are the lines with a required factor, or else those that a coarse DFA accepts.

mod choice;

mod finder;
mod method;
mod probes;
mod scan;
mod selection;
#[cfg(test)]
mod tests;

use std::sync::OnceLock;

use memchr::memrchr;
pub(crate) use method::Method;
use selection::Selection;

use super::dfa::Dfas;
use super::marks::{CHUNK, LONG_CHUNK};

/// A shorter chunk is no sample of the text, nor worth the search.
const LEAST_CHUNK: usize = 4096;

/// After a chunk on which it was slower than the DFA, the prefilter rests for this multiple of the
/// time lost. After each further loss in a row, it rests for at least twice as many chunks.
const REST_FOR_LOSS: f32 = 30.0;
/// In chunks.
const LONGEST_REST: usize = 512;

pub(super) struct Prefilter<'a> {
    dfas: &'a Dfas<'a>,
    /// It suits the first chunk that any worker sees.
    method: &'a OnceLock<Option<Method>>,
    selection: Selection,
    /// Whether the last chunk took less time than the DFA alone would have.
    has_won: bool,
    rest: usize,
    last_rest: usize,
}

impl<'a> Prefilter<'a> {
    pub fn new(dfas: &'a Dfas<'a>, method: &'a OnceLock<Option<Method>>) -> Self {
        let selection = Selection::default();
        Self { dfas, method, selection, has_won: false, rest: 0, last_rest: 0 }
    }

    /// How much of `held` to take as a chunk. In a search, a line that is cut would have to be walked.
    pub fn chunk_length(&self, held: &[u8]) -> usize {
        // Text that is read only once need not stay in the cache.
        let is_read_once = self.has_won && self.dfas.options.skips_rejected;
        let most = if is_read_once { LONG_CHUNK } else { CHUNK };
        if !self.has_won || held.len() <= most {
            return held.len().min(most);
        }
        let least = most - LEAST_CHUNK;
        memrchr(self.dfas.options.terminator(), &held[least..most])
            .map_or(most, |at| least + at + 1)
    }

    /// `None` if all lines are to be walked. That takes about `dfa_cost` cycles for a byte.
    pub fn select(
        &mut self,
        chunk: &[u8],
        starts_line: bool,
        dfa_cost: f32,
    ) -> Option<&mut Selection> {
        if self.rest > 0 || chunk.len() < LEAST_CHUNK {
            self.rest = self.rest.saturating_sub(1);
            return None;
        }
        let method = self.method.get_or_init(|| Method::new(self.dfas, chunk)).as_ref()?;
        let cost = method.select(self.dfas, chunk, starts_line, dfa_cost, &mut self.selection);
        let loss = cost / (dfa_cost * chunk.len() as f32) - 1.0;
        self.has_won = loss <= 0.0;
        if !self.has_won {
            let rest = (REST_FOR_LOSS * loss) as usize;
            self.rest = rest.max(2 * self.last_rest + 1).min(LONGEST_REST);
        }
        self.last_rest = self.rest;
        Some(&mut self.selection)
    }
}
