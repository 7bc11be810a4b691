//! The DFA of a lex file, and its table in C.

use super::packed::{HEADER, Packed};
use crate::algorithms::determinize::construct;
use crate::algorithms::reach::reachable;
use crate::algorithms::{DeterminizeOptions, minimize};
use crate::automaton::{Condition, Context, Limits, Result, RowSet, Rows, RuleId, StateId};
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
    pub contexts: Vec<Option<Context>>,
    pub rejects: bool,
    pub form: Form,
    tracks_bol: bool,
}

impl Tables {
    pub fn new(file: &LexFile, lexer: &Lexer, rejects: bool, limits: &Limits) -> Result<Self> {
        let nfa = &lexer.nfa;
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
        let table = ByteTable::of(minimize(&dfa, limits)?, limits)?;
        limits.check_memory(table.dfa.state_count() * (table.width + 1) * CELL_BYTES)?;

        let (mut numbers, mut default_number) = (Vec::new(), 1);
        for rule in &file.rules {
            numbers.push(if rule.is_end() { 0 } else { default_number });
            default_number += usize::from(!rule.is_end());
        }
        let scanner = table.dfa.scanner.iter();
        let conditions: Vec<_> = scanner.clone().flat_map(|it| it.conditions.clone()).collect();
        let contexts = scanner.flat_map(|it| &it.rules).map(|rule| rule.context).collect();
        let tracks_bol =
            conditions.iter().any(|it| it.start != it.line_start) || file.mentions("YY_AT_BOL");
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
        self.conditions.iter().flat_map(|it| [it.start, it.line_start])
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
        let (mut lists, mut list_starts) = (vec![0], Vec::new());
        for list in self.lists.iter() {
            list_starts.push(lists.len());
            lists.extend(list.iter().map(|rule| self.numbers[rule.index()]).chain([0]));
        }
        let (dfa, width) = (&self.table.dfa, self.table.width);
        let accepts = |state: StateId| {
            let list = dfa.accepts[state].map(|list| list_starts[list.index()]);
            if self.rejects { list } else { self.accepted(state) }.unwrap_or(0)
        };
        let (header, offsets, cells) = if self.form == Form::Full {
            let offsets: Vec<_> = (1..=dfa.state_count()).map(|row| row * (width + 1)).collect();
            let mut cells = vec![0; width + 1];
            for state in dfa.states() {
                cells.push(accepts(state));
                let offset = |to: &StateId| offsets.get(to.index()).copied().unwrap_or(0);
                cells.extend(self.table.row(state).iter().map(offset));
            }
            (1, offsets, cells)
        } else {
            let Packed { offsets, cells, checks } = Packed::new(&self.table, accepts);
            template.switch("compressed", true);
            template.fill("checks", wrapped(checks, ",", 4));
            (HEADER, offsets, cells)
        };
        let starts = self
            .conditions
            .iter()
            .map(|it| format!("{{{}, {}}}", offsets[it.start], offsets[it.line_start]));
        let columns = self.table.columns.map(|it| usize::from(it) + header);
        template.fill("state_bits", bits(cells.len().max(lists.len()).max(self.default_number)));
        template.fill("column_bits", bits(header + width));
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
        let (rules, conditions) = (file.rules.len(), self.conditions.len());
        let (states, classes) = (self.table.dfa.state_count(), self.table.width);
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
