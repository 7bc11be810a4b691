//! Transition tables: a row for each state and a column for each symbol.

mod grid;
mod marks;
mod read;
mod write;

pub(super) use grid::{has_start_mark, is_csv};
pub(super) use read::{is_table, members, read, sketch};
pub(super) use write::write;

/// Whether a cell says that there is no move.
pub(super) fn is_none(cell: &str) -> bool {
    matches!(
        cell,
        "" | "-"
            | "--"
            | "–"
            | "—"
            | "−"
            | "∅"
            | "Ø"
            | "ø"
            | "⌀"
            | "ϕ"
            | "φ"
            | "Φ"
            | "\\emptyset"
            | "{}"
            | "{ }"
    )
}
