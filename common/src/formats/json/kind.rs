//! Whether an automaton is the DFA that its file claims, or that a filter needs.

use serde_json::Value;

use crate::automaton::{
    Automaton, Clash, Dfa, Diagnostic, Edge, ErrorKind, Nfa, Remedy, Result, StateId, Unit, hint,
};
use crate::text::label::spell_set;
use crate::text::shorten;

/// `kind` is the file's `type`.
pub(super) fn classify(nfa: Nfa, kind: Option<String>) -> Result<Automaton> {
    match kind.as_deref() {
        None => Ok(Automaton::classify(nfa)),
        Some("nfa" | "NFA") => Ok(nfa.into()),
        Some("dfa" | "DFA") => match nfa.clash() {
            None => Ok(Dfa(nfa).into()),
            Some(clash) => {
                Diagnostic::new(format!("the file says \"dfa\", but {}", describe(&clash, &nfa)))
                    .help(hint![
                        "fix that, or write \"type\": \"nfa\" and put ",
                        Remedy::Determinize,
                        " in front"
                    ])
                    .fail()
            }
        },
        Some(other) => Diagnostic::new(format!("unknown type {other:?}"))
            .help("write \"nfa\" or \"dfa\"")
            .fail(),
    }
}

impl Automaton {
    /// The DFA that this is, whatever its file's `type` said, or else why it is none.
    pub fn into_dfa(self) -> Result<Dfa> {
        match self {
            Automaton::Dfa(dfa) => Ok(dfa),
            Automaton::Nfa(nfa) => match nfa.clash() {
                None => Ok(Dfa(nfa)),
                Some(clash) => Diagnostic::of_kind(
                    ErrorKind::WrongInput,
                    format!("a DFA is needed, and this is an NFA: {}", describe(&clash, &nfa)),
                )
                .help(hint!["put ", Remedy::Determinize, " in front"])
                .fail(),
            },
        }
    }
}

fn describe(clash: &Clash, nfa: &Nfa) -> String {
    let state = |state: StateId| {
        if nfa.has_names() { Value::from(nfa.name(state)) } else { state.0.into() }
    };
    let transition = |from, edge: &Edge| {
        let label = nfa.label(edge).map(|set| match nfa.alphabet.unit() {
            Unit::Symbol => shorten(&set.caption(&nfa.alphabet), 40),
            unit => shorten(&spell_set(set, unit), 40),
        });
        format!("[{}, {}, {}]", state(from), Value::from(label), state(edge.to))
    };
    match clash {
        Clash::Starts => format!("it has {} start states", nfa.starts.len()),
        Clash::EmptyMove(from, edge) => format!("{} is an empty move", transition(*from, edge)),
        Clash::Overlap(from, a, b) => {
            format!("{} and {} share a symbol", transition(*from, a), transition(*from, b))
        }
    }
}
