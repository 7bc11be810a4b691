//! The DFA of a lex file, and its table in C.

use crate::algorithms::determinize::construct;
use crate::algorithms::reach::reachable;
use crate::algorithms::{DeterminizeOptions, minimize};
use crate::automaton::{Condition, Context, Limits, Result, RowSet, Rows, RuleId, StateId};
use crate::codegen::CELL_BYTES;
use crate::codegen::program::bits;
use crate::codegen::template::{Template, wrapped};
use crate::lex::{LexFile, Lexer};
use crate::run::ByteTable;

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

    /// The number of the first rule that `state` accepts.
    pub fn accepted(&self, state: StateId) -> Option<usize> {
        Some(self.numbers[self.lists.row(self.table.dfa.accepts[state]?.index())[0].index()])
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

    /// Where the row of `state` begins. The first row is for no state.
    pub fn row(&self, state: StateId) -> usize {
        if state == StateId::NONE { 0 } else { (state.index() + 1) * (self.table.width + 1) }
    }

    pub fn fill(&self, template: &mut Template) {
        let (mut lists, mut list_starts) = (vec![0], Vec::new());
        for list in self.lists.iter() {
            list_starts.push(lists.len());
            lists.extend(list.iter().map(|rule| self.numbers[rule.index()]).chain([0]));
        }
        let dfa = &self.table.dfa;
        let mut cells = vec![0; self.table.width + 1];
        for state in dfa.states() {
            let list = dfa.accepts[state].map(|list| list_starts[list.index()]);
            cells.push(if self.rejects { list } else { self.accepted(state) }.unwrap_or(0));
            cells.extend(self.table.row(state).iter().map(|&to| self.row(to)));
        }
        let starts = self
            .conditions
            .iter()
            .map(|it| format!("{{{}, {}}}", self.row(it.start), self.row(it.line_start)));
        template.fill("state_bits", bits(cells.len().max(lists.len()).max(self.default_number)));
        template.fill("rows", wrapped(cells, ",", 4));
        template.fill("lists", wrapped(lists, ", ", 4));
        template
            .fill("columns", wrapped(self.table.columns.map(|it| usize::from(it) + 1), ", ", 4));
        template.fill("starts", wrapped(starts, ", ", 4));
        template.fill("row_length", self.table.width + 1);
        template.fill("default_number", self.default_number);
        template.fill("at_bol", if self.tracks_bol { "YY_AT_BOL() != 0" } else { "0" });
        template.switch("tracks_bol", self.tracks_bol);
    }

    pub fn summary(&self, file: &LexFile) -> String {
        let (rules, conditions) = (file.rules.len(), self.conditions.len());
        let (states, classes) = (self.table.dfa.state_count(), self.table.width);
        format!(
            "rules: {rules}\nstart conditions: {conditions}\nDFA states: {states}\nclasses of bytes: {classes}"
        )
    }
}
