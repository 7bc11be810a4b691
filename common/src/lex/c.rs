//! Just enough of C to find where an action ends and what it does.

use crate::text::offset;

/// The length of the comment with which `text` begins, or 0.
pub(super) fn comment_length(text: &str) -> usize {
    match text.as_bytes() {
        [b'/', b'*', ..] => text[2..].find("*/").map_or(text.len(), |at| at + 4),
        [b'/', b'/', ..] => text.find('\n').unwrap_or(text.len()),
        _ => 0,
    }
}

pub(super) fn is_name(token: &str) -> bool {
    token.starts_with(|first: char| first.is_alphabetic() || first == '_')
}

/// The tokens of `text`, as slices of it: names, numbers, literals, line feeds and single marks.
pub(super) fn tokens(text: &str) -> impl Iterator<Item = &str> {
    let mut rest = text;
    std::iter::from_fn(move || {
        loop {
            let first = rest.chars().next()?;
            let in_word = |letter: char| letter.is_alphanumeric() || letter == '_';
            let (length, kept) = match first {
                _ if comment_length(rest) > 0 => (comment_length(rest), false),
                '\\' if rest[1..].starts_with('\n') => (2, false),
                '"' | '\'' => (literal_length(rest.as_bytes()), true),
                _ if in_word(first) => {
                    (rest.find(|letter| !in_word(letter)).unwrap_or(rest.len()), true)
                }
                _ => (first.len_utf8(), first == '\n' || !first.is_whitespace()),
            };
            let token = &rest[..rest.ceil_char_boundary(length)];
            rest = &rest[token.len()..];
            if kept {
                return Some(token);
            }
        }
    })
}

/// A literal that is not closed ends with its line.
fn literal_length(text: &[u8]) -> usize {
    let mut at = 1;
    while let Some(&byte) = text.get(at).filter(|&&byte| byte != b'\n') {
        at += if byte == b'\\' { 2 } else { 1 };
        if byte == text[0] {
            break;
        }
    }
    at
}

/// The length of the action with which `text` begins: up to the first line end outside braces.
/// `None` if a brace is not closed.
pub(super) fn action_length(text: &str) -> Option<usize> {
    let mut depth = 0;
    for token in tokens(text) {
        match token {
            "{" => depth += 1,
            "}" => depth -= 1,
            "\n" if depth <= 0 => return Some(offset(text, token)),
            _ => {}
        }
    }
    (depth <= 0).then_some(text.len())
}

/// Where the brace with which `text` begins is closed.
pub(super) fn closing_brace(text: &str) -> Option<usize> {
    let mut depth = 0;
    for token in tokens(text) {
        depth += i32::from(token == "{") - i32::from(token == "}");
        if depth == 0 {
            return Some(offset(text, token));
        }
    }
    None
}

/// The macros and functions that `code` defines, each with whether it is a macro, and its body.
pub(super) fn definitions(code: &str) -> Vec<(&str, bool, Vec<&str>)> {
    let mut found: Vec<(&str, bool, Vec<&str>)> = Vec::new();
    let mut tokens = tokens(code);
    let mut previous = "";
    let mut called = None;
    while let Some(token) = tokens.next() {
        match token {
            "#" => {
                let line: Vec<&str> = tokens.by_ref().take_while(|&token| token != "\n").collect();
                if let ["define", name, body @ ..] = &line[..] {
                    found.push((name, true, body.to_vec()));
                }
            }
            "(" => called = called.or(Some(previous)),
            ";" => called = None,
            "{" => {
                let mut depth = 1;
                let inside = |&token: &&str| {
                    depth += i32::from(token == "{") - i32::from(token == "}");
                    depth > 0
                };
                let body = tokens.by_ref().take_while(inside).collect();
                found.extend(called.take().map(|name| (name, false, body)));
            }
            _ => {}
        }
        previous = token;
    }
    found
}
