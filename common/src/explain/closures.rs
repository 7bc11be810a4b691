//! Removing empty moves.

use super::report::{Cell, Report, Table};
use super::{caption, columns, name, set};
use crate::algorithms::closure::{StateSet, moved};
use crate::algorithms::epsilon::landing_states;
use crate::automaton::{Limits, Nfa, Result};

impl Report {
    /// The closure of each state, and the moves that the states which stay get from theirs.
    pub fn closures(nfa: &Nfa, limits: &Limits) -> Result<Report> {
        let columns = columns(nfa, limits)?;
        let kept = landing_states(nfa).sorted().to_vec();
        let mut closures = Table::new("closures", "Closures", ["State", "ε-closure"]);
        let captions = columns.iter().map(|symbols| caption(nfa, symbols));
        let headings = ["State".to_owned()].into_iter().chain(captions).chain([String::new()]);
        let mut moves = Table::new("moves", "New moves: those of the closure", headings);
        let (mut closure, mut dropped) = (StateSet::new(nfa.state_count()), Vec::new());
        for state in nfa.states() {
            let members = closure.close(nfa, [state]);
            closures.push([name(nfa, state).into(), set(nfa, members)], limits)?;
            if kept.binary_search(&state).is_err() {
                dropped.push(name(nfa, state));
                continue;
            }
            let mut roles = Vec::new();
            if nfa.starts.contains(&state) {
                roles.push("start");
            }
            if members.iter().any(|&member| nfa.is_accepting(member)) {
                roles.push("accepts");
            }
            let cells = columns.iter().map(|it| set(nfa, &moved(nfa, members, it.example())));
            let row = [Cell::from(name(nfa, state))].into_iter().chain(cells);
            moves.push(row.chain([roles.join(", ").into()]), limits)?;
        }
        let mut notes = vec!["A state accepts if one in its closure does.".to_owned()];
        if !dropped.is_empty() {
            notes
                .push(format!("Dropped, since only empty moves led there: {}", dropped.join(", ")));
            if !nfa.has_names() {
                notes.push("The result numbers the others from 0.".to_owned());
            }
        }
        Ok(Report { tables: vec![closures, moves], notes })
    }
}
