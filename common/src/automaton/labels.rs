//! The table of distinct labels, and the normal form of edges.

use hashbrown::HashMap;

use super::{Edge, LabelId, RowSet, Rows, SymbolSet};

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
        16 * self.ranges + 64 * self.sets.len()
    }

    /// Puts `rows` into the normal form of [`Nfa`](super::Nfa), and returns the labels in use.
    pub fn normalize(mut self, rows: &mut Rows<Edge>) -> Vec<SymbolSet> {
        let mut parts = Vec::new();
        rows.edit(|row| if row.len() > 1 { self.merge(row, &mut parts) } else { row.len() });

        let mut used = vec![false; self.sets.len()];
        rows.items().iter().for_each(|edge| used[edge.label] = true);
        let mut order: Vec<usize> = (0..used.len()).filter(|&id| id == 0 || used[id]).collect();
        order[1..].sort_unstable_by_key(|&id| &self.sets[id]);
        let mut rank = vec![LabelId::EPSILON; used.len()];
        order.iter().enumerate().for_each(|(new, &old)| rank[old] = LabelId::new(new));

        rows.edit(|row| {
            row.iter_mut().for_each(|edge| edge.label = rank[edge.label]);
            row.sort_unstable();
            row.len()
        });
        order.into_iter().map(|id| std::mem::take(&mut self.sets[id])).collect()
    }

    /// Leaves one empty move and one labelled edge at most for each target.
    fn merge(&mut self, row: &mut [Edge], parts: &mut Vec<LabelId>) -> usize {
        row.sort_unstable_by_key(|edge| u64::from(edge.to.0) << 32 | u64::from(edge.label.0));
        let (mut read, mut kept) = (0, 0);
        while let Some(&first) = row.get(read) {
            let parallel =
                |edge: &&Edge| edge.to == first.to && edge.is_empty() == first.is_empty();
            let run = row[read..].iter().take_while(parallel).count();
            let mut label = first.label;
            if run > 1 && !first.is_empty() {
                parts.clear();
                parts.extend(row[read..read + run].iter().map(|edge| edge.label));
                label = self.union(parts);
            }
            row[kept] = Edge { label, to: first.to };
            (read, kept) = (read + run, kept + 1);
        }
        kept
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
