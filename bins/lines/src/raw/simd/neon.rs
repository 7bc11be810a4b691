//! NEON. A vector is two registers, so that the kernels have as many lanes as with AVX2.

use std::arch::aarch64::*;
use std::mem::transmute;

use super::{ENTRIES, PIECE, Piece, Simd, first, put_pieces};

type Pair = [uint8x16_t; 2];

#[derive(Clone, Copy, Debug)]
pub struct Neon(());

impl Neon {
    /// It is known when the program is compiled, so no function needs an attribute.
    pub fn detect() -> Option<Self> {
        cfg!(target_feature = "neon").then_some(Self(()))
    }
}

/// An instruction on each register of the operands.
macro_rules! both {
    ($instruction:expr, $($operand:expr),*) => {
        [$instruction($($operand[0]),*), $instruction($($operand[1]),*)]
    };
}

impl Simd for Neon {
    const WIDTH: usize = 32;
    type Vector = Pair;
    type Table = [uint8x16x4_t; 2];

    instructions! {
        fn join(pieces: [&Piece; 4]) -> Pair { transmute::<[Piece; 2], Pair>([*pieces[0], *pieces[1]]) }
        fn scatter(vector: Pair, bytes: &mut [u8], stride: usize) -> () {
            put_pieces(&transmute::<Pair, [Piece; 2]>(vector), bytes, stride)
        }
        fn load(bytes: &[u8]) -> Pair { transmute::<[u8; 32], Pair>(first(bytes)) }
        fn splat(byte: u8) -> Pair { [vdupq_n_u8(byte); 2] }
        fn add(a: Pair, b: Pair) -> Pair { both!(vaddq_u8, a, b) }
        fn and(a: Pair, b: Pair) -> Pair { both!(vandq_u8, a, b) }
        fn or(a: Pair, b: Pair) -> Pair { both!(vorrq_u8, a, b) }
        fn xor(a: Pair, b: Pair) -> Pair { both!(veorq_u8, a, b) }
        fn max(a: Pair, b: Pair) -> Pair { both!(vmaxq_u8, a, b) }
        fn lower(a: Pair, b: Pair) -> Pair { both!(vqsubq_u8, a, b) }
        fn average(a: Pair, b: Pair) -> Pair { both!(vrhaddq_u8, a, b) }
        fn equal(a: Pair, b: Pair) -> Pair { both!(vceqq_u8, a, b) }
        fn shuffle(table: Pair, at: Pair) -> Pair { both!(vqtbl1q_u8, table, at) }
        fn greater(a: Pair, b: Pair) -> Pair {
            both!(vcgtq_s8, both!(vreinterpretq_s8_u8, a), both!(vreinterpretq_s8_u8, b))
        }
        fn nibbles(bytes: Pair) -> [Pair; 2] {
            [both!(vandq_u8, bytes, [vdupq_n_u8(15); 2]), both!(vshrq_n_u8::<4>, bytes)]
        }
        fn zip(a: Pair, b: Pair) -> [Pair; 2] { [both!(vzip1q_u8, a, b), both!(vzip2q_u8, a, b)] }
        fn nonzero(bytes: Pair) -> u64 {
            // Each byte keeps a bit of its own, and neighbours are added until eight make one byte.
            let weights = vreinterpretq_u8_u64(vdupq_n_u64(0x8040_2010_0804_0201));
            let [low, high] = both!(vandq_u8, both!(vtstq_u8, bytes, bytes), [weights; 2]);
            let pairs = vpaddq_u8(low, high);
            let fours = vpaddq_u8(pairs, pairs);
            u64::from(vgetq_lane_u32::<0>(vreinterpretq_u32_u8(vpaddq_u8(fours, fours))))
        }
        fn table(entries: &[u8; ENTRIES]) -> Self::Table {
            transmute::<[u8; ENTRIES], Self::Table>(*entries)
        }
    }

    #[inline(always)]
    fn top_bits(self, bytes: Pair) -> u64 {
        self.nonzero(self.and(bytes, self.splat(0x80)))
    }

    /// One instruction looks among 64 entries, and leaves the bytes whose index is beyond them.
    #[inline(always)]
    fn lookup<const PIECES: usize>(self, table: &Self::Table, at: Pair) -> Pair {
        let low = unsafe { both!(vqtbl4q_u8, [table[0]; 2], at) };
        if PIECES * PIECE <= ENTRIES / 2 {
            return low;
        }
        let beyond = self.xor(at, self.splat(ENTRIES as u8 / 2));
        unsafe { both!(vqtbx4q_u8, low, [table[1]; 2], beyond) }
    }
}
