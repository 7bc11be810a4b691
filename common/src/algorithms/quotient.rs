//! Quotients of one language by another. They only change which states start or accept.

use super::combine::{joint_alphabet, language, restrict, reverse};
use crate::automaton::{Limits, Nfa, Numbering, Result, StateId};

/// What is left of the words of `nfa` when a word of `prefixes` is taken off their front.
pub fn left_quotient(nfa: &Nfa, prefixes: &Nfa, limits: &Limits) -> Result<Nfa> {
    let starts = reached_by(nfa, prefixes, limits)?;
    if starts.is_empty() {
        return Ok(language(&Nfa { accepts: vec![None; nfa.state_count()], ..nfa.clone() }));
    }
    Ok(language(&Nfa { starts, ..nfa.clone() }))
}

/// What is left of the words of `nfa` when a word of `suffixes` is taken off their end.
pub fn right_quotient(nfa: &Nfa, suffixes: &Nfa, limits: &Limits) -> Result<Nfa> {
    let backwards = left_quotient(&reverse(nfa), &reverse(suffixes), limits)?;
    Ok(reverse(&backwards))
}

/// The states of `nfa` to which some word of `words` leads, in order.
fn reached_by(nfa: &Nfa, words: &Nfa, limits: &Limits) -> Result<Vec<StateId>> {
    let alphabet = joint_alphabet(&[nfa, words])?;
    let (nfa, words) = (restrict(nfa, &alphabet)?, restrict(words, &alphabet)?);
    let (mut pairs, mut is_reached) = (Numbering::default(), vec![false; nfa.state_count()]);
    for &p in nfa.starts() {
        for &q in words.starts() {
            pairs.number((p, q));
        }
        limits.check_memory(pairs.memory())?;
    }
    while let Some((number, (p, q))) = pairs.next_unvisited() {
        is_reached[p] |= words.is_accepting(q);
        for (_, to) in words.transitions(q).filter(|it| it.0.is_none()) {
            pairs.number((p, to));
        }
        for (label, to) in nfa.transitions(p) {
            let Some(label) = label else {
                pairs.number((to, q));
                continue;
            };
            for (other, next) in words.transitions(q) {
                if other.is_some_and(|other| !label.intersect(other).is_empty()) {
                    pairs.number((to, next));
                }
            }
        }
        limits.check_step(number.index(), number.index(), pairs.memory())?;
    }
    Ok(nfa.states().filter(|&state| is_reached[state]).collect())
}
