//! What the readers of all parts of foreign JSON share: the tuple so far, and the names of states.
//!
//! A state is named by a string or a number. After the subset construction it may be a list, and
//! `["p", "q"]` is then the one state `{p,q}`.

use crate::automaton::{Diagnostic, Result, braces};
use crate::formats::job::ReadJob;
use crate::formats::parts::{Part, is_stronger_kind, not_finite};
use crate::formats::typed::lists::items;
use crate::formats::typed::tree::{Entry, Tree};
use crate::formats::typed::tuple::RawTuple;

/// The parser does not say on which line a value stood.
pub(super) const NO_LINE: usize = 0;

pub(super) struct Reader<'job, 'json> {
    pub tuple: RawTuple<'job>,
    /// The states that have no ids, in their order, so that a transition may give an index.
    pub indexed_states: Vec<String>,
    /// The entries whose keys are not known.
    pub unused: Vec<&'json Entry>,
}

impl<'job> Reader<'job, '_> {
    pub fn new(job: &'job mut ReadJob) -> Self {
        Self { tuple: RawTuple::new(job), indexed_states: Vec::new(), unused: Vec::new() }
    }

    /// Reads a `part` that is a list: `["p", "q"]`, `"p, q"` or `"p"`.
    pub fn list(&mut self, part: Part, value: &Tree) -> Result<()> {
        self.tuple.says_accept |= part == Part::Accept;
        if part != Part::Alphabet
            && let Ok(whole) = name(value)
            && self.tuple.is_state(&whole)
        {
            self.tuple.add(part, &whole, NO_LINE);
        } else if let Tree::Text(list) = value {
            for item in items(list) {
                self.tuple.add(part, item, NO_LINE);
            }
        } else {
            for item in value.items() {
                self.tuple.add(part, &name(item)?, NO_LINE);
            }
        }
        Ok(())
    }

    /// The name of the state at one end of a transition, where a number may be an index.
    pub fn endpoint(&self, state: &Tree) -> Result<String> {
        if let Tree::Number(number) = state
            && let Ok(index) = number.parse::<usize>()
            && let Some(name) = self.indexed_states.get(index)
        {
            return Ok(name.clone());
        }
        name(state)
    }
}

pub(super) fn name(state: &Tree) -> Result<String> {
    if let Some(text) = state.text() {
        return Ok(text.to_owned());
    }
    let members: Option<Vec<&str>> = state.items().iter().map(Tree::text).collect();
    match members {
        Some(members) => Ok(braces(members)),
        None => unknown_layout("a state"),
    }
}

/// Fails if `entry` shows a machine with memory or output, as `"type": "pda"` does.
pub(super) fn check_finite(entry: &Entry) -> Result<()> {
    let Entry { key, value } = entry;
    match (Part::of(key), value.text()) {
        (Some(Part::Foreign), _) if !value.items().is_empty() => not_finite(key).fail(),
        (Some(Part::Kind), Some(kind)) if is_stronger_kind(kind) => not_finite(kind).fail(),
        _ => Ok(()),
    }
}

pub(super) fn unknown_layout<T>(what: &str) -> Result<T> {
    Diagnostic::new(format!("{what} has a layout that is not known"))
        .help(r#"write transitions as {"p": {"a": ["q"]}} or [["p", "a", "q"]], and states as a list"#)
        .fail()
}
