//! The fused token table, which finds many matches in one walk.
//!
//! A branch at the end of each token cannot be foreseen, and costs as much as its bytes do. So where
//! a *plain* match ends, this table notes it and goes straight on into the next. A match is plain if
//! it needs no step back, has no trailing context, and leads back to the same start state.

use std::ops::Range;

use super::ByteTable;
use crate::automaton::{Condition, RuleId, Scanner, StateId};

/// The most matches that are found at once.
const BATCH: usize = 128;

/// A row beyond any table, even with a column added.
const STOP: u32 = u32::MAX - 256;

#[derive(Clone, Copy, Debug)]
struct Entry {
    /// The offset of the next row, or [`STOP`].
    row: u32,
    /// The code of the rule whose plain match has ended before this byte, or 0.
    ended: u32,
}

/// The table for one start condition. Its first two rows are the starts within a line and at its
/// beginning, which end no match, since it would be empty.
#[derive(Debug)]
pub(super) struct FusedTable {
    entries: Vec<Entry>,
    columns: [u8; 256],
    width: usize,
    /// For the code of each rule, whether it gives a token.
    is_named: Vec<bool>,
}

#[derive(Clone, Copy, Debug, Default)]
struct Match {
    code: u32,
    start: usize,
    end: usize,
}

/// The matches of one walk that give tokens.
#[derive(Debug)]
pub(super) struct Matches {
    found: [Match; BATCH],
    waiting: Range<usize>,
}

impl Matches {
    pub fn new() -> Self {
        Self { found: [Match::default(); BATCH], waiting: 0..0 }
    }

    /// The index of the next rule, and what it has matched.
    #[inline]
    pub fn pop(&mut self) -> Option<(usize, Range<usize>)> {
        let Match { code, start, end } = self.found[self.waiting.next()?];
        Some((code as usize - 1, start..end))
    }
}

impl FusedTable {
    pub fn new(table: &ByteTable, scanner: &Scanner, condition: &Condition) -> Self {
        let (dfa, width) = (&table.dfa, table.width);
        let mut may_end_line = vec![false; dfa.state_count()];
        if condition.start != condition.line_start {
            for to in dfa.states().filter_map(|state| table.next(state, b'\n')) {
                may_end_line[to] = true;
            }
        }
        let mut states = vec![condition.start, condition.line_start];
        let mut rows = vec![STOP; dfa.state_count()];
        let mut entries: Vec<Entry> = Vec::new();
        while let Some(&state) = states.get(entries.len() / width) {
            let is_plain = |rule: &RuleId| {
                let rule = &scanner.rules[rule.index()];
                rule.context.is_none()
                    && rule.unfollowed.is_none()
                    && !rule.changes_condition()
                    && !may_end_line[state]
            };
            let plain = dfa.accepts[state].filter(is_plain).filter(|_| entries.len() >= 2 * width);
            for (column, &to) in table.row(state).iter().enumerate() {
                if to == StateId::NONE {
                    let row = if plain.is_some() { entries[column].row } else { STOP };
                    entries.push(Entry { row, ended: RuleId::code(plain) });
                    continue;
                }
                if rows[to] == STOP {
                    rows[to] = (states.len() * width) as u32;
                    states.push(to);
                }
                entries.push(Entry { row: rows[to], ended: 0 });
            }
        }
        let named = scanner.rules.iter().map(|rule| rule.token.is_some());
        let is_named = [false].into_iter().chain(named).collect();
        Self { entries, columns: table.columns, width, is_named }
    }

    /// Finds plain matches from `start` on, and returns where the last of them ends.
    pub fn run(
        &self,
        input: &[u8],
        mut start: usize,
        is_within_line: bool,
        matches: &mut Matches,
    ) -> usize {
        let (mut row, mut count) = (if is_within_line { 0 } else { self.width }, 0);
        for (at, &byte) in (start..).zip(&input[start..]) {
            let column = usize::from(self.columns[usize::from(byte)]);
            let Some(entry) = self.entries.get(row + column) else { break };
            let Some(slot) = matches.found.get_mut(count) else { break };
            slot.code = entry.ended;
            slot.end = at;
            count += usize::from(entry.ended != 0);
            row = entry.row as usize;
        }
        let mut kept = 0;
        for index in 0..count {
            let Match { code, end, .. } = matches.found[index];
            matches.found[kept] = Match { code, start, end };
            kept += usize::from(self.is_named[code as usize]);
            start = end;
        }
        matches.waiting = 0..kept;
        start
    }
}
