//! Right- and left-linear grammars.

mod build;
mod parse;
mod read;
mod rows;
mod write;

pub(super) use build::{Item, Rule, build};
pub(super) use read::read;
pub(super) use rows::detect;
pub(super) use write::write;
