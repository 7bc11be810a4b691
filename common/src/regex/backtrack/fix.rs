//! Small edits that make a slow pattern linear.
//!
//! The edits are guesses, made on the text of the repeats that are to blame. One is kept only if
//! the new pattern is proved to capture the same, and its analysis shows progress.

use super::cost::Cost;
use super::difference::{is_same, is_same_again};
use super::edits::{Edit, guesses};
use super::tree::Tree;
use super::witness::{Growth, Pump};
use super::work::Budget;
use crate::automaton::{Limits, Result};
use crate::regex::options::Options;
use crate::regex::pattern::Pattern;

/// The most edits that one fix is made of.
const MOST_EDITS: usize = 8;

/// The most edits that are tried for one step.
const MOST_GUESSES: usize = 150;

/// A linear pattern with the same match and groups.
pub struct Fix {
    /// The user's text, with the edits.
    pub pattern: String,
    /// Whether a search that goes on after a match may find other matches than before.
    pub is_for_first_match: bool,
}

impl Cost<'_> {
    /// A fix, if edits lead to one. One that keeps the later matches of a search is preferred.
    pub fn fix(&self, options: &Options, limits: &Limits) -> Option<Fix> {
        let fixer = Fixer { options, limits, keeps_later_matches: false };
        let for_first = fixer.make_linear(self.text())?;
        let has_later_matches = options.is_partial() && !options.at_start;
        if !has_later_matches {
            return Some(Fix { pattern: for_first, is_for_first_match: false });
        }
        let fixer = Fixer { keeps_later_matches: true, ..fixer };
        Some(match fixer.make_linear(self.text()) {
            Some(pattern) => Fix { pattern, is_for_first_match: false },
            None => Fix { pattern: for_first, is_for_first_match: true },
        })
    }
}

struct Fixer<'a> {
    options: &'a Options,
    limits: &'a Limits,
    /// Whether a search that goes on after a match must find the same as before.
    keeps_later_matches: bool,
}

/// A pattern after an edit that is proved right.
struct Improved {
    pattern: String,
    bound: Growth,
}

impl Fixer<'_> {
    fn make_linear(&self, pattern: &str) -> Option<String> {
        let mut pattern = pattern.to_owned();
        for _ in 0..MOST_EDITS {
            let improved = self.improve(&pattern)?;
            if improved.bound == Growth::LINEAR {
                return Some(improved.pattern);
            }
            pattern = improved.pattern;
        }
        None
    }

    /// The edit that leaves the least growth. If that is as before, the witness must at least be gone.
    fn improve(&self, pattern: &str) -> Option<Improved> {
        let attempt = Budget::for_attempt(self.limits).limits;
        let old =
            Cost::of(Pattern::new(pattern), self.options, self.limits, &mut Vec::new()).ok()?;
        let mut best: Option<Improved> = None;
        for edit in guesses(&old).into_iter().take(MOST_GUESSES) {
            let edited = edit.apply(pattern);
            let Ok(new) = Cost::of(Pattern::new(&edited), self.options, &attempt, &mut Vec::new())
            else {
                continue;
            };
            let bound = new.bound;
            let is_better = match &best {
                Some(best) => bound < best.bound,
                None if bound == old.growth => !has_same_witness(&old, &new, &edit),
                None => bound < old.growth,
            };
            if !is_better || new.doubt.is_some() {
                continue;
            }
            match self.captures_the_same(pattern, &edited) {
                Ok(true) if bound == Growth::LINEAR => {
                    return Some(Improved { pattern: edited, bound });
                }
                Ok(true) => best = Some(Improved { pattern: edited, bound }),
                Ok(false) => {}
                // The next proofs would meet the same limit.
                Err(_) => break,
            }
        }
        best
    }

    fn captures_the_same(&self, old: &str, new: &str) -> Result<bool> {
        let old = Tree::new(Pattern::new(old), self.options, self.limits, &mut Vec::new())?;
        let new = Tree::new(Pattern::new(new), self.options, self.limits, &mut Vec::new())?;
        let budget = Budget::new(self.limits);
        if !is_same([&old, &new], &budget)? {
            return Ok(false);
        }
        if self.keeps_later_matches { is_same_again([&old, &new], &budget) } else { Ok(true) }
    }
}

/// Whether the pumps and their prefixes are as before `edit`, and their last repeats end where they did.
fn has_same_witness(old: &Cost, new: &Cost, edit: &Edit) -> bool {
    let is_same_pump = |(old, new): (&Pump, &Pump)| {
        let old_end = old.repeats[1].as_ref().map(|span| span.end);
        let new_end = new.repeats[1].as_ref().map(|span| edit.offset_before(span.end));
        old.prefix == new.prefix && old.pump == new.pump && old_end == new_end
    };
    old.pumps().len() == new.pumps().len() && old.pumps().iter().zip(new.pumps()).all(is_same_pump)
}
