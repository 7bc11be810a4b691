//! The run of an automaton on one word, step by step.

use std::ops::Range;

use crate::algorithms::closure::StateSet;
use crate::algorithms::reach::live;
use crate::algorithms::search::{Origin, Search, VisitId};
use crate::automaton::{Limits, Nfa, Result, StateId, Symbol, SymbolSet};
use crate::text::symbols;

/// Bytes that are charged for a state after a symbol: its visit and its place in a set, in lists
/// that may have doubled.
const VISIT_BYTES: usize = 96;
/// Bytes that are charged for a symbol of the word, with its set.
const STEP_BYTES: usize = 256;

/// The states after each symbol of a word, for [`Report::trace`](crate::explain::Report::trace)
/// and for pictures.
#[derive(Clone, Debug)]
pub struct Trace {
    /// The symbols, as they are written.
    pub(crate) symbols: Vec<Vec<u8>>,
    /// The states before the first symbol and after each, until none is left.
    pub(crate) sets: Vec<Vec<StateId>>,
    /// A way to acceptance, or else one that reads as much as any.
    pub(crate) path: Vec<StateId>,
    /// How many symbols were read while the word could still be accepted.
    pub(crate) hopeful: usize,
    /// The symbols that could have come after those.
    pub(crate) expected: SymbolSet,
    /// Whether the word could have ended after those.
    pub(crate) could_end: bool,
}

impl Trace {
    /// Runs `nfa` on `word`.
    pub fn new(nfa: &Nfa, word: &[u8], limits: &Limits) -> Result<Self> {
        let steps = symbols(word, &nfa.alphabet);
        let Runs { search, sets, last_visits } =
            Runs::new(nfa, steps.iter().map(|&(_, symbol)| symbol), limits)?;

        let live = live(nfa);
        let hopeful =
            sets.iter().rposition(|set| set.iter().any(|&state| live.contains(state))).unwrap_or(0);
        let onward = sets[hopeful]
            .iter()
            .flat_map(|&state| nfa.edges(state))
            .filter(|edge| live.contains(edge.to));
        let expected = SymbolSet::union_of(onward.filter_map(|edge| nfa.label(edge)));
        let could_end = sets[hopeful].iter().any(|&state| nfa.is_accepting(state));

        let accepted = could_end && hopeful == steps.len();
        let end = last_visits
            .clone()
            .find(|&visit| accepted && nfa.is_accepting(search[visit].vertex))
            .unwrap_or(last_visits.start);
        let path = search.path_to(end).iter().map(|visit| visit.vertex).collect();
        let symbols = steps.into_iter().map(|(text, _)| text.to_vec()).collect();
        Ok(Self { symbols, sets, path, hopeful, expected, could_end })
    }

    /// Whether the word is accepted.
    pub fn accepted(&self) -> bool {
        self.could_end && self.hopeful == self.symbols.len()
    }
}

/// All runs on a word. The search is breadth first, so that a path takes no needless empty moves.
struct Runs {
    /// It visits a state at most once at each position.
    search: Search<StateId, ()>,
    /// As in [`Trace`].
    sets: Vec<Vec<StateId>>,
    /// The visits at the last position that has any.
    last_visits: Range<VisitId>,
}

impl Runs {
    /// A `None` in `word` is a symbol outside the alphabet.
    fn new(
        nfa: &Nfa,
        mut word: impl Iterator<Item = Option<Symbol>>,
        limits: &Limits,
    ) -> Result<Self> {
        let mut runs = Self { search: Search::new(), sets: Vec::new(), last_visits: 0..0 };
        let mut current = StateSet::new(nfa.state_count());
        for &start in nfa.starts() {
            runs.arrive(start, None, &mut current);
        }
        loop {
            while let Some((visit, state)) = runs.search.next_unexpanded() {
                for edge in nfa.edges(state).iter().filter(|edge| edge.is_empty()) {
                    runs.arrive(edge.to, Some(visit), &mut current);
                }
            }
            runs.sets.push(current.sorted().to_vec());
            if current.members().is_empty() {
                return Ok(runs);
            }
            let visit_count = runs.search.visits().len();
            runs.last_visits = runs.last_visits.end..visit_count;
            limits.check_memory(VISIT_BYTES * visit_count + STEP_BYTES * runs.sets.len())?;

            let Some(symbol) = word.next() else { return Ok(runs) };
            current.reset([]);
            for visit in runs.last_visits.clone() {
                for edge in nfa.edges(runs.search[visit].vertex) {
                    if symbol.is_some_and(|symbol| nfa.labels[edge.label].contains(symbol)) {
                        runs.arrive(edge.to, Some(visit), &mut current);
                    }
                }
            }
        }
    }

    /// Visits `state`, unless it is already among the `current` ones.
    fn arrive(&mut self, state: StateId, from: Option<VisitId>, current: &mut StateSet) {
        if !current.contains(state) {
            current.insert(state);
            self.search.add(state, from.map(|parent| Origin { parent, label: () }));
        }
    }
}
