//! A few words that between them take every transition.

use super::language;
use super::pumping::example_word;
use super::search::Search;
use crate::automaton::{Edge, Nfa, Symbol};

/// For each state that does not accept, the first edge of a shortest path to one that does.
fn edges_towards_acceptance(nfa: &Nfa) -> Vec<Option<Edge>> {
    let search = Search::of_states(&nfa.incoming(), nfa.accepting(), |_| false);
    let mut edges = vec![None; nfa.state_count()];
    for visit in search.visits() {
        if let Some(origin) = visit.origin {
            edges[visit.vertex] =
                Some(Edge { label: origin.label, to: search[origin.parent].vertex });
        }
    }
    edges
}

/// Accepted words that take every transition that any accepted word takes, each on one of its symbols.
///
/// The choice is greedy: a word goes to the nearest state with an untaken transition, takes such
/// transitions while it meets them, and otherwise heads for the nearest accepting state.
pub(crate) fn cover(nfa: &Nfa) -> impl Iterator<Item = Vec<Symbol>> + use<> {
    let nfa = language(nfa);
    let from_start = Search::of_states(&nfa.edges, nfa.starts.iter().copied(), |_| false);
    let to_end = edges_towards_acceptance(&nfa);
    // A state's transitions are taken in order, so a count says which are left.
    let mut taken = vec![0; nfa.state_count()];
    let mut empty_word_only = nfa.edges.items().is_empty() && nfa.accepting().next().is_some();
    let mut nearest = 0;
    std::iter::from_fn(move || {
        if std::mem::take(&mut empty_word_only) {
            return Some(Vec::new());
        }
        nearest += from_start.visits()[nearest..]
            .iter()
            .position(|visit| taken[visit.vertex] < nfa.edges(visit.vertex).len())?;
        let mut state = from_start[nearest].vertex;
        let mut labels = from_start.labels_to(nearest);
        while let Some(edge) = nfa.edges(state).get(taken[state]).copied().or(to_end[state]) {
            taken[state] += 1;
            labels.push(edge.label);
            state = edge.to;
        }
        Some(example_word(&nfa, labels))
    })
}
