//! Small edits that make a slow pattern linear.
//!
//! The edits are guesses, made on the text of the repeats that are to blame. One is kept only if
//! the new pattern is proved to capture the same, and its analysis shows progress.

use super::cost::{Cost, cost};
use super::difference::{is_same, is_same_again};
use super::edits::guesses;
use super::tree::Tree;
use super::witness::{Growth, Pump};
use super::work::Budget;
use crate::automaton::{Limits, Result};
use crate::regex::options::Options;
use crate::regex::pattern::Pattern;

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

/// A fix, if edits lead to one. One that keeps the later matches of a search is preferred.
pub fn fix(slow: &Cost, options: &Options, limits: &Limits) -> Option<Fix> {
    let first = edit(slow.text(), false, options, limits)?;
    if !options.is_partial() || options.at_start {
        return Some(Fix { pattern: first, is_for_first_match: false });
    }
    let every = edit(slow.text(), true, options, limits);
    Some(Fix { is_for_first_match: every.is_none(), pattern: every.unwrap_or(first) })
}

fn edit(text: &str, keeps_later: bool, options: &Options, limits: &Limits) -> Option<String> {
    let mut text = text.to_owned();
    for _ in 0..MOST_EDITS {
        let (growth, better) = improve(&text, keeps_later, options, limits)?;
        if growth == Growth::LINEAR {
            return Some(better);
        }
        text = better;
    }
    None
}

/// The edit that leaves the least growth. If that is as before, the witness must at least be gone.
fn improve(
    text: &str,
    keeps_later: bool,
    options: &Options,
    limits: &Limits,
) -> Option<(Growth, String)> {
    let attempt = Budget::for_attempt(limits).limits;
    let old = cost(Pattern::new(text), options, limits, &mut Vec::new()).ok()?;
    let mut best: Option<(Growth, String)> = None;
    for (span, new_text) in guesses(&old).into_iter().take(MOST_GUESSES) {
        let edited = [&text[..span.start], &new_text, &text[span.end..]].concat();
        let Ok(new) = cost(Pattern::new(&edited), options, &attempt, &mut Vec::new()) else {
            continue;
        };
        // An end of a repeat as it would be in the old text.
        let before = |end: usize| match end > span.start {
            true => span.end + end.saturating_sub(span.start + new_text.len()),
            false => end,
        };
        let (bound, is_known) = (new.bound, new.doubt.is_none());
        let is_better = match &best {
            Some((growth, _)) => bound < *growth,
            None if bound == old.growth => causes(&new, before) != causes(&old, |end| end),
            None => bound < old.growth,
        };
        if !is_better || !is_known {
            continue;
        }
        match proves([text, &edited], keeps_later, options, limits) {
            Ok(true) if bound == Growth::LINEAR => return Some((bound, edited)),
            Ok(true) => best = Some((bound, edited)),
            Ok(false) => {}
            // The next proofs would meet the same limit.
            Err(_) => break,
        }
    }
    best
}

/// Each pump of the witness, with its prefix and the place at which its last repeat ends.
fn causes(cost: &Cost, place: impl Fn(usize) -> usize) -> Vec<(String, String, Option<usize>)> {
    let cause = |it: &Pump| {
        (it.prefix.clone(), it.pump.clone(), it.repeats[1].as_ref().map(|span| place(span.end)))
    };
    cost.witness.iter().flat_map(|it| &it.pumps).map(cause).collect()
}

fn proves(texts: [&str; 2], keeps_later: bool, options: &Options, limits: &Limits) -> Result<bool> {
    let [old, new] = texts.map(|it| Tree::new(Pattern::new(it), options, limits, &mut Vec::new()));
    let (trees, budget) = ([&old?, &new?], Budget::new(limits));
    Ok(is_same(trees, &budget)? && (!keeps_later || is_same_again(trees, &budget)?))
}
