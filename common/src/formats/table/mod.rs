//! Transition tables: a row for each state and a column for each symbol.

mod grid;
mod marks;
mod read;
mod write;

pub(super) use grid::{has_start_mark, is_csv, is_none};
pub(super) use read::{is_table, members, read, read_raw};
pub(super) use write::write;
