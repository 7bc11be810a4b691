//! Whether a word is accepted.

use super::lazy::LazyDfa;
use crate::automaton::{Classes, Limits, Nfa, Result, RuleId};
use crate::text::symbols;

/// How many bytes a lazy DFA may cache.
pub(super) const CACHE_BYTES: usize = 16 << 20;

/// Runs any automaton on single words, at once and in bounded memory.
/// For many words in a stream, [`LineFilter`](super::LineFilter) is much faster.
#[derive(Debug)]
pub struct Matcher<'a> {
    pub(super) nfa: &'a Nfa,
    pub(super) classes: Classes,
}

impl<'a> Matcher<'a> {
    /// Takes time in proportion to the size of `nfa`.
    pub fn new(nfa: &'a Nfa, limits: &Limits) -> Result<Self> {
        Ok(Self { nfa, classes: Classes::new(nfa, limits)? })
    }

    /// Whether the automaton accepts `word`. One on characters rejects invalid UTF-8, and one on
    /// symbols reads the words between blanks.
    pub fn accepts(&self, word: &[u8]) -> bool {
        self.verdicts([word]).all(|accepted| accepted)
    }

    /// [`Self::accepts`] for several words, which share the work.
    pub fn verdicts(
        &self,
        words: impl IntoIterator<Item = impl AsRef<[u8]>>,
    ) -> impl Iterator<Item = bool> {
        self.rules(words).map(|rule| rule.is_some())
    }

    /// For each word, the name of the first rule that takes it. It is empty if there are no rules.
    #[doc(hidden)]
    pub fn rule_names(
        &self,
        words: impl IntoIterator<Item = impl AsRef<[u8]>>,
    ) -> impl Iterator<Item = Option<&'a str>> {
        self.rules(words).map(|rule| Some(self.name(rule?)))
    }

    pub(super) fn name(&self, rule: RuleId) -> &'a str {
        self.nfa.scanner.as_ref().map_or("", |scanner| scanner.caption(rule))
    }

    fn rules(
        &self,
        words: impl IntoIterator<Item = impl AsRef<[u8]>>,
    ) -> impl Iterator<Item = Option<RuleId>> {
        let mut dfa = LazyDfa::new(self.nfa, &self.classes, CACHE_BYTES);
        words.into_iter().map(move |word| {
            for (_, symbol) in symbols(word.as_ref(), &self.nfa.alphabet) {
                dfa.step(symbol.and_then(|symbol| self.classes.of_symbol(symbol)));
            }
            dfa.finish()
        })
    }
}
