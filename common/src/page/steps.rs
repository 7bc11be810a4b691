//! The steps of the two constructions, with the rows that `--explain` has for them.

use serde_json::{Value, json};

use crate::algorithms::pairs::{Mark, fill};
use crate::algorithms::{DeterminizeOptions, MinimizeOptions, SubsetNames, rounds};
use crate::automaton::{Classes, Dfa, Limits, Nfa, Result, StateId};
use crate::explain;
use crate::text::{quote, spell};

/// The start, and then each move that leads somewhere.
pub(super) fn subsets(nfa: &Nfa, dfa: &Dfa, limits: &Limits) -> Result<Value> {
    let options = DeterminizeOptions { names: SubsetNames::Letters, complete: false };
    let (columns, rows) = explain::Report::subsets(nfa, options, limits)?.first_table();
    let classes = Classes::new(nfa, limits)?;
    let mut steps =
        vec![json!({"row": rows[0], "from": null, "symbol": 0, "to": dfa.start().index()})];
    let moves =
        dfa.states().flat_map(|from| classes.sets().iter().map(move |it| (from, it.example())));
    for ((from, symbol), row) in moves.zip(&rows[1..]) {
        if let Some(to) = dfa.next(from, symbol) {
            steps.push(
                json!({"row": row, "from": from.index(), "symbol": symbol, "to": to.index()}),
            );
        }
    }
    Ok(json!({"columns": columns, "steps": steps}))
}

/// The partitions, and for each pair of states the word that tells them apart.
pub(super) fn rounds(dfa: &Dfa, limits: &Limits) -> Result<Value> {
    let (columns, rows) =
        explain::Report::partition(dfa, MinimizeOptions::default(), limits)?.first_table();
    let classes = Classes::new(dfa, limits)?;
    let step = |(round, row): (&rounds::Round, &Vec<String>)| {
        let numbers = |group: &Vec<StateId>| group.iter().map(|it| it.index()).collect::<Vec<_>>();
        json!({"row": row, "groups": round.groups.iter().map(numbers).collect::<Vec<_>>()})
    };
    let steps: Vec<Value> =
        rounds::rounds(dfa, &classes, limits)?.iter().zip(&rows).map(step).collect();

    let states: Vec<Option<StateId>> = dfa.states().map(Some).chain([None]).collect();
    let marks = fill(dfa, &states, classes.sets(), limits)?;
    let witness = |mut pair: [Option<StateId>; 2]| {
        let mut word = Vec::new();
        loop {
            let [p, q] = pair.map(|state| state.map_or(dfa.state_count(), StateId::index));
            let Mark { column, .. } = marks[p.max(q)][p.min(q)]?;
            let Some(column) = column else {
                let accepts = pair.map(|state| state.is_some_and(|it| dfa.is_accepting(it)));
                return Some(
                    json!({"word": quote(&spell(&word, &dfa.alphabet)), "accepts": accepts}),
                );
            };
            let symbol = classes.sets()[column].example();
            word.push(symbol);
            pair = pair.map(|state| dfa.next(state?, symbol));
        }
    };
    let row =
        |p: StateId| dfa.states().take(p.index()).map(|q| witness([Some(p), Some(q)])).collect();
    let apart: Vec<Vec<Option<Value>>> = dfa.states().map(row).collect();
    Ok(json!({"columns": columns, "steps": steps, "apart": apart}))
}
