//! The longest word of a finite language, and a word that can be pumped in an infinite one.
//!
//! Both take automata without useless states, and linear time.

use super::epsilon::landing_states;
use super::reach::{components, postorder};
use super::search::Search;
use crate::automaton::{Edge, LabelId, Nfa, StateId, Symbol};

/// One symbol for each label that is not that of an empty move.
pub(super) fn example_word(nfa: &Nfa, labels: impl IntoIterator<Item = LabelId>) -> Vec<Symbol> {
    let reading = labels.into_iter().filter(|&label| label != LabelId::EPSILON);
    reading.map(|label| nfa.labels[label].example()).collect()
}

/// The longest word from a strongly connected component.
#[derive(Clone, Copy, Default)]
struct Longest {
    length: usize,
    /// The edge by which it leaves the component.
    exit: Option<Edge>,
}

/// A longest word. There must be one, so cycles have only empty moves.
pub(super) fn longest_word(nfa: &Nfa) -> Vec<Symbol> {
    let component = components(nfa);
    let mut longest = vec![Longest::default(); nfa.state_count()];
    for state in postorder(nfa) {
        for edge in nfa.edges(state).iter().filter(|edge| component[edge.to] != component[state]) {
            let length = longest[component[edge.to]].length + usize::from(!edge.is_empty());
            if length > longest[component[state]].length {
                longest[component[state]] = Longest { length, exit: Some(*edge) };
            }
        }
    }
    let from_starts = nfa.starts.iter().map(|&start| longest[component[start]]);
    let first = from_starts.max_by_key(|word| word.length).and_then(|word| word.exit);
    let edges = std::iter::successors(first, |edge| longest[component[edge.to]].exit);
    example_word(nfa, edges.map(|edge| edge.label))
}

/// The nearest state that `is_goal`, and the word on the way there.
fn nearest(
    nfa: &Nfa,
    roots: &[StateId],
    is_goal: impl Fn(StateId) -> bool,
) -> Option<(StateId, Vec<Symbol>)> {
    let search = Search::of_states(&nfa.edges, roots.iter().copied(), &is_goal);
    let last = search.visits().len().checked_sub(1)?;
    let state = search[last].vertex;
    is_goal(state).then(|| (state, example_word(nfa, search.labels_to(last))))
}

/// A pumping length, and x, y and z of a word of at least that length, if the language is infinite.
///
/// The length is the number of states once the empty moves are removed. The path of x and the cycle
/// of y repeat no such state, so xy is no longer than that.
pub(super) fn pumping(nfa: &Nfa) -> Option<(usize, [Vec<Symbol>; 3])> {
    let component = components(nfa);
    let onto_cycle = |state: StateId| {
        nfa.edges(state)
            .iter()
            .find(|edge| !edge.is_empty() && component[edge.to] == component[state])
    };
    let (turn, x) = nearest(nfa, nfa.starts(), |state| onto_cycle(state).is_some())?;
    let edge = onto_cycle(turn)?;
    let (_, mut y) = nearest(nfa, &[edge.to], |state| state == turn)?;
    y.insert(0, nfa.label(edge)?.example());
    let (_, end) = nearest(nfa, &[turn], |state| nfa.is_accepting(state))?;
    let length = landing_states(nfa).members().len();
    let more_turns = length.saturating_sub(x.len() + y.len() + end.len()).div_ceil(y.len());
    let z = [y.repeat(more_turns), end].concat();
    Some((length, [x, y, z]))
}
