//! A language as `A* M B*`, which is how people write "contains", "begins with" and "ends in".
//!
//! `A` has the symbols that may be put before any word of the language, and `B` those that may be
//! put after. `M` has the words that do not arise in that way: the generators of the ideal.

use super::{Comparison, concat, determinize, minimize, minus, star, union};
use crate::automaton::{Builder, Dfa, Limits, Nfa, Result, SymbolSet};

/// `forward` and `backward` are the minimal DFAs of the language and of its reverse. There is no
/// result if `A` and `B` are both empty.
pub(super) fn as_ideal(forward: &Dfa, backward: &Dfa, limits: &Limits) -> Result<Option<Nfa>> {
    let sets = [free_prefixes(forward, limits)?, free_prefixes(backward, limits)?];
    if sets.iter().all(SymbolSet::is_empty) {
        return Ok(None);
    }
    let [before, after] = sets.map(|set| {
        let mut builder = Builder::new(forward.alphabet.clone());
        let [start, end] = [builder.add_state(), builder.add_state()];
        builder.add_start(start);
        builder.add_transition(start, Some(&set), end);
        builder.accept(end);
        builder.finish()
    });
    let extended = [concat(&before, forward, limits)?, concat(forward, &after, limits)?];
    let generators = minus(forward, &union(&extended[0], &extended[1], limits)?, limits)?;
    let generators = minimize(&determinize(&generators, limits)?, limits)?;
    let whole = concat(&concat(&star(&before), &generators, limits)?, &star(&after), limits)?;
    Ok(Some(super::trim(&whole)))
}

/// The symbols after which `dfa` still accepts all of its words.
fn free_prefixes(dfa: &Dfa, limits: &Limits) -> Result<SymbolSet> {
    let mut free = Vec::new();
    for edge in dfa.edges(dfa.start()) {
        let after = Nfa { starts: vec![edge.to], ..Nfa::clone(dfa) };
        if Comparison::new(dfa, &after, limits)?.only_first()?.is_none() {
            free.extend(dfa.label(edge));
        }
    }
    Ok(SymbolSet::union_of(free))
}
