//! Minimization by filling a table: a pair of states is marked once a word is known to tell them
//! apart. Up to cubic, so only for showing.

use crate::automaton::{Dfa, Limits, Result, StateId, SymbolSet};

/// A pair is later a cell of a report.
const PAIR_BYTES: usize = 400;

/// The length of the shortest word that tells a pair apart, and the column of its first symbol.
#[derive(Clone, Copy)]
pub(crate) struct Mark {
    pub round: usize,
    pub column: Option<usize>,
}

/// For each of `states`, its marks with the states before it. They must be closed under the moves,
/// with `None` as the state that missing moves lead to.
pub(crate) fn fill(
    dfa: &Dfa,
    states: &[Option<StateId>],
    columns: &[SymbolSet],
    limits: &Limits,
) -> Result<Vec<Vec<Option<Mark>>>> {
    limits
        .check_memory((PAIR_BYTES * states.len()).saturating_mul(states.len() + columns.len()))?;
    let place = |state| states.iter().position(|&other| other == state).expect("they are closed");
    let step = |state: Option<StateId>, symbols: &SymbolSet| dfa.next(state?, symbols.example());
    let targets = |&state| columns.iter().map(|symbols| place(step(state, symbols))).collect();
    let next: Vec<Vec<usize>> = states.iter().map(targets).collect();
    let rule = |at: usize| dfa.accepts[states[at]?];

    let mut marks: Vec<Vec<Option<Mark>>> = (0..states.len()).map(|row| vec![None; row]).collect();
    let mut open: Vec<(usize, usize)> =
        (0..states.len()).flat_map(|p| (0..p).map(move |q| (p, q))).collect();
    for round in 0.. {
        let before = open.len();
        open.retain(|&(p, q)| {
            let was_marked = |(&p, &q): (&usize, &usize)| {
                p != q && marks[p.max(q)][p.min(q)].is_some_and(|mark| mark.round < round)
            };
            let column = next[p].iter().zip(&next[q]).position(was_marked);
            if column.is_some() || rule(p) != rule(q) {
                marks[p][q] = Some(Mark { round, column });
            }
            marks[p][q].is_none()
        });
        if open.len() == before {
            break;
        }
    }
    Ok(marks)
}
