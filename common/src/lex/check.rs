//! Finding rules that cannot do what their author meant.

use super::{Lexer, Source};
use crate::algorithms::fanout::Fanout;
use crate::algorithms::rules::{Claim, Rules};
use crate::automaton::{
    Classes, Condition, Diagnostic, Limits, Result, RuleId, StateId, SymbolSet,
};
use crate::text::{quote, shorten, spell};

/// What kind of error a [`Finding`] is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum FindingKind {
    /// A rule that can never match.
    Hidden,
    /// A rule that matches the empty word.
    Empty,
    /// Input that no rule takes.
    Unmatched,
}

/// An error in a set of rules.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Finding {
    /// What kind it is.
    pub kind: FindingKind,
    /// The line, the error, and an input that shows it.
    pub diagnostic: Diagnostic,
}

impl Source {
    fn about(&self, what: &str) -> Diagnostic {
        Diagnostic::new(format!("the rule {} {what}", self.pattern)).on_line(self.line)
    }
}

impl Lexer {
    /// The rules that can never match or that match the empty word, in order; and then, for each
    /// start condition, input that no rule takes.
    pub fn check(&self, limits: &Limits) -> Result<Vec<Finding>> {
        let classes = Classes::new(&self.nfa, limits)?;
        let conditions = self.conditions();
        let mut rules = Rules::new(&self.nfa, &classes);

        let mut findings = Vec::new();
        let mut report = |kind, diagnostic| findings.push(Finding { kind, diagnostic });
        for (index, source) in self.sources.iter().enumerate().filter(|(_, it)| !it.is_end) {
            if source.matches_empty {
                let empty = source.about("matches the empty word, \"\"");
                report(
                    FindingKind::Empty,
                    empty.help("an empty match is never taken; write + for *"),
                );
            }
            if let Some(hidden) = self.hidden(RuleId::new(index), &mut rules, limits)? {
                report(FindingKind::Hidden, hidden);
            }
        }
        for condition in conditions {
            if let Some(gap) = self.gap(condition, conditions.len() > 1, &classes) {
                report(FindingKind::Unmatched, gap);
            }
        }
        Ok(findings)
    }

    /// Why each of `suspects` can never match, and if `with_gaps`, what no rule takes.
    pub(crate) fn explain(
        &self,
        suspects: &[RuleId],
        with_gaps: bool,
        limits: &Limits,
    ) -> Result<Vec<Diagnostic>> {
        let classes = Classes::new(&self.nfa, limits)?;
        let mut rules = Rules::new(&self.nfa, &classes);
        let mut found = Vec::new();
        for &rule in suspects {
            found.extend(self.hidden(rule, &mut rules, limits)?);
        }
        if with_gaps {
            let conditions = self.conditions();
            found.extend(
                conditions.iter().filter_map(|it| self.gap(it, conditions.len() > 1, &classes)),
            );
        }
        Ok(found)
    }

    fn conditions(&self) -> &[Condition] {
        self.nfa.scanner.as_ref().map_or(&[], |scanner| &scanner.conditions)
    }

    fn hidden(
        &self,
        rule: RuleId,
        rules: &mut Rules,
        limits: &Limits,
    ) -> Result<Option<Diagnostic>> {
        let mut entries: Vec<StateId> =
            self.conditions().iter().flat_map(|it| [it.line_start, it.start]).collect();
        entries.dedup();
        let Some(hiders) = rules.hiders(rule, &entries, false, limits)? else { return Ok(None) };
        let source = &self.sources[rule.index()];
        if hiders.is_empty() {
            return Ok(Some(
                source.about("can never match: it fits no input").help("fix its pattern"),
            ));
        }
        let takers: Vec<String> = hiders.iter().map(|claim| self.taker(claim)).collect();
        let hidden = source.about(&format!("can never match: {}", takers.join(", and ")));
        Ok(Some(
            hidden.help("of two matches of one length the earlier rule wins, so move this one up"),
        ))
    }

    fn taker(&self, (rule, word): &Claim) -> String {
        let (source, word) = (&self.sources[rule.index()], spell(word, &self.nfa.alphabet));
        format!("{} on line {} takes {}", source.pattern, source.line, quote(&word))
    }

    /// The symbols that no rule takes by themselves.
    fn gap(
        &self,
        condition: &Condition,
        has_others: bool,
        classes: &Classes,
    ) -> Option<Diagnostic> {
        let mut first = Fanout::new(&self.nfa, classes);
        let mut second = Fanout::new(&self.nfa, classes);
        first.follow(&[condition.start]);
        let taken = classes.ids().filter(|&class| second.follow(first.targets(class)).is_some());
        let alphabet = &self.nfa.alphabet;
        let left =
            alphabet.universe().minus(&SymbolSet::union_of(taken.map(|it| &classes.sets()[it])));
        if left.is_empty() {
            return None;
        }
        let (name, input) = (&condition.name, quote(&spell(&[left.example()], alphabet)));
        let front = if has_others { format!("<{name}>") } else { String::new() };
        let all = shorten(&left.caption(alphabet), 60);
        let gap = Diagnostic::new(format!("in {name}, no rule takes the input {input}"));
        Some(gap.help(format!("a last rule {front}.|\\n would take these symbols: {all}")))
    }
}
