//! State elimination, state by state.

use super::report::{Cell, Report, Table};
use crate::algorithms::eliminate::{Arc, Source};
use crate::automaton::{Limits, Nfa, Result, StateId};
use crate::formats::pattern::{Options, with_elimination};

/// The edges at first, and those that change as each state is removed.
pub fn elimination(nfa: &Nfa, options: Options, limits: &Limits) -> Result<Report> {
    with_elimination(nfa, options, true, limits, |elimination, printer| {
        let name = |state: StateId| match state.index().checked_sub(elimination.nfa.state_count()) {
            None => super::name(&elimination.nfa, state),
            Some(added) => ["(start)", "(end)"][added].to_owned(),
        };
        let cells = |&(from, term, to): &Arc| {
            Ok::<[Cell; 3], crate::Error>([
                name(from).into(),
                name(to).into(),
                printer.print(term)?.into(),
            ])
        };
        let title = match elimination.source {
            Source::Given => "Edges of the automaton, with a new start and end",
            Source::Minimal => "Edges of the minimal DFA, which gives a shorter pattern",
            Source::Backward => {
                "Edges of an NFA that gives a shorter pattern: the reverse of the reverse's minimal DFA"
            }
        };
        let mut edges = Table::new("edges", title, ["From", "To", "Label"]);
        let mut removals = Table::new(
            "eliminations",
            "Eliminations",
            ["Remove", "Its loop", "From", "To", "New label"],
        );
        for (arcs, steps) in elimination.record.iter() {
            arcs.iter().try_for_each(|arc| edges.push(cells(arc)?, limits))?;
            for step in steps {
                let self_loop = step
                    .self_loop
                    .map(|term| printer.print(term))
                    .transpose()?
                    .map_or(Cell::Missing, Cell::from);
                for arc in &step.changed {
                    removals.push(
                        [name(step.state).into(), self_loop.clone()].into_iter().chain(cells(arc)?),
                        limits,
                    )?;
                }
            }
        }
        Ok(Report { tables: vec![edges, removals], notes: Vec::new() })
    })
}
