//! Finding rules that cannot do what their author meant.

use super::Lexer;
use crate::algorithms::DeterminizeOptions;
use crate::algorithms::determinize::construct;
use crate::automaton::{Dfa, Diagnostic, Limits, Result, RuleId, StateId, Symbol, SymbolSet};
use crate::text::{quote, shorten, spell};

/// What kind of fault a [`Finding`] is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum FindingKind {
    /// A rule that can never match.
    Hidden,
    /// A rule that matches the empty word.
    Empty,
    /// Input that no rule takes.
    Unmatched,
}

/// A fault in a set of rules.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Finding {
    /// What kind it is.
    pub kind: FindingKind,
    /// The line, the fault, and an input that shows it.
    pub diagnostic: Diagnostic,
}

/// The states that some input which is not empty leads to, nearest first, each with how it is
/// reached: a symbol, and the index of an earlier entry.
fn explore(
    dfa: &Dfa,
    starts: impl Iterator<Item = StateId>,
) -> Vec<(StateId, Symbol, Option<usize>)> {
    let (mut found, mut seen) = (Vec::new(), vec![false; dfa.state_count()]);
    let mut expand = |found: &mut Vec<_>, state, index| {
        for edge in
            dfa.edges(state).iter().filter(|edge| !std::mem::replace(&mut seen[edge.to], true))
        {
            found.push((edge.to, dfa.labels[edge.label].example(), index));
        }
    };
    for start in starts {
        expand(&mut found, start, None);
    }
    let mut next = 0;
    while let Some(&(state, ..)) = found.get(next) {
        expand(&mut found, state, Some(next));
        next += 1;
    }
    found
}

impl Lexer {
    /// The rules that can never match or that match the empty word, in order; and then, for each
    /// start condition, input that no rule takes.
    pub fn check(&self, limits: &Limits) -> Result<Vec<Finding>> {
        let (dfa, members) = construct(&self.nfa, DeterminizeOptions::default(), true, limits)?;
        let conditions = dfa.scanner.as_ref().map_or(&[][..], |scanner| &scanner.conditions);
        let reached = explore(&dfa, conditions.iter().flat_map(|it| [it.line_start, it.start]));
        let example = |index: usize| {
            let mut word: Vec<Symbol> = std::iter::successors(Some(index), |&at| reached[at].2)
                .map(|at| reached[at].1)
                .collect();
            word.reverse();
            quote(&spell(&word, &dfa.alphabet))
        };

        // For each rule, the rules that win where it matches, each with the first such place.
        let mut winners: Vec<Vec<(RuleId, usize)>> = vec![Vec::new(); self.sources.len()];
        for (index, &(state, ..)) in reached.iter().enumerate() {
            for rule in members.row(state).iter().filter_map(|&member| self.nfa.accepts[member]) {
                let (known, winner) =
                    (&mut winners[rule.index()], dfa.accepts[state].unwrap_or(rule));
                if known.iter().all(|&(other, _)| other != winner) {
                    known.push((winner, index));
                }
            }
        }

        let mut findings = Vec::new();
        let mut report = |kind, diagnostic| findings.push(Finding { kind, diagnostic });
        for (index, (source, winners)) in self.sources.iter().zip(&winners).enumerate() {
            let about = |what: &str| {
                Diagnostic::new(format!("the rule {} {what}", source.pattern)).on_line(source.line)
            };
            if source.matches_empty {
                report(
                    FindingKind::Empty,
                    about("matches the empty word, \"\"")
                        .help("an empty match is never taken; write + for *"),
                );
            }
            if source.is_end || winners.iter().any(|&(winner, _)| winner.index() == index) {
                continue;
            }
            let hider = |&(winner, at): &(RuleId, usize)| {
                let winner = &self.sources[winner.index()];
                format!("{} on line {} takes {}", winner.pattern, winner.line, example(at))
            };
            report(
                FindingKind::Hidden,
                match &winners[..] {
                    [] => about("can never match: it fits no input").help("mend its pattern"),
                    _ => about(&format!(
                        "can never match: {}",
                        winners.iter().map(hider).collect::<Vec<_>>().join(", and ")
                    ))
                    .help(
                        "of two matches of one length the earlier rule wins, so move this one up",
                    ),
                },
            );
        }
        for condition in conditions {
            let taken = dfa.edges(condition.start).iter().filter(|edge| dfa.is_accepting(edge.to));
            let left = dfa
                .alphabet
                .universe()
                .minus(&SymbolSet::union_of(taken.map(|edge| &dfa.labels[edge.label])));
            if !left.is_empty() {
                let (name, input) =
                    (&condition.name, quote(&spell(&[left.example()], &dfa.alphabet)));
                let front = if conditions.len() > 1 { format!("<{name}>") } else { String::new() };
                let all = shorten(&left.caption(&dfa.alphabet), 60);
                let gap = Diagnostic::new(format!("in {name}, no rule takes the input {input}"));
                report(
                    FindingKind::Unmatched,
                    gap.help(format!("a last rule {front}.|\\n would take these symbols: {all}")),
                );
            }
        }
        Ok(findings)
    }
}
