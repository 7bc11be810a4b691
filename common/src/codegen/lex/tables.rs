//! The DFA of a lex file, and its table in C.
//!
//! The table is one array of *cells*. Each state has a *row* in it: a header, and then a cell for each
//! class of bytes. C knows a state by the *offset* of its row, and offset 0 is for no state.

use super::packed::{HEADER, Packed};
use crate::algorithms::determinize::construct;
use crate::algorithms::reach::reachable;
use crate::algorithms::{DeterminizeOptions, minimize};
use crate::automaton::{
    Condition, Dfa, Limits, Nfa, Result, RowSet, Rows, RuleId, StateId, TrailingContext,
};
use crate::codegen::CELL_BYTES;
use crate::codegen::program::bits;
use crate::lex::{LexFile, Lexer, Settings};
use crate::run::ByteTable;
use crate::text::template::{Template, wrapped};

/// The time that gcc takes over direct code grows faster than the code. At this size it is seconds.
const MOST_DIRECT_EDGES: usize = 1500;

/// A compiler takes about a second over a table of this size.
const MOST_FULL_CELLS: usize = 400_000;

/// How the scanner holds its DFA.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Form {
    /// As code, and as a compressed table for the rare cases.
    Direct,
    Full,
    Compressed,
}

impl Form {
    fn choose(table: &ByteTable, settings: &Settings) -> Self {
        let is_given = |names: [&str; 2]| names.iter().any(|name| settings.is_on(name));
        if is_given(["ecs", "meta-ecs"]) && !is_given(["full", "fast"]) {
            Self::Compressed
        } else if table.dfa.all_edges().count() <= MOST_DIRECT_EDGES {
            Self::Direct
        } else if table.dfa.state_count() * table.width <= MOST_FULL_CELLS {
            Self::Full
        } else {
            Self::Compressed
        }
    }
}

pub(super) struct Tables {
    /// The "rule" of a state is the number of its list.
    pub table: ByteTable,
    /// The rules that a state accepts: the first, or for `REJECT` all of them.
    lists: Rows<RuleId>,
    /// What C calls each rule. As in flex, they count from 1, and leave out those for the end.
    pub numbers: Vec<usize>,
    pub default_number: usize,
    pub conditions: Vec<Condition>,
    pub contexts: Vec<Option<TrailingContext>>,
    pub rejects: bool,
    pub form: Form,
    /// Whether the scanner must know if it is at the beginning of a line.
    tracks_bol: bool,
}

/// The DFA, in which the "rule" of a state is the number of a list, and those lists.
fn dfa_with_lists(nfa: &Nfa, rejects: bool, limits: &Limits) -> Result<(Dfa, Rows<RuleId>)> {
    let (mut dfa, subsets) = construct(nfa, DeterminizeOptions::default(), rejects, limits)?;
    let mut known = RowSet::default();
    for state in dfa.states() {
        let Some(first) = dfa.accepts[state] else { continue };
        let mut list = vec![first];
        if rejects {
            list.extend(subsets.row(state).iter().filter_map(|&member| nfa.accepts[member]));
            list.sort_unstable();
            list.dedup();
        }
        dfa.0.accepts[state] = Some(RuleId::new(known.intern(&list)));
    }
    let mut lists = Rows::default();
    for list in 0..known.len() {
        lists.push(known.row(list).iter().copied());
    }
    Ok((dfa, lists))
}

/// The rows of all states.
struct Layout {
    /// The number of cells in a row before those of the classes.
    header: usize,
    offsets: Vec<usize>,
    cells: Vec<usize>,
}

impl Layout {
    /// One row after another, each with only what it `accepts` for its header.
    fn full(table: &ByteTable, accepts: impl Fn(StateId) -> usize) -> Self {
        let row_length = 1 + table.width;
        let offsets: Vec<_> = (1..=table.dfa.state_count()).map(|row| row * row_length).collect();
        let offset = |to: &StateId| offsets.get(to.index()).copied().unwrap_or(0);
        let mut cells = vec![0; row_length];
        for state in table.dfa.states() {
            cells.push(accepts(state));
            cells.extend(table.row(state).iter().map(offset));
        }
        Self { header: 1, offsets, cells }
    }
}

impl Tables {
    pub fn new(file: &LexFile, lexer: &Lexer, rejects: bool, limits: &Limits) -> Result<Self> {
        let (dfa, lists) = dfa_with_lists(&lexer.nfa, rejects, limits)?;
        let table = ByteTable::of(minimize(&dfa, limits)?, limits)?;
        limits.check_memory(table.dfa.state_count() * (table.width + 1) * CELL_BYTES)?;

        let mut numbers = Vec::new();
        let mut default_number = 1;
        for rule in &file.rules {
            if rule.is_end() {
                numbers.push(0);
            } else {
                numbers.push(default_number);
                default_number += 1;
            }
        }
        let mut conditions = Vec::new();
        let mut contexts = Vec::new();
        if let Some(scanner) = &table.dfa.scanner {
            conditions.clone_from(&scanner.conditions);
            contexts.extend(scanner.rules.iter().map(|rule| rule.context));
        }
        let has_line_starts =
            conditions.iter().any(|condition| condition.start != condition.line_start);
        let tracks_bol = has_line_starts || file.mentions("YY_AT_BOL");
        Ok(Self {
            form: Form::choose(&table, &file.settings),
            table,
            lists,
            numbers,
            default_number,
            conditions,
            contexts,
            rejects,
            tracks_bol,
        })
    }

    pub fn first_rule(&self, state: StateId) -> Option<RuleId> {
        Some(self.lists.row(self.table.dfa.accepts[state]?.index())[0])
    }

    /// The number of the first rule that `state` accepts.
    pub fn accepted(&self, state: StateId) -> Option<usize> {
        Some(self.numbers[self.first_rule(state)?.index()])
    }

    pub fn starts(&self) -> impl Iterator<Item = StateId> {
        self.conditions.iter().flat_map(|condition| [condition.start, condition.line_start])
    }

    /// The rules that win no match.
    pub fn unused_rules(&self) -> Vec<RuleId> {
        let dfa = &self.table.dfa;
        let firsts = self.starts().flat_map(|start| dfa.edges(start)).map(|edge| edge.to);
        let mut is_used = vec![false; self.default_number];
        is_used[0] = true;
        for &state in reachable(dfa, firsts).members() {
            is_used[self.accepted(state).unwrap_or(0)] = true;
        }
        (0..self.numbers.len())
            .filter(|&rule| !is_used[self.numbers[rule]])
            .map(RuleId::new)
            .collect()
    }

    /// Returns where the row of each state begins. The first row is for no state.
    pub fn fill(&self, template: &mut Template) -> Vec<usize> {
        // Each list ends with a 0, and the first is empty.
        let mut lists = vec![0];
        let mut list_starts = Vec::new();
        for list in self.lists.iter() {
            list_starts.push(lists.len());
            lists.extend(list.iter().map(|rule| self.numbers[rule.index()]).chain([0]));
        }
        let accepts = |state: StateId| {
            if self.rejects {
                self.table.dfa.accepts[state].map_or(0, |list| list_starts[list.index()])
            } else {
                self.accepted(state).unwrap_or(0)
            }
        };
        let Layout { header, offsets, cells } = if self.form == Form::Full {
            Layout::full(&self.table, accepts)
        } else {
            let Packed { offsets, cells, checks } = Packed::new(&self.table, accepts);
            template.switch("compressed", true);
            template.fill("checks", wrapped(checks, ",", 4));
            Layout { header: HEADER, offsets, cells }
        };
        let starts = self.conditions.iter().map(|condition| {
            format!("{{{}, {}}}", offsets[condition.start], offsets[condition.line_start])
        });
        let columns = self.table.columns.map(|class| usize::from(class) + header);
        template.fill("state_bits", bits(cells.len().max(lists.len()).max(self.default_number)));
        template.fill("column_bits", bits(header + self.table.width));
        template.fill("rows", wrapped(cells, ",", 4));
        template.fill("lists", wrapped(lists, ", ", 4));
        template.fill("columns", wrapped(columns, ", ", 4));
        template.fill("starts", wrapped(starts, ", ", 4));
        template.fill("default_number", self.default_number);
        template.fill("at_bol", if self.tracks_bol { "YY_AT_BOL() != 0" } else { "0" });
        template.switch("tracks_bol", self.tracks_bol);
        offsets
    }

    pub fn summary(&self, file: &LexFile) -> String {
        let rules = file.rules.len();
        let conditions = self.conditions.len();
        let states = self.table.dfa.state_count();
        let classes = self.table.width;
        let form = match self.form {
            Form::Direct => "code",
            Form::Full => "a full table",
            Form::Compressed => "a compressed table",
        };
        format!(
            "rules: {rules}\nstart conditions: {conditions}\nDFA states: {states}\nclasses of bytes: {classes}\nwritten as: {form}"
        )
    }
}
