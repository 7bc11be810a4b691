//! The run on one word.

use super::report::{Cell, Report, Table};
use super::{caption, name, set};
use crate::automaton::{Automaton, Limits, Result, StateId};
use crate::run::Trace;
use crate::text::quote;

impl Report {
    /// The state or states after each symbol. For a rejected word, where it failed and what could have
    /// come next. `trace` must be a run of `automaton`.
    pub fn trace(automaton: &Automaton, trace: &Trace, limits: &Limits) -> Result<Report> {
        let states = |states: &[StateId]| match (automaton, states) {
            (Automaton::Dfa(_), []) => Cell::Missing,
            (Automaton::Dfa(_), [only]) => name(automaton, *only).into(),
            _ => set(automaton, states),
        };
        let heading = if matches!(automaton, Automaton::Dfa(_)) { "State" } else { "States" };
        let mut table = Table::new("trace", "Trace", ["Step", "Read", heading]);
        for (step, reached) in trace.sets.iter().enumerate() {
            let read = step.checked_sub(1).map_or(String::new(), |index| {
                match quote(&trace.symbols[index]) {
                    quoted if quoted == "\" \"" || quoted.contains('\\') => quoted,
                    quoted => quoted[1..quoted.len() - 1].to_owned(),
                }
            });
            table.push([Cell::Number(step), read.into(), states(reached)], limits)?;
        }

        let mut expected = Vec::new();
        if !trace.expected.is_empty() {
            expected.push(caption(automaton, &trace.expected));
        }
        if trace.could_end {
            expected.push("the end of the word".to_owned());
        }
        let expected = expected.join(" or ");
        let note = match trace.symbols.get(trace.hopeful) {
            _ if trace.accepted() => "Accepted.".to_owned(),
            _ if expected.is_empty() => {
                "Rejected: the automaton accepts no word at all.".to_owned()
            }
            Some(symbol) => format!(
                "Rejected at symbol {}, {}: expected {expected}.",
                trace.hopeful + 1,
                quote(symbol)
            ),
            None => format!("Rejected at the end of the word: expected {expected}."),
        };
        Ok(Report { tables: vec![table], notes: vec![note] })
    }
}
