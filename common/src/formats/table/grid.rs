//! Cutting aligned text, Markdown and CSV into rows of cells.
//!
//! ```text
//! → p,q,p          delimited, by a comma, a semicolon or a tab
//! | → p | q | p |  barred, here with a frame
//! → p  q  p        loose: only blanks part the cells
//! ```
//!
//! One row, the *sample*, decides which of these a table is.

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
    pub fn any(self) -> bool {
        self.start || self.accept
    }

    /// Takes the marks off the front of `text`.
    pub fn strip<'a>(&mut self, mut text: &'a str) -> &'a str {
        loop {
            text = text.trim_start();
            let after = |marks: &[&str]| marks.iter().find_map(|mark| text.strip_prefix(mark));
            if let Some(rest) = after(&DOUBLE_MARKS) {
                *self = Self { start: true, accept: true };
                text = rest;
            } else if let Some(rest) = after(&START_MARKS) {
                self.start = true;
                text = rest;
            } else if let Some(rest) = after(&ACCEPT_MARKS) {
                self.accept = true;
                text = rest;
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
    let mut marks = Marks::default();
    let line = line.replace('\\', "");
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

/// The delimiter of `text`, if it is CSV or one of its kin.
fn delimiter(text: &str) -> Option<char> {
    let sample = sample(text)?;
    let lines: Vec<&str> =
        text.lines().filter(|line| !line.trim().is_empty() && !is_fence(line)).collect();
    let above = lines.iter().rposition(|&line| line == sample)?.checked_sub(1)?;
    let is_quoted = sample.starts_with('"');
    if is_quoted && sample.contains("\"\t") {
        return Some('\t');
    }
    let fits = |&delimiter: &char| {
        let first_cell = sample.split(delimiter).next().unwrap_or_default();
        let mut neighbours = lines[above..].iter().take(3);
        (is_quoted || is_one_cell(first_cell)) && neighbours.all(|line| line.contains(delimiter))
    };
    let earliest =
        [';', ','].into_iter().filter(fits).min_by_key(|&delimiter| sample.find(delimiter));
    earliest.or(is_quoted.then_some(','))
}

/// Whether `text` is one cell, and not the front of a row up to a comma in a set, as `p  {q` is.
fn is_one_cell(text: &str) -> bool {
    let has_separator = text.contains(['|', '\t']) || text.trim().contains("  ");
    !has_separator && text.matches('{').count() == text.matches('}').count()
}

pub(in crate::formats) fn is_csv(text: &str) -> bool {
    delimiter(text).is_some()
}

const BARS: [char; 2] = ['|', '│'];

/// What parts the cells of a table that is not CSV.
#[derive(Clone, Copy)]
enum Separator {
    Bars {
        is_framed: bool,
    },
    Tabs,
    /// With `has_bar`, one bar sets off the names.
    Blanks {
        has_bar: bool,
    },
}

impl Separator {
    fn of(text: &str, sample: &str) -> Self {
        let bars = sample.matches(BARS).count();
        let is_framed = sample.trim_start().starts_with(BARS);
        if is_framed || bars > 1 {
            return Self::Bars { is_framed };
        }
        // Tabs that only align the columns differ in number from row to row.
        let tabs = sample.matches('\t').count();
        let is_even =
            |line: &str| is_ruled_line(line) || [0, tabs].contains(&line.matches('\t').count());
        if tabs > 0 && text.lines().all(is_even) {
            return Self::Tabs;
        }
        Self::Blanks { has_bar: bars == 1 }
    }

    fn cells(self, line: &str) -> Vec<String> {
        match self {
            Self::Bars { is_framed } => barred(line, is_framed),
            Self::Tabs => {
                line.split('\t').map(|cell| cell.trim().trim_matches('"').to_owned()).collect()
            }
            Self::Blanks { has_bar: true } => loose(&line.replacen(BARS, " ", 1)),
            Self::Blanks { has_bar: false } => loose(line),
        }
    }
}

/// Whether `line` is like `---+---`, in ASCII or in the characters that draw boxes.
fn is_ruled_line(line: &str) -> bool {
    let is_stroke = |letter| " \t-=+|:".contains(letter) || ('─'..='╿').contains(&letter);
    line.matches(['-', '=', '─', '═']).count() > 1 && line.chars().all(is_stroke)
}

impl Grid {
    pub fn new(text: &str) -> Result<Self> {
        let sample = sample(text).ok_or_else(|| Diagnostic::new("the table has no rows"))?;
        let mut grid = if let Some(delimiter) = delimiter(text) {
            Self { rows: records(text, delimiter)?, is_loose: false }
        } else {
            let separator = Separator::of(text, sample);
            let lines = text.lines().zip(1..).filter(|(text, _)| !is_ruled_line(text));
            let rows =
                lines.map(|(text, line)| Row { line, cells: separator.cells(text) }).collect();
            Self { rows, is_loose: matches!(separator, Separator::Blanks { .. }) }
        };
        grid.rows.retain(|row| {
            row.cells.iter().any(|cell| !cell.is_empty()) && !is_fence(&row.cells[0])
        });
        Ok(grid)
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
        rows.push(Row {
            line: record.position().map_or(0, |position| position.line() as usize),
            cells,
        });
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
    cells.iter().skip(is_framed.into()).map(|cell| without_italics(cell.trim())).collect()
}

/// `cell` without the stars of `→ *p*`, or the underscores of `_p_`. A single star is a mark.
fn without_italics(cell: &str) -> String {
    if let Some((marks, name)) = cell.strip_suffix('*').and_then(|rest| rest.rsplit_once('*'))
        && !name.is_empty()
    {
        return [marks, name].concat();
    }
    let bare = cell.trim_matches('_');
    let is_italic = cell.starts_with('_') && cell.ends_with('_') && !bare.is_empty();
    if is_italic { bare.to_owned() } else { cell.to_owned() }
}

/// The cells between blanks. The marks stay with the name, and a list goes on after a comma.
fn loose(line: &str) -> Vec<String> {
    let mut marks = Marks::default();
    let rest = marks.strip(line);
    // `Input 0` is one heading.
    let has_leads = line.to_lowercase().matches("input ").count() > 1 && !marks.any();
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

/// The names in a cell. A state that is itself named like a set comes first.
pub(in crate::formats) fn members(cell: &str, is_state: impl Fn(&str) -> bool) -> Vec<&str> {
    if is_state(cell) {
        return vec![cell];
    }
    if is_none(cell) {
        return Vec::new();
    }
    let inner = [('{', '}'), ('[', ']'), ('(', ')')]
        .into_iter()
        .find_map(|(open, close)| cell.strip_prefix(open)?.strip_suffix(close));
    let mut names = Vec::new();
    for item in split(inner.unwrap_or(cell), |letter| letter == ',' || letter == ';') {
        if is_state(item) {
            names.push(item);
        } else {
            names.extend(item.split_whitespace());
        }
    }
    names
}
