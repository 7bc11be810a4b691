//! Compiling `^`, `$`, `\b` and their like away, exactly.
//!
//! An assertion depends only on the *kinds* of the symbols before and after it. So each state is
//! split by the kind that was read last, and by the kinds that the assertions passed since then
//! allow next.

use hashbrown::HashMap;
use regex_syntax::hir::{Look, LookSet};

use super::thompson::Assertion;
use crate::algorithms::trim;
use crate::automaton::{Builder, Limits, Nfa, Numbering, Result, StateId, SymbolSet, Unit};
use crate::text::word_characters;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
enum Kind {
    /// No symbol: the start or the end of the word.
    Edge,
    Other,
    LineFeed,
    Return,
    AsciiWord,
    /// A word character beyond ASCII.
    Word,
}

const KINDS: [Kind; 6] =
    [Kind::Edge, Kind::Other, Kind::LineFeed, Kind::Return, Kind::AsciiWord, Kind::Word];

/// A set of kinds, a bit for each.
type Kinds = u8;
const ANY: Kinds = (1 << KINDS.len()) - 1;

fn holds(look: Look, before: Kind, after: Kind) -> bool {
    use Kind::{AsciiWord, Edge, LineFeed, Return, Word};
    let unicode = LookSet::singleton(look).contains_word_unicode();
    let [was_word, is_word] =
        [before, after].map(|kind| kind == AsciiWord || unicode && kind == Word);
    match look {
        Look::Start => before == Edge,
        Look::End => after == Edge,
        Look::StartLF => matches!(before, Edge | LineFeed),
        Look::EndLF => matches!(after, Edge | LineFeed),
        Look::StartCRLF => {
            matches!(before, Edge | LineFeed) || before == Return && after != LineFeed
        }
        Look::EndCRLF => matches!(after, Edge | Return) || after == LineFeed && before != Return,
        Look::WordAscii | Look::WordUnicode => was_word != is_word,
        Look::WordAsciiNegate | Look::WordUnicodeNegate => was_word == is_word,
        Look::WordStartAscii | Look::WordStartUnicode => !was_word && is_word,
        Look::WordEndAscii | Look::WordEndUnicode => was_word && !is_word,
        Look::WordStartHalfAscii | Look::WordStartHalfUnicode => !was_word,
        Look::WordEndHalfAscii | Look::WordEndHalfUnicode => !is_word,
    }
}

fn allowed(look: Look, before: Kind) -> Kinds {
    KINDS.iter().filter(|&&after| holds(look, before, after)).map(|&after| 1 << after as u8).sum()
}

/// The symbols of each kind. Kinds that none of `looks` tells apart count as the first of them.
fn kinds(nfa: &Nfa, looks: LookSet) -> Vec<(Kind, SymbolSet)> {
    let alike = |a: Kind, b: Kind| {
        let same = |look, other| {
            holds(look, a, other) == holds(look, b, other)
                && holds(look, other, a) == holds(look, other, b)
        };
        looks.iter().all(|look| KINDS.iter().all(|&other| same(look, other)))
    };
    let mut rest = nfa.alphabet.universe();
    let mut kinds: Vec<(Kind, SymbolSet)> = Vec::new();
    for kind in KINDS[2..].iter().copied().filter(|&kind| !alike(kind, Kind::Other)) {
        let set = rest.intersect(&match kind {
            Kind::LineFeed => SymbolSet::single(b'\n'.into()),
            Kind::Return => SymbolSet::single(b'\r'.into()),
            Kind::AsciiWord => word_characters(Unit::Byte).clone(),
            _ => word_characters(nfa.alphabet.unit()).clone(),
        });
        rest = rest.minus(&set);
        match kinds.iter_mut().find(|(other, _)| alike(kind, *other)) {
            Some((_, symbols)) => *symbols = symbols.union(&set),
            None => kinds.push((kind, set)),
        }
    }
    kinds.push((Kind::Other, rest));
    kinds
}

/// An automaton without assertions for the language of `nfa` with them.
pub(super) fn resolve(nfa: Nfa, assertions: &[Assertion], limits: &Limits) -> Result<Nfa> {
    if assertions.is_empty() {
        return Ok(nfa);
    }
    let looks = assertions.iter().fold(LookSet::empty(), |looks, it| looks.insert(it.look));
    let assertions: HashMap<StateId, &Assertion> =
        assertions.iter().map(|it| (it.from, it)).collect();
    let mut builder = Builder::new(nfa.alphabet.clone());
    let kinds = kinds(&nfa, looks);
    let mut split = |label: &SymbolSet| -> Vec<_> {
        kinds
            .iter()
            .filter_map(|(kind, set)| Some((*kind, builder.label(&label.intersect(set))?)))
            .collect()
    };
    let parts: Vec<_> = nfa.labels.iter().map(&mut split).collect();

    let mut states = Numbering::default();
    let start = states.number((nfa.starts[0], Kind::Edge, ANY));
    let mut ends = Vec::new();
    while let Some((from, (state, before, next))) = states.next_unvisited() {
        if nfa.is_accepting(state) && next & 1 << Kind::Edge as u8 != 0 {
            ends.push(from);
        }
        if let Some(assertion) = assertions.get(&state) {
            let next = next & allowed(assertion.look, before);
            if next != 0 {
                builder.add_empty(from, states.number((assertion.to, before, next)));
            }
        }
        for edge in nfa.edges(state) {
            if edge.is_empty() {
                builder.add_empty(from, states.number((edge.to, before, next)));
            }
            for &(kind, label) in
                parts[edge.label].iter().filter(|(kind, _)| next & 1 << *kind as u8 != 0)
            {
                builder.add_edge(from, label, states.number((edge.to, kind, ANY)));
            }
        }
        builder.add_state();
        builder.check(limits, from.index(), states.memory())?;
    }
    let end = if let [only] = ends[..] { only } else { builder.add_state() };
    for &from in ends.iter().filter(|&&from| from != end) {
        builder.add_empty(from, end);
    }
    builder.add_start(start);
    builder.accept(end);
    Ok(trim(&builder.finish()))
}
