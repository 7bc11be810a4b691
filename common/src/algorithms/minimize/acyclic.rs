//! Equivalent states of a DFA without cycles, in one pass.
//!
//! Once the blocks of a state's targets are known, its own block follows from its *signature*:
//! what it accepts, and which block each class leads to.

use crate::automaton::{Move, RowSet, Rows, RuleId, StateId};

const UNSEEN: u32 = u32::MAX;
const OPEN: u32 = u32::MAX - 1;

/// The block of each state, or `None` as soon as a cycle shows.
pub(super) fn blocks(moves: &Rows<Move>, accepts: &[Option<RuleId>]) -> Option<Vec<u32>> {
    let mut blocks = vec![UNSEEN; moves.len()];
    let mut signatures = RowSet::default();
    let mut signature = Vec::new();
    let mut path = Vec::new();
    // Later states first: where states are numbered breadth first, the path then stays short.
    for root in (0..moves.len()).rev().map(StateId::new) {
        if blocks[root] == UNSEEN {
            blocks[root] = OPEN;
            path.push((root, moves.row(root).iter()));
        }
        while let Some((state, pending)) = path.last_mut() {
            match pending.find(|step| blocks[step.to] >= OPEN) {
                Some(step) if blocks[step.to] == OPEN => return None,
                Some(step) => {
                    blocks[step.to] = OPEN;
                    path.push((step.to, moves.row(step.to).iter()));
                }
                None => {
                    signature.clear();
                    signature.push(RuleId::code(accepts[*state]));
                    signature.extend(
                        moves.row(*state).iter().flat_map(|step| [step.class.0, blocks[step.to]]),
                    );
                    blocks[*state] = signatures.intern(&signature) as u32;
                    path.pop();
                }
            }
        }
    }
    Some(blocks)
}
