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

/// A default that would save some arrows of a state.
struct Offer {
    state: StateId,
    default: StateId,
    priority: Priority,
}

/// The least is the best, and the fields count in this order.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Priority {
    arrows_saved: Reverse<usize>,
    /// A default that loops on the inherited symbols is the easiest to follow.
    lacks_loop: bool,
    comes_after_state: bool,
    rank: usize,
}

/// An arrow that reads symbols.
#[derive(Clone, Copy)]
struct Move<'a> {
    arrow: Arrow<'a>,
    symbols: &'a SymbolSet,
    to: StateId,
}

/// Chooses the defaults, and takes the arrows that they stand for out of `arrows`.
pub(super) fn choose(scope: &Scope, arrows: &mut Arrows) -> Vec<Option<StateId>> {
    let mut search = Search::new(scope, arrows);
    let mut defaults = vec![None; arrows.len()];
    // A union-find forest: for each state, one that is nearer to the end of its chain of defaults.
    let mut towards_end: Vec<StateId> = scope.nfa.states().collect();
    for Offer { state, default, .. } in search.offers() {
        let end = end_of_chain(&mut towards_end, default);
        let closes_cycle = end == state;
        if defaults[state].is_some() || closes_cycle {
            continue;
        }
        // The defaults chosen since the offer may have made other arrows necessary.
        let omitted = search.omitted(state, default);
        if search.is_worthwhile(state, &omitted) {
            defaults[state] = Some(default);
            towards_end[state] = end;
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

/// Union-find's *find*, with path halving.
fn end_of_chain(towards_end: &mut [StateId], mut state: StateId) -> StateId {
    while towards_end[state] != state {
        towards_end[state] = towards_end[towards_end[state]];
        state = towards_end[state];
    }
    state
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
        let mut order = Vec::new();
        let mut rank = vec![usize::MAX; arrows.len()];
        let mut predecessors = vec![Vec::new(); arrows.len()];
        let mut parent = vec![None; arrows.len()];
        let mut next = 0;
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
                        rank[to] = order.len();
                        parent[to] = Some(from);
                        order.push(to);
                    }
                }
            }
        }
        Self { scope, arrows, order, rank, predecessors, parent, left_out: HashSet::new() }
    }

    /// All worthwhile offers, the best first.
    fn offers(&self) -> Vec<Offer> {
        let mut offers = Vec::new();
        for &state in &self.order {
            for default in self.candidates(state) {
                let omitted = self.omitted(state, default);
                if self.is_worthwhile(state, &omitted) {
                    let priority = Priority {
                        arrows_saved: Reverse(omitted.len()),
                        lacks_loop: !omitted.contains(&default),
                        comes_after_state: self.rank[default] > self.rank[state],
                        rank: self.rank[default],
                    };
                    offers.push(Offer { state, default, priority });
                }
            }
        }
        offers.sort_by_key(|offer| offer.priority);
        offers
    }

    fn is_worthwhile(&self, state: StateId, omitted: &[StateId]) -> bool {
        let is_crowded = |&to: &StateId| {
            let leads_back = self.rank[to] < self.rank[state]
                && self.arrows[to].iter().any(|&(_, next)| next == to);
            self.predecessors[to].len() >= if leads_back { CROWDED_BEHIND } else { CROWDED }
        };
        omitted.len() > 1 || omitted.iter().any(is_crowded)
    }

    /// Whether an arrow has to be drawn although `default` has it too. Empty moves, loops and the
    /// steps of a trace have. So has an arrow of the forest, unless its target can hang from `default`.
    fn is_kept(&self, from: StateId, arrow: Arrow, to: StateId, default: StateId) -> bool {
        if arrow.is_empty || to == from || self.scope.takes(from, to) {
            return true;
        }
        let can_move = self.parent[default] == Some(from)
            && to != default
            && !self.left_out.contains(&(default, to));
        self.parent[to] == Some(from) && !can_move
    }

    fn omit(&mut self, from: StateId, default: StateId, to: StateId) {
        self.left_out.insert((from, to));
        if self.parent[to] == Some(from) {
            self.parent[to] = Some(default);
        }
    }

    /// The states that may share an arrow with `state`. Those on the rim have moves out of sight.
    fn candidates(&self, state: StateId) -> Vec<StateId> {
        let is_whole = |state: StateId| !self.scope.on_rim.contains(&state);
        if !is_whole(state) {
            return Vec::new();
        }
        let mut candidates = Vec::new();
        for &(_, to) in self.arrows[state].iter().filter(|&&(_, to)| to != state) {
            candidates.push(to);
            candidates.extend(self.predecessors[to].iter().take(CANDIDATES_PER_TARGET));
        }
        candidates.retain(|&candidate| candidate != state && is_whole(candidate));
        candidates.sort_by_key(|&candidate| self.rank[candidate]);
        candidates.dedup();
        candidates.truncate(CANDIDATES);
        candidates
    }

    fn moves(&self, from: StateId) -> impl Iterator<Item = Move<'a>> {
        let arrows = self.arrows[from].iter();
        arrows.filter_map(|&(arrow, to)| Some(Move { arrow, symbols: arrow.symbols?, to }))
    }

    /// The targets of the arrows that `state` can leave to `default`, if that can be its default.
    fn omitted(&self, state: StateId, default: StateId) -> Vec<StateId> {
        let can_inherit = |own: &Move| {
            if self.is_kept(state, own.arrow, own.to, default) {
                return false;
            }
            let theirs = self.moves(default).find(|theirs| theirs.to == own.to);
            theirs.is_some_and(|theirs| own.symbols.is_subset(theirs.symbols))
        };
        let (mut omitted, mut newly_drawn): (Vec<Move>, Vec<Move>) =
            self.moves(state).partition(can_inherit);

        // A symbol that has an arrow inherits nothing, so in an NFA it needs all of its arrows.
        let mut drawn_symbols = SymbolSet::default();
        while !newly_drawn.is_empty() && !omitted.is_empty() {
            let symbols = SymbolSet::union_of(newly_drawn.iter().map(|own| own.symbols));
            drawn_symbols = drawn_symbols.union(&symbols);
            let has_drawn_symbol =
                |own: &mut Move| !own.symbols.intersect(&drawn_symbols).is_empty();
            newly_drawn = omitted.extract_if(.., has_drawn_symbol).collect();
        }

        // The state must inherit just what it leaves out, and nothing more.
        let is_exact = |theirs: Move| match omitted.iter().find(|own| own.to == theirs.to) {
            Some(own) => theirs.symbols.minus(&drawn_symbols) == *own.symbols,
            None => theirs.symbols.is_subset(&drawn_symbols),
        };
        if omitted.is_empty() || !self.moves(default).all(is_exact) {
            return Vec::new();
        }
        omitted.iter().map(|own| own.to).collect()
    }
}
