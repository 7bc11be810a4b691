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
    pub score: f64,
    /// The number that answers with the same wrong language share.
    pub group: Option<usize>,
    /// The shortest words that it wrongly accepts and rejects.
    pub accepted: Option<Vec<u8>>,
    pub rejected: Option<Vec<u8>>,
    pub message: String,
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

fn reason(error: &Error) -> String {
    error.diagnostic().map_or_else(|| error.to_string(), sentence)
}

fn cited(word: &[u8]) -> String {
    if word.is_empty() { "the empty word".to_owned() } else { quote(word) }
}

impl<'a> Grader<'a> {
    pub fn new(reference: &'a Reference, args: &'a Args, limits: &'a Limits) -> Self {
        Self { reference, args, limits, groups: HashMap::new() }
    }

    pub fn grade(&mut self, name: String, answer: &Answer) -> Grade {
        let undecided = |verdict, message| Grade { verdict, message, ..Grade::default() };
        let judged = answer.reading.as_ref().map(|(automaton, kind)| {
            let mistake = self.reference.mistake(automaton, self.limits)?;
            Ok::<_, Error>((mistake, self.unmet(automaton, *kind)?))
        });
        let grade = match (judged, answer.assumptions.first()) {
            (Err(error @ Error::Invalid(_)), _) => undecided(
                Verdict::Unreadable,
                format!("The file cannot be read: {}.", reason(error)),
            ),
            (Ok(judged), Some(assumption)) => {
                let outcome = match judged {
                    Ok((None, None)) => " Read that way, it is right.",
                    Ok(_) => " Read that way, it is wrong.",
                    Err(_) => "",
                };
                undecided(
                    Verdict::Check,
                    format!("Reading it needed an assumption: {}.{outcome}", sentence(assumption)),
                )
            }
            (Err(error), _) => {
                undecided(Verdict::Check, format!("It was not graded: {}.", reason(error)))
            }
            (Ok(Err(error)), None) => {
                undecided(Verdict::Check, format!("It was not graded: {}.", reason(&error)))
            }
            (Ok(Ok((mistake, unmet))), None) => self.decided(mistake, unmet),
        };
        Grade { answer: name, ..grade }
    }

    fn decided(&mut self, mistake: Option<Mistake>, unmet: Option<String>) -> Grade {
        let mut grade = Grade {
            verdict: Verdict::Right,
            score: 1.0,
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
                    (score.min(0.99), Some(*self.groups.entry(language).or_insert(next)))
                }
                None => {
                    message += " The DFAs are too large for partial credit to be measured.";
                    (0.0, None)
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
            (grade.verdict, grade.score) = (Verdict::Wrong, grade.score / 2.0);
            grade.message += &format!(" The question asks for {unmet}.");
        }
        Grade { score: (grade.score * 100.0).round() / 100.0, ..grade }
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
