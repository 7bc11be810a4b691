//! Running an automaton on every line of a stream, in constant memory.
//!
//! Lines are not cut out and run one by one. An *engine* goes through a whole chunk of input, line
//! ends included, and sets a *mark* where an accepted line ends. Counting is then a sum. The engines
//! are stacked: a sieve passes the lines that may match, to a lazy DFA at first and a table later.

mod census;
mod decoder;
mod finder;
mod kernel;
mod leaps;
mod machine;
mod marks;
mod output;
mod parallel;
mod plain;
mod probes;
mod scalar;
mod sieve;
mod small;
mod spool;
mod staged;
mod stepper;
mod table;
mod validity;
mod vector;
mod verdicts;
mod windows;

use std::fs::File;
use std::io::{self, BufRead, BufReader, Read, Write};
use std::sync::OnceLock;

use super::matcher::{CACHE_BYTES, Matcher};
use crate::automaton::{Diagnostic, Limits, Nfa, Result, Unit};
use crate::raw::simd::Vectors;
use crate::text::{Encoding, decoding};
use census::Census;
use finder::Finder;
use machine::Machine;
use marks::Marks;
use output::Printer;
use sieve::Sieve;
use staged::{STAGES, Staged};
use validity::Validity;

/// What to write for the lines.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Print {
    /// `accept` or `reject`, a tab, and the line.
    #[default]
    Verdicts,
    /// The accepted lines.
    Accepted,
    /// The rejected lines.
    Rejected,
    /// Nothing: the lines are only counted.
    Nothing,
}

impl Print {
    /// Whether a line with this verdict is written.
    #[inline]
    pub fn selects(self, accepted: bool) -> bool {
        match self {
            Self::Verdicts => true,
            Self::Accepted => accepted,
            Self::Rejected => !accepted,
            Self::Nothing => false,
        }
    }
}

/// How lines are read and written.
#[derive(Clone, Copy, Debug, Default)]
#[non_exhaustive]
pub struct LineOptions {
    /// What to write.
    pub print: Print,
    /// Write a JSON object for a line, as `{"word":"ab","accept":true}`.
    pub json: bool,
    /// Lines end in NUL and not in a line feed.
    pub nul: bool,
    /// Keep a carriage return at the end of a line, and a byte-order mark at the start of the input.
    pub raw: bool,
    /// Stop soon after a line has this verdict. The tally then covers only what was read.
    pub stop_at: Option<bool>,
    /// Write the first rule that takes a line, in place of `accept`.
    pub which: bool,
    /// Write the number of each line, from 1.
    pub number: bool,
}

impl LineOptions {
    fn terminator(self) -> u8 {
        if self.nul { 0 } else { b'\n' }
    }

    fn strips_return(self) -> bool {
        !self.nul && !self.raw
    }

    fn is_done(self, tally: &Tally) -> bool {
        self.stop_at.is_some_and(|verdict| tally.has(verdict))
    }

    /// Writes what these options ask for about one word.
    pub fn write(self, word: &[u8], accepted: bool, out: &mut dyn Write) -> io::Result<()> {
        self.write_nth(1, word, accepted.then_some(""), out)
    }

    /// The same for the word with this `number`, which `rule` has taken.
    #[doc(hidden)]
    pub fn write_nth(
        self,
        number: u64,
        word: &[u8],
        rule: Option<&str>,
        out: &mut dyn Write,
    ) -> io::Result<()> {
        Printer::new(Self { raw: true, ..self }, None, out).only(number, word, rule)
    }
}

/// What was seen in a stream.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Tally {
    /// How many lines were accepted.
    pub accepted: u64,
    /// How many lines were rejected.
    pub rejected: u64,
    /// Whether an automaton on characters or symbols met text that is not UTF-8.
    pub invalid_utf8: bool,
}

impl Tally {
    /// Whether some line had this verdict.
    pub fn has(&self, accepted: bool) -> bool {
        if accepted { self.accepted > 0 } else { self.rejected > 0 }
    }
}

impl std::ops::AddAssign for Tally {
    fn add_assign(&mut self, other: Self) {
        self.accepted += other.accepted;
        self.rejected += other.rejected;
        self.invalid_utf8 |= other.invalid_utf8;
    }
}

trait Engine {
    /// Makes the marks for the next chunk of a stream.
    fn mark(&mut self, chunk: &[u8], marks: &mut Marks);

    /// About how many cycles a byte takes.
    fn cost(&self) -> f32;

    /// What was seen of that chunk on the way, so that it need not be read again.
    fn census(&self) -> Option<Census> {
        None
    }

    /// With [`LineOptions::which`], the rule of each accepted line of that chunk.
    fn rules(&self) -> &[&str] {
        &[]
    }
}

/// How many bytes are read at once. They stay in a core's own cache, and all lanes divide them.
const CHUNK: usize = 120 << 10;
const _: () = assert!(CHUNK <= marks::MOST_MARKS);

/// If at most one in so many lines is accepted, the others are not worth a look.
const SPARSE: u64 = 4;

/// The most bytes that making a table may take, beyond a multiple of the automaton's own size.
const TABLE_BYTES: usize = 32 << 20;

/// An automaton, ready to run on streams of lines.
///
/// ```
/// use statepipe_common::regex::{Options, Pattern, compile};
/// use statepipe_common::run::{LineFilter, LineOptions};
/// use statepipe_common::Limits;
///
/// let limits = Limits::default();
/// let nfa = compile(&[Pattern::new("a+")], &Options::default(), &limits, &mut vec![])?;
/// let mut out = Vec::new();
/// LineFilter::new(&nfa, LineOptions::default(), &limits)?.run(&b"aa\nab\n"[..], &mut out)?;
/// assert_eq!(out, b"accept\taa\nreject\tab\n");
/// # Ok::<(), statepipe_common::Error>(())
/// ```
#[derive(Debug)]
pub struct LineFilter<'a> {
    matcher: Matcher<'a>,
    options: LineOptions,
    unit: Unit,
    /// The two limits alone: a callback for progress would cost this type its auto traits.
    most_states_and_bytes: (usize, usize),
    vectors: Option<Vectors>,
    /// These are made when the first worker asks.
    machines: [OnceLock<Option<Machine>>; STAGES.len()],
    finder: OnceLock<Option<Finder>>,
}

impl<'a> LineFilter<'a> {
    /// Prepares a lazy DFA. A table is made later, if there is much text and the DFA is modest.
    pub fn new(nfa: &'a Nfa, options: LineOptions, limits: &Limits) -> Result<Self> {
        Ok(Self {
            matcher: Matcher::new(nfa, limits)?,
            options,
            unit: nfa.alphabet.unit(),
            most_states_and_bytes: (limits.max_states, limits.max_memory),
            vectors: Vectors::available().next(),
            machines: Default::default(),
            finder: OnceLock::new(),
        })
    }

    /// The table, if there is one within the bounds of this stage.
    fn machine(&self, stage: usize) -> Option<&Machine> {
        // A table knows no words, and has forgotten the rules.
        if self.unit == Unit::Symbol || self.options.which {
            return None;
        }
        let (nfa, (max_states, max_memory)) = (self.matcher.nfa, self.most_states_and_bytes);
        let states = STAGES[stage].1 + 2 * nfa.state_count();
        let limits = Limits { max_states, max_memory, progress: None }
            .at_most(states, TABLE_BYTES + 8 * nfa.edges.memory());
        self.machines[stage].get_or_init(|| Machine::new(nfa, self.options, &limits).ok()).as_ref()
    }

    /// The search for what an accepted line must contain, suited to the first `sample` given.
    fn finder(&self, sample: &[u8]) -> Option<&Finder> {
        self.finder.get_or_init(|| Finder::new(self.matcher.nfa, sample, self.vectors)).as_ref()
    }

    /// Runs on a stream. Output is flushed whenever more input has to be waited for.
    pub fn run(&self, input: impl Read, out: &mut dyn Write) -> Result<Tally> {
        let mut tally = Tally::default();
        self.tally_stream(input, &mut tally, out)?;
        Ok(tally)
    }

    fn tally_stream(
        &self,
        mut input: impl Read,
        tally: &mut Tally,
        out: &mut dyn Write,
    ) -> Result<()> {
        let mut head = vec![0; 128];
        let mut length = read_some(&mut input, &mut head)?;
        // A byte-order mark may come in pieces.
        while matches!(head[..length], [0xEF | 0xFE | 0xFF] | [0xEF, 0xBB]) {
            match read_some(&mut input, &mut head[length..])? {
                0 => break,
                more => length += more,
            }
        }
        let (encoding, mark) = self.sniff(&head[..length])?;
        let input = decoding(
            head[mark..length].chain(input.take(if length == 0 { 0 } else { u64::MAX })),
            encoding,
        );
        Ok(self.worker(1).run(BufReader::with_capacity(CHUNK, input), tally, out)?)
    }

    /// Runs on a file from where it stands, with up to `threads` threads. The output is in order.
    pub fn run_file(&self, file: &File, threads: usize, out: &mut dyn Write) -> Result<Tally> {
        let mut tally = Tally::default();
        self.tally_file(file, threads, &mut tally, out)?;
        Ok(tally)
    }

    /// As [`Self::run_file`], but what was seen before a failure stays in `tally`.
    #[doc(hidden)]
    pub fn tally_file(
        &self,
        file: &File,
        threads: usize,
        tally: &mut Tally,
        out: &mut dyn Write,
    ) -> Result<()> {
        // Only a thread that has seen all lines knows their numbers.
        let threads = if self.options.number { 1 } else { threads };
        if !parallel::run(self, file, threads, tally, out)? {
            self.tally_stream(file, tally, out)?;
        }
        Ok(())
    }

    fn sniff(&self, head: &[u8]) -> Result<(Encoding, usize)> {
        if self.options.raw {
            return Ok((Encoding::Utf8, 0));
        }
        Encoding::sniff(head, !self.options.nul && self.unit != Unit::Byte)
    }

    /// One of `crew` workers, which share the room for caches.
    fn worker(&self, crew: usize) -> Worker<'_> {
        let engine = Box::new(Sieve::new(self, Box::new(Staged::new(self, CACHE_BYTES / crew))));
        Worker {
            engine,
            options: self.options,
            unit: self.unit,
            vectors: self.vectors,
            marks: Marks::default(),
        }
    }
}

struct Worker<'a> {
    engine: Box<dyn Engine + 'a>,
    options: LineOptions,
    unit: Unit,
    vectors: Option<Vectors>,
    marks: Marks,
}

impl Worker<'_> {
    fn run(
        &mut self,
        mut input: impl BufRead,
        tally: &mut Tally,
        out: &mut dyn Write,
    ) -> io::Result<()> {
        let terminator = self.options.terminator();
        let (mut printer, mut validity) =
            (Printer::new(self.options, self.vectors, out), Validity::default());
        let (mut ends_line, mut more) = (true, true);
        while more && !self.options.is_done(tally) {
            let held = match input.fill_buf() {
                Err(error) if error.kind() == io::ErrorKind::Interrupted => continue,
                result => result.map_err(unreadable)?,
            };
            let length = held.len().min(CHUNK);
            more = length > 0;
            let chunk = if more || ends_line { &held[..length] } else { &[terminator] };
            let marks = &mut self.marks;
            self.engine.mark(chunk, marks);
            let take_census = || Census::new(chunk, terminator, self.vectors);
            let Census { lines, sound } = self.engine.census().unwrap_or_else(take_census);
            if self.unit != Unit::Byte {
                tally.invalid_utf8 |= validity.strike(chunk, sound, terminator, marks);
            }
            let accepted = marks.count(self.vectors);
            tally.accepted += accepted;
            tally.rejected += (lines as u64).saturating_sub(accepted);

            let is_sparse = accepted * SPARSE <= lines as u64;
            printer.chunk(chunk, marks, is_sparse, self.engine.rules())?;
            ends_line = chunk.last() == Some(&terminator);
            input.consume(length);
        }
        Ok(())
    }
}

fn unreadable(error: io::Error) -> io::Error {
    Diagnostic::new(format!("cannot read it: {error}")).into_io(error.kind())
}

fn read_some(input: &mut impl Read, buffer: &mut [u8]) -> io::Result<usize> {
    loop {
        match input.read(buffer) {
            Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
            result => return result.map_err(unreadable),
        }
    }
}

#[cfg(test)]
mod tests;
