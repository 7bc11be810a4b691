//! Intersection by the product construction, complement, and what follows from the two.

use hashbrown::HashMap;

use super::combine::{inherit_alphabet, joint_alphabet, language, restrict, union};
use super::{DeterminizeOptions, determinize, determinize_with, trim};
use crate::automaton::{Builder, Dfa, Limits, Nfa, Numbering, Result, RuleId};

/// The words of both automata. The product of two DFAs is deterministic.
pub fn intersect(first: &Nfa, second: &Nfa, limits: &Limits) -> Result<Nfa> {
    Ok(inherit_alphabet(product(first, second, limits)?, &[first, second]))
}

fn product(first: &Nfa, second: &Nfa, limits: &Limits) -> Result<Nfa> {
    let alphabet = joint_alphabet(&[first, second])?;
    let (first, second) = (restrict(first, &alphabet)?, restrict(second, &alphabet)?);
    let mut builder = Builder::new(alphabet);
    let mut pairs = Numbering::default();
    let mut starts = Vec::new();
    for &p in first.starts() {
        starts.extend(second.starts().iter().map(|&q| pairs.number((p, q))));
        limits.check_states(starts.len())?;
    }
    let mut shared = HashMap::new();
    while let Some((from, (p, q))) = pairs.next_unvisited() {
        builder.add_state();
        builder.set_rule(from, first.accepts[p].and(second.accepts[q]));
        let (left, right) = (first.edges(p), second.edges(q));
        for b in right.iter().filter(|edge| edge.is_empty()) {
            builder.add_empty(from, pairs.number((p, b.to)));
        }
        for a in left {
            if a.is_empty() {
                builder.add_empty(from, pairs.number((a.to, q)));
            }
            for b in right.iter().filter(|b| !a.is_empty() && !b.is_empty()) {
                let common =
                    || builder.label(&first.labels[a.label].intersect(&second.labels[b.label]));
                if let Some(label) = *shared.entry((a.label, b.label)).or_insert_with(common) {
                    builder.add_edge(from, label, pairs.number((a.to, b.to)));
                }
            }
            builder.check(limits, from.index(), pairs.memory() + shared.allocation_size())?;
        }
    }
    for start in starts {
        builder.add_start(start);
    }
    Ok(trim(&builder.finish()))
}

/// The words that `nfa` rejects, within its declared alphabet or else its whole unit.
pub fn complement(nfa: &Nfa, limits: &Limits) -> Result<Dfa> {
    let mut whole = language(nfa);
    whole.alphabet = whole.alphabet.declare(&nfa.alphabet.universe());
    let options = DeterminizeOptions { complete: true, ..Default::default() };
    let mut flipped = determinize_with(&whole, options, limits)?.0;
    for rule in &mut flipped.accepts {
        *rule = rule.xor(Some(RuleId::FIRST));
    }
    flipped.alphabet = nfa.alphabet.clone();
    Ok(Dfa(trim(&flipped)))
}

/// The words of `first` that `second` rejects. Only `second` is determinized.
pub fn minus(first: &Nfa, second: &Nfa, limits: &Limits) -> Result<Nfa> {
    let others = complement(&restrict(second, &joint_alphabet(&[first, second])?)?, limits)?;
    Ok(inherit_alphabet(product(first, &others, limits)?, &[first, second]))
}

/// The words of exactly one of the automata.
pub fn xor(first: &Nfa, second: &Nfa, limits: &Limits) -> Result<Dfa> {
    let either = union(&minus(first, second, limits)?, &minus(second, first, limits)?, limits)?;
    determinize(&either, limits)
}
