//! Right- and left-linear grammars.

mod build;
mod read;
mod rows;
mod write;

pub(in crate::formats) use build::{Item, Rule, build};
pub(in crate::formats) use read::read;
pub(in crate::formats) use rows::detect;
pub(in crate::formats) use write::write;
