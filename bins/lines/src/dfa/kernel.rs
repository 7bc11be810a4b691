//! Walking a table fast.
//!
//! A plain walk waits for each load before it can start the next. So a *block* is cut into *lanes*
//! that are walked in step, and their loads overlap. All lanes but the first begin in a guessed
//! state. Afterwards each is walked again from its true state until the two walks meet, which they
//! do at the first line end at the latest, and often sooner.

use std::ops::Range;

use statepipe_common::run::LineTable;

use super::LineDfa;
use super::scalar::{self, LANES, Marking};
use super::table::NarrowColumn;
use super::vector::{self, Lane};
use crate::marks::Marks;
use crate::raw::simd::Vectors;

/// Not a power of two, since the lanes would then compete for the same sets of the cache.
const LONG_LANE: usize = 4096 - 256;

/// For what the long lanes leave.
const SHORT_LANE: usize = 512 - 64;
const TINY_LANE: usize = 64;

pub(crate) struct Walker<'a> {
    dfa: &'a LineDfa,
    narrow: Option<[&'a NarrowColumn; 256]>,
    vectors: Option<Vectors>,
    state: u32,
    /// Those of the last block.
    lanes: Vec<Lane>,
    /// The marks of that block, as the scalar kernel leaves them.
    trail: Vec<u8>,
}

impl<'a> Walker<'a> {
    /// About how many cycles a byte takes in each kernel.
    pub const VECTOR_COST: f32 = 0.4;
    pub const SCALAR_COST: f32 = 1.5;

    pub fn new(dfa: &'a LineDfa, vectors: Option<Vectors>) -> Self {
        let trail = vec![0; LONG_LANE];
        let narrow = dfa.table.narrow();
        Self { dfa, narrow, vectors, state: LineTable::START, lanes: Vec::new(), trail }
    }

    /// The walk that every other must agree with.
    pub fn plain(&mut self, chunk: &[u8], span: Range<usize>, marks: &mut Marks) {
        for at in span {
            self.state = self.dfa.table.step(self.state, chunk[at]);
            if self.state == self.dfa.accepted {
                marks.put(at, true);
            }
        }
    }

    /// Walks lanes over the first of `bytes`. Returns their length, or 0 if there are too few.
    fn block(&mut self, bytes: &[u8], marks: &mut [u8]) -> usize {
        if let (Some(vectors), Some(dfa)) = (self.vectors, &self.dfa.small) {
            let (start, lanes) = (self.state, &mut self.lanes);
            let length = vector::Lanes { dfa, start, bytes, marks, lanes }.walk(vectors);
            if length > 0 {
                return length;
            }
        }
        if bytes.len() >= LANES * LONG_LANE {
            self.scalar_block::<LONG_LANE>(bytes, marks)
        } else if bytes.len() >= LANES * SHORT_LANE {
            self.scalar_block::<SHORT_LANE>(bytes, marks)
        } else if bytes.len() >= LANES * TINY_LANE {
            self.scalar_block::<TINY_LANE>(bytes, marks)
        } else {
            0
        }
    }

    fn scalar_block<const LANE: usize>(&mut self, bytes: &[u8], marks: &mut [u8]) -> usize {
        let (LineDfa { table, accepted, .. }, trail) = (self.dfa, &mut self.trail[..LANE]);
        let states = [self.state, *accepted];
        let ends = match &self.narrow {
            Some(columns) => {
                let step = |state, byte| columns[usize::from(byte)][usize::from(state as u16)];
                scalar::walk::<LANE, _>(states.map(|state| state as u16), bytes, trail, step)
            }
            None => {
                let step = |state, byte| table.step(state as u32, byte);
                scalar::walk::<LANE, _>(states, bytes, trail, step)
            }
        };
        self.lanes.clear();
        self.lanes.extend(ends.map(|end| Lane { guess: self.state, end }));
        Marking { trail, marks }.finish(self.vectors);
        LANE
    }

    /// Corrects the lanes that were walked from `origin` on. Returns where they end.
    fn correct(&mut self, chunk: &[u8], origin: usize, length: usize, marks: &mut Marks) -> usize {
        let mut state = self.state;
        for (lane, &Lane { guess, end }) in self.lanes.iter().enumerate() {
            let (mut at, mut guessed) = (origin + lane * length, guess);
            let stop = at + length;
            while state != guessed && at < stop {
                state = self.dfa.table.step(state, chunk[at]);
                guessed = self.dfa.table.step(guessed, chunk[at]);
                let is_accepted = state == self.dfa.accepted;
                if is_accepted || guessed == self.dfa.accepted {
                    marks.put(at, is_accepted);
                }
                at += 1;
            }
            if state == guessed {
                state = end;
            }
        }
        self.state = state;
        origin + self.lanes.len() * length
    }

    pub fn mark(&mut self, chunk: &[u8], marks: &mut Marks) {
        marks.reset(chunk.len());
        let mut at = 0;
        while let length @ 1.. = self.block(&chunk[at..], marks.packed_from(at)) {
            at = self.correct(chunk, at, length, marks);
        }
        self.plain(chunk, at..chunk.len(), marks);
    }

    pub fn cost(&self) -> f32 {
        let has_vectors = self.vectors.is_some() && self.dfa.small.is_some();
        if has_vectors { Self::VECTOR_COST } else { Self::SCALAR_COST }
    }
}
