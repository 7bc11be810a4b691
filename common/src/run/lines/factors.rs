//! What every accepted word must contain, found in the automaton's graph.
//!
//! The *factor* of a state is a set of bytes for each of the last few steps into it. A *cut* is a
//! set of states that every accepting run passes. So each accepted word contains a string that fits
//! the factor of a state in the cut, and the best cut is the one with the rarest factors. A factor
//! is a literal that may have several bytes in a place, as `[0-9]:[0-9]` or `(?i)holmes` need.

use std::collections::VecDeque;

use hashbrown::HashMap;
use regex_syntax::utf8::Utf8Sequences;

use crate::algorithms::closure::{StateSet, ones};
use crate::algorithms::reach::trim;
use crate::automaton::{Alphabet, Builder, Edge, Nfa, REPLACEMENT, Rows, StateId, SymbolSet, Unit};

/// The most bytes in a factor.
const DEPTH: usize = 12;

/// How many places of a factor the first pass of a search looks at, and what a false hit on those
/// costs, as a share of a line that has the whole factor.
const PROBED: usize = 3;
const PROBED_WEIGHT: f64 = 0.25;

/// The text may have runs of a class that the sample lacks, as source code has tables of digits. So
/// a class is taken to be commoner by this share for each byte after its first.
const MARGIN: f64 = 0.0005;

/// A probe has a bit for each bucket. With more factors than that, some have to share a bucket.
const BUCKETS: usize = u8::BITS as usize;

/// A larger automaton would take too long to study.
pub(super) const MOST_EDGES: usize = 4000;

/// A class with more sequences of UTF-8 stands for any character beyond ASCII. `.` has eight.
const MOST_SEQUENCES: usize = 7;

/// A literal that may allow several bytes in a place.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Factor {
    /// The last place comes first.
    places: Vec<Bytes>,
}

impl Factor {
    /// The most places that a factor has.
    pub const MAX_LENGTH: usize = DEPTH;

    /// Factors, one of which every word of `nfa` contains, and which are rare in text like `sample`.
    pub fn required(nfa: &Nfa, sample: &[u8]) -> Option<Vec<Self>> {
        if nfa.edges.items().len() > MOST_EDGES || nfa.alphabet.unit() == Unit::Symbol {
            return None;
        }
        let graph = trim(&on_bytes(nfa));
        let all = all_factors(&graph);
        let shares = byte_shares(sample);
        let cut_with = |margin| best_cut(&graph, &all, &odds(&all, &shares, margin));
        let mut cut = cut_with(MARGIN)?;
        // The margin can favour a long list of words over one class, which is cheaper to probe for.
        if cut.len() > BUCKETS
            && let Some(other) = cut_with(0.0)
            && other.len() < cut.len()
        {
            cut = other;
        }
        // An empty factor is found everywhere.
        let is_useful = !cut.is_empty() && cut.iter().all(|factor| factor.length() > 0);
        is_useful.then_some(cut)
    }

    /// How many places it has.
    pub fn length(&self) -> usize {
        self.places.len()
    }

    /// The bytes that may stand `depth` places before its last, in rising order. Before its first, all may.
    #[inline]
    pub fn allowed(&self, depth: usize) -> impl Iterator<Item = u8> {
        self.places.get(depth).unwrap_or(&Bytes([u64::MAX; 4])).iter()
    }
}

/// A set of bytes, with a bit for each.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
struct Bytes([u64; 4]);

impl Bytes {
    fn new(set: &SymbolSet) -> Self {
        let mut bits = [0; 4];
        for byte in set.iter() {
            bits[byte as usize / 64] |= 1 << (byte % 64);
        }
        Self(bits)
    }

    #[inline]
    fn iter(&self) -> impl Iterator<Item = u8> {
        ones(&self.0).map(|byte| byte as u8)
    }

    fn len(&self) -> usize {
        self.0.iter().map(|word| word.count_ones() as usize).sum()
    }

    /// Returns whether the set has grown.
    fn add(&mut self, other: Self) -> bool {
        let before =
            std::mem::replace(self, Self(std::array::from_fn(|at| self.0[at] | other.0[at])));
        before != *self
    }
}

/// The share of each byte in `sample`. One that it lacks may still come, so each counts once more.
fn byte_shares(sample: &[u8]) -> [f64; 256] {
    let mut counts = [1u32; 256];
    for &byte in sample {
        counts[usize::from(byte)] += 1;
    }
    counts.map(|count| f64::from(count) / (sample.len() + counts.len()) as f64)
}

/// How likely each factor is in a place, if each further byte of a class adds `margin`.
fn odds(factors: &[Factor], shares: &[f64; 256], margin: f64) -> Vec<f64> {
    let sum = |set: &Bytes| {
        let seen: f64 = set.iter().map(|byte| shares[usize::from(byte)]).sum();
        (seen + margin * set.len().saturating_sub(1) as f64).min(1.0)
    };
    let mut known = HashMap::new();
    let of_factor = |factor: &Factor| {
        let (mut whole, mut rarest) = (1.0, [1.0; PROBED]);
        for run in factor.places.chunk_by(Bytes::eq) {
            let own = *known.entry(run[0]).or_insert_with(|| sum(&run[0]));
            whole *= own.powi(run.len() as i32);
            for _ in 0..run.len().min(PROBED) {
                let mut next = own;
                for kept in &mut rarest {
                    (*kept, next) = (next.min(*kept), next.max(*kept));
                }
            }
        }
        whole + PROBED_WEIGHT * rarest.iter().product::<f64>()
    };
    factors.iter().map(of_factor).collect()
}

/// The factors of the cut whose likeliest state has the lowest `odds`.
fn best_cut(graph: &Nfa, all: &[Factor], odds: &[f64]) -> Option<Vec<Factor>> {
    let avoids = |bound: f64| {
        let reached = reach(graph.starts(), &graph.edges, |state| odds[state] <= bound);
        graph.accepting().any(|state| reached.contains(state) && odds[state] > bound)
    };
    let mut bounds = odds.to_vec();
    bounds.sort_by(f64::total_cmp);
    let bound = *bounds.get(bounds.partition_point(|&bound| avoids(bound)))?;

    // Of the rare states, take the first on each path. Some only lead back, as in a DFA's loops.
    let first = reach(graph.starts(), &graph.edges, |state| odds[state] <= bound);
    let is_cut = |state| first.contains(state) && odds[state] <= bound;
    let last = reach(&graph.accepting().collect::<Vec<_>>(), &graph.incoming(), is_cut);
    let states = last.members().iter().copied().filter(|&state| is_cut(state));
    // Where runs have only one way on, a later state serves as well, and has the longer factor.
    let extend = |mut state: StateId| {
        while let [Edge { to, .. }] = *graph.edges(state)
            && !graph.is_accepting(state)
            && odds[to] <= odds[state]
        {
            state = to;
        }
        state
    };
    let mut factors: Vec<Factor> = states.map(|state| all[extend(state)].clone()).collect();
    // Neighbours share a bucket, and a short factor lets all bytes pass beyond its length.
    factors.sort_by(|a, b| (a.length(), a).cmp(&(b.length(), b)));
    factors.dedup();
    Some(factors)
}

/// The states that `edges` lead to from `roots`, up to and including those that `stops` selects.
fn reach(roots: &[StateId], edges: &Rows<Edge>, stops: impl Fn(StateId) -> bool) -> StateSet {
    let mut reached = StateSet::new(edges.len());
    reached.reset(roots.iter().copied());
    let mut next = 0;
    while let Some(&state) = reached.members().get(next) {
        next += 1;
        if !stops(state) {
            for edge in edges.row(state) {
                reached.insert(edge.to);
            }
        }
    }
    reached
}

/// The factor of each state. One step further back are the bytes that the states before it have.
fn all_factors(graph: &Nfa) -> Vec<Factor> {
    let labels: Vec<Bytes> = graph.labels.iter().map(Bytes::new).collect();
    let mut factors: Vec<Factor> =
        graph.states().map(|_| Factor { places: Vec::with_capacity(DEPTH) }).collect();
    let passes_on = |&state: &StateId| graph.edges(state).first().is_some_and(Edge::is_empty);
    let passing: Vec<StateId> = graph.states().filter(passes_on).collect();
    let mut before: Option<Vec<Bytes>> = None;
    // A factor ends where a word may begin.
    let mut is_short = StateSet::new(graph.state_count());
    is_short.reset(graph.starts().iter().copied());
    for _ in 0..DEPTH {
        is_short.spread(&graph.edges, Edge::is_empty);
        let mut sets = vec![Bytes::default(); graph.state_count()];
        for (from, edge) in graph.all_edges().filter(|(_, edge)| !edge.is_empty()) {
            sets[edge.to].add(before.as_ref().map_or(labels[edge.label], |before| before[from]));
        }
        let mut grown: VecDeque<StateId> = passing.iter().copied().collect();
        while let Some(from) = grown.pop_front() {
            for edge in graph.edges(from).iter().take_while(|edge| edge.is_empty()) {
                let set = sets[from];
                if sets[edge.to].add(set) {
                    grown.push_back(edge.to);
                }
            }
        }
        for state in graph.states().filter(|&state| !is_short.contains(state)) {
            factors[state].places.push(sets[state]);
        }
        for state in is_short.members().to_vec() {
            for edge in graph.edges(state) {
                is_short.insert(edge.to);
            }
        }
        before = Some(sets);
    }
    factors
}

/// An automaton for the bytes of the words of `nfa`, and perhaps for more.
fn on_bytes(nfa: &Nfa) -> Nfa {
    let mut builder = Builder::with_states_of(nfa, Alphabet::new(Unit::Byte));
    let single = SymbolSet::range(0, if nfa.alphabet.unit() == Unit::Byte { 0xFF } else { 0x7F });
    let (leading, continuing) = (SymbolSet::range(0xC2, 0xF4), SymbolSet::range(0x80, 0xBF));
    let split = |label: &SymbolSet| {
        let mut bytes = label.intersect(&single);
        // The text is searched as it is, and any byte beyond ASCII may be an invalid one.
        if label.contains(REPLACEMENT) {
            bytes = bytes.union(&SymbolSet::range(0x80, 0xFF));
        }
        (bytes, sequences(&label.minus(&single)))
    };
    let labels: Vec<_> = nfa.labels.iter().map(split).collect();
    for (from, edge) in nfa.all_edges() {
        if edge.is_empty() {
            builder.add_empty(from, edge.to);
            continue;
        }
        let (bytes, sequences) = &labels[edge.label];
        builder.add_transition(from, Some(bytes), edge.to);
        if sequences.len() > MOST_SEQUENCES {
            let within = builder.add_state();
            builder.add_transition(from, Some(&leading), within);
            builder.add_transition(within, Some(&continuing), within);
            builder.add_transition(within, Some(&continuing), edge.to);
            continue;
        }
        for sequence in sequences {
            let mut state = from;
            for (index, bytes) in sequence.iter().enumerate() {
                let next = if index + 1 == sequence.len() { edge.to } else { builder.add_state() };
                builder.add_transition(state, Some(bytes), next);
                state = next;
            }
        }
    }
    builder.finish()
}

/// The encodings of `set`, up to one more than are of use.
fn sequences(set: &SymbolSet) -> Vec<Vec<SymbolSet>> {
    let ranges =
        set.ranges().iter().filter_map(|it| char::from_u32(it.0).zip(char::from_u32(it.1)));
    let sequences = ranges.flat_map(|(low, high)| Utf8Sequences::new(low, high));
    let bytes =
        |it: &regex_syntax::utf8::Utf8Range| SymbolSet::range(it.start.into(), it.end.into());
    sequences.take(MOST_SEQUENCES + 1).map(|it| it.into_iter().map(bytes).collect()).collect()
}
