//! The verdict on one answer.

use std::collections::HashMap;

use statepipe_common::explain::grade::{Mistake, Reference, is_minimal, why_nondeterministic};
use statepipe_common::text::quote;
use statepipe_common::{Automaton, Diagnostic, Error, Limits, Result};

use crate::read::{Answer, Kind};
use crate::{Args, Requirement};

/// In the order of the report: those that need a person come first.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum Verdict {
    #[default]
    Check,
    Unreadable,
    Wrong,
    Right,
}

impl Verdict {
    pub fn name(self) -> &'static str {
        match self {
            Self::Check => "check",
            Self::Unreadable => "unreadable",
            Self::Wrong => "wrong",
            Self::Right => "right",
        }
    }
}

#[derive(Default)]
pub struct Grade {
    pub answer: String,
    pub verdict: Verdict,
    /// There is none where a person must look.
    pub score: Option<f64>,
    /// The number that answers with the same wrong language share.
    pub group: Option<usize>,
    /// The shortest words that it wrongly accepts and rejects.
    pub accepted: Option<Vec<u8>>,
    pub rejected: Option<Vec<u8>>,
    pub message: String,
}

impl Grade {
    /// The empty text where there is none.
    pub fn score_text(&self) -> String {
        self.score.map(|score| score.to_string()).unwrap_or_default()
    }
}

pub struct Grader<'a> {
    reference: &'a Reference,
    args: &'a Args,
    limits: &'a Limits,
    groups: HashMap<String, usize>,
}

/// A message as a sentence or two, without the name of the file.
fn sentence(diagnostic: &Diagnostic) -> String {
    let place = diagnostic.line().map_or(String::new(), |line| format!("line {line}: "));
    // Those flags are for one file at a time, so `fagrade` does not have them.
    let advice = diagnostic
        .advice()
        .first()
        .filter(|it| !it.contains("--start") && !it.contains("--accept"));
    let advice = advice.map_or(String::new(), |it| format!(" ({it})"));
    format!("{place}{}{advice}", diagnostic.message())
}

fn ungraded(error: &Error) -> Grade {
    let reason = error.diagnostic().map_or_else(|| error.to_string(), sentence);
    Grade {
        verdict: Verdict::Check,
        message: format!("It was not graded: {reason}."),
        ..Grade::default()
    }
}

fn cited(word: &[u8]) -> String {
    if word.is_empty() { "the empty word".to_owned() } else { quote(word) }
}

impl<'a> Grader<'a> {
    pub fn new(reference: &'a Reference, args: &'a Args, limits: &'a Limits) -> Self {
        Self { reference, args, limits, groups: HashMap::new() }
    }

    pub fn grade(&mut self, name: String, answer: &Answer) -> Grade {
        let grade = match &answer.reading {
            Ok((automaton, kind)) => {
                self.judge(automaton, *kind).unwrap_or_else(|error| ungraded(&error))
            }
            Err(Error::Invalid(refusal)) if !refusal.is_ambiguous() => Grade {
                verdict: Verdict::Unreadable,
                score: Some(0.0),
                message: format!("The file cannot be read: {}.", sentence(refusal)),
                ..Grade::default()
            },
            Err(error) => ungraded(error),
        };
        Grade { answer: name, ..grade }
    }

    fn judge(&mut self, automaton: &Automaton, kind: Kind) -> Result<Grade> {
        let mistake = self.reference.mistake(automaton, self.limits)?;
        let unmet = self.unmet(automaton, kind)?;
        Ok(self.decided(mistake, unmet))
    }

    fn decided(&mut self, mistake: Option<Mistake>, unmet: Option<String>) -> Grade {
        let mut grade = Grade {
            verdict: Verdict::Right,
            score: Some(1.0),
            message: "The language is right.".to_owned(),
            ..Grade::default()
        };
        if let Some(Mistake { accepted, rejected, measure }) = mistake {
            let accepts = accepted
                .iter()
                .map(|word| format!("accepts {}, which it should reject", cited(word)));
            let rejects = rejected
                .iter()
                .map(|word| format!("rejects {}, which it should accept", cited(word)));
            let mut message =
                format!("It {}.", accepts.chain(rejects).collect::<Vec<_>>().join(", and it "));
            let next = self.groups.len() + 1;
            let (score, group) = match measure {
                Some((score, language)) => {
                    (Some(score.min(0.99)), Some(*self.groups.entry(language).or_insert(next)))
                }
                None => {
                    message += " The DFAs are too large for partial credit to be measured.";
                    (None, None)
                }
            };
            grade = Grade {
                verdict: Verdict::Wrong,
                score,
                group,
                accepted,
                rejected,
                message,
                ..grade
            };
        }
        if let Some(unmet) = unmet {
            grade.verdict = Verdict::Wrong;
            grade.score = grade.score.map(|score| score / 2.0);
            grade.message += &format!(" The question asks for {unmet}.");
        }
        Grade { score: grade.score.map(|score| (score * 100.0).round() / 100.0), ..grade }
    }

    /// The first requirement that the answer does not meet, and why.
    fn unmet(&self, automaton: &Automaton, kind: Kind) -> Result<Option<String>> {
        let requires = |requirement| self.args.require.contains(&requirement);
        let wants_dfa = self.args.require.iter().any(|&it| it != Requirement::Regex);
        let (count, most) = (automaton.state_count(), self.args.at_most.unwrap_or(usize::MAX));
        let what = match kind {
            Kind::Automaton => "an automaton",
            Kind::Grammar => "a grammar",
            Kind::Pattern => "a regular expression",
        };
        Ok(Some(match kind {
            Kind::Automaton | Kind::Grammar if requires(Requirement::Regex) => {
                format!("a regular expression, and this is {what}")
            }
            Kind::Grammar | Kind::Pattern if wants_dfa => format!("a DFA, and this is {what}"),
            Kind::Grammar | Kind::Pattern if self.args.at_most.is_some() => {
                format!("an automaton, and this is {what}")
            }
            _ if wants_dfa && let Some(why) = why_nondeterministic(automaton) => {
                format!("a DFA, but {why}")
            }
            _ if requires(Requirement::Complete)
                && let Some(why) = self.reference.why_incomplete(automaton)? =>
            {
                format!("a complete DFA, but {why}")
            }
            _ if requires(Requirement::Minimal) && !is_minimal(automaton, self.limits)? => {
                format!("a minimal DFA, but fewer than these {count} states can do the same")
            }
            _ if count > most => format!("at most {most} states, and this has {count}"),
            _ => return Ok(None),
        }))
    }
}
