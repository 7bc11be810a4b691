//! Telling the format of a file from its text.

use super::table::{has_start_mark, is_csv};
use crate::automaton::Diagnostic;

/// A way to write an automaton down.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Format {
    /// The format that the filters pass on.
    Json,
    /// JFLAP's XML.
    Jflap,
    /// A transition table as aligned text. Reading takes Markdown too.
    Table,
    /// A transition table in Markdown.
    Markdown,
    /// A transition table as a spreadsheet saves it.
    Csv,
    /// The AT&T text format of OpenFst and foma. It is written with the names that
    /// [`write_symbols`](super::write_symbols) lists, where a blank is `\x20`.
    Att,
    /// Mata's format. The explicit form is written.
    Mata,
    /// Timbuk's format for tree automata, where all symbols are unary. It is only read.
    Timbuk,
    /// A Mermaid flowchart. It is only written.
    Mermaid,
    /// A LaTeX document with a TikZ picture. It is only written.
    Tikz,
    /// As [`Self::Att`], but written with each symbol as itself, as foma needs it.
    Foma,
}

/// The lines that say something, without comments in the usual styles.
fn telling_lines(text: &str) -> impl Iterator<Item = &str> + Clone {
    let is_comment =
        |line: &str| ["#", "//", "/*", "* ", "*/"].iter().any(|mark| line.starts_with(mark));
    text.lines().map(str::trim).filter(move |line| !line.is_empty() && !is_comment(line)).take(200)
}

pub(super) fn is_dot(text: &str) -> bool {
    telling_lines(text).take(20).any(|line| {
        let word = line.split([' ', '\t', '{', '"']).next().unwrap_or_default();
        ["digraph", "strict", "graph"].iter().any(|keyword| word.eq_ignore_ascii_case(keyword))
    }) && text.contains('{')
        && !text.trim_start().starts_with(['{', '<'])
}

/// Whether some line has as many columns as the next.
fn has_columns(text: &str) -> bool {
    let lines = telling_lines(text);
    [" | ", ",", ";", "\t", "  "].into_iter().any(|gap| {
        let widths =
            lines.clone().map(|line| line.split(gap).filter(|cell| !cell.is_empty()).count());
        widths.clone().zip(widths.skip(1)).any(|(above, below)| above > 2 && above == below)
    })
}

impl Format {
    /// The format that `text` seems to have, among those that can be read.
    pub fn detect(text: &str) -> Option<Self> {
        let lines = telling_lines(text);
        let first = lines.clone().next()?;
        let is_number = |field: &str| field.bytes().all(|byte| byte.is_ascii_digit());
        let is_arc = |line: &str| {
            line.split_whitespace().take(2).all(is_number) || line.split_whitespace().count() == 2
        };
        Some(match first {
            _ if first.starts_with('{') => Self::Json,
            _ if first.starts_with('<') => Self::Jflap,
            _ if first.starts_with('@') => Self::Mata,
            _ if is_dot(text) || text.contains("\n%%") => return None,
            _ if first.starts_with("Ops") && text.contains("Transitions") => Self::Timbuk,
            _ if first.split_whitespace().next().is_some_and(is_number)
                && lines.clone().all(|line| is_arc(line) && !has_start_mark(line)) =>
            {
                Self::Att
            }
            _ if is_csv(text) => Self::Csv,
            _ if text.lines().skip(1).any(has_start_mark) => Self::Table,
            _ => return None,
        })
    }
}

/// Says that `text` is not the `wanted` format, and which filter reads it.
pub fn wrong_kind(text: &str, wanted: &str) -> Diagnostic {
    let (what, help) = match Format::detect(text) {
        _ if text.trim().is_empty() => return Diagnostic::new("the input is empty"),
        _ if is_dot(text) => ("a DOT file", "read it with dot2fa"),
        _ if text.starts_with("%%") || text.contains("\n%%") => {
            ("a lex file", "read it with lex2nfa")
        }
        _ if !text.trim_start().starts_with('{') && text.contains("\"transitions\"") => (
            "JSON with something in front",
            "remove all that stands before its {; JSON has no comments",
        ),
        Some(Format::Json) => ("JSON", "the other filters read it as it is"),
        Some(Format::Jflap) => ("XML, such as JFLAP saves", "read it with faconv"),
        Some(Format::Table | Format::Csv) => ("a transition table", "read it with faconv"),
        Some(_) => ("another tool's automaton", "read it with faconv"),
        None if has_columns(text) => (
            "a table with no start mark",
            "put -> before the start state and * before the accepting ones, and read it with faconv",
        ),
        None if text.trim().lines().count() == 1 => {
            ("a pattern", "compile it with re2nfa; from a file, with `re2nfa -f FILE`")
        }
        None => (
            "plain text",
            "`re2nfa -f FILE` reads patterns, and `faconv --from FORMAT` other tools' files; a table marks its start with ->",
        ),
    };
    Diagnostic::new(format!("the input is not {wanted}; it looks like {what}")).help(help)
}
