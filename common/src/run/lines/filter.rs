//! The public face of the line filter.

use std::fs::File;
use std::io::{BufReader, Read, Write};
use std::sync::OnceLock;

use super::dfa::Dfas;
use super::marks::CHUNK;
use super::options::{LineOptions, Tally};
use super::parallel;
use super::worker::{Shared, Worker};
use crate::automaton::{Diagnostic, Limits, Nfa, Result, Unit};
use crate::raw::simd::Vectors;
use crate::run::matcher::Matcher;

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
    pub(super) shared: Shared<'a>,
}

impl<'a> LineFilter<'a> {
    /// Prepares a lazy DFA. A table is made later, if there is much text and the DFA is modest.
    pub fn new(nfa: &'a Nfa, mut options: LineOptions, limits: &Limits) -> Result<Self> {
        options.raw |= nfa.alphabet.unit() == Unit::Byte;
        let dfas = Dfas::new(Matcher::new(nfa, limits)?, options, chosen_vectors()?, limits);
        Ok(Self { shared: Shared { dfas, prefilter: OnceLock::new() } })
    }

    /// Runs on a stream. Output is flushed whenever more input has to be waited for.
    pub fn run(&self, input: impl Read, out: &mut dyn Write) -> Result<Tally> {
        let mut tally = Tally::default();
        self.tally_stream(input, &mut tally, out)?;
        Ok(tally)
    }

    fn tally_stream(&self, input: impl Read, tally: &mut Tally, out: &mut dyn Write) -> Result<()> {
        let input = BufReader::with_capacity(CHUNK, self.shared.dfas.options.decode(input)?);
        Ok(Worker::new(&self.shared, 1).run(input, tally, out)?)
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
        let threads = if self.shared.dfas.options.number { 1 } else { threads };
        if !parallel::run(&self.shared, file, threads, tally, out)? {
            self.tally_stream(file, tally, out)?;
        }
        Ok(())
    }
}

/// The fastest vectors of this processor, or those that the environment names.
fn chosen_vectors() -> Result<Option<Vectors>> {
    const VARIABLE: &str = "STATEPIPE_SIMD";
    let Some(name) = std::env::var_os(VARIABLE).filter(|it| !it.is_empty()) else {
        return Ok(Vectors::available().next());
    };
    let kinds = || Vectors::available().map(|it| (it.name(), Some(it))).chain([("none", None)]);
    if let Some((_, vectors)) = kinds().find(|it| name == it.0) {
        return Ok(vectors);
    }
    let names = Vec::from_iter(kinds().map(|it| it.0)).join(", ");
    Diagnostic::new(format!("this processor has no instruction set {name:?}"))
        .within(VARIABLE)
        .help(format!("unset it, or give one of: {names}"))
        .fail()
}
