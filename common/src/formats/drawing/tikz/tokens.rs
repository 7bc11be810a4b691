//! The tokens of a picture.
//!
//! `\node[state] (p) {$p$};` is a word, options, a place, a group and another word. What stands in
//! brackets stays one token.

use crate::automaton::{Diagnostic, Result};

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Token<'a> {
    /// A word, a command with its backslash, or one other character.
    Word(&'a str),
    /// What stands in square brackets, round ones and braces.
    Options(&'a str),
    Place(&'a str),
    Group(&'a str),
}

/// A token, with the line on which it begins.
#[derive(Clone, Copy)]
pub(super) struct Located<'a> {
    pub token: Token<'a>,
    pub line: usize,
}

/// The length of the bracket that `text` begins with. Only braces nest within it.
pub(super) fn bracket_length(text: &str, [open, close]: [char; 2]) -> Option<usize> {
    let mut braces = 0usize;
    let mut depth = 0usize;
    let mut letters = text.char_indices();
    while let Some((at, letter)) = letters.next() {
        match letter {
            '\\' => _ = letters.next(),
            _ if letter == open && braces == 0 => depth += 1,
            _ if letter == close && braces == 0 && depth == 1 => return Some(at + 1),
            _ if letter == close && braces == 0 => depth -= 1,
            '{' => braces += 1,
            '}' => braces = braces.saturating_sub(1),
            _ => {}
        }
    }
    None
}

/// The length of the token that `text` begins with, unless that is a bracket that is never closed.
fn token_length(text: &str, first: char) -> Option<usize> {
    match first {
        '[' => bracket_length(text, ['[', ']']),
        '(' => bracket_length(text, ['(', ')']),
        '{' => bracket_length(text, ['{', '}']),
        '\\' | 'a'..='z' | 'A'..='Z' => {
            Some(1 + text[1..].bytes().take_while(u8::is_ascii_alphabetic).count())
        }
        _ => Some(first.len_utf8()),
    }
}

/// The tokens of `text`, which begins on `line`. Nothing follows an error.
pub(super) fn tokens(mut text: &str, mut line: usize) -> impl Iterator<Item = Result<Located<'_>>> {
    std::iter::from_fn(move || {
        let trimmed = text.trim_start();
        line += text[..text.len() - trimmed.len()].matches('\n').count();
        let first = trimmed.chars().next()?;
        let Some(length) = token_length(trimmed, first) else {
            text = "";
            let unclosed = Diagnostic::new(format!("a {first} is never closed"));
            return Some(unclosed.on_line(line).help("close it").fail());
        };
        let written = &trimmed[..length];
        let token = match first {
            '[' => Token::Options(&written[1..length - 1]),
            '(' => Token::Place(written[1..length - 1].trim()),
            '{' => Token::Group(&written[1..length - 1]),
            _ => Token::Word(written),
        };
        let located = Located { token, line };
        text = &trimmed[length..];
        line += written.matches('\n').count();
        Some(Ok(located))
    })
}
