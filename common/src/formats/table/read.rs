//! From rows of cells to an automaton.

use hashbrown::{HashMap, HashSet};

use super::grid::{Grid, Marks, Row, is_none};
use super::marks;
use crate::automaton::{Diagnostic, Limits, Nfa, Result, StateId};
use crate::formats::job::{ReadJob, ReadOptions};
use crate::formats::parts::{Part, not_finite};
use crate::formats::raw::RawAutomaton;
use crate::formats::spelling::stated_unit;
use crate::text::{caption, cite, shorten};

/// A row, taken as that of a state.
struct Entry<'a> {
    line: usize,
    marks: Marks,
    name: &'a str,
    /// The cells after the name, up to the last that is not empty.
    cells: &'a [String],
}

impl<'a> Entry<'a> {
    /// `column` is where the names stand. The columns before it hold marks.
    fn new(row: &'a Row, column: usize) -> Self {
        let (mut marks, mut name) = (Marks::default(), "");
        let (front, cells) = row.cells.split_at(row.cells.len().min(column + 1));
        for cell in front {
            name = marks.strip(cell);
        }
        if let Some(bare) = name.strip_suffix('*') {
            (marks.accept, name) = (true, bare.trim_end());
        }
        Self {
            line: row.line,
            marks,
            name,
            cells: &cells
                [..cells.iter().rposition(|cell| !cell.is_empty()).map_or(0, |last| last + 1)],
        }
    }
}

/// The names in a cell. A state that is itself named like a set comes first.
pub(in crate::formats) fn members(cell: &str, is_state: impl Fn(&str) -> bool) -> Vec<&str> {
    let inner = [('{', '}'), ('[', ']'), ('(', ')')]
        .into_iter()
        .find_map(|(open, close)| cell.strip_prefix(open)?.strip_suffix(close));
    match cell {
        _ if is_state(cell) => vec![cell],
        _ if is_none(cell) => Vec::new(),
        _ => {
            let items =
                caption::split(inner.unwrap_or(cell), |letter| letter == ',' || letter == ';');
            items
                .into_iter()
                .flat_map(|item| {
                    if is_state(item) { vec![item] } else { item.split_whitespace().collect() }
                })
                .collect()
        }
    }
}

/// The index of the header: the first row that is wide enough, and that no better one follows.
fn find_header(entries: &[Entry], start: usize, is_loose: bool) -> Option<usize> {
    let width = entries[start].cells.len();
    let names: HashMap<&str, usize> = entries.iter().map(|entry| entry.name).zip(0..).collect();
    let fits = |entry: &Entry| {
        if is_loose {
            [width, width.wrapping_sub(1)].contains(&entry.cells.len())
        } else {
            entry.cells.len() >= width.max(1) || width == 0
        }
    };
    let has_symbols = |at: usize| {
        let is_state = |name: &str| names.get(name).is_some_and(|&row| row >= at);
        let is_symbol = |cell: &String| members(cell, is_state).iter().any(|name| !is_state(name));
        at < start
            && entries[at].marks == Marks::default()
            && fits(&entries[at])
            && entries[at].cells.iter().all(is_symbol)
            && width > 0
    };
    let is_title = |at: usize| {
        entries[at].name.starts_with("unit:")
            || entries[at].name.starts_with("sep=")
            || entries[at].name == NONE_ACCEPTS
            || entries[at].name == "accepts" && entries[at].cells == ["nothing"]
            || has_symbols(at + 1)
    };
    (0..start).find(|&at| fits(&entries[at]) && !is_title(at))
}

/// Words that may stand before the symbol in a heading, longer ones first.
const LEADS: [&str; 9] =
    ["next state", "next", "on", "for", "with", "input", "symbol", "reading", "read"];

/// The label in a cell of the header, which may be written `δ(q,a)` or `Input a`.
pub(super) fn heading(cell: &str) -> Result<&str> {
    let applied = cell
        .strip_prefix("δ(")
        .and_then(|rest| Some(rest.strip_suffix(')')?.split_once(',')?.1.trim()));
    let mut label = applied.unwrap_or(cell);
    while let Some(rest) = LEADS.iter().find_map(|lead| {
        let (front, rest) = label.split_at_checked(lead.len())?;
        let rest = rest.strip_prefix([' ', '\u{a0}', '=', ':'])?.trim_start();
        let rest = rest.strip_prefix(['=', ':']).filter(|it| !it.is_empty()).unwrap_or(rest).trim();
        (front.eq_ignore_ascii_case(lead) && !rest.is_empty()).then_some(rest)
    }) {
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

pub(in crate::formats) fn read(text: &str, job: &mut ReadJob) -> Result<Nfa> {
    let mut raw = read_raw(text, job)?;
    // A table that marks its start would mark accepting states too.
    raw.settle_roles(!raw.starts.is_empty() || !raw.accepts.is_empty(), job.options)?;
    let means_none = raw.ids.len() == 1 || text.lines().any(says_none_accepts);
    if raw.accepts.is_empty() && job.options.accept.is_empty() && !means_none {
        job.doubt(
            0,
            "no state is marked as accepting, which may be meant, or the marks may be lost",
            "put * in front of those that accept, or give --accept STATE,... or --accept ''",
        );
    }
    let epsilon = job.options.epsilon.as_deref();
    raw.has_typed_labels = true;
    raw.finish(|label| caption::read(label, epsilon), job)
}

/// The line above a table in which no state accepts.
pub(super) const NONE_ACCEPTS: &str = "accepts nothing";

fn says_none_accepts(line: &str) -> bool {
    line.trim_matches(['%', ' ', ',', ';', '"']) == NONE_ACCEPTS
}

/// Whether `text` is a table, though it has no arrow for the start. Without the frame of Markdown or
/// LaTeX, it must have no error.
pub(in crate::formats) fn is_table(text: &str) -> bool {
    let is_rule = |line: &str| line.contains("-|") && line.chars().all(|it| "|-: ".contains(it));
    let is_whole = |raw: RawAutomaton| {
        raw.labels.len() > 0
            && raw.ids.len() > 1
            && 2 * raw.ids.len()
                >= text.lines().filter(|it| it.contains(char::is_alphanumeric)).count()
    };
    if marks::is_tabular(text) || text.lines().any(is_rule) {
        return true;
    }
    let mut job = ReadJob {
        options: &ReadOptions::default(),
        limits: &Limits::default(),
        warnings: &mut Vec::new(),
        doubts: &mut Vec::new(),
        roles: None,
    };
    text.len() < 1 << 20 && read_raw(text, &mut job).is_ok_and(|it| it.has_edges() && is_whole(it))
}

/// The states and moves of a table, with whatever roles it marks.
pub(in crate::formats) fn read_raw(text: &str, job: &mut ReadJob) -> Result<RawAutomaton> {
    let Grid { mut rows, is_loose } = Grid::new(&marks::without_latex(text))?;
    marks::fold(&mut rows);
    marks::fold_letter(&mut rows);
    let name_column = |row: &Row| {
        let mut marks = Marks::default();
        row.cells.iter().position(|cell| !marks.strip(cell).is_empty()).filter(|_| marks.start)
    };
    let no_header = |rows: &str| {
        Diagnostic::new(format!("the table has no header that fits {rows}")).help("put the symbols in a line above the rows, one over each column, and - in a cell with no move")
    };
    let (start, column) = rows
        .iter()
        .enumerate()
        .skip(1)
        .find_map(|(at, row)| Some((at, name_column(row)?)))
        .or_else(|| Some((rows.len().checked_sub(1)?, 0)))
        .ok_or_else(|| no_header("its rows"))?;
    let entries: Vec<Entry> = rows.iter().map(|row| Entry::new(row, column)).collect();
    let at = find_header(&entries, start, is_loose).ok_or_else(|| {
        let row = format!("the row {}", cite(&rows[start].cells.join(" ")));
        no_header(&row).on_line(entries[start].line)
    })?;
    // Between blanks, the corner of the header may be missing.
    let header = if is_loose {
        &rows[at].cells[rows[at].cells.len().saturating_sub(entries[start].cells.len())..]
    } else {
        entries[at].cells
    };
    let (above, body) = (&entries[..at], &entries[at + 1..]);
    let names: HashSet<&str> =
        body.iter().map(|entry| entry.name).filter(|it| it.len() > 1).collect();
    let says_more = |(entry, row): &(&Entry, &Row)| {
        let mut words =
            row.cells.iter().flat_map(|cell| cell.split([' ', ',', ':', '=', '{', '}']));
        entry.marks != Marks::default() && !entry.cells.is_empty()
            || words.any(|word| names.contains(word) && word.parse::<u32>().is_err())
    };
    if let Some((title, _)) = above.iter().zip(&rows).find(says_more) {
        let readings = "this line above the header may be a title, or a part of the automaton";
        job.doubt(title.line, readings, "delete it, or move it below the header as a row");
    }
    for (index, entry) in entries.iter().enumerate() {
        let role = if index < at { "title" } else { "header" };
        job.assign(entry.line, if index > at { Part::Transitions.description() } else { role });
    }

    let mut raw = RawAutomaton::new(job.options.unit.or_else(|| stated_unit(text)));
    (raw.keeps_order, raw.declares_labels) = (true, true);
    let mut labels = Vec::new();
    for cell in header {
        let symbols =
            heading(cell).map_err(|error| error.map(|it| it.on_line(entries[at].line)))?;
        labels.push(raw.label(symbols, entries[at].line));
    }
    let mut states: HashMap<&str, StateId> = HashMap::new();
    for entry in body {
        let error =
            |what: String, help: &str| Diagnostic::new(what).on_line(entry.line).help(help).fail();
        let state =
            raw.state(&caption::unquoted(entry.name).unwrap_or_else(|| entry.name.to_owned()));
        if entry.name.is_empty() {
            return error("the row has no name".to_owned(), "begin each row with its state");
        }
        if entry.cells.len() > header.len() || is_loose && entry.cells.len() < header.len() {
            return error(
                format!("the row has {} cells for {} symbols", entry.cells.len(), header.len()),
                "write - for no move, and several states as {p,q}",
            );
        }
        if states.insert(entry.name, state).is_some() {
            return error(
                format!("the state {:?} has a second row", shorten(entry.name, 40)),
                "join the rows, with several states in a cell as {p,q}",
            );
        }
        if entry.marks.start {
            raw.starts.push(state);
            job.assign(entry.line, Part::Start.description());
        }
        if entry.marks.accept {
            raw.accepts.push(state);
            job.assign(entry.line, Part::Accept.description());
        }
    }
    for entry in body {
        for ((cell, &label), column) in entry.cells.iter().zip(&labels).zip(header) {
            for name in members(cell, |name| states.contains_key(name)) {
                let unknown = || {
                    if Part::of(column) == Some(Part::Foreign) || name.contains('/') {
                        return not_finite(if name.contains('/') { name } else { column })
                            .on_line(entry.line);
                    }
                    let (name, column) = (cite(name), cite(column));
                    Diagnostic::new(format!(
                        "the state {name} has no row; it stands in the column {column}"
                    ))
                    .on_line(entry.line)
                    .help(
                        "add a row for it or fix its spelling; if the column has notes, delete it",
                    )
                };
                let to = *states
                    .get(name)
                    .or_else(|| states.get(name.trim_matches('*')))
                    .ok_or_else(unknown)?;
                raw.edge(states[entry.name], label, to);
            }
        }
    }
    Ok(raw)
}
