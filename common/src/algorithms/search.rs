//! Breadth-first search that remembers how it came to each vertex.
//!
//! A *visit* is a vertex with the edge by which the search came to it. The visits form a tree, in
//! which the way down from a root is a shortest path. They are also the queue, since they are
//! expanded in the order in which they were added.
//!
//! The caller lists the edges and marks the vertices that it has seen. The best set for that
//! differs: an array for states, a hash table for pairs, a set that is emptied after each symbol.

use std::ops::Index;

use crate::automaton::{Edge, LabelId, Rows, StateId};

/// The number of a visit. The first is 0.
pub(crate) type VisitId = usize;

pub(crate) struct Visit<Vertex, Label> {
    pub vertex: Vertex,
    /// `None` at a root.
    pub origin: Option<Origin<Label>>,
}

/// The last edge of the path to a visit.
#[derive(Clone, Copy)]
pub(crate) struct Origin<Label> {
    pub parent: VisitId,
    pub label: Label,
}

pub(crate) struct Search<Vertex, Label> {
    visits: Vec<Visit<Vertex, Label>>,
    /// The head of the queue.
    unexpanded: VisitId,
}

impl<Vertex: Copy, Label: Copy> Search<Vertex, Label> {
    pub fn new() -> Self {
        Self { visits: Vec::new(), unexpanded: 0 }
    }

    pub fn add(&mut self, vertex: Vertex, origin: Option<Origin<Label>>) -> VisitId {
        self.visits.push(Visit { vertex, origin });
        self.visits.len() - 1
    }

    /// Takes the oldest visit off the queue.
    pub fn next_unexpanded(&mut self) -> Option<(VisitId, Vertex)> {
        let id = self.unexpanded;
        let vertex = self.visits.get(id)?.vertex;
        self.unexpanded += 1;
        Some((id, vertex))
    }

    pub fn visits(&self) -> &[Visit<Vertex, Label>] {
        &self.visits
    }

    /// The visits from a root to `last`, with both.
    pub fn path_to(&self, last: VisitId) -> Vec<&Visit<Vertex, Label>> {
        let parent = |visit: &&Visit<Vertex, Label>| Some(&self[visit.origin?.parent]);
        let mut path: Vec<_> = std::iter::successors(Some(&self[last]), parent).collect();
        path.reverse();
        path
    }

    /// The labels of the edges from a root to `last`.
    pub fn labels_to(&self, last: VisitId) -> Vec<Label> {
        self.path_to(last).into_iter().filter_map(|visit| Some(visit.origin?.label)).collect()
    }

    pub fn memory(&self) -> usize {
        size_of_val(&self.visits[..])
    }
}

impl<Vertex, Label> Index<VisitId> for Search<Vertex, Label> {
    type Output = Visit<Vertex, Label>;

    fn index(&self, id: VisitId) -> &Self::Output {
        &self.visits[id]
    }
}

impl Search<StateId, LabelId> {
    /// Visits the states that `edges` lead to from `roots`, and stops at the first that `is_goal`.
    /// That is then the last visit.
    pub fn of_states(
        edges: &Rows<Edge>,
        roots: impl IntoIterator<Item = StateId>,
        is_goal: impl Fn(StateId) -> bool,
    ) -> Self {
        let mut search = Self::new();
        let mut is_seen = vec![false; edges.len()];
        for root in roots {
            is_seen[root] = true;
            search.add(root, None);
        }
        while let Some((parent, state)) = search.next_unexpanded() {
            if is_goal(state) {
                search.visits.truncate(parent + 1);
                break;
            }
            for edge in edges.row(state) {
                if !is_seen[edge.to] {
                    is_seen[edge.to] = true;
                    search.add(edge.to, Some(Origin { parent, label: edge.label }));
                }
            }
        }
        search
    }
}
