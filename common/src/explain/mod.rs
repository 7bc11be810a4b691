//! The work behind each construction, as tables.
//!
//! Each way to make a [`Report`] does the construction again in the way that it is done by hand, so a run that
//! asks for no explanation pays for none.
//!
//! ```
//! use statepipe_common::explain::{Report, Style};
//! use statepipe_common::{Limits, Nfa};
//!
//! let report = Report::subsets(&Nfa::from_pattern("ab*")?, Default::default(), &Limits::default())?;
//! let mut text = Vec::new();
//! report.write(Style::Markdown, &mut text)?;
//! assert!(String::from_utf8_lossy(&text).contains("ε-closure"));
//! # Ok::<(), statepipe_common::Error>(())
//! ```

mod classes;
mod closures;
mod cost;
mod direct;
mod elimination;
mod equations;
mod fragments;

mod pairs;
mod partition;
mod product;
mod reading;
mod report;
mod run;
mod subsets;
mod summary;

pub(crate) use reading::reading;
pub use report::{Report, Style};

use crate::automaton::{Classes, Dfa, Limits, Nfa, Result, StateId, SymbolSet};
use crate::text::{shorten, show};
use report::{Cell, Table};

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

/// The symbols that head a table of moves. A few get a column each, even if they go together.
fn columns(nfa: &Nfa, limits: &Limits) -> Result<Vec<SymbolSet>> {
    match nfa.working_alphabet() {
        symbols if symbols.len() <= 4 => Ok(symbols.iter().map(SymbolSet::single).collect()),
        _ => Ok(Classes::new(nfa, limits)?.sets().to_vec()),
    }
}

/// The transition table of `dfa`, with its states as `label` calls them.
fn transitions(
    id: &'static str,
    title: &str,
    dfa: &Dfa,
    label: impl Fn(StateId) -> String,
    limits: &Limits,
) -> Result<Table> {
    let columns = columns(dfa, limits)?;
    let captions = columns.iter().map(|symbols| caption(dfa, symbols));
    let mut table = Table::new(
        id,
        title,
        ["State".to_owned()].into_iter().chain(captions).chain([String::new()]),
    );
    for state in dfa.states() {
        let target = |symbols: &SymbolSet| dfa.next(state, symbols.example());
        let cells =
            columns.iter().map(|it| target(it).map_or(Cell::Missing, |to| label(to).into()));
        table.push(
            [label(state).into()].into_iter().chain(cells).chain([role(dfa, state)]),
            limits,
        )?;
    }
    Ok(table)
}
