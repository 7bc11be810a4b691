//! Verdicts on words, from the command line and from files.

use std::fs::File;
use std::io::{self, BufRead, BufReader, Read, Seek, SeekFrom, Write};
use std::num::NonZeroUsize;
use std::path::Path;

use serde_json::json;
use statepipe::{ExplainFormat, Filter, Source, Status, reader_has_gone};
use statepipe_common::draw::dot::Steps;
use statepipe_common::explain::{Report, Style};
use statepipe_common::run::{Matcher, Trace};
use statepipe_common::{Automaton, Diagnostic, Result, Unit};
use statepipe_lines::process::allow_mapping;
use statepipe_lines::{LineFilter, LineOptions, Print, Tally};

use crate::names::Named;
use crate::{Args, Verdict};

pub fn run(automaton: &Automaton, args: &Args, filter: &Filter) -> Result<Status> {
    let selects = args.matching || args.count || args.invert;
    let mut options = LineOptions::default();
    options.json = args.json;
    options.nul = args.null;
    options.raw = args.raw || automaton.alphabet().unit() == Unit::Byte;
    options.which = args.which;
    options.number = args.line_number;
    if args.which && !automaton.is_scanner() {
        return Diagnostic::new("--which needs an automaton with rules")
            .help("make it with re2nfa --rules; nfa2dfa and dfamin keep the rules, and most of faop does not")
            .fail();
    }
    if args.which {
        automaton.check_actions()?;
    }
    if args.all && !automaton.keeps_every_rule() {
        return Diagnostic::new("--all needs the NFA of Thompson's construction")
            .help("a state of any other has just one rule; leave out nfa2dfa and --construction")
            .fail();
    }
    options.print = match selects {
        _ if args.count => Print::Nothing,
        true if args.invert => Print::Rejected,
        true => Print::Accepted,
        false => Print::Verdicts,
    };
    options.skips_rejected = selects && !args.invert;
    allow_mapping("fasim: a file was cut short while it was being read\n".to_owned());
    let decisive = if selects { !args.invert } else { args.expect == Some(Verdict::Reject) };
    let tally = Tally::default();
    let mut job = Job { automaton, args, filter, options, decisive, tally, number: 0, lines: None };
    if args.quiet {
        job.go_quiet();
    }
    check_words(args, filter)?;

    filter.report(|out| {
        if !args.words.is_empty() {
            job.source("<argument>", out, Job::arguments)?;
        }
        job.files(out)?;
        // An assertion about no words would hold whatever went wrong before it.
        if !selects
            && job.tally.accepted + job.tally.rejected == 0
            && let Some(file) = args.files.first()
        {
            return Err(file.empty());
        }
        if args.count && !args.with_filename && !job.is_quiet() {
            writeln!(out, "{}", job.selected())?;
        }
        Ok(())
    })?;
    Ok(Status::from(job.is_decided() == selects))
}

/// grep takes its files where words stand here, and its `-o` names no file.
fn check_words(args: &Args, filter: &Filter) -> Result<()> {
    let selects = args.matching || args.count || args.invert;
    let replaced = filter.output_path().filter(|path| path.is_file());
    let automaton = args.automaton.as_ref().and_then(Source::path);
    for word in args.words.iter().map(Path::new).filter(|&word| Some(word) != automaton) {
        let is_sibling =
            |path: &Path| word.extension().is_some() && word.extension() == path.extension();
        if let Some(path) = replaced.filter(|path| word.is_file() || is_sibling(path)) {
            let what = format!("{} may be a word, or a file to read", word.display());
            return Diagnostic::ambiguous(what)
                .help(format!(
                    "-o would replace {}; put -f before each file to read",
                    path.display()
                ))
                .help("to run it as a word, write the output with > in place of -o")
                .fail();
        }
        if selects {
            filter.refuse_if_any_file(word)?;
        }
    }
    Ok(())
}

struct Job<'a> {
    automaton: &'a Automaton,
    args: &'a Args,
    filter: &'a Filter,
    options: LineOptions,
    /// One word with this verdict decides the exit code.
    decisive: bool,
    tally: Tally,
    /// That of the last word of the present source.
    number: u64,
    /// Made when a file needs it.
    lines: Option<LineFilter<'a>>,
}

impl Job<'_> {
    /// From here on, only the exit code is wanted.
    fn go_quiet(&mut self) {
        self.options.print = Print::Nothing;
        self.options.stop_at = Some(self.decisive);
        self.lines = None;
    }

    fn is_quiet(&self) -> bool {
        self.options.stop_at.is_some()
    }

    fn is_decided(&self) -> bool {
        self.tally.has(self.decisive)
    }

    fn selected(&self) -> u64 {
        if self.args.invert { self.tally.rejected } else { self.tally.accepted }
    }

    /// Lets `run` go through the words of the source that has this `name`.
    fn source(
        &mut self,
        name: &str,
        out: &mut dyn Write,
        run: impl FnOnce(&mut Self, &mut dyn Write) -> Result<()>,
    ) -> Result<()> {
        self.number = 0;
        if !self.args.with_filename {
            return run(self, out);
        }
        let before = self.selected();
        run(self, &mut Named::new(name, self.args, out))?;
        let count = self.selected() - before;
        match self.args.count && !self.is_quiet() {
            true if self.args.json => writeln!(out, "{}", json!({"file": name, "count": count}))?,
            true => writeln!(out, "{name}:{count}")?,
            false => {}
        }
        Ok(())
    }

    fn arguments(&mut self, out: &mut dyn Write) -> Result<()> {
        let matcher = Matcher::new(self.automaton, &self.filter.limits)?;
        let words = self.args.words.iter().map(|word| word.as_encoded_bytes());
        for sign in ["ε", "ɛ", "ϵ", "λ"] {
            let is_given = words.clone().any(|word| word == sign.as_bytes());
            if is_given && matcher.accepts(b"") && !matcher.accepts(sign.as_bytes()) {
                return Diagnostic::ambiguous(format!("{sign} may be a letter, or the empty word"))
                    .help("write '' for the empty word; in a file of words, it is a letter")
                    .fail();
            }
        }
        for (word, rule) in words.clone().zip(matcher.rule_names(words)) {
            match self.word(word, rule, out) {
                Err(error) if reader_has_gone(&error) => self.go_quiet(),
                result => result?,
            }
        }
        Ok(())
    }

    /// If the reader goes away, a regular file is still read as far as the exit code needs. A stream
    /// may never end, so there the lines so far decide.
    fn files(&mut self, out: &mut dyn Write) -> Result<()> {
        for source in &self.args.files {
            let mut file = source.open(self.filter)?;
            if self.options.print != Print::Nothing {
                self.filter.refuse_if_output(source, &file)?;
            }
            let origin = file.stream_position();
            match self.source(&source.name(), out, |job, out| job.file(source, &file, out)) {
                Err(gone) if reader_has_gone(&gone) => {
                    if !file.metadata()?.is_file() {
                        return Err(gone);
                    }
                    self.go_quiet();
                    file.seek(SeekFrom::Start(origin?))?;
                    self.file(source, &file, out)?;
                }
                result => result?,
            }
        }
        Ok(())
    }

    fn file(&mut self, source: &Source, file: &File, out: &mut dyn Write) -> Result<()> {
        if self.is_quiet() && self.is_decided() {
            return Ok(());
        }
        if (self.args.trace || self.args.all) && !self.is_quiet() {
            return self.line_by_line(source, file, out);
        }
        let lines = match &mut self.lines {
            Some(lines) => lines,
            none => {
                none.insert(LineFilter::new(self.automaton, self.options, &self.filter.limits)?)
            }
        };
        let threads = self.args.threads.or_else(|| std::thread::available_parallelism().ok());
        let threads = threads.map_or(1, NonZeroUsize::get);
        lines.run_file(file, threads, &mut self.tally, out).map_err(|error| source.blame(error))
    }

    /// Answers each line before it waits for the next.
    fn line_by_line(&mut self, source: &Source, file: &File, out: &mut dyn Write) -> Result<()> {
        let (args, limits) = (self.args, &self.filter.limits);
        let unreadable = |error: io::Error| source.unreadable(&error);
        let input = self.options.decode(file);
        let mut input = BufReader::new(input.map_err(|error| source.blame(error))?);
        let matcher = Matcher::new(self.automaton, limits)?;
        let end = if args.null { b'\0' } else { b'\n' };
        let mut line = Vec::new();
        loop {
            line.clear();
            let mut bounded = input.by_ref().take((limits.max_memory as u64).saturating_add(1));
            if bounded.read_until(end, &mut line).map_err(unreadable)? == 0 {
                return Ok(());
            }
            limits.check_memory(line.len())?;
            line.pop_if(|last| *last == end);
            if !self.options.raw && !args.null {
                line.pop_if(|last| *last == b'\r');
            }
            self.word(&line, matcher.accepts(&line).then_some(""), out)?;
            if !input.buffer().contains(&end) {
                out.flush()?;
            }
        }
    }

    fn word(&mut self, word: &[u8], rule: Option<&str>, out: &mut dyn Write) -> Result<()> {
        let accepted = rule.is_some();
        if accepted {
            self.tally.accepted += 1;
        } else {
            self.tally.rejected += 1;
        }
        self.number += 1;
        let number = self.number;
        match self.options.print.selects(accepted) {
            true if self.args.trace => self.trace(word, accepted, out),
            true if self.args.all => self.all_rules(number, word, out),
            true => Ok(self.options.write(number, word, rule, out)?),
            false => Ok(()),
        }
    }

    fn all_rules(&self, number: u64, word: &[u8], out: &mut dyn Write) -> Result<()> {
        let rules = self.automaton.matching_rules(word);
        if !self.args.json {
            let list = (!rules.is_empty()).then(|| rules.join(","));
            return Ok(self.options.write(number, word, list.as_deref(), out)?);
        }
        let (word, first) = (String::from_utf8_lossy(word), rules.first());
        let mut object =
            json!({"word": word, "accept": first.is_some(), "rule": first, "rules": rules});
        if self.args.line_number {
            object["line"] = number.into();
        }
        Ok(writeln!(out, "{object}")?)
    }

    fn trace(&self, word: &[u8], accepted: bool, out: &mut dyn Write) -> Result<()> {
        let limits = &self.filter.limits;
        let style = match self.args.explain_format {
            Some(ExplainFormat::Pictures) => {
                return Ok(out.write_all(
                    Steps::Computation(self.automaton, word).to_dot(limits)?.as_bytes(),
                )?);
            }
            Some(ExplainFormat::Tables(style)) => style,
            None if self.args.json => Style::Json,
            None => Style::Text,
        };
        let report =
            Report::trace(self.automaton, &Trace::new(self.automaton, word, limits)?, limits)?;
        if style == Style::Json {
            let word = String::from_utf8_lossy(word);
            return Ok(writeln!(
                out,
                "{}",
                json!({"word": word, "accept": accepted, "trace": report})
            )?);
        }
        // In a document, the verdict stands in the report's last remark alone.
        if style == Style::Text {
            self.options.write(self.number, word, accepted.then_some(""), out)?;
        }
        Ok(report.write(style, out)?)
    }
}
