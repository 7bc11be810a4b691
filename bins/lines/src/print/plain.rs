//! Writing many short lines as plain text, without a branch for each.
//!
//! Every line is copied, with whatever follows it up to a fixed length. The place to write at then
//! moves on by as much as is wanted: the line, or nothing.

use crate::marks::Marks;
use crate::options::{LineOptions, Print};
use crate::raw::simd::Vectors;

/// A longer line is copied as it is.
const SHORT_LINE: usize = 64;

/// For a rejected and an accepted line, with one byte to spare.
const VERDICTS: [&[u8; 8]; 2] = [b"reject\t ", b"accept\t "];

pub(super) struct Plain {
    options: LineOptions,
    vectors: Option<Vectors>,
    ends: Marks,
    room: Vec<u8>,
}

impl Plain {
    /// Unless `options` ask for more than lines and their verdicts.
    pub fn new(options: LineOptions, vectors: Option<Vectors>) -> Option<Self> {
        let is_plain = !(options.json || options.number || options.which);
        is_plain.then(|| Self { options, vectors, ends: Marks::default(), room: Vec::new() })
    }

    /// The output for the lines that end in `chunk`, with `first` in place of the first.
    pub fn lines(&mut self, first: &[u8], chunk: &[u8], marks: &Marks) -> &[u8] {
        let (print, terminator) = (self.options.print, self.options.terminator());
        self.ends.find(terminator, chunk, self.vectors);
        let ends = self.ends.places();
        let prefix = if print == Print::Verdicts { VERDICTS[0].len() - 1 } else { 0 };
        let most = first.len() + chunk.len() + prefix * ends.len() + SHORT_LINE;
        self.room.resize(self.room.len().max(most), 0);

        let selected = [false, true].map(|accepted| usize::from(print.selects(accepted)));
        let (room, hides_return, mut at) =
            (&mut self.room[..], self.options.hides_return(), first.len());
        room[..at].copy_from_slice(first);
        for pair in ends.windows(2) {
            let (start, end, verdict) = (pair[0] + 1, pair[1], usize::from(marks.get(pair[1])));
            let length = end - start - usize::from(hides_return & (chunk[end - 1] == b'\r'));
            room[at..][..VERDICTS[0].len()].copy_from_slice(VERDICTS[verdict]);
            let line = &mut room[at + prefix..];
            match chunk[start..].first_chunk::<SHORT_LINE>() {
                Some(padded) if length <= SHORT_LINE => line[..SHORT_LINE].copy_from_slice(padded),
                _ => copy(&chunk[start..end], line),
            }
            line[length] = terminator;
            at += selected[verdict] * (prefix + length + 1);
        }
        &room[..at]
    }
}

/// Inlined, this would be merged with the short copy into one call.
#[inline(never)]
fn copy(line: &[u8], room: &mut [u8]) {
    room[..line.len()].copy_from_slice(line);
}
