//! Quotients of one language by another. They only change which states start or accept.

use super::combine::{joint_alphabet, language, reverse};
use super::pair_walk::{Pair, PairWalk};
use crate::automaton::{Limits, Nfa, Result, StateId};

/// What is left of the words of `nfa` when a word of `prefixes` is taken off their front.
pub(crate) fn left_quotient(nfa: &Nfa, prefixes: &Nfa, limits: &Limits) -> Result<Nfa> {
    let starts = reached_by(nfa, prefixes, limits)?;
    if starts.is_empty() {
        return Ok(language(&Nfa { accepts: vec![None; nfa.state_count()], ..nfa.clone() }));
    }
    Ok(language(&Nfa { starts, ..nfa.clone() }))
}

/// What is left of the words of `nfa` when a word of `suffixes` is taken off their end.
pub(crate) fn right_quotient(nfa: &Nfa, suffixes: &Nfa, limits: &Limits) -> Result<Nfa> {
    let backwards = left_quotient(&reverse(nfa), &reverse(suffixes), limits)?;
    Ok(reverse(&backwards))
}

/// The states of `nfa` to which some word of `words` leads, in order.
fn reached_by(nfa: &Nfa, words: &Nfa, limits: &Limits) -> Result<Vec<StateId>> {
    let alphabet = joint_alphabet(&[nfa, words])?;
    let nfa = nfa.restrict(&alphabet)?;
    let words = words.restrict(&alphabet)?;
    let mut is_reached = vec![false; nfa.state_count()];
    PairWalk::new(nfa.starts(), words.starts(), limits)?.run(|number, Pair(p, q), pairs| {
        is_reached[p] |= words.is_accepting(q);
        for right in words.edges(q).iter().filter(|edge| edge.is_empty()) {
            pairs.number(Pair(p, right.to));
        }
        for left in nfa.edges(p) {
            let Some(symbols) = nfa.label(left) else {
                pairs.number(Pair(left.to, q));
                continue;
            };
            for right in words.edges(q) {
                if words.label(right).is_some_and(|others| !symbols.intersect(others).is_empty()) {
                    pairs.number(Pair(left.to, right.to));
                }
            }
        }
        limits.check_step(number.index(), number.index(), pairs.memory())
    })?;
    Ok(nfa.states().filter(|&state| is_reached[state]).collect())
}
