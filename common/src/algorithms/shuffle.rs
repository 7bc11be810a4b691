//! The shuffle of two languages.

use super::combine::{inherit_alphabet, joint_alphabet};
use super::trim;
use crate::automaton::{Builder, Limits, Nfa, Numbering, Result};

/// The ways to interleave a word of `first` with one of `second`. A state is a pair, and each move
/// is that of one side.
pub fn shuffle(first: &Nfa, second: &Nfa, limits: &Limits) -> Result<Nfa> {
    let mut builder = Builder::new(joint_alphabet(&[first, second])?);
    let (left, right) = (builder.labels_of(first), builder.labels_of(second));
    let mut pairs = Numbering::default();
    let mut starts = Vec::new();
    for &p in first.starts() {
        starts.extend(second.starts().iter().map(|&q| pairs.number((p, q))));
        limits.check_states(starts.len())?;
    }
    while let Some((from, (p, q))) = pairs.next_unvisited() {
        builder.add_state();
        if first.is_accepting(p) && second.is_accepting(q) {
            builder.accept(from);
        }
        let moves = first.edges(p).iter().map(|edge| (left[edge.label], (edge.to, q)));
        let others = second.edges(q).iter().map(|edge| (right[edge.label], (p, edge.to)));
        for (label, pair) in moves.chain(others) {
            if let Some(label) = label {
                builder.add_edge(from, label, pairs.number(pair));
            }
        }
        builder.check(limits, from.index(), pairs.memory())?;
    }
    for start in starts {
        builder.add_start(start);
    }
    Ok(inherit_alphabet(trim(&builder.finish()), &[first, second]))
}
