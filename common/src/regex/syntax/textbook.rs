//! The textbook and JFLAP syntaxes, patterns of whole words, and literal text.
//!
//! These have operators of their own. Escapes, classes and flags are those of the default syntax.

use super::ast::{Count, Greed, Group, Kind};
use super::builder::AstBuilder;
use super::flags::Flags;
use super::rust::{self, Leaves, tokens};
use crate::automaton::{Alphabet, Diagnostic, Remedy, Result, SymbolSet, Unit, hint};
use crate::regex::options::{Options, Syntax};

const SUPERSCRIPTS: &str = "⁰¹²³⁴⁵⁶⁷⁸⁹";

pub(super) enum Token {
    Blank,
    Or,
    And,
    Open,
    Close,
    Repeat(Count),
    BracedCount,
    EmptyWord,
    EmptyLanguage,
    Any,
    Character(char),
    Word(String),
    /// What the default syntax reads.
    Atom,
}

pub(in crate::regex) fn outside_alphabet() -> Diagnostic {
    Diagnostic::new("this symbol is not in the alphabet")
        .help(hint!["add it to ", Remedy::Alphabet])
}

pub(super) fn read(
    builder: &mut AstBuilder,
    leaves: &mut Leaves,
    alphabet: &Alphabet,
) -> Result<()> {
    let (source, options) = (builder.source, builder.options);
    let mut at = 0;
    let mut is_after_repeat = false;
    while at < source.text.len() {
        let rest = &source.text[at..];
        let (length, token) = token(&source.text[..at], rest, options)
            .map_err(|error| source.point(error, at..at + 1))?;
        let span = at..at + length;
        at = span.end;
        // A `?` after a repeat makes it lazy, which changes no language.
        let is_lazy = is_after_repeat && rest.starts_with('?');
        if !matches!(token, Token::Blank) {
            is_after_repeat = !is_lazy && matches!(token, Token::Repeat(_) | Token::BracedCount);
        }
        match token {
            Token::Blank => {}
            Token::Or => builder.or(span.start),
            Token::And => builder.and(span.start),
            Token::Open if source.is_bracket(span.start) => builder.open(Group::Plain, span)?,
            Token::Open => rust::read_opener(builder, span)?,
            Token::Close => builder.close(span)?,
            Token::Repeat(_) if is_lazy => {}
            Token::Repeat(count) => builder.repeat(count, Greed::Greedy, span)?,
            Token::BracedCount => {
                builder.repeat(builder.braced_count(span.clone())?, Greed::Greedy, span)?
            }
            Token::EmptyWord => builder.add(Kind::Empty, span)?,
            Token::EmptyLanguage => builder.class(SymbolSet::default(), span)?,
            Token::Any => builder.class(alphabet.whole_unit(), span)?,
            Token::Character(letter) => builder.character(letter, span)?,
            Token::Word(word) => match alphabet.symbol(&word) {
                Some(symbol) => {
                    builder.add(Kind::Literal(SymbolSet::single(symbol).into()), span)?
                }
                None => return source.point(outside_alphabet(), span).fail(),
            },
            Token::Atom if rest.starts_with('#') && builder.flags.has(Flags::SPACED) => break,
            Token::Atom => rust::read_atom(builder, leaves, span)?,
        }
    }
    Ok(())
}

/// Whether the declared alphabet has `letter`, which is then no operator.
pub(super) fn is_declared(letter: char, options: &Options) -> bool {
    options.alphabet.as_ref().is_some_and(|alphabet| alphabet.contains(letter))
}

/// Whether `before` ends with something that a power can follow.
pub(super) fn ends_operand(before: &str) -> bool {
    before.trim_end().chars().next_back().is_some_and(|last| !"(|∪∩".contains(last))
}

/// The first token of `rest`, and its length.
pub(super) fn token(
    before: &str,
    rest: &str,
    options: &Options,
) -> std::result::Result<(usize, Token), Diagnostic> {
    let first = rest.chars().next().unwrap_or_default();
    let (length, has_words) = (first.len_utf8(), options.unit == Unit::Symbol);
    let word = |ends: &dyn Fn(char) -> bool| {
        let length = rest.find(ends).unwrap_or(rest.len());
        (length, Token::Word(rest[..length].to_owned()))
    };
    let through = |ends: &[char]| rest.find(ends).map_or(rest.len(), |at| at + 1);
    let escaped = rest.strip_prefix('\\').and_then(|after| after.chars().next());
    Ok(match (first, operator(first, options.syntax)) {
        (' ' | '\t', _) if has_words => (1, Token::Blank),
        _ if options.syntax == Syntax::Literal && has_words => word(&|it| it == ' ' || it == '\t'),
        _ if options.syntax == Syntax::Literal => (length, Token::Character(first)),
        ('(', _) if !has_words && rest.starts_with("(?") => {
            (through(&[':', ')', '>']), Token::Open)
        }
        ('{', _) => (through(&['}']), Token::BracedCount),
        (_, Some(operator)) => (length, operator),
        ('.', _) if has_words => (1, Token::Any),
        ('"', _) if has_words => quoted_word(rest)?,
        _ if has_words => word(&|it| ".{\"".contains(it) || operator(it, options.syntax).is_some()),
        _ if let Some(letter) = escaped.filter(|it| !it.is_ascii()) => {
            (1 + letter.len_utf8(), Token::Character(letter))
        }
        _ if !first.is_ascii() && is_declared(first, options) => (length, Token::Atom),
        ('$', _) if is_declared(first, options) => (length, Token::Character(first)),
        ('Σ' | '∑', _) if options.alphabet.is_some() => (length, Token::Any),
        ('Λ', _) => (length, Token::EmptyWord),
        ('∘' | '·' | '⋅' | '◦', _) => (length, Token::Blank),
        ('∩', _) => (length, Token::And),
        _ => match power(rest).filter(|_| ends_operand(before)) {
            Some((length, count)) => (length, Token::Repeat(count)),
            None => (tokens::length(rest), Token::Atom),
        },
    })
}

fn operator(letter: char, syntax: Syntax) -> Option<Token> {
    Some(match letter {
        '+' if syntax == Syntax::Jflap => Token::Or,
        '!' if syntax == Syntax::Jflap => Token::EmptyWord,
        'ε' | 'ɛ' | 'ϵ' | 'λ' => Token::EmptyWord,
        '∅' => Token::EmptyLanguage,
        '|' | '∪' => Token::Or,
        '(' => Token::Open,
        ')' => Token::Close,
        '*' | '∗' => Token::Repeat((0, None)),
        '+' => Token::Repeat((1, None)),
        '?' => Token::Repeat((0, Some(1))),
        _ if letter.is_whitespace() => Token::Blank,
        _ => return None,
    })
}

fn quoted_word(rest: &str) -> std::result::Result<(usize, Token), Diagnostic> {
    let mut strings = serde_json::Deserializer::from_str(rest).into_iter::<String>();
    match strings.next() {
        Some(Ok(word)) if !word.is_empty() => Ok((strings.byte_offset(), Token::Word(word))),
        _ => Err(Diagnostic::new("cannot read the quoted word")
            .help("write it as a JSON string that is not empty")),
    }
}

/// The length and the count of the power that `rest` begins with: `⁺`, `³`, `^*`, `^{12}`.
fn power(rest: &str) -> Option<(usize, Count)> {
    let exactly = |digits: &mut dyn Iterator<Item = u32>| {
        let count = digits.fold(0u32, |sum, digit| sum.saturating_mul(10).saturating_add(digit));
        (count, Some(count))
    };
    let raised = &rest[..rest.find(|it| !SUPERSCRIPTS.contains(it)).unwrap_or(rest.len())];
    if !raised.is_empty() {
        let value = |letter| SUPERSCRIPTS.chars().position(|it| it == letter).map(|it| it as u32);
        return Some((raised.len(), exactly(&mut raised.chars().filter_map(value))));
    }
    if rest.starts_with('⁺') {
        return Some(('⁺'.len_utf8(), (1, None)));
    }
    let after = rest.strip_prefix('^')?;
    let (inner, close) = after.strip_prefix('{').map_or((after, ""), |inner| (inner, "}"));
    let (length, count) = match inner.chars().next()? {
        '+' => (1, (1, None)),
        star @ ('*' | '∗') => (star.len_utf8(), (0, None)),
        '0'..='9' => {
            let mut digits = inner.chars().map_while(|it| it.to_digit(10));
            (digits.clone().count(), exactly(&mut digits))
        }
        _ => return None,
    };
    Some((rest.len() - inner[length..].strip_prefix(close)?.len(), count))
}
