//! Timbuk's format for tree automata. A word is a tree whose symbols have one child each, so
//! `x -> q` marks a start state and `a(p) -> q` is a transition. With a state on the left, `p -> q`
//! is an empty move.

mod lines;

use hashbrown::HashSet;

use super::job::ReadJob;
use super::raw::RawAutomaton;
use crate::automaton::{Diagnostic, Nfa, Result};
use crate::text::Atom;
use lines::Item;

/// The label of an empty move, which no symbol can have.
const EPSILON: &str = "";

pub(super) fn read(text: &str, job: &mut ReadJob) -> Result<Nfa> {
    let mut raw = RawAutomaton::new(job.options.unit);
    raw.declares_labels = true;
    let mut constants = HashSet::new();
    let mut bare = Vec::new();
    lines::visit(text, |item, line| match item {
        Item::Constant(name) => {
            constants.insert(name);
        }
        Item::Symbol(name) => {
            raw.label(name, line);
        }
        Item::State { name, accepts } => {
            let state = raw.state(name);
            if accepts {
                raw.accepts.push(state);
            }
        }
        Item::Start(name) => {
            let state = raw.state(name);
            raw.starts.push(state);
        }
        Item::Bare { left, to } => bare.push((left, raw.state(to), line)),
        Item::Transition { from, symbol, to } => {
            let to = raw.state(to);
            let from = raw.state(from);
            let label = raw.label(symbol, line);
            raw.edge(from, label, to);
        }
    })?;

    // Only now are all the states known.
    let mut sources: HashSet<&str> = bare.iter().map(|&(left, ..)| left).collect();
    let states: HashSet<&str> = raw.ids.iter().collect();
    sources.retain(|name| states.contains(name) && !constants.contains(name));
    drop(states);
    for (left, to, line) in bare {
        if sources.contains(left) {
            let from = raw.state(left);
            let label = raw.label(EPSILON, line);
            raw.edge(from, label, to);
        } else {
            raw.starts.push(to);
        }
    }
    if raw.starts.is_empty() {
        return Diagnostic::new("there is no start state")
            .help("add a transition such as `x -> q0`, where x is not a state")
            .fail();
    }
    let interpret = |label: &str| {
        let is_empty = label == EPSILON || job.options.epsilon.as_deref() == Some(label);
        Ok(vec![if is_empty { Atom::Empty } else { Atom::Text(label.to_owned()) }])
    };
    raw.finish(interpret, job)
}
