//! The kernel for any table: eight lanes, each with its state in a register.
//!
//! What bounds it is how often it touches memory. So a step of all lanes stores only one byte, with
//! a mark for each, and this *trail* is sorted out by lanes afterwards.

use crate::raw::simd::{CACHE_LINE, Cache, Job, Simd, Vectors, fetch, shift_in};

pub(super) const LANES: usize = 8;

/// The steps in which all lanes together read a line of the cache.
const TURN: usize = CACHE_LINE / LANES;

/// Walks all lanes from `start`, and returns the states in which they end. `accepted` is the last.
#[inline(never)]
pub(super) fn walk<const LANE: usize, State: Into<u32>>(
    [start, accepted]: [State; 2],
    bytes: &[u8],
    trail: &mut [u8],
    step: impl Fn(usize, u8) -> State,
) -> [u32; LANES] {
    let (bytes, trail) = (&bytes[..LANES * LANE], &mut trail[..LANE]);
    let (mut states, accepted) = ([start.into() as usize; LANES], accepted.into() as usize);
    for turn in 0..LANE / TURN {
        fetch(bytes, bytes.len() + turn * CACHE_LINE, Cache::Second);
        for offset in turn * TURN..(turn + 1) * TURN {
            // The first bit falls out again. From 0, the code is longer.
            let mut unmarked = 1;
            for (lane, state) in states.iter_mut().enumerate() {
                *state = step(*state, bytes[lane * LANE + offset]).into() as usize;
                unmarked = shift_in(unmarked, *state < accepted);
            }
            trail[offset] = !unmarked as u8;
        }
    }
    states.map(|state| state as u32)
}

/// Makes marks of a trail, whose length is a multiple of 64. The first lane has the top bits.
pub(super) struct Marking<'a> {
    pub trail: &'a [u8],
    pub marks: &'a mut [u8],
}

impl Marking<'_> {
    pub fn finish(self, vectors: Option<Vectors>) {
        if let Some(vectors) = vectors {
            return vectors.run(self);
        }
        for (lane, marks) in self.marks.chunks_mut(self.trail.len() / 8).take(LANES).enumerate() {
            for (bits, &steps) in marks.iter_mut().zip(self.trail.as_chunks().0) {
                // The product gathers the low bit of each byte in the top byte.
                let own = u64::from_le_bytes(steps) >> (LANES - 1 - lane) & 0x0101_0101_0101_0101;
                *bits = (own.wrapping_mul(0x0102_0408_1020_4080) >> 56) as u8;
            }
        }
    }
}

impl Job for Marking<'_> {
    type Output = ();

    #[inline(always)]
    fn run<S: Simd>(self, simd: S) {
        let length = self.trail.len();
        for (index, steps) in self.trail.chunks_exact(S::WIDTH).enumerate() {
            let mut steps = simd.load(steps);
            for lane in 0..LANES {
                let (at, bits) = (lane * length + index * S::WIDTH, simd.top_bits(steps));
                self.marks[at / 8..][..S::WIDTH / 8]
                    .copy_from_slice(&bits.to_le_bytes()[..S::WIDTH / 8]);
                steps = simd.add(steps, steps);
            }
        }
    }
}
