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
    let (reached, live) = (reachable(nfa, nfa.starts.iter().copied()), live(nfa));
    let useful: Vec<StateId> =
        nfa.states().filter(|&it| reached.contains(it) && live.contains(it)).collect();
    let order: Vec<StateId> =
        order.iter().filter_map(|it| useful.binary_search(it).ok()).map(StateId::new).collect();
    let names = Some(nfa.states().map(|state| nfa.name(state).into_owned()).collect());
    let (nfa, mut steps) = (language(&Nfa { names, ..nfa.clone() }), Vec::new());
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
    let both = [forward.map(Nfa::from), backward.map(|dfa| reverse(&dfa))];
    solve(both.into_iter().flatten().map(|nfa| (nfa, true)).collect(), terms, max_length, limits)
}

/// An automaton, and whether it is known to be unambiguous.
type Candidate = (Nfa, bool);

fn solve(
    candidates: Vec<Candidate>,
    terms: &mut Terms,
    max_length: usize,
    limits: &Limits,
) -> Result<Vec<Solution>> {
    let mut candidates: Vec<_> = candidates.into_iter().enumerate().collect();
    // Small automata first, since the best length so far cuts the later tries short.
    candidates.sort_by_key(|(_, (nfa, _))| nfa.state_count());

    let (mut found, mut bound, mut failure) = (Vec::new(), max_length, too_long(max_length));
    for (preference, (nfa, is_unambiguous)) in candidates {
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
    let [ahead, behind] = [&forward, &backward].map(|dfa| dfa.as_ref().filter(|it| is_small(it)));
    let others = [
        ahead.and_then(|dfa| residual(dfa, &modest).ok()),
        behind.and_then(|dfa| residual(dfa, &modest).ok()).map(|nfa| reverse(&nfa)),
        is_small(&given).then(|| reduce(&given, &modest).ok()).flatten(),
        ahead.zip(behind).and_then(|(ahead, behind)| as_ideal(ahead, behind, &modest).ok()?),
    ];
    let is_deterministic = given.clash().is_none();
    let forward = forward.filter(|it| it.state_count() != given.state_count() || !is_deterministic);
    let dfas = [forward.map(Nfa::from), backward.map(|dfa| reverse(&dfa))];
    let mut all = vec![(given, is_deterministic)];
    all.extend(dfas.into_iter().flatten().map(|nfa| (nfa, true)));
    all.extend(others.into_iter().flatten().map(|nfa| (nfa, false)));
    all
}

pub(crate) fn too_long(max_length: usize) -> Error {
    let what = format!("the pattern needs more than {max_length} characters");
    Error::exceeds(LimitKind::Length, max_length as u64, what)
}

/// A generalized automaton, with at most one edge from a state to another.
struct Graph<'t, 'a> {
    terms: &'t mut Terms<'a>,
    outgoing: Vec<BTreeMap<StateId, TermId>>,
    incoming: Vec<BTreeMap<StateId, TermId>>,
    loops: Vec<Option<TermId>>,
    /// For each state, the total lengths of its edges in and out.
    lengths: Vec<(usize, usize)>,
    /// The total length of all edges.
    total: usize,
}

impl<'t, 'a> Graph<'t, 'a> {
    fn new(nfa: &Nfa, terms: &'t mut Terms<'a>) -> Self {
        let size = nfa.state_count() + 2;
        let (outgoing, incoming) = (vec![BTreeMap::new(); size], vec![BTreeMap::new(); size]);
        let mut graph = Self {
            terms,
            outgoing,
            incoming,
            loops: vec![None; size],
            lengths: vec![(0, 0); size],
            total: 0,
        };
        let (start, end) = (StateId::new(size - 2), StateId::new(size - 1));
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
            self.lengths[from].1 += length;
            self.lengths[to].0 += length;
            self.total += length;
        }
        term
    }

    fn take(&mut self, from: StateId, to: StateId) -> Option<TermId> {
        let term = self.outgoing[from].remove(&to)?;
        self.incoming[to].remove(&from);
        let length = self.terms.length(term);
        self.lengths[from].1 -= length;
        self.lengths[to].0 -= length;
        self.total -= length;
        Some(term)
    }

    /// How much text the removal of `state` adds, and then how much it handles. Taking the short
    /// ones first joins a long chain by halves.
    fn weight(&self, state: StateId) -> (usize, usize, StateId) {
        let (ins, outs) = (self.incoming[state].len(), self.outgoing[state].len());
        let (in_length, out_length) = self.lengths[state];
        let loop_length = self.loops[state].map_or(0, |term| self.terms.length(term));
        let copies = [(in_length, outs), (out_length, ins), (loop_length, ins * outs)];
        let added = copies.map(|(length, uses)| length.saturating_mul(uses.saturating_sub(1)));
        (
            added.into_iter().fold(0, usize::saturating_add),
            in_length + out_length + ins * outs,
            state,
        )
    }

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
        let (room, first_total) = (max_length.saturating_mul(4), self.total);
        while let Some(next) =
            order.split_off_first().map(|&it| weights[it]).or(queue.first().copied())
        {
            let (added, _, state) = next;
            // A state that the order names twice is gone by then.
            if !queue.remove(&next) {
                continue;
            }
            if self.total.saturating_add(added) > first_total.saturating_add(room.saturating_mul(4))
            {
                return Err(too_long(max_length));
            }
            let step = self.remove(state);
            for &(from, term, to) in &step.changed {
                if self.terms.length(term) > room {
                    return Err(too_long(max_length));
                }
                for neighbour in [from, to].into_iter().filter(|it| it.index() < states) {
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
        let (ins, outs) = (self.incoming[state].clone(), self.outgoing[state].clone());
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
