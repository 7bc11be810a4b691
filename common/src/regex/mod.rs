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

#[doc(hidden)]
pub mod backtrack;
pub(crate) mod build;
mod compile;
mod history;
mod lower;
mod options;
mod pattern;
pub mod print;
mod rules;
pub(crate) mod syntax;
mod utf16;

pub use compile::{compile, compile_rules};
#[doc(hidden)]
pub use history::older_versions;
pub use options::{Construction, Options, Syntax};
pub use pattern::Pattern;
#[doc(hidden)]
pub use rules::{Finding, FindingKind, review_rules};

pub(crate) use compile::{Steps, compile_ast, positions, steps, tree};
