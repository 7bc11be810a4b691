//! From an automaton on characters to one on their UTF-8 bytes.

use hashbrown::HashMap;
use regex_syntax::utf8::{Utf8Range, Utf8Sequences};

use super::{determinize, minimize};
use crate::automaton::{
    Alphabet, Builder, Dfa, LabelId, Limits, Nfa, REPLACEMENT, Result, StateId, SymbolSet, Unit,
};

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
    minimize(&determinize(&lower(&minimal, None, limits)?, limits)?, limits)
}

/// As [`minimal_on_bytes`] for a plain DFA, but each byte that is not part of a character is U+FFFD.
///
/// Whether a byte begins a character shows only later, so an NFA guesses where one is cut short. It then
/// goes on in a *guarded* copy of the state, which takes no byte that would continue the character.
pub(crate) fn lenient_on_bytes(dfa: &Dfa, limits: &Limits) -> Result<Dfa> {
    if dfa.alphabet.unit() != Unit::Char || !dfa.symbols_in_use().contains(REPLACEMENT) {
        return minimal_on_bytes(dfa, limits);
    }
    let dfa = minimize(dfa, limits)?;
    let valid = lower(&dfa, None, limits)?;
    let mut builder = Builder::with_states_of(&valid, Alphabet::new(Unit::Byte));
    let first_guarded = builder.add_states(dfa.state_count());
    let guarded = |state: StateId| StateId(first_guarded.0 + state.0);
    for (from, edge) in valid.all_edges() {
        let from = if from.index() < dfa.state_count() { guarded(from) } else { from };
        builder.add_transition(from, valid.label(&edge), edge.to);
    }
    let continuing = SymbolSet::range(0x80, 0xBF);
    let never_valid = SymbolSet::from_ranges([(0xC0, 0xC1), (0xF5, 0xFF)]);
    for state in dfa.states() {
        builder.add_empty(state, guarded(state));
        builder.set_rule(guarded(state), dfa.accepts[state]);
        // Where one, two and three invalid bytes lead.
        let next = |&state: &StateId| dfa.next(state, REPLACEMENT);
        let after: Vec<StateId> = std::iter::successors(next(&state), next).take(3).collect();
        let Some(&after_one) = after.first() else { continue };
        builder.add_transition(state, Some(&continuing), after_one);
        builder.add_transition(guarded(state), Some(&never_valid), after_one);
        for sequence in Utf8Sequences::new('\u{80}', char::MAX) {
            let mut from = guarded(state);
            for (index, (pair, &to)) in sequence.as_slice().windows(2).zip(&after).enumerate() {
                let within = builder.add_state();
                builder.add_transition(from, Some(&bytes(&pair[0])), within);
                builder.add_empty(within, guarded(to));
                // Some leading bytes allow only some of the bytes that continue.
                if let Some(&further) = after.get(index + 1) {
                    builder.add_transition(
                        within,
                        Some(&continuing.minus(&bytes(&pair[1]))),
                        further,
                    );
                }
                from = within;
            }
        }
        builder.check(limits, state.index(), 0)?;
    }
    minimize(&determinize(&builder.finish(), limits)?, limits)
}

fn bytes(range: &Utf8Range) -> SymbolSet {
    SymbolSet::range(range.start.into(), range.end.into())
}

/// An NFA for the encodings, in which the states of `nfa` keep their numbers. The byte `stand_in`
/// is one more encoding of U+FFFD.
pub(crate) fn lower(nfa: &Nfa, stand_in: Option<u8>, limits: &Limits) -> Result<Nfa> {
    let encodings = nfa
        .labels
        .iter()
        .map(|label| encodings(label, stand_in, limits))
        .collect::<Result<Vec<_>>>()?;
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
fn encodings(set: &SymbolSet, stand_in: Option<u8>, limits: &Limits) -> Result<Dfa> {
    let mut builder = Builder::new(Alphabet::new(Unit::Byte));
    let start = builder.add_state();
    builder.add_start(start);
    let ranges = set
        .ranges()
        .iter()
        .filter_map(|&(low, high)| char::from_u32(low).zip(char::from_u32(high)));
    for sequence in ranges.flat_map(|(low, high)| Utf8Sequences::new(low, high)) {
        let end = sequence.into_iter().fold(start, |from, range| {
            let to = builder.add_state();
            builder.add_transition(from, Some(&bytes(range)), to);
            to
        });
        builder.accept(end);
    }
    if let Some(byte) = stand_in.filter(|_| set.contains(REPLACEMENT)) {
        let end = builder.add_state();
        builder.add_transition(start, Some(&SymbolSet::single(byte.into())), end);
        builder.accept(end);
    }
    minimize(&determinize(&builder.finish(), limits)?, limits)
}
