//! The AT&T text format of OpenFst and foma: a line for each transition and each accepting state.

mod labels;
mod lines;
mod read;
mod symbols;
mod write;

pub(super) use labels::doubt_zero;
pub(super) use read::read;
pub(super) use write::{Reader, write};
