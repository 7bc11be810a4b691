//! Lists of rules, such as the routes of a server, in which the first pattern that matches wins.

mod changes;
mod review;

pub use changes::{Aspect, Change};
pub use review::{Finding, FindingKind};

use super::compile::compile_rules;
use super::options::Options;
use super::pattern::Pattern;
use crate::automaton::{Diagnostic, Limits, Nfa, Result};

/// Patterns that are kept apart. Each is known by its [name](Pattern::named), or else by its number from 1.
#[derive(Clone, Copy, Debug)]
pub struct Rules<'a> {
    /// In the order in which they are tried.
    pub patterns: &'a [Pattern<'a>],
    /// How they are read.
    pub options: &'a Options,
}

impl<'a> Rules<'a> {
    /// A scanner whose tokens are the rules.
    pub fn compile(self, limits: &Limits, warnings: &mut Vec<Diagnostic>) -> Result<Nfa> {
        compile_rules(self.patterns, self.options, limits, warnings)
    }

    /// The rules that are invalid, shadowed or overlapping. That none is shadowed is
    /// [confirmed](Options::confirm).
    pub fn review(self, limits: &Limits, warnings: &mut Vec<Diagnostic>) -> Result<Vec<Finding>> {
        let Self { patterns, options } = self;
        let objection = |findings: &[Finding]| {
            let failing = findings.iter().find(|finding| finding.kind.fails_check())?;
            Some(failing.diagnostic.message().to_owned())
        };
        let findings = review::review(patterns, options, limits, warnings)?;
        if objection(&findings).is_none() {
            options.confirm("no rule is shadowed", patterns, limits, |other| {
                Ok(objection(&review::review(patterns, other, limits, &mut Vec::new())?))
            })?;
        }
        Ok(findings)
    }

    /// What has become of each name in a `newer` list, in the order of the lists. Several patterns
    /// with one name are a union.
    pub fn changes(
        self,
        newer: &[Pattern<'a>],
        aspect: Aspect,
        limits: &Limits,
        warnings: &mut Vec<Diagnostic>,
    ) -> Vec<(&'a str, Change)> {
        let comparer = changes::Comparer { options: self.options, aspect, limits };
        let rules = changes::by_name(self.patterns, newer).into_iter();
        rules.map(|(name, versions)| (name, comparer.change(&versions, warnings))).collect()
    }
}
