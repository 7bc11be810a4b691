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

pub(crate) const PIECE: usize = 16;

pub(crate) type Piece = [u8; PIECE];

pub(crate) const CACHE_LINE: usize = 64;

/// The most bytes in a vector.
pub(crate) const WIDEST: usize = 64;

/// How many entries [`Simd::lookup`] can choose among.
pub(crate) const ENTRIES: usize = 128;

/// Hints that the byte `at` will be needed. It may lie beyond the end.
#[inline(always)]
#[cfg_attr(not(target_arch = "x86_64"), allow(unused_variables))]
pub(crate) fn fetch(bytes: &[u8], at: usize) {
    // SAFETY: every such processor has the instruction, which reads nothing and cannot fault.
    #[cfg(target_arch = "x86_64")]
    unsafe {
        use std::arch::x86_64::{_MM_HINT_T1, _mm_prefetch};
        _mm_prefetch::<_MM_HINT_T1>(bytes.as_ptr().wrapping_add(at).cast());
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
    type Table;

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
        ];
        kinds.into_iter().flatten()
    }

    #[cfg_attr(not(target_arch = "x86_64"), allow(unused_variables))]
    pub fn run<J: Job>(self, job: J) -> J::Output {
        match self {
            // SAFETY: the token proves that the features are there.
            #[cfg(target_arch = "x86_64")]
            Self::Vbmi(token) => unsafe { token.run(job) },
            // SAFETY: as above.
            #[cfg(target_arch = "x86_64")]
            Self::Avx2(token) => unsafe { token.run(job) },
            #[cfg(test)]
            Self::Emulated => job.run(super::emulated::Emulated),
        }
    }
}

#[cfg(target_arch = "x86_64")]
mod x86 {
    use std::arch::x86_64::*;
    use std::mem::transmute;

    use super::{ENTRIES, Job, PIECE, Piece, Simd};

    #[inline(always)]
    fn first<const LENGTH: usize>(bytes: &[u8]) -> [u8; LENGTH] {
        *bytes.first_chunk().expect("the caller has that many")
    }

    #[inline(always)]
    fn piece(bytes: &[u8], at: usize) -> __m128i {
        unsafe { transmute(first::<PIECE>(&bytes[at..at + PIECE])) }
    }

    #[inline(always)]
    fn put_pieces(pieces: &[[u8; PIECE]], bytes: &mut [u8], stride: usize) {
        for (index, piece) in pieces.iter().enumerate() {
            bytes[index * stride..][..PIECE].copy_from_slice(piece);
        }
    }

    /// Methods of a token, each of which is a few of its instructions.
    macro_rules! instructions {
        ($(fn $name:ident($($argument:ident: $type:ty),*) -> $result:ty $body:block)*) => {$(
            #[inline(always)]
            fn $name(self, $($argument: $type),*) -> $result {
                unsafe { $body }
            }
        )*};
    }

    #[derive(Clone, Copy, Debug)]
    pub struct Avx2(());

    impl Avx2 {
        pub fn detect() -> Option<Self> {
            (is_x86_feature_detected!("avx2") && is_x86_feature_detected!("popcnt"))
                .then_some(Self(()))
        }

        #[target_feature(enable = "avx2,popcnt")]
        pub fn run<J: Job>(self, job: J) -> J::Output {
            job.run(self)
        }
    }

    impl Simd for Avx2 {
        const WIDTH: usize = 32;
        type Vector = __m256i;
        /// Each piece is XORed with the one before it.
        type Table = [__m256i; ENTRIES / PIECE];

        instructions! {
            fn join(pieces: [&Piece; 4]) -> __m256i {
                _mm256_set_m128i(piece(pieces[1], 0), piece(pieces[0], 0))
            }
            fn scatter(vector: __m256i, bytes: &mut [u8], stride: usize) -> () {
                put_pieces(&transmute::<__m256i, [[u8; PIECE]; 2]>(vector), bytes, stride)
            }
            fn load(bytes: &[u8]) -> __m256i { transmute::<[u8; 32], __m256i>(first(bytes)) }
            fn or(a: __m256i, b: __m256i) -> __m256i { _mm256_or_si256(a, b) }
            fn xor(a: __m256i, b: __m256i) -> __m256i { _mm256_xor_si256(a, b) }
            fn max(a: __m256i, b: __m256i) -> __m256i { _mm256_max_epu8(a, b) }
            fn lower(a: __m256i, b: __m256i) -> __m256i { _mm256_subs_epu8(a, b) }
            fn top_bits(bytes: __m256i) -> u64 { u64::from(_mm256_movemask_epi8(bytes) as u32) }
            fn greater(a: __m256i, b: __m256i) -> __m256i { _mm256_cmpgt_epi8(a, b) }
            fn splat(byte: u8) -> __m256i { _mm256_set1_epi8(byte as i8) }
            fn add(a: __m256i, b: __m256i) -> __m256i { _mm256_add_epi8(a, b) }
            fn and(a: __m256i, b: __m256i) -> __m256i { _mm256_and_si256(a, b) }
            fn average(a: __m256i, b: __m256i) -> __m256i { _mm256_avg_epu8(a, b) }
            fn equal(a: __m256i, b: __m256i) -> __m256i { _mm256_cmpeq_epi8(a, b) }
            fn nibbles(bytes: __m256i) -> [__m256i; 2] {
                let (low, high) = (_mm256_set1_epi8(15), _mm256_srli_epi16::<4>(bytes));
                [_mm256_and_si256(bytes, low), _mm256_and_si256(high, low)]
            }
            fn zip(a: __m256i, b: __m256i) -> [__m256i; 2] {
                [_mm256_unpacklo_epi8(a, b), _mm256_unpackhi_epi8(a, b)]
            }
            fn shuffle(table: __m256i, at: __m256i) -> __m256i { _mm256_shuffle_epi8(table, at) }
            fn nonzero(bytes: __m256i) -> u64 {
                let zeros = _mm256_cmpeq_epi8(bytes, _mm256_setzero_si256());
                u64::from(!_mm256_movemask_epi8(zeros) as u32)
            }
            fn table(entries: &[u8; ENTRIES]) -> Self::Table {
                let mut table = [_mm256_broadcastsi128_si256(piece(entries, 0)); _];
                for at in (PIECE..ENTRIES).step_by(PIECE) {
                    let change = _mm_xor_si128(piece(entries, at - PIECE), piece(entries, at));
                    table[at / PIECE] = _mm256_broadcastsi128_si256(change);
                }
                table
            }
        }

        /// A shuffle gives 0 for a negative index. So the pieces up to the right one take part,
        /// and all but that one cancel out.
        #[inline(always)]
        fn lookup<const PIECES: usize>(self, table: &Self::Table, at: __m256i) -> __m256i {
            let mut found = self.shuffle(table[0], at);
            for (index, &change) in table[..PIECES].iter().enumerate().skip(1) {
                let within = self.add(at, self.splat(((index * PIECE) as u8).wrapping_neg()));
                found = self.xor(found, self.shuffle(change, within));
            }
            found
        }
    }

    #[derive(Clone, Copy, Debug)]
    pub struct Vbmi(());

    impl Vbmi {
        pub fn detect() -> Option<Self> {
            let has_all =
                is_x86_feature_detected!("avx512bw") && is_x86_feature_detected!("avx512vbmi");
            Avx2::detect().filter(|_| has_all).map(|_| Self(()))
        }

        #[target_feature(enable = "avx512bw,avx512vbmi,popcnt")]
        pub fn run<J: Job>(self, job: J) -> J::Output {
            job.run(self)
        }
    }

    impl Simd for Vbmi {
        const WIDTH: usize = 64;
        type Vector = __m512i;
        type Table = [__m512i; 2];

        instructions! {
            fn join(pieces: [&Piece; 4]) -> __m512i {
                let low = _mm256_set_m128i(piece(pieces[1], 0), piece(pieces[0], 0));
                let high = _mm256_set_m128i(piece(pieces[3], 0), piece(pieces[2], 0));
                _mm512_inserti64x4::<1>(_mm512_castsi256_si512(low), high)
            }
            fn scatter(vector: __m512i, bytes: &mut [u8], stride: usize) -> () {
                put_pieces(&transmute::<__m512i, [[u8; PIECE]; 4]>(vector), bytes, stride)
            }
            fn load(bytes: &[u8]) -> __m512i { transmute::<[u8; 64], __m512i>(first(bytes)) }
            fn or(a: __m512i, b: __m512i) -> __m512i { _mm512_or_si512(a, b) }
            fn xor(a: __m512i, b: __m512i) -> __m512i { _mm512_xor_si512(a, b) }
            fn max(a: __m512i, b: __m512i) -> __m512i { _mm512_max_epu8(a, b) }
            fn lower(a: __m512i, b: __m512i) -> __m512i { _mm512_subs_epu8(a, b) }
            fn top_bits(bytes: __m512i) -> u64 { _mm512_movepi8_mask(bytes) }
            fn greater(a: __m512i, b: __m512i) -> __m512i {
                _mm512_movm_epi8(_mm512_cmpgt_epi8_mask(a, b))
            }
            fn splat(byte: u8) -> __m512i { _mm512_set1_epi8(byte as i8) }
            fn add(a: __m512i, b: __m512i) -> __m512i { _mm512_add_epi8(a, b) }
            fn and(a: __m512i, b: __m512i) -> __m512i { _mm512_and_si512(a, b) }
            fn average(a: __m512i, b: __m512i) -> __m512i { _mm512_avg_epu8(a, b) }
            fn equal(a: __m512i, b: __m512i) -> __m512i {
                _mm512_movm_epi8(_mm512_cmpeq_epi8_mask(a, b))
            }
            fn nibbles(bytes: __m512i) -> [__m512i; 2] {
                let (low, high) = (_mm512_set1_epi8(15), _mm512_srli_epi16::<4>(bytes));
                [_mm512_and_si512(bytes, low), _mm512_and_si512(high, low)]
            }
            fn zip(a: __m512i, b: __m512i) -> [__m512i; 2] {
                [_mm512_unpacklo_epi8(a, b), _mm512_unpackhi_epi8(a, b)]
            }
            fn shuffle(table: __m512i, at: __m512i) -> __m512i { _mm512_shuffle_epi8(table, at) }
            fn nonzero(bytes: __m512i) -> u64 { _mm512_test_epi8_mask(bytes, bytes) }
            fn table(entries: &[u8; ENTRIES]) -> Self::Table {
                transmute::<[u8; ENTRIES], Self::Table>(*entries)
            }
        }

        #[inline(always)]
        fn lookup<const PIECES: usize>(self, table: &Self::Table, at: __m512i) -> __m512i {
            unsafe { _mm512_permutex2var_epi8(table[0], at, table[1]) }
        }
    }
}
