//! The report of `-b`: the states in which a scanner may have to give back what it has read.

use std::collections::VecDeque;

use hashbrown::HashSet;

use super::tables::Tables;
use crate::algorithms::search::{Origin, Search};
use crate::automaton::{StateId, Symbol, SymbolSet};
use crate::lex::LexFile;
use crate::text::{quote, spell};

/// Where a scanner is after the first bytes of a token.
#[derive(Clone, Copy)]
struct Progress<'a> {
    condition: &'a str,
    state: StateId,
    first_byte: Symbol,
    /// How many bytes it has read, and how many of them the longest match so far has.
    read: usize,
    matched: usize,
}

/// It has exactly one line if the scanner never backs up, which build scripts count on.
pub(super) fn report(file: &LexFile, tables: &Tables) -> String {
    let dfa = &tables.table.dfa;
    let moves =
        |state| dfa.edges(state).iter().map(|edge| (dfa.labels[edge.label].example(), edge.to));
    // The default rule takes any one byte, so the search begins after the first.
    let mut search = Search::new();
    for condition in &tables.conditions {
        for (first_byte, state) in moves(condition.start).chain(moves(condition.line_start)) {
            let condition = &condition.name;
            search.add(Progress { condition, state, first_byte, read: 1, matched: 1 }, None);
        }
    }
    let mut is_seen = vec![false; dfa.state_count()];
    let mut out = String::new();
    while let Some((parent, before)) = search.next_unexpanded() {
        for (byte, state) in moves(before.state) {
            if is_seen[state] {
                continue;
            }
            is_seen[state] = true;
            let read = before.read + 1;
            let matched = if dfa.is_accepting(state) { read } else { before.matched };
            let after = Progress { state, read, matched, ..before };
            let visit = search.add(after, Some(Origin { parent, label: byte }));
            if matched < read {
                let word = [vec![after.first_byte], search.labels_to(visit)].concat();
                out += &describe(file, tables, after, &word);
            }
        }
    }
    if out.is_empty() {
        return "No backing up.\n".to_owned();
    }
    out + "A rule that matches such a word, if only as an error, removes its case.\n"
}

/// The paragraph about a state that does not accept, and that `word` leads to.
fn describe(file: &LexFile, tables: &Tables, at: Progress, word: &[Symbol]) -> String {
    let dfa = &tables.table.dfa;
    let read = quote(&spell(word, &dfa.alphabet));
    let token = quote(&spell(&word[..at.matched], &dfa.alphabet));
    let next = SymbolSet::union_of(dfa.edges(at.state).iter().map(|edge| &dfa.labels[edge.label]));
    let mut out = format!("In {}, the scanner backs up from {read} to {token}\n", at.condition);
    out += &format!("  unless the next byte is one of: {}\n", next.caption(&dfa.alphabet));
    if let Some(line) = nearest_rule_line(file, tables, at.state) {
        out += &format!("  It is on its way to the rule on line {line}.\n");
    }
    out + "\n"
}

fn nearest_rule_line(file: &LexFile, tables: &Tables, from: StateId) -> Option<usize> {
    let mut pending = VecDeque::from([from]);
    let mut seen = HashSet::new();
    while let Some(state) = pending.pop_front() {
        if let Some(rule) = tables.first_rule(state) {
            return Some(file.rules[rule.index()].line);
        }
        let targets = tables.table.dfa.edges(state).iter().map(|edge| edge.to);
        pending.extend(targets.filter(|&to| seen.insert(to)));
    }
    None
}
