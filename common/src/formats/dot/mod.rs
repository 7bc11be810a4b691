//! Finding the automaton in a Graphviz drawing.
//!
//! This crate has no parser for DOT. [`read`] takes a [`Graph`] that the caller has parsed.

mod compact;
mod dialects;
mod entities;
mod graph;
mod read;
mod string;

pub use graph::{Attributes, Edge, Graph, Node};
pub use read::read;
