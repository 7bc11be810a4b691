//! move(T, a) for all classes `a` at once, from the edges of T's closure.

use super::closure::StateSet;
use crate::automaton::{ClassId, Classes, Nfa, RuleId, StateId};

/// Scratch space that sorts the targets of a set of states by class.
#[derive(Debug)]
pub(crate) struct Fanout<'a> {
    nfa: &'a Nfa,
    classes: &'a Classes,
    /// For each state, the end of the chain of lone empty moves that begins there. Without
    /// empty moves, it is empty.
    shortcuts: Vec<StateId>,
    closure: StateSet,
    targets: Vec<Vec<StateId>>,
    active: Vec<ClassId>,
}

impl<'a> Fanout<'a> {
    pub fn new(nfa: &'a Nfa, classes: &'a Classes) -> Self {
        let (closure, targets) =
            (StateSet::new(nfa.state_count()), vec![Vec::new(); classes.len()]);
        Self { nfa, classes, shortcuts: shortcuts(nfa), closure, targets, active: Vec::new() }
    }

    /// Follows every edge out of the closure of `states`. Returns the rule that the closure accepts.
    #[inline]
    pub fn follow(&mut self, states: &[StateId]) -> Option<RuleId> {
        for class in self.active.drain(..) {
            self.targets[class].clear();
        }
        // Without empty moves, a set is its own closure.
        let mut closure = states;
        if !self.shortcuts.is_empty() {
            self.closure.reset(states.iter().copied());
            let mut next = 0;
            while let Some(&state) = self.closure.members().get(next) {
                next += 1;
                for edge in self.nfa.edges(state).iter().take_while(|edge| edge.is_empty()) {
                    self.closure.insert(self.shortcuts[edge.to]);
                }
            }
            closure = self.closure.members();
        }
        let mut rule = None;
        for &state in closure {
            rule = RuleId::earliest(rule, self.nfa.accepts[state]);
            for edge in self.nfa.edges(state) {
                for &class in self.classes.of_label(edge.label) {
                    if self.targets[class].is_empty() {
                        self.active.push(class);
                    }
                    self.targets[class].push(edge.to);
                }
            }
        }
        self.active.sort_unstable();
        rule
    }

    /// The classes that lead somewhere, in order.
    #[inline]
    pub fn active(&self) -> &[ClassId] {
        &self.active
    }

    /// Where `class` leads, in no order and perhaps with repeats.
    #[inline]
    pub fn targets(&self, class: ClassId) -> &[StateId] {
        &self.targets[class]
    }
}

/// Collapses chains of states that only pass a run on. Without this, each word of a long union
/// built as a chain would walk the whole chain to reach the accepting state.
fn shortcuts(nfa: &Nfa) -> Vec<StateId> {
    if !nfa.edges.items().iter().any(|edge| edge.is_empty()) {
        return Vec::new();
    }
    let mut ends = vec![StateId::NONE; nfa.state_count()];
    let mut chain = Vec::new();
    for mut state in nfa.states() {
        while ends[state] == StateId::NONE {
            // A state points at itself while its chain is open, which also ends a loop.
            ends[state] = state;
            if let ([edge], false) = (nfa.edges(state), nfa.is_accepting(state))
                && edge.is_empty()
            {
                chain.push(state);
                state = edge.to;
            }
        }
        let end = ends[state];
        for link in chain.drain(..) {
            ends[link] = end;
        }
    }
    ends
}
