//! The syntax of lex patterns, rewritten for `regex-syntax`.

use std::borrow::Cow;

use super::bytes;
use super::c::comment_length;
use crate::automaton::{Diagnostic, Result, Unit};
use crate::regex::{Pattern, Piece, Pieces};
use crate::text;

/// Cuts a pattern into strings, classes, escapes, the openings of groups, and single characters.
struct Scan<'a> {
    rest: &'a str,
    /// For each open group, the flags `x` and `i`, where it or a group round it names them.
    groups: Vec<[Option<bool>; 2]>,
}

impl<'a> Scan<'a> {
    fn new(text: &'a str) -> Self {
        Self { rest: text, groups: Vec::new() }
    }

    fn ignores_blanks(&self) -> bool {
        self.flags()[0] == Some(true)
    }

    fn flags(&self) -> [Option<bool>; 2] {
        self.groups.last().copied().unwrap_or_default()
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
                let flag = |letter, outer| {
                    if off.contains(letter) {
                        Some(false)
                    } else {
                        on.contains(letter).then_some(true).or(outer)
                    }
                };
                let [x, i] = self.flags();
                self.groups.push([flag('x', x), flag('i', i)]);
                length
            }
            [b')', ..] => self.groups.pop().map_or(1, |_| 1),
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
        [_, b'0'..=b'7', ..] => run(1, 3, 8),
        _ => text.ceil_char_boundary(2),
    }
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

fn class_length(text: &str) -> usize {
    let first = if text[1..].starts_with('^') { 2 } else { 1 };
    closed_length(text, first + usize::from(text[first..].starts_with(']')), ']')
}

/// The length of one member of a string or class.
fn item_length(text: &str, in_class: bool) -> usize {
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
    let (mut scan, mut length, mut slash, mut last) = (Scan::new(text), 0, None, "");
    while let Some(item) = scan.next() {
        if matches!(item, " " | "\t" | "\n") && !scan.ignores_blanks() {
            break;
        }
        if item == "/" && scan.groups.is_empty() {
            slash.get_or_insert(length);
        }
        (length, last) = (length + item.len(), item);
    }
    let (at_line_start, at_line_end) = (text.starts_with('^'), last == "$" && slash.is_none());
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
        let body = definitions.iter().rfind(|it| it.0 == name)?.1.text();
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

pub(super) fn pieces(pattern: &Pattern, unit: Unit, ignore_case: bool) -> Result<Pieces> {
    let (mut scan, mut pieces, mut at) = (Scan::new(pattern.text()), Pieces::new(), 0);
    while let Some(item) = scan.next() {
        let span = at..at + item.len();
        at = span.end;
        let piece = match item {
            "/" => Err(misplaced(item, "once, and outside the brackets and definitions")),
            " " | "\t" | "\n" if scan.ignores_blanks() => Ok(Piece::text("")),
            _ => piece(item, unit, scan.flags()[1].unwrap_or(ignore_case)),
        };
        pieces.push((span.clone(), piece.map_err(|error| pattern.point(error, span))?));
    }
    Ok(pieces)
}

/// Fails if a trailing context ends in `$`, which would be a second one.
pub(super) fn check_tail(tail: &Pattern) -> Result<()> {
    let end = tail.text().len();
    if Scan::new(tail.text()).last() == Some("$") {
        return tail.point(misplaced("$", "at the end, and not after a /,"), end - 1..end).fail();
    }
    Ok(())
}

fn misplaced(item: &str, place: &str) -> Diagnostic {
    Diagnostic::new(format!("{item} is an operator only {place} of a rule"))
        .help(format!("move it there, or write \"{item}\" for the character"))
}

type Rewrite<T> = std::result::Result<T, Diagnostic>;

fn piece(item: &str, unit: Unit, ignore_case: bool) -> Rewrite<Piece> {
    Ok(match item.as_bytes() {
        [b'(' | b')' | b'|' | b'*' | b'+' | b'.'] | [b'{', b'0'..=b'9', ..] => Piece::Verbatim,
        // After another repeat, a plain `?` would mean "lazy".
        [b'?'] => Piece::text("{0,1}"),
        [b'{', .., b'}'] => Piece::Name,
        [b'{', ..] => {
            return Err(Diagnostic::new("unclosed {").help("write \"{\" for the character"));
        }
        [b'(', b'?', b'#', ..] | [b'/', b'*', ..] => Piece::text(""),
        [b'(', ..] => Piece::text(item.replace('x', "").replace("-:", ":")),
        [b'"', ..] => Piece::text(format!("(?:{})", members(item, 1, unit)?.concat())),
        [b'[', ..] if ignore_case => Piece::text(folded_classes(item, unit)?),
        [b'[', ..] => Piece::text(classes(item, unit, false)?),
        _ => Piece::text(symbol(item, unit)?),
    })
}

/// The members of a string or class from `at` on, rewritten. A bare hyphen in a class stays bare.
fn members(text: &str, mut at: usize, unit: Unit) -> Rewrite<Vec<String>> {
    let in_class = text.starts_with('[');
    let (first, close) = (at, if in_class { "]" } else { "\"" });
    let mut members = Vec::new();
    while at < text.len() {
        let item = &text[at..at + item_length(&text[at..], in_class)];
        members.push(match item {
            _ if item == close && (at > first || !in_class) => return Ok(members),
            "-" if in_class => item.to_owned(),
            _ if item.starts_with("[:") => posix_class(item)?,
            _ => symbol(item, unit)?,
        });
        at += item.len();
    }
    Err(Diagnostic::new(if in_class { "unclosed character class" } else { "unclosed string" })
        .help(format!("close it with {close}")))
}

fn posix_class(item: &str) -> Rewrite<String> {
    let name = item.trim_matches(['[', ':', '^', ']']).to_ascii_lowercase();
    match regex_syntax::ast::ClassAsciiKind::from_name(&name) {
        Some(_) => Ok(item.to_ascii_lowercase()),
        None => Err(Diagnostic::new(format!("there is no class {item}"))
            .help("there are alpha, digit, alnum, space, punct and the other POSIX classes")),
    }
}

/// One class, or several that `{-}` and `{+}` join.
fn classes(mut text: &str, unit: Unit, fold: bool) -> Rewrite<String> {
    let mut result = String::new();
    let mut operator = "";
    loop {
        let (class, rest) = text.split_at(class_length(text));
        let opening = if class.starts_with("[^") { "[^" } else { "[" };
        let members = members(class, opening.len(), unit)?;
        let mut one = opening.to_owned();
        let mut rest_of_class = &members[..];
        let literal =
            |member: &String| if member == "-" { r"\-".to_owned() } else { member.clone() };
        while let [first, more @ ..] = rest_of_class {
            let mut member = literal(first);
            rest_of_class = more;
            if let [dash, high, more @ ..] = more
                && dash == "-"
                && !first.starts_with('[')
            {
                member += &format!("-{}", literal(high));
                rest_of_class = more;
            }
            one += &member;
            if fold {
                one += &other_case(&member, unit);
            }
        }
        result = if result.is_empty() { one + "]" } else { format!("[{result}{operator}{one}]]") };
        if rest.is_empty() {
            return Ok(result);
        }
        (operator, text) = (if rest.starts_with("{-}") { "--" } else { "" }, &rest[3..]);
    }
}

/// As [`classes`], where case is ignored. They are folded here only if flex folds them otherwise.
fn folded_classes(text: &str, unit: Unit) -> Rewrite<String> {
    let (plain, folded) = (classes(text, unit, false)?, classes(text, unit, true)?);
    let meaning = |class: &str| text::parse_class(class, unit).ok();
    let is_usual = meaning(&format!("(?i:{plain})")) == meaning(&folded);
    Ok(if is_usual { plain } else { format!("(?-i:{folded})") })
}

/// A class with both cases of a member. Flex folds a range only if both its ends are letters.
fn other_case(member: &str, unit: Unit) -> String {
    let parse = |flag| text::parse_class(&format!("(?{flag}i:[{member}])"), unit);
    let (Ok(plain), Ok(folded)) = (parse("-"), parse("")) else { return String::new() };
    let is_letter =
        |symbol| char::from_u32(symbol).is_some_and(|it| it.is_lowercase() || it.is_uppercase());
    let is_unfolded = match plain.ranges() {
        &[(low, high)] if high <= 0xFF => {
            !is_letter(low) || !is_letter(high) || low <= 0x5A && high >= 0x61
        }
        _ => member.starts_with("[:^"),
    };
    if is_unfolded || folded == plain { String::new() } else { text::bracket(&folded, unit) }
}

/// One character or escape. Where bytes are read, a character is its bytes, as in flex.
fn symbol(item: &str, unit: Unit) -> Rewrite<String> {
    let code = |code: u32| format!(r"\x{code:02X}");
    let number = |digits: &str, radix| match u8::from_str_radix(digits, radix) {
        Ok(byte) => Ok(code(byte.into())),
        Err(_) => Err(Diagnostic::new(format!("{item} is not a byte"))
            .help(r"write \0 to \377, or \x00 to \xFF")),
    };
    let literal = match item.as_bytes() {
        [b'\\', _, b'{', ..] if unit == Unit::Byte => {
            return Err(Diagnostic::new(format!(
                "{item} needs characters, and this scanner reads bytes"
            ))
            .help("use --unicode"));
        }
        [b'\\', _, b'{', ..] | [b'\\', b'a' | b'f' | b'n' | b'r' | b't' | b'v'] => {
            return Ok(item.to_owned());
        }
        [b'\\', b'b'] => return Ok(code(8)),
        [b'\\', b'x', _, ..] => return number(&item[2..], 16),
        [b'\\', b'0'..=b'7', ..] => return number(&item[1..], 8),
        [b'\\', _, ..] => &item[1..],
        _ => item,
    };
    if unit != Unit::Byte && literal.chars().any(|it| bytes::carried(it).is_some()) {
        return Err(Diagnostic::new("this byte is not UTF-8").help("save the file as UTF-8"));
    }
    Ok(match unit {
        Unit::Byte if !literal.is_ascii() => {
            bytes::encode(literal).into_iter().map(|byte| code(byte.into())).collect()
        }
        _ => regex_syntax::escape(literal),
    })
}

/// The first part of `pattern` that flex reads otherwise than its author probably meant.
pub(super) fn doubt(pattern: &Pattern, unit: Unit) -> Option<Diagnostic> {
    let (text, mut end) = (pattern.text(), 0);
    Scan::new(text).find_map(|part| {
        end += part.len();
        let mut escapes = part.split(r"\\").flat_map(|piece| piece.split('\\').skip(1));
        let doubt = if !part.starts_with('"')
            && escapes.any(|rest| rest.starts_with(['d', 's', 'w', 'D', 'S', 'W']))
        {
            Diagnostic::new(r"in lex, \d, \s and \w are just the letters")
                .help("write [0-9], [[:space:]] or [[:alnum:]_]")
        } else if unit == Unit::Byte && part.chars().any(|it| bytes::carried(it).is_some()) {
            Diagnostic::new("this is not UTF-8, and matches the bytes as they stand")
                .help("write them as \\xHH, or save the file as UTF-8")
        } else if unit == Unit::Byte && part.starts_with('[') && !part.is_ascii() {
            Diagnostic::new("this class holds the single bytes of its characters")
                .help("--unicode reads whole characters")
        } else {
            return None;
        };
        Some(pattern.point(doubt, end - part.len()..end))
    })
}
