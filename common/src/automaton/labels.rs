//! The table of distinct labels, and the normal form of edges.

use hashbrown::HashMap;

use super::{Edge, LabelId, RowSet, Rows, SymbolSet};

/// A label is held twice, in the list and in the index.
const RANGE_BYTES: usize = 2 * size_of::<(u32, u32)>();
const SET_BYTES: usize = 2 * size_of::<(SymbolSet, LabelId)>();

/// Interns labels while an automaton is built. Entry 0 is a placeholder for the empty move.
#[derive(Debug)]
pub(super) struct Labels {
    sets: Vec<SymbolSet>,
    ids: HashMap<SymbolSet, LabelId>,
    /// The lists of labels that were merged so far, and what each became.
    merged: RowSet<LabelId>,
    unions: Vec<LabelId>,
    ranges: usize,
}

impl Labels {
    pub fn new() -> Self {
        let sets = vec![SymbolSet::default()];
        Self { sets, ids: HashMap::new(), merged: RowSet::default(), unions: Vec::new(), ranges: 0 }
    }

    pub fn intern(&mut self, set: &SymbolSet) -> LabelId {
        if let Some(&id) = self.ids.get(set) {
            return id;
        }
        let id = LabelId::new(self.sets.len());
        self.ranges += set.ranges().len();
        self.sets.push(set.clone());
        self.ids.insert(set.clone(), id);
        id
    }

    pub fn memory(&self) -> usize {
        RANGE_BYTES * self.ranges + SET_BYTES * self.sets.len()
    }

    /// Puts `rows` into the normal form of [`Nfa`](super::Nfa), and returns the labels in use.
    pub fn normalize(mut self, rows: &mut Rows<Edge>) -> Vec<SymbolSet> {
        let mut merger = Merger { slots: vec![0; rows.len()], ..Merger::default() };
        rows.edit(|row| if row.len() > 1 { merger.merge(row, &mut self) } else { row.len() });

        let mut used = vec![false; self.sets.len()];
        for edge in rows.items() {
            used[edge.label] = true;
        }
        let mut order: Vec<usize> = (0..used.len()).filter(|&id| id == 0 || used[id]).collect();
        order[1..].sort_unstable_by_key(|&id| &self.sets[id]);
        let mut rank = vec![LabelId::EPSILON; used.len()];
        for (new, &old) in order.iter().enumerate() {
            rank[old] = LabelId::new(new);
        }

        for edge in rows.items_mut() {
            edge.label = rank[edge.label];
        }
        let place = |edge: &Edge| u64::from(edge.label.0) << 32 | u64::from(edge.to.0);
        rows.edit(|row| {
            if !row.is_sorted_by_key(place) {
                row.sort_unstable_by_key(place);
            }
            row.len()
        });
        order.into_iter().map(|id| std::mem::take(&mut self.sets[id])).collect()
    }

    fn union(&mut self, parts: &[LabelId]) -> LabelId {
        let known = self.merged.intern(parts);
        if known == self.unions.len() {
            let union = SymbolSet::union_of(parts.iter().map(|&part| &self.sets[part]));
            let id = self.intern(&union);
            self.unions.push(id);
        }
        self.unions[known]
    }
}

/// Scratch space for joining the edges of a row that have one target.
#[derive(Default)]
struct Merger {
    /// For each target, where its edge stands in the row. An entry that is stale points at an edge
    /// with another target, so none ever has to be cleared.
    slots: Vec<u32>,
    /// The further labels for each slot.
    extra: Vec<(u32, LabelId)>,
    empty_moves: Vec<Edge>,
    parts: Vec<LabelId>,
}

impl Merger {
    /// Leaves one empty move and one labelled edge at most for each target. The labelled edges keep
    /// their order, so a row that was sorted needs no sorting.
    #[inline]
    fn merge(&mut self, row: &mut [Edge], labels: &mut Labels) -> usize {
        if matches!(row, [a, b] if a.to != b.to) {
            return row.len();
        }
        let mut kept = 0;
        for read in 0..row.len() {
            let edge = row[read];
            let slot = &mut self.slots[edge.to];
            if edge.is_empty() {
                self.empty_moves.push(edge);
            } else if row[..kept].get(*slot as usize).is_some_and(|first| first.to == edge.to) {
                self.extra.push((*slot, edge.label));
            } else {
                (*slot, row[kept]) = (kept as u32, edge);
                kept += 1;
            }
        }
        self.extra.sort_by_key(|&(slot, _)| slot);
        for run in self.extra.chunk_by(|a, b| a.0 == b.0) {
            let first = &mut row[run[0].0 as usize];
            self.parts.clear();
            self.parts.extend(std::iter::once(first.label).chain(run.iter().map(|extra| extra.1)));
            first.label = labels.union(&self.parts);
        }
        self.extra.clear();
        self.empty_moves.sort_unstable();
        self.empty_moves.dedup();
        let length = kept + self.empty_moves.len();
        for (place, edge) in row[kept..length].iter_mut().zip(self.empty_moves.drain(..)) {
            *place = edge;
        }
        length
    }
}
