//! Five-tuples as people type them, in text and JSON.
//!
//! No two such files agree on a key or an arrow, so the readers share their vocabulary
//! ([`parts`](super::parts)), their forms of a transition ([`moves`]), and what they fill in and have checked
//! ([`tuple`](mod@tuple)). What none of these knows is refused, and never passed over.

mod body;
mod evidence;
pub(super) mod json;
pub(super) mod keys;
pub(super) mod lines;
mod moves;
pub(super) mod text;
pub(super) mod tree;
mod tuple;
mod unlabelled;
mod write;

pub(super) use evidence::{Evidence, first_odd_line};
pub(super) use write::write;
