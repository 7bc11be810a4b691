//! The subset construction.

use super::closure::StateSet;
use super::subsets;
use crate::automaton::{Classes, Dfa, Limits, Nfa, Result, Rows, StateId, braces, letters, named};

named! {
    /// How [`DeterminizeOptions::determinize`] names the states that it makes.
    #[non_exhaustive]
    pub enum SubsetNames {
        /// Numbers only.
        None = "none",
        /// A, B, ...
        Letters = "letters",
        /// The subsets themselves, as `{0,1,2,4,7}`.
        Subsets = "subsets",
    }
}

/// The choices in [`DeterminizeOptions::determinize`].
#[derive(Clone, Copy, Debug, Default)]
#[non_exhaustive]
pub struct DeterminizeOptions {
    /// Keep the empty subset as a dead state, so that every state has a move on every symbol of the
    /// declared alphabet, or else on every symbol in use.
    pub complete: bool,
    /// How to name the states.
    pub names: SubsetNames,
}

/// The partial DFA of the reachable subsets, numbered breadth first.
pub fn determinize(nfa: &Nfa, limits: &Limits) -> Result<Dfa> {
    DeterminizeOptions::default().determinize(nfa, limits)
}

impl DeterminizeOptions {
    /// [`determinize`], with choices.
    pub fn determinize(self, nfa: &Nfa, limits: &Limits) -> Result<Dfa> {
        Ok(construct(nfa, self, false, limits)?.0)
    }
}

/// A member of a subset is held as an id, and in about three times that as text.
const NAMED_GROWTH: usize = 4;

/// The DFA and, if they are wanted or name the states, the subset behind each state.
pub(crate) fn construct(
    nfa: &Nfa,
    options: DeterminizeOptions,
    want_subsets: bool,
    limits: &Limits,
) -> Result<(Dfa, Rows<StateId>)> {
    let classes = Classes::new(nfa, limits)?;
    let mut store = subsets::store(nfa, &classes);
    store.intern(nfa.starts());
    let scanner =
        nfa.scanner.as_ref().map(|scanner| scanner.renumber(|entry| store.intern(&[entry])));

    // Subsets are numbered as they are found, so the unmarked ones are those without a row.
    let mut moves = Rows::default();
    let mut accepts = Vec::new();
    let mut row = Vec::new();
    while moves.len() < store.len() {
        accepts.push(store.expand(StateId::new(moves.len()), options.complete, &mut row));
        moves.push(row.drain(..));
        limits.check_step(moves.len(), store.len(), store.memory() + moves.memory())?;
    }

    let mut members = Rows::default();
    if want_subsets || options.names == SubsetNames::Subsets {
        let mut closure = StateSet::new(nfa.state_count());
        for subset in (0..store.len()).map(StateId::new) {
            members.push(closure.close(nfa, store.kernel(subset)).iter().copied());
            limits.check_memory(NAMED_GROWTH * members.memory())?;
        }
    }
    drop(store);

    let mut dfa = Dfa::from_moves(&nfa.alphabet, &classes, moves, &accepts, scanner);
    let spell = |subset: &[StateId]| braces(subset.iter().map(|&state| nfa.name(state)));
    dfa.0.names = match options.names {
        SubsetNames::None => None,
        SubsetNames::Letters => Some((0..accepts.len()).map(letters).collect()),
        SubsetNames::Subsets => Some(members.iter().map(spell).collect()),
    };
    Ok((dfa, members))
}
