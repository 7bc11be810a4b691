//! Marking the accepted lines: with a lazy DFA at first, and with a dense one once enough text has
//! come to pay for its table.

mod kernel;

mod scalar;
mod small;
mod table;
mod vector;

use std::sync::OnceLock;

pub(crate) use kernel::Walker;
use memchr::memchr;
use small::SmallDfa;
use statepipe_common::run::{LineTable, LineWalker, Matcher};
use statepipe_common::{Limits, Nfa, Result, Unit};
use table::Table;

use super::marks::Marks;
use super::options::LineOptions;
use crate::raw::simd::Vectors;

/// An attempt to make a dense DFA. One that fails takes about as long as the text before it did.
struct Stage {
    after_bytes: usize,
    /// As [`LineTable::new`] takes them.
    spare_states: usize,
}

const STAGES: [Stage; 2] = [
    Stage { after_bytes: 32 << 10, spare_states: 1000 },
    Stage { after_bytes: 4 << 20, spare_states: 150_000 },
];
/// About how many cycles the lazy DFA takes for a byte.
const LAZY_COST: f32 = 15.0;
/// How many more bytes one beyond ASCII counts as, since the lazy DFA takes longer for it.
const DECODING: usize = 3;

/// A [`LineTable`] in the forms that the kernels walk.
#[derive(Debug)]
pub(crate) struct LineDfa {
    pub table: Table,
    /// The state after an accepted line.
    pub accepted: u32,
    /// The same table for vectors, if it fits.
    pub small: Option<SmallDfa>,
}

impl LineDfa {
    pub fn new(LineTable { rows, width, columns, accepted, .. }: LineTable) -> Self {
        let small = SmallDfa::new(&rows, width, &columns, accepted);
        Self { table: Table::new(&rows, width, &columns), accepted, small }
    }
}

/// An automaton with its dense DFAs, each of which is made when it is first asked for.
#[derive(Debug)]
pub(crate) struct Dfas<'a> {
    pub nfa: &'a Nfa,
    pub options: LineOptions,
    pub vectors: Option<Vectors>,
    matcher: Matcher<'a>,
    limits: Limits,
    dense: [OnceLock<Option<LineDfa>>; STAGES.len()],
}

impl<'a> Dfas<'a> {
    pub fn new(
        nfa: &'a Nfa,
        options: LineOptions,
        vectors: Option<Vectors>,
        limits: &Limits,
    ) -> Result<Self> {
        let matcher = Matcher::new(nfa, limits)?;
        Ok(Self {
            nfa,
            options,
            vectors,
            matcher,
            limits: limits.clone(),
            dense: Default::default(),
        })
    }

    pub fn unit(&self) -> Unit {
        self.nfa.alphabet().unit()
    }

    /// The dense DFA, if it fits the bounds of `stage`.
    pub fn dense(&self, stage: usize) -> Option<&LineDfa> {
        // A table has forgotten the rules.
        if self.options.which {
            return None;
        }
        let table = || {
            LineTable::new(self.nfa, self.options.ends(), STAGES[stage].spare_states, &self.limits)
        };
        self.dense[stage].get_or_init(|| table().map(LineDfa::new)).as_ref()
    }
}

/// One worker's run through a stream.
pub(super) struct Engine<'a> {
    dfas: &'a Dfas<'a>,
    cache_bytes: usize,
    lazy: Option<LineWalker<'a>>,
    /// With [`LineOptions::which`], the rule of each accepted line of the last chunk.
    pub rules: Vec<&'a str>,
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
            rules: Vec::new(),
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
            marks.reset(chunk.len());
            self.rules.clear();
            let new = || LineWalker::new(matcher, options.ends(), self.cache_bytes);
            self.lazy.get_or_insert_with(new).walk(chunk, |end, rule| {
                marks.put(end, true);
                if options.which {
                    self.rules.push(rule);
                }
            });
            return;
        };
        dense.mark(chunk, marks);
        if let (Some(mut lazy), Some(end)) = (self.lazy.take(), open_end) {
            // The table has missed the start of this line, so the lazy DFA finishes it.
            marks.put(end, false);
            lazy.walk(&chunk[..=end], |end, _| marks.put(end, true));
        }
    }

    /// About how many cycles a byte takes. It counts on a table that may still be made, since a slow
    /// prefilter would otherwise hold back the text that pays for one.
    pub fn cost(&self) -> f32 {
        match &self.dense {
            Some(dense) => dense.cost(),
            None if self.stage < STAGES.len() => Walker::SCALAR_COST,
            None => LAZY_COST,
        }
    }

    fn next_dense(&mut self) -> Option<Walker<'a>> {
        // Another worker may have paid already.
        while STAGES.get(self.stage)?.after_bytes <= self.seen
            || self.dfas.dense[self.stage].get().is_some()
        {
            if let Some(dfa) = self.dfas.dense(self.stage) {
                return Some(Walker::new(dfa, self.dfas.vectors));
            }
            self.stage += 1;
        }
        None
    }
}
