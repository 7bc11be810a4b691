//! Constructions on automata, and questions about their languages. They return data and print nothing.
//!
//! ```
//! use statepipe_common::algorithms::{BinaryOp, determinize, minimize};
//! use statepipe_common::{Limits, Nfa};
//!
//! let limits = Limits::default();
//! let (twos, threes) = (Nfa::from_pattern("(aa)*")?, Nfa::from_pattern("(aaa)*")?);
//! let sixes = BinaryOp::Intersect.apply(&twos, &threes, &limits)?;
//! assert_eq!(minimize(&determinize(&sixes, &limits)?, &limits)?.state_count(), 6);
//! # Ok::<(), statepipe_common::Error>(())
//! ```

pub(crate) mod agreement;
pub(crate) mod closure;
mod combine;
mod compare;
mod count;
mod cover;
pub(crate) mod determinize;
mod edits;
pub(crate) mod eliminate;
mod enumerate;
pub(crate) mod epsilon;
mod facts;
pub(crate) mod fanout;
mod homomorphism;
mod ideal;
mod isomorphism;
pub(crate) mod minimize;
mod operations;
mod pair_walk;
pub(crate) mod pairing;
pub(crate) mod pairs;
mod printable;
mod product;
mod pumping;
mod quotient;
mod random;
pub(crate) mod reach;
mod reduce;
mod residual;
pub(crate) mod rounds;
pub(crate) mod rules;
mod sample;
pub(crate) mod search;
mod shuffle;
pub(crate) mod subsets;
pub(crate) mod terms;
mod tokens;
pub(crate) mod utf8;
mod words;

pub use compare::{Comparison, Question, Relation};
pub use determinize::{DeterminizeOptions, SubsetNames, determinize};
pub use facts::Facts;
pub use minimize::{GroupNames, MinimizeOptions, minimize};
pub use operations::{BinaryOp, UnaryOp};
pub use tokens::TokenDifference;
pub use words::Words;

pub(crate) use combine::{concat, language, reverse, star, union};
pub(crate) use compare::shortest_word;
pub(crate) use count::Lengths;
pub(crate) use epsilon::remove_epsilon;
pub(crate) use product::{complement, intersect, minus};
pub(crate) use reach::trim;
pub(crate) use reduce::reduce;
