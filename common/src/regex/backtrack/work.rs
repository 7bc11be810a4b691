//! The limit on an analysis, and the breadth-first search that its parts share.

use std::cell::Cell;
use std::hash::Hash;

use hashbrown::DefaultHashBuilder;

use crate::automaton::{Diagnostic, Error, LimitKind, Limits, Result};

pub(super) type IndexSet<T> = indexmap::IndexSet<T, DefaultHashBuilder>;

/// One unit of work keeps about so much memory, and takes the time of so many states elsewhere.
const UNIT_BYTES: usize = 64;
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
        self.left.set(self.left.get().min(Self::for_attempt(&self.limits).left.get()));
    }

    #[inline]
    pub fn spend(&self, units: usize) -> Result<()> {
        self.left.set(self.left.get().checked_sub(units).ok_or_else(|| self.exceeded())?);
        Ok(())
    }

    fn exceeded(&self) -> Error {
        let Limits { max_states, max_memory, .. } = self.limits;
        let is_memory = max_memory / UNIT_BYTES < max_states / UNIT_STATES;
        let (kind, value) = if is_memory {
            (LimitKind::Memory, max_memory)
        } else {
            (LimitKind::States, max_states)
        };
        Error::exceeds(kind, value as u64, "the analysis has met its limit")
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
pub(super) fn shortest_path<V: Copy + Eq + Hash, L: Copy>(
    start: V,
    budget: &Budget,
    mut expand: impl FnMut(V, &mut Vec<(L, V)>) -> Result<bool>,
) -> Result<Option<Vec<L>>> {
    let (mut found, mut parents) = (IndexSet::from_iter([start]), vec![None]);
    let (mut visited, mut edges) = (0, Vec::new());
    while let Some(&vertex) = found.get_index(visited) {
        if expand(vertex, &mut edges)? {
            let way_back = std::iter::successors(parents[visited], |&(parent, _)| parents[parent]);
            let mut labels: Vec<L> = way_back.map(|(_, label)| label).collect();
            labels.reverse();
            return Ok(Some(labels));
        }
        budget.spend(1 + edges.len() / 4)?;
        for (label, to) in edges.drain(..) {
            if found.insert(to) {
                parents.push(Some((visited, label)));
            }
        }
        visited += 1;
    }
    Ok(None)
}
