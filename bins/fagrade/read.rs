//! Reading a file in any form.

use statepipe::{Filter, Source};
use statepipe_common::algorithms::{complement, is_empty, restrict};
use statepipe_common::explain::grade::Reference;
use statepipe_common::formats::{self, Format, ReadOptions, is_dot};
use statepipe_common::regex::{self, Pattern, Syntax};
use statepipe_common::{
    Alphabet, Automaton, Diagnostic, Error, Limits, Nfa, Result, SymbolSet, Unit,
};

use crate::{Args, SyntaxName, drawing};

#[derive(Clone, Copy, PartialEq)]
pub enum Kind {
    Automaton,
    Grammar,
    Pattern,
}

pub struct Answer {
    pub text: String,
    pub reading: Result<(Automaton, Kind)>,
}

pub struct Reader<'a> {
    filter: &'a Filter,
    /// Without the count of states as progress.
    pub limits: Limits,
    files: ReadOptions,
    patterns: regex::Options,
    /// The symbols of the exercise as far as they are known, as `--alphabet` has them.
    symbols: Option<String>,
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
        Self { filter, limits, files, patterns, symbols: args.alphabet.clone() }
    }

    /// Reads the reference. From then on, files are read in its unit and its alphabet.
    pub fn reference(&mut self, source: &Source) -> Result<Reference> {
        self.trust_alphabet()?;
        let nfa = self.answer(source).reading.map_err(|error| source.blame(error))?.0.into_nfa();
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
        self.patterns.unit = unit;
        self.symbols = reference.alphabet();
        // An exercise has two symbols or more, and some word to reject. Where the reference lacks
        // either, it does not show what Σ stands for.
        let is_declared = self.patterns.alphabet.is_some() || nfa.alphabet().declared().is_some();
        let used = nfa.symbols_in_use();
        let own = restrict(&nfa, &nfa.alphabet().clone().declare(&used))?;
        if is_declared || used.len() > 1 && !is_empty(&*complement(&own, &self.limits)?) {
            self.patterns.alphabet.clone_from(&self.symbols);
        }
        self.trust_alphabet().map(|()| reference)
    }

    /// A `#` or an `e` that is a symbol of the exercise is not suspected of being the empty move.
    fn trust_alphabet(&mut self) -> Result<()> {
        if let (Some(symbols), Unit::Char) = (&self.symbols, self.patterns.unit) {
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
        let mut text = String::new();
        let reading = source.with_text(self.filter, |read| {
            text = read.to_owned();
            let (automaton, kind) = match Format::detect(read) {
                _ if is_pattern => (self.pattern(read)?, Kind::Pattern),
                None if is_dot(read) => {
                    let symbols =
                        self.symbols.as_deref().filter(|_| self.patterns.unit == Unit::Char);
                    (drawing::read(read, &self.files, symbols, &self.limits)?, Kind::Automaton)
                }
                None if let Some(pattern) = self.pattern_of_exercise(read) => {
                    (pattern, Kind::Pattern)
                }
                format => (
                    formats::read(read, &self.files, &self.limits, &mut Vec::new())?,
                    kind(format, read),
                ),
            };
            if kind != Kind::Pattern
                && self.symbols.is_some()
                && automaton.alphabet().unit() == Unit::Char
            {
                self.check_signs(&automaton)?;
            }
            // A file may call itself an NFA and be deterministic.
            Ok((Automaton::classify(automaton.into_nfa()), kind))
        });
        Answer { text, reading }
    }

    /// A file of any name is a pattern if it has operators, and just the symbols of the exercise.
    fn pattern_of_exercise(&self, text: &str) -> Option<Automaton> {
        if !text.contains(['*', '|', '∪', '+']) {
            return None;
        }
        let pattern = self.pattern(text).ok()?;
        let is_own = pattern.symbols_in_use().minus(&self.files.known_symbols).is_empty();
        is_own.then_some(pattern)
    }

    fn pattern(&self, text: &str) -> Result<Automaton> {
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
            let readings = "the end of the line may be a remark, or a part of the pattern";
            return Diagnostic::ambiguous(readings).help(help).fail();
        }
        if pattern.text().trim_end().ends_with('.') && self.patterns.syntax != Syntax::Regex {
            return Diagnostic::ambiguous("the dot at the end may be a full stop, or any symbol")
                .help("leave it out, or write Σ for any symbol")
                .fail();
        }
        let compile = |pattern, options: &regex::Options| {
            regex::compile(&[pattern], options, &self.limits, &mut Vec::new())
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
        }
        let nfa = result?;
        if options.alphabet.is_none() && self.symbols.is_some() && options.unit == Unit::Char {
            self.check_classes(&nfa)?;
            self.check_signs(&nfa)?;
        }
        Ok(nfa.into())
    }

    /// `pattern` with `()` for each text of `--epsilon`, if it has any.
    fn spell_epsilon(&self, pattern: &str) -> Option<String> {
        let signs = self.files.epsilon.iter().filter(|sign| !sign.is_empty());
        let spelled = signs.fold(pattern.to_owned(), |text, sign| text.replace(sign, "()"));
        (spelled != pattern).then_some(spelled)
    }

    /// A class in a pattern needs the symbols of the exercise, which the reference may not show.
    fn check_classes(&self, nfa: &Nfa) -> Result<()> {
        let is_wide = |label: &SymbolSet| {
            label.len() > 1 && !label.minus(&self.files.known_symbols).is_empty()
        };
        if self.patterns.alphabet.is_none() && labels(nfa).any(is_wide) {
            return Diagnostic::ambiguous("a class may have symbols that the exercise lacks")
                .help("give the symbols of the exercise with --alphabet")
                .fail();
        }
        Ok(())
    }

    /// A sign outside the exercise may be notation that we do not know, as in `a/b`, or `*` for any symbol.
    fn check_signs(&self, nfa: &Nfa) -> Result<()> {
        for label in labels(nfa) {
            let strays = label.minus(&self.files.known_symbols);
            let is_sign = |sign: &char| !sign.is_ascii_alphanumeric() || "eEL".contains(*sign);
            let sign = strays.iter().next().and_then(char::from_u32).filter(is_sign);
            if let Some(sign) = sign.filter(|_| strays.len() == 1) {
                let readings =
                    format!("\"{sign}\" may be a symbol that the exercise lacks, or notation");
                return Diagnostic::ambiguous(readings)
                    .help("use just the symbols of the exercise, with ε for the empty word")
                    .fail();
            }
        }
        Ok(())
    }
}

fn labels(nfa: &Nfa) -> impl Iterator<Item = &SymbolSet> {
    nfa.states().flat_map(|state| nfa.transitions(state)).filter_map(|(label, _)| label)
}

fn kind(format: Option<Format>, text: &str) -> Kind {
    match format {
        Some(Format::Grammar) => Kind::Grammar,
        Some(Format::Jflap) if text.contains("<production") => Kind::Grammar,
        Some(Format::Jflap) if text.contains("<expression") => Kind::Pattern,
        _ => Kind::Automaton,
    }
}
