//! A dense DFA for whole streams: a table of bytes, in which the end of a line is one more transition.
//!
//! The table has a row for each state, and a column for each class of bytes that act alike. A line
//! end leads back to the start. After an accepted line it leads to a copy of the start instead, the
//! *accepted* state. So a walk never stops between lines, and only notes where it is in that state.

use super::decoder::Decoder;
use super::early::{EarlyDfa, MOST_CLASSES};
use super::layout::{Columns, lay_out};
use super::{LineEnds, STAND_IN};
use crate::automaton::{Alphabet, Builder, Classes, Limits, Nfa, SymbolSet, Unit};

/// The most bytes that making a table may take, beyond [`EDGE_GROWTH`] times those of the automaton's edges.
const TABLE_BYTES: usize = 32 << 20;
const EDGE_GROWTH: usize = 8;
/// With more subsets, a coarse table is not likely to be small enough to be of use.
const MOST_COARSE_SUBSETS: usize = 256;

/// A DFA that walks a text of many lines, a byte at a time.
///
/// For an automaton on characters, the text must be UTF-8, with [`Self::STAND_IN`] for each invalid byte.
#[derive(Debug)]
#[non_exhaustive]
pub struct LineTable {
    /// The rows, one after the other. Each entry is the number of a row.
    pub rows: Vec<u32>,
    /// The length of a row.
    pub width: usize,
    /// The column of each byte.
    pub columns: [u8; 256],
    /// The state after the end of an accepted line. It has the last row.
    pub accepted: u32,
}

impl LineTable {
    /// The state in which a text begins.
    pub const START: u32 = 0;
    /// The byte that stands for an invalid one.
    pub const STAND_IN: u8 = STAND_IN;

    /// The table for `nfa`. `None` if that reads whole words, or if its DFA is large: it may have twice the
    /// states of `nfa`, and `spare_states` more. An attempt that fails takes time in proportion to that.
    pub fn new(nfa: &Nfa, ends: LineEnds, spare_states: usize, limits: &Limits) -> Option<Self> {
        if nfa.alphabet.unit() == Unit::Symbol {
            return None;
        }
        let classes = Classes::new(nfa, limits).ok()?;
        // The DFA behind the table reads characters, unless there are many classes of them. It then reads
        // bytes, and most characters take three states.
        let scale = if classes.len() > MOST_CLASSES { 3 } else { 1 };
        let max_states = spare_states.saturating_add(2 * scale * nfa.state_count());
        let max_memory = scale * (TABLE_BYTES + EDGE_GROWTH * nfa.edges.memory());
        Self::within(nfa, classes, ends, &limits.at_most(max_states, max_memory))
    }

    /// A small table that accepts the lines that `nfa` does, and more.
    ///
    /// A class such as `\w` takes hundreds of states to decode. This table does not tell the characters
    /// beyond ASCII apart: a label that has one of them gets all. `None` if that changes no label.
    pub fn coarse(nfa: &Nfa, ends: LineEnds) -> Option<Self> {
        if nfa.alphabet.unit() != Unit::Char || nfa.edges.items().len() > super::factors::MOST_EDGES
        {
            return None;
        }
        let ascii = SymbolSet::range(0, 0x7F);
        let beyond_ascii = Alphabet::default().whole_unit().minus(&ascii);
        let mut labels = nfa.labels.clone();
        for label in &mut labels {
            if !label.is_subset(&ascii) {
                *label = label.union(&beyond_ascii);
            }
        }
        if labels == nfa.labels {
            return None;
        }
        let mut builder = Builder::with_states_of(nfa, Alphabet::default());
        for (from, edge) in nfa.all_edges() {
            builder.add_transition(from, (!edge.is_empty()).then(|| &labels[edge.label]), edge.to);
        }
        let coarse = builder.finish();
        let limits = Limits::default().at_most(MOST_COARSE_SUBSETS, usize::MAX);
        Self::within(&coarse, Classes::new(&coarse, &limits).ok()?, ends, &limits)
    }

    fn within(nfa: &Nfa, classes: Classes, ends: LineEnds, limits: &Limits) -> Option<Self> {
        // A DFA on symbols, which accepts early: as soon as no rest of the line could change that.
        let dfa = EarlyDfa::new(nfa, classes, limits).ok()?;
        let decoder = Decoder::new(&dfa.classes, dfa.unit);
        let columns = Columns::new(&decoder, ends);
        let rows = lay_out(&dfa, &decoder, &columns.roles, limits).ok()?;
        let width = columns.roles.len();
        let accepted = (rows.len() / width - 1) as u32;
        let mut table = Self { rows, width, columns: columns.of_byte, accepted };
        // Without nodes, the first byte of every character settles its class.
        if dfa.unit == Unit::Char && decoder.nodes.len() == 0 {
            table.share_non_ascii_column();
        }
        Some(table)
    }

    /// Gives all bytes beyond ASCII one column, which makes the table smaller. That is right if all
    /// such characters are alike, and two in a row lead where one does: it then makes no difference
    /// how many bytes a character has.
    fn share_non_ascii_column(&mut self) {
        // The bytes from 0xC0 on begin a character, and those from 0x80 to 0xBF continue it.
        let shared = self.columns[0xC0];
        let are_alike = self.columns[0xC0..].iter().all(|&column| column == shared);
        let step = |state: u32| self.rows[state as usize * self.width + usize::from(shared)];
        if are_alike && (0..=self.accepted).all(|state| step(step(state)) == step(state)) {
            self.columns[0x80..].fill(shared);
        }
    }
}
