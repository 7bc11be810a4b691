//! From text to an [`Ast`], with a reader for each family of syntaxes.

mod anchors;
pub(crate) mod ast;
pub(crate) mod builder;
mod classroom;
pub(super) mod doubts;
pub(super) mod engines;
pub(crate) mod flags;
pub(super) mod fold;
mod glob;
mod pasted;
pub(super) mod references;
mod rust;
pub(crate) mod source;
pub(super) mod textbook;

use super::options::{Options, Syntax};
use super::pattern::Pattern;
use crate::automaton::{Alphabet, Diagnostic, Limits, Result, Unit};
use ast::Ast;
use builder::AstBuilder;
use engines::Dialect;
use flags::Flags;
use rust::{Leaves, tokens};
use source::{Definitions, Source, Span};
use textbook::Token;

/// Reads the patterns of one automaton.
pub(super) struct Parser<'a> {
    options: &'a Options,
    limits: &'a Limits,
    pub dialect: Option<Dialect>,
    pub alphabet: Alphabet,
    flags: Flags,
    definitions: Vec<(&'a str, Pattern<'a>)>,
    leaves: Leaves,
}

impl<'a> Parser<'a> {
    /// The `patterns` give the alphabet, where that is one of words.
    pub fn new(patterns: &[Pattern], options: &'a Options, limits: &'a Limits) -> Result<Self> {
        let dialect = engines::dialect(options)?;
        let flags = match &dialect {
            Some(dialect) => dialect.flags(options)?,
            None => own_flags(options)?,
        };
        let named = options.definitions.iter();
        let definitions: Vec<_> =
            named.map(|(name, text)| (name.as_str(), Pattern::definition(name, text))).collect();
        let mut words = Vec::new();
        if options.unit == Unit::Symbol {
            for pattern in patterns.iter().chain(definitions.iter().map(|(_, pattern)| pattern)) {
                add_words(pattern, options, &mut words)?;
            }
        }
        let alphabet = options.alphabet(words)?;
        Ok(Self {
            options,
            limits,
            dialect,
            alphabet,
            flags,
            definitions,
            leaves: Leaves::default(),
        })
    }

    /// The tree of `pattern`, and the text that its spans refer to.
    pub fn parse<'p>(
        &mut self,
        pattern: Pattern<'p>,
        warnings: &mut Vec<Diagnostic>,
    ) -> Result<(Ast, Source<'p>)>
    where
        'a: 'p,
    {
        let Self { options, limits, .. } = *self;
        let pattern = match pasted::within_own_literal(pattern, options) {
            Some(body) => body,
            None => doubts::check(&pattern, options).map(|()| pattern)?,
        };
        let has_words = options.unit == Unit::Symbol;
        let brackets = match (&self.dialect, options.syntax) {
            (Some(dialect), _) => dialect.brackets,
            (_, Syntax::Glob) if !has_words => ("{", "}"),
            (_, Syntax::Regex) if !has_words => ("(?:", ")"),
            _ => ("(", ")"),
        };
        let definitions =
            Definitions { named: &self.definitions, brackets, uses: &|text| uses(text, options) };
        let source = Source::new(pattern, &definitions, limits)?;
        let mut builder = AstBuilder::new(&source, options, self.flags, limits);
        let ast = match (&self.dialect, options.syntax) {
            (Some(dialect), _) => engines::read(builder, dialect, warnings)?,
            (_, syntax) => {
                match syntax {
                    Syntax::Regex if !has_words => rust::read(&mut builder, &mut self.leaves)?,
                    Syntax::Glob if !has_words => glob::read(&mut builder)?,
                    _ => textbook::read(&mut builder, &mut self.leaves, &self.alphabet)?,
                }
                builder.finish()?
            }
        };
        Ok((ast, source))
    }
}

/// The flags at the start of a pattern in one of statepipe's own syntaxes.
pub(crate) fn own_flags(options: &Options) -> Result<Flags> {
    let mut flags = Flags::NONE;
    flags.set(Flags::IGNORE_CASE, options.ignore_case);
    flags.set(Flags::UNICODE, options.unit != Unit::Byte);
    let known = if matches!(options.syntax, Syntax::Glob | Syntax::Literal) { "i" } else { "imsx" };
    for letter in options.letters("this syntax", known)? {
        flags.apply(letter, true, &[]);
    }
    Ok(flags)
}

fn add_words(pattern: &Pattern, options: &Options, words: &mut Vec<String>) -> Result<()> {
    let mut at = 0;
    while at < pattern.text().len() {
        let token = textbook::token("", &pattern.text()[at..], options);
        let (length, token) = token.map_err(|error| pattern.point(error, at..at + 1))?;
        if let Token::Word(word) = token {
            words.push(word);
        }
        at += length;
    }
    Ok(())
}

/// Where `text` has a `{NAME}` that is defined.
fn uses(text: &str, options: &Options) -> Vec<Span> {
    if options.definitions.is_empty() || options.syntax == Syntax::Literal {
        return Vec::new();
    }
    let length = |rest: &str| match options.syntax {
        _ if options.unit == Unit::Symbol => {
            textbook::token("", rest, options).map_or(1, |(length, _)| length)
        }
        Syntax::Glob => glob::token_length(rest),
        _ => tokens::length(rest),
    };
    let name_at = |at: usize| {
        let inner = text[at..].strip_prefix('{')?;
        let closes =
            |name: &&String| inner.strip_prefix(*name).is_some_and(|it| it.starts_with('}'));
        options
            .definitions
            .iter()
            .map(|(name, _)| name)
            .find(closes)
            .map(|name| at..at + name.len() + 2)
    };
    tokens::starts(text, length).filter_map(name_at).collect()
}
