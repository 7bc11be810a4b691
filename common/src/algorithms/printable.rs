//! Keeping to the words that a person can read.

use crate::automaton::{Builder, Nfa, SymbolSet, Unit};
use crate::text::visible_characters;

/// A label with more visible characters than this was not written with each of them in mind.
const WIDE: usize = 256;

impl Nfa {
    /// This automaton with only the space and the visible characters on its transitions. A wide label that has
    /// some of them in ASCII, as `.` and `\w` do, keeps only those. Where UTF-16 has given the rest of
    /// such a class a transition of its own, that goes. Words of symbols are all kept.
    pub fn printable(&self) -> Nfa {
        let ascii = SymbolSet::range(b' '.into(), b'~'.into());
        let readable = match self.alphabet.unit() {
            Unit::Char => ascii.union(visible_characters()),
            Unit::Byte => ascii.clone(),
            Unit::Symbol => return self.clone(),
        };
        let mut builder = Builder::with_states_of(self, self.alphabet.clone());
        let mut narrow = |label: &SymbolSet| {
            let (all, plain) = (label.intersect(&readable), label.intersect(&ascii));
            let is_narrowed = all.len() > WIDE && !plain.is_empty();
            let is_astral = all.len() > WIDE && all.first() > Some(u16::MAX.into());
            (builder.label(if is_narrowed { &plain } else { &all }), is_narrowed, is_astral)
        };
        let (labels, is_narrowed, is_astral): (Vec<_>, Vec<_>, Vec<_>) =
            self.labels.iter().map(&mut narrow).collect();
        for (from, edge) in self.all_edges() {
            if is_astral[edge.label] && self.edges(from).iter().any(|it| is_narrowed[it.label]) {
                continue;
            }
            if let Some(label) = if edge.is_empty() { Some(edge.label) } else { labels[edge.label] }
            {
                builder.add_edge(from, label, edge.to);
            }
        }
        builder.finish()
    }
}
