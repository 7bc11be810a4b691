//! State elimination: the generalized automaton at first, and after each state is removed.

use std::collections::{BTreeMap, BTreeSet};

use super::{Graphs, coloured, label};
use crate::algorithms::eliminate::recorded;
use crate::algorithms::terms::Terms;
use crate::automaton::{Limits, Nfa, Result, StateId};
use crate::regex::print::{Options, with_terms};
use crate::text::{shorten, show};

/// One graph for the automaton with a new start and end, and one after each removal.
pub(super) fn eliminations(nfa: &Nfa, options: &Options, limits: &Limits) -> Result<String> {
    let order = &options.removal_order(nfa, limits)?;
    let build = |terms: &mut Terms| recorded(nfa, order, terms, options.max_length, limits);
    with_terms(nfa, options, build, |elimination, printer| {
        let count = elimination.nfa.state_count();
        let start = StateId::new(count);
        let end = StateId::new(count + 1);
        let name = |state: StateId| match state.index().checked_sub(count) {
            None => show(&elimination.nfa.name(state)),
            Some(added) => ["(start)", "(end)"][added].to_owned(),
        };
        let mut states: BTreeSet<StateId> = elimination.nfa.states().chain([start, end]).collect();
        let mut labels = BTreeMap::new();
        let mut graphs = Graphs::new(limits);
        let new = graphs.palette.accepted;
        let doomed = graphs.palette.rejected;
        for done in 0..=elimination.steps.len() {
            let last = done.checked_sub(1).map(|at| &elimination.steps[at]);
            let next = elimination.steps.get(done).map(|step| step.state);
            let mut title = "With a new start and end".to_owned();
            if let Some(step) = last {
                title = format!(
                    "{done}. Without {}: the thick arrows are new",
                    shorten(&name(step.state), 40)
                );
                states.remove(&step.state);
                labels.retain(|(from, to), _| ![from, to].contains(&&step.state));
            }
            let mut changed = BTreeSet::new();
            for &(from, term, to) in last.map_or(&elimination.first_arcs, |step| &step.changed) {
                let text = printer.print(term)?;
                let is_empty_word = matches!(text.as_str(), "()" | "(?:)");
                labels.insert((from, to), if is_empty_word { "ε".to_owned() } else { text });
                changed.extend(last.map(|_| (from, to)));
            }
            if next.is_some() {
                title += "\nThe dashed state goes next";
            }

            graphs.open(&format!("step{done}"), &title, "rankdir=LR, nodesep=0.35, ranksep=0.4")?;
            for &state in &states {
                let mut look = graphs.state(&name(state), state == end);
                if next == Some(state) {
                    look += &format!("{}, style=\"filled,dashed\"", coloured(doomed));
                }
                graphs.add(format!("{} [{look}]", state.0))?;
            }
            graphs.add(format!(
                "entry [shape=point, style=invis, width=0.01]; entry -> {}",
                start.0
            ))?;
            for (pair @ (from, to), text) in &labels {
                let look = if changed.contains(pair) { coloured(new) } else { String::new() };
                graphs.add(format!("{} -> {} [{}{look}]", from.0, to.0, label("label", text)))?;
            }
            graphs.close();
        }
        Ok(graphs.text)
    })
}
