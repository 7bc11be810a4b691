//! A DFA on bytes as a plain table.

use crate::algorithms::utf8::minimal_on_bytes;
use crate::automaton::{Classes, Dfa, Limits, Nfa, Result, StateId};

/// The minimal DFA for the bytes of an automaton's words, with a column for each class of bytes.
#[derive(Debug)]
pub(crate) struct ByteTable {
    pub dfa: Dfa,
    pub columns: [u8; 256],
    pub width: usize,
    /// A row for each state. A missing move is `NONE`.
    next: Vec<StateId>,
}

impl ByteTable {
    pub fn new(nfa: &Nfa, limits: &Limits) -> Result<Self> {
        Self::of(minimal_on_bytes(nfa, limits)?, limits)
    }

    /// The table of a DFA that reads bytes.
    pub fn of(dfa: Dfa, limits: &Limits) -> Result<Self> {
        let classes = Classes::new(&dfa, limits)?;
        // The bytes that no transition has, if there are any, share a last column.
        let column = |byte| {
            classes.of_symbol(byte as u32).map_or(classes.len(), |class| class.index()) as u8
        };
        let columns: [u8; 256] = std::array::from_fn(column);
        let width = columns.iter().max().map_or(0, |&last| usize::from(last) + 1);
        limits.check_memory(width * dfa.state_count() * size_of::<StateId>())?;
        let mut next = vec![StateId::NONE; width * dfa.state_count()];
        for (from, edge) in dfa.all_edges() {
            for class in classes.of_label(edge.label) {
                next[from.index() * width + class.index()] = edge.to;
            }
        }
        Ok(Self { dfa, columns, width, next })
    }

    #[inline]
    pub fn row(&self, state: StateId) -> &[StateId] {
        &self.next[state.index() * self.width..][..self.width]
    }

    #[inline]
    pub fn next(&self, state: StateId, byte: u8) -> Option<StateId> {
        let to =
            self.next[state.index() * self.width + usize::from(self.columns[usize::from(byte)])];
        (to != StateId::NONE).then_some(to)
    }
}
