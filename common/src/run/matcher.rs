//! Whether a word is accepted.

use std::collections::BTreeSet;
use std::fmt;
use std::sync::Mutex;

use super::lazy::LazyDfa;
use crate::algorithms::closure::{StateSet, moved};
use crate::automaton::{Classes, Dfa, Limits, Nfa, Result, RuleId};
use crate::text::symbols;

/// How many bytes a lazy DFA may cache.
const CACHE_BYTES: usize = 16 << 20;

impl Nfa {
    /// Whether the whole of `word` is accepted. For many words, a [`Matcher`] is faster.
    pub fn is_match(&self, word: impl AsRef<[u8]>) -> bool {
        self.rules_for(word.as_ref()).next().is_some()
    }

    /// The name of each rule that takes `word`, in order. A DFA knows only the first.
    pub fn matching_rules(&self, word: &[u8]) -> Vec<&str> {
        let rules: BTreeSet<_> = self.rules_for(word).collect();
        self.scanner.iter().flat_map(|it| rules.iter().map(|&rule| it.caption(rule))).collect()
    }

    /// Whether [`Self::matching_rules`] can know them all. Only empty moves keep several rules apart.
    pub fn keeps_every_rule(&self) -> bool {
        let has_several = self.scanner.as_ref().is_some_and(|scanner| scanner.rules.len() > 1);
        !has_several || self.all_edges().any(|(_, edge)| edge.is_empty())
    }

    fn rules_for(&self, word: &[u8]) -> impl Iterator<Item = RuleId> {
        let mut states = StateSet::new(self.state_count());
        states.close(self, self.starts().iter().copied());
        for (_, symbol) in symbols(word, &self.alphabet) {
            let targets = symbol.map(|symbol| moved(self, states.members(), symbol));
            states.close(self, targets.into_iter().flatten());
        }
        (0..states.members().len()).filter_map(move |index| self.accepts[states.members()[index]])
    }
}

impl Dfa {
    /// Whether the whole of `word` is accepted.
    pub fn is_match(&self, word: impl AsRef<[u8]>) -> bool {
        let mut steps = symbols(word.as_ref(), &self.alphabet).into_iter();
        let end = steps.try_fold(self.start(), |state, (_, symbol)| self.next(state, symbol?));
        end.is_some_and(|state| self.is_accepting(state))
    }
}

self_cell::self_cell!(
    /// A lazy DFA with its own copy of the automaton. One that borrowed the caller's would keep that
    /// borrowed until the matcher is dropped.
    struct Cache {
        owner: (Nfa, Classes),
        #[not_covariant]
        dependent: LazyDfa,
    }
);

/// Runs any automaton on single words, at once and in bounded memory.
/// For many words in a stream, the crate `statepipe-lines` is much faster.
pub struct Matcher<'a> {
    pub(super) nfa: &'a Nfa,
    pub(super) classes: Classes,
    /// What [`Self::accepts`] has built so far, one for each thread that has called it at once.
    caches: Mutex<Vec<Cache>>,
}

impl fmt::Debug for Matcher<'_> {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.debug_struct("Matcher").field("nfa", self.nfa).finish_non_exhaustive()
    }
}

impl<'a> Matcher<'a> {
    /// Takes time in proportion to the size of `nfa`.
    pub fn new(nfa: &'a Nfa, limits: &Limits) -> Result<Self> {
        Ok(Self { nfa, classes: Classes::new(nfa, limits)?, caches: Mutex::default() })
    }

    /// Whether the automaton accepts `word`. One on characters reads an invalid byte as U+FFFD, and one
    /// on symbols reads the words between blanks. Each call reuses the states that earlier ones built.
    pub fn accepts(&self, word: &[u8]) -> bool {
        let caches = || self.caches.lock().expect("nothing panics with the lock");
        let free = caches().pop();
        let mut cache = free.unwrap_or_else(|| {
            let copy = (self.nfa.clone(), self.classes.clone());
            Cache::new(copy, |(nfa, classes)| LazyDfa::new(nfa, classes, CACHE_BYTES))
        });
        let rule = cache.with_dependent_mut(|_, dfa| self.run(dfa, word));
        caches().push(cache);
        rule.is_some()
    }

    /// [`Self::accepts`] for several words, which share the work.
    pub fn verdicts(
        &self,
        words: impl IntoIterator<Item = impl AsRef<[u8]>>,
    ) -> impl Iterator<Item = bool> {
        self.rules(words).map(|rule| rule.is_some())
    }

    /// For each word, the name of the first rule that takes it. It is empty if there are no rules.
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
        words.into_iter().map(move |word| self.run(&mut dfa, word.as_ref()))
    }

    fn run(&self, dfa: &mut LazyDfa, word: &[u8]) -> Option<RuleId> {
        for (_, symbol) in symbols(word, &self.nfa.alphabet) {
            dfa.step(symbol.and_then(|symbol| self.classes.of_symbol(symbol)));
        }
        dfa.finish()
    }
}
