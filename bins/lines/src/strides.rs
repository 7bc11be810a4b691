//! The pieces in which vectors go through a chunk.

use std::ops::Range;

/// The bytes that one turn of a loop takes.
pub(crate) const STRIDE: usize = 128;
/// The bytes before a stride that can be seen with it.
pub(crate) const BEFORE: usize = 16;

pub(crate) type Stride = [u8; BEFORE + STRIDE];

/// The longest text in which a byte can count the lines of its lane without overflow.
pub(crate) const BLOCK: usize = 4096;

/// The whole strides of `text`, but for the first, which has nothing before it.
pub(crate) fn strides(text: &[u8]) -> Range<usize> {
    let start = STRIDE.min(text.len());
    start..text.len() - (text.len() - start) % STRIDE
}

#[inline(always)]
pub(crate) fn stride_at(text: &[u8], origin: usize) -> &Stride {
    text[origin - BEFORE..origin + STRIDE].first_chunk().expect("it has that length")
}

/// A stride at either end of `text`, with zeros for the bytes that lie outside.
pub(crate) fn padded_stride(text: &[u8], origin: usize) -> Stride {
    let inside = &text[origin.saturating_sub(BEFORE)..text.len().min(origin + STRIDE)];
    let mut stride = [0; _];
    stride[BEFORE.saturating_sub(origin)..][..inside.len()].copy_from_slice(inside);
    stride
}
