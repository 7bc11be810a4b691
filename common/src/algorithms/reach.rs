//! Which states matter: those that a run can reach, and those from which it can still accept.

use super::closure::StateSet;
use crate::automaton::{Builder, Edge, LabelId, Nfa, StateId};

const SWEEPS: usize = 3;

/// The states that can be reached from `roots`.
pub(crate) fn reachable(nfa: &Nfa, roots: impl IntoIterator<Item = StateId>) -> StateSet {
    let mut found = StateSet::new(nfa.state_count());
    found.reset(roots);
    found.spread(&nfa.edges, |_| true);
    found
}

impl Nfa {
    /// Whether this automaton accepts no word.
    pub fn accepts_nothing(&self) -> bool {
        let reached = reachable(self, self.starts().iter().copied());
        !reached.members().iter().any(|&state| self.is_accepting(state))
    }
}

/// The states from which an accepting state can be reached. The others are *dead*.
pub(crate) fn live(nfa: &Nfa) -> StateSet {
    let mut found = StateSet::new(nfa.state_count());
    found.reset(nfa.accepting());
    // Most edges lead to a later state, so a few sweeps often do, and no edge has to be turned round.
    for _ in 0..SWEEPS {
        let known = found.members().len();
        for state in (0..nfa.state_count()).rev().map(StateId::new) {
            if !found.contains(state) && nfa.edges(state).iter().any(|it| found.contains(it.to)) {
                found.insert(state);
            }
        }
        if [known, nfa.state_count()].contains(&found.members().len()) {
            return found;
        }
    }
    found.spread(&nfa.incoming(), |_| true);
    found
}

/// The states within `depth` edges of `centre`, whichever way the edges point.
pub(crate) fn near(nfa: &Nfa, centre: StateId, depth: usize) -> StateSet {
    let incoming = nfa.incoming();
    let mut found = StateSet::new(nfa.state_count());
    found.insert(centre);
    let mut done = 0;
    for _ in 0..depth.min(nfa.state_count()) {
        for index in std::mem::replace(&mut done, found.members().len())..done {
            let state = found.members()[index];
            for edge in nfa.edges(state).iter().chain(incoming.row(state)) {
                found.insert(edge.to);
            }
        }
    }
    found
}

/// Drops the states that are unreachable or dead. The rest keep their order and names.
pub(crate) fn trim(nfa: &Nfa) -> Nfa {
    let (reachable, live) = (reachable(nfa, nfa.roots()), live(nfa));
    // A dead state stays, without edges, where something has to start in it.
    let mut needed = StateSet::new(nfa.state_count());
    needed.reset(nfa.scanner.iter().flat_map(|scanner| scanner.entries()));
    if !nfa.starts.iter().any(|&start| live.contains(start)) {
        needed.insert(nfa.starts[0]);
    }
    let keep = |&state: &StateId| {
        reachable.contains(state) && live.contains(state) || needed.contains(state)
    };
    let kept: Vec<StateId> = nfa.states().filter(keep).collect();

    let mut part = Part::new(nfa, &kept);
    for &from in &kept {
        part.builder.set_rule(part.number[from], nfa.accepts[from]);
        let edges = nfa.edges(from).iter().filter(|edge| live.contains(edge.to));
        for &edge in edges {
            part.add_edge(from, edge);
        }
    }
    part.finish()
}

/// An automaton in the making whose states are some of another's, with their names and roles.
pub(super) struct Part<'a> {
    whole: &'a Nfa,
    kept: &'a [StateId],
    labels: Vec<Option<LabelId>>,
    /// The new number of each kept state.
    pub number: Vec<StateId>,
    pub builder: Builder,
}

impl<'a> Part<'a> {
    pub fn new(whole: &'a Nfa, kept: &'a [StateId]) -> Self {
        let mut builder = Builder::new(whole.alphabet.clone());
        let mut number = vec![StateId::NONE; whole.state_count()];
        for &state in kept {
            number[state] = builder.add_state();
        }
        let starts = whole.starts.iter().map(|&start| number[start]);
        for start in starts.filter(|&start| start != StateId::NONE) {
            builder.add_start(start);
        }
        Self { whole, kept, labels: builder.labels_of(whole), number, builder }
    }

    /// Adds an edge between kept states, given in the terms of the whole.
    pub fn add_edge(&mut self, from: StateId, edge: Edge) {
        if let Some(label) = self.labels[edge.label] {
            self.builder.add_edge(self.number[from], label, self.number[edge.to]);
        }
    }

    pub fn finish(self) -> Nfa {
        let Self { whole, kept, number, builder, .. } = self;
        let names = whole
            .names
            .as_ref()
            .map(|names| kept.iter().map(|&state| names[state].clone()).collect());
        let scanner = whole.scanner.as_ref().map(|scanner| scanner.renumber(|state| number[state]));
        Nfa { names, scanner, ..builder.finish() }
    }
}

/// Whether the language is finite: no cycle that reads a symbol lies on the way to acceptance.
pub(crate) fn is_finite(nfa: &Nfa) -> bool {
    let (reachable, live) = (reachable(nfa, nfa.starts.iter().copied()), live(nfa));
    let component = components(nfa);
    !nfa.all_edges().any(|(from, edge)| {
        !edge.is_empty()
            && component[from] == component[edge.to]
            && reachable.contains(from)
            && live.contains(from)
    })
}

/// The states in the order in which a depth-first search from the roots, and then from all other
/// states, is done with them. An edge closes a cycle only if its target is not earlier.
pub(crate) fn postorder(nfa: &Nfa) -> Vec<StateId> {
    let mut seen = vec![false; nfa.state_count()];
    let mut order = Vec::new();
    let mut path = Vec::new();
    for root in nfa.roots().chain(nfa.states()) {
        if !std::mem::replace(&mut seen[root], true) {
            path.push((root, nfa.edges(root).iter()));
        }
        while let Some((state, edges)) = path.last_mut() {
            match edges.find(|edge| !std::mem::replace(&mut seen[edge.to], true)) {
                Some(edge) => path.push((edge.to, nfa.edges(edge.to).iter())),
                None => {
                    order.push(*state);
                    path.pop();
                }
            }
        }
    }
    order
}

/// For each state, the number of its strongly connected component.
pub(super) fn components(nfa: &Nfa) -> Vec<usize> {
    strong_components(nfa.state_count(), |state| {
        nfa.edges.row(state).iter().map(|it| it.to.index())
    })
}

/// For each of `count` vertices, the number of its strongly connected component, by Tarjan's method.
/// No edge leads to a component with a higher number.
pub(crate) fn strong_components<I: Iterator<Item = usize>>(
    count: usize,
    successors: impl Fn(usize) -> I,
) -> Vec<usize> {
    const NONE: usize = usize::MAX;
    let mut component = vec![NONE; count];
    // The low link of a vertex is a position in `open`, the vertices that have no component yet.
    let mut low_link = vec![NONE; count];
    let mut open = Vec::new();
    let mut path = Vec::new();
    let mut found = 0;
    for root in 0..count {
        let mut entered = Some(root).filter(|&root| low_link[root] == NONE);
        loop {
            if let Some(vertex) = entered.take() {
                low_link[vertex] = open.len();
                path.push((vertex, open.len(), successors(vertex).peekable()));
                open.push(vertex);
            }
            let Some((vertex, position, later)) = path.last_mut() else { break };
            match later.peek() {
                Some(&next) if low_link[next] == NONE => entered = Some(next),
                Some(&next) => {
                    if component[next] == NONE {
                        low_link[*vertex] = low_link[*vertex].min(low_link[next]);
                    }
                    later.next();
                }
                None => {
                    if low_link[*vertex] == *position {
                        for member in open.drain(*position..) {
                            component[member] = found;
                        }
                        found += 1;
                    }
                    path.pop();
                }
            }
        }
    }
    component
}
