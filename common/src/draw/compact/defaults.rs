//! Default transitions, as in the failure links of Aho and Corasick.
//!
//! A state with the *default* `p` moves as `p` does on every symbol for which it has no arrow of its
//! own. Empty moves are never inherited. Only whole arrows are left out, so a label that is drawn is
//! the same as in the full picture. Defaults are chosen greedily, those that save most first, as long
//! as they close no cycle.

use std::cmp::Reverse;

use hashbrown::HashSet;

use super::Arrows;
use crate::automaton::{StateId, SymbolSet};
use crate::draw::arrows::Arrow;
use crate::draw::scope::Scope;

/// The most states that a state is compared with: among the predecessors of one of its targets,
/// and in all. The bounds keep the time linear.
const CANDIDATES_PER_TARGET: usize = 12;
const CANDIDATES: usize = 64;

/// The number of predecessors from which a target is crowded. Only there is it worth a line of text
/// to save a single arrow.
const CROWDED: usize = 6;
/// The same for an arrow that leads back to a loop, which tends to cross others.
const CROWDED_BEHIND: usize = 3;

/// Chooses the defaults, and takes the arrows that they stand for out of `arrows`.
pub(super) fn choose(scope: &Scope, arrows: &mut Arrows) -> Vec<Option<StateId>> {
    let mut search = Search::new(scope, arrows);
    let mut offers = Vec::new();
    for &state in &search.order {
        for default in search.candidates(state) {
            let omitted = search.omitted(state, default);
            if search.is_worthwhile(state, &omitted) {
                // A state that loops on the inherited symbols is the easiest to follow.
                let is_target = omitted.contains(&default);
                let is_later = search.rank[default] > search.rank[state];
                let order = (Reverse(omitted.len()), !is_target, is_later, search.rank[default]);
                offers.push((order, state, default));
            }
        }
    }
    offers.sort_by_key(|offer| offer.0);

    let mut defaults = vec![None; arrows.len()];
    // A union-find forest: for each state, one that is nearer to the end of its chain of defaults.
    let mut towards_end: Vec<StateId> = scope.nfa.states().collect();
    for (_, state, default) in offers {
        let mut end = default;
        while towards_end[end] != end {
            towards_end[end] = towards_end[towards_end[end]];
            end = towards_end[end];
        }
        if defaults[state].is_some() || end == state {
            continue;
        }
        // The defaults chosen since the offer may have made other arrows necessary.
        let omitted = search.omitted(state, default);
        if search.is_worthwhile(state, &omitted) {
            (defaults[state], towards_end[state]) = (Some(default), end);
            for to in omitted {
                search.omit(state, default, to);
            }
        }
    }
    let omitted = search.left_out;
    for from in scope.states() {
        arrows[from].retain(|&(_, to)| !omitted.contains(&(from, to)));
    }
    defaults
}

struct Search<'a> {
    scope: &'a Scope<'a>,
    arrows: &'a Arrows<'a>,
    /// The states breadth first, and the place of each in that order.
    order: Vec<StateId>,
    rank: Vec<usize>,
    /// The other states that lead to each state, in that order.
    predecessors: Vec<Vec<StateId>>,
    /// A spanning forest of arrows that stay drawn, so that no state floats.
    parent: Vec<Option<StateId>>,
    left_out: HashSet<(StateId, StateId)>,
}

impl<'a> Search<'a> {
    fn new(scope: &'a Scope, arrows: &'a Arrows) -> Self {
        let (mut order, mut rank) = (Vec::new(), vec![usize::MAX; arrows.len()]);
        let mut predecessors = vec![Vec::new(); arrows.len()];
        let (mut parent, mut next) = (vec![None; arrows.len()], 0);
        for root in scope.nfa.roots().chain(scope.states()) {
            if rank[root] == usize::MAX {
                rank[root] = order.len();
                order.push(root);
            }
            while let Some(&from) = order.get(next) {
                next += 1;
                for &(_, to) in arrows[from].iter().filter(|&&(_, to)| to != from) {
                    predecessors[to].push(from);
                    if rank[to] == usize::MAX {
                        (rank[to], parent[to]) = (order.len(), Some(from));
                        order.push(to);
                    }
                }
            }
        }
        Self { scope, arrows, order, rank, predecessors, parent, left_out: HashSet::new() }
    }

    fn is_worthwhile(&self, state: StateId, omitted: &[StateId]) -> bool {
        let is_crowded = |&to: &StateId| {
            let leads_back =
                self.rank[to] < self.rank[state] && self.arrows[to].iter().any(|it| it.1 == to);
            self.predecessors[to].len() >= if leads_back { CROWDED_BEHIND } else { CROWDED }
        };
        omitted.len() > 1 || omitted.iter().any(is_crowded)
    }

    /// Whether an arrow has to be drawn although `default` has it too. Empty moves, loops and the
    /// steps of a trace have. So has an arrow of the forest, unless its target can hang from `default`.
    fn is_kept(&self, from: StateId, arrow: Arrow, to: StateId, default: StateId) -> bool {
        let can_move = self.parent[default] == Some(from)
            && to != default
            && !self.left_out.contains(&(default, to));
        arrow.is_empty
            || to == from
            || self.scope.takes(from, to)
            || self.parent[to] == Some(from) && !can_move
    }

    fn omit(&mut self, from: StateId, default: StateId, to: StateId) {
        self.left_out.insert((from, to));
        if self.parent[to] == Some(from) {
            self.parent[to] = Some(default);
        }
    }

    /// The states that may share an arrow with `state`. Those on the rim have moves out of sight.
    fn candidates(&self, state: StateId) -> Vec<StateId> {
        let is_whole = |it: &StateId| !self.scope.on_rim.contains(it);
        let mut candidates = Vec::new();
        for &(_, to) in &self.arrows[state] {
            if is_whole(&state) && to != state {
                candidates.push(to);
                candidates.extend(self.predecessors[to].iter().take(CANDIDATES_PER_TARGET));
            }
        }
        candidates.retain(|it| *it != state && is_whole(it));
        candidates.sort_by_key(|&it| self.rank[it]);
        candidates.dedup();
        candidates.truncate(CANDIDATES);
        candidates
    }

    /// The targets of the arrows that `state` can leave to `default`, if that can be its default.
    fn omitted(&self, state: StateId, default: StateId) -> Vec<StateId> {
        let moves = |from: StateId| {
            let arrows = self.arrows[from].iter();
            arrows.filter_map(|&(arrow, to)| Some((arrow, arrow.symbols?, to)))
        };
        let theirs = |to: StateId| moves(default).find(|it| it.2 == to).map(|it| it.1);
        let (mut omitted, mut drawn): (Vec<_>, Vec<_>) =
            moves(state).partition(|&(arrow, set, to)| {
                !self.is_kept(state, arrow, to, default)
                    && theirs(to).is_some_and(|it| set.is_subset(it))
            });
        // A symbol that has an arrow inherits nothing, so in an NFA it needs all of its arrows.
        let mut covered = SymbolSet::default();
        while !drawn.is_empty() && !omitted.is_empty() {
            covered = covered.union(&SymbolSet::union_of(drawn.iter().map(|it| it.1)));
            (omitted, drawn) =
                omitted.into_iter().partition(|it| it.1.intersect(&covered).is_empty());
        }
        let is_exact =
            |(_, set, to): (Arrow, &SymbolSet, StateId)| match omitted.iter().find(|it| it.2 == to)
            {
                Some(own) => set.minus(&covered) == *own.1,
                None => set.is_subset(&covered),
            };
        if omitted.is_empty() || !moves(default).all(is_exact) {
            return Vec::new();
        }
        omitted.into_iter().map(|it| it.2).collect()
    }
}
