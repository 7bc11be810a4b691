//! Prefilter: search for a required factor, and run the DFA only on the lines that contain it, for
//! as long as that pays.

mod choice;
pub(super) mod factors;
mod finder;
mod probes;
mod scan;
mod selection;

use std::sync::OnceLock;

use choice::FALSE_HIT_COST;
pub(super) use finder::Finder;
use memchr::memrchr;
use selection::Selection;

use super::marks::CHUNK;
use crate::automaton::Nfa;
use crate::raw::simd::Vectors;

/// The cycles that it takes to select a line.
const LINE_COST: f32 = 120.0;

/// More of the text would take longer to study than it could save.
const SAMPLE: usize = 24 << 10;

/// A shorter chunk is no sample of the text, nor worth the search.
const LEAST_CHUNK: usize = 4096;

/// After a loss the prefilter rests for so many times as long as it has lost. After each in a row it
/// rests for at least twice as many chunks, up to the second figure.
const REST_FOR_LOSS: f32 = 30.0;
const LONGEST_REST: usize = 512;

pub(super) struct Prefilter<'a> {
    nfa: &'a Nfa,
    /// It suits the first chunk that any worker sees.
    finder: &'a OnceLock<Option<Finder>>,
    terminator: u8,
    vectors: Option<Vectors>,
    selection: Selection,
    rest: usize,
    last_rest: usize,
}

impl<'a> Prefilter<'a> {
    pub fn new(
        nfa: &'a Nfa,
        finder: &'a OnceLock<Option<Finder>>,
        terminator: u8,
        vectors: Option<Vectors>,
    ) -> Self {
        let selection = Selection::default();
        Self { nfa, finder, terminator, vectors, selection, rest: 0, last_rest: 0 }
    }

    /// How much of `held` to take as a chunk. In a search, a line that is cut would have to be walked.
    pub fn chunk_length(&self, held: &[u8]) -> usize {
        let is_searching = self.rest == 0 && self.finder.get().is_some_and(Option::is_some);
        if !is_searching || held.len() <= CHUNK {
            return held.len().min(CHUNK);
        }
        let least = CHUNK - LEAST_CHUNK;
        memrchr(self.terminator, &held[least..CHUNK]).map_or(CHUNK, |at| least + at + 1)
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
        let finder = self
            .finder
            .get_or_init(|| Finder::new(self.nfa, &chunk[..chunk.len().min(SAMPLE)], self.vectors))
            .as_ref()?;
        let mut false_hits = 0;
        let find = finder.search(chunk, &mut false_hits);
        self.selection.collect(chunk, starts_line, self.terminator, find);
        let cost = finder.cost * chunk.len() as f32
            + FALSE_HIT_COST * false_hits as f32
            + LINE_COST * self.selection.lines() as f32
            + dfa_cost * self.selection.text.len() as f32;
        let loss = cost / (dfa_cost * chunk.len() as f32) - 1.0;
        if loss > 0.0 {
            let rest = (REST_FOR_LOSS * loss) as usize;
            self.rest = rest.max(2 * self.last_rest + 1).min(LONGEST_REST);
        }
        self.last_rest = self.rest;
        Some(&mut self.selection)
    }
}
