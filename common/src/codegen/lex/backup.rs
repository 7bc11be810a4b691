//! The report of `-b`: the states in which a scanner may have to give back what it has read.

use std::collections::VecDeque;

use super::tables::Tables;
use crate::automaton::{StateId, SymbolSet};
use crate::lex::LexFile;
use crate::text::{quote, spell};

/// It has exactly one line if the scanner never backs up, which build scripts count on.
pub(super) fn report(file: &LexFile, tables: &Tables) -> String {
    let dfa = &tables.table.dfa;
    let steps = |state| dfa.edges(state).iter().map(|it| (dfa.labels[it.label].example(), it.to));
    // The default rule takes any one byte, so the words that count have two or more.
    let mut pending = VecDeque::new();
    for condition in &tables.conditions {
        for (first, state) in steps(condition.start).chain(steps(condition.line_start)) {
            pending.push_back((condition, vec![first], state, 1));
        }
    }
    let (mut is_seen, mut out) = (vec![false; dfa.state_count()], String::new());
    while let Some((condition, word, state, kept)) = pending.pop_front() {
        for (byte, to) in steps(state) {
            if std::mem::replace(&mut is_seen[to], true) {
                continue;
            }
            let word = [&word[..], &[byte]].concat();
            let kept = if dfa.is_accepting(to) { word.len() } else { kept };
            if kept < word.len() {
                let [read, token] =
                    [&word, &word[..kept]].map(|it| quote(&spell(it, &dfa.alphabet)));
                let next =
                    SymbolSet::union_of(dfa.edges(to).iter().map(|it| &dfa.labels[it.label]));
                out += &format!(
                    "In {}, the scanner backs up from {read} to {token}\n",
                    condition.name
                );
                out +=
                    &format!("  unless the next byte is one of: {}\n", next.caption(&dfa.alphabet));
                if let Some(line) = nearest_rule_line(file, tables, to) {
                    out += &format!("  It is on its way to the rule on line {line}.\n");
                }
                out += "\n";
            }
            pending.push_back((condition, word, to, kept));
        }
    }
    match out.is_empty() {
        true => "No backing up.\n".to_owned(),
        false => out + "A rule that matches such a word, if only as an error, removes its case.\n",
    }
}

fn nearest_rule_line(file: &LexFile, tables: &Tables, from: StateId) -> Option<usize> {
    let (mut pending, mut seen) = (VecDeque::from([from]), hashbrown::HashSet::new());
    while let Some(state) = pending.pop_front() {
        if let Some(rule) = tables.first_rule(state) {
            return Some(file.rules[rule.index()].line);
        }
        let targets = tables.table.dfa.edges(state).iter().map(|edge| edge.to);
        pending.extend(targets.filter(|&to| seen.insert(to)));
    }
    None
}
