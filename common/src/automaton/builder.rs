//! Putting an automaton together.

use super::labels::Labels;
use super::{Alphabet, Edge, LabelId, Limits, Nfa, Result, Rows, RuleId, StateId, SymbolSet};

/// `finish` holds each edge twice: with its source, and in its row. A state has a rule and a row.
const EDGE_BYTES: usize = size_of::<(StateId, Edge)>() + size_of::<Edge>();
const STATE_BYTES: usize = size_of::<Option<RuleId>>() + size_of::<u32>();

/// Collects states and transitions in any order. Its methods panic on a state that it did not make.
///
/// ```
/// use statepipe_common::{Alphabet, Builder, SymbolSet};
///
/// let mut builder = Builder::new(Alphabet::default());
/// let (start, end) = (builder.add_state(), builder.add_state());
/// builder.add_start(start);
/// builder.add_transition(start, Some(&SymbolSet::single('a'.into())), end);
/// builder.accept(end);
/// assert_eq!(builder.finish().state_count(), 2);
/// ```
#[derive(Debug)]
pub struct Builder {
    alphabet: Alphabet,
    universe: SymbolSet,
    labels: Labels,
    edges: Vec<(StateId, Edge)>,
    starts: Vec<StateId>,
    accepts: Vec<Option<RuleId>>,
}

impl Builder {
    /// An automaton with no states yet.
    pub fn new(alphabet: Alphabet) -> Self {
        let (universe, labels) = (alphabet.universe(), Labels::new());
        Self { alphabet, universe, labels, edges: vec![], starts: vec![], accepts: vec![] }
    }

    /// Adds a state that does not accept.
    pub fn add_state(&mut self) -> StateId {
        self.add_states(1)
    }

    /// Makes `state` a start state.
    pub fn add_start(&mut self, state: StateId) {
        assert!(state.index() < self.state_count(), "no such state");
        self.starts.push(state);
    }

    /// Makes `state` accept.
    pub fn accept(&mut self, state: StateId) {
        self.set_rule(state, Some(RuleId::FIRST));
    }

    /// Adds a transition on those of `symbols` that are in the alphabet. `None` is the empty move.
    pub fn add_transition(&mut self, from: StateId, symbols: Option<&SymbolSet>, to: StateId) {
        assert!(from.max(to).index() < self.state_count(), "no such state");
        if let Some(label) = symbols.map_or(Some(LabelId::EPSILON), |symbols| self.label(symbols)) {
            self.add_edge(from, label, to);
        }
    }

    /// The automaton. If no start state was given, it gets a new one that leads nowhere.
    pub fn finish(mut self) -> Nfa {
        if self.starts.is_empty() {
            let start = self.add_state();
            self.starts.push(start);
        }
        let rows = Rows::from_pairs(self.state_count(), std::mem::take(&mut self.edges));
        self.finish_rows(rows)
    }

    /// As [`Self::finish`], for edges that are in rows already.
    pub(super) fn finish_rows(mut self, mut edges: Rows<Edge>) -> Nfa {
        self.starts.sort_unstable();
        self.starts.dedup();
        let labels = self.labels.normalize(&mut edges);
        let Self { alphabet, starts, accepts, .. } = self;
        Nfa { alphabet, labels, edges, starts, accepts, names: None, scanner: None }
    }

    pub(crate) fn state_count(&self) -> usize {
        self.accepts.len()
    }

    /// Adds `count` states and returns the first.
    pub(crate) fn add_states(&mut self, count: usize) -> StateId {
        let first = self.accepts.len();
        self.accepts.resize(first + count, None);
        StateId::new(first)
    }

    pub(crate) fn set_rule(&mut self, state: StateId, rule: Option<RuleId>) {
        self.accepts[state] = rule;
    }

    /// The label for those of `symbols` that are in the alphabet, unless there are none.
    pub(crate) fn label(&mut self, symbols: &SymbolSet) -> Option<LabelId> {
        let symbols = symbols.intersect(&self.universe);
        (!symbols.is_empty()).then(|| self.labels.intern(&symbols))
    }

    /// What each label of `source` is here.
    pub(crate) fn labels_of(&mut self, source: &Nfa) -> Vec<Option<LabelId>> {
        let translated = source.labels[1..].iter().map(|set| {
            let set = self.alphabet.translate(set, &source.alphabet);
            self.label(&set)
        });
        std::iter::once(Some(LabelId::EPSILON)).chain(translated).collect()
    }

    #[inline]
    pub(crate) fn add_edge(&mut self, from: StateId, label: LabelId, to: StateId) {
        self.edges.push((from, Edge { label, to }));
    }

    #[inline]
    pub(crate) fn add_empty(&mut self, from: StateId, to: StateId) {
        self.add_edge(from, LabelId::EPSILON, to);
    }

    /// Takes over a whole list of edges at once, without a copy.
    pub(crate) fn set_edges(&mut self, edges: Vec<(StateId, Edge)>) {
        self.edges = edges;
    }

    /// Begins with the states of `source`, which start and accept as they do there, but no edges.
    pub(crate) fn with_states_of(source: &Nfa, alphabet: Alphabet) -> Self {
        let mut builder = Self::new(alphabet);
        builder.add_states(source.state_count());
        for &state in source.starts() {
            builder.add_start(state);
        }
        for state in source.accepting() {
            builder.accept(state);
        }
        builder
    }

    /// Copies the states and edges of `source`, and returns what its states are called here.
    /// None of them starts or accepts yet.
    pub(crate) fn append(&mut self, source: &Nfa) -> impl Fn(StateId) -> StateId + use<> {
        let base = self.add_states(source.state_count());
        let moved = move |state: StateId| StateId(base.0 + state.0);
        let labels = self.labels_of(source);
        for (from, edge) in source.all_edges() {
            if let Some(label) = labels[edge.label] {
                self.add_edge(moved(from), label, moved(edge.to));
            }
        }
        moved
    }

    /// Checks the limits in step number `step` of a construction that holds `extra` bytes itself.
    pub(crate) fn check(&self, limits: &Limits, step: usize, extra: usize) -> Result<()> {
        let own =
            EDGE_BYTES * self.edges.len() + STATE_BYTES * self.state_count() + self.labels.memory();
        limits.check_step(step, self.state_count(), own + extra)
    }
}
