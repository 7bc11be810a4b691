//! The coarsest partition in which the states of a block move to the same blocks.
//!
//! The *signature* of a state is its moves, with blocks for targets. It changes only when a target
//! gets a new block. That is always the smaller half of a split, so it happens to a state at most
//! log n times.

use crate::algorithms::closure::StateSet;
use crate::algorithms::minimize::partition::Partition;
use crate::automaton::{Classes, Limits, Nfa, Result, RowSet, Rows, StateId};

/// The block of each state of an automaton without empty moves.
pub(super) fn bisimulation(nfa: &Nfa, classes: &Classes, limits: &Limits) -> Result<Vec<u32>> {
    let verdicts = nfa.states().map(|state| (usize::from(nfa.is_accepting(state)), state.0));
    let mut partition = Partition::new(&Rows::group(2, verdicts));
    let incoming = nfa.incoming();
    let mut changed = StateSet::new(nfa.state_count());
    changed.reset(nfa.states());
    let mut signature = Vec::new();
    while !changed.members().is_empty() {
        let mut signatures = RowSet::default();
        let mut signed = Vec::new();
        for &state in changed.members() {
            signature.clear();
            for edge in nfa.edges(state) {
                let block = partition.block_of(edge.to.0);
                signature.extend(classes.of_label(edge.label).iter().map(|&class| (class, block)));
            }
            signature.sort_unstable();
            signature.dedup();
            signed.push((signatures.intern(&signature), state));
            limits.check_memory(signatures.memory())?;
        }
        signed.sort_unstable();

        let old_blocks = partition.len();
        for alike in signed.chunk_by(|a, b| a.0 == b.0) {
            for &(_, state) in alike {
                partition.mark(state.0);
            }
            partition.split();
        }
        let moved = (old_blocks..partition.len()).flat_map(|block| partition.members(block));
        changed.reset(moved.flat_map(|&state| incoming.row(StateId(state))).map(|edge| edge.to));
    }
    Ok(partition.into_blocks())
}
