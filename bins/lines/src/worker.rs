//! One thread's way through a stream: prefilter, UTF-8, DFA, output.

use std::io::{self, BufRead, Write};
use std::sync::OnceLock;

use super::dfa::{Dfas, Engine};
use super::input::unreadable;
use super::marks::Marks;
use super::options::{Print, Tally};
use super::prefilter::{Method, Prefilter};
use super::print::Printer;
use super::utf8::{Chunks, Statistics, repaired};
use statepipe_common::Unit;

/// How many bytes the lazy DFAs of all workers may cache.
pub(crate) const CACHE_BYTES: usize = 16 << 20;
/// If this many lines have at most one that is accepted, the others are not worth a look.
const SPARSE: u64 = 4;

/// What the workers share. Its tables are made when the first of them asks.
#[derive(Debug)]
pub(crate) struct Shared<'a> {
    pub dfas: Dfas<'a>,
    pub prefilter: OnceLock<Option<Method>>,
}

pub(crate) struct Worker<'a> {
    dfas: &'a Dfas<'a>,
    prefilter: Prefilter<'a>,
    engine: Engine<'a>,
    marks: Marks,
    /// Room for a chunk that is not UTF-8.
    copy: Vec<u8>,
}

impl<'a> Worker<'a> {
    /// `workers` is how many there are in all. They share the room for caches.
    pub fn new(Shared { dfas, prefilter }: &'a Shared<'a>, workers: usize) -> Self {
        Self {
            dfas,
            prefilter: Prefilter::new(dfas, prefilter),
            engine: Engine::new(dfas, CACHE_BYTES / workers),
            marks: Marks::default(),
            copy: Vec::new(),
        }
    }

    pub fn run(
        &mut self,
        input: impl BufRead,
        tally: &mut Tally,
        out: &mut dyn Write,
    ) -> io::Result<()> {
        let Dfas { options, vectors, .. } = *self.dfas;
        let terminator = options.terminator();
        let mut printer = Printer::new(options, vectors, out);
        let mut chunks = Chunks::new(input, self.dfas.unit() == Unit::Char);
        let (mut ends_line, mut more) = (true, true);
        while more && !options.is_done(tally) {
            let held = chunks.next(|held| self.prefilter.chunk_length(held)).map_err(unreadable)?;
            more = !held.is_empty();
            let chunk = if more || ends_line { held } else { &[terminator] };
            let is_sparse = self.mark(chunk, ends_line, tally);
            ends_line = chunk.last() == Some(&terminator);
            printer.chunk(chunk, &self.marks, is_sparse, &self.engine.rules)?;
        }
        chunks.release();
        Ok(())
    }

    /// Marks and counts the lines of a chunk. Returns whether few of them are accepted.
    fn mark(&mut self, chunk: &[u8], starts_line: bool, tally: &mut Tally) -> bool {
        let Dfas { options, vectors, .. } = *self.dfas;
        let (terminator, has_characters) = (options.terminator(), self.dfas.unit() == Unit::Char);
        let selected = self.prefilter.select(chunk, starts_line, self.engine.cost());
        let is_filtered = selected.is_some() && options.skips_rejected;
        let mut walk = |text: &[u8], marks: &mut Marks| {
            let Statistics { lines, valid } = Statistics::new(text, terminator, vectors);
            let text = if has_characters { repaired(text, valid, &mut self.copy) } else { text };
            self.engine.mark(text, marks);
            lines as u64
        };
        let lines = match selected {
            None => walk(chunk, &mut self.marks),
            Some(selected) => {
                let lines = walk(&selected.text, &mut selected.marks);
                if is_filtered && options.print == Print::Nothing {
                    // The marks are only counted, so their places do not matter.
                    std::mem::swap(&mut selected.marks, &mut self.marks);
                } else {
                    selected.spread_marks(chunk.len(), &mut self.marks);
                }
                if is_filtered {
                    lines
                } else {
                    Statistics::new(chunk, terminator, vectors).lines as u64
                }
            }
        };
        let accepted = self.marks.count(vectors);
        tally.accepted += accepted;
        tally.rejected += lines.saturating_sub(accepted);
        is_filtered || accepted * SPARSE <= lines
    }
}
