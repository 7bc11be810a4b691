//! From the rules of a lex file to a scanner's NFA.
//!
//! Each start condition has a start state with an empty move into each of its rules, and a second
//! one for the start of a line if a rule has `^`. An accepting state carries the number of its rule.
//!
//! ```
//! use statepipe_common::lex::{FindingKind, Lexer};
//! use statepipe_common::{Limits, Unit};
//!
//! let limits = Limits::default();
//! let lexer = Lexer::parse("%%\n[a-z]+ NAME\nif IF\n", Unit::Byte, &limits, &mut Vec::new())?;
//! assert_eq!(lexer.check(&limits)?[0].kind, FindingKind::Hidden);
//! assert!(lexer.into_nfa().is_scanner());
//! # Ok::<(), statepipe_common::Error>(())
//! ```

mod action;
mod bytes;
mod c;
mod check;
mod effects;
mod file;
mod pattern;
mod repeats;
mod rule;
mod settings;
mod syntax;

pub use check::{Finding, FindingKind};

pub(crate) use bytes::encode;
pub(crate) use file::{Code, LexFile, LexRule, Purpose};
pub(crate) use rule::Shape;
pub(crate) use settings::{FUNCTIONS, Settings};

use crate::automaton::{
    Alphabet, Builder, Condition, Diagnostic, Limits, Nfa, Result, TrailingContext,
};
use crate::automaton::{Rule, RuleId, Scanner, StateId, Unit};
use crate::regex::Pattern;
use file::Trigger;
use rule::Compiler;

/// About how much memory a byte of rules takes while they are compiled.
const TEXT_BYTES: usize = 512;

/// The choices in [`Lexer::parse`]. A [`Unit`] alone stands for its defaults.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Options {
    /// [`Unit::Byte`], as in flex, or [`Unit::Char`].
    pub unit: Unit,
    /// Read the file as if it had `%option stack`.
    pub follows_stack: bool,
}

impl From<Unit> for Options {
    fn from(unit: Unit) -> Self {
        Self { unit, follows_stack: false }
    }
}

/// A lex file, compiled.
#[derive(Debug)]
pub struct Lexer {
    pub(crate) nfa: Nfa,
    pub(crate) sources: Vec<Source>,
}

/// What is known of a rule beyond the automaton.
#[derive(Debug)]
pub(crate) struct Source {
    line: usize,
    pattern: String,
    is_end: bool,
    matches_empty: bool,
    pub shape: Shape,
}

impl Lexer {
    /// Reads a lex file. A rule whose action cannot be followed is marked, and nothing gives its tokens.
    pub fn parse(
        text: &str,
        options: impl Into<Options>,
        limits: &Limits,
        warnings: &mut Vec<Diagnostic>,
    ) -> Result<Self> {
        let Options { unit, follows_stack } = options.into();
        let unit = if unit == Unit::Byte { unit } else { Unit::Char };
        let mut lints = Vec::new();
        let file = LexFile::parse(text, Settings::default(), Purpose::Automaton, &mut lints)?;
        warnings.extend(repeats::once_each(lints));
        let actions = effects::actions(&file, follows_stack);
        Self::build(&file, actions, unit, limits, warnings)
    }

    /// For a file whose actions are compiled, and so need no reading.
    pub(crate) fn for_program(
        file: &LexFile,
        limits: &Limits,
        warnings: &mut Vec<Diagnostic>,
    ) -> Result<Self> {
        Self::build(file, vec![Rule::default(); file.rules.len()], Unit::Byte, limits, warnings)
    }

    fn build(
        file: &LexFile,
        actions: Vec<Rule>,
        unit: Unit,
        limits: &Limits,
        warnings: &mut Vec<Diagnostic>,
    ) -> Result<Self> {
        limits.check_memory(file.text.len().saturating_mul(TEXT_BYTES))?;
        let unit = if file.settings.is_on("unicode") { Unit::Char } else { unit };
        let patterns = file.rules.iter().filter_map(|rule| match rule.trigger {
            Trigger::Match(text) => Some(Pattern::in_file(file.text, text)),
            Trigger::End { .. } => None,
        });
        let written = file.definitions.iter().map(|&(_, pattern)| pattern).chain(patterns);
        let lints = written.filter_map(|written| pattern::lint(&written, unit));
        warnings.extend(repeats::once_each(lints));

        let compiler = Compiler::new(file, unit, limits);
        let mut builder = Builder::new(Alphabet::new(file.unit_read(unit)));
        let mut conditions = start_states(file, &mut builder);
        let mut rules = Vec::new();
        let mut sources = Vec::new();
        for (index, (rule, action)) in file.rules.iter().zip(actions).enumerate() {
            let id = RuleId::new(index);
            let mut source = Source {
                line: rule.line,
                pattern: rule.written.to_owned(),
                is_end: rule.is_end(),
                matches_empty: false,
                shape: Shape::default(),
            };
            let mut context = None;
            match rule.trigger {
                // One for all conditions gives way to one that names its own.
                Trigger::End { everywhere } => {
                    for &condition in &rule.conditions {
                        let end_rule = &mut conditions[condition].end_rule;
                        if end_rule.is_none() || !everywhere {
                            *end_rule = Some(id);
                        }
                    }
                }
                Trigger::Match(text) => {
                    let compiled = compiler.compile(text, rule.line)?;
                    // An empty token must lead on, or else it is found again and again.
                    let may_be_empty = |condition: usize| {
                        file.purpose == Purpose::Program
                            || action.uses_stack()
                            || action.begin.is_some_and(|next| next != condition)
                    };
                    let (lenient, strict): (Vec<usize>, Vec<usize>) =
                        rule.conditions.iter().partition(|&&condition| may_be_empty(condition));
                    source.matches_empty = compiled.head_is_nullable
                        && (compiled.tail.is_none() || !strict.is_empty());
                    source.shape = compiled.shape();
                    if let Some(tail) = &compiled.tail {
                        let head = compiler.head(&compiled, !lenient.is_empty())?;
                        context = Some(TrailingContext {
                            head: add(&mut builder, &head, id),
                            tail: add(&mut builder, tail, id),
                        });
                    }
                    // Adds a copy of the rule's automaton, and leads to it from a group of conditions.
                    let mut enter_from = |group: &[usize], with_empty: bool| -> Result<()> {
                        if !group.is_empty() {
                            let entry =
                                add(&mut builder, &compiler.whole(&compiled, with_empty)?, id);
                            for &condition in group {
                                let Condition { start, line_start, .. } = conditions[condition];
                                builder.add_empty(
                                    if compiled.at_line_start { line_start } else { start },
                                    entry,
                                );
                            }
                        }
                        Ok(())
                    };
                    // With a trailing context, an empty token is a match, which the strict must not find.
                    if source.matches_empty && context.is_some() {
                        enter_from(&lenient, true)?;
                        enter_from(&strict, false)?;
                    } else {
                        enter_from(&rule.conditions, true)?;
                    }
                }
            }
            builder.check(limits, index, 0)?;
            // An action that a pattern shares with the end of the input may still have a push.
            let push = if rule.is_end() { Vec::new() } else { action.push };
            rules.push(Rule { context, push, ..action });
            sources.push(source);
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
    let is_anchored = |rule: &&LexRule| matches!(rule.trigger, Trigger::Match(text) if pattern::with_anchors(text, &file.definitions).starts_with('^'));
    for rule in file.rules.iter().filter(is_anchored) {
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
