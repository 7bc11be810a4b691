//! The run of an automaton on one word, step by step.

use crate::algorithms::closure::StateSet;
use crate::algorithms::reach::live;
use crate::automaton::{Limits, Nfa, Result, StateId, SymbolSet};
use crate::text::symbols;

/// A state that the run is in, and the index of the visit from which it came there.
#[derive(Clone, Copy, Debug)]
struct Visit {
    state: StateId,
    from: Option<usize>,
}

/// A visit stands in two lists that may have doubled. A step keeps its symbol and its set.
const VISIT_BYTES: usize = 4 * size_of::<Visit>();
const STEP_BYTES: usize = 256;

/// The states after each symbol of a word, for [`explain::trace`](crate::explain::trace)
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
        let mut visits: Vec<Visit> = Vec::new();
        let (mut sets, mut last) = (Vec::new(), 0..0);
        let mut current = StateSet::new(nfa.state_count());
        let mut arrivals: Vec<Visit> =
            nfa.starts.iter().map(|&state| Visit { state, from: None }).collect();
        for position in 0..=steps.len() {
            // Breadth first, so that a path takes no needless empty moves.
            let (first, mut next) = (visits.len(), 0);
            current.reset([]);
            while let Some(&visit) = arrivals.get(next) {
                next += 1;
                if !current.contains(visit.state) {
                    current.insert(visit.state);
                    let empty_moves = nfa.edges(visit.state).iter().filter(|edge| edge.is_empty());
                    arrivals.extend(
                        empty_moves.map(|edge| Visit { state: edge.to, from: Some(visits.len()) }),
                    );
                    visits.push(visit);
                }
            }
            sets.push(current.sorted().to_vec());
            if visits.len() == first {
                break;
            }
            last = first..visits.len();
            limits.check_memory(VISIT_BYTES * visits.len() + STEP_BYTES * sets.len())?;
            arrivals.clear();
            let symbol = steps.get(position).and_then(|step| step.1);
            for index in last.clone() {
                let edges = nfa.edges(visits[index].state).iter();
                let taken = edges.filter(|edge| {
                    symbol.is_some_and(|symbol| nfa.labels[edge.label].contains(symbol))
                });
                arrivals.extend(taken.map(|edge| Visit { state: edge.to, from: Some(index) }));
            }
        }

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
        let end = last
            .clone()
            .find(|&index| accepted && nfa.is_accepting(visits[index].state))
            .unwrap_or(last.start);
        let mut path: Vec<StateId> = std::iter::successors(Some(end), |&index| visits[index].from)
            .map(|index| visits[index].state)
            .collect();
        path.reverse();
        let symbols = steps.into_iter().map(|(text, _)| text.to_vec()).collect();
        Ok(Self { symbols, sets, path, hopeful, expected, could_end })
    }

    /// Whether the word is accepted.
    pub fn accepted(&self) -> bool {
        self.could_end && self.hopeful == self.symbols.len()
    }
}
