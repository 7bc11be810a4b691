//! Pictures of automata. [`formats::write`](crate::formats::write) gives those in TikZ and Mermaid.

pub(crate) mod arrows;
pub mod dot;
pub(crate) mod layout;
pub(crate) mod mermaid;
pub(crate) mod tikz;
