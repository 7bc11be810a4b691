//! From an automaton on characters to one on their UTF-8 bytes.

use hashbrown::HashMap;
use regex_syntax::utf8::Utf8Sequences;

use super::{determinize, minimize};
use crate::automaton::{Alphabet, Builder, Dfa, LabelId, Limits, Nfa, Result, SymbolSet, Unit};

/// The minimal DFA that accepts the encodings of the words of `nfa`, and no invalid UTF-8.
/// An automaton on bytes keeps its language. One on symbols must not be given.
pub(crate) fn minimal_on_bytes(nfa: &Nfa, limits: &Limits) -> Result<Dfa> {
    let dfa = if nfa.clash().is_none() { Dfa(nfa.clone()) } else { determinize(nfa, limits)? };
    let mut minimal = minimize(&dfa, limits)?;
    let ascii = minimal.symbols_in_use().is_subset(&SymbolSet::range(0, 0x7F));
    if nfa.alphabet.unit() == Unit::Byte || ascii {
        minimal.0.alphabet = Alphabet::new(Unit::Byte);
        return Ok(minimal);
    }
    minimize(&determinize(&lower(&minimal, limits)?, limits)?, limits)
}

/// An NFA for the encodings, in which the states of `nfa` keep their numbers.
pub(crate) fn lower(nfa: &Nfa, limits: &Limits) -> Result<Nfa> {
    let encodings =
        nfa.labels.iter().map(|label| encodings(label, limits)).collect::<Result<Vec<_>>>()?;
    let mut builder = Builder::new(Alphabet::new(Unit::Byte));
    let labels: Vec<Vec<Option<LabelId>>> =
        encodings.iter().map(|it| builder.labels_of(it)).collect();
    builder.add_states(nfa.state_count());
    for &start in nfa.starts() {
        builder.add_start(start);
    }
    for state in nfa.states() {
        builder.set_rule(state, nfa.accepts[state]);
    }

    // The states within a character are shared by all the edges with one label and target.
    let mut copies = HashMap::new();
    for (step, (from, edge)) in nfa.all_edges().enumerate() {
        if edge.is_empty() {
            builder.add_empty(from, edge.to);
            continue;
        }
        let (inner, labels) = (&encodings[edge.label], &labels[edge.label]);
        let is_new = !copies.contains_key(&edge);
        let states: &Vec<_> = copies.entry(edge).or_insert_with(|| {
            let place = |state| {
                if inner.is_accepting(state) || state == inner.start() {
                    edge.to
                } else {
                    builder.add_state()
                }
            };
            inner.states().map(place).collect()
        });
        for source in inner.states().take(if is_new { usize::MAX } else { 1 }) {
            let from = if source == inner.start() { from } else { states[source] };
            for byte in inner.edges(source) {
                if let Some(label) = labels[byte.label] {
                    builder.add_edge(from, label, states[byte.to]);
                }
            }
        }
        builder.check(limits, step, 0)?;
    }
    Ok(Nfa { scanner: nfa.scanner.clone(), ..builder.finish() })
}

/// The minimal DFA for the encodings of the characters of `set`.
fn encodings(set: &SymbolSet, limits: &Limits) -> Result<Dfa> {
    let mut builder = Builder::new(Alphabet::new(Unit::Byte));
    let start = builder.add_state();
    builder.add_start(start);
    let ranges = set
        .ranges()
        .iter()
        .filter_map(|&(low, high)| char::from_u32(low).zip(char::from_u32(high)));
    for sequence in ranges.flat_map(|(low, high)| Utf8Sequences::new(low, high)) {
        let end = sequence.into_iter().fold(start, |from, bytes| {
            let to = builder.add_state();
            builder.add_transition(
                from,
                Some(&SymbolSet::range(bytes.start.into(), bytes.end.into())),
                to,
            );
            to
        });
        builder.accept(end);
    }
    minimize(&determinize(&builder.finish(), limits)?, limits)
}
