//! Transition tables: a row for each state and a column for each symbol.

mod grid;
mod header;
mod marks;
mod read;
mod write;

pub(super) use grid::{has_start_mark, is_csv, is_none, members};
pub(super) use read::{is_table, read, read_raw};
pub(super) use write::write;
