//! What each subexpression became.

use super::report::{Cell, Report, Table};
use super::{caption, direct};
use crate::algorithms::closure::StateSet;
use crate::automaton::{Limits, Nfa, Result, StateId};
use crate::regex::build::thompson::Fragment;
use crate::regex::{self, Construction, Options, Pattern, Steps};
use crate::text::show;

impl Report {
    /// Each subexpression of `patterns`, from the inside out, with its fragment of the NFA.
    pub fn fragments(patterns: &[Pattern], options: &Options, limits: &Limits) -> Result<Report> {
        match options.construction {
            Construction::Followpos => return direct::followpos(patterns, options, limits),
            Construction::Derivatives => return direct::derivatives(patterns, options, limits),
            _ => {}
        }
        let steps = regex::steps(patterns, options, limits)?;
        let (table, note) = match options.construction {
            _ if steps.has_assertions => (
                thompson(&steps, limits)?,
                Some(
                    "The states were then split to resolve the assertions, so the result has other numbers.",
                ),
            ),
            Construction::Glushkov => (
                glushkov(&steps, limits)?,
                Some(
                    "State 0 is the start. Each other state is one symbol of the pattern, from left to right.",
                ),
            ),
            _ => (thompson(&steps, limits)?, None),
        };
        Ok(Report { tables: vec![table], notes: note.into_iter().map(str::to_owned).collect() })
    }
}

fn thompson(steps: &Steps, limits: &Limits) -> Result<Table> {
    let mut table = Table::new(
        "fragments",
        "Fragments",
        ["Subexpression", "Rule", "Start", "Accept", "New transitions"],
    );
    let transition = |&(from, to): &(StateId, StateId)| {
        let label = steps
            .nfa
            .edges(from)
            .iter()
            .find(|edge| edge.to == to)
            .map(|edge| steps.nfa.label(edge));
        Some(format!(
            "{} -{}→ {}",
            from.index(),
            label?.map_or("ε".to_owned(), |set| caption(&steps.nfa, set)),
            to.index()
        ))
    };
    for Fragment { text, rule, start, end, added } in &steps.fragments {
        let added = added.iter().filter_map(transition).collect::<Vec<_>>().join(", ");
        let (start, end) = (Cell::Number(start.index()), Cell::Number(end.index()));
        table.push([show(text).into(), (*rule).into(), start, end, added.into()], limits)?;
    }
    Ok(table)
}

/// The sets of Glushkov's construction, read off the linked automaton that it is made from.
fn glushkov(steps: &Steps, limits: &Limits) -> Result<Table> {
    let nfa: &Nfa = &steps.nfa;
    let (incoming, mut closure) = (nfa.incoming(), StateSet::new(nfa.state_count()));
    let positions: Vec<StateId> =
        nfa.edges.items().iter().filter(|edge| !edge.is_empty()).map(|edge| edge.to).collect();
    let numbers = |states: &[StateId]| {
        Cell::Set(
            states
                .iter()
                .filter_map(|state| positions.binary_search(state).ok())
                .map(|at| (at + 1).to_string())
                .collect(),
        )
    };

    let mut table =
        Table::new("positions", "Positions", ["Subexpression", "Rule", "Has ε", "First", "Last"]);
    for Fragment { text, rule, start, end, .. } in &steps.fragments {
        let within =
            |edge: &crate::automaton::Edge| edge.is_empty() && (start..=end).contains(&&edge.to);
        closure.reset([*start]);
        closure.spread(&nfa.edges, within);
        let nullable = if closure.contains(*end) { "yes" } else { "no" };
        let edges = closure.sorted().iter().flat_map(|&state| nfa.edges(state));
        let first: Vec<StateId> =
            edges.filter(|edge| !edge.is_empty()).map(|edge| edge.to).collect();
        closure.reset([*end]);
        closure.spread(&incoming, within);
        table.push(
            [
                show(text).into(),
                (*rule).into(),
                nullable.into(),
                numbers(&first),
                numbers(closure.sorted()),
            ],
            limits,
        )?;
    }
    Ok(table)
}
