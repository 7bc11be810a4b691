//! Graphviz's DOT: drawing an automaton, and finding the automaton in a drawing.
//!
//! This crate has no parser for DOT. [`read`] takes a [`Graph`] that the caller has parsed.
//!
//! A drawing by [`write()`] reads back as the same automaton, also after `dot` has laid it out.
//! What the picture cannot show exactly is kept in attributes that Graphviz passes on.

mod dialects;
mod graph;
mod read;
mod roles;
mod string;
mod style;
mod write;

pub use graph::{Attributes, Edge, Graph, Node};
pub use read::{ReadOptions, read};
pub use style::{Direction, Theme};
pub use write::{Options, write};
