//! Whether two automata differ only in the names of their states.
//!
//! Colour refinement gives different colours to states that cannot correspond. A backtracking search
//! then matches the states outwards from the starts. In a DFA, each of its steps has one choice.
//!
//! A *colour* is a hash of a state's role and of the colours round it. Two states that the search has
//! matched are *partners*.

use std::hash::{DefaultHasher, Hash, Hasher};

use super::combine::{copy, joint_alphabet};
use super::search::{Origin, Search};
use crate::automaton::{Builder, Edge, LabelId, Limits, Nfa, Result, Rows, StateId};

/// How many edges refinement may visit. It only prunes the search, so it may stop early.
const MOST_REFINEMENT: usize = 20_000_000;

/// The states of both automata, with those of the first in front.
struct Joint {
    /// The edges of each state are sorted.
    outgoing: Rows<Edge>,
    incoming: Rows<Edge>,
    roles: Vec<Role>,
}

#[derive(Clone, Copy, PartialEq)]
struct Role {
    starts: bool,
    accepts: bool,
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
            let role = |state| Role {
                starts: nfa.starts.binary_search(&state).is_ok(),
                accepts: nfa.is_accepting(state),
            };
            roles.extend(nfa.states().map(role));
        }
        let nfa = builder.finish();
        let incoming = nfa.incoming();
        Ok(Self { outgoing: nfa.edges, incoming, roles })
    }

    /// Refines the colours until a round splits none.
    fn colours(&self) -> Vec<u64> {
        let mut colours: Vec<u64> =
            self.roles.iter().map(|role| hash([role.starts, role.accepts])).collect();
        let mut distinct = 0;
        let work_per_round = 2 * self.outgoing.items().len() + 8 * colours.len();
        for _ in 0..=MOST_REFINEMENT / work_per_round {
            // A sum does not depend on the order of the edges.
            let sum = |edges: &[Edge]| {
                edges
                    .iter()
                    .map(|edge| hash((edge.label, colours[edge.to])))
                    .fold(0, u64::wrapping_add)
            };
            let refined = |state: usize| {
                hash((
                    colours[state],
                    [sum(self.outgoing.row(state)), sum(self.incoming.row(state))],
                ))
            };
            colours = (0..colours.len()).map(refined).collect();
            let before = distinct;
            distinct = sorted(&colours).chunk_by(u64::eq).count();
            if distinct == before {
                break;
            }
        }
        colours
    }

    /// Visits the first `count` states, from the starts and then from each state that is left.
    fn order(&self, count: usize) -> Search<StateId, LabelId> {
        let states = || (0..count).map(StateId::new);
        let mut search = Search::new();
        let mut is_found = vec![false; count];
        for root in states().filter(|&state| self.roles[state].starts).chain(states()) {
            if !is_found[root] {
                is_found[root] = true;
                search.add(root, None);
            }
            while let Some((parent, from)) = search.next_unexpanded() {
                for edge in self.outgoing.row(from) {
                    if !is_found[edge.to] {
                        is_found[edge.to] = true;
                        search.add(edge.to, Some(Origin { parent, label: edge.label }));
                    }
                }
            }
        }
        search
    }

    /// The target of edge number `index` among those of `from` that have `label`.
    fn target(&self, from: StateId, label: LabelId, index: usize) -> Option<StateId> {
        let edges = self.outgoing.row(from);
        let edge = edges.get(edges.partition_point(|edge| edge.label < label) + index)?;
        (edge.label == label).then_some(edge.to)
    }

    /// Whether `state` and its partner have the same roles, and the same edges to all that is matched.
    fn agrees(&self, state: StateId, partners: &[Option<StateId>]) -> bool {
        let Some(other) = partners[state] else { return false };
        let has_same_edges = |rows: &Rows<Edge>| {
            let to_partner = |edge: &Edge| Some(Edge { to: partners[edge.to]?, ..*edge });
            let is_matched = |edge: &Edge| partners[edge.to].is_some();
            let mut own: Vec<_> = rows.row(state).iter().filter_map(to_partner).collect();
            let mut others: Vec<_> = rows.row(other).iter().copied().filter(is_matched).collect();
            own.sort_unstable();
            others.sort_unstable();
            own == others
        };
        self.roles[state] == self.roles[other]
            && has_same_edges(&self.outgoing)
            && has_same_edges(&self.incoming)
    }
}

impl Nfa {
    /// For each state of this automaton, the state of `second` that corresponds to it, if all do.
    pub fn isomorphism(&self, second: &Nfa, limits: &Limits) -> Result<Option<Vec<StateId>>> {
        let joint = Joint::new([self, second])?;
        let count = self.state_count();
        let colours = joint.colours();
        if sorted(&colours[..count]) != sorted(&colours[count..]) {
            return Ok(None);
        }
        let mut by_colour: Vec<StateId> = (count..2 * count).map(StateId::new).collect();
        by_colour.sort_by_key(|&state| colours[state]);
        // State number `index` among those of `second` that have `colour`.
        let with_colour = |colour: u64, index: usize| {
            let start = by_colour.partition_point(|&state| colours[state] < colour);
            by_colour.get(start + index).copied().filter(|&state| colours[state] == colour)
        };

        let order = joint.order(count);
        let mut partners: Vec<Option<StateId>> = vec![None; 2 * count];
        // For each state in the order, how many of its candidates have been tried.
        let mut tried = vec![0; count];
        let mut depth = 0;
        let mut failures = 0;
        while let Some(visit) = order.visits().get(depth) {
            let state = visit.vertex;
            if let Some(other) = partners[state].take() {
                partners[other] = None;
            }
            // The edge by which the state was found must have its like from the partner of its source.
            let candidate = if let Some(origin) = visit.origin
                && let Some(from) = partners[order[origin.parent].vertex]
            {
                joint.target(from, origin.label, tried[depth])
            } else {
                with_colour(colours[state], tried[depth])
            };
            tried[depth] += 1;
            let Some(other) = candidate else {
                if depth == 0 {
                    return Ok(None);
                }
                tried[depth] = 0;
                depth -= 1;
                failures += 1;
                limits.check_step(failures, failures, 0)?;
                continue;
            };
            if partners[other].is_none() && colours[other] == colours[state] {
                partners[state] = Some(other);
                partners[other] = Some(state);
                if joint.agrees(state, &partners) {
                    depth += 1;
                }
            }
        }
        let in_second = |&partner: &Option<StateId>| Some(StateId::new(partner?.index() - count));
        Ok(partners[..count].iter().map(in_second).collect())
    }
}
