//! The older versions of an engine that read a pattern otherwise.

use super::options::Options;
use super::pattern::Pattern;
use super::syntax::Parser;
use super::syntax::ast::Ast;
use crate::automaton::{Limits, Result};

/// One version of the engine for each other reading of `patterns`, newest first. There is none if
/// `options` name a version. One that refuses a pattern is left out, since that cannot be running it.
pub(crate) fn older_versions(
    patterns: &[Pattern],
    options: &Options,
    limits: &Limits,
) -> Result<Vec<String>> {
    let dialect = Parser::new(&[], options, limits)?.dialect.filter(|it| it.version.is_none());
    let changes = dialect.map_or(&[][..], |dialect| dialect.changes);
    let mut releases: Vec<_> = changes.iter().map(|change| change.description().0).collect();
    releases.sort_unstable();
    releases.dedup();

    let mut versions = Vec::new();
    let mut later = if releases.is_empty() { Vec::new() } else { trees(patterns, options, limits) };
    for release in releases.into_iter().rev() {
        let older = Options { engine_version: Some(release.previous()), ..options.clone() };
        let earlier = trees(patterns, &older, limits);
        let is_refused = |(old, new): (&Option<Ast>, &Option<Ast>)| old.is_none() && new.is_some();
        if earlier != later && !earlier.iter().zip(&later).any(is_refused) {
            versions.push(release.previous());
            later = earlier;
        }
    }
    Ok(versions)
}

/// `None` is for a pattern that is refused.
fn trees(patterns: &[Pattern], options: &Options, limits: &Limits) -> Vec<Option<Ast>> {
    let mut parser = Parser::new(patterns, options, limits).ok();
    let tree = |&pattern| Some(parser.as_mut()?.parse(pattern, &mut Vec::new()).ok()?.0);
    patterns.iter().map(tree).collect()
}
