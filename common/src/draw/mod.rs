//! Pictures of automata. [`formats::write`](crate::formats::write) gives those in TikZ and Mermaid.

pub(crate) mod arrows;
pub(crate) mod compact;
mod curves;
pub mod dot;
pub(crate) mod layout;
pub(crate) mod mermaid;
pub(crate) mod scope;
pub(crate) mod tikz;
