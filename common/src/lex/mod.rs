//! From the rules of a lex file to a scanner's NFA.
//!
//! Each start condition has a start state with an empty move into each of its rules, and a second
//! one for the start of a line if a rule has `^`. An accepting state carries the number of its rule.

mod action;
mod c;
mod check;
mod file;
mod pattern;

pub use check::{Finding, FindingKind};

use crate::algorithms::{concat, minus, shortest_word};
use crate::automaton::{Alphabet, Builder, Condition, Context, Diagnostic, Limits, Nfa, Result};
use crate::automaton::{Rule, RuleId, Scanner, StateId, Unit};
use crate::regex::{self, Options, Pattern, Rewriter};
use file::{LexFile, Trigger};

/// About how much memory a byte of rules takes while they are compiled.
const TEXT_BYTES: usize = 512;

/// A lex file, compiled.
#[derive(Debug)]
pub struct Lexer {
    nfa: Nfa,
    sources: Vec<Source>,
}

/// What is known of a rule beyond the automaton.
#[derive(Debug)]
struct Source {
    line: usize,
    pattern: String,
    is_end: bool,
    matches_empty: bool,
}

impl Lexer {
    /// Reads a lex file for [`Unit::Byte`], as flex does, or for [`Unit::Char`]. Each action whose
    /// effect cannot be followed adds to `warnings`.
    pub fn parse(
        text: &str,
        unit: Unit,
        limits: &Limits,
        warnings: &mut Vec<Diagnostic>,
    ) -> Result<Self> {
        let unit = if unit == Unit::Byte { unit } else { Unit::Char };
        limits.check_memory(text.len().saturating_mul(TEXT_BYTES))?;
        let file = LexFile::parse(text, warnings)?;
        let (alphabet, options) = (
            Alphabet::new(unit),
            Options { unit, ignore_case: file.ignore_case, ..Options::default() },
        );
        let heads = file.rules.iter().filter_map(|rule| match &rule.trigger {
            Trigger::Match { head, .. } => Some(head),
            Trigger::End { .. } => None,
        });
        let written = file.definitions.iter().map(|(_, pattern)| pattern).chain(heads);
        warnings.extend(written.filter_map(|written| pattern::doubt(written, unit)));
        let dialect = |pattern: &Pattern| pattern::pieces(pattern, unit);
        let rewriter = Rewriter {
            dialect: &dialect,
            definitions: &file.definitions,
            brackets: regex::GROUP,
            alphabet: &alphabet,
            limits,
        };
        let compile = |pattern: &Pattern| {
            regex::compile_rewritten(&rewriter.rewrite(pattern)?, &options, limits)
        };

        let mut builder = Builder::new(alphabet.clone());
        let mut conditions = start_states(&file, &mut builder);
        let (mut rules, mut sources) = (Vec::new(), Vec::new());
        for (index, rule) in file.rules.iter().enumerate() {
            let id = RuleId::new(index);
            let (mut context, mut matches_empty) = (None, false);
            match &rule.trigger {
                // One for all conditions gives way to one that names its own.
                Trigger::End { everywhere } => {
                    for &condition in &rule.conditions {
                        let end_rule = &mut conditions[condition].end_rule;
                        if end_rule.is_none() || !everywhere {
                            *end_rule = Some(id);
                        }
                    }
                }
                Trigger::Match { at_line_start, head, tail } => {
                    let mut whole = compile(head)?;
                    matches_empty =
                        shortest_word(&whole, limits)?.is_some_and(|word| word.is_empty());
                    if let Some(tail) = tail {
                        let head = if matches_empty {
                            minus(&whole, &compile(&Pattern::new(""))?, limits)?
                        } else {
                            whole
                        };
                        let tail = compile(tail)?;
                        context = Some(Context {
                            head: add(&mut builder, &head, id),
                            tail: add(&mut builder, &tail, id),
                        });
                        whole = concat(&head, &tail, limits)?;
                    }
                    let entry = add(&mut builder, &whole, id);
                    for condition in rule.conditions.iter().map(|&condition| &conditions[condition])
                    {
                        builder.add_empty(
                            if *at_line_start { condition.line_start } else { condition.start },
                            entry,
                        );
                    }
                }
            }
            builder.check(limits, index, 0)?;
            rules.push(Rule {
                token: rule.action.token.clone(),
                begin: rule.action.begin,
                context,
            });
            let is_end = matches!(rule.trigger, Trigger::End { .. });
            sources.push(Source {
                line: rule.line,
                pattern: rule.written.to_owned(),
                is_end,
                matches_empty,
            });
        }
        Ok(Self {
            nfa: Nfa { scanner: Some(Scanner { rules, conditions }), ..builder.finish() },
            sources,
        })
    }

    /// The scanner's NFA.
    pub fn into_nfa(self) -> Nfa {
        self.nfa
    }
}

fn start_states(file: &LexFile, builder: &mut Builder) -> Vec<Condition> {
    let mut anchored = vec![false; file.conditions.len()];
    for rule in file
        .rules
        .iter()
        .filter(|rule| matches!(rule.trigger, Trigger::Match { at_line_start: true, .. }))
    {
        for &condition in &rule.conditions {
            anchored[condition] = true;
        }
    }
    let mut conditions = Vec::new();
    for (declared, anchored) in file.conditions.iter().zip(anchored) {
        let line_start = builder.add_state();
        let start = if anchored { builder.add_state() } else { line_start };
        if anchored {
            builder.add_empty(line_start, start);
        }
        conditions.push(Condition {
            name: declared.name.to_owned(),
            start,
            line_start,
            end_rule: None,
        });
    }
    builder.add_start(conditions[0].line_start);
    conditions
}

/// Copies an automaton with one start state, which is returned. It accepts `rule`.
fn add(builder: &mut Builder, nfa: &Nfa, rule: RuleId) -> StateId {
    let moved = builder.append(nfa);
    for state in nfa.accepting() {
        builder.set_rule(moved(state), Some(rule));
    }
    moved(nfa.starts[0])
}
