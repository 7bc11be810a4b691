//! A bit for each byte of a chunk, set where an accepted line ends.

use super::simd::{Job, Simd, Vectors};
use crate::algorithms::closure::ones;

/// The bit for byte `i` is bit `i % 8` of `bits[i / 8]`. There is room for whole words.
#[derive(Debug, Default, PartialEq)]
pub(super) struct Marks {
    bits: Vec<u8>,
}

impl Marks {
    /// Becomes the marks of `length` bytes, with none set.
    pub fn reset(&mut self, length: usize) {
        self.bits.clear();
        self.bits.resize(length.div_ceil(64) * 8, 0);
    }

    #[inline]
    pub fn get(&self, at: usize) -> bool {
        self.bits[at / 8] >> (at % 8) & 1 == 1
    }

    #[inline]
    pub fn put(&mut self, at: usize, is_set: bool) {
        let bits = &mut self.bits[at / 8];
        *bits = *bits & !(1 << (at % 8)) | u8::from(is_set) << (at % 8);
    }

    /// The bits from byte `at` on, which must be a multiple of 8.
    pub fn packed_from(&mut self, at: usize) -> &mut [u8] {
        debug_assert!(at.is_multiple_of(8));
        &mut self.bits[at / 8..]
    }

    fn words(&self) -> impl Iterator<Item = u64> {
        self.bits.as_chunks().0.iter().map(|&word| u64::from_le_bytes(word))
    }

    pub fn count(&self, vectors: Option<Vectors>) -> u64 {
        vectors.map_or_else(|| self.sum(), |vectors| vectors.run(self))
    }

    #[inline(always)]
    fn sum(&self) -> u64 {
        let mut sum = 0;
        for &word in self.bits.as_chunks().0 {
            sum += u64::from(u64::from_le_bytes(word).count_ones());
        }
        sum
    }

    /// The places of the marks, in order.
    pub fn places(&self) -> Vec<usize> {
        ones(&self.words().collect::<Vec<_>>()).collect()
    }
}

/// The compiler turns the sum into vector code, if it may use that.
impl Job for &Marks {
    type Output = u64;

    #[inline(always)]
    fn run<S: Simd>(self, _: S) -> u64 {
        self.sum()
    }
}
