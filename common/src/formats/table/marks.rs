//! Bringing what people add to a table into its plain form: LaTeX, and roles given in words.

use hashbrown::HashSet;

use super::grid::{Marks, Row};
use crate::formats::parts::{Part, answer};
use crate::text::{caption, maths};

/// `text` without LaTeX, line for line. The rows of a `tabular` get bars.
pub(super) fn without_latex(text: &str) -> String {
    let is_tabular = is_tabular(text);
    // Only in a table without symbols does a row have one cell.
    let row_mark = if cells(text).nth(1).is_some() { "&" } else { r"\\" };
    let plain = |line: &str| match line {
        _ if !is_tabular => maths::in_line(line).into_owned(),
        _ if !line.contains(row_mark) => String::new(),
        _ => cells(line).map(|cell| format!("| {} ", escaped(&maths::plain(cell)))).collect(),
    };
    text.lines().map(|line| plain(line) + "\n").collect()
}

/// The cells of a row of a `tabular`, in which `\&` is a symbol.
fn cells(row: &str) -> impl Iterator<Item = &str> {
    let mut is_escaped = false;
    row.split(move |letter| {
        let is_gap = letter == '&' && !is_escaped;
        is_escaped = letter == '\\' && !is_escaped;
        is_gap
    })
}

/// `cell` as it stands between bars, where the marks of Markdown are taken off.
fn escaped(cell: &str) -> String {
    cell.replace('\\', r"\\").replace('|', r"\|").replace('`', r"\`")
}

pub(super) fn is_tabular(text: &str) -> bool {
    text.contains(r"\begin{tabular}") || text.contains(r"\begin{array}")
}

fn mark(role: Part) -> &'static str {
    if role == Part::Start { "→" } else { "*" }
}

/// The marks for `(start)` or `(start, final)`.
pub(super) fn marks_for(remark: &str) -> Option<String> {
    let inner = remark.strip_prefix('(')?.strip_suffix(')')?;
    let parts = inner.split([',', '/', '&', '+']).flat_map(|part| part.split(" and "));
    parts.map(|part| Part::role(part).map(mark)).collect()
}

/// Turns a remark beside the name of a state into marks in front of it.
fn fold_remark(cells: &mut Vec<String>) {
    // Between blanks, the remark is a cell of its own.
    if let Some(at) = cells.iter().take(2).position(|cell| marks_for(cell).is_some())
        && cells.len() > 2
    {
        let remark = cells.remove(at);
        cells[0] = format!("{} {remark}", cells[0]);
    }
    let name = &cells[0];
    let after = name.rfind('(').map(|at| (&name[..at], &name[at..]));
    let before = name.find(')').map(|at| (&name[at + 1..], &name[..=at]));
    let cuts = [after, before].into_iter().flatten().filter(|(bare, _)| !bare.trim().is_empty());
    let marked = cuts
        .filter_map(|(bare, remark)| Some(marks_for(remark)? + bare.trim().trim_matches('_')))
        .min();
    if let Some(marked) = marked {
        cells[0] = marked;
    }
}

/// A column of yes and no under a heading such as "Accepting".
struct RoleColumn {
    /// The index of the row with the heading.
    header: usize,
    /// Counted from the right, since the header may lack its corner.
    column: usize,
    role: Part,
}

fn role_column(rows: &[Row]) -> Option<RoleColumn> {
    let is_state = |cell: &str| {
        rows.iter().any(|row| row.cells[0].trim_start_matches(['-', '>', '→', '*', ' ']) == cell)
    };
    for (at, header) in rows.iter().enumerate().take(5) {
        for (column, cell) in header.cells.iter().rev().enumerate().take(20) {
            let Some(role) = Part::role(cell) else { continue };
            // A state may be called `final`. It then stands in another column too, or in quotes.
            let is_elsewhere = |row: &Row| {
                let mut others =
                    row.cells.iter().rev().enumerate().filter(|&(index, _)| index != column);
                others.any(|(_, other)| Marks::default().strip(other) == cell)
            };
            if caption::unquoted(cell).is_some() || at > 0 && rows.iter().any(is_elsewhere) {
                continue;
            }
            // Or it begins a row of the table, below a header that is as wide.
            let is_first = column + 1 == header.cells.len();
            if is_first && rows[..at].iter().any(|above| above.cells.len() == header.cells.len()) {
                continue;
            }
            let cells = || {
                rows[at + 1..]
                    .iter()
                    .map(|row| row.cells.iter().rev().nth(column).map_or("", String::as_str))
            };
            let is_role = |cell: &str| answer(cell).is_some() || Part::role(cell) == Some(role);
            // `accept` may also be a symbol, whose moves go to the states 0 and 1.
            let has_moves = !cell.ends_with(['g', 'l', '?'])
                && cells().take(50).all(|cell| is_state(cell) || matches!(cell, "" | "-"));
            if rows.len() > at + 1 && cells().all(is_role) && !has_moves {
                return Some(RoleColumn { header: at, column, role });
            }
        }
    }
    None
}

/// The table of the subset construction has the subsets before the names, and the roles at the end.
fn fold_subsets(rows: &mut [Row]) {
    let is_lead = |cells: &[String]| cells.join(" ").eq_ignore_ascii_case("NFA states DFA state");
    let lead =
        |row: &Row| [2, 4].into_iter().find(|&count| row.cells.get(..count).is_some_and(is_lead));
    let Some((at, count)) = rows.iter().enumerate().find_map(|(at, row)| Some((at, lead(row)?)))
    else {
        return;
    };
    rows[at].cells.drain(..count - 1);
    for Row { cells, .. } in rows[at + 1..].iter_mut().filter(|row| row.cells.len() > 2) {
        cells.remove(0);
        let last = cells.iter().rposition(|cell| !cell.is_empty()).unwrap_or(0);
        if let Some(marks) = marks_for(&format!("({})", cells[last])).filter(|_| last > 0) {
            cells.truncate(last);
            cells[0].insert_str(0, &marks);
        }
    }
}

/// Turns the `F` of `F1` into a mark, if the moves go to `1` and no row has that name.
pub(super) fn fold_letter(rows: &mut [Row]) {
    let name = |row: &Row| Marks::default().strip(&row.cells[0]).to_owned();
    let names: HashSet<String> = rows.iter().map(name).collect();
    let cells = rows.iter().skip(1).flat_map(|row| &row.cells[1..]);
    let targets: HashSet<String> =
        cells.flat_map(|cell| cell.split([',', '{', '}'])).map(str::to_owned).collect();
    for row in rows {
        let name = name(row);
        if let Some(bare) =
            name.strip_prefix('F').map(str::trim_start).filter(|bare| !bare.is_empty())
            && targets.contains(bare)
            && !names.contains(bare)
            && !targets.contains(&name)
        {
            row.cells[0] = row.cells[0].replacen('F', "*", 1);
        }
    }
}

/// Turns the remarks and the columns that say which states start and accept into marks.
pub(super) fn fold(rows: &mut [Row]) {
    fold_subsets(rows);
    for row in rows.iter_mut() {
        fold_remark(&mut row.cells);
    }
    for _ in [Part::Start, Part::Accept] {
        let Some(RoleColumn { header, column, role }) = role_column(rows) else { return };
        for (at, row) in rows.iter_mut().enumerate().skip(header) {
            if row.cells.len() <= column.max(1) {
                continue;
            }
            let cell = row.cells.remove(row.cells.len() - 1 - column);
            if at > header && answer(&cell) != Some(false) {
                row.cells[0].insert_str(0, mark(role));
            }
        }
    }
}
