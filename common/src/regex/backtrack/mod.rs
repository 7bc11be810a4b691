//! What a pattern does in a backtracking engine: how long it takes, and what it captures.
//!
//! Such an engine tries the branches of each choice in order, and stops at the first path that
//! matches. Both questions are therefore about the *prioritized NFA* of the pattern.
//!
//! ```
//! use statepipe_common::Limits;
//! use statepipe_common::regex::backtrack::{Cost, Growth};
//! use statepipe_common::regex::{Options, Pattern};
//!
//! let (options, limits) = (Options::default(), Limits::default());
//! let cost = Cost::of(Pattern::new("(a|a)*b"), &options, &limits, &mut Vec::new())?;
//! assert_eq!(cost.growth, Growth::Exponential);
//! # Ok::<(), statepipe_common::Error>(())
//! ```
//!
//! A pattern becomes a `tree`, which `compile` makes into a `program`. `simulate` runs that on one
//! text, and `outcome` says what it does on all texts, in the formulas of `bdd`. On these stand the
//! three questions: `cost`, `difference` and `fix`.

mod ambiguity;
mod bdd;
mod compile;
mod cost;
mod counts;
mod difference;
mod edits;
mod fix;
mod mirror;
mod node_facts;
mod outcome;
mod paths;
mod program;
mod refine;
mod simulate;
mod tree;
mod witness;
mod work;

pub use cost::Cost;
pub use difference::Difference;
pub use fix::Fix;
pub use witness::{Growth, Pump, Witness};
