//! Telling the format of a file from its text.

use super::drawing::{mermaid, tikz};
use super::format::Format;
use super::grammar;
use super::table::{self, has_start_mark, is_csv};
use super::typed::body::has_field_header;
use super::typed::text as labelled;
use crate::automaton::Diagnostic;

/// The number of bytes at the top of a file that are searched for signs of an unsupported format.
const SAMPLED_BYTES: usize = 16 << 10;

/// The lines that say something, without comments in the usual styles.
fn significant_lines(text: &str) -> impl Iterator<Item = &str> + Clone {
    let is_comment =
        |line: &str| ["#", "//", "/*", "* ", "*/"].iter().any(|mark| line.starts_with(mark));
    text.lines().map(str::trim).filter(move |line| !line.is_empty() && !is_comment(line)).take(200)
}

/// Whether `text` is for Graphviz.
pub fn is_dot(text: &str) -> bool {
    significant_lines(text).take(20).any(|line| {
        let word = line.split([' ', '\t', '{', '"']).next().unwrap_or_default();
        ["digraph", "strict", "graph"].iter().any(|keyword| word.eq_ignore_ascii_case(keyword))
    }) && text.contains('{')
        && !text.trim_start().starts_with(['{', '<'])
}

/// Whether `line` is a set such as `{0,1}`, and not the start of JSON.
fn is_list(line: &str) -> bool {
    line.len() > 2 && line.ends_with('}') && !line.contains(['"', ':'])
}

/// OpenFst and foma write an accepting state after its arcs. A number that stands before the arcs of
/// its state, or with others at the top, is a count or a start state that someone has typed.
fn opens_with_lists<'a>(lines: impl Iterator<Item = &'a str> + Clone) -> bool {
    let is_arc = |line: &&str| line.split_whitespace().count() > 2;
    let opening: Vec<&str> = lines.clone().take_while(|line| !is_arc(line)).collect();
    let arcs = lines.skip(opening.len()).filter(is_arc);
    let is_typed = arcs.clone().any(|line| !line.contains('\t'));
    let mut sources = arcs.filter_map(|line| line.split_whitespace().next());
    is_typed && (opening.len() > 1 || sources.any(|source| opening.contains(&source)))
}

impl Format {
    /// The format that `text` seems to have, among those that can be read.
    pub fn detect(text: &str) -> Option<Self> {
        let lines = significant_lines(text);
        let first = lines.clone().next()?;
        let is_number = |field: &str| field.bytes().all(|byte| byte.is_ascii_digit());
        let is_arc = |line: &str| {
            line.split_whitespace().take(2).all(is_number) || line.split_whitespace().count() == 2
        };
        Some(match first {
            _ if first.starts_with('{') && !is_list(first) => Self::Json,
            _ if first.starts_with('<') && !grammar::detect(text) => Self::Jflap,
            _ if first.starts_with('@') => Self::Mata,
            _ if mermaid::detect(text) => Self::Mermaid,
            _ if tikz::detect(text) => Self::Tikz,
            _ if is_dot(text) || text.contains("\n%%") => return None,
            _ if first.starts_with("Ops") && text.contains("Transitions") => Self::Timbuk,
            _ if first.split_whitespace().next().is_some_and(is_number)
                && lines.clone().all(|line| is_arc(line) && !has_start_mark(line))
                && !opens_with_lists(lines.clone()) =>
            {
                Self::Att
            }
            _ if grammar::detect(text) => Self::Grammar,
            _ if labelled::has_roles(text) && labelled::detect(text) => Self::Text,
            _ if text.lines().skip(1).any(has_start_mark) => {
                if is_csv(text) {
                    Self::Csv
                } else {
                    Self::Table
                }
            }
            _ if has_field_header(text) => Self::Text,
            _ if table::is_table(text) => Self::Table,
            _ if labelled::detect(text) => Self::Text,
            _ => return None,
        })
    }
}

/// The refusal for a format that is known, and not read.
pub(super) fn unsupported(text: &str) -> Option<Diagnostic> {
    let head = &text[..text.floor_char_boundary(SAMPLED_BYTES)];
    let has = |part: &str| head.contains(part);
    let first = significant_lines(head).next().unwrap_or_default();
    let is_fado = ["@DFA", "@NFA", "@TDFA", "@GFA"]
        .contains(&first.split(' ').next().unwrap_or_default())
        && !text.contains("%Initial")
        && !has("\n%");
    let (what, help) = if first.starts_with('<') && (has("<mxfile") || has("<mxGraphModel")) {
        ("a draw.io diagram", "type its transitions as `p a q`, or draw it in JFLAP")
    } else if has("@preview/finite") || has("#automaton(") || has("#finite.automaton(") {
        ("a Typst document", "type its transitions as `p a q`, with `start: p` and `accept: q`")
    } else if is_fado {
        ("in FAdo's format", "replace the line with @ by `start: p` and `accept: q, r`")
    } else if has(r"\draw") && has(") circle (") && !has(r"\node[") && !has(r"\node [") {
        (
            "geometric TikZ, as web editors export it, with circles and lines in place of states",
            r"save the editor's JSON, or draw the states with \node[state]",
        )
    } else {
        return None;
    };
    Some(Diagnostic::new(format!("the input is {what}, which cannot be read")).help(help))
}

/// Says that `text` is not the `wanted` format, and which filter reads it.
pub fn wrong_kind(text: &str, wanted: &str) -> Diagnostic {
    if let Some(refusal) = unsupported(text) {
        return refusal;
    }
    let has_json = |format| format == Some(Format::Json) || text.contains("\"transitions\"");
    let (what, help) = match Format::detect(text) {
        _ if text.trim().is_empty() => return Diagnostic::new("the input is empty"),
        _ if is_dot(text) => ("a DOT file", "read it with dot2fa"),
        _ if text.starts_with("%%") || text.contains("\n%%") => {
            ("a lex file", "read it with lex2nfa")
        }
        format if !text.trim_start().starts_with('{') && has_json(format) => (
            "JSON with something in front",
            "remove all that stands before its {; JSON has no comments",
        ),
        Some(Format::Json) => ("JSON", "the other filters read it as it is"),
        Some(Format::Jflap) => ("XML, such as JFLAP saves", "read it with faconv"),
        Some(Format::Table | Format::Csv) => ("a transition table", "read it with faconv"),
        Some(Format::Grammar) => ("a grammar", "read it with faconv"),
        Some(Format::Text) => ("a typed automaton", "read it with faconv"),
        Some(Format::Mermaid | Format::Tikz) => ("a drawing", "read it with faconv"),
        Some(_) => ("another tool's automaton", "read it with faconv"),
        None if text.trim().lines().count() == 1 => {
            ("a pattern", "compile it with re2nfa; from a file, with `re2nfa -f FILE`")
        }
        None => {
            return Diagnostic::new(format!("the input is not {wanted}; it is text of an unknown kind"))
                .help("`faconv --help` lists the formats, and with --from FORMAT it says what does not fit")
                .help("`re2nfa -f FILE` reads patterns");
        }
    };
    Diagnostic::new(format!("the input is not {wanted}; it looks like {what}")).help(help)
}
