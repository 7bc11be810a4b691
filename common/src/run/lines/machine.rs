//! A DFA for whole streams: a table in which the end of a line is one more transition.
//!
//! A state is the offset of its row, so a step is one addition and one load. All rows lie at even
//! offsets but one: a copy of the start state, which is entered at the end of an accepted line. So
//! the low byte of a state serves as the mark.

use std::collections::BTreeMap;

use super::LineOptions;
use crate::automaton::{Limits, Nfa, Result, StateId};
use crate::run::ByteTable;

/// The few bytes on which a state does not lead back to itself.
#[derive(Debug)]
pub(super) struct Exits {
    pub state: u32,
    pub bytes: Vec<u8>,
    /// Whether bytes beyond ASCII lead elsewhere too.
    pub ascii_only: bool,
}

/// `memchr` looks for up to three bytes at once.
const MOST_EXITS: usize = 3;

/// How many states have their exits listed. Those that matter are the start and the two from which
/// the verdict is sure.
const MOST_SKIPPABLE: usize = 4;

/// A table of up to so many rows has a column for every byte, which saves a load in each step.
const MOST_WIDE_ROWS: usize = 24;

#[derive(Debug)]
pub(super) struct Machine {
    /// The column of each byte. `None` if that is the byte itself.
    pub columns: Option<[u8; 256]>,
    pub next: Vec<u32>,
    pub skippable: Vec<Exits>,
}

impl Machine {
    /// The offset of the start state.
    pub const START: u32 = 0;

    pub fn new(nfa: &Nfa, options: LineOptions, limits: &Limits) -> Result<Self> {
        let table = ByteTable::new(nfa, limits)?;
        let dead = table.dfa.state_count();
        let accepts = |state: usize| state != dead && table.dfa.is_accepting(StateId::new(state));
        let target = |state: usize, byte: u8| {
            if state == dead {
                return dead;
            }
            table.next(StateId::new(state), byte).map_or(dead, StateId::index)
        };

        // A row is a state, and the verdict if the line ends there. After a carriage return that
        // is to be stripped, that is the verdict of the state before, which may take another row.
        let mut rows: Vec<(usize, bool)> =
            (0..=dead).map(|state| (state, accepts(state))).collect();
        let mut extra_rows = BTreeMap::new();
        let mut row_after_return = |state: usize| {
            let row = (target(state, b'\r'), accepts(state));
            if !options.strips_return() || accepts(row.0) == row.1 {
                return row.0;
            }
            *extra_rows.entry(row).or_insert_with(|| {
                rows.push(row);
                rows.len() - 1
            })
        };
        let after_return: Vec<usize> = (0..=dead).map(&mut row_after_return).collect();

        let wide = rows.len() <= MOST_WIDE_ROWS;
        let (columns, bytes) = columns(|byte| {
            (
                table.columns[usize::from(byte)],
                wide || [b'\r', options.terminator()].contains(&byte),
            )
        });
        let stride = bytes.len().next_multiple_of(2);
        limits.check_memory((rows.len() + 1) * stride * size_of::<u32>())?;
        let accepted = (rows.len() * stride + 1) as u32;
        let mut next = Vec::with_capacity(accepted as usize + stride);
        for &(state, verdict) in &rows {
            next.extend(bytes.iter().map(|&byte| match byte {
                _ if byte == options.terminator() => {
                    if verdict {
                        accepted
                    } else {
                        Self::START
                    }
                }
                b'\r' => (after_return[state] * stride) as u32,
                _ => (target(state, byte) * stride) as u32,
            }));
            next.resize(next.len().next_multiple_of(2), 0);
        }
        next.push(0);
        next.extend_from_within(..stride);

        let mut machine = Self { columns: (!wide).then_some(columns), next, skippable: Vec::new() };
        let states = std::iter::once(dead).chain(0..dead).map(|state| (state * stride) as u32);
        machine.skippable =
            states.filter_map(|state| machine.exits(state)).take(MOST_SKIPPABLE).collect();
        Ok(machine)
    }

    #[inline]
    pub fn step(&self, state: u32, byte: u8) -> u32 {
        let column = self.columns.as_ref().map_or(byte, |columns| columns[usize::from(byte)]);
        self.next[state as usize + usize::from(column)]
    }

    fn exits(&self, state: u32) -> Option<Exits> {
        let leaves = |&byte: &u8| self.step(state, byte) != state;
        let bytes: Vec<u8> = (0..0x80).filter(leaves).take(MOST_EXITS + 1).collect();
        (bytes.len() <= MOST_EXITS).then(|| Exits {
            state,
            bytes,
            ascii_only: (0x80..=0xFF).any(|byte| leaves(&byte)),
        })
    }
}

/// The column of each byte, and a byte for each column. `kind` gives the class of a byte, and
/// whether it needs a column to itself.
fn columns(kind: impl Fn(u8) -> (u8, bool)) -> ([u8; 256], Vec<u8>) {
    let mut bytes: Vec<u8> = Vec::new();
    let columns = std::array::from_fn(|byte| {
        let byte = byte as u8;
        let shared = bytes.iter().position(|&other| kind(other) == kind(byte) && !kind(byte).1);
        shared.unwrap_or_else(|| {
            bytes.push(byte);
            bytes.len() - 1
        }) as u8
    });
    (columns, bytes)
}
