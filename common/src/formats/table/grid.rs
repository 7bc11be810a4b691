//! Cutting aligned text, Markdown and CSV into rows of cells.

use crate::automaton::{Diagnostic, Result};
use crate::text::caption::split;

/// What the marks in front of a state's name say.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(super) struct Marks {
    pub start: bool,
    pub accept: bool,
}

const START_MARKS: [&str; 9] = ["-->", "->", "=>", "→", "⟶", "⇒", "➔", "&rarr;", ">"];
const ACCEPT_MARKS: [&str; 4] = ["*", "∗", "←", "<-"];
const DOUBLE_MARKS: [&str; 2] = ["↔", "<->"];

impl Marks {
    /// Takes the marks off the front of `text`.
    pub fn strip<'a>(&mut self, mut text: &'a str) -> &'a str {
        loop {
            text = text.trim_start();
            let after = |marks: &[&str]| marks.iter().find_map(|mark| text.strip_prefix(mark));
            if let Some(rest) = after(&DOUBLE_MARKS) {
                (*self, text) = (Self { start: true, accept: true }, rest);
            } else if let Some(rest) = after(&START_MARKS) {
                (self.start, text) = (true, rest);
            } else if let Some(rest) = after(&ACCEPT_MARKS) {
                (self.accept, text) = (true, rest);
            } else {
                return text;
            }
        }
    }
}

/// Whether `line` is the row of a start state, in any of the three forms.
pub(in crate::formats) fn has_start_mark(line: &str) -> bool {
    if line.bytes().all(|byte| byte.is_ascii() && byte != b'>' && byte != b'&') {
        return false;
    }
    let (mut marks, line) = (Marks::default(), line.replace('\\', ""));
    let mut rest = line.as_str();
    while let shorter =
        marks.strip(rest.trim_start_matches(['|', '│', ',', ';', '"', '`', ' ', '\t']))
        && shorter.len() < rest.len()
    {
        rest = shorter;
    }
    marks.start && !rest.is_empty()
}

pub(super) struct Row {
    pub line: usize,
    pub cells: Vec<String>,
}

pub(super) struct Grid {
    pub rows: Vec<Row>,
    /// Whether only blanks part the cells, so that none can be empty.
    pub is_loose: bool,
}

/// The row that the form of the table is judged by: the last with a start mark, since a title may
/// have an arrow too, or else the last.
fn sample(text: &str) -> Option<&str> {
    let last =
        || text.lines().rfind(|line| line.contains(char::is_alphanumeric) && !is_fence(line));
    text.lines().rfind(|line| has_start_mark(line)).or_else(last)
}

/// A table that was copied from a page may still have the fence of its block of code.
fn is_fence(line: &str) -> bool {
    line.trim_start().starts_with("```")
}

fn delimiter(text: &str) -> Option<char> {
    let sample = sample(text)?;
    let lines: Vec<&str> =
        text.lines().filter(|line| !line.trim().is_empty() && !is_fence(line)).collect();
    let above = lines.iter().rposition(|&line| line == sample)?.checked_sub(1)?;
    let fits = |&delimiter: &char| {
        let first = sample.split(delimiter).next().unwrap_or_default();
        let is_cell = first.starts_with('"')
            || !first.contains(['|', '\t'])
                && !first.trim().contains("  ")
                && first.matches('{').count() == first.matches('}').count();
        is_cell && lines[above..].iter().take(3).all(|line| line.contains(delimiter))
    };
    let is_quoted = sample.starts_with('"') && sample.contains("\"\t");
    [';', ',']
        .into_iter()
        .filter(fits)
        .min_by_key(|&it| sample.find(it))
        .filter(|_| !is_quoted)
        .or(sample.starts_with('"').then_some(if is_quoted { '\t' } else { ',' }))
}

pub(in crate::formats) fn is_csv(text: &str) -> bool {
    delimiter(text).is_some()
}

impl Grid {
    pub fn new(text: &str) -> Result<Self> {
        let sample = sample(text).ok_or_else(|| Diagnostic::new("the table has no rows"))?;
        let is_rule = |line: &str| {
            line.matches(['-', '=', '─', '═']).count() > 1
                && line.chars().all(|it| " \t-=+|:".contains(it) || ('─'..='╿').contains(&it))
        };
        let lines = text.lines().zip(1..).filter(|(line, _)| !is_rule(line));
        let (bars, is_framed) =
            (sample.matches(['|', '│']).count(), sample.trim_start().starts_with(['|', '│']));
        let tabs = |line: &str| line.matches('\t').count();
        let is_tabbed = tabs(sample) > 0
            && lines.clone().all(|(line, _)| [0, tabs(sample)].contains(&tabs(line)));
        let by_line = |cut: &dyn Fn(&str) -> Vec<String>| {
            lines.clone().map(|(text, line)| Row { line, cells: cut(text) }).collect()
        };

        let (mut rows, is_loose): (Vec<Row>, _) = match delimiter(text) {
            Some(delimiter) => (records(text, delimiter)?, false),
            None if is_framed || bars > 1 => (by_line(&|line| barred(line, is_framed)), false),
            None if is_tabbed => (
                by_line(&|line| {
                    line.split('\t').map(|cell| cell.trim().trim_matches('"').to_owned()).collect()
                }),
                false,
            ),
            None if bars == 1 => (by_line(&|line| loose(&line.replacen(['|', '│'], " ", 1))), true),
            None => (by_line(&loose), true),
        };
        rows.retain(|row| {
            row.cells.iter().any(|cell| !cell.is_empty()) && !is_fence(&row.cells[0])
        });
        Ok(Self { rows, is_loose })
    }
}

fn records(text: &str, delimiter: char) -> Result<Vec<Row>> {
    let mut reader = csv::ReaderBuilder::new()
        .has_headers(false)
        .flexible(true)
        .delimiter(delimiter as u8)
        .from_reader(text.as_bytes());
    let mut rows = Vec::new();
    for record in reader.records() {
        let record = record.map_err(|error| Diagnostic::new(error.to_string()))?;
        let mut cells: Vec<String> = Vec::new();
        for cell in record.iter().map(str::trim) {
            // A set that was typed without quotes has been cut at its commas.
            match cells.last_mut().filter(|last| {
                !rows.is_empty() && last.len() > 1 && last.starts_with('{') && !last.ends_with('}')
            }) {
                Some(open) => open.extend([",", cell]),
                None => cells.push(cell.to_owned()),
            }
        }
        rows.push(Row { line: record.position().map_or(0, |it| it.line() as usize), cells });
    }
    Ok(rows)
}

/// The cells between bars, without Markdown's escapes, code spans, bold and italics.
fn barred(line: &str, is_framed: bool) -> Vec<String> {
    let mut cells = vec![String::new()];
    let mut letters = line.chars().peekable();
    while let Some(letter) = letters.next() {
        let last = cells.len() - 1;
        match letter {
            '|' | '│' => cells.push(String::new()),
            '\\' => cells[last].push(letters.next_if(char::is_ascii_punctuation).unwrap_or(letter)),
            '`' => {}
            '*' if letters.next_if_eq(&'*').is_some() => {}
            _ => cells[last].push(letter),
        }
    }
    let without_italics =
        |cell: &str| match cell.strip_suffix('*').and_then(|rest| rest.rsplit_once('*')) {
            Some((marks, name)) if !name.is_empty() => [marks, name].concat(),
            _ => {
                let bare = cell.trim_matches('_');
                let is_even = cell.starts_with('_') && cell.ends_with('_') && !bare.is_empty();
                if is_even { bare } else { cell }.to_owned()
            }
        };
    cells.iter().skip(is_framed.into()).map(|cell| without_italics(cell.trim())).collect()
}

/// The cells between blanks. The marks stay with the name, and a list goes on after a comma.
fn loose(line: &str) -> Vec<String> {
    let mut marks = Marks::default();
    let rest = marks.strip(line);
    // `Input 0` is one heading.
    let has_leads = line.to_lowercase().matches("input ").count() > 1 && marks == Marks::default();
    let mut cells: Vec<String> = Vec::new();
    for item in split(rest, char::is_whitespace).into_iter().filter(|item| !item.is_empty()) {
        if has_leads && item.eq_ignore_ascii_case("input") {
            continue;
        }
        match cells.last_mut().filter(|last| last.len() > 1 && last.ends_with(',')) {
            Some(open) => open.push_str(item),
            None => cells.push(item.to_owned()),
        }
    }
    if let Some(name) = cells.first_mut() {
        name.insert_str(0, line[..line.len() - rest.len()].trim());
    }
    cells
}

/// Whether a cell says that there is no move.
pub(in crate::formats) fn is_none(cell: &str) -> bool {
    matches!(cell, "" | "-" | "--" | "\\emptyset" | "{}" | "{ }")
        || cell.parse().is_ok_and(|sign: char| "–—−∅Øø⌀ϕφΦ".contains(sign))
}
