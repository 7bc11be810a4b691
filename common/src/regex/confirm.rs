//! A yes about some patterns must hold however their engine is called, and in each of its versions that
//! we model, unless the options say which is meant.

use super::history::older_versions;
use super::options::Options;
use super::pattern::Pattern;
use crate::automaton::{Diagnostic, Error, Limits, Remedy, Result, hint};

impl Options {
    /// Fails unless a `verdict` on `patterns`, such as `equal`, also holds under all that these options
    /// leave open. `objection` says why it does not hold under some other options, if it does not.
    pub fn confirm(
        &self,
        verdict: &str,
        patterns: &[Pattern],
        limits: &Limits,
        mut objection: impl FnMut(&Self) -> Result<Option<String>>,
    ) -> Result<()> {
        if patterns.is_empty() {
            return Ok(());
        }
        let older = older_versions(patterns, self, limits)?;
        for version in std::iter::once(None).chain(older.into_iter().map(Some)) {
            let mut options = self.clone();
            let mut in_version = String::new();
            if let Some(version) = version {
                in_version = format!(" in version {version}");
                options.engine_version = Some(version);
                if let Some(doubt) = doubt(objection(&options), &in_version)? {
                    return Diagnostic::ambiguous(format!(
                        "{verdict:?} holds in the newest version, but {doubt}"
                    ))
                    .help(hint!["say which version the program runs, with ", Remedy::EngineVersion])
                    .fail();
                }
            }
            if !self.is_mode_open {
                continue;
            }
            for (mode, is_search) in [("a search", true), ("a match at the start", false)] {
                options.search = is_search;
                options.at_start = !is_search;
                if let Some(doubt) =
                    doubt(objection(&options), &format!(" for {mode}{in_version}"))?
                {
                    let [full, search, at_start] =
                        ["full", "search", "at-start"].map(|mode| Remedy::Mode.with(mode));
                    return Diagnostic::ambiguous(format!(
                        "{verdict:?} holds for a full match, but {doubt}"
                    ))
                    .help(hint![
                        "say how the program calls its engine: ",
                        full,
                        ", ",
                        search,
                        " or ",
                        at_start
                    ])
                    .fail();
                }
            }
        }
        Ok(())
    }
}

/// Why the verdict cannot be given in the case that `when` names, if it cannot.
fn doubt(objection: Result<Option<String>>, when: &str) -> Result<Option<String>> {
    match objection {
        Ok(reason) => Ok(reason.map(|reason| format!("not{when}: {reason}"))),
        Err(Error::Invalid(error) | Error::Limit(error)) => {
            Ok(Some(format!("is undecided{when}: {}", error.message())))
        }
        Err(other) => Err(other),
    }
}
