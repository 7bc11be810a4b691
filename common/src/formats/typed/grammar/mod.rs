//! Right- and left-linear grammars.

mod build;
mod read;
mod write;

pub(in crate::formats) use build::{Item, Rule, build};
pub(in crate::formats) use read::{detect, read};
pub(in crate::formats) use write::write;
