//! Automata as people type them: five-tuples in text and JSON, grammars, and drawings.
//!
//! No two such files agree on a key or an arrow, so the readers share their vocabulary
//! ([`parts`]), their forms of a transition ([`moves`]), and what they fill in and have checked
//! ([`draft`]). What none of these knows is refused or warned about, and never passed over.

mod draft;
pub(super) mod drawing;
pub(super) mod grammar;
pub(super) mod json;
mod lines;
pub(super) mod mermaid;
mod moves;
pub(super) mod parts;
pub(super) mod text;
pub(super) mod tikz;
mod tree;
mod unlabelled;
