//! The tokens of a lex pattern, and where its parts end.

use std::borrow::Cow;

use super::bytes;
use super::c::comment_length;
use crate::automaton::{Diagnostic, Remedy, Result, Unit, hint};
use crate::regex::Pattern;
use crate::regex::syntax::source::Span;

/// Cuts a pattern into strings, classes, escapes, the openings of groups, and single characters.
pub(super) struct Scan<'a> {
    rest: &'a str,
    /// For each open group, whether the flag `x` holds.
    groups: Vec<bool>,
}

impl<'a> Scan<'a> {
    pub fn new(text: &'a str) -> Self {
        Self { rest: text, groups: Vec::new() }
    }

    pub fn ignores_blanks(&self) -> bool {
        self.groups.last() == Some(&true)
    }
}

impl<'a> Iterator for Scan<'a> {
    type Item = &'a str;

    fn next(&mut self) -> Option<&'a str> {
        let rest = self.rest;
        let through = |end: char| {
            rest.find([end, '\n'])
                .map_or(rest.len(), |at| at + usize::from(rest[at..].starts_with(end)))
        };
        let length = match rest.as_bytes() {
            [] => return None,
            [b'"', ..] => closed_length(rest, 1, '"'),
            [b'[', ..] => {
                let mut length = class_length(rest);
                while ["{-}[", "{+}["].iter().any(|operator| rest[length..].starts_with(operator)) {
                    length += 3 + class_length(&rest[length + 3..]);
                }
                length
            }
            [b'\\', ..] => escape_length(rest),
            [b'{', ..] => through('}'),
            [b'(', b'?', b'#', ..] => rest.find(')').map_or(rest.len(), |at| at + 1),
            [b'/', b'*', ..] if self.ignores_blanks() => comment_length(rest),
            [b'(', second @ ..] => {
                let length = if second.starts_with(b"?") { through(':') } else { 1 };
                let (on, off) = rest[..length].split_once('-').unwrap_or((&rest[..length], ""));
                self.groups.push(!off.contains('x') && (on.contains('x') || self.ignores_blanks()));
                length
            }
            [b')', ..] => {
                self.groups.pop();
                1
            }
            _ => rest.ceil_char_boundary(1),
        };
        self.rest = &rest[length..];
        Some(&rest[..length])
    }
}

fn escape_length(text: &str) -> usize {
    let run = |from: usize, most: usize, radix| {
        from + text[from..].chars().take(most).take_while(|it| it.is_digit(radix)).count()
    };
    match text.as_bytes() {
        [_, b'p' | b'P' | b'u' | b'x', b'{', ..] => text.find('}').map_or(2, |at| at + 1),
        [_, b'x', ..] => run(2, 2, 16),
        [_, b'u', ..] if run(2, 4, 16) == 6 => 6,
        [_, b'U', ..] if run(2, 8, 16) == 10 => 10,
        [_, b'0'..=b'7', ..] => run(1, 3, 8),
        _ => text.ceil_char_boundary(2),
    }
}

/// Whether `text` begins with `\uXXXX` or `\UXXXXXXXX`.
pub(super) fn is_code_point(text: &str) -> bool {
    matches!(text.as_bytes(), [b'\\', b'u' | b'U', digit, ..] if digit.is_ascii_hexdigit())
        && escape_length(text) > 2
}

/// The length up to and with `close`, from `at` on. What is not closed ends with its line.
fn closed_length(text: &str, mut at: usize, close: char) -> usize {
    while let Some(letter) = text[at..].chars().next().filter(|&letter| letter != '\n') {
        at += item_length(&text[at..], close == ']');
        if letter == close {
            break;
        }
    }
    at
}

pub(super) fn class_length(text: &str) -> usize {
    let first = if text[1..].starts_with('^') { 2 } else { 1 };
    closed_length(text, first + usize::from(text[first..].starts_with(']')), ']')
}

/// The length of one member of a string or class.
pub(super) fn item_length(text: &str, in_class: bool) -> usize {
    let name = text
        .strip_prefix("[:")
        .filter(|_| in_class)
        .map(|rest| rest.trim_start_matches(|it: char| it.is_ascii_alphabetic() || it == '^'));
    match name {
        Some(after) if after.starts_with(":]") => text.len() - after.len() + 2,
        _ if text.starts_with('\\') => escape_length(text),
        _ => text.ceil_char_boundary(1),
    }
}

/// A rule's pattern, cut at its anchors and its trailing context.
pub(super) struct Parts<'a> {
    pub length: usize,
    pub at_line_start: bool,
    pub head: &'a str,
    pub tail: Option<&'a str>,
    pub at_line_end: bool,
}

/// Reads the pattern with which `text` begins. It ends at the first bare blank.
pub(super) fn split(text: &str) -> Parts<'_> {
    let mut scan = Scan::new(text);
    let mut length = 0;
    let mut slash = None;
    let mut last = "";
    while let Some(item) = scan.next() {
        if matches!(item, " " | "\t" | "\n") && !scan.ignores_blanks() {
            break;
        }
        if item == "/" && scan.groups.is_empty() {
            slash.get_or_insert(length);
        }
        length += item.len();
        last = item;
    }
    let at_line_start = text.starts_with('^');
    let at_line_end = last == "$" && slash.is_none();
    let head =
        &text[usize::from(at_line_start)..slash.unwrap_or(length - usize::from(at_line_end))];
    Parts {
        length,
        at_line_start,
        head,
        tail: slash.map(|slash| &text[slash + 1..length]),
        at_line_end,
    }
}

/// `rule`, with the definitions filled in that begin with `^` or end in `$`. Flex puts no brackets
/// round those, so that their anchors work.
pub(super) fn with_anchors<'a>(rule: &'a str, definitions: &[(&str, Pattern)]) -> Cow<'a, str> {
    let anchored = |item: &str| {
        let name = item.strip_prefix('{')?.strip_suffix('}')?;
        let (_, pattern) = definitions.iter().rfind(|&&(defined, _)| defined == name)?;
        let body = pattern.text();
        (body.starts_with('^') || Scan::new(body).last() == Some("$")).then_some(body)
    };
    let mut rule = Cow::Borrowed(rule);
    for _ in 0..DEEPEST_ANCHOR {
        if rule.len() > LONGEST_FILLED || !Scan::new(&rule).any(|item| anchored(item).is_some()) {
            break;
        }
        rule = Scan::new(&rule).map(|item| anchored(item).unwrap_or(item)).collect();
    }
    rule
}

/// These end the filling in of a definition that uses itself, which is reported later.
const DEEPEST_ANCHOR: usize = 8;
const LONGEST_FILLED: usize = 10_000;

/// Where `text` has a `{NAME}`.
pub(super) fn uses(text: &str) -> Vec<Span> {
    let mut spans = Vec::new();
    let mut end = 0;
    for item in Scan::new(text) {
        end += item.len();
        if matches!(item.as_bytes(), [b'{', second, .., b'}'] if !second.is_ascii_digit()) {
            spans.push(end - item.len()..end);
        }
    }
    spans
}

/// Fails if a trailing context ends in `$`, which would be a second one.
pub(super) fn check_tail(tail: &Pattern) -> Result<()> {
    let end = tail.text().len();
    if Scan::new(tail.text()).last() == Some("$") {
        return tail.point(misplaced("$", "at the end, and not after a /,"), end - 1..end).fail();
    }
    Ok(())
}

pub(super) fn misplaced(item: &str, place: &str) -> Diagnostic {
    Diagnostic::new(format!("{item} is an operator only {place} of a rule"))
        .help(format!("move it there, or write \"{item}\" for the character"))
}

/// The first part of `pattern` that flex reads otherwise than its author probably meant.
pub(super) fn lint(pattern: &Pattern, unit: Unit) -> Option<Diagnostic> {
    let text = pattern.text();
    let mut end = 0;
    let mut previous = "";
    Scan::new(text).find_map(|part| {
        end += part.len();
        let follows_repeat = matches!(std::mem::replace(&mut previous, part), "*" | "+");
        let pieces = part.split(r"\\");
        let escapes =
            pieces.flat_map(|piece| piece.match_indices('\\').map(|(at, _)| &piece[at..]));
        let is_class = |escape: &str| escape[1..].starts_with(['d', 's', 'w', 'D', 'S', 'W']);
        let lint = if !part.starts_with('"') && escapes.clone().any(is_class) {
            Diagnostic::new(r"in lex, \d, \s and \w are just the letters")
                .help("write [0-9], [[:space:]] or [[:alnum:]_]")
        } else if unit == Unit::Byte && escapes.clone().any(is_code_point) {
            Diagnostic::new(r"in lex, \u is just the letter, and the digits follow it")
                .help(hint![Remedy::Unicode, " reads it as a character"])
        } else if part == "?" && follows_repeat {
            Diagnostic::new("in lex, *? and +? are not lazy: the longest match wins").help(
                r#"exclude the end from the repeat, as in \"[^"]*\", or use a start condition"#,
            )
        } else if unit == Unit::Byte && part.chars().any(|it| bytes::carried(it).is_some()) {
            Diagnostic::new("this is not UTF-8, and matches the bytes as they stand")
                .help("write them as \\xHH, or save the file as UTF-8")
        } else if unit == Unit::Byte && part.starts_with('[') && !part.is_ascii() {
            Diagnostic::new("this class holds the single bytes of its characters")
                .help(hint![Remedy::Unicode, " reads whole characters"])
        } else {
            return None;
        };
        Some(pattern.point(lint, end - part.len()..end))
    })
}
