//! Walking a table fast.
//!
//! A plain walk waits for each load before it can start the next. So a *block* is cut into *lanes*
//! that are walked in step, and their loads overlap. All lanes but the first begin in a guessed
//! state. Afterwards each is walked again from its true state until the two walks meet, which they
//! do at the first line end at the latest, and often sooner.

use super::Engine;
use super::machine::Machine;

const LANES: usize = 8;

/// Not a power of two, since the lanes would then compete for the same sets of the cache.
const LANE: usize = 4096 - 64;

pub(super) const BLOCK: usize = LANES * LANE;

/// A call of `memchr` costs about as much as the lanes take for so many bytes, and a plain step as
/// much as they take for `STEP_COST`. Skipping goes on while it is ahead by that measure.
const SKIP_COST: isize = 48;
const STEP_COST: isize = 6;
const MOST_CREDIT: isize = 2048;

pub(super) struct Walker<'a> {
    machine: &'a Machine,
    state: u32,
}

impl<'a> Walker<'a> {
    pub fn new(machine: &'a Machine) -> Self {
        Self { machine, state: Machine::START }
    }

    /// The walk that every other must agree with.
    pub fn plain(&mut self, bytes: &[u8], marks: &mut [u8]) {
        let mut state = self.state;
        for (&byte, mark) in bytes.iter().zip(marks) {
            state = self.machine.step(state, byte);
            *mark = state as u8;
        }
        self.state = state;
    }

    fn block(&mut self, bytes: &[u8; BLOCK], marks: &mut [u8; BLOCK]) {
        let guess = self.state;
        let ends = match &self.machine.columns {
            None => lanes(&self.machine.next, usize::from, guess, bytes, marks),
            Some(columns) => lanes(
                &self.machine.next,
                |byte| columns[usize::from(byte)].into(),
                guess,
                bytes,
                marks,
            ),
        };
        let mut state = guess;
        for ((bytes, marks), end) in bytes.chunks(LANE).zip(marks.chunks_mut(LANE)).zip(ends) {
            let mut guessed = guess;
            for (&byte, mark) in bytes.iter().zip(marks) {
                if state == guessed {
                    break;
                }
                (state, guessed) =
                    (self.machine.step(state, byte), self.machine.step(guessed, byte));
                *mark = state as u8;
            }
            if state == guessed {
                state = end;
            }
        }
        self.state = state;
    }

    /// Jumps over the bytes that do not change the state, while that pays. Returns how far it got.
    fn skim(
        &mut self,
        bytes: &[u8],
        marks: &mut [u8],
        is_ascii: &mut impl FnMut() -> bool,
    ) -> usize {
        let (mut at, mut credit) = (0, MOST_CREDIT / 4);
        while credit > 0 && at < bytes.len() {
            let exits = self.machine.skippable.iter().find(|exits| exits.state == self.state);
            if let Some(exits) = exits.filter(|exits| !exits.ascii_only || is_ascii()) {
                let rest = &bytes[at..];
                let found = match exits.bytes[..] {
                    [a] => memchr::memchr(a, rest),
                    [a, b] => memchr::memchr2(a, b, rest),
                    [a, b, c] => memchr::memchr3(a, b, c, rest),
                    _ => None,
                };
                let skipped = found.unwrap_or(rest.len());
                marks[at..at + skipped].fill(0);
                at += skipped;
                credit = MOST_CREDIT.min(credit + skipped as isize - SKIP_COST);
            }
            if let Some(&byte) = bytes.get(at) {
                self.state = self.machine.step(self.state, byte);
                marks[at] = self.state as u8;
                at += 1;
                credit -= STEP_COST;
            }
        }
        at
    }
}

/// Walks all lanes from `start`, and returns the states in which they end.
#[inline(never)]
fn lanes(
    next: &[u32],
    column: impl Fn(u8) -> usize,
    start: u32,
    bytes: &[u8; BLOCK],
    marks: &mut [u8; BLOCK],
) -> [u32; LANES] {
    let mut states = [start; LANES];
    for offset in 0..LANE {
        for (lane, state) in states.iter_mut().enumerate() {
            let at = lane * LANE + offset;
            *state = next[*state as usize + column(bytes[at])];
            marks[at] = *state as u8;
        }
    }
    states
}

impl Engine for Walker<'_> {
    fn mark(&mut self, chunk: &[u8], marks: &mut [u8]) {
        let mut ascii = None;
        let mut is_ascii = || *ascii.get_or_insert_with(|| chunk.is_ascii());
        let (blocks, rest) = chunk.as_chunks::<BLOCK>();
        let (block_marks, rest_marks) = marks.as_chunks_mut::<BLOCK>();
        for (bytes, marks) in blocks.iter().zip(block_marks) {
            // If skipping stops paying within a block, the lanes do the whole of it.
            let before = self.state;
            if self.skim(bytes, marks, &mut is_ascii) < BLOCK {
                self.state = before;
                self.block(bytes, marks);
            }
        }
        self.plain(rest, rest_marks);
    }
}

/// How many of `marks` are odd.
pub(super) fn count_accepted(marks: &[u8]) -> u64 {
    // Eight sums side by side in a word, emptied before one can overflow.
    let (words, rest) = marks.as_chunks::<8>();
    let sum = |words: &[[u8; 8]]| {
        words.iter().map(|&word| u64::from_ne_bytes(word) & 0x0101_0101_0101_0101).sum::<u64>()
    };
    let sums = words.chunks(248).flat_map(|words| sum(words).to_ne_bytes());
    sums.chain(rest.iter().map(|mark| mark & 1)).map(u64::from).sum()
}
