//! What is wrong with a list of rules.

use crate::algorithms::rules::{Claim, Rules};
use crate::automaton::{Classes, Diagnostic, Error, Limits, Nfa, Remedy, Result, RuleId, hint};
use crate::regex::compile::compile_rules;
use crate::regex::options::Options;
use crate::regex::pattern::Pattern;
use crate::text::{quote, shorten, show, spell};

/// What [`Rules::review`](super::Rules::review) has found out about one rule.
#[derive(Debug)]
pub struct Finding {
    /// The index of its pattern.
    pub rule: usize,
    /// What is wrong.
    pub kind: FindingKind,
    /// Earlier rules, each with a word that it takes from this one.
    pub others: Vec<(usize, Vec<u8>)>,
    /// The same in words.
    pub diagnostic: Diagnostic,
}

/// The kinds of [`Finding`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum FindingKind {
    /// It cannot be compiled, and the others are checked without it.
    Invalid,
    /// It can never win.
    Shadowed,
    /// Whether it can win is not known, since the question met a limit.
    MayBeShadowed,
    /// It shares a word with an earlier rule.
    Overlaps,
    /// That question met a limit.
    MayOverlap,
}

impl FindingKind {
    /// Whether a list with such a finding cannot be called sound. An overlap is often meant.
    pub(super) fn fails_check(self) -> bool {
        !matches!(self, Self::Overlaps | Self::MayOverlap)
    }
}

/// Each question gets this fraction of the limits, so that a few hard ones do not hold up a list.
const SHARE: usize = 50;

/// The findings in the order of the rules. In a search any two rules overlap, since a word can hold
/// a match of each, and so that is left out.
pub(super) fn review(
    patterns: &[Pattern],
    options: &Options,
    limits: &Limits,
    warnings: &mut Vec<Diagnostic>,
) -> Result<Vec<Finding>> {
    let mut findings = Vec::new();
    let (nfa, kept) = compile_valid(patterns, options, limits, warnings, &mut findings)?;
    let classes = Classes::new(&nfa, limits)?;
    let mut rules = Rules::new(&nfa, &classes);
    let share = limits.at_most(limits.max_states / SHARE, limits.max_memory / SHARE);
    for (rule, &index) in kept.iter().enumerate() {
        let mut report = |kind, claims: &[Claim]| {
            let other = |(other, word): &Claim| (kept[other.index()], spell(word, &nfa.alphabet));
            let others: Vec<_> = claims.iter().map(other).collect();
            let diagnostic = describe(patterns, index, kind, &others);
            findings.push(Finding { rule: index, kind, others, diagnostic });
        };
        match rules.hiders(RuleId::new(rule), nfa.starts(), true, &share) {
            Ok(None) => {}
            Ok(Some(hiders)) => {
                report(FindingKind::Shadowed, &hiders);
                continue;
            }
            Err(Error::Limit(_)) => report(FindingKind::MayBeShadowed, &[]),
            Err(other) => return Err(other),
        }
        if options.is_partial() {
            continue;
        }
        match rules.overlaps(RuleId::new(rule), nfa.starts[0], &share) {
            Ok(claims) => {
                for claim in claims {
                    report(FindingKind::Overlaps, &[claim]);
                }
            }
            Err(Error::Limit(_)) => report(FindingKind::MayOverlap, &[]),
            Err(other) => return Err(other),
        }
    }
    findings.sort_by_key(|it| it.rule);
    Ok(findings)
}

/// The NFA of the rules that compile, and their indexes. Each other rule becomes a finding.
fn compile_valid(
    patterns: &[Pattern],
    options: &Options,
    limits: &Limits,
    warnings: &mut Vec<Diagnostic>,
    findings: &mut Vec<Finding>,
) -> Result<(Nfa, Vec<usize>)> {
    if let Ok(nfa) = compile_rules(patterns, options, limits, warnings) {
        return Ok((nfa, (0..patterns.len()).collect()));
    }
    // An error in the options would be blamed on every rule.
    compile_rules(&[], options, limits, &mut Vec::new())?;
    let mut kept = Vec::new();
    for (rule, pattern) in patterns.iter().enumerate() {
        let mut diagnostic = match compile_rules(&[*pattern], options, limits, &mut Vec::new()) {
            Ok(_) => {
                kept.push(rule);
                continue;
            }
            Err(Error::Invalid(error) | Error::Limit(error)) => *error,
            Err(other) => return Err(other),
        };
        if diagnostic.line().is_none() {
            diagnostic = pattern.locate(diagnostic);
        }
        findings.push(Finding { rule, kind: FindingKind::Invalid, others: Vec::new(), diagnostic });
    }
    let valid: Vec<_> = kept.iter().map(|&it| patterns[it]).collect();
    Ok((compile_rules(&valid, options, limits, &mut Vec::new())?, kept))
}

fn describe(
    patterns: &[Pattern],
    rule: usize,
    kind: FindingKind,
    others: &[(usize, Vec<u8>)],
) -> Diagnostic {
    let name = |index: usize| match patterns[index].name() {
        Some(name) => format!("rule {}", show(name)),
        None => format!("rule {} ({})", index + 1, shorten(patterns[index].text(), 40)),
    };
    let about =
        |what: &str| patterns[rule].locate(Diagnostic::new(format!("{} {what}", name(rule))));
    let undecided = |question: &str| {
        about(&format!("may {question}: the question met a limit")).help(hint![
            "raise ",
            Remedy::MaxStates,
            " and ",
            Remedy::MaxMemory
        ])
    };
    match (kind, others) {
        (FindingKind::MayBeShadowed, _) => undecided("be shadowed"),
        (FindingKind::MayOverlap, _) => undecided("overlap others"),
        (FindingKind::Overlaps, [(other, word)]) => {
            about(&format!("overlaps {}: both take {}", name(*other), quote(word)))
        }
        (_, []) => about("matches nothing"),
        _ => {
            let takers: Vec<_> = others
                .iter()
                .map(|(rule, word)| format!("{} takes {}", name(*rule), quote(word)))
                .collect();
            about(&format!("is shadowed: {}", takers.join(", and ")))
        }
    }
}
