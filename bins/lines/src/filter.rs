//! The public face of the line filter.

use std::fs::File;
use std::io::{BufReader, Read, Write};
use std::sync::OnceLock;

use super::dfa::Dfas;
use super::marks::CHUNK;
use super::options::{LineOptions, Tally};
use super::parallel;
use super::worker::{Shared, Worker};
use crate::raw::simd::Vectors;
use statepipe_common::{Diagnostic, Limits, Nfa, Result, Unit};

/// An automaton, ready to run on streams of lines.
///
/// ```
/// use statepipe_common::regex::{Options, Pattern, compile};
/// use statepipe_lines::{LineFilter, LineOptions};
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
        options.raw |= nfa.alphabet().unit() == Unit::Byte;
        let dfas = Dfas::new(nfa, options, chosen_vectors()?, limits)?;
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
    /// What was seen is added to `tally`, even if the run then fails.
    pub fn run_file(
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
    if name == "none" {
        return Ok(None);
    }
    if let Some(vectors) = Vectors::available().find(|vectors| name == vectors.name()) {
        return Ok(Some(vectors));
    }
    let names = Vec::from_iter(Vectors::available().map(Vectors::name).chain(["none"])).join(", ");
    Diagnostic::new(format!("this processor has no instruction set {name:?}"))
        .within(VARIABLE)
        .help(format!("unset it, or give one of: {names}"))
        .fail()
}
