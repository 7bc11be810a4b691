//! The product of two DFAs.

use super::report::Report;
use super::{name, transitions};
use crate::algorithms::pairing::factor;
use crate::automaton::{Dfa, Limits, Nfa, Result};

impl Report {
    /// The tables of the two DFAs, and that of `product`, which was made from `operands`.
    pub fn product(operands: [&Nfa; 2], product: &Dfa, limits: &Limits) -> Result<Report> {
        let (mut tables, mut notes) = (Vec::new(), Vec::new());
        let table =
            |id, title, dfa: &Dfa| transitions(id, title, dfa, |state| name(dfa, state), limits);
        for (nfa, (id, title)) in
            operands.into_iter().zip([("first", "First DFA"), ("second", "Second DFA")])
        {
            tables.push(table(id, title, &factor(nfa, limits)?)?);
            if nfa.clash().is_some() {
                notes.push(format!(
                    "The {id} automaton was made deterministic by the subset construction."
                ));
            }
        }
        tables.push(table("product", "Product, with the reachable pairs", product)?);
        if product.states().any(|state| product.name(state).contains('∅')) {
            notes.push("∅ is the dead state of a DFA that has had no move.".to_owned());
        }
        Ok(Report { tables, notes })
    }
}
