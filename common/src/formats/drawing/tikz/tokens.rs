//! The tokens of a picture.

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

/// The length of the bracket that `text` begins with. Only braces nest within it.
pub(super) fn bracket_length(text: &str, [open, close]: [char; 2]) -> Option<usize> {
    let (mut braces, mut depth, mut letters) = (0usize, 0usize, text.char_indices());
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

/// The tokens with their lines. `line` is that of the first. Nothing follows an error.
pub(super) fn tokens(
    mut text: &str,
    mut line: usize,
) -> impl Iterator<Item = Result<(Token<'_>, usize)>> {
    std::iter::from_fn(move || {
        let trimmed = text.trim_start();
        line += text[..text.len() - trimmed.len()].matches('\n').count();
        let (first, start) = (trimmed.chars().next()?, line);
        let bracket = [['[', ']'], ['(', ')'], ['{', '}']].into_iter().find(|it| it[0] == first);
        let length = match bracket {
            Some(pair) => bracket_length(trimmed, pair),
            None if first == '\\' || first.is_ascii_alphabetic() => Some(
                trimmed[1..]
                    .find(|it: char| !it.is_ascii_alphabetic())
                    .map_or(trimmed.len(), |at| at + 1),
            ),
            None => Some(first.len_utf8()),
        };
        let Some(length) = length else {
            text = "";
            return Some(
                Diagnostic::new(format!("a {first} is never closed"))
                    .on_line(line)
                    .help("close it")
                    .fail(),
            );
        };
        let written;
        (written, text) = trimmed.split_at(length);
        line += written.matches('\n').count();
        let token = match first {
            '[' => Token::Options(&written[1..length - 1]),
            '(' => Token::Place(written[1..length - 1].trim()),
            '{' => Token::Group(&written[1..length - 1]),
            _ => Token::Word(written),
        };
        Some(Ok((token, start)))
    })
}
