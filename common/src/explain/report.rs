//! Tables and remarks, and the four ways to write them.

use std::io::{self, Write};

use serde::Serialize;

use crate::automaton::{Limits, Result, braces, named};
use crate::text::markup;

/// What a cell takes with the copies that are made while it is laid out, and what each byte of its
/// text adds, since a member of a set is a string of its own.
const CELL_BYTES: usize = 200;
const LETTER_BYTES: usize = 24;

/// In characters: the line of LaTeX's `article`, the gap between two columns, and the least to which
/// a column is narrowed.
const LATEX_LINE: usize = 64;
const LATEX_GAP: usize = 2;
const NARROWEST_COLUMN: usize = 10;
/// The lines of a table that fit on a page, with room for cells that break early.
const LATEX_PAGE: usize = 30;

named! {
    /// How a [`Report`] is written.
    #[non_exhaustive]
    pub enum Style {
        /// Aligned text.
        Text = "text",
        /// Markdown with GitHub's tables.
        Markdown = "markdown",
        /// A fragment of LaTeX that needs no packages.
        Latex = "latex",
        /// One JSON object on one line.
        Json = "json",
    }
}

#[derive(Clone, Debug, Serialize)]
#[serde(untagged)]
pub(super) enum Cell {
    Text(String),
    Number(usize),
    Set(Vec<String>),
    Sets(Vec<Vec<String>>),
    /// No move.
    Missing,
}

impl<T: Into<String>> From<T> for Cell {
    fn from(text: T) -> Self {
        Self::Text(text.into())
    }
}

impl Cell {
    pub fn text(&self) -> String {
        match self {
            Self::Text(text) => text.clone(),
            Self::Number(number) => number.to_string(),
            Self::Set(members) if members.is_empty() => "∅".to_owned(),
            Self::Set(members) => braces(members),
            Self::Sets(sets) => sets.iter().map(braces).collect::<Vec<_>>().join(" "),
            Self::Missing => "-".to_owned(),
        }
    }
}

#[derive(Clone, Debug, Serialize)]
pub(super) struct Table {
    id: &'static str,
    title: String,
    columns: Vec<String>,
    rows: Vec<Vec<Cell>>,
    #[serde(skip)]
    memory: usize,
}

impl Table {
    pub fn new(
        id: &'static str,
        title: &str,
        columns: impl IntoIterator<Item = impl Into<String>>,
    ) -> Self {
        Self {
            id,
            title: title.to_owned(),
            columns: columns.into_iter().map(Into::into).collect(),
            rows: Vec::new(),
            memory: 0,
        }
    }

    pub fn push(&mut self, row: impl IntoIterator<Item = Cell>, limits: &Limits) -> Result<()> {
        let row: Vec<Cell> = row.into_iter().collect();
        self.memory +=
            row.iter().map(|cell| CELL_BYTES + LETTER_BYTES * cell.text().len()).sum::<usize>();
        self.rows.push(row);
        limits.check_memory(self.memory)
    }

    fn grid(&self) -> Vec<Vec<String>> {
        let rows = self.rows.iter().map(|row| row.iter().map(Cell::text).collect());
        std::iter::once(self.columns.clone()).chain(rows).collect()
    }
}

/// An explanation: some tables, and then some remarks.
#[derive(Clone, Debug, Serialize)]
pub struct Report {
    pub(super) tables: Vec<Table>,
    pub(super) notes: Vec<String>,
}

impl Report {
    /// The headings and the rows of the first table, as text.
    pub(crate) fn first_table(&self) -> (Vec<String>, Vec<Vec<String>>) {
        let mut rows = self.tables[0].grid();
        (rows.remove(0), rows)
    }

    /// Writes the report. Names and symbols stay text in every style.
    pub fn write(&self, style: Style, out: &mut dyn Write) -> io::Result<()> {
        if style == Style::Json {
            serde_json::to_writer(&mut *out, self)?;
            return writeln!(out);
        }
        for table in &self.tables {
            match style {
                Style::Markdown => {
                    writeln!(out, "**{}**\n", markup::markdown(&table.title))?;
                    markup::write_markdown(&table.grid(), out)?;
                }
                Style::Latex => write_latex(table, out)?,
                Style::Text | Style::Json => {
                    writeln!(out, "{}", table.title)?;
                    markup::write_columns(&table.grid(), "  ", out)?;
                }
            }
            writeln!(out)?;
        }
        for note in &self.notes {
            match style {
                Style::Markdown => writeln!(out, "{}\n", markup::markdown(note))?,
                Style::Latex => writeln!(out, "{}\n", markup::latex(note))?,
                Style::Text | Style::Json => writeln!(out, "{note}")?,
            }
        }
        Ok(())
    }
}

/// A `tabular` cannot break across pages, so a long table is written as several.
fn write_latex(table: &Table, out: &mut dyn Write) -> io::Result<()> {
    writeln!(out, "\\noindent\\textbf{{{}}}\\par\\nopagebreak", markup::latex(&table.title))?;
    let grid = table.grid();
    let widest = latex_column_width(&grid);
    let line = |row: &[String]| {
        row.iter().map(|cell| latex_cell(cell, widest)).collect::<Vec<_>>().join(" & ")
    };
    let opening = format!(
        "\\noindent\\begin{{tabular}}{{{}}}\n  {} \\\\ \\hline",
        "l".repeat(table.columns.len()),
        line(&grid[0])
    );
    writeln!(out, "{opening}")?;
    let mut lines = 0;
    for row in &grid[1..] {
        if lines >= LATEX_PAGE {
            writeln!(out, "\\end{{tabular}}\n\n{opening}")?;
            lines = 0;
        }
        lines += row.iter().map(|cell| cell.chars().count().div_ceil(widest)).max().unwrap_or(1);
        writeln!(out, "  {} \\\\", line(row))?;
    }
    writeln!(out, "\\end{{tabular}}")
}

/// The most characters that a column may have if the table is to fit in the line.
fn latex_column_width(grid: &[Vec<String>]) -> usize {
    let width =
        |column: usize| grid.iter().map(|row| row[column].chars().count()).max().unwrap_or(0);
    let widths: Vec<usize> = (0..grid[0].len()).map(width).collect();
    let fits = |&most: &usize| {
        widths.iter().map(|it| most.min(*it) + LATEX_GAP).sum::<usize>() <= LATEX_LINE
    };
    (NARROWEST_COLUMN..=LATEX_LINE).rev().find(fits).unwrap_or(NARROWEST_COLUMN)
}

/// A cell that is too wide becomes a paragraph. It breaks after commas, or else anywhere.
fn latex_cell(text: &str, widest: usize) -> String {
    if text.chars().count() <= widest {
        return markup::latex(text);
    }
    let mut pieces = Vec::new();
    for item in text.split_inclusive(',') {
        if item.chars().count() <= widest {
            let blank = if item.starts_with(' ') { " " } else { "" };
            pieces.push(format!("{blank}\\mbox{{{}}}", markup::latex(item.trim_start())));
        } else {
            pieces.extend(item.chars().map(|letter| markup::latex(&letter.to_string())));
        }
    }
    let share = widest as f64 / LATEX_LINE as f64;
    format!(
        "\\parbox[t]{{{share:.2}\\linewidth}}{{\\raggedright {}\\strut}}",
        pieces.join("\\allowbreak{}")
    )
}
