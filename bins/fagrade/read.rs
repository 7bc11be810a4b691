//! Reading a file in any form, and noting what had to be assumed.

use std::io::{self, Write};
use std::process::{Command, Stdio};

use statepipe::{Filter, Source};
use statepipe_common::algorithms::restrict;
use statepipe_common::explain::grade::Reference;
use statepipe_common::formats::{self, Format, ReadOptions, is_dot, json};
use statepipe_common::regex::{self, Pattern, Syntax};
use statepipe_common::{Alphabet, Automaton, Diagnostic, Error, Limits, Nfa, Result, Unit};

use crate::{Args, SyntaxName};

#[derive(Clone, Copy, PartialEq)]
pub enum Kind {
    Automaton,
    Grammar,
    Pattern,
}

pub struct Answer {
    pub text: String,
    pub reading: Result<(Automaton, Kind)>,
    pub assumptions: Vec<Diagnostic>,
}

pub struct Reader<'a> {
    filter: &'a Filter,
    /// Without the count of states as progress.
    pub limits: Limits,
    files: ReadOptions,
    patterns: regex::Options,
}

impl<'a> Reader<'a> {
    pub fn new(args: &Args, filter: &'a Filter) -> Self {
        let (mut limits, mut files, mut patterns) =
            (filter.limits.clone(), ReadOptions::default(), regex::Options::default());
        limits.progress = None;
        (files.unit, files.epsilon) = (args.labels.unit(), args.labels.epsilon.clone());
        files.split_commas = args.split_commas;
        (patterns.unit, patterns.alphabet) =
            (files.unit.unwrap_or_default(), args.alphabet.clone());
        patterns.syntax = match args.syntax {
            SyntaxName::Textbook => Syntax::Textbook,
            SyntaxName::Jflap => Syntax::Jflap,
            SyntaxName::Regex => Syntax::Regex,
        };
        Self { filter, limits, files, patterns }
    }

    /// Reads the reference. From then on, files are read in its unit and its alphabet.
    pub fn reference(&mut self, source: &Source) -> Result<Reference> {
        self.trust_alphabet()?;
        let Answer { reading, assumptions, .. } = self.answer(source);
        let nfa = reading.map_err(|error| source.blame(error))?.0.into_nfa();
        if let Some(first) = assumptions.into_iter().next() {
            return first
                .within(source.name())
                .help("the reference must need no assumption")
                .fail();
        }
        let unit = nfa.alphabet().unit();
        let prepare = |nfa| Reference::new(nfa, &self.limits).map_err(|error| source.blame(error));
        let reference = if let Some(symbols) = &self.patterns.alphabet {
            let restricted = restrict(&nfa, &Alphabet::parse(symbols, unit)?)?;
            let reference = prepare(&restricted)?;
            if reference.mistake(&nfa, &self.limits)?.is_some() {
                return Diagnostic::new("the reference has symbols that --alphabet lacks")
                    .within(source.name())
                    .help("give all the symbols of the exercise, or leave the flag out")
                    .fail();
            }
            reference
        } else {
            prepare(&nfa)?
        };
        self.files.unit = self.files.unit.or((unit != Unit::Char).then_some(unit));
        (self.patterns.unit, self.patterns.alphabet) = (unit, reference.alphabet());
        self.trust_alphabet().map(|()| reference)
    }

    /// A `#` or an `e` that is a symbol of the exercise is not suspected of being the empty move.
    fn trust_alphabet(&mut self) -> Result<()> {
        if let (Some(symbols), Unit::Char) = (&self.patterns.alphabet, self.patterns.unit) {
            let alphabet = Alphabet::parse(symbols, Unit::Char)?;
            self.files.known_symbols = alphabet.declared().cloned().unwrap_or_default();
        }
        Ok(())
    }

    pub fn answer(&self, source: &Source) -> Answer {
        let is_pattern = source
            .path()
            .and_then(|it| it.extension())
            .is_some_and(|it| it.eq_ignore_ascii_case("re"));
        let (mut text, mut assumptions) = (String::new(), Vec::new());
        let reading = source.with_text(self.filter, |read| {
            text = read.to_owned();
            let (automaton, kind) = match Format::detect(read) {
                _ if is_pattern => (self.pattern(read, &mut assumptions)?, Kind::Pattern),
                None if is_dot(read) => (self.drawing(read, &mut assumptions)?, Kind::Automaton),
                format => (
                    formats::read(read, &self.files, &self.limits, &mut assumptions)?,
                    kind(format, read),
                ),
            };
            // A file may call itself an NFA and be deterministic.
            Ok((Automaton::classify(automaton.into_nfa()), kind))
        });
        Answer { text, reading, assumptions }
    }

    fn pattern(&self, text: &str, assumptions: &mut Vec<Diagnostic>) -> Result<Automaton> {
        let is_remark =
            |line: &str| line.is_empty() || line.starts_with(['#', '%']) || line.starts_with("//");
        let mut lines = Pattern::lines(text).filter(|line| !is_remark(line.text().trim()));
        let help = "write one pattern in one line, and each remark in a line of its own after #";
        let pattern = match (lines.next(), lines.next()) {
            (Some(only), None) => only,
            (None, _) => return Diagnostic::new("the file has no pattern").help(help).fail(),
            _ => {
                return Diagnostic::new("the file has several lines that are not remarks")
                    .help(help)
                    .fail();
            }
        };
        if pattern.text().contains(" #") || pattern.text().contains(" //") {
            assumptions.push(
                Diagnostic::new("what looks like a remark is taken as part of the pattern")
                    .help(help),
            );
        }
        if pattern.text().trim_end().ends_with('.') && self.patterns.syntax != Syntax::Regex {
            let note = Diagnostic::new("the full stop at the end is taken as part of the pattern");
            assumptions.push(note.help("leave it out, or write Σ for any symbol"));
        }
        let compile = |pattern, options: &regex::Options| {
            let mut warnings = Vec::new();
            regex::compile(&[pattern], options, &self.limits, &mut warnings)
                .map(|it| (it, warnings))
        };
        let mut result = compile(pattern, &self.patterns);
        let spelled = self.spell_epsilon(pattern.text());
        let pattern = spelled.as_deref().map_or(pattern, Pattern::new);
        if spelled.is_some() && (result.is_err() || self.patterns.alphabet.is_none()) {
            result = compile(pattern, &self.patterns);
        }
        // The alphabet gives a meaning to Σ. A pattern that has other symbols is still readable.
        let mut options = self.patterns.clone();
        if matches!(result, Err(Error::Invalid(_))) && options.alphabet.take().is_some() {
            result = compile(pattern, &options);
            if let Ok((nfa, warnings)) = &mut result {
                warnings.extend(self.stray_sign(nfa));
            }
        }
        let (nfa, mut warnings) = result?;
        assumptions.append(&mut warnings);
        Ok(nfa.into())
    }

    /// `pattern` with `()` for each text of `--epsilon`, if it has any.
    fn spell_epsilon(&self, pattern: &str) -> Option<String> {
        let signs = self.files.epsilon.iter().filter(|sign| !sign.is_empty());
        let spelled = signs.fold(pattern.to_owned(), |text, sign| text.replace(sign, "()"));
        (spelled != pattern).then_some(spelled)
    }

    /// A symbol outside the exercise may be notation that we do not know, as in `R = (a,b)*|e`.
    fn stray_sign(&self, nfa: &Nfa) -> Option<Diagnostic> {
        let labels = nfa.states().flat_map(|state| nfa.transitions(state)).filter_map(|it| it.0);
        let sign = labels
            .filter(|label| label.len() == 1 && self.patterns.unit == Unit::Char)
            .filter_map(|label| {
                char::from_u32(label.minus(&self.files.known_symbols).iter().next()?)
            })
            .find(|sign| !sign.is_ascii_alphanumeric() || "eEL".contains(*sign))?;
        let what = format!(
            "{:?} is taken as a symbol, though the exercise has none such",
            sign.to_string()
        );
        Some(
            Diagnostic::new(what)
                .help("write the pattern alone, with | for union and ε for the empty word"),
        )
    }

    /// `dot2fa` reads DOT, so that only that program has the licence of its parser.
    fn drawing(&self, text: &str, assumptions: &mut Vec<Diagnostic>) -> Result<Automaton> {
        let beside = std::env::current_exe()
            .map(|own| own.with_file_name(format!("dot2fa{}", std::env::consts::EXE_SUFFIX)));
        let mut command =
            Command::new(beside.ok().filter(|it| it.is_file()).unwrap_or("dot2fa".into()));
        command.arg(format!("--max-states={}", self.limits.max_states));
        command.arg(format!("--max-memory={}", self.limits.max_memory));
        command.args(self.files.unit.map(|unit| format!("--unit={unit}")));
        command.args(self.files.epsilon.iter().map(|text| format!("--epsilon={text}")));
        let started =
            command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn();
        let mut child = started.map_err(|error| {
            io::Error::other(format!("DOT needs dot2fa, which cannot be run: {error}"))
        })?;
        // It reads all its input before it writes. If it stops early, its message says why.
        _ = child.stdin.take().map(|mut input| input.write_all(text.as_bytes()));
        let output = child.wait_with_output()?;
        let said = String::from_utf8_lossy(&output.stderr);
        let mut messages: Vec<_> = said.lines().filter_map(message).collect();
        if !output.status.success() {
            return messages.pop().unwrap_or_else(|| Diagnostic::new("dot2fa has failed")).fail();
        }
        assumptions.append(&mut messages);
        json::read_from(&output.stdout[..], &self.limits, &mut Vec::new())
    }
}

/// The message in a line such as `dot2fa: warning: <stdin>:3:1: what`.
fn message(line: &str) -> Option<Diagnostic> {
    let rest = line.strip_prefix("dot2fa: ")?.trim_start_matches("warning: ");
    let Some((place, what)) = rest.strip_prefix("<stdin>").and_then(|it| it.split_once(' ')) else {
        return Some(Diagnostic::new(rest));
    };
    Some(
        Diagnostic::new(what)
            .on_line(place.split(':').nth(1).and_then(|it| it.parse().ok()).unwrap_or(0)),
    )
}

fn kind(format: Option<Format>, text: &str) -> Kind {
    match format {
        Some(Format::Grammar) => Kind::Grammar,
        Some(Format::Jflap) if text.contains("<production") => Kind::Grammar,
        Some(Format::Jflap) if text.contains("<expression") => Kind::Pattern,
        _ => Kind::Automaton,
    }
}
