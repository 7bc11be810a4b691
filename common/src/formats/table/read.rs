//! From a table to an automaton.
//!
//! ```text
//!       a      b
//! → p   {p,q}  p
//! * q   -      q
//! ```
//!
//! The text is cut into a [`Grid`] of cells, in which a [`Table`] finds the header. Each row below
//! that is a state, and each of its cells has the targets on the symbol above.

use hashbrown::{HashMap, HashSet};

use super::grid::{Grid, members};
use super::header::{NONE_ACCEPTS, StateRow, Table, heading};
use super::marks;
use crate::automaton::{Diagnostic, Limits, Nfa, Remedy, Result, StateId, hint};
use crate::formats::job::{ReadJob, ReadOptions};
use crate::formats::parts::{Part, not_finite};
use crate::formats::raw::RawAutomaton;
use crate::formats::spelling::stated_unit;
use crate::text::{caption, cite, shorten};

/// The size, in bytes, from which a text is not read on trial to see whether it is a table.
const TOO_LONG_FOR_TRIAL: usize = 1 << 20;

pub(in crate::formats) fn read(text: &str, job: &mut ReadJob) -> Result<Nfa> {
    let mut raw = read_raw(text, job)?;
    // A table that marks its start would mark accepting states too.
    raw.settle_roles(!raw.starts.is_empty() || !raw.accepts.is_empty(), job.options)?;
    let means_none = raw.ids.len() == 1 || text.lines().any(says_none_accepts);
    if raw.accepts.is_empty() && job.options.accept.is_empty() && !means_none {
        job.doubt(
            0,
            "no state is marked as accepting, which may be meant, or the marks may be lost",
            hint![
                "put * in front of those that accept, or give ",
                Remedy::Accept.with("STATE,..."),
                " or ",
                Remedy::Accept.with("''")
            ],
        );
    }
    let epsilon = job.options.epsilon.as_deref();
    raw.has_typed_labels = true;
    raw.finish(|label| caption::read(label, epsilon), job)
}

fn says_none_accepts(line: &str) -> bool {
    line.trim_matches(['%', ' ', ',', ';', '"']) == NONE_ACCEPTS
}

/// Whether `text` is a table, though it has no arrow for the start. Without the frame of Markdown or
/// LaTeX, it must have no error.
pub(in crate::formats) fn is_table(text: &str) -> bool {
    let is_rule =
        |line: &str| line.contains("-|") && line.chars().all(|letter| "|-: ".contains(letter));
    if marks::is_tabular(text) || text.lines().any(is_rule) {
        return true;
    }
    if text.len() >= TOO_LONG_FOR_TRIAL {
        return false;
    }
    let mut job = ReadJob {
        options: &ReadOptions::default(),
        limits: &Limits::default(),
        warnings: &mut Vec::new(),
        doubts: &mut Vec::new(),
        roles: None,
    };
    let Ok(raw) = read_raw(text, &mut job) else { return false };
    // Any text ends in a tiny table, if enough of it is taken for titles.
    let written_lines = text.lines().filter(|line| line.contains(char::is_alphanumeric)).count();
    raw.has_edges() && raw.ids.len() > 1 && 2 * raw.ids.len() >= written_lines
}

/// The states and moves of a table, with whatever roles it marks.
pub(in crate::formats) fn read_raw(text: &str, job: &mut ReadJob) -> Result<RawAutomaton> {
    let mut grid = Grid::new(&marks::without_latex(text))?;
    marks::fold(&mut grid.rows);
    marks::fold_letter(&mut grid.rows);
    let table = Table::new(&grid)?;
    doubt_titles(&table, &grid, job);
    for title in table.titles() {
        job.assign(title.line, "title");
    }
    job.assign(table.header_line(), "header");
    for row in table.body() {
        job.assign(row.line, Part::Transitions.description());
    }

    let mut raw = RawAutomaton::new(job.options.unit.or_else(|| stated_unit(text)));
    raw.keeps_order = true;
    raw.declares_labels = true;
    let line = table.header_line();
    let mut labels = Vec::new();
    for cell in table.headings {
        let symbols =
            heading(cell).map_err(|error| error.map(|diagnostic| diagnostic.on_line(line)))?;
        labels.push(raw.label(symbols, line));
    }
    let states = add_states(&table, grid.is_loose, &mut raw, job)?;
    for row in table.body() {
        for (column, cell) in row.cells.iter().enumerate() {
            for name in members(cell, |name| states.contains_key(name)) {
                // Some mark an accepting state wherever it stands.
                let Some(&to) = states.get(name).or_else(|| states.get(name.trim_matches('*')))
                else {
                    return unknown_target(name, &table.headings[column]).on_line(row.line).fail();
                };
                raw.edge(states[row.name], labels[column], to);
            }
        }
    }
    Ok(raw)
}

/// Doubts the first title that has a mark, or names a state. A letter or a number may be chance.
fn doubt_titles(table: &Table, grid: &Grid, job: &mut ReadJob) {
    let names: HashSet<&str> =
        table.body().iter().map(|row| row.name).filter(|name| name.len() > 1).collect();
    let is_state = |word: &str| names.contains(word) && word.parse::<u32>().is_err();
    for (title, row) in table.titles().iter().zip(&grid.rows) {
        let is_marked_row = title.marks.any() && !title.cells.is_empty();
        let mut words =
            row.cells.iter().flat_map(|cell| cell.split([' ', ',', ':', '=', '{', '}']));
        if is_marked_row || words.any(is_state) {
            let readings = "this line above the header may be a title, or a part of the automaton";
            job.doubt(title.line, readings, "delete it, or move it below the header as a row");
            return;
        }
    }
}

/// Makes a state of each row. Returns them by their names as written.
fn add_states<'a>(
    table: &Table<'a>,
    is_loose: bool,
    raw: &mut RawAutomaton,
    job: &mut ReadJob,
) -> Result<HashMap<&'a str, StateId>> {
    let width = table.headings.len();
    let mut states = HashMap::new();
    for &StateRow { line, marks, name, cells } in table.body() {
        let refuse =
            |what: String, help: &str| Diagnostic::new(what).on_line(line).help(help).fail();
        if name.is_empty() {
            return refuse("the row has no name".to_owned(), "begin each row with its state");
        }
        // Between blanks, nothing shows which cell of a short row is the empty one.
        if cells.len() > width || (is_loose && cells.len() < width) {
            let what = format!("the row has {} cells for {width} symbols", cells.len());
            return refuse(what, "write - for no move, and several states as {p,q}");
        }
        let state = raw.state(caption::unquoted(name).as_deref().unwrap_or(name));
        if states.insert(name, state).is_some() {
            let what = format!("the state {:?} has a second row", shorten(name, 40));
            return refuse(what, "join the rows, with several states in a cell as {p,q}");
        }
        if marks.start {
            raw.starts.push(state);
            job.assign(line, Part::Start.description());
        }
        if marks.accept {
            raw.accepts.push(state);
            job.assign(line, Part::Accept.description());
        }
    }
    Ok(states)
}

/// The error for a `name` without a row, in the column under `heading`.
fn unknown_target(name: &str, heading: &str) -> Diagnostic {
    // A Mealy machine has `q/0` in its cells.
    if name.contains('/') {
        return not_finite(name);
    }
    if Part::of(heading) == Some(Part::Foreign) {
        return not_finite(heading);
    }
    let name = cite(name);
    let column = cite(heading);
    Diagnostic::new(format!("the state {name} has no row; it stands in the column {column}"))
        .help("add a row for it or fix its spelling; if the column has notes, delete it")
}
