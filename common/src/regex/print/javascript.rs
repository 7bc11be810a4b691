//! Whether a pattern for JavaScript can do without the flag `u`.

use crate::algorithms::Comparison;
use crate::automaton::{Limits, Nfa, Result, SymbolSet, Unit};
use crate::regex::compile::compile;
use crate::regex::options::Syntax;
use crate::regex::pattern::Pattern;

/// The most states for a proof that the flag is needless. To keep the flag is never wrong, so the limit is low.
const MOST_STATES: usize = 20_000;

/// Without the flag, a character beyond U+FFFF is two symbols and `\p` is a letter. That changes the
/// language of `a.b`, but not that of `"[^"]*"`.
pub(super) fn needs_unicode(text: &str, nfa: &Nfa, limits: &Limits) -> bool {
    let basic = SymbolSet::range(0, u16::MAX.into());
    let has_syntax = text.contains(r"\p{")
        || text.contains(r"\P{")
        || text.contains(r"\u{")
        || text.contains(|it: char| it.len_utf16() > 1);
    if nfa.symbols_in_use().is_subset(&basic) && !has_syntax {
        return false;
    }
    let limits = limits.at_most(MOST_STATES, usize::MAX);
    let is_same_without = || -> Result<bool> {
        let mut options = Syntax::JavaScript.reader(Unit::Char);
        options.flags.clear();
        let without = compile(&[Pattern::new(text)], &options, &limits, &mut Vec::new())?;
        Comparison::new(nfa, &without, &limits)?.is_equal()
    };
    !is_same_without().unwrap_or(false)
}
