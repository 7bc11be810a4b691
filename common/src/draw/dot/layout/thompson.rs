//! Thompson's NFAs, as a textbook draws them: level, with alternatives above and below the axis, and
//! with skips and loops as arcs.
//!
//! A *fork* has two forward edges, and its *join* is where their paths meet again. An edge straight
//! to the join is a *skip*. Otherwise the fork begins a union, and an invisible edge along the axis
//! keeps its branches apart. Heavy edges are kept straight by Graphviz.

use hashbrown::{HashMap, HashSet};

use super::Skeleton;
use crate::automaton::{Nfa, StateId};
use crate::draw::dot::drawing::{Drawing, Edge};

/// Whether every state has one edge or only empty ones, as Thompson's construction leaves them.
pub(super) fn fits(nfa: &Nfa) -> bool {
    let has_shape = |state: StateId| match nfa.edges(state) {
        [] | [_] => true,
        [a, b] => a.is_empty() && b.is_empty(),
        all => all.iter().all(|edge| edge.is_empty()) && nfa.roots().any(|root| root == state),
    };
    nfa.states().all(has_shape) && nfa.all_edges().any(|(_, edge)| edge.is_empty())
}

pub(super) fn arrange(drawing: &mut Drawing, skeleton: &Skeleton) {
    drawing.defaults.push("graph [nodesep=0.25, ranksep=0.25, ordering=out]".to_owned());
    let joins = joins(skeleton);
    let is_skip =
        |&(&fork, &join): &(&StateId, &StateId)| skeleton.successors(fork).any(|to| to == join);
    let skipped_to: HashSet<StateId> =
        joins.iter().filter(is_skip).map(|(_, &join)| join).collect();
    // The edges of a state are laid out in the order in which they are written: loops first, then
    // the upper branch, the axis, and the lower branch or the skip.
    let mut edges = Vec::new();
    for mut edge in std::mem::take(&mut drawing.edges) {
        let from = edge.from;
        let to = edge.to;
        let targets: Vec<StateId> = skeleton.successors(from).take(3).collect();
        let join = joins.get(&from).copied();
        let (place, weight) = match targets[..] {
            _ if !skeleton.is_forward(from, to) => (0, 1),
            _ if join == Some(to) => (3, 1),
            [upper, lower] if join.is_none_or(|join| join != upper && join != lower) => {
                if let Some(join) = join.filter(|_| to == upper) {
                    let mut axis = Edge::new(from, String::new(), join);
                    axis.set("weight=1000");
                    edges.push((2, axis));
                }
                (if to == upper { 1 } else { 3 }, 2)
            }
            [_, _, _] => (1, 2),
            _ if skeleton.ways_in[to] > 1 && !skipped_to.contains(&to) => (1, 2),
            _ => (1, 1000),
        };
        edge.set(format!("weight={weight}"));
        edges.push((place, edge));
    }
    edges.sort_by_key(|(place, edge)| (*place > 0, edge.from, *place));
    drawing.edges = edges.into_iter().map(|(_, edge)| edge).collect();
}

/// The join of each fork that has one.
fn joins(skeleton: &Skeleton) -> HashMap<StateId, StateId> {
    // For each state, the first join that its path enters without having passed that join's fork.
    let mut exit: Vec<Option<StateId>> = vec![None; skeleton.postorder.len()];
    let mut joins = HashMap::new();
    for &state in &skeleton.postorder {
        let enter = |to: StateId| if skeleton.ways_in[to] > 1 { Some(to) } else { exit[to] };
        exit[state] = match skeleton.successors(state).collect::<Vec<_>>()[..] {
            [only] => enter(only),
            [a, b] => enter(a).filter(|_| enter(a) == enter(b)).and_then(|join| {
                joins.insert(state, join);
                exit[join]
            }),
            _ => None,
        };
    }
    joins
}
