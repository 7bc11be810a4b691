//! Running an automaton on every line of a stream, in constant memory.
//!
//! Lines are not cut out and run one by one. An *engine* goes through a whole chunk of input, line
//! ends included, and writes a *mark* for each byte: odd where an accepted line ends, and even
//! everywhere else. Counting is then a sum, and printing looks only at the marks of line ends.

mod kernel;
mod machine;
mod output;
mod parallel;
mod spool;
mod stepper;
mod validity;

use std::fs::File;
use std::io::{self, Read, Write};

use super::matcher::{CACHE_BYTES, Matcher};
use crate::automaton::{Diagnostic, Limits, Nfa, Result, Unit};
use crate::text::{Encoding, decoding};
use machine::Machine;
use output::Printer;
use stepper::Stepper;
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
        Printer::new(Self { raw: true, ..self }, out).only(number, word, rule)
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

/// Fills `marks` for the next chunk of a stream. Both have the same length.
trait Engine {
    fn mark(&mut self, chunk: &[u8], marks: &mut [u8]);

    /// With [`LineOptions::which`], the rule of each accepted line of that chunk.
    fn rules(&self) -> &[&str] {
        &[]
    }
}

/// How many bytes are read at once. With their marks, they stay in a core's own cache.
const CHUNK: usize = 4 * kernel::BLOCK;

/// The most bytes that making a table may take, beyond a multiple of the automaton's own size.
const TABLE_BYTES: usize = 16 << 20;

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
    strategy: Strategy<'a>,
    options: LineOptions,
    unit: Unit,
}

#[derive(Debug)]
enum Strategy<'a> {
    Table(Box<Machine>),
    Lazy(Matcher<'a>),
}

impl<'a> LineFilter<'a> {
    /// Makes a table where the DFA is of a modest size, and else prepares a lazy DFA.
    pub fn new(nfa: &'a Nfa, options: LineOptions, limits: &Limits) -> Result<Self> {
        let unit = nfa.alphabet.unit();
        let modest =
            limits.at_most(150_000 + 2 * nfa.state_count(), TABLE_BYTES + 8 * nfa.edges.memory());
        // A table has forgotten the rules.
        let machine =
            (unit != Unit::Symbol && !options.which).then(|| Machine::new(nfa, options, &modest));
        let strategy = match machine {
            Some(Ok(machine)) => Strategy::Table(Box::new(machine)),
            _ => Strategy::Lazy(Matcher::new(nfa, limits)?),
        };
        Ok(Self { strategy, options, unit })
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
        Ok(self.worker(1).run(input, tally, out)?)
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
        if self.options.number || !parallel::run(self, file, threads, tally, out)? {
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
        let engine: Box<dyn Engine> = match &self.strategy {
            Strategy::Table(machine) => Box::new(kernel::Walker::new(machine)),
            Strategy::Lazy(matcher) => {
                Box::new(Stepper::new(matcher, self.options, CACHE_BYTES / crew))
            }
        };
        Worker {
            engine,
            options: self.options,
            unit: self.unit,
            chunk: vec![0; CHUNK],
            marks: vec![0; CHUNK],
        }
    }
}

struct Worker<'a> {
    engine: Box<dyn Engine + 'a>,
    options: LineOptions,
    unit: Unit,
    chunk: Vec<u8>,
    marks: Vec<u8>,
}

impl Worker<'_> {
    fn run(
        &mut self,
        mut input: impl Read,
        tally: &mut Tally,
        out: &mut dyn Write,
    ) -> io::Result<()> {
        let terminator = self.options.terminator();
        let (mut printer, mut validity) = (Printer::new(self.options, out), Validity::default());
        let (mut ends_line, mut more) = (true, true);
        while more && !self.options.is_done(tally) {
            let mut length = read_some(&mut input, &mut self.chunk)?;
            more = length > 0;
            if !more && !ends_line {
                (self.chunk[0], length) = (terminator, 1);
            }
            let (chunk, marks) = (&self.chunk[..length], &mut self.marks[..length]);
            self.engine.mark(chunk, marks);
            let accepted = kernel::count_accepted(marks);
            tally.accepted += accepted;
            tally.rejected += memchr::memchr_iter(terminator, chunk).count() as u64 - accepted;
            tally.invalid_utf8 =
                self.unit != Unit::Byte && (tally.invalid_utf8 || !validity.check(chunk));
            printer.chunk(chunk, marks, self.engine.rules())?;
            ends_line = chunk.last() == Some(&terminator);
        }
        Ok(())
    }
}

fn read_some(input: &mut impl Read, buffer: &mut [u8]) -> io::Result<usize> {
    loop {
        match input.read(buffer) {
            Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
            Err(error) => {
                let fault = Diagnostic::new(format!("cannot read it: {error}"));
                return Err(fault.into_io(error.kind()));
            }
            result => return result,
        }
    }
}

#[cfg(test)]
mod tests;
