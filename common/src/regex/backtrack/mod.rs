//! What a pattern does in a backtracking engine: how long it takes, and what it captures.
//!
//! Such an engine tries the branches of each choice in order, and stops at the first path that
//! matches. Both questions are therefore about the *prioritized NFA* of the pattern.

mod ambiguity;
mod bdd;
mod compile;
mod cost;
mod difference;
mod edits;
mod fix;
mod outcome;
mod paths;
mod program;
mod simulate;
mod tree;
mod witness;
mod work;

pub use cost::{Cost, cost};
pub use difference::{Difference, Groups, difference};
pub use fix::{Fix, fix};
pub use witness::{Growth, Pump, Witness};
