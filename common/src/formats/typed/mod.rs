//! Five-tuples as people type them, in text and JSON.
//!
//! A *five-tuple* is the textbook's form of an automaton: states, alphabet, transitions, start and
//! accepting states. Each of these is a *part*. No two files agree on a key or an arrow, so the
//! readers share their vocabulary ([`parts`](super::parts)) and their forms of a transition
//! ([`moves`]). What none of these knows is refused, and never passed over.
//!
//! [`text`] and [`json`] both fill in a [`tuple`](mod@tuple), which is checked at the end.
//!
//! Where a line has several readings, a reader records a *doubt* with its job and goes on. Any doubt has
//! the file refused in the end. A reader also *assigns* a role to each line, for an explanation to show.

mod body;
mod evidence;
mod header;
pub(super) mod headings;
pub(super) mod json;
pub(super) mod keys;
pub(super) mod lines;
pub(super) mod lists;
mod moves;
mod sections;
pub(super) mod text;
pub(super) mod tree;
mod tuple;
mod unlabelled;
pub(super) mod words;
mod write;

pub(super) use evidence::{Evidence, first_odd_line};
pub(super) use write::write;
