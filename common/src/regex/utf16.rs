//! Patterns that read UTF-16, where a character beyond U+FFFF is a high and a low *surrogate*.
//!
//! No alphabet has surrogates, so while such a pattern is compiled they are *lifted* to the first
//! symbols beyond U+FFFF, which it has no other use for. Afterwards each pair becomes a character.

use std::ops::Range;

use hashbrown::HashMap;

use crate::algorithms::closure::StateSet;
use crate::algorithms::trim;
use crate::automaton::{Alphabet, Builder, Limits, Nfa, Result, Symbol, SymbolSet};

const HIGH: Symbol = 0xD800;
const LOW: Symbol = 0xDC00;
/// How many surrogates there are of each kind.
const HALVES: Symbol = 0x400;
const BEYOND: Symbol = 0x10000;
pub(super) const HIGHS: Range<Symbol> = HIGH..LOW;
pub(super) const LOWS: Range<Symbol> = LOW..LOW + HALVES;

/// The character of two surrogates.
pub(super) fn join(high: Symbol, low: Symbol) -> Option<Symbol> {
    let is_pair = HIGHS.contains(&high) && LOWS.contains(&low);
    is_pair.then(|| BEYOND + (high - HIGH) * HALVES + (low - LOW))
}

/// Whether words over `alphabet` can have a pair.
pub(super) fn has_pairs(alphabet: &Alphabet) -> bool {
    alphabet.universe().ranges().last().is_some_and(|range| range.1 >= BEYOND)
}

/// Every unit, lifted.
pub(super) fn universe() -> SymbolSet {
    lift_surrogates(&SymbolSet::range(0, BEYOND - 1))
}

pub(super) fn lift_surrogates(units: &SymbolSet) -> SymbolSet {
    let surrogates = SymbolSet::range(HIGH, LOW + HALVES - 1);
    let lifted = shifted(&units.intersect(&surrogates), HIGH, BEYOND);
    units.minus(&surrogates).union(&lifted)
}

/// `label` for a person to read. If it has all the lifted surrogates, as `.` does, it is shown with every
/// character beyond U+FFFF in their place.
pub(super) fn as_shown(label: &SymbolSet) -> SymbolSet {
    let has_all = SymbolSet::range(BEYOND, BEYOND + 2 * HALVES - 1).is_subset(label);
    if has_all { label.union(&SymbolSet::range(BEYOND, char::MAX.into())) } else { label.clone() }
}

fn shifted(set: &SymbolSet, from: Symbol, to: Symbol) -> SymbolSet {
    SymbolSet::from_ranges(
        set.ranges().iter().map(|&(low, high)| (low - from + to, high - from + to)),
    )
}

/// The automaton on characters for one on lifted units, with one start. Where it has no surrogates, it is unchanged.
pub(super) fn join_pairs(nfa: &Nfa, alphabet: &Alphabet, limits: &Limits) -> Result<Nfa> {
    let halves = |first: Symbol| -> Vec<SymbolSet> {
        let kind = SymbolSet::range(first, first + HALVES - 1);
        nfa.labels.iter().map(|label| shifted(&label.intersect(&kind), first, 0)).collect()
    };
    let (highs, lows) = (halves(BEYOND), halves(BEYOND + HALVES));
    let mut builder = Builder::new(alphabet.clone());
    let basic = SymbolSet::range(0, BEYOND - 1);
    let singles: Vec<_> =
        nfa.labels.iter().map(|it| builder.label(&it.intersect(&basic))).collect();
    builder.add_states(nfa.state_count());
    builder.add_start(nfa.starts[0]);

    let mut closure = StateSet::new(nfa.state_count());
    let mut pairs = HashMap::new();
    for from in nfa.states() {
        builder.set_rule(from, nfa.accepts[from]);
        for first in nfa.edges(from) {
            if first.is_empty() {
                builder.add_empty(from, first.to);
            } else if let Some(label) = singles[first.label] {
                builder.add_edge(from, label, first.to);
            }
            if highs[first.label].is_empty() {
                continue;
            }
            for second in closure.close(nfa, [first.to]).iter().flat_map(|&state| nfa.edges(state))
            {
                let label = *pairs.entry((first.label, second.label)).or_insert_with(|| {
                    builder.label(&characters(&highs[first.label], &lows[second.label]))
                });
                if let Some(label) = label {
                    builder.add_edge(from, label, second.to);
                }
            }
        }
        builder.check(limits, from.index(), 0)?;
    }
    let joined = builder.finish();
    Ok(if pairs.is_empty() { joined } else { trim(&joined) })
}

/// The characters whose halves, each counted from 0, are among these.
fn characters(highs: &SymbolSet, lows: &SymbolSet) -> SymbolSet {
    let bases = highs.iter().map(|high| BEYOND + high * HALVES);
    let ranges = |base| lows.ranges().iter().map(move |&(low, high)| (base + low, base + high));
    SymbolSet::from_ranges(bases.flat_map(ranges))
}
