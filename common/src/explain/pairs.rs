//! Minimization, as the triangle of pairs.

use super::partition::outcome;
use super::report::{Cell, Report, Table};
use super::{caption, columns, name};
use crate::algorithms::MinimizeOptions;
use crate::algorithms::pairs::{Mark, fill};
use crate::algorithms::reach::reachable;
use crate::automaton::{Dfa, Limits, Result, StateId};

impl Report {
    /// For each pair of states, the round and the symbol that marked it.
    pub fn pairs(
        dfa: &Dfa,
        options: MinimizeOptions,
        keeps_unreachable: bool,
        limits: &Limits,
    ) -> Result<Report> {
        let columns = columns(dfa, limits)?;
        let others = dfa.states().filter(|_| keeps_unreachable);
        let reached = reachable(dfa, dfa.roots().chain(others)).sorted().to_vec();
        let lacks_move =
            |&state: &StateId| columns.iter().any(|it| dfa.next(state, it.example()).is_none());
        let mut states: Vec<Option<StateId>> = reached.iter().copied().map(Some).collect();
        let adds_dead = reached.iter().any(lacks_move);
        if adds_dead {
            states.push(None);
        }
        let marks = fill(dfa, &states, &columns, limits)?;
        let names: Vec<String> =
            states.iter().map(|it| it.map_or("∅".to_owned(), |it| name(dfa, it))).collect();
        let headings =
            std::iter::once("").chain(names[..names.len() - 1].iter().map(String::as_str));
        let mut table =
            Table::new("pairs", "Pairs, with the round and the symbol that marked each", headings);
        let cell = |mark: &Option<Mark>| match *mark {
            None => Cell::from("="),
            Some(Mark { round, column: None }) => format!("{round} ε").into(),
            Some(Mark { round, column: Some(at) }) => {
                format!("{round} {}", caption(dfa, &columns[at])).into()
            }
        };
        for (name, row) in names.iter().zip(&marks).skip(1) {
            let cells =
                row.iter().map(cell).chain(std::iter::repeat("".into())).take(names.len() - 1);
            table.push(std::iter::once(name.into()).chain(cells), limits)?;
        }
        let mut report = outcome(table, adds_dead, dfa, options, limits)?;
        let key = "Round 0 marks the pairs that differ in accepting. A later round marks a pair that its symbol takes to one marked before. = is never marked.";
        report.notes.insert(0, key.to_owned());
        if keeps_unreachable {
            let mut groups = vec![Vec::new(); names.len()];
            for (at, (name, row)) in names.iter().zip(&marks).enumerate() {
                groups[row.iter().position(Option::is_none).unwrap_or(at)].push(name.clone());
            }
            groups.retain(|group| !group.is_empty());
            report
                .notes
                .insert(1, format!("The classes of all the states: {}", Cell::Sets(groups).text()));
        }
        Ok(report)
    }
}
