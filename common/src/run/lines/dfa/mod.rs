//! The engine that begins with a lazy DFA, and makes a table once enough text has come to pay for it.

use memchr::memchr;

use super::kernel::Walker;
use super::marks::Marks;
use super::stepper::Stepper;
use super::{Engine, LineFilter};

/// After so many bytes, a table is tried that has so many states more than twice the automaton's.
/// An attempt that fails then takes about as long as those bytes did.
pub(super) const STAGES: [(usize, usize); 2] = [(32 << 10, 1000), (4 << 20, 150_000)];

pub(super) struct Staged<'a> {
    filter: &'a LineFilter<'a>,
    cache_bytes: usize,
    lazy: Option<Stepper<'a>>,
    table: Option<Walker<'a>>,
    seen: usize,
    /// How many stages have failed.
    stage: usize,
    is_within_line: bool,
}

impl<'a> Staged<'a> {
    pub fn new(filter: &'a LineFilter<'a>, cache_bytes: usize) -> Self {
        Self {
            filter,
            cache_bytes,
            lazy: None,
            table: None,
            seen: 0,
            stage: 0,
            is_within_line: false,
        }
    }

    fn next_table(&mut self) -> Option<Walker<'a>> {
        // Another worker may have paid already.
        while STAGES.get(self.stage)?.0 <= self.seen
            || self.filter.machines[self.stage].get().is_some()
        {
            if let Some(machine) = self.filter.machine(self.stage) {
                return Some(Walker::new(machine, self.filter.vectors));
            }
            self.stage += 1;
        }
        None
    }
}

impl Engine for Staged<'_> {
    fn mark(&mut self, chunk: &[u8], marks: &mut Marks) {
        if let Some(table) = &mut self.table {
            return table.mark(chunk, marks);
        }
        let LineFilter { matcher, options, .. } = self.filter;
        self.seen = self.seen.saturating_add(chunk.len());
        // A table can take over only at the start of a line.
        let open_end = memchr(options.terminator(), chunk).filter(|_| self.is_within_line);
        if !self.is_within_line || open_end.is_some() {
            self.table = self.next_table();
        }
        let Some(table) = &mut self.table else {
            if let Some(&last) = chunk.last() {
                self.is_within_line = last != options.terminator();
            }
            let new = || Stepper::new(matcher, *options, self.cache_bytes);
            return self.lazy.get_or_insert_with(new).mark(chunk, marks);
        };
        table.mark(chunk, marks);
        if let (Some(mut lazy), Some(end)) = (self.lazy.take(), open_end) {
            let mut open_line = Marks::default();
            lazy.mark(&chunk[..=end], &mut open_line);
            marks.put(end, open_line.get(end));
        }
    }

    fn cost(&self) -> f32 {
        self.table.as_ref().map_or(Stepper::COST, Engine::cost)
    }

    fn rules(&self) -> &[&str] {
        self.lazy.as_ref().map_or(&[], Engine::rules)
    }
}
