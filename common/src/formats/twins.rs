//! States that were meant to be one, such as `Q` and `q`, or `q₀` and `q0`.

use hashbrown::HashMap;
use unicode_normalization::UnicodeNormalization;

use crate::automaton::{Diagnostic, Nfa, StateId};

const MOST_WARNINGS: usize = 5;

pub(super) fn fold(name: &str) -> String {
    let is_kept = |letter: &char| !letter.is_whitespace() && !"_\u{200B}\u{FEFF}".contains(*letter);
    name.nfkd().filter(is_kept).flat_map(char::to_lowercase).collect()
}

/// A warning for each state that has no way in or none out, and a name much like another's.
pub(super) fn twins(nfa: &Nfa) -> Vec<Diagnostic> {
    let Some(names) = &nfa.names else { return Vec::new() };
    let mut is_entered = vec![false; names.len()];
    for edge in nfa.edges.items() {
        is_entered[edge.to] = true;
    }
    let lacks = |state: StateId| match (is_entered[state], nfa.edges(state).is_empty()) {
        (false, true) => Some("no way in or out"),
        (false, false) => Some("no way in"),
        (true, true) => Some("no way out"),
        (true, false) => None,
    };
    if nfa.states().all(|state| lacks(state).is_none()) {
        return Vec::new();
    }
    let (mut first_like, mut warnings) = (HashMap::new(), Vec::new());
    for state in nfa.states() {
        let first = *first_like.entry(fold(&names[state])).or_insert(state);
        let odd = [(state, first), (first, state)]
            .into_iter()
            .find_map(|(odd, other)| Some((odd, other, lacks(odd)?)));
        if let Some((odd, other, what)) = odd.filter(|_| names[first] != names[state]) {
            let note = format!(
                "the state {:?} has {what}, and differs from {:?} only in its spelling",
                names[odd], names[other]
            );
            warnings.push(Diagnostic::new(note).help("if they are one state, spell them alike"));
        }
        if warnings.len() == MOST_WARNINGS {
            break;
        }
    }
    warnings
}
