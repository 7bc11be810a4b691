//! Intersection by the product construction, complement, and what follows from the two.

use hashbrown::HashMap;

use super::combine::{inherit_alphabet, joint_alphabet, language, union};
use super::pair_walk::{Pair, PairWalk};
use super::{DeterminizeOptions, determinize, trim};
use crate::automaton::{Builder, Dfa, Limits, Nfa, Result, RuleId};

/// The words of both automata. The product of two DFAs is deterministic.
pub(crate) fn intersect(first: &Nfa, second: &Nfa, limits: &Limits) -> Result<Nfa> {
    Ok(inherit_alphabet(product(first, second, limits)?, &[first, second]))
}

fn product(first: &Nfa, second: &Nfa, limits: &Limits) -> Result<Nfa> {
    let alphabet = joint_alphabet(&[first, second])?;
    let first = first.restrict(&alphabet)?;
    let second = second.restrict(&alphabet)?;
    // For two labels, the label of the symbols that they share, if they share any.
    let mut shared = HashMap::new();
    let walk = PairWalk::new(first.starts(), second.starts(), limits)?;
    let product = walk.build(Builder::new(alphabet), |builder, from, Pair(p, q), pairs| {
        builder.set_rule(from, first.accepts[p].and(second.accepts[q]));
        let second_edges = second.edges(q);
        for right in second_edges.iter().filter(|edge| edge.is_empty()) {
            builder.add_empty(from, pairs.number(Pair(p, right.to)));
        }
        for left in first.edges(p) {
            if left.is_empty() {
                builder.add_empty(from, pairs.number(Pair(left.to, q)));
            } else {
                for right in second_edges.iter().filter(|edge| !edge.is_empty()) {
                    let label = *shared.entry((left.label, right.label)).or_insert_with(|| {
                        builder
                            .label(&first.labels[left.label].intersect(&second.labels[right.label]))
                    });
                    if let Some(label) = label {
                        builder.add_edge(from, label, pairs.number(Pair(left.to, right.to)));
                    }
                }
            }
            builder.check(limits, from.index(), pairs.memory() + shared.allocation_size())?;
        }
        Ok(())
    })?;
    Ok(trim(&product))
}

/// The words that `nfa` rejects, within its declared alphabet or else its whole unit.
pub(crate) fn complement(nfa: &Nfa, limits: &Limits) -> Result<Dfa> {
    let mut whole = language(nfa);
    whole.alphabet = whole.alphabet.declare(&nfa.alphabet.universe());
    let options = DeterminizeOptions { complete: true, ..Default::default() };
    let mut flipped = options.determinize(&whole, limits)?.0;
    for rule in &mut flipped.accepts {
        *rule = rule.xor(Some(RuleId::FIRST));
    }
    flipped.alphabet = nfa.alphabet.clone();
    Ok(Dfa(trim(&flipped)))
}

/// The words of `first` that `second` rejects. Only `second` is determinized.
pub(crate) fn minus(first: &Nfa, second: &Nfa, limits: &Limits) -> Result<Nfa> {
    let others = complement(&second.restrict(&joint_alphabet(&[first, second])?)?, limits)?;
    Ok(inherit_alphabet(product(first, &others, limits)?, &[first, second]))
}

/// The words of exactly one of the automata.
pub(crate) fn xor(first: &Nfa, second: &Nfa, limits: &Limits) -> Result<Dfa> {
    let either = union(&minus(first, second, limits)?, &minus(second, first, limits)?, limits)?;
    determinize(&either, limits)
}
