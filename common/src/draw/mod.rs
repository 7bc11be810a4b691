//! Pictures of automata. [`formats::write`](crate::formats::write) gives those in TikZ and Mermaid.
//!
//! ```
//! use statepipe_common::draw::dot::Steps;
//! use statepipe_common::{Limits, Nfa};
//!
//! let nfa = Nfa::from_pattern("a|ab")?;
//! assert!(nfa.to_dot().starts_with("digraph"));
//! assert!(Steps::Computation(&nfa, b"ab").to_dot(&Limits::default())?.contains("->"));
//! # Ok::<(), statepipe_common::Error>(())
//! ```

pub(crate) mod arrows;
pub(crate) mod compact;
mod curves;
pub mod dot;
pub(crate) mod layout;
pub(crate) mod mermaid;
pub(crate) mod scope;
pub(crate) mod tikz;
