//! Vectors of bytes.
//!
//! The argument for `unsafe` has two parts.
//!
//! 1. An instruction may run only where the processor has it. Each is wrapped in a method of a
//!    *token*, whose field is private, and which is made only after the features have been detected.
//! 2. No pointer is read through. Bytes become vectors and back by `transmute` of arrays, whose sizes the
//!    compiler checks, and for which every pattern of bits is valid.
//!
//! A vector is made of *pieces* of 16 bytes, and most operations work within each piece.

// Other processors have no vectors of ours, and then nothing runs a job.
#![cfg_attr(not(any(target_arch = "x86_64", target_arch = "aarch64")), allow(unused))]

/// Methods of a token, each of which is a few of its instructions.
macro_rules! instructions {
    ($(fn $name:ident($($argument:ident: $type:ty),*) -> $result:ty $body:block)*) => {$(
        #[inline(always)]
        fn $name(self, $($argument: $type),*) -> $result {
            unsafe { $body }
        }
    )*};
}

#[cfg(test)]
mod emulated;
#[cfg(all(target_arch = "aarch64", target_endian = "little"))]
mod neon;
#[cfg(target_arch = "x86_64")]
mod x86;

pub(crate) const PIECE: usize = 16;

pub(crate) type Piece = [u8; PIECE];

pub(crate) const CACHE_LINE: usize = 64;

/// The most bytes in a vector.
pub(crate) const WIDEST: usize = 64;

/// How many entries [`Simd::lookup`] can choose among.
pub(crate) const ENTRIES: usize = 128;

/// The level of cache to prefetch into.
#[derive(Clone, Copy)]
pub(crate) enum Cache {
    First,
    Second,
}

/// Hints that the byte `at` will be needed. It may lie beyond the end.
#[inline(always)]
#[cfg_attr(not(target_arch = "x86_64"), allow(unused_variables))]
pub(crate) fn fetch(bytes: &[u8], at: usize, cache: Cache) {
    // SAFETY: every such processor has the instruction, which reads nothing and cannot fault.
    #[cfg(target_arch = "x86_64")]
    unsafe {
        use std::arch::x86_64::{_MM_HINT_T0, _MM_HINT_T1, _mm_prefetch};
        let place = bytes.as_ptr().wrapping_add(at).cast();
        match cache {
            Cache::First => _mm_prefetch::<_MM_HINT_T0>(place),
            Cache::Second => _mm_prefetch::<_MM_HINT_T1>(place),
        }
    }
}

/// Doubles `bits`, and adds `bit`. A chain of these, written plainly, compiles to twice the code.
#[inline(always)]
pub(crate) fn shift_in(bits: u32, bit: bool) -> u32 {
    #[cfg(target_arch = "x86_64")]
    {
        let mut sum = 0;
        std::arch::x86_64::_addcarry_u32(bit.into(), bits, bits, &mut sum);
        sum
    }
    #[cfg(not(target_arch = "x86_64"))]
    (bits << 1 | u32::from(bit))
}

/// Work that can be done with vectors of any width. `run` and all that it calls must be
/// `#[inline(always)]`, and without closures, to be compiled with the features of the token.
pub(crate) trait Job {
    type Output;
    fn run<S: Simd>(self, simd: S) -> Self::Output;
}

pub(crate) trait Simd: Copy {
    const WIDTH: usize;
    type Vector: Copy;
    type Table: Copy;

    /// As many of `pieces` as it has room for.
    fn join(self, pieces: [&Piece; WIDEST / PIECE]) -> Self::Vector;
    #[inline(always)]
    fn repeat(self, piece: &Piece) -> Self::Vector {
        self.join([piece; _])
    }
    /// The first `WIDTH` bytes.
    fn load(self, bytes: &[u8]) -> Self::Vector;
    /// Piece `i` goes to `bytes[i * stride..]`.
    fn scatter(self, vector: Self::Vector, bytes: &mut [u8], stride: usize);
    fn splat(self, byte: u8) -> Self::Vector;
    fn add(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    fn and(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    fn or(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    fn xor(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    fn max(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    /// `a` less `b`, but not below 0.
    fn lower(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    /// The mean, rounded up.
    fn average(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    /// 255 where the bytes are equal, and else 0.
    fn equal(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    /// The low and the high four bits of each byte.
    fn nibbles(self, bytes: Self::Vector) -> [Self::Vector; 2];
    /// The bytes of the two in turn, from the first halves of their pieces and from the second.
    fn zip(self, a: Self::Vector, b: Self::Vector) -> [Self::Vector; 2];
    /// For each index below 16, that byte of its piece of `table`.
    fn shuffle(self, table: Self::Vector, indices: Self::Vector) -> Self::Vector;
    /// 255 where the signed byte of `a` is the greater, and else 0.
    fn greater(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    /// A bit for each byte that is not 0.
    fn nonzero(self, bytes: Self::Vector) -> u64;
    /// The top bit of each byte.
    fn top_bits(self, bytes: Self::Vector) -> u64;
    fn table(self, entries: &[u8; ENTRIES]) -> Self::Table;
    /// The entries for indices that lie in the first `PIECES` pieces of the table.
    fn lookup<const PIECES: usize>(self, table: &Self::Table, at: Self::Vector) -> Self::Vector;
}

/// A kind of vector that this processor has.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Vectors {
    #[cfg(target_arch = "x86_64")]
    Vbmi(x86::Vbmi),
    #[cfg(target_arch = "x86_64")]
    Avx2(x86::Avx2),
    #[cfg(all(target_arch = "aarch64", target_endian = "little"))]
    Neon(neon::Neon),
    #[cfg(test)]
    Emulated,
}

impl Vectors {
    /// The fastest comes first.
    pub fn available() -> impl Iterator<Item = Self> {
        let kinds: [Option<Self>; _] = [
            #[cfg(target_arch = "x86_64")]
            x86::Vbmi::detect().map(Self::Vbmi),
            #[cfg(target_arch = "x86_64")]
            x86::Avx2::detect().map(Self::Avx2),
            #[cfg(all(target_arch = "aarch64", target_endian = "little"))]
            neon::Neon::detect().map(Self::Neon),
        ];
        kinds.into_iter().flatten()
    }

    /// Those, and the emulated ones.
    #[cfg(test)]
    pub fn testable() -> impl Iterator<Item = Self> {
        Self::available().chain([Self::Emulated])
    }

    pub fn name(self) -> &'static str {
        match self {
            #[cfg(target_arch = "x86_64")]
            Self::Vbmi(_) => "vbmi",
            #[cfg(target_arch = "x86_64")]
            Self::Avx2(_) => "avx2",
            #[cfg(all(target_arch = "aarch64", target_endian = "little"))]
            Self::Neon(_) => "neon",
            #[cfg(test)]
            Self::Emulated => "emulated",
        }
    }

    /// Whether a vector has 64 bytes, and [`Simd::lookup`] is one instruction.
    pub fn is_wide(self) -> bool {
        match self {
            #[cfg(target_arch = "x86_64")]
            Self::Vbmi(_) => true,
            #[cfg(target_arch = "x86_64")]
            Self::Avx2(_) => false,
            #[cfg(all(target_arch = "aarch64", target_endian = "little"))]
            Self::Neon(_) => false,
            #[cfg(test)]
            Self::Emulated => true,
        }
    }

    pub fn run<J: Job>(self, job: J) -> J::Output {
        match self {
            // SAFETY: the token proves that the features are there.
            #[cfg(target_arch = "x86_64")]
            Self::Vbmi(token) => unsafe { token.run(job) },
            // SAFETY: as above.
            #[cfg(target_arch = "x86_64")]
            Self::Avx2(token) => unsafe { token.run(job) },
            #[cfg(all(target_arch = "aarch64", target_endian = "little"))]
            Self::Neon(token) => job.run(token),
            #[cfg(test)]
            Self::Emulated => job.run(emulated::Emulated),
        }
    }
}

#[inline(always)]
fn first<const LENGTH: usize>(bytes: &[u8]) -> [u8; LENGTH] {
    *bytes.first_chunk().expect("the caller has that many")
}

#[inline(always)]
fn put_pieces(pieces: &[[u8; PIECE]], bytes: &mut [u8], stride: usize) {
    for (index, piece) in pieces.iter().enumerate() {
        bytes[index * stride..][..PIECE].copy_from_slice(piece);
    }
}
