//! The order of branches for engines that take the first that matches.

use std::cmp::Reverse;

use super::printer::Printer;
use super::speller::Speller;
use crate::algorithms::terms::TermId;
use crate::algorithms::{intersect, shortest_word};
use crate::automaton::{Limits, Result};
use crate::regex::compile::compile;
use crate::regex::options::{Options, Syntax};
use crate::regex::pattern::Pattern;

/// The most branches of which every pair is compared.
const MOST_COMPARED: usize = 24;
/// The most characters in a branch that is compared.
const LONGEST_COMPARED: usize = 400;

impl Printer<'_> {
    /// Longer branches first, and where it can be done, none before one whose words it cuts short.
    pub(super) fn longest_first(&self, branches: &[TermId]) -> Vec<TermId> {
        let mut rest = branches.to_vec();
        rest.sort_by_key(|&branch| {
            let words = self.terms.word_lengths(branch);
            Reverse((words.max.unwrap_or(u32::MAX), words.min))
        });
        if rest.len() > MOST_COMPARED {
            return rest;
        }
        let mut ordered = Vec::new();
        while !rest.is_empty() {
            let is_harmless = |&branch: &TermId| {
                !rest.iter().any(|&other| {
                    other != branch && self.cuts_short(branch, other).unwrap_or(false)
                })
            };
            ordered.push(rest.remove(rest.iter().position(is_harmless).unwrap_or(0)));
        }
        ordered
    }

    /// Whether a word of `first` is a proper prefix of one of `second`.
    fn cuts_short(&self, first: TermId, second: TermId) -> Result<bool> {
        let longest = self.terms.word_lengths(second).max;
        if longest.is_some_and(|longest| longest <= self.terms.word_lengths(first).min) {
            return Ok(false);
        }
        let alphabet = self.speller.alphabet;
        let speller = &Speller::new(alphabet, Syntax::Regex)?;
        let plain = Printer { speller, max_length: LONGEST_COMPARED, ..*self };
        let options = Options { unit: alphabet.unit(), ..Options::default() };
        let limits = Limits::default().at_most(2000, 1 << 20);
        let nfa =
            |text: String| compile(&[Pattern::new(&text)], &options, &limits, &mut Vec::new());
        let longer = nfa(format!("({})(?s:.+)", plain.print(first)?))?;
        let common = intersect(&longer, &nfa(plain.print(second)?)?, &limits)?;
        Ok(shortest_word(&common, &limits)?.is_some())
    }
}
