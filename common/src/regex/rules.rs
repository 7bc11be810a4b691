//! What is wrong with a list of rules, in words.

use super::pattern::Pattern;
use crate::algorithms::rules::{Claim, Rules};
use crate::automaton::{Classes, Diagnostic, Error, Limits, Nfa, Result, RuleId};
use crate::text::{quote, shorten, spell};

/// The findings of [`review_rules`].
#[derive(Debug, Default)]
pub struct Review {
    /// In the order of the rules.
    pub findings: Vec<Diagnostic>,
    /// How many rules can never win.
    pub shadowed: usize,
    /// For how many that is not known, since the question met a limit.
    pub undecided: usize,
}

/// Each question gets this fraction of the limits, so that a few hard ones do not hold up a list.
const SHARE: usize = 50;

/// The rules that earlier ones shadow, and if asked for, the pairs that overlap. `nfa` must come
/// from [`compile_rules`](super::compile_rules) on `patterns`.
pub fn review_rules(
    nfa: &Nfa,
    patterns: &[Pattern],
    with_overlaps: bool,
    limits: &Limits,
) -> Result<Review> {
    let classes = Classes::new(nfa, limits)?;
    let (mut rules, mut review) = (Rules::new(nfa, &classes), Review::default());
    let share = limits.at_most(limits.max_states / SHARE, limits.max_memory / SHARE);
    let name =
        |index: usize| format!("rule {} ({})", index + 1, shorten(patterns[index].text(), 40));
    let word = |claim: &Claim| quote(&spell(&claim.1, &nfa.alphabet));
    for (index, pattern) in patterns.iter().enumerate() {
        let about =
            |what: String| pattern.locate(Diagnostic::new(format!("{} {what}", name(index))));
        let unknown = |question: &str| {
            about(format!("may {question}: the question met a limit"))
                .help("raise --max-states and --max-memory")
        };
        let rule = RuleId::new(index);
        match rules.hiders(rule, nfa.starts(), true, &share) {
            Ok(None) => {}
            Ok(Some(hiders)) => {
                let takes =
                    |claim: &Claim| format!("{} takes {}", name(claim.0.index()), word(claim));
                let takers: Vec<String> = hiders.iter().map(takes).collect();
                review.shadowed += 1;
                review.findings.push(match takers.is_empty() {
                    true => about("matches nothing".to_owned()),
                    false => about(format!("is shadowed: {}", takers.join(", and "))),
                });
                continue;
            }
            Err(Error::Limit(_)) => {
                review.undecided += 1;
                review.findings.push(unknown("be shadowed"));
            }
            Err(other) => return Err(other),
        }
        if !with_overlaps {
            continue;
        }
        match rules.overlaps(rule, nfa.starts[0], &share) {
            Ok(claims) => review.findings.extend(claims.iter().map(|claim| {
                about(format!("overlaps {}: both take {}", name(claim.0.index()), word(claim)))
            })),
            Err(Error::Limit(_)) => review.findings.push(unknown("overlap others")),
            Err(other) => return Err(other),
        }
    }
    Ok(review)
}
