//! Verdicts on words, from the command line and from files.

use std::io::Write;
use std::num::NonZeroUsize;

use statepipe::{Filter, Source, Status};
use statepipe_common::explain::{self, Style};
use statepipe_common::run::{LineFilter, LineOptions, Matcher, Print, Tally, Trace};
use statepipe_common::text::decode;
use statepipe_common::{Automaton, Diagnostic, Result, Unit};

use crate::{Args, Verdict};

pub fn run(automaton: &Automaton, args: &Args, filter: &Filter) -> Result<Status> {
    let selects = args.matching || args.count || args.invert;
    let mut options = LineOptions::default();
    (options.json, options.nul, options.raw) = (args.json, args.null, args.raw);
    options.print = match selects {
        _ if args.quiet || args.count => Print::Nothing,
        true if args.invert => Print::Rejected,
        true => Print::Accepted,
        false => Print::Verdicts,
    };
    let job = Job { automaton, args, filter, options };

    filter.write(|out| {
        let words = args.words.iter().map(|word| word.as_encoded_bytes());
        let mut tally = job.words(&words.collect::<Vec<_>>(), out)?;
        tally += job.files(out)?;
        if tally.invalid_utf8 && !args.quiet {
            let warning =
                Diagnostic::new("some input is not valid UTF-8, and such lines are rejected");
            filter.warn(
                &warning.help("convert it with iconv, or build the automaton with re2nfa --bytes"),
            );
        }
        let selected = if args.invert { tally.rejected } else { tally.accepted };
        if args.count && !args.quiet {
            writeln!(out, "{selected}")?;
        }
        Ok(Status::from(match (args.expect, args.files.first()) {
            _ if selects => selected > 0,
            // An assertion about no words would hold whatever went wrong before it.
            (_, Some(file)) if tally == Tally::default() => return Err(file.empty()),
            (Some(Verdict::Reject), _) => tally.accepted == 0,
            (Some(Verdict::Accept) | None, _) => tally.rejected == 0,
        }))
    })
}

struct Job<'a> {
    automaton: &'a Automaton,
    args: &'a Args,
    filter: &'a Filter,
    options: LineOptions,
}

impl Job<'_> {
    fn files(&self, out: &mut dyn Write) -> Result<Tally> {
        let Self { automaton, args, filter, options } = *self;
        let mut tally = Tally::default();
        if args.trace {
            for file in args.files.iter() {
                self.traced_file(file, out).map(|more| tally += more)?;
            }
        } else if !args.files.is_empty() {
            let lines = LineFilter::new(automaton, options, &filter.limits)?;
            let threads = args.threads.or_else(|| std::thread::available_parallelism().ok());
            for file in &args.files {
                let run =
                    lines.run_file(&file.open(filter)?, threads.map_or(1, NonZeroUsize::get), out);
                tally += run.map_err(|error| error.map(|fault| fault.within(file.name())))?;
            }
        }
        Ok(tally)
    }

    fn traced_file(&self, file: &Source, out: &mut dyn Write) -> Result<Tally> {
        let bytes = file.bytes(self.filter)?;
        let decoded = decode(&bytes).ok().filter(|_| !self.args.raw && !self.args.null);
        let text = decoded.as_deref().map_or(&bytes[..], str::as_bytes);
        let end = if self.args.null { b'\0' } else { b'\n' };
        let lines = text.split_inclusive(|&byte| byte == end);
        self.words(
            &lines.map(|line| line.strip_suffix(&[end]).unwrap_or(line)).collect::<Vec<_>>(),
            out,
        )
    }

    fn words(&self, words: &[&[u8]], out: &mut dyn Write) -> Result<Tally> {
        let mut tally = Tally::default();
        if words.is_empty() {
            return Ok(tally);
        }
        let matcher = Matcher::new(self.automaton, &self.filter.limits)?;
        let reads_text = self.automaton.alphabet().unit() != Unit::Byte;
        for (word, accepted) in words.iter().zip(matcher.verdicts(words)) {
            *(if accepted { &mut tally.accepted } else { &mut tally.rejected }) += 1;
            tally.invalid_utf8 |= reads_text && str::from_utf8(word).is_err();
            if self.args.trace && self.options.print.selects(accepted) {
                self.trace(word, accepted, out)?;
            } else {
                self.options.write(word, accepted, out)?;
            }
        }
        Ok(tally)
    }

    fn trace(&self, word: &[u8], accepted: bool, out: &mut dyn Write) -> Result<()> {
        let limits = &self.filter.limits;
        let report =
            explain::trace(self.automaton, &Trace::new(self.automaton, word, limits)?, limits)?;
        let style = if self.args.json {
            Style::Json
        } else {
            self.args.explain_format.unwrap_or_default().into()
        };
        if style == Style::Json {
            let word = String::from_utf8_lossy(word);
            return Ok(writeln!(
                out,
                "{}",
                serde_json::json!({"word": word, "accept": accepted, "trace": report})
            )?);
        }
        // In a document, the verdict stands in the report's last remark alone.
        if style == Style::Text {
            self.options.write(word, accepted, out)?;
        }
        Ok(report.write(style, out)?)
    }
}
