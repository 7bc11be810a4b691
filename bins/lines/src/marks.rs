//! A bit for each byte of a chunk, set where an accepted line ends.

use crate::raw::simd::{Job, Simd, Vectors};

/// The length of a block, in bytes of bits. A block is cleared and counted as a whole.
const BLOCK: usize = 256;

/// How many bytes are read at once. They stay in a core's own cache, and all lanes divide them.
pub(crate) const CHUNK: usize = 120 << 10;

/// For a search that passes over most lines. There can be marks for no more.
pub(crate) const LONG_CHUNK: usize = 8 * CHUNK;

type Used = [u64; (LONG_CHUNK / (8 * BLOCK)).div_ceil(64)];

/// The positions of the set bits, in rising order.
#[inline(always)]
fn ones(mut bits: u64) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let lowest = (bits != 0).then(|| bits.trailing_zeros() as usize)?;
        bits &= bits - 1;
        Some(lowest)
    })
}

#[inline(always)]
fn blocks(used: Used) -> impl Iterator<Item = usize> {
    (0..used.len()).flat_map(move |word| ones(used[word]).map(move |bit| 64 * word + bit))
}

/// The bit for byte `i` is bit `i % 8` of `bits[i / 8]`. There is room for whole blocks.
#[derive(Debug, Default)]
pub(crate) struct Marks {
    bits: Vec<u8>,
    /// How many the text has. Those beyond are clear.
    blocks: usize,
    /// A bit for each block that may have a mark. A search leaves most without one.
    used: Used,
}

impl Marks {
    /// Becomes the marks of `length` bytes, with none set.
    pub fn reset(&mut self, length: usize) {
        assert!(length <= LONG_CHUNK);
        for block in blocks(std::mem::take(&mut self.used)) {
            self.bits[block * BLOCK..][..BLOCK].fill(0);
        }
        self.blocks = length.div_ceil(8 * BLOCK);
        self.bits.resize(self.bits.len().max(self.blocks * BLOCK), 0);
    }

    /// Becomes the places of `byte` in `text`.
    pub fn find(&mut self, byte: u8, text: &[u8], vectors: Option<Vectors>) {
        self.reset(text.len());
        let bits = self.packed_from(0);
        let done = vectors.map_or(0, |vectors| vectors.run(Finding { byte, text, bits }));
        for at in memchr::memchr_iter(byte, &text[done..]) {
            self.put(done + at, true);
        }
    }

    #[inline]
    pub fn get(&self, at: usize) -> bool {
        self.bits[at / 8] >> (at % 8) & 1 == 1
    }

    #[inline]
    pub fn put(&mut self, at: usize, is_set: bool) {
        let bits = &mut self.bits[at / 8];
        *bits = *bits & !(1 << (at % 8)) | u8::from(is_set) << (at % 8);
        let block = at / 8 / BLOCK;
        self.used[block / 64] |= u64::from(is_set) << (block % 64);
    }

    /// The bits from byte `at` on, which must be a multiple of 8.
    pub fn packed_from(&mut self, at: usize) -> &mut [u8] {
        debug_assert!(at.is_multiple_of(8));
        for block in at / 8 / BLOCK..self.blocks {
            self.used[block / 64] |= 1 << (block % 64);
        }
        &mut self.bits[at / 8..self.blocks * BLOCK]
    }

    #[inline(always)]
    fn words(&self, block: usize) -> &[[u8; 8]] {
        self.bits[block * BLOCK..][..BLOCK].as_chunks().0
    }

    pub fn count(&self, vectors: Option<Vectors>) -> u64 {
        vectors.map_or_else(|| self.sum(), |vectors| vectors.run(self))
    }

    #[inline(always)]
    fn sum(&self) -> u64 {
        let mut sum = 0;
        for block in blocks(self.used) {
            for &word in self.words(block) {
                sum += u64::from(u64::from_le_bytes(word).count_ones());
            }
        }
        sum
    }

    /// The places of the marks, in order.
    pub fn places(&self) -> Vec<usize> {
        let mut places = Vec::new();
        for block in blocks(self.used) {
            // To try each word would be a branch that cannot be foreseen.
            let (words, mut with_marks) = (self.words(block), 0);
            for (index, &word) in words.iter().enumerate() {
                with_marks |= u64::from(word != [0; 8]) << index;
            }
            for index in ones(with_marks) {
                let origin = 8 * (block * BLOCK + 8 * index);
                for bit in ones(u64::from_le_bytes(words[index])) {
                    places.push(origin + bit);
                }
            }
        }
        places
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

/// Marks a byte in the whole vectors of a text, and tells how long those are.
struct Finding<'a> {
    byte: u8,
    text: &'a [u8],
    bits: &'a mut [u8],
}

impl Job for Finding<'_> {
    type Output = usize;

    #[inline(always)]
    fn run<S: Simd>(self, simd: S) -> usize {
        let places = self.bits.chunks_exact_mut(S::WIDTH / 8).zip(self.text.chunks_exact(S::WIDTH));
        for (bits, bytes) in places {
            let found = simd.top_bits(simd.equal(simd.load(bytes), simd.splat(self.byte)));
            bits.copy_from_slice(&found.to_le_bytes()[..S::WIDTH / 8]);
        }
        self.text.len() - self.text.len() % S::WIDTH
    }
}
