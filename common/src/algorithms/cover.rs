//! A few words that between them take every transition.

use super::language;
use crate::automaton::{Edge, Nfa, Rows, StateId, Symbol};

/// For each state, the first edge of a shortest way back to `roots`, and the states by distance.
fn tree(
    edges: &Rows<Edge>,
    roots: impl Iterator<Item = StateId>,
) -> (Vec<Option<Edge>>, Vec<StateId>) {
    let mut order: Vec<StateId> = roots.collect();
    let (mut back, mut seen) = (vec![None; edges.len()], vec![false; edges.len()]);
    for &root in &order {
        seen[root] = true;
    }
    let mut next = 0;
    while let Some(&state) = order.get(next) {
        for edge in edges.row(state) {
            if !std::mem::replace(&mut seen[edge.to], true) {
                back[edge.to] = Some(Edge { to: state, ..*edge });
                order.push(edge.to);
            }
        }
        next += 1;
    }
    (back, order)
}

/// Accepted words that take every transition that any accepted word takes, each on one of its symbols.
///
/// The choice is greedy: a word goes to the nearest state with an untaken transition, takes such
/// transitions while it meets them, and otherwise heads for the nearest accepting state.
pub fn cover(nfa: &Nfa) -> impl Iterator<Item = Vec<Symbol>> + use<> {
    let nfa = language(nfa);
    let (to_start, order) = tree(&nfa.edges, nfa.starts.iter().copied());
    let (to_end, _) = tree(&nfa.incoming(), nfa.accepting());
    // A state's transitions are taken in order, so a count says which are left.
    let mut taken = vec![0; nfa.state_count()];
    let mut empty_word_only = nfa.edges.items().is_empty() && nfa.accepting().next().is_some();
    let mut next = 0;
    std::iter::from_fn(move || {
        if std::mem::take(&mut empty_word_only) {
            return Some(Vec::new());
        }
        next += order[next..].iter().position(|&state| taken[state] < nfa.edges(state).len())?;
        let mut state = order[next];
        let mut path: Vec<Edge> =
            std::iter::successors(to_start[state], |edge| to_start[edge.to]).collect();
        path.reverse();
        while let Some(edge) = nfa.edges(state).get(taken[state]).copied().or(to_end[state]) {
            taken[state] += 1;
            path.push(edge);
            state = edge.to;
        }
        Some(path.iter().filter_map(|edge| Some(nfa.label(edge)?.example())).collect())
    })
}
