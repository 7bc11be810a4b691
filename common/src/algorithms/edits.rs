//! The Levenshtein automaton of a language: a copy of its automaton for each number of edits.

use super::combine::{copy, language};
use crate::automaton::{Builder, Limits, Nfa, Result, StateId};

impl Nfa {
    /// The words that at most `distance` insertions, deletions and replacements of a symbol make from a
    /// word of this automaton. New symbols come from its declared alphabet, or else its whole unit.
    pub fn near(&self, distance: usize, limits: &Limits) -> Result<Nfa> {
        let nfa = language(self);
        let count = nfa.state_count();
        limits.check_states(count.saturating_mul(distance.saturating_add(1)))?;
        let mut builder = Builder::new(nfa.alphabet.clone());
        let any = builder.label(&nfa.alphabet.universe());
        for edits in 0..=distance {
            for state in copy(&mut builder, &nfa).accepts {
                builder.accept(state);
            }
            builder.check(limits, edits, 0)?;
            let Some(before) = edits.checked_sub(1) else { continue };
            let after = |edits: usize, state: StateId| StateId::new(edits * count + state.index());
            let moves = nfa.all_edges().filter(|(_, edge)| !edge.is_empty());
            for (from, edge) in moves.clone() {
                builder.add_empty(after(before, from), after(edits, edge.to));
            }
            let Some(any) = any else { continue };
            let replacements = moves.map(|(from, edge)| (from, edge.to));
            let insertions = nfa.states().map(|state| (state, state));
            for (from, to) in replacements.chain(insertions) {
                builder.add_edge(after(before, from), any, after(edits, to));
            }
        }
        for &start in nfa.starts() {
            builder.add_start(start);
        }
        Ok(builder.finish())
    }
}
