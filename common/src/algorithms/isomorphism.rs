//! Whether two automata differ only in the names of their states.
//!
//! Colour refinement gives different colours to states that cannot correspond. A backtracking search
//! then matches the states outwards from the starts. In a DFA, each of its steps has one choice.

use std::hash::{DefaultHasher, Hash, Hasher};

use super::combine::{copy, joint_alphabet};
use crate::automaton::{Builder, Edge, Limits, Nfa, Result, Rows, StateId};

/// How many edges refinement may visit. It only prunes the search, so it may stop early.
const MOST_REFINEMENT: usize = 20_000_000;

/// The states of both automata, with those of the first in front.
struct Joint {
    /// The edges out of each state, which are sorted, and those into it.
    edges: [Rows<Edge>; 2],
    /// Whether each state starts and accepts.
    roles: Vec<[bool; 2]>,
}

fn hash(value: impl Hash) -> u64 {
    let mut hasher = DefaultHasher::new();
    value.hash(&mut hasher);
    hasher.finish()
}

fn sorted(colours: &[u64]) -> Vec<u64> {
    let mut sorted = colours.to_vec();
    sorted.sort_unstable();
    sorted
}

impl Joint {
    fn new(automata: [&Nfa; 2]) -> Result<Self> {
        let mut builder = Builder::new(joint_alphabet(&automata)?);
        let mut roles = Vec::new();
        for nfa in automata {
            let start = copy(&mut builder, nfa).starts[0];
            builder.add_start(start);
            let role = |state| [nfa.starts.binary_search(&state).is_ok(), nfa.is_accepting(state)];
            roles.extend(nfa.states().map(role));
        }
        let nfa = builder.finish();
        let incoming = nfa.incoming();
        Ok(Self { edges: [nfa.edges, incoming], roles })
    }

    fn colours(&self) -> Vec<u64> {
        let (mut colours, mut count): (Vec<u64>, _) = (self.roles.iter().map(hash).collect(), 0);
        for _ in 0..=MOST_REFINEMENT / (2 * self.edges[0].items().len() + 8 * colours.len()) {
            let around = |state: usize| {
                let sum = |row: &[Edge]| {
                    row.iter()
                        .fold(0u64, |sum, it| sum.wrapping_add(hash((it.label, colours[it.to]))))
                };
                hash((colours[state], self.edges.each_ref().map(|rows| sum(rows.row(state)))))
            };
            colours = (0..colours.len()).map(around).collect();
            let distinct = sorted(&colours).chunk_by(u64::eq).count();
            if std::mem::replace(&mut count, distinct) == distinct {
                break;
            }
        }
        colours
    }

    /// The first `count` states, breadth first, each with the edge by which it is found, if any.
    fn order(&self, count: usize) -> Vec<(StateId, Option<Edge>)> {
        let states = || (0..count).map(StateId::new);
        let (mut order, mut is_found) = (Vec::new(), vec![false; count]);
        for root in states().filter(|&state| self.roles[state][0]).chain(states()) {
            let mut next = order.len();
            if !std::mem::replace(&mut is_found[root], true) {
                order.push((root, None));
            }
            while let Some(&(from, _)) = order.get(next) {
                for edge in self.edges[0].row(from) {
                    if !std::mem::replace(&mut is_found[edge.to], true) {
                        order.push((edge.to, Some(Edge { label: edge.label, to: from })));
                    }
                }
                next += 1;
            }
        }
        order
    }

    /// Whether `state` and its partner have the same roles, and the same edges to all that is matched.
    fn agrees(&self, state: StateId, partners: &[Option<StateId>]) -> bool {
        let Some(other) = partners[state] else { return false };
        let has_same_edges = |rows: &Rows<Edge>| {
            let mut own: Vec<_> = rows
                .row(state)
                .iter()
                .filter_map(|it| Some(Edge { to: partners[it.to]?, ..*it }))
                .collect();
            let mut others: Vec<_> =
                rows.row(other).iter().copied().filter(|it| partners[it.to].is_some()).collect();
            own.sort_unstable();
            others.sort_unstable();
            own == others
        };
        self.roles[state] == self.roles[other] && self.edges.iter().all(has_same_edges)
    }
}

/// For each state of `first`, the state of `second` that corresponds to it, if all do.
pub fn isomorphism(first: &Nfa, second: &Nfa, limits: &Limits) -> Result<Option<Vec<StateId>>> {
    let (joint, count) = (Joint::new([first, second])?, first.state_count());
    let colours = joint.colours();
    if sorted(&colours[..count]) != sorted(&colours[count..]) {
        return Ok(None);
    }
    let mut by_colour: Vec<StateId> = (count..2 * count).map(StateId::new).collect();
    by_colour.sort_by_key(|&state| colours[state]);
    let order = joint.order(count);
    let mut partners: Vec<Option<StateId>> = vec![None; 2 * count];
    // For each state in the order, how many of its candidates have been tried.
    let (mut tried, mut depth, mut failures) = (vec![0; count], 0, 0);
    while let Some(&(state, way_in)) = order.get(depth) {
        if let Some(other) = partners[state].take() {
            partners[other] = None;
        }
        let candidate = match way_in.and_then(|edge| Some((edge.label, partners[edge.to]?))) {
            Some((label, from)) => {
                let row = joint.edges[0].row(from);
                let edge = row.get(row.partition_point(|it| it.label < label) + tried[depth]);
                edge.filter(|it| it.label == label).map(|it| it.to)
            }
            None => {
                let first = by_colour.partition_point(|&other| colours[other] < colours[state]);
                by_colour
                    .get(first + tried[depth])
                    .copied()
                    .filter(|&other| colours[other] == colours[state])
            }
        };
        tried[depth] += 1;
        let Some(other) = candidate else {
            tried[depth] = 0;
            let Some(before) = depth.checked_sub(1) else { return Ok(None) };
            (depth, failures) = (before, failures + 1);
            limits.check_step(failures, failures, 0)?;
            continue;
        };
        if partners[other].is_none() && colours[other] == colours[state] {
            (partners[state], partners[other]) = (Some(other), Some(state));
            depth += usize::from(joint.agrees(state, &partners));
        }
    }
    Ok(partners[..count]
        .iter()
        .map(|it| it.map(|other| StateId::new(other.index() - count)))
        .collect())
}
