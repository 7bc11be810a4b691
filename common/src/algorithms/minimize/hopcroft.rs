//! Hopcroft's refinement for partial DFAs, in O(m log n) for m moves and n states.
//!
//! A *splitter* is the set of moves on one class into one block. It parts the states that have such
//! a move from those that do not. Valmari and Lehtinen showed that only the splitters that have
//! moves need to be looked at, which keeps the number of classes out of the bound. Here they are
//! found when a block's turn comes, by sorting the moves into it by class.
//!
//! When a block splits, the larger half keeps its place, waiting or done, and the smaller half
//! waits. So a state is in a waiting block O(log n) times. In a partial DFA every first block has to
//! wait, since "no move" is a target too, and it is the one that is left out.

use super::fingerprint;
use super::partition::Partition;
use crate::automaton::{Move, Rows, RuleId, StateId};

/// The block of each state.
pub(super) fn blocks(moves: &Rows<Move>, accepts: &[Option<RuleId>], classes: usize) -> Vec<u32> {
    let firsts = fingerprint::groups(moves, accepts, classes);
    if is_stable(&firsts, moves) {
        return firsts;
    }
    let members = firsts.iter().zip(0..).map(|(&first, state)| (first as usize, state));
    let mut partition = Partition::new(&Rows::group(moves.len(), members));
    // A state that is alone in its block has nothing to be parted from.
    let open = moves.iter().zip(0..).filter(|&(_, from)| !partition.is_alone(from));
    let turned = open.flat_map(|(row, from)| {
        row.iter().map(move |step| (step.to.index(), Move { to: StateId(from), ..*step }))
    });
    let incoming = Rows::group(moves.len(), turned);

    let mut sources = vec![Vec::new(); classes];
    let mut active = Vec::new();
    let mut next = 0;
    while next < partition.len() && partition.len() < moves.len() {
        for &state in partition.members(next) {
            for step in incoming.row(state as usize) {
                if sources[step.class].is_empty() {
                    active.push(step.class);
                }
                sources[step.class].push(step.to.0);
            }
        }
        for class in active.drain(..) {
            for state in sources[class].drain(..) {
                partition.mark(state);
            }
            partition.split();
        }
        next += 1;
    }
    partition.into_blocks()
}

/// Whether each state moves to the same groups as the first of its own, so that none will split.
fn is_stable(firsts: &[u32], moves: &Rows<Move>) -> bool {
    let row = |state: usize| moves.row(state).iter().map(|step| (step.class, firsts[step.to]));
    (0..)
        .zip(firsts)
        .all(|(state, &first)| state == first as usize || row(state).eq(row(first as usize)))
}
