//! From the rules of a linear grammar to an automaton, with a state for each variable.

use crate::automaton::{Diagnostic, Nfa, Result, StateId, Unit};
use crate::formats::job::ReadJob;
use crate::formats::raw::RawAutomaton;
use crate::formats::spelling::read_field;
use crate::text::Atom;
use crate::text::cite;

pub(in crate::formats) enum Item {
    Variable(String),
    /// One symbol, perhaps as its code, or a class of ranges.
    Terminal(String),
}

pub(in crate::formats) struct Rule {
    pub left: String,
    /// `None` is `∅`, which derives nothing.
    pub right: Option<Vec<Item>>,
    pub line: usize,
}

impl Rule {
    pub fn items(&self) -> &[Item] {
        self.right.as_deref().unwrap_or_default()
    }

    /// Whether it has no variable but in its last place, or with `is_left` in its first.
    fn is_linear(&self, is_left: bool) -> bool {
        let allowed = if is_left { 0 } else { self.items().len().wrapping_sub(1) };
        let mut items = self.items().iter().enumerate();
        items.all(|(place, item)| place == allowed || matches!(item, Item::Terminal(_)))
    }

    fn cited(&self) -> String {
        let texts =
            self.items().iter().map(|(Item::Variable(text) | Item::Terminal(text))| &**text);
        cite(&format!("{} → {}", self.left, texts.collect::<Vec<_>>().join(" ")))
    }
}

/// Whether the grammar is left-linear, or else right-linear.
pub(super) fn is_left_linear(rules: &[Rule]) -> Result<bool> {
    let help = "a regular grammar has at most one variable in a rule, always last or always first";
    if let Some(rule) = rules.iter().find(|rule| !rule.is_linear(true) && !rule.is_linear(false)) {
        let what = format!("the rule {} is not regular", rule.cited());
        return Diagnostic::new(what).on_line(rule.line).help(help).fail();
    }
    match [true, false].map(|is_left| rules.iter().find(|rule| !rule.is_linear(!is_left))) {
        [Some(left), Some(right)] => Diagnostic::new(format!(
            "the rule {} is left-linear and {} is right-linear, so the grammar is not regular",
            left.cited(),
            right.cited()
        ))
        .on_line(left.line.max(right.line))
        .help(help)
        .fail(),
        [left, _] => Ok(left.is_some()),
    }
}

/// A state whose name is `base`, with a number if that is taken.
fn fresh(raw: &mut RawAutomaton, base: &str) -> StateId {
    let numbered = (raw.ids.len()..).map(|number| format!("{base}{number}"));
    let mut names = std::iter::once(base.to_owned()).chain(numbered);
    raw.state(&names.find(|name| raw.ids.find(name).is_none()).unwrap_or_default())
}

/// `start` is the start variable if the file names one. Else it is that of the first rule.
pub(in crate::formats) fn build(
    rules: &[Rule],
    start: Option<&str>,
    mut raw: RawAutomaton,
    job: &mut ReadJob,
) -> Result<Nfa> {
    let Some(first) = rules.first() else {
        return Diagnostic::new("the grammar has no rules")
            .help("write them as S -> aS | b")
            .fail();
    };
    let is_left = is_left_linear(rules)?;
    raw.keeps_order = true;
    let start = raw.state(start.unwrap_or(&first.left));
    raw.starts.push(start);
    for rule in rules {
        raw.state(&rule.left);
    }
    for item in rules.iter().flat_map(Rule::items) {
        if let Item::Variable(name) = item {
            raw.state(name);
        }
    }

    if !job.options.accept.is_empty() {
        return Diagnostic::new("a grammar has no accepting states")
            .help("add a rule A -> ε")
            .fail();
    }
    raw.settle_roles(true, job.options)?;

    // A left-linear grammar is the right-linear one of the words backwards, with its arrows turned.
    let mut end = None;
    for rule in rules {
        let Some(items) = &rule.right else { continue };
        let mut terminals = Vec::new();
        let mut variable = None;
        for item in items {
            match item {
                Item::Variable(name) => variable = Some(raw.state(name)),
                Item::Terminal(text) => terminals.push(text.as_str()),
            }
        }
        let own = raw.state(&rule.left);
        if items.is_empty() {
            raw.accepts.push(own);
            continue;
        }
        let name = if is_left { "start" } else { "end" };
        let other = variable.unwrap_or_else(|| *end.get_or_insert_with(|| fresh(&mut raw, name)));
        let (mut from, to) = if is_left { (other, own) } else { (own, other) };
        let last = terminals.pop().unwrap_or_default();
        for terminal in terminals {
            let label = raw.label(terminal, rule.line);
            let next = fresh(&mut raw, "~");
            raw.edge(std::mem::replace(&mut from, next), label, next);
        }
        let label = raw.label(last, rule.line);
        raw.edge(from, label, to);
        job.limits.check_states(raw.ids.len())?;
    }
    raw.accepts.extend(end);
    if raw.accepts.is_empty() {
        if rules.iter().all(|rule| rule.right.is_some()) {
            let readings = "every rule has a variable, so there is no word; that may be meant, or a rule may be lost";
            job.doubt(0, readings, "end a word with a rule such as A -> ε, or say A -> ∅");
        }
        let nowhere = fresh(&mut raw, "end");
        raw.accepts.push(nowhere);
    }
    if is_left {
        std::mem::swap(&mut raw.starts, &mut raw.accepts);
    }
    let has_words = raw.unit == Some(Unit::Symbol);
    let interpret = |label: &str| {
        Ok(vec![match label.as_bytes() {
            [] => Atom::Empty,
            [b'[', _, b'-', .., b']'] if !has_words => Atom::Class(label.to_owned()),
            _ => read_field(label),
        }])
    };
    raw.finish(interpret, job)
}
