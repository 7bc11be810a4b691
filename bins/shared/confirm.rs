//! A yes must hold however the engine is called, and in each of its versions that we model.

use statepipe_common::regex::{Options, Pattern, older_versions};
use statepipe_common::{Diagnostic, Error, Limits, Result};

const MODES: &str = "say how the program calls its engine: --full, --search or --at-start";
const VERSIONS: &str = "say which version the program runs, with --engine-version";

/// A yes about some patterns.
pub struct Claim<'a> {
    /// What would be printed, such as `equal`.
    pub verdict: &'a str,
    pub patterns: &'a [Pattern<'a>],
    /// Those under which it is known to hold.
    pub options: Options,
    /// Whether it must hold for searches too.
    pub is_mode_open: bool,
}

impl Claim<'_> {
    /// Fails unless it holds under all that the command leaves open. `objection` says why it does not
    /// hold under some options, if it does not.
    pub fn confirm(
        &self,
        limits: &Limits,
        mut objection: impl FnMut(&Options) -> Result<Option<String>>,
    ) -> Result<()> {
        if self.patterns.is_empty() {
            return Ok(());
        }
        let older = older_versions(self.patterns, &self.options, limits)?;
        for version in std::iter::once(None).chain(older.into_iter().map(Some)) {
            let mut options = self.options.clone();
            if let Some(version) = &version {
                options.engine_version = Some(version.clone());
                let rival = format!("in version {version}");
                self.check("in the newest version", &rival, VERSIONS, objection(&options))?;
            }
            if !self.is_mode_open {
                continue;
            }
            let when = version.map_or(String::new(), |version| format!(" in version {version}"));
            for (mode, is_search) in [("a search", true), ("a match at the start", false)] {
                options.search = is_search;
                options.at_start = !is_search;
                let rival = format!("for {mode}{when}");
                self.check("for a full match", &rival, MODES, objection(&options))?;
            }
        }
        Ok(())
    }

    fn check(
        &self,
        known: &str,
        rival: &str,
        help: &str,
        objection: Result<Option<String>>,
    ) -> Result<()> {
        let (outcome, reason) = match objection {
            Ok(None) => return Ok(()),
            Ok(Some(reason)) => ("not", reason),
            Err(Error::Invalid(error) | Error::Limit(error)) => {
                ("is undecided", error.message().to_owned())
            }
            Err(other) => return Err(other),
        };
        let verdict = self.verdict;
        Diagnostic::ambiguous(format!("{verdict:?} holds {known}, but {outcome} {rival}: {reason}"))
            .help(help)
            .fail()
    }
}
