//! The limit on an analysis, and the breadth-first search that its parts share.
//!
//! A *unit* of work is about one state, edge or formula.

use std::cell::Cell;
use std::hash::Hash;

use hashbrown::{DefaultHashBuilder, HashSet};

use crate::algorithms::search::{Origin, Search};
use crate::automaton::{Diagnostic, Error, LimitKind, Limits, Result};

pub(super) type IndexSet<T> = indexmap::IndexSet<T, DefaultHashBuilder>;

/// The index of `value` in `set`, to which it is added if it is new.
pub(super) fn intern<T: Eq + Hash>(set: &mut IndexSet<T>, value: T) -> u32 {
    let (index, _) = set.insert_full(value);
    index as u32
}

/// Bytes of the memory limit that one unit of work is charged for.
const UNIT_BYTES: usize = 64;

/// States of the state limit that one unit is charged for, since it takes about their time.
const UNIT_STATES: usize = 5;

/// Formulas and empty moves are followed by recursion, to this depth.
const DEEPEST: usize = 1000;

/// Counts the states, edges and formulas of one analysis. No clock is read, so answers repeat.
pub(super) struct Budget {
    pub limits: Limits,
    left: Cell<usize>,
}

impl Budget {
    pub fn new(limits: &Limits) -> Self {
        let units = (limits.max_states / UNIT_STATES).min(limits.max_memory / UNIT_BYTES);
        Self { limits: limits.clone(), left: Cell::new(units) }
    }

    /// The budget for an attempt that may fail without harm.
    pub fn for_attempt(limits: &Limits) -> Self {
        Self::new(&limits.at_most(limits.max_states / 10, limits.max_memory))
    }

    /// Leaves no more than an attempt gets.
    pub fn narrow(&self) {
        let attempt = Self::for_attempt(&self.limits);
        self.left.set(self.left.get().min(attempt.left.get()));
    }

    #[inline]
    pub fn spend(&self, units: usize) -> Result<()> {
        self.left.set(self.left.get().checked_sub(units).ok_or_else(|| self.exceeded())?);
        Ok(())
    }

    fn exceeded(&self) -> Error {
        let Limits { max_states, max_memory, .. } = self.limits;
        let message = "the analysis has met its limit";
        if max_memory / UNIT_BYTES < max_states / UNIT_STATES {
            Error::exceeds(LimitKind::Memory, max_memory as u64, message)
        } else {
            Error::exceeds(LimitKind::States, max_states as u64, message)
        }
    }
}

/// The depth of a recursive call from `depth`.
pub(super) fn deeper(depth: usize) -> Result<usize> {
    if depth < DEEPEST {
        return Ok(depth + 1);
    }
    Diagnostic::new(format!("more than {DEEPEST} choices depend on one another"))
        .help("split the pattern")
        .fail()
}

/// The labels of a shortest path from `start` to a goal. `expand` lists the edges of a vertex, and
/// returns whether that is a goal.
pub(super) fn shortest_path<Vertex: Copy + Eq + Hash, Label: Copy>(
    start: Vertex,
    budget: &Budget,
    mut expand: impl FnMut(Vertex, &mut Vec<(Label, Vertex)>) -> Result<bool>,
) -> Result<Option<Vec<Label>>> {
    let mut search = Search::new();
    search.add(start, None);
    let mut seen: HashSet<Vertex> = HashSet::from_iter([start]);
    let mut edges = Vec::new();
    while let Some((visit, vertex)) = search.next_unexpanded() {
        if expand(vertex, &mut edges)? {
            return Ok(Some(search.labels_to(visit)));
        }
        budget.spend(1 + edges.len() / 4)?;
        for (label, to) in edges.drain(..) {
            if seen.insert(to) {
                search.add(to, Some(Origin { parent: visit, label }));
            }
        }
    }
    Ok(None)
}
