//! The residual automaton of Denis, Lemay and Terlutte: an NFA made of some states of the minimal DFA.
//!
//! A state is *prime* if its language is not the union of the languages of other states. Only the
//! primes are kept, and an edge leads to the greatest primes within its target. This takes apart
//! what the subset construction put together, such as two alternatives that run side by side.

use super::closure::{bits, ones};
use super::determinize::{DeterminizeOptions, construct};
use super::{reverse, trim};
use crate::automaton::{Builder, Dfa, Limits, Nfa, Result, Rows, StateId};

/// `dfa` is minimal. The time is at least the square of its size.
pub(super) fn residual(dfa: &Dfa, limits: &Limits) -> Result<Nfa> {
    // The DFA of the reverse sorts all words by the states that accept them. So a state's language
    // is a set of those sorts.
    let (_, subsets) = construct(&reverse(dfa), DeterminizeOptions::default(), true, limits)?;
    let members = subsets
        .iter()
        .enumerate()
        .flat_map(|(sort, states)| states.iter().map(move |state| (state.index(), sort)));
    // The reverse may have one more state, which joins its starts.
    let members = members.filter(|&(state, _)| state < dfa.state_count());
    let sorts = Rows::group(dfa.state_count(), members);
    let languages: Vec<Vec<u64>> =
        sorts.iter().map(|row| bits(subsets.len(), row.iter().copied())).collect();
    let is_within = |low: StateId, high: StateId| {
        languages[low].iter().zip(&languages[high]).all(|(low, high)| low & !high == 0)
    };

    // Small languages first, so that the primes within a state are known before it.
    let mut order: Vec<StateId> = dfa.states().collect();
    order.sort_by_key(|&state| sorts.row(state).len());
    let mut primes = Vec::new();
    let mut parts = vec![Vec::new(); dfa.state_count()];
    for state in order {
        let mut rest = languages[state].clone();
        for &prime in primes.iter().rev().filter(|&&prime| is_within(prime, state)) {
            if rest.iter().zip(&languages[prime]).any(|(rest, taken)| rest & taken != 0) {
                parts[state].push(prime);
                for (rest, taken) in rest.iter_mut().zip(&languages[prime]) {
                    *rest &= !taken;
                }
            }
        }
        if ones(&rest).next().is_some() {
            primes.push(state);
            parts[state] = vec![state];
        }
    }

    let mut builder = Builder::new(dfa.alphabet.clone());
    builder.add_states(dfa.state_count());
    for &start in &parts[dfa.starts[0]] {
        builder.add_start(start);
    }
    for from in primes {
        builder.set_rule(from, dfa.accepts[from]);
        for edge in dfa.edges(from) {
            for &to in &parts[edge.to] {
                builder.add_transition(from, dfa.label(edge), to);
            }
        }
    }
    Ok(trim(&builder.finish()))
}
