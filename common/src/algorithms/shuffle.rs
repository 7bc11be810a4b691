//! The shuffle of two languages.

use super::combine::{inherit_alphabet, joint_alphabet};
use super::pair_walk::{Pair, PairWalk};
use super::trim;
use crate::automaton::{Builder, Limits, Nfa, Result};

/// The ways to interleave a word of `first` with one of `second`. A state is a pair, and each move
/// is that of one side.
pub(crate) fn shuffle(first: &Nfa, second: &Nfa, limits: &Limits) -> Result<Nfa> {
    let mut builder = Builder::new(joint_alphabet(&[first, second])?);
    let first_labels = builder.labels_of(first);
    let second_labels = builder.labels_of(second);
    let walk = PairWalk::new(first.starts(), second.starts(), limits)?;
    let shuffled = walk.build(builder, |builder, from, Pair(p, q), pairs| {
        if first.is_accepting(p) && second.is_accepting(q) {
            builder.accept(from);
        }
        for edge in first.edges(p) {
            if let Some(label) = first_labels[edge.label] {
                builder.add_edge(from, label, pairs.number(Pair(edge.to, q)));
            }
        }
        for edge in second.edges(q) {
            if let Some(label) = second_labels[edge.label] {
                builder.add_edge(from, label, pairs.number(Pair(p, edge.to)));
            }
        }
        builder.check(limits, from.index(), pairs.memory())
    })?;
    Ok(inherit_alphabet(trim(&shuffled), &[first, second]))
}
