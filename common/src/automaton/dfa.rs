//! The deterministic automaton.

use std::ops::Deref;

use super::{Alphabet, Builder, Classes, Edge, LabelId, Move, Nfa, Rows, RuleId, Scanner};
use super::{RowSet, StateId, Symbol, SymbolSet};

/// An automaton with one start state, no empty moves, and at most one move for a state and symbol.
///
/// It is partial: a missing transition rejects. Since every DFA is an NFA, it derefs to [`Nfa`].
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Dfa(pub(crate) Nfa);

impl Dfa {
    /// The start state.
    pub fn start(&self) -> StateId {
        self.starts[0]
    }

    /// Where `symbol` leads from `state`.
    pub fn next(&self, state: StateId, symbol: Symbol) -> Option<StateId> {
        let mut edges = self.edges(state).iter();
        edges.find(|edge| self.labels[edge.label].contains(symbol)).map(|edge| edge.to)
    }

    /// The DFA that starts in state 0 and has these moves.
    pub(crate) fn from_moves(
        alphabet: &Alphabet,
        classes: &Classes,
        moves: Rows<Move>,
        accepts: &[Option<RuleId>],
        scanner: Option<Scanner>,
    ) -> Self {
        let mut builder = Builder::new(alphabet.clone());
        let start = builder.add_states(accepts.len());
        builder.add_start(start);
        for (state, &rule) in accepts.iter().enumerate() {
            builder.set_rule(StateId::new(state), rule);
        }
        let labels: Vec<LabelId> = (classes.sets().iter())
            .map(|set| builder.label(set).expect("a class lies within the alphabet"))
            .collect();
        let edges = moves.map(|step| Edge { label: labels[step.class], to: step.to });
        Self(Nfa { scanner, ..builder.finish_rows(edges) })
    }
}

impl From<Dfa> for Nfa {
    fn from(dfa: Dfa) -> Self {
        dfa.0
    }
}

impl Deref for Dfa {
    type Target = Nfa;

    fn deref(&self) -> &Nfa {
        &self.0
    }
}

/// An NFA or a DFA, as a file holds it. It derefs to [`Nfa`].
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Automaton {
    /// Not known to be deterministic.
    Nfa(Nfa),
    /// Deterministic.
    Dfa(Dfa),
}

impl Automaton {
    /// A DFA if `nfa` is deterministic, and else the NFA.
    pub fn classify(nfa: Nfa) -> Self {
        if nfa.clash().is_none() { Self::Dfa(Dfa(nfa)) } else { Self::Nfa(nfa) }
    }

    /// The automaton, whichever it is.
    pub fn into_nfa(self) -> Nfa {
        match self {
            Self::Nfa(nfa) | Self::Dfa(Dfa(nfa)) => nfa,
        }
    }

    /// `nfa` or `dfa`.
    pub(crate) fn kind(&self) -> &'static str {
        match self {
            Self::Nfa(_) => "nfa",
            Self::Dfa(_) => "dfa",
        }
    }
}

impl Deref for Automaton {
    type Target = Nfa;

    fn deref(&self) -> &Nfa {
        match self {
            Self::Nfa(nfa) | Self::Dfa(Dfa(nfa)) => nfa,
        }
    }
}

impl From<Nfa> for Automaton {
    fn from(nfa: Nfa) -> Self {
        Self::Nfa(nfa)
    }
}

impl From<Dfa> for Automaton {
    fn from(dfa: Dfa) -> Self {
        Self::Dfa(dfa)
    }
}

/// Why an automaton is not deterministic.
#[derive(Debug)]
pub(crate) enum Clash {
    Starts,
    EmptyMove(StateId, Edge),
    Overlap(StateId, Edge, Edge),
}

impl Nfa {
    /// The first thing that keeps this automaton from being a DFA.
    pub(crate) fn clash(&self) -> Option<Clash> {
        if self.starts.len() > 1 {
            return Some(Clash::Starts);
        }
        let hull = |set: &SymbolSet| {
            set.ranges().first().zip(set.ranges().last()).map(|(a, b)| (a.0, b.1))
        };
        let hulls: Vec<_> = self.labels.iter().map(|set| hull(set).unwrap_or_default()).collect();
        let mut checked = RowSet::default();
        for (from, row) in self.states().zip(self.edges.iter()) {
            if let Some(&edge) = row.first().filter(|edge| edge.is_empty()) {
                return Some(Clash::EmptyMove(from, edge));
            }
            // Most rows have labels that lie one after the other. The rest tend to repeat.
            if row.windows(2).all(|pair| hulls[pair[0].label].1 < hulls[pair[1].label].0) {
                continue;
            }
            let labels: Vec<LabelId> = row.iter().map(|edge| edge.label).collect();
            let is_new = checked.insert(&labels);
            if !is_new {
                continue;
            }
            let ranges = |&edge: &Edge| {
                self.labels[edge.label].ranges().iter().map(move |&range| (range, edge))
            };
            let mut ranges: Vec<_> = row.iter().flat_map(ranges).collect();
            ranges.sort();
            if let Some(pair) = ranges.windows(2).find(|pair| pair[1].0.0 <= pair[0].0.1) {
                return Some(Clash::Overlap(from, pair[0].1, pair[1].1));
            }
        }
        None
    }
}
