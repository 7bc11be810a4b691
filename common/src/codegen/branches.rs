//! How direct code chooses the next state.
//!
//! A state first runs its loop, if it has one. It then switches on the next byte. The widest edge
//! is left out of the switch and tested last, so that the many states of keywords can share the
//! one test for "any other letter".

use hashbrown::HashMap;

use crate::automaton::{Dfa, StateId, Symbol, SymbolSet};
use crate::text::template::{Template, wrapped};

/// A switch with more edges becomes a table of jumps anyway, where the widest edge costs nothing.
const MOST_TESTS: usize = 8;

/// An edge with fewer bytes is quicker to compare than to look up.
const NARROW: usize = 4;

/// A question about a byte.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Test {
    Any,
    Is(Symbol),
    Not(Symbol),
    Range(Symbol, Symbol),
    /// Whether the byte's entry in this row of the table of sets has this bit.
    Member {
        row: usize,
        bit: u8,
    },
}

pub(super) struct Branches<'a> {
    pub repeat: Option<Test>,
    /// The bytes of that loop.
    pub repeated: Option<&'a SymbolSet>,
    pub cases: Vec<(&'a SymbolSet, StateId)>,
    /// For the bytes that are in no case.
    pub last: Option<(Test, StateId)>,
}

impl Branches<'_> {
    pub fn targets(&self) -> impl Iterator<Item = StateId> {
        self.cases.iter().map(|case| case.1).chain(self.last.map(|last| last.1))
    }

    /// The ranges within which, or else outside which, the loop runs, if they are few enough to test
    /// many bytes at once. Most of that gain is the one branch, seldom guessed right, that ends a loop.
    pub fn wide_loop(&self) -> Option<([(Symbol, Symbol); 4], bool)> {
        if matches!(self.repeat?, Test::Any | Test::Not(_) | Test::Is(_)) {
            return None;
        }
        let inside = self.repeated?;
        let outside = SymbolSet::range(0, 255).minus(inside);
        let is_inside = inside.ranges().len() <= outside.ranges().len();
        let ranges = if is_inside { inside.ranges() } else { outside.ranges() };
        let padded = std::array::from_fn(|index| *ranges.get(index).unwrap_or(&ranges[0]));
        (ranges.len() <= padded.len()).then_some((padded, is_inside))
    }
}

/// The branches of each state. The table of sets that they need is put into `template`.
pub(super) fn plan<'a>(
    dfa: &'a Dfa,
    template: &mut Template,
    [open, close]: [&str; 2],
) -> Vec<Branches<'a>> {
    let mut sets = Sets::default();
    let branches: Vec<_> = dfa.states().map(|state| branches(dfa, state, &mut sets)).collect();
    template.switch("finds", branches.iter().any(|it| matches!(it.repeat, Some(Test::Not(_)))));
    template.switch("sets", !sets.rows.is_empty());
    template.fill("set_rows", sets.rows.len());
    let row = |row: &[u8; 256]| format!("{open}{}{close},", wrapped(row, ", ", 5));
    template.fill_lines("sets", 4, sets.rows.iter().map(row));
    branches
}

fn branches<'a>(dfa: &'a Dfa, state: StateId, sets: &mut Sets) -> Branches<'a> {
    let edges = |state| dfa.edges(state).iter().map(|edge| (&dfa.labels[edge.label], edge.to));
    let looping = |state| edges(state).find(|edge| edge.1 == state).map(|edge| edge.0);
    let all = SymbolSet::union_of(edges(state).map(|edge| edge.0));
    let mut cases: Vec<_> = edges(state).filter(|edge| edge.1 != state).collect();
    let widest = (0..cases.len()).max_by_key(|&index| cases[index].0.len());
    let is_last = |&index: &usize| {
        all.len() == 256 || cases.len() <= MOST_TESTS && cases[index].0.len() >= NARROW
    };
    let last = widest.filter(is_last).map(|index| {
        // The other edges have had their turn, so the test may take their bytes too.
        let (set, to) = cases.remove(index);
        let shared = looping(to).filter(|shared| set.is_subset(shared) && shared.is_subset(&all));
        (sets.test(if all.len() == 256 { &all } else { shared.unwrap_or(set) }), to)
    });
    Branches {
        repeat: looping(state).map(|set| sets.test(set)),
        repeated: looping(state),
        cases,
        last,
    }
}

/// Sets of bytes, eight to a row.
#[derive(Default)]
struct Sets {
    numbers: HashMap<SymbolSet, usize>,
    rows: Vec<[u8; 256]>,
}

impl Sets {
    fn test(&mut self, set: &SymbolSet) -> Test {
        match (set.ranges(), SymbolSet::range(0, 255).minus(set).only()) {
            ([(0, 255)], _) => Test::Any,
            (_, Some(byte)) => Test::Not(byte),
            (&[(low, high)], _) if low == high => Test::Is(low),
            (&[(low, high)], _) if 0 < low && high < 255 => Test::Range(low, high),
            _ => {
                let next = self.numbers.len();
                let number = *self.numbers.entry(set.clone()).or_insert(next);
                let (row, bit) = (number / 8, 1 << (number % 8));
                self.rows.resize(self.numbers.len().div_ceil(8), [0; 256]);
                for byte in set.iter() {
                    self.rows[row][byte as usize] |= bit;
                }
                Test::Member { row, bit }
            }
        }
    }
}

/// A byte as C writes it, and with `b` before a quote, as Rust does.
pub(super) fn literal(byte: Symbol, before_quote: &str) -> String {
    match byte as u8 {
        b'"' => format!("{before_quote}'\"'"),
        byte @ (b' '..=b'~' | b'\n' | b'\r' | b'\t') => {
            format!("{before_quote}'{}'", byte.escape_ascii())
        }
        byte => format!("0x{byte:02X}"),
    }
}
