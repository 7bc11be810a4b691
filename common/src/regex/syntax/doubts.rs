//! Patterns that are valid, but may as well have been written in another notation.

use super::rust::tokens;
use super::{classroom, pasted};
use crate::automaton::{Diagnostic, Result, Unit};
use crate::regex::options::{Options, Syntax};
use crate::regex::pattern::Pattern;

/// Fails at the first place of `pattern` that has two readings.
pub(super) fn check(pattern: &Pattern, options: &Options) -> Result<()> {
    let text = pattern.text();
    match doubts(text, options).next() {
        Some((at, doubt)) => pattern.point(doubt, at..text.ceil_char_boundary(at + 1)).fail(),
        None => Ok(()),
    }
}

/// `text`, which a printer has made, with brackets round each character that would be doubted.
/// A blank at the end gets them too, since a list of patterns may not have one there.
pub(in crate::regex) fn bracketed(text: &str, options: &Options) -> String {
    let mut places: Vec<usize> = doubts(text, options).map(|(at, _)| at).collect();
    if text.ends_with(' ') && !text.ends_with(r"\ ") || text.ends_with(r"\\ ") {
        places.push(text.len() - 1);
    }
    places.sort_unstable();
    let mut out = String::with_capacity(text.len());
    for (at, letter) in text.char_indices() {
        match letter {
            _ if places.binary_search(&at).is_err() => out.push(letter),
            '.' => out.push_str(r"[^\n]"),
            _ => out.extend(['[', letter, ']']),
        }
    }
    out
}

/// Each comes with its place, which is neither in a class nor escaped.
fn doubts<'a>(text: &'a str, options: &'a Options) -> impl Iterator<Item = (usize, Diagnostic)> {
    let has_words = options.unit == Unit::Symbol;
    let is_classroom = matches!(options.syntax, Syntax::Textbook | Syntax::Jflap) && !has_words;
    let is_unnamed = options.syntax == Syntax::Regex && options.is_syntax_assumed && !has_words;
    let survey = (is_classroom || is_unnamed).then(|| classroom::Survey::new(text, options));
    let within = survey.into_iter().flat_map(move |survey| {
        tokens::starts(text, tokens::length).filter_map(move |at| {
            Some((at, if is_classroom { survey.in_textbook(at)? } else { survey.in_regex(at)? }))
        })
    });
    let literal = if has_words { None } else { pasted::literal(text, options.syntax) };
    literal.map(|doubt| (0, doubt)).into_iter().chain(within)
}
