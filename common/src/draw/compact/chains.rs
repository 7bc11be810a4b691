//! Chains: paths that are drawn as one arrow.
//!
//! A state is *inner* if one arrow enters it, one leaves it, and nothing else refers to it. The inner
//! states of a chain accept the same rule and have the same default, so one note describes them all.

use super::Arrows;
use crate::automaton::{StateId, Unit};
use crate::draw::arrows::Arrow;
use crate::draw::scope::Scope;

/// Most chains are one transition, and have no inner states.
pub(super) struct Chain<'a> {
    pub from: StateId,
    pub inner: Vec<StateId>,
    pub to: StateId,
    /// One more than there are inner states.
    pub steps: Vec<Arrow<'a>>,
}

impl<'a> Chain<'a> {
    pub fn single(from: StateId, arrow: Arrow<'a>, to: StateId) -> Self {
        Self { from, inner: Vec::new(), to, steps: vec![arrow] }
    }
}

/// A chain of more different steps is cut, so that its label stays small and the picture can wrap.
const MOST_RUNS: usize = 32;
const MOST_CLASSES: usize = 5;

/// All `arrows`, joined into chains where they can be.
pub(super) fn join<'a>(
    scope: &Scope,
    arrows: &Arrows<'a>,
    defaults: &[Option<StateId>],
) -> Vec<Chain<'a>> {
    let mut is_inner = inner_states(scope, arrows, defaults);
    let marks = |state: StateId| (scope.nfa.accepts[state], defaults[state]);
    let mut chains = Vec::new();
    let mut is_done = vec![false; arrows.len()];
    // What is left after the states that are not inner lies on cycles that nothing enters.
    let (inner, outer): (Vec<_>, Vec<_>) = scope.states().partition(|&state| is_inner[state]);
    let mut pending: Vec<StateId> = outer.into_iter().chain(inner).rev().collect();
    while let Some(from) = pending.pop() {
        if std::mem::replace(&mut is_done[from], true) {
            continue;
        }
        is_inner[from] = false;
        for &(arrow, to) in &arrows[from] {
            let mut chain = Chain::single(from, arrow, to);
            let mut runs = 1;
            let mut classes = usize::from(is_class(arrow));
            while is_inner[chain.to] {
                let state = chain.to;
                let (next, to) = arrows[chain.to][0];
                if chain.steps.last() != Some(&next) {
                    runs += 1;
                    classes += usize::from(is_class(next));
                }
                let is_alike =
                    chain.inner.first().is_none_or(|&first| marks(first) == marks(state));
                if !is_alike || runs > MOST_RUNS || classes > MOST_CLASSES {
                    is_inner[state] = false;
                    pending.push(state);
                    break;
                }
                is_done[state] = true;
                chain.inner.push(state);
                chain.steps.push(next);
                chain.to = to;
            }
            chains.push(chain);
        }
    }
    chains
}

/// Whether `arrow` has more symbols than the cases of one letter.
fn is_class(arrow: Arrow) -> bool {
    arrow.symbols.is_some_and(|set| set.len() > 4)
}

fn inner_states(scope: &Scope, arrows: &Arrows, defaults: &[Option<StateId>]) -> Vec<bool> {
    // A list such as `ε,a` or `coin,push` has no brackets that would hold it together in a chain.
    let is_one_item = |arrow: Arrow| {
        let has_class = scope.nfa.alphabet.unit() != Unit::Symbol;
        arrow.symbols.is_none_or(|set| !arrow.is_empty && (has_class || set.only().is_some()))
    };
    let mut ways_in = vec![0; arrows.len()];
    let mut is_inner: Vec<bool> = arrows.iter().map(|arrows| arrows.len() == 1).collect();
    for from in scope.states() {
        for &(arrow, to) in &arrows[from] {
            ways_in[to] += 1;
            if !is_one_item(arrow) {
                is_inner[from] = false;
                is_inner[to] = false;
            }
        }
    }
    let referred_to = defaults.iter().flatten().chain(&scope.on_rim).chain(scope.path.last());
    for state in referred_to.copied().chain(scope.nfa.roots()) {
        is_inner[state] = false;
    }
    for state in scope.states() {
        is_inner[state] &= ways_in[state] == 1;
    }
    is_inner
}
