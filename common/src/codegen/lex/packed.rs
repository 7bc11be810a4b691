//! A transition table, compressed by row displacement (Tarjan and Yao) with default rows.
//!
//! A row stores only the moves in which it differs from its *default*, which is another row or one
//! target for all columns. The rows are then laid over each other so that no two entries collide.
//! Each row begins in a cell of its own, so an entry is checked by its column, which fits in a byte,
//! and not by its state.

use hashbrown::HashMap;

use crate::automaton::StateId;
use crate::run::ByteTable;

/// The cells of a row before its first column: what it accepts, and its default.
pub(super) const HEADER: usize = 2;

/// The check of a default that is a row.
const IS_ROW: usize = 1;

/// The longest chain of default rows.
const DEEPEST: usize = 2;

/// How many earlier rows are tried as the default of one.
const CANDIDATES: usize = 24;

/// How many entries a default row must save in a state that loops, where a scanner spends its time.
const WORTH_A_DETOUR: usize = 12;

#[derive(Clone)]
struct Row {
    default: StateId,
    /// The length of its chain of default rows. At 0 the default is a target.
    depth: usize,
    columns: Vec<usize>,
}

pub(super) struct Packed {
    /// Where the row of each state begins. That for no state is at 0.
    pub offsets: Vec<usize>,
    pub cells: Vec<usize>,
    pub checks: Vec<usize>,
}

impl Packed {
    /// `accepts` gives the first cell of each row.
    pub fn new(table: &ByteTable, accepts: impl Fn(StateId) -> usize) -> Self {
        let rows = with_defaults(table);
        let offsets = displacements(&rows);
        let length = offsets.iter().max().unwrap_or(&0) + HEADER + table.width;
        let mut cells = vec![0; length];
        let mut checks = vec![0; length];
        let offset = |state| if state == StateId::NONE { 0 } else { offsets[state] };
        for (state, row) in table.dfa.states().zip(&rows) {
            let start = offsets[state];
            cells[start] = accepts(state);
            cells[start + 1] = offset(row.default);
            checks[start + 1] = if row.depth > 0 { IS_ROW } else { 0 };
            for &column in &row.columns {
                cells[start + HEADER + column] = offset(table.row(state)[column]);
                checks[start + HEADER + column] = HEADER + column;
            }
        }
        Self { offsets, cells, checks }
    }
}

fn commonest(targets: impl Iterator<Item = StateId>) -> StateId {
    let mut sorted: Vec<_> = targets.collect();
    sorted.sort_unstable();
    sorted.chunk_by(|a, b| a == b).max_by_key(|run| run.len()).map_or(StateId::NONE, |run| run[0])
}

/// Rows that are alike mostly share their commonest target, so only those are compared.
fn with_defaults(table: &ByteTable) -> Vec<Row> {
    let loops = |state| table.row(state).contains(&state);
    let mut order: Vec<_> = table.dfa.states().collect();
    order.sort_by_key(|&state| !loops(state));
    let mut rows = vec![Row { default: StateId::NONE, depth: 0, columns: Vec::new() }; order.len()];
    let mut similar: HashMap<StateId, Vec<StateId>> = HashMap::new();
    let mut recent_loops = Vec::new();
    for state in order {
        let moves = table.row(state);
        let target = commonest(moves.iter().copied());
        let columns = (0..moves.len()).filter(|&column| moves[column] != target).collect();
        let mut best = Row { default: target, depth: 0, columns };
        let worth = if loops(state) { WORTH_A_DETOUR } else { 1 };
        let mut to_beat = best.columns.len().saturating_sub(worth);

        let key = commonest(moves.iter().copied().filter(|&to| to != StateId::NONE));
        let peers = similar.entry(key).or_default();
        let near = if loops(state) { &recent_loops } else { &*peers };
        for &other in peers.iter().take(1).chain(near.iter().rev().take(CANDIDATES)) {
            let differs = |&column: &usize| moves[column] != table.row(other)[column];
            if (0..moves.len()).filter(differs).take(to_beat).count() < to_beat {
                let columns: Vec<_> = (0..moves.len()).filter(differs).collect();
                to_beat = columns.len();
                best = Row { default: other, depth: rows[other].depth + 1, columns };
            }
        }
        if best.depth < DEEPEST {
            peers.push(state);
            if loops(state) {
                recent_loops.push(state);
            }
        }
        rows[state] = best;
    }
    rows
}

/// First fit, with the fullest rows first.
fn displacements(rows: &[Row]) -> Vec<usize> {
    let mut order: Vec<usize> = (0..rows.len()).collect();
    order.sort_by_key(|&row| std::cmp::Reverse(rows[row].columns.len()));
    let mut offsets = vec![0; rows.len()];
    let mut is_taken = vec![true; HEADER];
    for group in order.chunk_by(|&a, &b| rows[a].columns.len() == rows[b].columns.len()) {
        let mut offset: usize = 0;
        for &row in group {
            let cells =
                || (0..HEADER).chain(rows[row].columns.iter().map(|column| HEADER + column));
            // The gaps far back were too small for rows of this size, and to try them all is quadratic.
            offset = offset.saturating_sub(1000);
            while cells().any(|cell| is_taken.get(offset + cell) == Some(&true)) {
                offset += 1;
            }
            for cell in cells() {
                is_taken.resize(is_taken.len().max(offset + cell + 1), false);
                is_taken[offset + cell] = true;
            }
            offsets[row] = offset;
        }
    }
    offsets
}
