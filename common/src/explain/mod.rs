//! The work behind each construction, as tables.
//!
//! Each function here does the construction again in the way that it is done by hand, so a run that
//! asks for no explanation pays for none.

mod elimination;
mod fragments;
mod partition;
mod report;
mod run;
mod subsets;
pub mod summary;

pub use elimination::elimination;
pub use fragments::fragments;
pub use partition::partition;
pub use report::{Report, Style};
pub use run::trace;
pub use subsets::subsets;

use crate::automaton::{Nfa, StateId, SymbolSet};
use crate::text::{shorten, show};
use report::Cell;

fn name(nfa: &Nfa, state: StateId) -> String {
    show(&nfa.name(state))
}

fn set(nfa: &Nfa, states: &[StateId]) -> Cell {
    Cell::Set(states.iter().map(|&state| name(nfa, state)).collect())
}

fn caption(nfa: &Nfa, symbols: &SymbolSet) -> String {
    shorten(&symbols.caption(&nfa.alphabet), 40)
}

/// Whether `state` is the start, and what it accepts.
fn role(nfa: &Nfa, state: StateId) -> Cell {
    let mut roles = Vec::new();
    if nfa.starts.contains(&state) {
        roles.push("start".to_owned());
    }
    if let Some(token) = nfa.token(state) {
        roles.push(format!("accepts {}", show(token)));
    } else if nfa.is_accepting(state) {
        roles.push("accepts".to_owned());
    }
    roles.join(", ").into()
}
