//! Which rules of a list have changed from one version to the next.

use indexmap::IndexMap;

use crate::algorithms::Comparison;
use crate::automaton::{Diagnostic, Error, Limits, Result};
use crate::regex::backtrack::Difference;
use crate::regex::compile::compile;
use crate::regex::options::Options;
use crate::regex::pattern::Pattern;
use crate::text::{quote, spell};

/// What two patterns must agree in.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Aspect {
    /// The words that they accept.
    Language,
    /// Also where the match begins and ends.
    Spans,
    /// Also the groups, and their names.
    Captures,
}

/// What has become of one rule.
#[derive(Debug)]
pub enum Change {
    /// Only the new list has it.
    Added,
    /// Only the old list has it.
    Removed,
    /// It does the same, in every mode and version that the options leave open.
    Unchanged,
    /// It accepts other words. There is at least one of the two.
    Words {
        /// A shortest word that it no longer accepts.
        only_old: Option<Vec<u8>>,
        /// A shortest word that it did not accept before.
        only_new: Option<Vec<u8>>,
    },
    /// It gives another match, or other groups.
    Matches(Difference),
    /// It could not be compared.
    Unknown(Error),
}

impl Change {
    /// What shows that the rule does something else, in words.
    pub fn evidence(&self) -> Vec<String> {
        match self {
            Self::Words { only_old, only_new } => {
                let old =
                    only_old.iter().map(|word| format!("only the old accepts {}", quote(word)));
                let new =
                    only_new.iter().map(|word| format!("only the new accepts {}", quote(word)));
                old.chain(new).collect()
            }
            Self::Matches(difference) => vec![difference.to_string()],
            _ => Vec::new(),
        }
    }
}

/// The patterns that have one name.
#[derive(Default)]
pub(super) struct Versions<'a> {
    old: Vec<Pattern<'a>>,
    new: Vec<Pattern<'a>>,
}

pub(super) fn by_name<'a>(
    old: &[Pattern<'a>],
    new: &[Pattern<'a>],
) -> IndexMap<&'a str, Versions<'a>> {
    let mut rules: IndexMap<&str, Versions> = IndexMap::new();
    for &pattern in old {
        rules.entry(pattern.name().unwrap_or_default()).or_default().old.push(pattern);
    }
    for &pattern in new {
        rules.entry(pattern.name().unwrap_or_default()).or_default().new.push(pattern);
    }
    rules
}

pub(super) struct Comparer<'a> {
    pub options: &'a Options,
    pub aspect: Aspect,
    pub limits: &'a Limits,
}

impl Comparer<'_> {
    pub fn change(&self, versions: &Versions, warnings: &mut Vec<Diagnostic>) -> Change {
        let Versions { old, new } = versions;
        if old.is_empty() {
            Change::Added
        } else if new.is_empty() {
            Change::Removed
        } else if old.iter().map(Pattern::text).eq(new.iter().map(Pattern::text)) {
            Change::Unchanged
        } else {
            self.confirmed_change(versions, warnings).unwrap_or_else(Change::Unknown)
        }
    }

    fn confirmed_change(
        &self,
        versions: &Versions,
        warnings: &mut Vec<Diagnostic>,
    ) -> Result<Change> {
        let change = self.compare(versions, self.options, warnings)?;
        if matches!(change, Change::Unchanged) {
            let patterns = [&versions.old[..], &versions.new].concat();
            self.options.confirm("unchanged", &patterns, self.limits, |other| {
                Ok(self.compare(versions, other, &mut Vec::new())?.evidence().into_iter().next())
            })?;
        }
        Ok(change)
    }

    fn compare(
        &self,
        versions: &Versions,
        options: &Options,
        warnings: &mut Vec<Diagnostic>,
    ) -> Result<Change> {
        if self.aspect != Aspect::Language {
            let (&[old], &[new]) = (&versions.old[..], &versions.new[..]) else {
                return Diagnostic::new("matches are compared only where a name has one pattern")
                    .fail();
            };
            let with_groups = self.aspect == Aspect::Captures;
            let difference =
                Difference::between([old, new], options, with_groups, self.limits, warnings)?;
            return Ok(difference.map_or(Change::Unchanged, Change::Matches));
        }
        let old = compile(&versions.old, options, self.limits, warnings)?;
        let new = compile(&versions.new, options, self.limits, warnings)?;
        let comparison = Comparison::new(&old, &new, self.limits)?;
        let words = [comparison.only_first()?, comparison.only_second()?];
        Ok(match words.map(|word| Some(spell(&word?, comparison.alphabet()))) {
            [None, None] => Change::Unchanged,
            [only_old, only_new] => Change::Words { only_old, only_new },
        })
    }
}
