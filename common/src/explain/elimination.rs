//! State elimination, state by state.

use super::report::{Cell, Report, Table};
use crate::algorithms::eliminate::{Arc, recorded};
use crate::algorithms::terms::Terms;
use crate::automaton::{Limits, Nfa, Result, StateId};
use crate::regex::print::{self, Options, with_terms};

impl Report {
    /// The edges at first, and those that change as each state is removed.
    pub fn elimination(nfa: &Nfa, options: &Options, limits: &Limits) -> Result<Report> {
        let order = &options.removal_order(nfa, limits)?;

        let build = |terms: &mut Terms| recorded(nfa, order, terms, options.max_length, limits);
        with_terms(nfa, options, build, |elimination, printer| {
            let name =
                |state: StateId| match state.index().checked_sub(elimination.nfa.state_count()) {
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
            let title = "Edges of the automaton, with a new start and end";
            let mut edges = Table::new("edges", title, ["From", "To", "Label"]);
            let mut removals = Table::new(
                "eliminations",
                "Eliminations",
                ["Remove", "Its loop", "From", "To", "New label"],
            );
            for arc in &elimination.first_arcs {
                edges.push(cells(arc)?, limits)?;
            }
            for step in &elimination.steps {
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
            let result = printer.result(elimination.result)?;
            let mut notes = vec![format!("Result: {result}")];
            if order.is_empty() && result != print::write(nfa, options, limits, &mut Vec::new())? {
                notes.push("The same steps on another automaton for this language give the pattern that is printed.".to_owned());
            }
            Ok(Report { tables: vec![edges, removals], notes })
        })
    }
}
