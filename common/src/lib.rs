//! Finite automata: the library behind the statepipe filters.
//!
//! It takes values and returns values: it opens no file, starts no thread, and reads neither the clock
//! nor the environment.
//! No input makes it recurse deeply. Every construction that can grow takes [`Limits`].
//!
//! ```
//! use statepipe_common::Dfa;
//!
//! let dfa = Dfa::from_pattern("(a|b)*abb")?;
//! assert_eq!(dfa.state_count(), 4);
//! assert!(dfa.is_match("babb"));
//! assert!(dfa.to_dot().starts_with("digraph"));
//! # Ok::<(), statepipe_common::Error>(())
//! ```

#![forbid(unsafe_code)]

pub mod algorithms;
mod automaton;
pub mod codegen;
pub mod draw;
pub mod explain;
pub mod formats;
pub mod grade;
pub mod lex;
pub mod page;

pub mod regex;
pub mod run;
pub mod text;

pub use automaton::{
    Alphabet, Automaton, Builder, Dfa, Diagnostic, Error, ErrorKind, Exceeded, Hint, LimitKind,
    Limits, Named, Nfa, Remedy, Result, StateId, Symbol, SymbolSet, Unit,
};

/// The examples in the manual run as tests.
#[cfg(doctest)]
#[doc = include_str!("../../docs/library.md")]
struct Manual;
