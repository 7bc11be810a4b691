//! Finding the header of a table, and the symbols in its cells.
//!
//! ```text
//!   Ends in a              a title
//!   State  on a  on b      the header
//! * q      q     p         the body
//! → p      q     p         its row of the start state, the *anchor*
//! ```
//!
//! Only the anchor is sure to be a row of the body, so it gives the width of the table and the
//! column of the names. Without a mark for the start, the last row serves.

use hashbrown::HashMap;

use super::grid::{Grid, Marks, Row, members};
use crate::automaton::{Diagnostic, Result};
use crate::formats::parts::not_finite;
use crate::text::cite;

/// The line above a table in which no state accepts.
pub(super) const NONE_ACCEPTS: &str = "accepts nothing";

/// Words that may stand before the symbol in a heading, longer ones first.
const LEAD_INS: [&str; 9] =
    ["next state", "next", "on", "for", "with", "input", "symbol", "reading", "read"];

/// A row, taken as that of a state.
pub(super) struct StateRow<'a> {
    pub line: usize,
    pub marks: Marks,
    pub name: &'a str,
    /// The cells after the name, up to the last that is not empty.
    pub cells: &'a [String],
}

impl<'a> StateRow<'a> {
    /// The columns before `name_column` hold marks.
    fn new(row: &'a Row, name_column: usize) -> Self {
        let (front, mut cells) = row.cells.split_at(row.cells.len().min(name_column + 1));
        let mut marks = Marks::default();
        let mut name = "";
        for cell in front {
            name = marks.strip(cell);
        }
        if let Some(bare) = name.strip_suffix('*') {
            marks.accept = true;
            name = bare.trim_end();
        }
        while let [others @ .., last] = cells
            && last.is_empty()
        {
            cells = others;
        }
        Self { line: row.line, marks, name, cells }
    }

    /// Whether this is a line that a writer puts above the header: ours, or a spreadsheet.
    fn is_preamble(&self) -> bool {
        match self.name {
            NONE_ACCEPTS => true,
            "accepts" => self.cells == ["nothing"],
            name => name.starts_with("unit:") || name.starts_with("sep="),
        }
    }
}

/// A grid whose header has been found.
pub(super) struct Table<'a> {
    /// One for each row of the grid.
    rows: Vec<StateRow<'a>>,
    header_index: usize,
    /// The cells of the header above the targets.
    pub headings: &'a [String],
}

impl<'a> Table<'a> {
    pub fn new(grid: &'a Grid) -> Result<Self> {
        let no_header = |rows: &str| {
            Diagnostic::new(format!("the table has no header that fits {rows}")).help("put the symbols in a line above the rows, one over each column, and - in a cell with no move")
        };
        let Some(anchor) = Anchor::find(&grid.rows) else { return no_header("its rows").fail() };
        let rows: Vec<StateRow> =
            grid.rows.iter().map(|row| StateRow::new(row, anchor.name_column)).collect();
        let Some(header_index) = find_header(&rows, anchor.index, grid.is_loose) else {
            let Row { line, cells } = &grid.rows[anchor.index];
            return no_header(&format!("the row {}", cite(&cells.join(" ")))).on_line(*line).fail();
        };
        let mut headings = rows[header_index].cells;
        // Between blanks, the corner of the header may be missing, so it is aligned at the right.
        if grid.is_loose {
            let cells = &grid.rows[header_index].cells;
            headings = &cells[cells.len().saturating_sub(rows[anchor.index].cells.len())..];
        }
        Ok(Self { rows, header_index, headings })
    }

    pub fn titles(&self) -> &[StateRow<'a>] {
        &self.rows[..self.header_index]
    }

    pub fn header_line(&self) -> usize {
        self.rows[self.header_index].line
    }

    pub fn body(&self) -> &[StateRow<'a>] {
        &self.rows[self.header_index + 1..]
    }
}

struct Anchor {
    index: usize,
    name_column: usize,
}

impl Anchor {
    fn find(rows: &[Row]) -> Option<Self> {
        for (index, row) in rows.iter().enumerate().skip(1) {
            let mut marks = Marks::default();
            if let Some(name_column) =
                row.cells.iter().position(|cell| !marks.strip(cell).is_empty())
                && marks.start
            {
                return Some(Self { index, name_column });
            }
        }
        Some(Self { index: rows.len().checked_sub(1)?, name_column: 0 })
    }
}

/// The index of the header: the first row that is wide enough, and that no better one follows.
fn find_header(rows: &[StateRow], anchor: usize, is_loose: bool) -> Option<usize> {
    let width = rows[anchor].cells.len();
    let is_wide_enough = |row: &StateRow| {
        let cells = row.cells.len();
        // Without a corner, the first symbol has been taken for a name.
        if is_loose { cells == width || cells + 1 == width } else { cells >= width }
    };
    let last_row_of: HashMap<&str, usize> = rows.iter().map(|row| row.name).zip(0..).collect();
    // Each cell of a header has something that names no row from there on.
    let is_row_of_symbols = |index: usize| {
        let row = &rows[index];
        if index >= anchor || width == 0 || row.marks.any() || !is_wide_enough(row) {
            return false;
        }
        let is_state = |name: &str| last_row_of.get(name).is_some_and(|&last| last >= index);
        row.cells.iter().all(|cell| !members(cell, is_state).into_iter().all(is_state))
    };
    (0..anchor).find(|&index| {
        is_wide_enough(&rows[index]) && !rows[index].is_preamble() && !is_row_of_symbols(index + 1)
    })
}

/// The label in a cell of the header, which may be written `δ(q,a)` or `Input a`.
pub(super) fn heading(cell: &str) -> Result<&str> {
    let arguments =
        cell.strip_prefix("δ(").and_then(|rest| rest.strip_suffix(')')?.split_once(','));
    let mut label = arguments.map_or(cell, |(_, symbol)| symbol.trim());
    while let Some(rest) = LEAD_INS.iter().find_map(|lead_in| after_lead_in(label, lead_in)) {
        label = rest;
    }
    if matches!(&*label.to_lowercase(), "output" | "outputs") {
        return not_finite(label).help("write a symbol of that name in single quotes").fail();
    }
    let (what, help) = match label.trim_end_matches('?').to_lowercase().as_str() {
        "" => ("a column has no symbol", "write ε for the empty move, or ␣ for a space"),
        "final" | "accepting" | "initial" => (
            "a column says which states start or accept",
            "fill it with yes and no; write a symbol of that name in single quotes",
        ),
        "symbol" => (
            "this is a list of transitions, and not a table",
            "give each symbol a column; write a symbol of that name in single quotes",
        ),
        _ => return Ok(label),
    };
    Diagnostic::new(what).help(help).fail()
}

/// What follows `lead_in` and a separator in `label`, as the `a` of `Input = a`.
fn after_lead_in<'a>(label: &'a str, lead_in: &str) -> Option<&'a str> {
    let (front, rest) = label.split_at_checked(lead_in.len())?;
    if !front.eq_ignore_ascii_case(lead_in) {
        return None;
    }
    let rest = rest.strip_prefix([' ', '\u{a0}', '=', ':'])?.trim_start();
    // In `Input =`, the sign is the symbol.
    let symbol =
        rest.strip_prefix(['=', ':']).filter(|after| !after.is_empty()).unwrap_or(rest).trim();
    (!symbol.is_empty()).then_some(symbol)
}
