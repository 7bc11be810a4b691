//! Reading the reference and the answers, each of which may have any form.
//!
//! The reference shows what the symbols of the exercise are. That settles some doubts in an answer: a
//! `#` that is such a symbol is not the empty move. It also raises some: a sign that is not one may be
//! a notation that we do not know, and the answer then goes to a person.

use std::path::Path;

use super::Options;
use super::options::ReadDot;
use super::reference::Reference;
use crate::algorithms::complement;
use crate::automaton::{
    Alphabet, Automaton, Diagnostic, Error, Limits, Nfa, Remedy, Result, SymbolSet, Unit, hint,
};
use crate::formats::{self, Format, ReadOptions, is_dot};
use crate::regex::{self, Pattern, Syntax};

/// What a student has written down.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Kind {
    Automaton,
    Grammar,
    Pattern,
}

pub(super) struct Answer {
    /// It is a DFA if it is deterministic, whatever its file calls it.
    pub automaton: Automaton,
    pub kind: Kind,
}

pub(super) struct Reader<'a> {
    limits: Limits,
    read_dot: Option<ReadDot<'a>>,
    /// Its `known_symbols` are those of the exercise.
    files: ReadOptions,
    /// It has an alphabet only if we are sure what Σ stands for.
    patterns: regex::Options,
    /// Whether any symbols of the exercise are known, and are characters.
    knows_characters: bool,
}

impl<'a> Reader<'a> {
    pub fn new(options: &Options<'a>, limits: &Limits) -> Result<Self> {
        let patterns = regex::Options {
            syntax: options.syntax,
            unit: options.files.unit.unwrap_or_default(),
            alphabet: options.alphabet.clone(),
            ..regex::Options::default()
        };
        let mut reader = Self {
            limits: limits.clone(),
            read_dot: options.read_dot,
            files: options.files.clone(),
            patterns,
            knows_characters: false,
        };
        reader.learn_symbols(options.alphabet.as_deref())?;
        Ok(reader)
    }

    fn learn_symbols(&mut self, symbols: Option<&str>) -> Result<()> {
        self.knows_characters = false;
        if let (Some(symbols), Unit::Char) = (symbols, self.patterns.unit) {
            let alphabet = Alphabet::parse(symbols, Unit::Char)?;
            self.files.known_symbols = alphabet.declared().cloned().unwrap_or_default();
            self.knows_characters = true;
        }
        Ok(())
    }

    /// Reads the reference. From then on, files are read in its unit and its alphabet.
    pub fn reference(&mut self, name: &str, text: &str) -> Result<Reference> {
        let nfa = self.answer(name, text)?.automaton.into_nfa();
        let unit = nfa.alphabet.unit();
        let reference = match &self.patterns.alphabet {
            Some(symbols) => self.within_alphabet(&nfa, &Alphabet::parse(symbols, unit)?)?,
            None => Reference::new(&nfa, &self.limits)?,
        };
        if unit != Unit::Char {
            self.files.unit.get_or_insert(unit);
        }
        self.patterns.unit = unit;
        if self.patterns.alphabet.is_some() || self.shows_alphabet(&nfa)? {
            self.patterns.alphabet = reference.alphabet();
        }
        self.learn_symbols(reference.alphabet().as_deref())?;
        Ok(reference)
    }

    fn within_alphabet(&self, nfa: &Nfa, alphabet: &Alphabet) -> Result<Reference> {
        let reference = Reference::new(&nfa.restrict(alphabet)?, &self.limits)?;
        if reference.mistake(nfa, &self.limits)?.is_some() {
            return Diagnostic::new("the reference has symbols that the alphabet lacks")
                .help(hint![
                    "give all the symbols of the exercise, or leave out ",
                    Remedy::Alphabet
                ])
                .fail();
        }
        Ok(reference)
    }

    /// An exercise has two symbols or more, and some word to reject. Where the reference lacks either,
    /// and declares no alphabet, it does not show what Σ stands for.
    fn shows_alphabet(&self, reference: &Nfa) -> Result<bool> {
        if reference.alphabet.declared().is_some() {
            return Ok(true);
        }
        let used = reference.symbols_in_use();
        let over_used = reference.restrict(&reference.alphabet.clone().declare(&used))?;
        Ok(used.len() > 1 && !complement(&over_used, &self.limits)?.accepts_nothing())
    }

    pub fn answer(&self, name: &str, text: &str) -> Result<Answer> {
        let is_pattern =
            Path::new(name).extension().is_some_and(|it| it.eq_ignore_ascii_case("re"));
        let (automaton, kind) = match Format::detect(text) {
            _ if is_pattern => (self.pattern(text)?, Kind::Pattern),
            None if is_dot(text)
                && let Some(read_dot) = self.read_dot =>
            {
                (read_dot(text, &self.files)?, Kind::Automaton)
            }
            None if let Some(pattern) = self.pattern_of_exercise(text) => (pattern, Kind::Pattern),
            format => (
                formats::read(text, &self.files, &self.limits, &mut Vec::new())?,
                kind(format, text),
            ),
        };
        if kind != Kind::Pattern && self.knows_characters && automaton.alphabet.unit() == Unit::Char
        {
            self.check_signs(&automaton)?;
        }
        Ok(Answer { automaton: Automaton::classify(automaton.into_nfa()), kind })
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

    /// The one line of `text` that is not a remark.
    fn only_pattern<'t>(&self, text: &'t str) -> Result<Pattern<'t>> {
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
        if pattern.text().trim_end().ends_with('.')
            && matches!(self.patterns.syntax, Syntax::Textbook | Syntax::Jflap)
        {
            return Diagnostic::ambiguous("the dot at the end may be a full stop, or any symbol")
                .help("leave it out, or write Σ for any symbol")
                .fail();
        }
        Ok(pattern)
    }

    fn pattern(&self, text: &str) -> Result<Automaton> {
        let pattern = self.only_pattern(text)?;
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
        if options.alphabet.is_none() && self.knows_characters {
            self.check_classes(&nfa)?;
            self.check_signs(&nfa)?;
        }
        Ok(nfa.into())
    }

    /// `pattern` with `()` for the given sign of the empty word, if it has that.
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
                .help(hint!["give the symbols of the exercise with ", Remedy::Alphabet])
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
