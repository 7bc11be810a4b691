//! Turning a DFA on symbols into the rows of a [`LineTable`], which reads bytes and line ends.
//!
//! The rows come in this order:
//!
//! 1. one for each state of the DFA, and one for the dead state;
//! 2. *extra* rows, for the places within a character of several bytes, and after a carriage return;
//! 3. the accepted state, which is a copy of the start.
//!
//! The [`Decoder`] says how bytes make up characters. It is a tree: a byte either settles the class of
//! its character, or leads to a *node*, in which the next byte is asked. A state needs a row for each
//! node. States that lead to the same targets share those.

use hashbrown::HashMap;

use super::decoder::{Decoder, Reading};
use super::early::EarlyDfa;
use super::{LineEnds, LineTable};
use crate::automaton::{Limits, Result, RowSet, StateId};

/// What the bytes of a column do.
#[derive(PartialEq)]
pub(super) enum Role {
    /// They end a line.
    Terminator,
    /// A carriage return: a symbol, unless the line ends right after it.
    Return(Reading),
    /// They begin a symbol.
    Begins(Reading),
    /// They continue a character, with this reading in each node of the decoder.
    Continues(Vec<Reading>),
}

/// Bytes with the same role share a column.
pub(super) struct Columns {
    pub of_byte: [u8; 256],
    pub roles: Vec<Role>,
}

impl Columns {
    pub fn new(decoder: &Decoder, ends: LineEnds) -> Self {
        let mut columns = Self { of_byte: [0; 256], roles: Vec::new() };
        for byte in 0..=u8::MAX {
            let role = match decoder.first[usize::from(byte)] {
                _ if byte == ends.terminator => Role::Terminator,
                Some(reading) if byte == b'\r' && ends.strips_return => Role::Return(reading),
                Some(reading) => Role::Begins(reading),
                None => Role::Continues(decoder.continuing(byte)),
            };
            let known = columns.roles.iter().position(|other| *other == role);
            columns.of_byte[usize::from(byte)] = known.unwrap_or(columns.roles.len()) as u8;
            if known.is_none() {
                columns.roles.push(role);
            }
        }
        columns
    }
}

/// All rows, one after the other, each with an entry for each of `roles`.
pub(super) fn lay_out(
    dfa: &EarlyDfa,
    decoder: &Decoder,
    roles: &[Role],
    limits: &Limits,
) -> Result<Vec<u32>> {
    let mut layout = Layout::new(dfa, decoder, roles);
    limits.check_memory(layout.memory())?;
    for state in 0..=layout.dead() {
        layout.add_state(state);
        limits.check_memory(layout.memory())?;
    }
    Ok(layout.finish())
}

/// Stands for the accepted state until the number of its row is known.
const ACCEPTED: u32 = u32::MAX;

/// The rows as they are made.
struct Layout<'a> {
    dfa: &'a EarlyDfa,
    decoder: &'a Decoder,
    roles: &'a [Role],
    /// The rows of the states so far.
    rows: Vec<u32>,
    /// The extra rows, each once. Their numbers follow that of the dead state.
    extra: RowSet<u32>,
    /// Which extra rows stand after a carriage return, and the state that each is a copy of. In
    /// `extra` such a row has only that state, since the row to copy may not have been made yet.
    after_return: HashMap<u32, u32>,
    /// The classes that take more than one byte to settle.
    multibyte_classes: Vec<Reading>,
    /// For the targets of those classes: the row of each node of the decoder.
    node_rows: HashMap<Vec<u32>, Vec<u32>>,
    /// How many entries were made for nodes, kept or not. Counting them as memory bounds the time.
    effort: usize,
}

/// Where the readings of the decoder lead from one state.
struct Targets {
    of_class: Vec<Option<StateId>>,
    /// The row of each node of the decoder, as far as they are known.
    of_node: Vec<u32>,
    dead: u32,
}

impl Targets {
    fn of(&self, reading: Reading) -> u32 {
        match reading {
            Reading::Class(None) => self.dead,
            Reading::Class(Some(class)) => self.of_class[class].map_or(self.dead, |to| to.0),
            Reading::Node(node) => self.of_node[node],
        }
    }
}

impl<'a> Layout<'a> {
    fn new(dfa: &'a EarlyDfa, decoder: &'a Decoder, roles: &'a [Role]) -> Self {
        let mut multibyte_classes = Vec::new();
        for node in 0..decoder.nodes.len() {
            for &reading in decoder.nodes.row(node) {
                if matches!(reading, Reading::Class(_)) && !multibyte_classes.contains(&reading) {
                    multibyte_classes.push(reading);
                }
            }
        }
        Self {
            dfa,
            decoder,
            roles,
            rows: Vec::new(),
            extra: RowSet::default(),
            after_return: HashMap::new(),
            multibyte_classes,
            node_rows: HashMap::new(),
            effort: 0,
        }
    }

    /// The state from which no line is accepted.
    fn dead(&self) -> u32 {
        self.dfa.accepts.len() as u32
    }

    fn accepts(&self, state: u32) -> bool {
        state != self.dead() && self.dfa.accepts[state as usize]
    }

    fn memory(&self) -> usize {
        let state_rows = (self.dfa.accepts.len() + 1) * self.roles.len() * size_of::<u32>();
        state_rows + self.extra.memory() + self.effort
    }

    /// The number of an extra row, which is added if it is new.
    fn extra_row(&mut self, row: &[u32]) -> u32 {
        self.dead() + 1 + self.extra.intern(row) as u32
    }

    /// Appends the row of `state`.
    fn add_state(&mut self, state: u32) {
        let dead = self.dead();
        let moves = if state == dead { &[] } else { self.dfa.moves.row(state as usize) };
        let of_class = self.dfa.classes.targets(moves).map(|(_class, to)| to).collect();
        let mut targets = Targets { of_class, of_node: Vec::new(), dead };

        let key: Vec<u32> = self.multibyte_classes.iter().map(|&class| targets.of(class)).collect();
        // They are taken out and put back, which saves a copy.
        match self.node_rows.remove(&key) {
            Some(shared) => targets.of_node = shared,
            None => self.add_nodes(&mut targets),
        }
        for role in self.roles {
            let to = match *role {
                Role::Terminator if self.accepts(state) => ACCEPTED,
                Role::Terminator => LineTable::START,
                // The rest of a character whose class is settled is passed over.
                Role::Continues(_) => state,
                Role::Begins(reading) => targets.of(reading),
                Role::Return(reading) => self.return_target(state, targets.of(reading)),
            };
            self.rows.push(to);
        }
        self.node_rows.insert(key, targets.of_node);
    }

    /// The row after a carriage return that, as a symbol, leads from `from` to `to`.
    ///
    /// If the line goes on, the walk is in `to`. If it ends here, the return was no symbol, and the
    /// verdict is that of `from`. Where the two disagree, that takes a copy of `to` with the opposite
    /// verdict.
    fn return_target(&mut self, from: u32, to: u32) -> u32 {
        if self.accepts(from) == self.accepts(to) {
            return to;
        }
        let row = self.extra_row(&[to]);
        self.after_return.insert(row, to);
        row
    }

    /// Fills `targets.of_node`. The decoder numbers children first, so their rows are known in time.
    fn add_nodes(&mut self, targets: &mut Targets) {
        for node in 0..self.decoder.nodes.len() {
            // In a node, valid UTF-8 has only bytes that continue.
            let target = |role: &Role| match role {
                Role::Continues(readings) => Some(targets.of(readings[node])),
                _ => None,
            };
            let mut reachable = self.roles.iter().filter_map(target);
            let first = reachable.next().expect("some bytes continue a character");
            // If they all lead to one state, the walk can go there at once, and the node needs no row.
            let row = if first <= self.dead() && reachable.all(|to| to == first) {
                first
            } else {
                let entry = |role| target(role).unwrap_or(LineTable::START);
                let entries: Vec<u32> = self.roles.iter().map(entry).collect();
                self.extra_row(&entries)
            };
            targets.of_node.push(row);
        }
        self.effort += targets.of_node.len() * self.roles.len();
    }

    /// Appends the extra rows and the accepted state to the rows of the states.
    fn finish(mut self) -> Vec<u32> {
        let width = self.roles.len();
        let terminator = self.roles.iter().position(|role| *role == Role::Terminator);
        let terminator = terminator.expect("some byte ends a line");

        self.rows.reserve_exact((self.extra.len() + 1) * width);
        for index in 0..self.extra.len() {
            let start = self.rows.len();
            let number = (start / width) as u32;
            if let Some(&copied) = self.after_return.get(&number) {
                let source = copied as usize * width;
                self.rows.extend_from_within(source..source + width);
                self.rows[start + terminator] =
                    if self.accepts(copied) { LineTable::START } else { ACCEPTED };
            } else {
                self.rows.extend_from_slice(self.extra.row(index));
            }
        }

        let accepted = (self.rows.len() / width) as u32;
        self.rows.extend_from_within(..width);
        for entry in &mut self.rows {
            if *entry == ACCEPTED {
                *entry = accepted;
            }
        }
        self.rows
    }
}
