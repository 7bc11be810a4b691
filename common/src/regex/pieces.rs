//! What each of our own syntaxes changes in that of `regex-syntax`. The patterns of other engines
//! pass unchanged, but for their `{NAME}`s.

use super::expr::Special;
use super::glob::Glob;
use super::{Options, Pattern, Piece, Pieces, Syntax, textbook};
use crate::automaton::{Diagnostic, Result, Unit};

pub(super) fn pieces(pattern: &Pattern, options: &Options) -> Result<Pieces> {
    let text = pattern.text();
    let mut pieces = Pieces::new();
    let (mut at, mut glob) = (0, Glob::default());
    while let Some(first) = text[at..].chars().next() {
        let rest = &text[at..];
        let step = match (name_length(rest, options), options.syntax) {
            (_, Syntax::Literal) if options.unit == Unit::Symbol => Ok(literal_word(rest)),
            (_, Syntax::Literal) => Ok((first.len_utf8(), literal(first))),
            (Some(length), _) => Ok((length, Piece::Name)),
            (_, syntax) if options.unit == Unit::Symbol => words_step(rest, first, syntax),
            (_, Syntax::Glob) => glob.step(rest, first),
            (_, Syntax::Regex) => Ok(regex_step(rest, first)),
            (_, Syntax::Textbook | Syntax::Jflap) => {
                Ok(textbook::step(&text[..at], rest, first, options))
            }
            _ => Ok((token_length(rest, first), Piece::Verbatim)),
        };
        let (length, piece) = step.map_err(|error| pattern.point(error, at..at + 1))?;
        match (pieces.last_mut(), &piece) {
            (Some((span, Piece::Verbatim)), Piece::Verbatim) => span.end += length,
            _ => pieces.push((at..at + length, piece)),
        }
        at += length;
    }
    Ok(pieces)
}

/// The words that `symbol` patterns use.
pub(super) fn words<'a>(
    patterns: impl Iterator<Item = &'a Pattern<'a>>,
    options: &Options,
) -> Result<Vec<String>> {
    let mut words = Vec::new();
    if options.unit != Unit::Symbol {
        return Ok(words);
    }
    for pattern in patterns {
        for (_, piece) in pieces(pattern, options)? {
            if let Piece::Word(word) = piece {
                words.push(word);
            }
        }
    }
    Ok(words)
}

/// The length of the next stretch, and what it becomes.
pub(super) type Step = std::result::Result<(usize, Piece), Diagnostic>;

pub(super) fn literal(letter: char) -> Piece {
    Piece::text(regex_syntax::escape(letter.encode_utf8(&mut [0; 4])))
}

/// The length of a `{NAME}` that is defined.
fn name_length(rest: &str, options: &Options) -> Option<usize> {
    let inner = rest.strip_prefix('{')?;
    let closes =
        |name: &&str| inner.strip_prefix(*name).is_some_and(|after| after.starts_with('}'));
    options
        .definitions
        .iter()
        .map(|(name, _)| name.as_str())
        .find(closes)
        .map(|name| name.len() + 2)
}

/// The length of an escape, a class or a character. One that is not closed runs to the end.
pub(super) fn token_length(rest: &str, first: char) -> usize {
    match rest.as_bytes() {
        [b'\\', b'p' | b'P' | b'x' | b'u' | b'U', b'{', ..] => {
            rest.find('}').map_or(rest.len(), |at| at + 1)
        }
        [b'\\', b'b', b'{', ..] => {
            let boundaries = [r"\b{start}", r"\b{end}", r"\b{start-half}", r"\b{end-half}"];
            boundaries.into_iter().find(|name| rest.starts_with(name)).map_or(2, str::len)
        }
        [b'\\', ..] => rest.ceil_char_boundary(2),
        [b'[', ..] => class_length(rest.as_bytes()),
        _ => first.len_utf8(),
    }
}

fn class_length(class: &[u8]) -> usize {
    let (mut at, mut depth) = (0, 0);
    while at < class.len() {
        let (length, change) = match &class[at..] {
            [b'\\', ..] => (2, 0),
            [b'[', b'^', b']', ..] => (3, 1),
            [b'[', b']', ..] => (2, 1),
            [b'[', ..] => (1, 1),
            [b']', ..] => (1, -1),
            _ => (1, 0),
        };
        (at, depth) = (at + length, depth + change);
        if depth == 0 {
            break;
        }
    }
    at.min(class.len())
}

fn regex_step(rest: &str, first: char) -> (usize, Piece) {
    match Special::OPENERS.iter().find(|(opener, _)| first == '(' && rest.starts_with(opener)) {
        Some(&(opener, special)) => (opener.len(), Piece::Opens(special)),
        None => (token_length(rest, first), Piece::Verbatim),
    }
}

fn literal_word(rest: &str) -> (usize, Piece) {
    match rest.find([' ', '\t']).unwrap_or(rest.len()) {
        0 => (1, Piece::text("")),
        length => (length, Piece::Word(rest[..length].to_owned())),
    }
}

/// Operands are words, bare or in JSON's quotes.
fn words_step(rest: &str, first: char, syntax: Syntax) -> Step {
    let is_operator =
        |letter| "()|*+?.{\"".contains(letter) || textbook::operator(letter, syntax).is_some();
    if let Some(operator) = textbook::operator(first, syntax) {
        return Ok((first.len_utf8(), Piece::text(operator)));
    }
    Ok(match first {
        '"' => {
            let mut strings = serde_json::Deserializer::from_str(rest).into_iter::<String>();
            let word = strings.next().and_then(std::result::Result::ok);
            let word = word.filter(|word| !word.is_empty());
            let word = word.ok_or_else(|| {
                Diagnostic::new("cannot read the quoted word")
                    .help("write it as a JSON string that is not empty")
            })?;
            (strings.byte_offset(), Piece::Word(word))
        }
        '{' => (rest.find('}').map_or(rest.len(), |at| at + 1), Piece::Verbatim),
        _ if is_operator(first) => (1, Piece::Verbatim),
        _ => {
            let length = rest.find(is_operator).unwrap_or(rest.len());
            (length, Piece::Word(rest[..length].to_owned()))
        }
    })
}
