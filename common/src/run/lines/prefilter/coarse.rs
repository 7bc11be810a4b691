//! A DFA that accepts more lines than the automaton does, but fits the vector kernel.
//!
//! A class such as `\w` or `\p{L}` takes hundreds of states to decode. The *coarse* DFA does not tell
//! the characters beyond ASCII apart: a label that has one of them gets all.

use super::factors::MOST_EDGES;
use crate::automaton::{Alphabet, Builder, Limits, Nfa, SymbolSet, Unit};
use crate::raw::simd::Vectors;
use crate::run::lines::dfa::{LineDfa, Walker};
use crate::run::lines::marks::{CHUNK, Marks};
use crate::run::lines::options::LineOptions;

/// With more subsets, even the minimal DFA is not likely to fit.
const MOST_SUBSETS: usize = 256;

/// `None` if it does not fit, or is no coarser than `nfa`.
pub(super) fn coarse_dfa(nfa: &Nfa, options: LineOptions) -> Option<LineDfa> {
    if nfa.alphabet.unit() != Unit::Char || nfa.edges.items().len() > MOST_EDGES {
        return None;
    }
    let ascii = SymbolSet::range(0, 0x7F);
    let beyond = Alphabet::default().whole_unit().minus(&ascii);
    let widen = |it: &SymbolSet| if it.is_subset(&ascii) { it.clone() } else { it.union(&beyond) };
    let labels: Vec<SymbolSet> = nfa.labels.iter().map(widen).collect();
    if labels == nfa.labels {
        return None;
    }
    let mut builder = Builder::with_states_of(nfa, Alphabet::default());
    for (from, edge) in nfa.all_edges() {
        builder.add_transition(from, (!edge.is_empty()).then(|| &labels[edge.label]), edge.to);
    }
    let limits = Limits::default().at_most(MOST_SUBSETS, usize::MAX);
    LineDfa::new(&builder.finish(), options, &limits).ok().filter(|it| it.small.is_some())
}

/// Where the lines end that `dfa` accepts. It goes a [`CHUNK`] at a time, so that they are still in the
/// cache when they are asked for.
pub(super) fn accepted_ends(
    dfa: &LineDfa,
    vectors: Option<Vectors>,
    text: &[u8],
) -> impl Iterator<Item = usize> {
    let (mut walker, mut marks) = (Walker::new(dfa, vectors), Marks::default());
    text.chunks(CHUNK).enumerate().flat_map(move |(index, piece)| {
        walker.mark(piece, &mut marks);
        marks.places().into_iter().map(move |place| index * CHUNK + place)
    })
}
