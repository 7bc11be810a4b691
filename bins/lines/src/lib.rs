//! Running an automaton on every line of a stream, in constant memory.
//!
//! Lines are not cut out and run one by one. Each stage goes through a whole *chunk* of input, line
//! ends included. The prefilter selects the lines that may match, and their invalid bytes are
//! replaced. A DFA sets a *mark* where an accepted line ends, and the marked lines are counted and
//! printed. A worker runs these stages, and a large file is shared among several workers.
//!
//! This crate has all the `unsafe` code of statepipe, in `raw`. So the filters also find their other
//! dealings with the system here, in [`process`].

mod dfa;
mod filter;
mod input;
mod marks;
mod options;
mod parallel;
mod prefilter;
mod print;
mod raw;
mod strides;
mod utf8;
mod worker;

pub use filter::LineFilter;
pub use options::{LineOptions, Print, Tally};
pub use raw::process;

#[cfg(test)]
mod tests;
