//! Shell patterns, rewritten for `regex-syntax`. Only `**` and a slash itself match a slash.

use regex_syntax::ast::ClassAsciiKind;
use regex_syntax::escape;

use super::Piece;
use super::pieces::{Step, literal};
use crate::automaton::Diagnostic;

#[derive(Default)]
pub(super) struct Glob {
    /// Whether something has been read since the last slash.
    is_within_name: bool,
    /// The same, for the place of each open brace.
    braces: Vec<bool>,
}

impl Glob {
    pub fn step(&mut self, rest: &str, first: char) -> Step {
        let was_within_name = std::mem::replace(&mut self.is_within_name, true);
        let (length, text) = match (first, self.braces.last()) {
            // Only as a whole name can it stand for no folder at all, slash included.
            ('*', _) if rest.starts_with("**/") && !was_within_name => {
                self.is_within_name = false;
                (3, "(?s:.*/)?")
            }
            ('*', _) if rest.starts_with("**") => (2, "(?s:.*)"),
            ('*', _) => (1, "[^/]*"),
            ('?', _) => (1, "[^/]"),
            ('[', _) => return class(rest),
            ('{', _) => {
                self.braces.push(was_within_name);
                self.is_within_name = was_within_name;
                (1, "(?:")
            }
            (',', Some(&at_brace)) => {
                self.is_within_name = at_brace;
                (1, "|")
            }
            ('}', Some(_)) => {
                self.braces.pop();
                (1, ")")
            }
            _ => {
                let (length, letter) = escaped(rest)?;
                self.is_within_name = letter != '/';
                return Ok((length, literal(letter)));
            }
        };
        Ok((length, Piece::text(text)))
    }
}

/// The character with which `rest` begins, perhaps after a backslash, and its length.
fn escaped(rest: &str) -> Result<(usize, char), Diagnostic> {
    let skipped = usize::from(rest.starts_with('\\'));
    let letter = rest[skipped..].chars().next().ok_or_else(|| {
        Diagnostic::new("the pattern ends in a backslash").help(r"write \\ for one")
    })?;
    Ok((skipped + letter.len_utf8(), letter))
}

/// What stands in `[:name:]`, `[=a=]` or `[.a.]`, as `mark` says.
fn named(rest: &str, mark: char) -> Option<&str> {
    let inner = rest.strip_prefix('[')?.strip_prefix(mark)?;
    let first = inner.ceil_char_boundary(1);
    let name = &inner[..first + inner[first..].find([mark, ']'])?];
    inner[name.len()..].strip_prefix(mark)?.starts_with(']').then_some(name)
}

/// The brackets and marks round a name.
const FRAME: usize = "[::]".len();

/// One character in a class, and its length.
fn member(rest: &str) -> Result<(usize, char), Diagnostic> {
    let Some(name) = named(rest, '=').or_else(|| named(rest, '.')) else { return escaped(rest) };
    let letter = name.parse().map_err(|_| {
        Diagnostic::new(format!("{name:?} is not one character")).help("write the character itself")
    })?;
    Ok((name.len() + FRAME, letter))
}

fn class(text: &str) -> Step {
    let is_negated = text[1..].starts_with(['!', '^']);
    let (mut rest, mut members) = (&text[1 + usize::from(is_negated)..], String::new());
    while members.is_empty() || !rest.starts_with(']') {
        if rest.is_empty() {
            return Err(Diagnostic::new("unclosed character class")
                .help(r"close it with ], or write \[ for a bracket"));
        }
        if let Some(name) = named(rest, ':') {
            if ClassAsciiKind::from_name(name).is_none() {
                return Err(Diagnostic::new(format!("there is no class [:{name}:]")).help(
                    "there are alpha, digit, alnum, space, punct and the other POSIX classes",
                ));
            }
            members += &rest[..name.len() + FRAME];
            rest = &rest[name.len() + FRAME..];
            continue;
        }
        let (length, low) = member(rest)?;
        let begins_range = named(rest, '=').is_none();
        members += &escape(&low.to_string());
        rest = &rest[length..];
        if let Some(end) = rest.strip_prefix('-')
            && begins_range
            && !end.is_empty()
            && !end.starts_with(']')
        {
            let (length, high) = member(end)?;
            members += &format!("-{}", escape(&high.to_string()));
            rest = &end[length..];
        }
    }
    let class = if is_negated { format!("[^/{members}]") } else { format!("[[{members}]--/]") };
    Ok((text.len() - rest.len() + 1, Piece::text(class)))
}
