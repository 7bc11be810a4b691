//! What a search looks for, and what it may leave out on the way.

use hashbrown::HashSet;

use super::Node;
use crate::automaton::{Limits, Nfa, RowSet, RuleId, StateId};

type Sets = RowSet<StateId>;

pub(super) trait Goal {
    /// Whether the left side accepts every witness.
    const NEEDS_LEFT: bool = false;

    /// Whether a word that the two sides accept like this is a witness.
    fn is_met(&self, left: Option<RuleId>, right: Option<RuleId>) -> bool;

    /// May drop states that cannot change which words are witnesses.
    fn simplify(&self, _left: &mut Vec<StateId>, _right: &mut Vec<StateId>) {}

    /// Whether a new word is worth extending. May drop states from it that earlier words cover.
    fn admit(&mut self, node: &mut Node, sets: &Sets) -> bool;

    /// Drops the states that later words of the same length have covered.
    fn reconsider(&self, _node: &mut Node, _sets: &Sets) {}

    fn memory(&self) -> usize;
}

/// The most sets that are kept for a state. Forgetting one costs pruning and not correctness, and
/// the cap keeps a wide antichain from making the search quadratic.
const WIDEST: usize = 32;

/// Bytes of the memory limit that allow one comparison of sets. The default allows some seconds.
const BYTES_PER_COMPARISON: usize = 32;

/// A word that the left accepts and the right does not.
///
/// With a left state `p`, a smaller right set is the better one: whatever a larger set rejects, it
/// rejects too. So only the minimal sets for each `p` matter, and they form an *antichain*.
pub(super) struct OnlyLeft {
    /// Each left state with each right set that it has been admitted with.
    seen: HashSet<(StateId, u32)>,
    /// For each left state, its minimal right sets.
    antichains: Vec<Vec<u32>>,
    /// How many more sets may be compared. Comparing takes time and no memory, so without this a
    /// hopeless search would crawl for hours before it met a limit.
    comparisons_left: usize,
}

impl OnlyLeft {
    pub fn new(nfa: &Nfa, limits: &Limits) -> Self {
        Self {
            seen: HashSet::new(),
            antichains: vec![Vec::new(); nfa.state_count()],
            comparisons_left: limits.max_memory / BYTES_PER_COMPARISON,
        }
    }
}

fn is_proper_subset(small: u32, large: u32, sets: &Sets) -> bool {
    let small = sets.row(small as usize);
    let large = sets.row(large as usize);
    // Both are sorted, so one pass over the larger will do.
    let mut rest = large.iter();
    small.len() < large.len()
        && small.iter().all(|state| rest.find(|other| *other >= state) == Some(state))
}

impl Goal for OnlyLeft {
    const NEEDS_LEFT: bool = true;

    fn is_met(&self, left: Option<RuleId>, right: Option<RuleId>) -> bool {
        left.is_some() && right.is_none()
    }

    fn admit(&mut self, node: &mut Node, sets: &Sets) -> bool {
        let right = node.right;
        node.left.retain(|&state| {
            let antichain = &mut self.antichains[state];
            self.comparisons_left = self.comparisons_left.saturating_sub(antichain.len());
            if self.comparisons_left == 0 {
                antichain.clear();
            }
            let covered = antichain.iter().any(|&old| is_proper_subset(old, right, sets));
            if covered || !self.seen.insert((state, right)) {
                return false;
            }
            antichain.retain(|&old| !is_proper_subset(right, old, sets));
            if antichain.len() < WIDEST {
                antichain.push(right);
            }
            true
        });
        !node.left.is_empty()
    }

    fn reconsider(&self, node: &mut Node, sets: &Sets) {
        let covers = |&other: &u32| is_proper_subset(other, node.right, sets);
        node.left.retain(|&state| !self.antichains[state].iter().any(covers));
    }

    fn memory(&self) -> usize {
        // It holds its old and its new table while it grows.
        2 * self.seen.allocation_size()
    }
}

/// The most pairs of states of one word that are looked at one by one.
const MOST_PAIRS: usize = 1 << 14;

/// A word that both sides accept. A word is worth extending if it reaches a new pair of states.
#[derive(Default)]
pub(super) struct Both {
    pairs: HashSet<(StateId, StateId)>,
    whole: Differ,
}

impl Goal for Both {
    fn is_met(&self, left: Option<RuleId>, right: Option<RuleId>) -> bool {
        left.is_some() && right.is_some()
    }

    fn admit(&mut self, node: &mut Node, sets: &Sets) -> bool {
        let right = sets.row(node.right as usize);
        if node.left.len() * right.len() > MOST_PAIRS {
            return self.whole.admit(node, sets);
        }
        let known = self.pairs.len();
        self.pairs.extend(node.left.iter().flat_map(|&p| right.iter().map(move |&q| (p, q))));
        self.pairs.len() > known
    }

    fn memory(&self) -> usize {
        self.pairs.allocation_size() + self.whole.memory()
    }
}

/// A word on which the sides disagree. Only repeats are left out.
#[derive(Default)]
pub(super) struct Differ {
    lefts: Sets,
    seen: HashSet<(u32, u32)>,
}

impl Goal for Differ {
    fn is_met(&self, left: Option<RuleId>, right: Option<RuleId>) -> bool {
        left != right
    }

    fn admit(&mut self, node: &mut Node, _: &Sets) -> bool {
        self.seen.insert((self.lefts.intern(&node.left) as u32, node.right))
    }

    fn memory(&self) -> usize {
        self.lefts.memory() + self.seen.allocation_size()
    }
}
