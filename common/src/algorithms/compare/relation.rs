//! How two languages relate, as far as the limits let that be found out.
//!
//! Three kinds of word settle it: those only in the first, those only in the second, and those in both.
//! A question needs only some of them. So an answer can stand although another search has met a limit.

use std::ops::Range;
use std::sync::OnceLock;

use super::Comparison;
use crate::automaton::{Diagnostic, Error, Result, Symbol};

/// Once one search has met the limits, the others get this fraction, and find only a word that is near.
const SHARE_AFTER_LIMIT: usize = 16;

type Search = fn(&Comparison) -> Result<Option<Vec<Symbol>>>;
/// The search for each kind of word.
const SEARCHES: [Search; 3] = [Comparison::only_first, Comparison::only_second, Comparison::both];

/// What to ask of a [`Comparison`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Question {
    /// Do they have the same words?
    Equal,
    /// Does the second have every word of the first?
    Subset,
    /// Do they have no word in common?
    Disjoint,
}

impl Question {
    /// The kinds of word that make the answer no.
    fn refuted_by(self) -> Range<usize> {
        match self {
            Self::Equal => 0..2,
            Self::Subset => 0..1,
            Self::Disjoint => 2..3,
        }
    }
}

/// What is known of one kind of word.
#[derive(Clone, Debug, PartialEq)]
enum Found {
    NotSought,
    BeyondLimits,
    Nothing,
    Word(Vec<Symbol>),
}

/// The answer to a [`Question`], with the words that show it.
#[derive(Debug)]
pub struct Relation<'a> {
    comparison: &'a Comparison,
    found: [Found; 3],
    is_refuted: bool,
    /// The first limit that a search has met.
    limit: Option<Box<Diagnostic>>,
}

impl Comparison {
    /// Looks only for the words that `question` needs. It fails at a limit only if the answer is then open.
    pub fn ask(&self, question: Question) -> Result<Relation<'_>> {
        let found = [const { Found::NotSought }; 3];
        let mut relation = Relation { comparison: self, found, is_refuted: false, limit: None };
        for kind in question.refuted_by() {
            relation.seek(kind)?;
            if matches!(relation.found[kind], Found::Word(_)) {
                relation.is_refuted = true;
                return Ok(relation);
            }
        }
        match relation.limit {
            Some(limit) => Err(Error::Limit(limit)),
            None => Ok(relation),
        }
    }

    fn narrowed(&self) -> Self {
        let mut limits = self.limits.clone();
        limits.max_states /= SHARE_AFTER_LIMIT;
        limits.max_memory /= SHARE_AFTER_LIMIT;
        Self {
            joint: self.joint.clone(),
            first: self.first.clone(),
            second: self.second.clone(),
            is_same: self.is_same,
            reduced: OnceLock::new(),
            limits,
        }
    }
}

impl Relation<'_> {
    /// Whether the answer is yes.
    pub fn holds(&self) -> bool {
        !self.is_refuted
    }

    /// Looks for the kinds of word that the question did not need.
    pub fn complete(&mut self) -> Result<()> {
        for kind in 0..SEARCHES.len() {
            if self.found[kind] == Found::NotSought {
                self.seek(kind)?;
            }
        }
        Ok(())
    }

    fn seek(&mut self, kind: usize) -> Result<()> {
        let narrowed = self.limit.is_some().then(|| self.comparison.narrowed());
        self.found[kind] = match SEARCHES[kind](narrowed.as_ref().unwrap_or(self.comparison)) {
            Ok(word) => word.map_or(Found::Nothing, Found::Word),
            Err(Error::Limit(limit)) => {
                self.limit.get_or_insert(limit);
                Found::BeyondLimits
            }
            Err(other) => return Err(other),
        };
        Ok(())
    }

    /// The limit that has kept some kind of word from being found, if one has.
    pub fn limit(&self) -> Option<&Diagnostic> {
        self.limit.as_deref()
    }

    /// The shortest words found: one only in the first, one only in the second, and one in both.
    pub fn words(&self) -> [Option<&[Symbol]>; 3] {
        self.found.each_ref().map(|found| match found {
            Found::Word(word) => Some(&word[..]),
            _ => None,
        })
    }

    /// The first name that is known to fit: `equal`, `subset`, `superset`, `disjoint`, `overlapping`,
    /// `different` or `unknown`. The empty language is thus a subset, and not disjoint.
    pub fn name(&self) -> &'static str {
        use Found::{Nothing, Word};
        match self.found {
            [Nothing, Nothing, _] => "equal",
            [Nothing, Word(_), _] => "subset",
            [Word(_), Nothing, _] => "superset",
            [Word(_), Word(_), Nothing] => "disjoint",
            [Word(_), Word(_), Word(_)] => "overlapping",
            [Word(_), ..] | [_, Word(_), _] => "different",
            _ => "unknown",
        }
    }
}
