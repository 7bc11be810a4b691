//! Removing empty moves.

use super::closure::StateSet;
use super::reach::Part;
use crate::automaton::{Limits, Nfa, Result, StateId};

/// The states in which a run can be before its empty moves: the roots and the targets of symbols.
pub(crate) fn landing_states(nfa: &Nfa) -> StateSet {
    let targets = nfa.edges.items().iter().filter(|edge| !edge.is_empty()).map(|edge| edge.to);
    let mut states = StateSet::new(nfa.state_count());
    states.reset(nfa.roots().chain(targets));
    states
}

/// An automaton for the same language with no empty moves.
///
/// It keeps the start states and the targets of symbols, and gives each the transitions of its
/// closure. Applied to Thompson's automaton, that is Glushkov's.
pub(crate) fn remove_epsilon(nfa: &Nfa, limits: &Limits) -> Result<Nfa> {
    let kept: Vec<StateId> = landing_states(nfa).sorted().to_vec();
    let mut part = Part::new(nfa, &kept);
    let mut closure = StateSet::new(nfa.state_count());
    for (step, &from) in kept.iter().enumerate() {
        let members = closure.close(nfa, [from]);
        let rule = members.iter().filter_map(|&state| nfa.accepts[state]).min();
        part.builder.set_rule(part.number[from], rule);
        let edges = members.iter().flat_map(|&state| nfa.edges(state));
        for &edge in edges.filter(|edge| !edge.is_empty()) {
            part.add_edge(from, edge);
        }
        part.builder.check(limits, step, 0)?;
    }
    Ok(part.finish())
}
