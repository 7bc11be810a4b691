//! Vectors of 64 bytes in plain code, so that any machine tests the kernels at that width.

use std::array::from_fn;

use super::{ENTRIES, PIECE, Piece, Simd};

#[derive(Clone, Copy)]
pub(super) struct Emulated;

type Vector = [u8; 64];

impl Simd for Emulated {
    const WIDTH: usize = 64;
    type Vector = Vector;
    type Table = [u8; ENTRIES];

    fn join(self, pieces: [&Piece; 4]) -> Vector {
        from_fn(|at| pieces[at / PIECE][at % PIECE])
    }

    fn scatter(self, vector: Vector, bytes: &mut [u8], stride: usize) {
        for (at, byte) in vector.into_iter().enumerate() {
            bytes[at / PIECE * stride + at % PIECE] = byte;
        }
    }

    fn load(self, bytes: &[u8]) -> Vector {
        from_fn(|at| bytes[at])
    }

    fn or(self, a: Vector, b: Vector) -> Vector {
        from_fn(|at| a[at] | b[at])
    }

    fn xor(self, a: Vector, b: Vector) -> Vector {
        from_fn(|at| a[at] ^ b[at])
    }

    fn max(self, a: Vector, b: Vector) -> Vector {
        from_fn(|at| a[at].max(b[at]))
    }

    fn lower(self, a: Vector, b: Vector) -> Vector {
        from_fn(|at| a[at].saturating_sub(b[at]))
    }

    fn top_bits(self, bytes: Vector) -> u64 {
        self.nonzero(bytes.map(|byte| byte >> 7))
    }

    fn greater(self, a: Vector, b: Vector) -> Vector {
        from_fn(|at| if a[at] as i8 > b[at] as i8 { 255 } else { 0 })
    }

    fn splat(self, byte: u8) -> Vector {
        [byte; _]
    }

    fn add(self, a: Vector, b: Vector) -> Vector {
        from_fn(|at| a[at].wrapping_add(b[at]))
    }

    fn and(self, a: Vector, b: Vector) -> Vector {
        from_fn(|at| a[at] & b[at])
    }

    fn average(self, a: Vector, b: Vector) -> Vector {
        from_fn(|at| (u16::from(a[at]) + u16::from(b[at])).div_ceil(2) as u8)
    }

    fn equal(self, a: Vector, b: Vector) -> Vector {
        from_fn(|at| if a[at] == b[at] { 255 } else { 0 })
    }

    fn nibbles(self, bytes: Vector) -> [Vector; 2] {
        [bytes.map(|byte| byte & 15), bytes.map(|byte| byte >> 4)]
    }

    fn zip(self, a: Vector, b: Vector) -> [Vector; 2] {
        let source = |at: usize| if at.is_multiple_of(2) { &a } else { &b };
        [0, PIECE / 2].map(|half| from_fn(|at| source(at)[at - at % PIECE + half + at % PIECE / 2]))
    }

    fn shuffle(self, table: Vector, indices: Vector) -> Vector {
        from_fn(|at| table[at - at % PIECE..][..PIECE][usize::from(indices[at])])
    }

    fn nonzero(self, bytes: Vector) -> u64 {
        (0..Self::WIDTH).map(|at| u64::from(bytes[at] != 0) << at).sum()
    }

    fn table(self, entries: &[u8; ENTRIES]) -> Self::Table {
        *entries
    }

    fn lookup<const PIECES: usize>(self, table: &Self::Table, at: Vector) -> Vector {
        at.map(|index| table[..PIECES * PIECE][usize::from(index)])
    }
}
