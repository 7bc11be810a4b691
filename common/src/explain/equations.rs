//! From an automaton to a pattern by equations.
//!
//! `L(p)` is the language from state `p`. Solving for it by Arden's rule and putting the solution
//! into the other equations is the removal of `p`, so the steps are those of state elimination.

use std::collections::{BTreeMap, BTreeSet};

use super::name;
use super::report::{Report, Table};
use crate::algorithms::eliminate::recorded;
use crate::algorithms::terms::{TermId, Terms};
use crate::automaton::{Limits, Nfa, Result, StateId};
use crate::regex::print::{Options, with_terms};

/// The coefficient of each unknown. The state past the last but one stands for the constant.
type Sum = BTreeMap<StateId, TermId>;

impl Report {
    /// An equation for each state, and their solution for one state after another.
    pub fn equations(nfa: &Nfa, options: &Options, limits: &Limits) -> Result<Report> {
        let order = &options.removal_order(nfa, limits)?;
        let build = |terms: &mut Terms| recorded(nfa, order, terms, options.max_length, limits);
        with_terms(nfa, options, build, |elimination, printer| {
            let (nfa, count) = (&elimination.nfa, elimination.nfa.state_count());
            let unknown = |state| format!("L({})", name(nfa, state));
            let spell = |sum: &Sum| -> Result<String> {
                let summand = |(&to, &term): (&StateId, &TermId)| match term {
                    _ if to.index() > count => printer.print(term),
                    Terms::EMPTY_WORD => Ok(unknown(to)),
                    _ => Ok(format!("{} {}", printer.factor(term)?, unknown(to))),
                };
                let summands = sum.iter().map(summand).collect::<Result<Vec<_>>>()?;
                if sum.is_empty() {
                    printer.result(None)
                } else {
                    Ok(summands.join(&format!(" {} ", printer.or())))
                }
            };

            let mut sums = vec![Sum::new(); count + 1];
            for &(from, term, to) in &elimination.first_arcs {
                sums[from].insert(to, term);
            }
            let mut given = Table::new("equations", "Equations", ["Unknown", "Equals"]);
            for state in nfa.states() {
                given.push([unknown(state).into(), spell(&sums[state])?.into()], limits)?;
            }
            let mut steps = Table::new("solution", "Solution", ["Step", "Unknown", "Equals"]);
            for step in &elimination.steps {
                let solved = unknown(step.state);
                if let Some(own) = sums[step.state].remove(&step.state) {
                    let rest = &sums[step.state];
                    let text = match rest.first_key_value() {
                        Some((to, &Terms::EMPTY_WORD)) if to.index() > count => {
                            printer.starred(own)?
                        }
                        _ => format!("{} ({})", printer.starred(own)?, spell(rest)?),
                    };
                    steps.push(
                        ["Arden's rule".into(), solved.clone().into(), text.into()],
                        limits,
                    )?;
                }
                for &(from, term, to) in &step.changed {
                    sums[from].remove(&step.state);
                    sums[from].insert(to, term);
                }
                let changed: BTreeSet<StateId> =
                    step.changed.iter().map(|&(from, ..)| from).collect();
                for state in changed.into_iter().filter(|state| state.index() < count) {
                    let (what, sum) = (format!("Put in {solved}"), spell(&sums[state])?);
                    steps.push([what.into(), unknown(state).into(), sum.into()], limits)?;
                }
            }
            let rule = "L(p) is the language from state p. By Arden's rule, X = AX ∪ B has the least solution A*B.";
            let notes =
                vec![rule.to_owned(), format!("Result: {}", printer.result(elimination.result)?)];
            Ok(Report { tables: vec![given, steps], notes })
        })
    }
}
