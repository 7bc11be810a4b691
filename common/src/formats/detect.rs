//! Telling the format of a file from its text.
//!
//! Most formats have a mark, such as the `{` of JSON. Those that people type have none, so their
//! first lines are sampled. Nothing that is learnt here goes to the reader except the [`Format`].

use super::drawing::{mermaid, tikz};
use super::format::Format;
use super::grammar;
use super::table::{self, has_start_mark, is_csv};
use super::typed;
use crate::automaton::{Diagnostic, ErrorKind, Remedy, hint};

/// The number of bytes at the top of a file that are searched for signs of an unsupported format.
const SAMPLED_BYTES: usize = 16 << 10;

/// The lines that say something, without comments in the usual styles.
fn significant_lines(text: &str) -> impl Iterator<Item = &str> + Clone {
    let is_comment =
        |line: &str| ["#", "//", "/*", "* ", "*/"].iter().any(|mark| line.starts_with(mark));
    text.lines().map(str::trim).filter(move |line| !line.is_empty() && !is_comment(line)).take(200)
}

/// Whether `text` is for Graphviz.
pub(crate) fn is_dot(text: &str) -> bool {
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

/// Whether the `lines` are arcs that begin with two numbers, and accepting states.
fn is_att<'a>(lines: impl Iterator<Item = &'a str> + Clone) -> bool {
    let is_number = |field: &str| field.bytes().all(|byte| byte.is_ascii_digit());
    let first_field = lines.clone().next().and_then(|line| line.split_whitespace().next());
    if !first_field.is_some_and(is_number) {
        return false;
    }
    for line in lines.clone() {
        let fields = line.split_whitespace();
        let fits = fields.clone().take(2).all(is_number) || fields.count() == 2;
        if !fits || has_start_mark(line) {
            return false;
        }
    }
    !opens_with_lists(lines)
}

impl Format {
    /// The format that `text` seems to have, among those that can be read.
    pub fn detect(text: &str) -> Option<Self> {
        let lines = significant_lines(text);
        let first = lines.clone().next()?;
        if first.starts_with('{') && !is_list(first) {
            return Some(Self::Json);
        }
        // BNF opens with an angle bracket too.
        if first.starts_with('<') && !grammar::detect(text) {
            return Some(Self::Jflap);
        }
        if first.starts_with('@') {
            return Some(Self::Mata);
        }
        if mermaid::detect(text) {
            return Some(Self::Mermaid);
        }
        if tikz::detect(text) {
            return Some(Self::Tikz);
        }
        // DOT and lex have filters of their own, and their lines could pass for typed ones.
        if is_dot(text) || text.contains("\n%%") {
            return None;
        }
        if first.starts_with("Ops") && text.contains("Transitions") {
            return Some(Self::Timbuk);
        }
        if is_att(lines) {
            return Some(Self::Att);
        }
        detect_typed(text)
    }
}

/// Tells a grammar, a five-tuple and a table apart, by the strongest evidence first.
fn detect_typed(text: &str) -> Option<Format> {
    if grammar::detect(text) {
        return Some(Format::Grammar);
    }
    let tuple = typed::Evidence::sample(text);
    // A five-tuple may hold a table, so a heading for the start counts for more than a mark.
    if tuple.has_role_heading && tuple.is_enough() {
        return Some(Format::Text);
    }
    if text.lines().skip(1).any(has_start_mark) {
        return Some(if is_csv(text) { Format::Csv } else { Format::Table });
    }
    if tuple.has_column_header {
        return Some(Format::Text);
    }
    if table::is_table(text) {
        return Some(Format::Table);
    }
    tuple.is_enough().then_some(Format::Text)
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
    Some(wrong_input(format!("the input is {what}, which cannot be read")).help(help))
}

impl Format {
    /// Says that `text` is not the `wanted` format, and what reads it.
    pub fn mismatch(text: &str, wanted: &str) -> Diagnostic {
        unsupported(text)
            .unwrap_or_else(|| TextKind::of(text, Format::detect(text)).refusal(wanted))
    }
}

/// What a text looks like, for the message of a filter that cannot read it.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum TextKind {
    Empty,
    Dot,
    Lex,
    /// JSON after a comment or a title.
    PrefixedJson,
    Automaton(Format),
    Pattern,
    Unknown,
}

impl TextKind {
    /// `format` is what [`Format::detect`] says of `text`.
    pub fn of(text: &str, format: Option<Format>) -> Self {
        if text.trim().is_empty() {
            return Self::Empty;
        }
        if is_dot(text) {
            return Self::Dot;
        }
        if text.starts_with("%%") || text.contains("\n%%") {
            return Self::Lex;
        }
        let has_json = format == Some(Format::Json) || text.contains("\"transitions\"");
        if has_json && !text.trim_start().starts_with('{') {
            return Self::PrefixedJson;
        }
        match format {
            Some(format) => Self::Automaton(format),
            None if text.trim().lines().count() == 1 => Self::Pattern,
            None => Self::Unknown,
        }
    }

    /// Says that a text of this kind is not the `wanted` format, and what reads it.
    pub fn refusal(self, wanted: &str) -> Diagnostic {
        let (what, help) = match self {
            Self::Empty => return wrong_input("the input is empty"),
            Self::Dot => ("a DOT file", hint!["read it with ", Remedy::ReadDot]),
            Self::Lex => ("a lex file", hint!["read it with ", Remedy::ReadLex]),
            Self::PrefixedJson => (
                "JSON with something in front",
                "remove all that stands before its {; JSON has no comments".into(),
            ),
            Self::Automaton(Format::Json) => {
                ("JSON", "it needs no conversion: read it as it is".into())
            }
            Self::Automaton(format) => {
                let what = match format {
                    Format::Jflap => "XML, such as JFLAP saves",
                    Format::Table | Format::Csv => "a transition table",
                    Format::Grammar => "a grammar",
                    Format::Text => "a typed automaton",
                    Format::Mermaid | Format::Tikz => "a drawing",
                    _ => "another tool's automaton",
                };
                (what, hint!["read it with ", Remedy::Convert])
            }
            Self::Pattern => (
                "a pattern",
                hint![
                    "compile it with ",
                    Remedy::Compile,
                    "; from a file, with ",
                    Remedy::Compile.with("FILE")
                ],
            ),
            Self::Unknown => {
                return wrong_input(format!(
                    "the input is not {wanted}; it is text of an unknown kind"
                ))
                .help(hint![
                    "with ",
                    Remedy::From.with("FORMAT"),
                    ", ",
                    Remedy::Convert,
                    " says what does not fit"
                ])
                .help(hint![Remedy::Compile.with("FILE"), " reads patterns"]);
            }
        };
        wrong_input(format!("the input is not {wanted}; it looks like {what}")).help(help)
    }
}

fn wrong_input(message: impl Into<String>) -> Diagnostic {
    Diagnostic::of_kind(ErrorKind::WrongInput, message)
}
