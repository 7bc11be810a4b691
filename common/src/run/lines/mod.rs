//! Running an automaton on every line of a stream, in constant memory.
//!
//! Lines are not cut out and run one by one. Each stage goes through a whole *chunk* of input, line
//! ends included. The prefilter selects the lines that may match. A DFA sets a *mark* where an
//! accepted line ends, the check of UTF-8 takes off those of invalid lines, and the rest are counted
//! and printed. A worker runs these stages, and a large file is shared among several workers.

mod dfa;
mod filter;
mod input;
mod marks;
mod options;
mod parallel;
mod prefilter;
mod print;
mod strides;
mod utf8;
mod worker;

pub use filter::LineFilter;
pub use options::{LineOptions, Print, Tally};

#[cfg(test)]
mod tests;
