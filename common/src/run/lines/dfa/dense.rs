//! A DFA for whole streams: a table in which the end of a line is one more transition.
//!
//! A line end leads to the start, or after an accepted line to a copy of it, which is the last state.
//! Invalid bytes must have been replaced, or else the verdict means nothing.

use hashbrown::HashMap;

use super::decoder::{Decoder, Reading};
use super::early::EarlyDfa;
use super::small::SmallDfa;
use super::table::Table;
use crate::automaton::{Limits, Nfa, Result, RowSet, StateId, Unit};
use crate::run::lines::options::LineOptions;

#[derive(Debug)]
pub(in crate::run::lines) struct LineDfa {
    pub table: Table,
    /// The state after an accepted line.
    pub accepted: u32,
    /// The same table for vectors, if it fits.
    pub small: Option<SmallDfa>,
}

impl LineDfa {
    pub const START: u32 = 0;

    pub fn new(nfa: &Nfa, options: LineOptions, limits: &Limits) -> Result<Self> {
        let dfa = EarlyDfa::new(nfa, limits)?;
        let decoder = Decoder::new(&dfa.classes, dfa.unit);
        let (mut columns, kinds) = columns(&decoder, options);
        let mut rows = Layout::new(&dfa, &decoder, &kinds);
        limits.check_memory(rows.memory())?;
        for state in 0..=dfa.accepts.len() {
            rows.add_state(state);
            limits.check_memory(rows.memory())?;
        }
        let (next, accepted) = rows.finish();
        if dfa.unit == Unit::Char && decoder.nodes.len() == 0 {
            share_column(&next, kinds.len(), &mut columns);
        }
        let table = Table::new(&next, kinds.len(), &columns);
        let small = SmallDfa::new(&next, kinds.len(), &columns, accepted);
        Ok(Self { table, accepted, small })
    }
}

/// Gives all bytes beyond ASCII one column, if all such characters are alike and two in a row lead
/// where one does. It then makes no difference how many bytes one has.
fn share_column(rows: &[u32], width: usize, columns: &mut [u8; 256]) {
    let leading = columns[0xC0];
    let step = |state: usize| rows[state * width + usize::from(leading)] as usize;
    if columns[0xC0..].iter().all(|&column| column == leading)
        && (0..rows.len() / width).all(|state| step(step(state)) == step(state))
    {
        columns[0x80..].fill(leading);
    }
}

/// What the bytes of a column do.
#[derive(PartialEq)]
enum Kind {
    Terminator,
    /// A carriage return that does not count if the line ends after it.
    Return(Reading),
    Begins(Reading),
    /// With its reading in each node of the decoder.
    Continues(Vec<Reading>),
}

fn columns(decoder: &Decoder, options: LineOptions) -> ([u8; 256], Vec<Kind>) {
    let (mut columns, mut kinds) = ([0; 256], Vec::new());
    for byte in 0..=u8::MAX {
        let kind = match decoder.first[usize::from(byte)] {
            _ if byte == options.terminator() => Kind::Terminator,
            Some(reading) if byte == b'\r' && options.strips_return() => Kind::Return(reading),
            Some(reading) => Kind::Begins(reading),
            None => Kind::Continues(decoder.continuing(byte)),
        };
        let column = kinds.iter().position(|other| *other == kind).unwrap_or(kinds.len());
        if column == kinds.len() {
            kinds.push(kind);
        }
        columns[usize::from(byte)] = column as u8;
    }
    (columns, kinds)
}

/// Stands for the accepting row until its place is known.
const ACCEPTED: u32 = u32::MAX;

/// The rows as they are made: the DFA's states, a dead state, and then the extra rows.
struct Layout<'a> {
    dfa: &'a EarlyDfa,
    decoder: &'a Decoder,
    kinds: &'a [Kind],
    width: usize,
    next: Vec<u32>,
    /// Rows within a character, or after a return. Their numbers follow those of `next`.
    extra: RowSet<u32>,
    /// For each extra row after a return: the state that it copies. Its verdict is the other one.
    returns: HashMap<u32, u32>,
    /// The classes that the decoder's nodes tell apart, and the nodes' rows for their targets.
    inner_classes: Vec<Reading>,
    node_rows: HashMap<Vec<u32>, Vec<u32>>,
    /// Entries made on the way, kept or not.
    effort: usize,
}

impl<'a> Layout<'a> {
    fn new(dfa: &'a EarlyDfa, decoder: &'a Decoder, kinds: &'a [Kind]) -> Self {
        let mut inner_classes = Vec::new();
        for &reading in (0..decoder.nodes.len()).flat_map(|node| decoder.nodes.row(node)) {
            if matches!(reading, Reading::Class(_)) && !inner_classes.contains(&reading) {
                inner_classes.push(reading);
            }
        }
        Self {
            dfa,
            decoder,
            kinds,
            width: kinds.len(),
            next: Vec::new(),
            extra: RowSet::default(),
            returns: HashMap::new(),
            inner_classes,
            node_rows: HashMap::new(),
            effort: 0,
        }
    }

    fn dead(&self) -> u32 {
        self.dfa.accepts.len() as u32
    }

    fn accepts(&self, state: u32) -> bool {
        state != self.dead() && self.dfa.accepts[state as usize]
    }

    fn memory(&self) -> usize {
        let main_rows = (self.dfa.accepts.len() + 1) * self.width * size_of::<u32>();
        main_rows + self.extra.memory() + self.effort
    }

    fn extra_row(&mut self, row: &[u32]) -> u32 {
        self.dead() + 1 + self.extra.intern(row) as u32
    }

    fn add_state(&mut self, state: usize) {
        let (dead, own) = (self.dead(), state as u32);
        let moves = if own == dead { &[] } else { self.dfa.moves.row(state) };
        let targets: Vec<Option<StateId>> =
            self.dfa.classes.targets(moves).map(|it| it.1).collect();
        let target = |reading, nodes: &[u32]| match reading {
            Reading::Class(class) => class.and_then(|it| targets[it]).map_or(dead, |to| to.0),
            Reading::Node(node) => nodes[node],
        };
        let key: Vec<u32> = self.inner_classes.iter().map(|&class| target(class, &[])).collect();
        let nodes = self.node_rows.remove(&key).unwrap_or_else(|| self.add_nodes(target));
        for kind in self.kinds {
            let to = match *kind {
                Kind::Terminator if self.accepts(own) => ACCEPTED,
                Kind::Terminator => LineDfa::START,
                Kind::Continues(_) => own,
                Kind::Begins(reading) => target(reading, &nodes),
                Kind::Return(reading) => self.after_return(own, target(reading, &nodes)),
            };
            self.next.push(to);
        }
        self.node_rows.insert(key, nodes);
    }

    /// A line that ends after the return has the verdict of the state before it.
    fn after_return(&mut self, from: u32, to: u32) -> u32 {
        if self.accepts(from) == self.accepts(to) {
            return to;
        }
        let row = self.extra_row(&[to]);
        self.returns.insert(row, to);
        row
    }

    /// The row for each node of the decoder, in a state that has these targets.
    fn add_nodes(&mut self, target: impl Fn(Reading, &[u32]) -> u32) -> Vec<u32> {
        let mut nodes = Vec::new();
        for node in 0..self.decoder.nodes.len() {
            let to = |kind: &Kind| match kind {
                Kind::Continues(readings) => Some(target(readings[node], &nodes)),
                _ => None,
            };
            let first = self.kinds.iter().find_map(to).filter(|&first| first <= self.dead());
            if let Some(only) =
                first.filter(|&it| self.kinds.iter().filter_map(to).all(|to| to == it))
            {
                nodes.push(only);
            } else {
                let row: Vec<u32> =
                    self.kinds.iter().map(|it| to(it).unwrap_or(LineDfa::START)).collect();
                nodes.push(self.extra_row(&row));
            }
        }
        self.effort += nodes.len() * self.width;
        nodes
    }

    /// All rows, and the number of the accepting one.
    fn finish(mut self) -> (Vec<u32>, u32) {
        let width = self.width;
        let terminator = self.kinds.iter().position(|kind| *kind == Kind::Terminator);
        let terminator = terminator.expect("some byte ends a line");
        self.next.reserve_exact((self.extra.len() + 1) * width);
        for index in 0..self.extra.len() {
            let at = self.next.len();
            if let Some(&copied) = self.returns.get(&((at / width) as u32)) {
                self.next
                    .extend_from_within(copied as usize * width..(copied as usize + 1) * width);
                self.next[at + terminator] =
                    if self.accepts(copied) { LineDfa::START } else { ACCEPTED };
            } else {
                self.next.extend_from_slice(self.extra.row(index));
                self.next.resize(at + width, 0);
            }
        }
        let accepted = (self.next.len() / width) as u32;
        self.next.extend_from_within(..width);
        for entry in &mut self.next {
            *entry = if *entry == ACCEPTED { accepted } else { *entry };
        }
        (self.next, accepted)
    }
}
