//! What turns an automaton into a scanner: rules and start conditions.

use super::{Diagnostic, Nfa, Result, RuleId, StateId};
use super::{Remedy, hint};

/// The rules that accepting states refer to, and the states where scanning begins.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Scanner {
    pub rules: Vec<Rule>,
    /// Never empty. Scanning begins in the first.
    pub conditions: Vec<Condition>,
}

/// What to do with a match.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Rule {
    /// The token to return. Without one, the text is skipped.
    pub token: Option<String>,
    /// How many conditions to take off the stack. The last becomes the current one.
    pub pop: usize,
    /// Those to put on the stack after that. `None` is the current one.
    pub push: Vec<Option<usize>>,
    /// The condition to go on in, after both.
    pub begin: Option<usize>,
    pub context: Option<TrailingContext>,
    /// What the action does that no automaton can, as in "on line 3 uses yyless". The other fields are then
    /// good only for a picture.
    pub unfollowed: Option<String>,
}

impl Rule {
    pub fn uses_stack(&self) -> bool {
        self.pop > 0 || !self.push.is_empty()
    }

    pub fn changes_condition(&self) -> bool {
        self.begin.is_some() || self.uses_stack()
    }
}

/// For a rule `r/s`, the starts of two side automata, for `r` and for `s`. The main automaton
/// matches `rs`, and these two find where to cut the match.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct TrailingContext {
    pub head: StateId,
    pub tail: StateId,
}

/// A start condition.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Condition {
    pub name: String,
    pub start: StateId,
    /// Where to begin at the start of a line, so that `^` rules take part.
    pub line_start: StateId,
    /// The rule for the end of the input.
    pub end_rule: Option<RuleId>,
}

impl Scanner {
    /// One condition, and a rule for each token.
    pub fn of_tokens(tokens: impl Iterator<Item = String>, start: StateId) -> Self {
        let rule = |token| Rule { token: Some(token), ..Rule::default() };
        let name = "INITIAL".to_owned();
        let condition = Condition { name, start, line_start: start, end_rule: None };
        Self { rules: tokens.map(rule).collect(), conditions: vec![condition] }
    }

    /// Every state that the scanner refers to.
    pub fn entries(&self) -> impl Iterator<Item = StateId> {
        let starts = self.conditions.iter().flat_map(|it| [it.line_start, it.start]);
        starts.chain(self.contexts().flat_map(|it| [it.head, it.tail]))
    }

    pub fn contexts(&self) -> impl Iterator<Item = TrailingContext> {
        self.rules.iter().filter_map(|rule| rule.context)
    }

    /// The same scanner for an automaton with other state numbers. Goes in the order of
    /// [`Self::entries`].
    pub fn renumber(&self, mut new: impl FnMut(StateId) -> StateId) -> Self {
        let mut scanner = self.clone();
        for condition in &mut scanner.conditions {
            condition.line_start = new(condition.line_start);
            condition.start = new(condition.start);
        }
        for context in scanner.rules.iter_mut().filter_map(|rule| rule.context.as_mut()) {
            *context = TrailingContext { head: new(context.head), tail: new(context.tail) };
        }
        scanner
    }

    pub fn end_rule(&self, condition: usize) -> Option<&Rule> {
        Some(&self.rules[self.conditions[condition].end_rule?.index()])
    }

    /// The condition whose end rule comes after that of `condition`. A circle ends where it is met.
    /// After a rule that pops, only the stack can tell.
    pub fn after_end(&self, condition: usize) -> Option<usize> {
        let next = |&condition: &usize| self.end_rule(condition).filter(|it| it.pop == 0)?.begin;
        let mut later = std::iter::successors(next(&condition), next).take(self.conditions.len());
        if later.any(|later| later == condition) { None } else { next(&condition) }
    }

    /// The token of a rule, as pictures and tables show it.
    pub fn caption(&self, rule: RuleId) -> &str {
        self.rules[rule.index()].token.as_deref().unwrap_or("skip")
    }
}

impl Nfa {
    /// Fails if a rule that can match has an action that no automaton follows.
    pub fn check_actions(&self) -> Result<()> {
        let Some(Scanner { rules, conditions }) = &self.scanner else { return Ok(()) };
        let at_end = conditions.iter().map(|condition| &condition.end_rule);
        let used = self.accepts.iter().chain(at_end).flatten();
        let causes = used.filter_map(|rule| Some((rule, rules[rule.index()].unfollowed.as_ref()?)));
        causes.min().map_or(Ok(()), |(_, cause)| unfollowed(cause).fail())
    }
}

/// The refusal for a rule with this [`Rule::unfollowed`].
pub(crate) fn unfollowed(cause: &str) -> Diagnostic {
    Diagnostic::new(format!("the tokens are not known, since an action {cause}"))
        .help(hint![Remedy::WriteLexScanner, " writes a scanner that runs all of the file's C"])
}
