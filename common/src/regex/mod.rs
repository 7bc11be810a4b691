//! From patterns to NFAs, and with [`mod@print`] back.
//!
//! Every syntax is read into one kind of syntax tree. That is *lowered* to expressions, which share
//! their leaves and have only what is regular. Thompson's construction then places each expression.
//! Look-around, and the anchors that are made of it, are resolved last, on the automaton.
//!
//! ```
//! use statepipe_common::regex::{Options, Pattern, compile};
//! use statepipe_common::Limits;
//!
//! let patterns = [Pattern::new("(a|b)*abb")];
//! let nfa = compile(&patterns, &Options::default(), &Limits::default(), &mut Vec::new())?;
//! assert_eq!(nfa.state_count(), 11);
//! # Ok::<(), statepipe_common::Error>(())
//! ```

pub mod backtrack;
pub(crate) mod build;
mod compile;
mod confirm;
mod history;
mod lower;
mod options;
mod pattern;
pub mod print;
mod rules;
pub(crate) mod syntax;
mod utf16;

pub use compile::compile;

pub use options::{Construction, Options, Syntax};
pub use pattern::Pattern;
pub use rules::{Aspect, Change, Finding, FindingKind, Rules};

pub(crate) use compile::{Steps, compile_ast, positions, steps, tree};
