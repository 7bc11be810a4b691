//! Stores of subsets for the subset construction, whether eager or lazy.
//!
//! A DFA state is an ε-closed set of NFA states. It is stored by its *key*: the members that are
//! roots or targets of symbols. A subset is the closure of its key, so keys and subsets correspond
//! one to one, and the DFA is exactly the textbook's. (Keying on the members that have moves would
//! merge more, such as A and C of `(a|b)*abb`, and no longer give the textbook's answer.)

mod bits;
mod lists;

use super::epsilon::landing_states;
use crate::automaton::{Classes, Move, Nfa, RuleId, StateId};
use bits::BitSubsets;
use lists::ListSubsets;

/// Numbers subsets in the order of their discovery.
pub(crate) trait SubsetStore: Send {
    /// The number of the ε-closure of `states`.
    fn intern(&mut self, states: &[StateId]) -> StateId;

    /// Appends the moves out of `subset` in the order of their classes, numbering new targets.
    /// Moves to the empty subset are left out unless `complete`. Returns what `subset` accepts.
    fn expand(&mut self, subset: StateId, complete: bool, moves: &mut Vec<Move>) -> Option<RuleId>;

    /// States whose closure is `subset`.
    fn key(&self, subset: StateId) -> Vec<StateId>;

    fn len(&self) -> usize;

    /// The bytes that the subsets take.
    fn memory(&self) -> usize;

    /// Forgets all subsets.
    fn clear(&mut self);
}

/// The most bytes that the table behind a store of bit sets may take.
const BIT_TABLE_BYTES: usize = 4 << 20;

/// The store that suits `nfa`: bit sets where keys are drawn from few states, else sorted lists.
pub(crate) fn store<'a>(nfa: &'a Nfa, classes: &'a Classes) -> Box<dyn SubsetStore + 'a> {
    let keyed = landing_states(nfa);
    let count = keyed.members().len();
    let words = count.div_ceil(64).next_power_of_two();
    let table_bytes = count * classes.len() * words * size_of::<u64>();
    if table_bytes > BIT_TABLE_BYTES {
        return Box::new(ListSubsets::new(nfa, classes, keyed));
    }
    match words {
        1 => Box::new(BitSubsets::<1>::new(nfa, classes, keyed)),
        2 => Box::new(BitSubsets::<2>::new(nfa, classes, keyed)),
        4 => Box::new(BitSubsets::<4>::new(nfa, classes, keyed)),
        8 => Box::new(BitSubsets::<8>::new(nfa, classes, keyed)),
        _ => Box::new(ListSubsets::new(nfa, classes, keyed)),
    }
}
