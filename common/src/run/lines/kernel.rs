//! Walking a table fast.
//!
//! A plain walk waits for each load before it can start the next. So a *block* is cut into *lanes*
//! that are walked in step, and their loads overlap. All lanes but the first begin in a guessed
//! state. Afterwards each is walked again from its true state until the two walks meet, which they
//! do at the first line end at the latest, and often sooner.

use std::ops::Range;

use super::Engine;
use super::machine::Machine;
use super::marks::Marks;
use super::simd::Vectors;
use super::vector;

const LANES: usize = 8;

/// Not a power of two, since the lanes would then compete for the same sets of the cache.
const LONG_LANE: usize = 4096 - 256;

/// For what the long lanes leave.
const SHORT_LANE: usize = 256 - 64;

pub(super) struct Walker<'a> {
    machine: &'a Machine,
    vectors: Option<Vectors>,
    state: u32,
    /// The state in which each lane of the last block ended.
    ends: Vec<u32>,
    /// The low byte of the state after each byte of that block.
    trail: Vec<u8>,
}

impl<'a> Walker<'a> {
    pub fn new(machine: &'a Machine, vectors: Option<Vectors>) -> Self {
        let trail = vec![0; LANES * LONG_LANE];
        Self { machine, vectors, state: Machine::START, ends: Vec::new(), trail }
    }

    /// The walk that every other must agree with.
    pub fn plain(&mut self, chunk: &[u8], span: Range<usize>, marks: &mut Marks) {
        for at in span {
            self.state = self.machine.step(self.state, chunk[at]);
            if self.state == self.machine.accepted {
                marks.put(at, true);
            }
        }
    }

    /// Walks lanes over the first of `bytes`. Returns their length, or 0 if there are too few.
    fn block(&mut self, bytes: &[u8], marks: &mut [u8]) -> usize {
        if let (Some(vectors), Some(machine)) = (self.vectors, &self.machine.small) {
            let (start, ends) = (self.state, &mut self.ends);
            let length = vectors.run(vector::Lanes { machine, start, bytes, marks, ends });
            if length > 0 {
                return length;
            }
        }
        if bytes.len() >= LANES * LONG_LANE {
            self.scalar_block::<LONG_LANE>(bytes, marks)
        } else if bytes.len() >= LANES * SHORT_LANE {
            self.scalar_block::<SHORT_LANE>(bytes, marks)
        } else {
            0
        }
    }

    fn scalar_block<const LANE: usize>(&mut self, bytes: &[u8], marks: &mut [u8]) -> usize {
        let (Machine { columns, next, narrow, .. }, trail) = (self.machine, &mut self.trail);
        let column = |byte: u8| usize::from(columns[usize::from(byte)]);
        let ends = match narrow {
            Some(next) => lanes::<LANE>(self.state, bytes, trail, |state, byte| {
                next[usize::from(state as u16) + column(byte)].into()
            }),
            None => lanes::<LANE>(self.state, bytes, trail, |state, byte| {
                next[state as usize + column(byte)]
            }),
        };
        self.ends.clear();
        self.ends.extend(ends);
        for (bits, &states) in marks.iter_mut().zip(trail[..LANES * LANE].as_chunks().0) {
            // The product gathers the low bit of each byte in the top byte.
            let odd = u64::from_le_bytes(states) & 0x0101_0101_0101_0101;
            *bits = (odd.wrapping_mul(0x0102_0408_1020_4080) >> 56) as u8;
        }
        LANE
    }

    /// Corrects the lanes that were walked from `origin` on. Returns where they end.
    fn mend(&mut self, chunk: &[u8], origin: usize, length: usize, marks: &mut Marks) -> usize {
        let (guess, mut state) = (self.state, self.state);
        for (lane, &end) in self.ends.iter().enumerate() {
            let (mut at, mut guessed) = (origin + lane * length, guess);
            let stop = at + length;
            while state != guessed && at < stop {
                state = self.machine.step(state, chunk[at]);
                guessed = self.machine.step(guessed, chunk[at]);
                let is_accepted = state == self.machine.accepted;
                if is_accepted || guessed == self.machine.accepted {
                    marks.put(at, is_accepted);
                }
                at += 1;
            }
            if state == guessed {
                state = end;
            }
        }
        self.state = state;
        origin + self.ends.len() * length
    }
}

/// Walks all lanes from `start`, and returns the states in which they end.
#[inline(never)]
fn lanes<const LANE: usize>(
    start: u32,
    bytes: &[u8],
    trail: &mut [u8],
    step: impl Fn(u32, u8) -> u32,
) -> [u32; LANES] {
    let (bytes, trail) = (&bytes[..LANES * LANE], &mut trail[..LANES * LANE]);
    let mut states = [start; LANES];
    for offset in 0..LANE {
        for (lane, state) in states.iter_mut().enumerate() {
            let at = lane * LANE + offset;
            *state = step(*state, bytes[at]);
            trail[at] = *state as u8;
        }
    }
    states
}

impl Engine for Walker<'_> {
    fn mark(&mut self, chunk: &[u8], marks: &mut Marks) {
        marks.reset(chunk.len());
        let mut at = 0;
        while let length @ 1.. = self.block(&chunk[at..], marks.packed_from(at)) {
            at = self.mend(chunk, at, length, marks);
        }
        self.plain(chunk, at..chunk.len(), marks);
    }

    fn cost(&self) -> f32 {
        if self.vectors.is_some() && self.machine.small.is_some() { 0.4 } else { 1.8 }
    }
}
