//! The subset construction, step by step.

use super::report::{Cell, Report, Table};
use super::{caption, name, role, set};
use crate::algorithms::DeterminizeOptions;
use crate::algorithms::closure::moved;
use crate::algorithms::determinize::construct;
use crate::automaton::{Classes, Limits, Nfa, Result};

impl Report {
    /// For each state and symbol, move(T, a) and its closure; and then the table of the DFA.
    pub fn subsets(nfa: &Nfa, options: DeterminizeOptions, limits: &Limits) -> Result<Report> {
        let (dfa, members) = construct(nfa, options, true, limits)?;
        let classes = Classes::new(nfa, limits)?;
        let captions: Vec<String> =
            classes.sets().iter().map(|class| caption(nfa, class)).collect();
        let mut moves =
            Table::new("moves", "Moves", ["T", "a", "move(T, a)", "ε-closure", "DFA state"]);
        let columns = ["NFA states", "DFA state"]
            .into_iter()
            .chain(captions.iter().map(String::as_str))
            .chain([""]);
        let mut table = Table::new("subsets", "Subsets", columns);

        let mut known = dfa.roots().map(|root| root.index() + 1).max().unwrap_or(0);
        let (starts, closure) = (set(nfa, nfa.starts()), set(nfa, members.row(dfa.start())));
        moves.push(
            [
                "start".into(),
                "".into(),
                starts,
                closure,
                format!("{} (new)", name(&dfa, dfa.start())).into(),
            ],
            limits,
        )?;
        for state in dfa.states() {
            let mut row = vec![set(nfa, members.row(state)), name(&dfa, state).into()];
            for (class, caption) in classes.sets().iter().zip(&captions) {
                let symbol = class.example();
                let target = dfa.next(state, symbol);
                row.push(target.map_or(Cell::Missing, |to| name(&dfa, to).into()));
                let result = match target {
                    Some(to) if to.index() == known => {
                        known += 1;
                        format!("{} (new)", name(&dfa, to)).into()
                    }
                    _ => row[row.len() - 1].clone(),
                };
                let (step, closure) = (
                    moved(nfa, members.row(state), symbol),
                    target.map_or(&[][..], |to| members.row(to)),
                );
                moves.push(
                    [
                        name(&dfa, state).into(),
                        caption.into(),
                        set(nfa, &step),
                        set(nfa, closure),
                        result,
                    ],
                    limits,
                )?;
            }
            row.push(role(&dfa, state));
            table.push(row, limits)?;
        }
        Ok(Report { tables: vec![moves, table], notes: Vec::new() })
    }
}
