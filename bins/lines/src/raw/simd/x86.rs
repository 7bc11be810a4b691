//! AVX2, and AVX-512 with VBMI.

use std::arch::x86_64::*;
use std::mem::transmute;

use super::{ENTRIES, Job, PIECE, Piece, Simd, first, put_pieces};

#[inline(always)]
fn piece(bytes: &[u8], at: usize) -> __m128i {
    unsafe { transmute(first::<PIECE>(&bytes[at..at + PIECE])) }
}

#[derive(Clone, Copy, Debug)]
pub struct Avx2(());

impl Avx2 {
    pub fn detect() -> Option<Self> {
        (is_x86_feature_detected!("avx2") && is_x86_feature_detected!("popcnt")).then_some(Self(()))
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
