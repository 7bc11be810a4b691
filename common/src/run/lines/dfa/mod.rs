//! Marking the accepted lines: with a lazy DFA at first, and with a dense one once enough text has
//! come to pay for its table.

mod decoder;
mod dense;
mod early;
mod kernel;
mod lazy;
mod scalar;
mod small;
mod table;
mod vector;

use std::sync::OnceLock;

pub(super) use dense::LineDfa;
pub(super) use kernel::Walker;
use lazy::LazyWalker;
use memchr::memchr;

use super::marks::Marks;
use super::options::LineOptions;
use crate::automaton::{Limits, Unit};
use crate::raw::simd::Vectors;
use crate::run::matcher::Matcher;

/// After so many bytes, a table is tried that has so many states more than twice the automaton's.
/// An attempt that fails then takes about as long as those bytes did.
const STAGES: [(usize, usize); 2] = [(32 << 10, 1000), (4 << 20, 150_000)];

/// The lazy DFA takes longer for a byte beyond ASCII, which counts as so many more.
const DECODING: usize = 3;

/// The most bytes that making a table may take, beyond a multiple of the automaton's own size.
const TABLE_BYTES: usize = 32 << 20;

/// An automaton with its dense DFAs, each of which is made when it is first asked for.
#[derive(Debug)]
pub(super) struct Dfas<'a> {
    pub matcher: Matcher<'a>,
    pub options: LineOptions,
    pub vectors: Option<Vectors>,
    /// The two limits alone: a callback for progress would cost this type its auto traits.
    most_states_and_bytes: (usize, usize),
    dense: [OnceLock<Option<LineDfa>>; STAGES.len()],
}

impl<'a> Dfas<'a> {
    pub fn new(
        matcher: Matcher<'a>,
        options: LineOptions,
        vectors: Option<Vectors>,
        limits: &Limits,
    ) -> Self {
        let most_states_and_bytes = (limits.max_states, limits.max_memory);
        Self { matcher, options, vectors, most_states_and_bytes, dense: Default::default() }
    }

    pub fn unit(&self) -> Unit {
        self.matcher.nfa.alphabet.unit()
    }

    /// The dense DFA, if it fits the bounds of any stage.
    pub fn dense(&self) -> Option<&LineDfa> {
        (0..STAGES.len()).find_map(|stage| self.of_stage(stage))
    }

    fn of_stage(&self, stage: usize) -> Option<&LineDfa> {
        // A table knows no words, and has forgotten the rules.
        if self.unit() == Unit::Symbol || self.options.which {
            return None;
        }
        let (nfa, (max_states, max_memory)) = (self.matcher.nfa, self.most_states_and_bytes);
        // Where the DFA reads bytes, most characters take three states.
        let scale = if self.matcher.classes.len() > early::MOST_CLASSES { 3 } else { 1 };
        let states = STAGES[stage].1 + 2 * scale * nfa.state_count();
        let limits = Limits { max_states, max_memory, progress: None }
            .at_most(states, scale * (TABLE_BYTES + 8 * nfa.edges.memory()));
        self.dense[stage].get_or_init(|| LineDfa::new(nfa, self.options, &limits).ok()).as_ref()
    }
}

/// One worker's run through a stream.
pub(super) struct Engine<'a> {
    dfas: &'a Dfas<'a>,
    cache_bytes: usize,
    lazy: Option<LazyWalker<'a>>,
    dense: Option<Walker<'a>>,
    seen: usize,
    /// How many stages have failed.
    stage: usize,
    is_within_line: bool,
}

impl<'a> Engine<'a> {
    pub fn new(dfas: &'a Dfas<'a>, cache_bytes: usize) -> Self {
        Self {
            dfas,
            cache_bytes,
            lazy: None,
            dense: None,
            seen: 0,
            stage: 0,
            is_within_line: false,
        }
    }

    /// Makes the marks for the next chunk.
    pub fn mark(&mut self, chunk: &[u8], marks: &mut Marks) {
        if let Some(dense) = &mut self.dense {
            return dense.mark(chunk, marks);
        }
        let Dfas { matcher, options, .. } = self.dfas;
        let decoded = chunk.iter().filter(|byte| !byte.is_ascii()).count();
        self.seen = self.seen.saturating_add(chunk.len() + DECODING * decoded);
        // A table can take over only at the start of a line.
        let open_end = memchr(options.terminator(), chunk).filter(|_| self.is_within_line);
        if !self.is_within_line || open_end.is_some() {
            self.dense = self.next_dense();
        }
        let Some(dense) = &mut self.dense else {
            if let Some(&last) = chunk.last() {
                self.is_within_line = last != options.terminator();
            }
            let new = || LazyWalker::new(matcher, *options, self.cache_bytes);
            return self.lazy.get_or_insert_with(new).mark(chunk, marks);
        };
        dense.mark(chunk, marks);
        if let (Some(mut lazy), Some(end)) = (self.lazy.take(), open_end) {
            let mut open_line = Marks::default();
            lazy.mark(&chunk[..=end], &mut open_line);
            marks.put(end, open_line.get(end));
        }
    }

    /// About how many cycles a byte takes. It counts on a table that may still be made, since a slow
    /// prefilter would otherwise hold back the text that pays for one.
    pub fn cost(&self) -> f32 {
        match &self.dense {
            Some(dense) => dense.cost(),
            None if self.stage < STAGES.len() => Walker::SCALAR_COST,
            None => LazyWalker::COST,
        }
    }

    /// With [`LineOptions::which`], the rule of each accepted line of the last chunk.
    pub fn rules(&self) -> &[&str] {
        self.lazy.as_ref().map_or(&[], |it| &it.rules)
    }

    fn next_dense(&mut self) -> Option<Walker<'a>> {
        // Another worker may have paid already.
        while STAGES.get(self.stage)?.0 <= self.seen || self.dfas.dense[self.stage].get().is_some()
        {
            if let Some(dfa) = self.dfas.of_stage(self.stage) {
                return Some(Walker::new(dfa, self.dfas.vectors));
            }
            self.stage += 1;
        }
        None
    }
}
