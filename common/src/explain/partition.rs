//! Minimization, round by round.

use super::report::{Cell, Report, Table};
use super::{caption, name, role, set};
use crate::algorithms::MinimizeOptions;
use crate::algorithms::minimize::{groups, quotient};
use crate::algorithms::reach::reachable;
use crate::algorithms::rounds::{Split, rounds};
use crate::automaton::{Classes, Dfa, Limits, Result, StateId, braces};

impl Report {
    /// The partition after each round, with the symbols behind each split; then what was dropped and merged.
    pub fn partition(dfa: &Dfa, options: MinimizeOptions, limits: &Limits) -> Result<Report> {
        let classes = Classes::new(dfa, limits)?;
        let is_added = |state: StateId| state.index() == dfa.state_count();
        let names = |group: &Vec<StateId>| -> Vec<String> {
            group
                .iter()
                .map(|&state| if is_added(state) { "∅".to_owned() } else { name(dfa, state) })
                .collect()
        };
        let why = |split: &Split| {
            let symbols: Vec<String> =
                split.on.iter().map(|&class| caption(dfa, &classes.sets()[class])).collect();
            format!("{} splits on {}", braces(names(&split.group)), symbols.join(" and "))
        };

        let rounds = rounds(dfa, &classes, limits)?;
        let mut table = Table::new("rounds", "Rounds", ["Round", "Partition", "Why"]);
        for (number, round) in rounds.iter().enumerate() {
            let reason = match number {
                0 if dfa.is_scanner() => "by the rule that a state accepts".to_owned(),
                0 => "accepting or not".to_owned(),
                _ => round.splits.iter().map(why).collect::<Vec<_>>().join("; "),
            };
            table.push(
                [
                    Cell::Number(number),
                    Cell::Sets(round.groups.iter().map(names).collect()),
                    reason.into(),
                ],
                limits,
            )?;
        }

        let adds_dead = rounds[0].groups.iter().flatten().any(|&state| is_added(state));
        outcome(table, adds_dead, dfa, options, limits)
    }
}

/// The `steps` of a method, and then the minimal DFA, and what was dropped and merged.
pub(super) fn outcome(
    steps: Table,
    adds_dead: bool,
    dfa: &Dfa,
    options: MinimizeOptions,
    limits: &Limits,
) -> Result<Report> {
    let (minimal, (_, image)) =
        (options.minimize(dfa, limits)?, quotient(dfa, options.complete, limits)?);
    let groups = groups(dfa, &minimal, &image);
    let mut result = Table::new("result", "Minimal DFA", ["State", "Given states", ""]);
    for state in minimal.states() {
        result.push(
            [name(&minimal, state).into(), set(dfa, groups.row(state)), role(&minimal, state)],
            limits,
        )?;
    }

    let mut notes = Vec::new();
    if adds_dead {
        notes.push("∅ is an added dead state, where the missing moves lead.".to_owned());
    }
    let reachable = reachable(dfa, dfa.roots());
    let (reached, unreachable): (Vec<_>, Vec<_>) =
        dfa.states().partition(|&state| reachable.contains(state));
    let dead: Vec<StateId> =
        reached.into_iter().filter(|&state| image[state] == StateId::NONE).collect();
    for (what, states) in [("unreachable", unreachable), ("dead", dead)] {
        if !states.is_empty() {
            let names: Vec<String> = states.iter().map(|&state| name(dfa, state)).collect();
            notes.push(format!("Dropped as {what}: {}", names.join(", ")));
        }
    }
    let merged: Vec<String> =
        groups.iter().filter(|group| group.len() > 1).map(|group| set(dfa, group).text()).collect();
    notes.push(if merged.is_empty() {
        "No states were merged.".to_owned()
    } else {
        format!("Merged: {}", merged.join(" "))
    });
    Ok(Report { tables: vec![steps, result], notes })
}
