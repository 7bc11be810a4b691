//! Stores of subsets for the subset construction, whether eager or lazy.
//!
//! A DFA state is an ε-closed set of NFA states. It is stored by its *kernel*: the members that are
//! roots or targets of symbols. A subset is the closure of its kernel, so kernels and subsets correspond
//! one to one, and the DFA is exactly the textbook's. (Storing only the members that have moves would
//! merge more, such as A and C of `(a|b)*abb`, and no longer give the textbook's answer.)

mod bits;
mod kernels;
mod layers;
mod lists;

use super::closure::StateSet;
use super::epsilon::landing_states;
use crate::automaton::{Classes, Move, Nfa, RuleId, StateId};
use bits::BitSubsets;
use layers::LayeredSubsets;
use lists::ListSubsets;

/// Numbers subsets in the order of their discovery.
pub(crate) trait SubsetStore: Send {
    /// The number of the ε-closure of `states`.
    fn intern(&mut self, states: &[StateId]) -> StateId;

    /// Appends the moves out of `subset` in the order of their classes, numbering new targets.
    /// Moves to the empty subset are left out unless `complete`. Returns what `subset` accepts.
    fn expand(&mut self, subset: StateId, complete: bool, moves: &mut Vec<Move>) -> Option<RuleId>;

    /// States whose closure is `subset`.
    fn kernel(&self, subset: StateId) -> Vec<StateId>;

    fn len(&self) -> usize;

    /// The bytes that the subsets take.
    fn memory(&self) -> usize;

    /// Forgets all subsets.
    fn clear(&mut self);
}

/// The most bytes that the table behind a store of bit sets may take.
const BIT_TABLE_BYTES: usize = 4 << 20;

/// The store that suits `nfa`: bit sets where kernels are drawn from few states, else layers or lists.
pub(crate) fn store<'a>(nfa: &'a Nfa, classes: &'a Classes) -> Box<dyn SubsetStore + 'a> {
    let in_kernels = landing_states(nfa);
    let count = in_kernels.members().len();
    let words = count.div_ceil(64).next_power_of_two();
    let table_bytes = count * classes.len() * words * size_of::<u64>();
    match words {
        _ if table_bytes > BIT_TABLE_BYTES => large_store(nfa, classes, in_kernels),
        1 => Box::new(BitSubsets::<1>::new(nfa, classes, in_kernels)),
        2 => Box::new(BitSubsets::<2>::new(nfa, classes, in_kernels)),
        4 => Box::new(BitSubsets::<4>::new(nfa, classes, in_kernels)),
        8 => Box::new(BitSubsets::<8>::new(nfa, classes, in_kernels)),
        _ => large_store(nfa, classes, in_kernels),
    }
}

fn large_store<'a>(
    nfa: &'a Nfa,
    classes: &'a Classes,
    in_kernels: StateSet,
) -> Box<dyn SubsetStore + 'a> {
    match layers::ranks(nfa) {
        Some(ranks) => Box::new(LayeredSubsets::new(nfa, classes, in_kernels, ranks)),
        None => Box::new(ListSubsets::new(nfa, classes, in_kernels)),
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::automaton::{Alphabet, Builder, Limits, SymbolSet, Unit};

    fn rows(nfa: &Nfa, store: &mut dyn SubsetStore) -> Vec<(Option<RuleId>, Vec<Move>)> {
        store.intern(nfa.starts());
        let mut rows = Vec::new();
        while rows.len() < store.len() {
            let mut moves = Vec::new();
            rows.push((store.expand(StateId::new(rows.len()), false, &mut moves), moves));
        }
        rows
    }

    #[test]
    fn layers_give_the_dfa_of_lists_whatever_the_ranks() {
        for seed in 0..500 {
            let mut rng = fastrand::Rng::with_seed(seed);
            let mut builder = Builder::new(Alphabet::new(Unit::Byte));
            let size = rng.usize(1..14);
            let start = builder.add_states(size);
            builder.add_start(start);
            for _ in 0..3 * size {
                let [from, to] = [(); 2].map(|()| StateId::new(rng.usize(..size)));
                let symbol = rng.u32(..4).checked_sub(1).map(SymbolSet::single);
                builder.add_transition(from, symbol.as_ref(), to);
                builder.set_rule(to, rng.usize(..6).checked_sub(4).map(RuleId::new));
            }
            let nfa = builder.finish();
            let classes = Classes::new(&nfa, &Limits::default()).unwrap();
            let ranks = (0..size).map(|_| rng.u32(..4)).collect();
            let mut layers = LayeredSubsets::new(&nfa, &classes, landing_states(&nfa), ranks);
            let mut lists = ListSubsets::new(&nfa, &classes, landing_states(&nfa));
            assert_eq!(rows(&nfa, &mut layers), rows(&nfa, &mut lists), "{seed}");
        }
    }
}
