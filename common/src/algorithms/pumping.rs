//! The longest word of a finite language, and a word that can be pumped in an infinite one.
//!
//! Both take automata without useless states, and linear time.

use std::collections::VecDeque;

use super::epsilon::landing_states;
use super::reach::{components, postorder};
use crate::automaton::{Edge, Nfa, StateId, Symbol};

fn symbol(nfa: &Nfa, edge: &Edge) -> Option<Symbol> {
    nfa.label(edge).map(|symbols| symbols.example())
}

/// A longest word. There must be one, so cycles have only empty moves.
pub(super) fn longest_word(nfa: &Nfa) -> Vec<Symbol> {
    let component = components(nfa);
    // For each component, the length of its longest word, and the edge by which that leaves it.
    let mut best: Vec<(usize, Option<Edge>)> = vec![(0, None); nfa.state_count()];
    for state in postorder(nfa) {
        for edge in nfa.edges(state).iter().filter(|it| component[it.to] != component[state]) {
            let length = best[component[edge.to]].0 + usize::from(!edge.is_empty());
            if length > best[component[state]].0 {
                best[component[state]] = (length, Some(*edge));
            }
        }
    }
    let first = nfa.starts.iter().map(|&start| best[component[start]]).max_by_key(|it| it.0);
    let edges = std::iter::successors(first.and_then(|it| it.1), |edge| best[component[edge.to]].1);
    edges.filter_map(|edge| symbol(nfa, &edge)).collect()
}

/// The nearest state that `is_goal`, and the word on the way there.
fn search(
    nfa: &Nfa,
    roots: &[StateId],
    is_goal: impl Fn(StateId) -> bool,
) -> Option<(StateId, Vec<Symbol>)> {
    let mut came: Vec<Option<(StateId, Option<Symbol>)>> = vec![None; nfa.state_count()];
    let mut queue: VecDeque<StateId> = roots.iter().copied().collect();
    for &root in roots {
        came[root] = Some((StateId::NONE, None));
    }
    while let Some(state) = queue.pop_front() {
        if is_goal(state) {
            let steps = std::iter::successors(came[state], |step| *came.get(step.0.index())?);
            let mut word: Vec<Symbol> = steps.filter_map(|step| step.1).collect();
            word.reverse();
            return Some((state, word));
        }
        for edge in nfa.edges(state) {
            if came[edge.to].is_none() {
                came[edge.to] = Some((state, symbol(nfa, edge)));
                queue.push_back(edge.to);
            }
        }
    }
    None
}

/// A pumping length, and x, y and z of a word of at least that length, if the language is infinite.
///
/// The length is the number of states once the empty moves are removed. The path of x and the cycle
/// of y repeat no such state, so xy is no longer than that.
pub(super) fn pumping(nfa: &Nfa) -> Option<(usize, [Vec<Symbol>; 3])> {
    let component = components(nfa);
    let onto_cycle = |state: StateId| {
        nfa.edges(state).iter().find(|it| !it.is_empty() && component[it.to] == component[state])
    };
    let (turn, x) = search(nfa, nfa.starts(), |state| onto_cycle(state).is_some())?;
    let edge = onto_cycle(turn)?;
    let (_, mut y) = search(nfa, &[edge.to], |state| state == turn)?;
    y.insert(0, symbol(nfa, edge)?);
    let (_, end) = search(nfa, &[turn], |state| nfa.is_accepting(state))?;
    let length = landing_states(nfa).members().len();
    let more_turns = length.saturating_sub(x.len() + y.len() + end.len()).div_ceil(y.len());
    let z = [y.repeat(more_turns), end].concat();
    Some((length, [x, y, z]))
}
