//! The verdict on one answer, with its score and its message.

use std::collections::HashMap;

use super::reference::Mistake;
use crate::text::quote;

/// However close a wrong language is, it does not round to full marks.
const BEST_WRONG_SCORE: f64 = 0.99;

/// How an answer has done. Those that need a person sort first.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum Verdict {
    /// It has several readings, or meets a limit. A person must look at it.
    #[default]
    Check,
    /// It is no automaton, grammar or pattern.
    Unreadable,
    /// It has another language, or misses a requirement.
    Wrong,
    /// It has the language, and meets the requirements.
    Right,
}

impl Verdict {
    pub(super) fn name(self) -> &'static str {
        match self {
            Self::Check => "check",
            Self::Unreadable => "unreadable",
            Self::Wrong => "wrong",
            Self::Right => "right",
        }
    }
}

/// What a [`Grader`](super::Grader) says of one answer.
#[derive(Debug, Default)]
#[non_exhaustive]
pub struct Grade {
    /// The name of its file.
    pub answer: String,
    /// How it has done.
    pub verdict: Verdict,
    /// From 0 to 1. There is none where a person must look.
    pub score: Option<f64>,
    /// The number that answers with the same wrong language share.
    pub group: Option<usize>,
    /// A shortest word that it wrongly accepts.
    pub accepted: Option<Vec<u8>>,
    /// A shortest word that it wrongly rejects.
    pub rejected: Option<Vec<u8>>,
    /// The reason, in sentences for the student.
    pub message: String,
}

impl Grade {
    pub(super) fn right() -> Self {
        let message = "The language is right.".to_owned();
        Self { verdict: Verdict::Right, score: Some(1.0), message, ..Self::default() }
    }

    /// `groups` numbers the wrong languages, and gets this one if it is new.
    pub(super) fn wrong(mistake: Mistake, groups: &mut HashMap<String, usize>) -> Self {
        let Mistake { accepted, rejected, credit } = mistake;
        let mut faults = Vec::new();
        if let Some(word) = &accepted {
            faults.push(format!("accepts {}, which it should reject", cited(word)));
        }
        if let Some(word) = &rejected {
            faults.push(format!("rejects {}, which it should accept", cited(word)));
        }
        let message = format!("It {}.", faults.join(", and it "));
        let mut grade =
            Self { verdict: Verdict::Wrong, accepted, rejected, message, ..Self::default() };
        match credit {
            Some(credit) => {
                let next_group = groups.len() + 1;
                grade.score = Some(credit.score.min(BEST_WRONG_SCORE));
                grade.group = Some(*groups.entry(credit.fingerprint).or_insert(next_group));
            }
            None => grade.message += " The DFAs are too large for partial credit to be measured.",
        }
        grade
    }

    pub(super) fn unreadable(reason: &str) -> Self {
        let message = format!("The file cannot be read: {reason}.");
        Self { verdict: Verdict::Unreadable, score: Some(0.0), message, ..Self::default() }
    }

    pub(super) fn ungraded(reason: &str) -> Self {
        let message = format!("It was not graded: {reason}.");
        Self { verdict: Verdict::Check, message, ..Self::default() }
    }

    /// Halves the score, for a requirement that is `unmet`.
    pub(super) fn mark_down(&mut self, unmet: &str) {
        self.verdict = Verdict::Wrong;
        self.score = self.score.map(|score| score / 2.0);
        self.message += &format!(" The question asks for {unmet}.");
    }

    /// The empty text where there is none.
    pub(super) fn score_text(&self) -> String {
        self.score.map(|score| score.to_string()).unwrap_or_default()
    }

    /// The empty text where there is none.
    pub(super) fn group_text(&self) -> String {
        self.group.map(|group| group.to_string()).unwrap_or_default()
    }
}

fn cited(word: &[u8]) -> String {
    if word.is_empty() { "the empty word".to_owned() } else { quote(word) }
}
