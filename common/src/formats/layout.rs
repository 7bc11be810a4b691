//! Places for the states, in formats that have no layout engine.

use crate::automaton::{Nfa, StateId};

/// A state's column, and its row counted in half steps, so that a short column is centred.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Place {
    pub column: usize,
    pub half_row: usize,
}

/// Puts each state in the column of its distance from the start. Unreachable ones come last.
pub(super) fn places(nfa: &Nfa) -> Vec<Place> {
    let mut seen = vec![false; nfa.state_count()];
    let mut columns: Vec<Vec<StateId>> = Vec::new();
    let origins =
        std::iter::once(nfa.roots().collect()).chain(nfa.states().map(|state| vec![state]));
    for mut column in origins {
        loop {
            column.retain(|&state| !std::mem::replace(&mut seen[state], true));
            if column.is_empty() {
                break;
            }
            let next =
                column.iter().flat_map(|&state| nfa.edges(state)).map(|edge| edge.to).collect();
            columns.push(std::mem::replace(&mut column, next));
        }
    }
    let height = columns.iter().map(Vec::len).max().unwrap_or(0);
    let mut places = vec![Place::default(); nfa.state_count()];
    for (column, states) in columns.iter().enumerate() {
        for (row, &state) in states.iter().enumerate() {
            places[state] = Place { column, half_row: height - states.len() + 2 * row };
        }
    }
    places
}
