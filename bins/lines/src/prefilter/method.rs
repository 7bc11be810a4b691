//! The two ways to find the lines that may be accepted, and what each costs.

use statepipe_common::run::LineTable;

use super::choice::FALSE_HIT_COST;

use super::finder::Finder;
use super::selection::Selection;
use crate::dfa::{Dfas, LineDfa, Walker};
use crate::marks::{CHUNK, Marks};
use crate::raw::simd::Vectors;
use crate::utf8::repaired;

/// The cycles that it takes to select a line.
const LINE_COST: f32 = 120.0;

/// More of the text would take longer to study than it could save.
const SAMPLE: usize = 24 << 10;

#[derive(Debug)]
pub(crate) enum Method {
    /// A search for what every accepted line contains.
    Factors(Finder),
    /// A DFA that accepts more lines than the automaton does, but fits the vector kernel.
    Coarse(Box<LineDfa>),
}

impl Method {
    /// The one that does best on the start of `text`.
    pub(super) fn new(dfas: &Dfas, text: &[u8]) -> Option<Self> {
        let (nfa, sample) = (dfas.nfa, &text[..text.len().min(SAMPLE)]);
        let cost = |method: &Self| {
            method.select(dfas, sample, true, Walker::SCALAR_COST, &mut Selection::default())
        };
        let factors = Finder::new(nfa, sample, dfas.vectors).map(Self::Factors);
        let to_beat = factors.as_ref().map_or(f32::INFINITY, cost);
        if dfas.vectors.is_none() || to_beat <= Walker::VECTOR_COST * sample.len() as f32 {
            return factors;
        }
        let coarse = LineTable::coarse(nfa, dfas.options.ends()).map(LineDfa::new);
        let coarse =
            coarse.filter(|dfa| dfa.small.is_some()).map(|dfa| Self::Coarse(Box::new(dfa)));
        coarse.filter(|method| cost(method) < to_beat).or(factors)
    }

    /// Returns about how many cycles the chunk takes, if the DFA takes `dfa_cost` for a byte.
    pub(super) fn select(
        &self,
        dfas: &Dfas,
        chunk: &[u8],
        starts_line: bool,
        dfa_cost: f32,
        selection: &mut Selection,
    ) -> f32 {
        let (terminator, mut false_hits) = (dfas.options.terminator(), 0);
        let byte_cost = match self {
            Self::Factors(finder) => {
                let find = finder.search(chunk, &mut false_hits);
                selection.collect(chunk, starts_line, terminator, find);
                finder.cost
            }
            Self::Coarse(dfa) => {
                let mut copy = Vec::new();
                let mut ends = accepted_ends(dfa, dfas.vectors, repaired(chunk, 0..0, &mut copy));
                let find = |from| ends.find(|&end| end >= from);
                selection.collect(chunk, starts_line, terminator, find);
                Walker::VECTOR_COST
            }
        };
        byte_cost * chunk.len() as f32
            + FALSE_HIT_COST * false_hits as f32
            + LINE_COST * selection.lines() as f32
            + dfa_cost * selection.text.len() as f32
    }
}

/// Where the lines end that `dfa` accepts. It goes a [`CHUNK`] at a time, so that they are still in the
/// cache when they are asked for.
fn accepted_ends(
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
