//! From an automaton to a regular expression, by eliminating one state after another.
//!
//! The result depends much on the automaton and on the order. So several automata for the language
//! are tried: the given one, that one reduced, its core between two loops, and from either end its
//! minimal DFA and its residual automaton. In each, the next state is the one whose removal adds the
//! least text (the weight of Delgado and Morais).
//!
//! Each path of the automaton becomes one way to match the expression, and simplifying adds none. So
//! an automaton that is deterministic from either end gives an unambiguous expression.

use std::collections::{BTreeMap, BTreeSet};

use super::ideal::as_ideal;
use super::reach::{live, reachable};
use super::residual::residual;
use super::terms::{Count, TermId, Terms};
use super::{determinize, language, minimize, reduce, reverse};
use crate::automaton::{Dfa, Error, LimitKind, Limits, Nfa, Result, StateId};

/// An edge that has an expression for its label.
pub(crate) type Arc = (StateId, TermId, StateId);

/// The removal of one state.
pub(crate) struct Step {
    pub state: StateId,
    pub self_loop: Option<TermId>,
    /// The edges that now go round the state.
    pub changed: Vec<Arc>,
}

/// How the states of one automaton were removed.
pub(crate) struct Elimination {
    /// The two states past its last are the new start and the new end.
    pub nfa: Nfa,
    pub first_arcs: Vec<Arc>,
    pub steps: Vec<Step>,
    /// `None` for the empty language.
    pub result: Option<TermId>,
}

/// Eliminates the useful states of `nfa` itself, those in `order` first, and keeps each step.
pub(crate) fn recorded(
    nfa: &Nfa,
    order: &[StateId],
    terms: &mut Terms,
    max_length: usize,
    limits: &Limits,
) -> Result<Elimination> {
    // The useful states keep their order, and the names by which they were given.
    let reached = reachable(nfa, nfa.starts.iter().copied());
    let live = live(nfa);
    let useful: Vec<StateId> =
        nfa.states().filter(|&state| reached.contains(state) && live.contains(state)).collect();
    let order: Vec<StateId> = order
        .iter()
        .filter_map(|state| useful.binary_search(state).ok())
        .map(StateId::new)
        .collect();
    let names = Some(nfa.states().map(|state| nfa.name(state).into_owned()).collect());
    let nfa = language(&Nfa { names, ..nfa.clone() });
    let mut steps = Vec::new();
    let graph = Graph::new(&nfa, terms);
    let first_arcs = graph.arcs();
    let result = graph.reduce(&order, max_length, limits, |step| steps.push(step))?;
    Ok(Elimination { nfa, first_arcs, steps, result })
}

/// An expression for the language of an automaton.
#[derive(Clone, Copy)]
pub(crate) struct Solution {
    /// `None` for the empty language.
    pub term: Option<TermId>,
    /// Whether it is known to match each of its words in one way.
    pub is_unambiguous: bool,
}

/// One or more expressions, the shortest first. One longer than `max_length` is refused.
pub(crate) fn eliminate(
    nfa: &Nfa,
    terms: &mut Terms,
    max_length: usize,
    limits: &Limits,
) -> Result<Vec<Solution>> {
    solve(candidates(nfa, limits), terms, max_length, limits)
}

/// As [`eliminate`], from the two minimal DFAs alone, however much longer that makes them.
pub(crate) fn eliminate_unambiguously(
    nfa: &Nfa,
    terms: &mut Terms,
    max_length: usize,
    limits: &Limits,
) -> Result<Vec<Solution>> {
    let given = language(nfa);
    let generous = limits.at_most(50_000 + 2 * given.state_count(), limits.max_memory);
    let [forward, backward] = minimal_dfas(&given, &generous);
    solve(unambiguous(forward, backward), terms, max_length, limits)
}

/// An automaton for the language.
struct Candidate {
    nfa: Nfa,
    /// Whether it is known to be.
    is_unambiguous: bool,
}

/// The candidates from a DFA of the language, and from one of its reverse.
fn unambiguous(forward: Option<Dfa>, backward: Option<Dfa>) -> Vec<Candidate> {
    let both = [forward.map(Nfa::from), backward.map(|dfa| reverse(&dfa))];
    both.into_iter().flatten().map(|nfa| Candidate { nfa, is_unambiguous: true }).collect()
}

fn solve(
    candidates: Vec<Candidate>,
    terms: &mut Terms,
    max_length: usize,
    limits: &Limits,
) -> Result<Vec<Solution>> {
    let mut candidates: Vec<_> = candidates.into_iter().enumerate().collect();
    // Small automata first, since the best length so far cuts the later tries short.
    candidates.sort_by_key(|(_, candidate)| candidate.nfa.state_count());

    let mut found = Vec::new();
    let mut bound = max_length;
    let mut failure = too_long(max_length);
    for (preference, Candidate { nfa, is_unambiguous }) in candidates {
        match Graph::new(&nfa, terms).reduce(&[], bound, limits, drop) {
            Ok(term) => {
                let length = term.map_or(0, |term| terms.length(term));
                bound = bound.min(4 * length + 100);
                found.push(((length, preference), Solution { term, is_unambiguous }));
            }
            Err(error) => failure = error,
        }
    }
    if found.is_empty() {
        return Err(failure);
    }
    found.sort_by_key(|&(rank, _)| rank);
    Ok(found.into_iter().map(|(_, solution)| solution).collect())
}

/// The most states from which the candidates that take quadratic time are made.
const MOST_COMPARED: usize = 4000;

/// The minimal DFAs of a language and of its reverse, where they fit the limits.
fn minimal_dfas(nfa: &Nfa, limits: &Limits) -> [Option<Dfa>; 2] {
    let minimal = |nfa: &Nfa| minimize(&determinize(nfa, limits).ok()?, limits).ok();
    let forward = minimal(nfa);
    let backward = minimal(&reverse(forward.as_deref().unwrap_or(nfa)));
    [forward, backward]
}

/// Automata for the language of `nfa`. Of two that give patterns of one length, the earlier wins.
fn candidates(nfa: &Nfa, limits: &Limits) -> Vec<Candidate> {
    let given = language(nfa);
    let modest = limits.at_most(2000 + 2 * given.state_count(), 64 << 20);
    let is_small = |nfa: &Nfa| nfa.state_count() <= MOST_COMPARED;
    let [forward, backward] = minimal_dfas(&given, &modest);
    let [ahead, behind] = [&forward, &backward].map(|dfa| dfa.as_ref().filter(|dfa| is_small(dfa)));
    let others = [
        ahead.and_then(|dfa| residual(dfa, &modest).ok()),
        behind.and_then(|dfa| residual(dfa, &modest).ok()).map(|nfa| reverse(&nfa)),
        is_small(&given).then(|| reduce(&given, &modest).ok()).flatten(),
        ahead.zip(behind).and_then(|(ahead, behind)| as_ideal(ahead, behind, &modest).ok()?),
    ];
    let is_deterministic = given.clash().is_none();
    // The given automaton may be the minimal DFA itself.
    let forward =
        forward.filter(|dfa| dfa.state_count() != given.state_count() || !is_deterministic);
    let mut all = vec![Candidate { nfa: given, is_unambiguous: is_deterministic }];
    all.extend(unambiguous(forward, backward));
    all.extend(others.into_iter().flatten().map(|nfa| Candidate { nfa, is_unambiguous: false }));
    all
}

pub(crate) fn too_long(max_length: usize) -> Error {
    let what = format!("the pattern needs more than {max_length} characters");
    Error::exceeds(LimitKind::Length, max_length as u64, what)
}

/// What the removal of a state costs. The least goes first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Weight {
    /// How much text it adds.
    added: usize,
    /// How much text it handles. Taking the short ones first joins a long chain by halves.
    handled: usize,
    state: StateId,
}

/// A generalized automaton, with at most one edge from a state to another.
struct Graph<'t, 'a> {
    terms: &'t mut Terms<'a>,
    outgoing: Vec<BTreeMap<StateId, TermId>>,
    incoming: Vec<BTreeMap<StateId, TermId>>,
    loops: Vec<Option<TermId>>,
    /// For each state, the total lengths of its edges in and out.
    in_lengths: Vec<usize>,
    out_lengths: Vec<usize>,
    /// The total length of all edges.
    total: usize,
}

impl<'t, 'a> Graph<'t, 'a> {
    fn new(nfa: &Nfa, terms: &'t mut Terms<'a>) -> Self {
        let size = nfa.state_count() + 2;
        let mut graph = Self {
            terms,
            outgoing: vec![BTreeMap::new(); size],
            incoming: vec![BTreeMap::new(); size],
            loops: vec![None; size],
            in_lengths: vec![0; size],
            out_lengths: vec![0; size],
            total: 0,
        };
        let start = StateId::new(size - 2);
        let end = StateId::new(size - 1);
        let mut labels = vec![None; nfa.labels.len()];
        for &state in nfa.starts() {
            graph.add(start, Terms::EMPTY_WORD, state);
        }
        for (from, edge) in nfa.all_edges() {
            let term =
                || nfa.label(&edge).map_or(Terms::EMPTY_WORD, |set| graph.terms.set(set.clone()));
            let term = *labels[edge.label].get_or_insert_with(term);
            graph.add(from, term, edge.to);
        }
        for state in nfa.accepting() {
            graph.add(state, Terms::EMPTY_WORD, end);
        }
        graph
    }

    /// Adds `term` to the edge between two states, and returns the whole label.
    fn add(&mut self, from: StateId, term: TermId, to: StateId) -> TermId {
        let old = if from == to { self.loops[from] } else { self.take(from, to) };
        let term = old.map_or(term, |old| self.terms.union(vec![old, term]));
        if from == to {
            self.loops[from] = Some(term);
        } else {
            self.outgoing[from].insert(to, term);
            self.incoming[to].insert(from, term);
            let length = self.terms.length(term);
            self.out_lengths[from] += length;
            self.in_lengths[to] += length;
            self.total += length;
        }
        term
    }

    fn take(&mut self, from: StateId, to: StateId) -> Option<TermId> {
        let term = self.outgoing[from].remove(&to)?;
        self.incoming[to].remove(&from);
        let length = self.terms.length(term);
        self.out_lengths[from] -= length;
        self.in_lengths[to] -= length;
        self.total -= length;
        Some(term)
    }

    fn weight(&self, state: StateId) -> Weight {
        let ins = self.incoming[state].len();
        let outs = self.outgoing[state].len();
        let loop_length = self.loops[state].map_or(0, |term| self.terms.length(term));
        // Each edge in is joined with each edge out, with the loop between. One copy is there already.
        let further =
            |length: usize, copies: usize| length.saturating_mul(copies.saturating_sub(1));
        let added = further(self.in_lengths[state], outs)
            .saturating_add(further(self.out_lengths[state], ins))
            .saturating_add(further(loop_length, ins * outs));
        let handled = self.in_lengths[state] + self.out_lengths[state] + ins * outs;
        Weight { added, handled, state }
    }

    /// Removes the states in `order`, and then the others by their weights. Returns the edge that is left.
    fn reduce(
        mut self,
        mut order: &[StateId],
        max_length: usize,
        limits: &Limits,
        mut record: impl FnMut(Step),
    ) -> Result<Option<TermId>> {
        let states = self.loops.len() - 2;
        let mut weights: Vec<_> =
            (0..states).map(|state| self.weight(StateId::new(state))).collect();
        let mut queue: BTreeSet<_> = weights.iter().copied().collect();
        // Simplifying may shrink a label later, so the edges get some room beyond the limit.
        let room = max_length.saturating_mul(4);
        let most_total = self.total.saturating_add(room.saturating_mul(4));
        loop {
            let next = match order.split_off_first() {
                Some(&state) => weights[state],
                None if let Some(&lightest) = queue.first() => lightest,
                None => break,
            };
            // A state that the order names twice is gone by then.
            if !queue.remove(&next) {
                continue;
            }
            if self.total.saturating_add(next.added) > most_total {
                return Err(too_long(max_length));
            }
            let step = self.remove(next.state);
            for &(from, term, to) in &step.changed {
                if self.terms.length(term) > room {
                    return Err(too_long(max_length));
                }
                for neighbour in [from, to].into_iter().filter(|end| end.index() < states) {
                    queue.remove(&weights[neighbour]);
                    weights[neighbour] = self.weight(neighbour);
                    queue.insert(weights[neighbour]);
                }
            }
            record(step);
            limits.check_step(states - queue.len(), states - queue.len(), self.terms.memory())?;
        }
        Ok(self.take(StateId::new(states), StateId::new(states + 1)))
    }

    fn remove(&mut self, state: StateId) -> Step {
        let self_loop = self.loops[state].take();
        let around =
            self_loop.map_or(Terms::EMPTY_WORD, |term| self.terms.repeat(term, Count::STAR));
        let ins = self.incoming[state].clone();
        let outs = self.outgoing[state].clone();
        let mut changed = Vec::new();
        for (&from, &enter) in &ins {
            self.take(from, state);
            for (&to, &leave) in &outs {
                let path = self.terms.concat(&[enter, around, leave]);
                changed.push((from, self.add(from, path, to), to));
            }
        }
        for &to in outs.keys() {
            self.take(state, to);
        }
        Step { state, self_loop, changed }
    }

    fn arcs(&self) -> Vec<Arc> {
        let start = self.loops.len() - 2;
        let of = |from: StateId| {
            let others = self.outgoing[from].iter().map(move |(&to, &term)| (from, term, to));
            self.loops[from].map(|term| (from, term, from)).into_iter().chain(others)
        };
        std::iter::once(start).chain(0..start).map(StateId::new).flat_map(of).collect()
    }
}
