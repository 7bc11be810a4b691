//! Places for the states, in formats that have no layout engine.

use crate::algorithms::reach::postorder;
use crate::automaton::{Nfa, Rows};

/// A state's column, and its row counted in half steps, so that a short column is centred.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Place {
    pub column: usize,
    pub half_row: usize,
}

/// Puts each state one column past the last that leads on to it. So every edge points to the right
/// but those that close a cycle, and none joins two states of one column.
pub(crate) fn places(nfa: &Nfa) -> Vec<Place> {
    let mut column = vec![0; nfa.state_count()];
    let mut is_placed = vec![false; nfa.state_count()];
    for state in postorder(nfa).into_iter().rev() {
        is_placed[state] = true;
        for edge in nfa.edges(state).iter().filter(|edge| !is_placed[edge.to]) {
            column[edge.to] = usize::max(column[edge.to], column[state] + 1);
        }
    }
    let columns = Rows::group(nfa.state_count(), nfa.states().map(|state| (column[state], state)));
    let height = columns.iter().map(<[_]>::len).max().unwrap_or(0);
    let mut places = vec![Place::default(); nfa.state_count()];
    for (column, states) in columns.iter().enumerate() {
        for (row, &state) in states.iter().enumerate() {
            places[state] = Place { column, half_row: height - states.len() + 2 * row };
        }
    }
    places
}
