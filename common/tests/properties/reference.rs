//! Plain, slow ways to the right answers, and short ways to call the library.

use std::collections::BTreeSet;

use statepipe_common::algorithms::{determinize, minimize};
use statepipe_common::regex::{Options, Pattern, compile};
use statepipe_common::{Dfa, Limits, Nfa, StateId, Symbol};

pub type Word = Vec<Symbol>;

pub fn limits() -> Limits {
    Limits::default()
}

pub fn compiled(pattern: &str, options: &Options) -> Nfa {
    compile(&[Pattern::new(pattern)], options, &limits(), &mut vec![])
        .unwrap_or_else(|error| panic!("{pattern}: {error}"))
}

pub fn minimal(nfa: &Nfa) -> Dfa {
    minimize(&determinize(nfa, &limits()).unwrap(), &limits()).unwrap()
}

/// Every word of up to `longest` of the `symbols`, shortest first and then in order.
pub fn words<T: Clone>(symbols: &[T], longest: usize) -> Vec<Vec<T>> {
    let (mut all, mut next) = (vec![vec![]], 0);
    while all[next].len() < longest {
        let word: Vec<T> = all[next].clone();
        all.extend(symbols.iter().map(|symbol| [&word[..], std::slice::from_ref(symbol)].concat()));
        next += 1;
    }
    all
}

/// The states that `word` leads to from `starts`.
pub fn reached(nfa: &Nfa, starts: &[StateId], word: &[Symbol]) -> BTreeSet<StateId> {
    let close = |mut todo: Vec<StateId>| {
        let mut set = BTreeSet::new();
        while let Some(state) = todo.pop() {
            if set.insert(state) {
                todo.extend(
                    nfa.transitions(state).filter(|edge| edge.0.is_none()).map(|edge| edge.1),
                );
            }
        }
        set
    };
    word.iter().fold(close(starts.to_vec()), |set, &symbol| {
        let edges = set.into_iter().flat_map(|state| nfa.transitions(state));
        close(
            edges
                .filter(|edge| edge.0.is_some_and(|label| label.contains(symbol)))
                .map(|edge| edge.1)
                .collect(),
        )
    })
}

pub fn accepts_from(nfa: &Nfa, starts: &[StateId], word: &[Symbol]) -> bool {
    reached(nfa, starts, word).into_iter().any(|state| nfa.is_accepting(state))
}

pub fn accepts(nfa: &Nfa, word: &[Symbol]) -> bool {
    accepts_from(nfa, nfa.starts(), word)
}
