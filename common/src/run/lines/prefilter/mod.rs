//! The engine that shows another only the lines with a window in them, for as long as that pays.

use memchr::{memchr, memrchr};

use super::census::Census;
use super::finder::{Finder, Hits};
use super::marks::Marks;
use super::probes::FALSE_HIT_COST;
use super::{Engine, LineFilter};

/// The cycles that a line takes to pass, to set against [`Engine::cost`].
const LINE_COST: f32 = 120.0;

/// A shorter chunk is no sample of the text, nor worth the search.
const LEAST_CHUNK: usize = 4096;

/// After a loss the sieve rests for so many times as long as it has lost. After each in a row it
/// rests for at least twice as many chunks, up to the second figure.
const REST_FOR_LOSS: f32 = 30.0;
const LONGEST_REST: usize = 512;

pub(super) struct Sieve<'a> {
    filter: &'a LineFilter<'a>,
    inner: Box<dyn Engine + 'a>,
    hits: Hits,
    census: Option<Census>,
    /// The lines that have passed, and their marks.
    passed: Vec<u8>,
    marks: Marks,
    /// Where each of them ends, in `passed` and in the chunk.
    ends: Vec<(usize, usize)>,
    rest: usize,
    last_rest: usize,
}

impl<'a> Sieve<'a> {
    pub fn new(filter: &'a LineFilter<'a>, inner: Box<dyn Engine + 'a>) -> Self {
        let (passed, ends) = (Vec::new(), Vec::new());
        let (hits, marks) = Default::default();
        Self { filter, inner, hits, census: None, passed, marks, ends, rest: 0, last_rest: 0 }
    }

    /// Collects the lines that may be accepted, and returns what it will have cost to mark them.
    /// The first and the last line always pass, since parts of them are in other chunks.
    fn collect(&mut self, finder: &Finder, chunk: &[u8]) -> f32 {
        let terminator = self.filter.options.terminator();
        self.census = finder.survey(chunk, terminator, &mut self.hits);
        self.passed.clear();
        self.ends.clear();
        let (mut start, mut hit) = (0, 0);
        while let Some(length) = memchr(terminator, &chunk[hit..]) {
            let end = hit + length;
            self.passed.extend_from_slice(&chunk[start..=end]);
            self.ends.push((self.passed.len() - 1, end));
            hit = finder.find(chunk, &mut self.hits, end + 1).unwrap_or(chunk.len());
            start = end + 1 + memrchr(terminator, &chunk[end..hit]).unwrap_or(0);
        }
        self.passed.extend_from_slice(&chunk[start..]);
        finder.cost * chunk.len() as f32
            + FALSE_HIT_COST * self.hits.false_ones as f32
            + LINE_COST * self.ends.len() as f32
            + self.inner.cost() * self.passed.len() as f32
    }
}

impl Engine for Sieve<'_> {
    fn mark(&mut self, chunk: &[u8], marks: &mut Marks) {
        let is_due = self.rest == 0 && chunk.len() >= LEAST_CHUNK;
        let Some(finder) = is_due.then(|| self.filter.finder(chunk)).flatten() else {
            (self.rest, self.census) = (self.rest.saturating_sub(1), None);
            return self.inner.mark(chunk, marks);
        };
        let loss = self.collect(finder, chunk) / (self.inner.cost() * chunk.len() as f32) - 1.0;
        if loss > 0.0 {
            let rest = (REST_FOR_LOSS * loss) as usize;
            self.rest = rest.max(2 * self.last_rest + 1).min(LONGEST_REST);
        }
        self.last_rest = self.rest;
        self.inner.mark(&self.passed, &mut self.marks);
        marks.reset(chunk.len());
        for &(passed, original) in &self.ends {
            marks.put(original, self.marks.get(passed));
        }
    }

    fn cost(&self) -> f32 {
        self.inner.cost()
    }

    fn census(&self) -> Option<Census> {
        self.census.clone()
    }

    fn rules(&self) -> &[&str] {
        self.inner.rules()
    }
}
