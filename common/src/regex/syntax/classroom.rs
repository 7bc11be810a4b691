//! Patterns that are valid, but were probably written in another notation.

use super::rust::tokens;
use super::textbook::{self, ends_operand};
use crate::automaton::{Diagnostic, Unit};
use crate::regex::options::{Options, Syntax};
use crate::regex::pattern::Pattern;

/// A piece of text, how it is read, and what to write in its place.
type Lint = (&'static str, &'static str, &'static str);

const NO_WORDS: &str = "write ∅ for the empty language";
const NO_LETTERS: &str = "write ε for the empty word";
const DELIMITERS: &str =
    "if they only enclose it, leave them out, and give the letters after them to --flags";
const UNION: &str = "write ∪ or | for union, or give --syntax jflap; ^+ is always a repeat";

const IN_TEXTBOOKS: [Lint; 11] = [
    ("eps", "eps is read as three letters", NO_LETTERS),
    ("lambda", "lambda is read as six letters", NO_LETTERS),
    ("Σ", "Σ is read as a Greek letter", "with --alphabet, it is any symbol"),
    ("Ø", "Ø is read as a letter", NO_WORDS),
    ("ø", "ø is read as a letter", NO_WORDS),
    ("φ", "φ is read as a letter", NO_WORDS),
    ("ϕ", "ϕ is read as a letter", NO_WORDS),
    ("∈", "∈ is read as a symbol", NO_LETTERS),
    ("€", "€ is read as a symbol", NO_LETTERS),
    (" U ", "U is read as a letter", "write ∪ or | for union"),
    (
        "{0,1}",
        "{0,1} is read as a count, not as a set",
        "write (0|1) for the set, and ? for the count",
    ),
];

const IN_REGEX: [Lint; 2] = [
    (
        "∪",
        "∪ is read as a symbol, not as union",
        "give --syntax textbook, or write [∪] for the symbol",
    ),
    (
        " | ",
        "the blanks round | are read as symbols",
        "--syntax textbook ignores blanks; [ ] is one",
    ),
];

/// The places of `text` that are neither in a class nor escaped.
fn bare_places(text: &str) -> impl Iterator<Item = usize> {
    tokens::starts(text, tokens::length)
}

fn begins_operand(letter: char) -> bool {
    letter.is_alphanumeric() || letter == '('
}

/// What may be misread at the place `at` of a pattern in the textbook or the JFLAP syntax.
fn in_textbook(text: &str, at: usize, has_union: bool, options: &Options) -> Option<Lint> {
    let (before, rest) = text.split_at(at);
    let first = rest.chars().next()?;
    let after = &rest[first.len_utf8()..];
    let next = after.trim_start().chars().next();
    let is_jflap = options.syntax == Syntax::Jflap;
    let is_raised = before.ends_with('^') || before.ends_with("^{");
    let is_between = after.starts_with(begins_operand) && !has_union
        || before.ends_with(' ') && after.starts_with(' ');
    match first {
        '[' if after
            .split(']')
            .next()
            .is_some_and(|class| class.len() > 2 && class.contains(['∪', '|', '∩', 'ε'])) =>
        {
            Some((
                "[",
                "these brackets are read as a class, in which an operator is a symbol",
                "write ( ) to group",
            ))
        }
        '+' if is_raised => None,
        '+' if is_jflap => next.is_none_or(|it| ")+".contains(it)).then_some((
            "+",
            "this + is read as union with the empty word, not as a repeat",
            "write ^+ for a repeat, and ! for the empty word",
        )),
        '+' => is_between.then_some(("+", "+ is read as a repeat, not as union", UNION)),
        '.' if is_jflap || ends_operand(before) && next.is_some_and(begins_operand) => {
            Some((".", ". is read as any symbol, not as concatenation", "leave it out"))
        }
        '^' if !ends_operand(before) => None,
        '^' if after.chars().take(2).filter(char::is_ascii_digit).count() == 2 => {
            Some(("^", "all these digits are read as the power", "put the power in braces: 0^{2}1"))
        }
        '^' if after.trim_start_matches('{').starts_with(char::is_alphabetic) => {
            Some(("^", "^ is read as an anchor, not as a power", "a power is a number, * or +"))
        }
        'Σ' if options.alphabet.is_some() => None,
        _ if !first.is_ascii() && textbook::is_declared(first, options) => None,
        _ => IN_TEXTBOOKS.into_iter().find(|lint| rest.starts_with(lint.0)),
    }
}

/// The first sign in `pattern` of a notation that its syntax does not have.
pub(super) fn lint(pattern: &Pattern, options: &Options) -> Option<Diagnostic> {
    let text = pattern.text();
    let point = |at: usize, (part, what, help): (&str, &str, &str)| {
        pattern.point(Diagnostic::new(what).help(help), at..at + part.len())
    };
    match options.syntax {
        _ if options.unit == Unit::Symbol => None,
        Syntax::Textbook | Syntax::Jflap => {
            let has_union = text.contains(['|', '∪']);
            bare_places(text)
                .find_map(|at| Some(point(at, in_textbook(text, at, has_union, options)?)))
        }
        Syntax::Regex if let Some((at, lint)) = in_regex(text, options) => Some(point(at, lint)),
        Syntax::Regex
            if text.starts_with("/^") || text.starts_with('/') && text.ends_with("$/") =>
        {
            Some(point(0, ("/", "the slashes are read as part of the pattern", "leave them out")))
        }
        Syntax::Regex => {
            let at = text.find("[:").filter(|&at| !text[..at].contains('['))?;
            let (name, _) = text[at + 2..].split_once(":]")?;
            regex_syntax::ast::ClassAsciiKind::from_name(name)?;
            Some(point(
                at,
                (
                    "[:",
                    "this is read as a class of these letters",
                    "a named class needs two pairs of brackets, as in [[:digit:]]",
                ),
            ))
        }
        Syntax::JavaScript | Syntax::Pcre if is_delimited(text, '/') => {
            Some(point(0, ("/", "the slashes are read as part of the pattern", DELIMITERS)))
        }
        Syntax::Pcre if ['#', '~'].into_iter().any(|sign| is_delimited(text, sign)) => {
            Some(point(0, ("#", "PHP's delimiters are read as part of the pattern", DELIMITERS)))
        }
        Syntax::Python if is_raw_string(text) => Some(point(
            0,
            ("r", "the r and the quotes are read as part of the pattern", "leave them out"),
        )),
        _ => None,
    }
}

/// Whether `text` stands between two of `sign`, perhaps with flags after them.
fn is_delimited(text: &str, sign: char) -> bool {
    let parts = text.strip_prefix(sign).and_then(|rest| rest.rsplit_once(sign));
    parts.is_some_and(|(body, flags)| {
        !body.is_empty() && flags.len() <= 4 && flags.chars().all(|it| "dgimsuvxy".contains(it))
    })
}

fn is_raw_string(text: &str) -> bool {
    let is_within =
        |rest: &str, quote| rest.len() > 2 && rest.starts_with(quote) && rest.ends_with(quote);
    text.strip_prefix('r').is_some_and(|rest| is_within(rest, '\'') || is_within(rest, '"'))
}

fn in_regex(text: &str, options: &Options) -> Option<(usize, Lint)> {
    let is_spaced = options.flags.contains('x') || text.contains("(?x");
    let known = IN_REGEX.into_iter().filter(|lint| text.contains(lint.0));
    known.filter(|lint| !is_spaced || lint.0 == "∪").find_map(|lint| {
        Some((bare_places(text).find(|&at| text[at..].starts_with(lint.0))?, lint))
    })
}
