//! The pieces in which vectors go through a chunk.

use std::ops::Range;

/// So many bytes are taken in one turn of a loop, and so many before them can be seen.
pub(super) const STRIDE: usize = 128;
pub(super) const BEFORE: usize = 16;

pub(super) type Stride = [u8; BEFORE + STRIDE];

/// A byte can count the lines in one lane of so many bytes.
pub(super) const BLOCK: usize = 4096;

/// The whole strides of `text`, but for the first, which has nothing before it.
pub(super) fn strides(text: &[u8]) -> Range<usize> {
    let start = STRIDE.min(text.len());
    start..text.len() - (text.len() - start) % STRIDE
}

#[inline(always)]
pub(super) fn stride_at(text: &[u8], origin: usize) -> &Stride {
    text[origin - BEFORE..origin + STRIDE].first_chunk().expect("it has that length")
}

/// A stride at either end of `text`, with zeros for the bytes that lie outside.
pub(super) fn padded_stride(text: &[u8], origin: usize) -> Stride {
    let inside = &text[origin.saturating_sub(BEFORE)..text.len().min(origin + STRIDE)];
    let mut stride = [0; _];
    stride[BEFORE.saturating_sub(origin)..][..inside.len()].copy_from_slice(inside);
    stride
}
