//! One thread's way through a stream: prefilter, DFA, UTF-8, output.

use std::io::{self, BufRead, Write};
use std::sync::OnceLock;

use super::dfa::{Dfas, Engine};
use super::input::unreadable;
use super::marks::{CHUNK, Marks};
use super::options::{Print, Tally};
use super::prefilter::{Method, Prefilter};
use super::print::Printer;
use super::utf8::{Statistics, Validity, has_invalid_line};
use crate::automaton::Unit;
use crate::run::matcher::CACHE_BYTES;

/// If at most one in so many lines is accepted, the others are not worth a look.
const SPARSE: u64 = 4;

/// Where lines are passed over, a [`CHUNK`] in so many bytes is checked for the warning alone.
const SAMPLED: usize = 64 * CHUNK;

/// What the workers share. Its tables are made when the first of them asks.
#[derive(Debug)]
pub(super) struct Shared<'a> {
    pub dfas: Dfas<'a>,
    pub prefilter: OnceLock<Option<Method>>,
}

pub(super) struct Worker<'a> {
    dfas: &'a Dfas<'a>,
    prefilter: Prefilter<'a>,
    engine: Engine<'a>,
    marks: Marks,
    /// The bytes to go until the next such sample.
    until_sample: usize,
}

impl<'a> Worker<'a> {
    /// One of so many `workers`, which share the room for caches.
    pub fn new(Shared { dfas, prefilter }: &'a Shared<'a>, workers: usize) -> Self {
        Self {
            dfas,
            prefilter: Prefilter::new(dfas, prefilter),
            engine: Engine::new(dfas, CACHE_BYTES / workers),
            marks: Marks::default(),
            until_sample: 0,
        }
    }

    pub fn run(
        &mut self,
        mut input: impl BufRead,
        tally: &mut Tally,
        out: &mut dyn Write,
    ) -> io::Result<()> {
        let Dfas { options, vectors, .. } = *self.dfas;
        let terminator = options.terminator();
        let (mut printer, mut validity) =
            (Printer::new(options, vectors, out), Validity::default());
        let (mut ends_line, mut more) = (true, true);
        while more && !options.is_done(tally) {
            let held = match input.fill_buf() {
                Err(error) if error.kind() == io::ErrorKind::Interrupted => continue,
                result => result.map_err(unreadable)?,
            };
            let length = self.prefilter.chunk_length(held);
            more = length > 0;
            let chunk = if more || ends_line { &held[..length] } else { &[terminator] };
            let is_sparse = self.mark(chunk, ends_line, &mut validity, tally);
            ends_line = chunk.last() == Some(&terminator);
            printer.chunk(chunk, &self.marks, is_sparse, self.engine.rules())?;
            input.consume(length);
        }
        Ok(())
    }

    /// Marks and counts the lines of a chunk. Returns whether few of them are accepted.
    fn mark(
        &mut self,
        chunk: &[u8],
        starts_line: bool,
        validity: &mut Validity,
        tally: &mut Tally,
    ) -> bool {
        let Dfas { options, vectors, .. } = *self.dfas;
        let (terminator, is_text) = (options.terminator(), self.dfas.unit() != Unit::Byte);
        let mut check = |text: &[u8], marks: &mut Marks| {
            let Statistics { lines, valid } = Statistics::new(text, terminator, vectors);
            tally.invalid_utf8 |=
                is_text && validity.reject_invalid(text, valid, terminator, marks);
            lines as u64
        };
        let (lines, is_filtered) =
            match self.prefilter.select(chunk, starts_line, self.engine.cost()) {
                None => {
                    self.engine.mark(chunk, &mut self.marks);
                    (check(chunk, &mut self.marks), false)
                }
                Some(selected) => {
                    self.engine.mark(&selected.text, &mut selected.marks);
                    if options.skips_rejected {
                        let lines = check(&selected.text, &mut selected.marks);
                        if options.print == Print::Nothing {
                            // The marks are only counted, so their places do not matter.
                            std::mem::swap(&mut selected.marks, &mut self.marks);
                        } else {
                            selected.spread_marks(chunk.len(), &mut self.marks);
                        }
                        (lines, true)
                    } else {
                        selected.spread_marks(chunk.len(), &mut self.marks);
                        (check(chunk, &mut self.marks), false)
                    }
                }
            };
        if is_filtered && is_text && self.until_sample == 0 {
            tally.invalid_utf8 |= has_invalid_line(&chunk[..chunk.len().min(CHUNK)], terminator);
            self.until_sample = SAMPLED;
        }
        self.until_sample = self.until_sample.saturating_sub(chunk.len());
        let accepted = self.marks.count(vectors);
        tally.accepted += accepted;
        tally.rejected += lines.saturating_sub(accepted);
        is_filtered || accepted * SPARSE <= lines
    }
}
