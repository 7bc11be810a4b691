//! The nondeterministic automaton, which is also the storage of a DFA.

use std::borrow::Cow;

use super::names::name_list;
use super::{
    Alphabet, Diagnostic, LabelId, Result, Rows, RuleId, Scanner, StateId, Symbol, SymbolSet,
};

/// A transition, seen from its source. Edges sort by label, then by target.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Edge {
    pub label: LabelId,
    pub to: StateId,
}

impl Edge {
    /// Whether this is an empty move.
    #[inline]
    pub fn is_empty(&self) -> bool {
        self.label == LabelId::EPSILON
    }
}

/// A finite automaton with empty moves and any number of start states.
///
/// It is always in one normal form, so that `==` compares automata and not the way they were built:
/// all the symbols between two states share one edge, and a state's edges are sorted, with the
/// empty moves first. Make one with a [`Builder`](super::Builder).
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Nfa {
    pub(crate) alphabet: Alphabet,
    /// The distinct labels, sorted, after a placeholder for the empty move.
    pub(crate) labels: Vec<SymbolSet>,
    pub(crate) edges: Rows<Edge>,
    /// Sorted, and never empty.
    pub(crate) starts: Vec<StateId>,
    pub(crate) accepts: Vec<Option<RuleId>>,
    pub(crate) names: Option<Vec<String>>,
    pub(crate) scanner: Option<Scanner>,
}

impl Nfa {
    /// How many states there are. There is always at least one.
    #[inline]
    pub fn state_count(&self) -> usize {
        self.accepts.len()
    }

    /// The states, in order.
    pub fn states(&self) -> impl DoubleEndedIterator<Item = StateId> + Clone + use<> {
        (0..self.state_count()).map(StateId::new)
    }

    /// The start states, in order.
    pub fn starts(&self) -> &[StateId] {
        &self.starts
    }

    /// Whether `state` accepts.
    #[inline]
    pub fn is_accepting(&self, state: StateId) -> bool {
        self.accepts[state].is_some()
    }

    /// The label and the target of each transition out of `state`. `None` is the empty move.
    pub fn transitions(
        &self,
        state: StateId,
    ) -> impl Iterator<Item = (Option<&SymbolSet>, StateId)> {
        self.edges(state).iter().map(|edge| (self.label(edge), edge.to))
    }

    /// What the symbols are.
    pub fn alphabet(&self) -> &Alphabet {
        &self.alphabet
    }

    /// Whether the states have display names.
    pub fn has_names(&self) -> bool {
        self.names.is_some()
    }

    /// The display name of `state`, or else its number.
    pub fn name(&self, state: StateId) -> Cow<'_, str> {
        match &self.names {
            Some(names) => Cow::Borrowed(&names[state]),
            None => Cow::Owned(state.index().to_string()),
        }
    }

    /// The first state with this display name, or else the state with this number.
    pub fn state(&self, name: &str) -> Result<StateId> {
        let named = self.names.iter().flatten().position(|other| other == name);
        let numbered = || name.parse().ok().filter(|&index| index < self.state_count());
        named.or_else(numbered).map(StateId::new).ok_or_else(|| {
            let first: Vec<_> = self.states().take(10).map(|state| self.name(state)).collect();
            let rest = if self.state_count() > first.len() { ", ..." } else { "" };
            let help = format!("the states are {}{rest}", first.join(", "));
            Diagnostic::new(format!("there is no state {name:?}")).help(help).into()
        })
    }

    /// The states in `lists`, each of which is one name or several with commas between them.
    pub fn states_named(&self, lists: &[String]) -> Result<Vec<StateId>> {
        let is_name = |name: &str| self.state(name).is_ok();
        lists
            .iter()
            .flat_map(|list| name_list(list, is_name))
            .map(|name| self.state(name))
            .collect()
    }

    /// Whether the automaton has a scanner's rules.
    pub fn is_scanner(&self) -> bool {
        self.scanner.is_some()
    }

    #[inline]
    pub(crate) fn edges(&self, state: StateId) -> &[Edge] {
        self.edges.row(state)
    }

    pub(crate) fn all_edges(&self) -> impl Iterator<Item = (StateId, Edge)> + Clone {
        let rows = self.states().zip(self.edges.iter());
        rows.flat_map(|(from, row)| row.iter().map(move |&edge| (from, edge)))
    }

    /// The moves out of `state`, a symbol at a time. `None` is the empty move.
    pub(crate) fn single_moves(
        &self,
        state: StateId,
    ) -> impl Iterator<Item = (Option<Symbol>, StateId)> {
        self.edges(state).iter().flat_map(|edge| {
            let symbols = self.labels[edge.label].iter().map(Some);
            edge.is_empty()
                .then_some(None)
                .into_iter()
                .chain(symbols)
                .map(|symbol| (symbol, edge.to))
        })
    }

    /// The edges turned round: row `q` has the edges into `q`, each with its source as `to`.
    pub(crate) fn incoming(&self) -> Rows<Edge> {
        let turned =
            self.all_edges().map(|(from, edge)| (edge.to.index(), Edge { to: from, ..edge }));
        Rows::group(self.state_count(), turned)
    }

    pub(crate) fn label(&self, edge: &Edge) -> Option<&SymbolSet> {
        (!edge.is_empty()).then(|| &self.labels[edge.label])
    }

    pub(crate) fn accepting(&self) -> impl Iterator<Item = StateId> + Clone {
        self.states().filter(|&state| self.is_accepting(state))
    }

    /// Every state where a run can begin: the starts, and a scanner's entries.
    pub(crate) fn roots(&self) -> impl Iterator<Item = StateId> {
        self.starts.iter().copied().chain(self.scanner.iter().flat_map(Scanner::entries))
    }

    /// The symbols that some transition reads.
    pub fn symbols_in_use(&self) -> SymbolSet {
        SymbolSet::union_of(&self.labels)
    }

    /// The symbols that a complete automaton must cover: those declared, or else those in use.
    pub(crate) fn working_alphabet(&self) -> SymbolSet {
        self.alphabet.declared().cloned().unwrap_or_else(|| self.symbols_in_use())
    }

    /// The token that a scanner's `state` accepts.
    pub(crate) fn token(&self, state: StateId) -> Option<&str> {
        Some(self.scanner.as_ref()?.caption(self.accepts[state]?))
    }
}
