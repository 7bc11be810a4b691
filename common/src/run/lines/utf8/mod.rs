//! Checking UTF-8 that arrives in chunks, and rejecting the lines that fail.

mod statistics;

use std::ops::Range;

pub(super) use statistics::Statistics;

use super::marks::Marks;

/// Whether one of the whole lines in `chunk` is not UTF-8.
pub(super) fn has_invalid_line(chunk: &[u8], terminator: u8) -> bool {
    let ends = memchr::memchr(terminator, chunk).zip(memchr::memrchr(terminator, chunk));
    ends.is_some_and(|(first, last)| simdutf8::basic::from_utf8(&chunk[first..last]).is_err())
}

#[derive(Default)]
pub(super) struct Validity {
    /// The start of a character that the last chunk cut off.
    unfinished: Vec<u8>,
    /// Whether the line that has not ended yet is known to be invalid.
    is_invalid: bool,
}

impl Validity {
    /// Takes the marks off the invalid lines that end in `chunk`. Returns whether there was one.
    /// What the [`Statistics`] have found `valid` needs no check, but for the characters at its two ends.
    pub fn reject_invalid(
        &mut self,
        chunk: &[u8],
        valid: Range<usize>,
        terminator: u8,
        marks: &mut Marks,
    ) -> bool {
        let last_character = valid.clone().rfind(|&at| !matches!(chunk[at], 0x80..0xC0));
        let trusted = valid.start..last_character.unwrap_or(0);
        let in_head = self.reject_from(0..0, &chunk[..valid.start], terminator, marks);
        self.reject_from(trusted, chunk, terminator, marks) || in_head
    }

    /// Whether the line that has not ended would be invalid if it did.
    pub fn is_in_doubt(&self) -> bool {
        self.is_invalid || !self.unfinished.is_empty()
    }

    /// Goes on from the start of `trusted`.
    fn reject_from(
        &mut self,
        trusted: Range<usize>,
        chunk: &[u8],
        terminator: u8,
        marks: &mut Marks,
    ) -> bool {
        let (mut at, mut has_rejected) = (trusted.start, false);
        while at < chunk.len() {
            if self.is_invalid {
                let Some(length) = memchr::memchr(terminator, &chunk[at..]) else { break };
                marks.put(at + length, false);
                at += length + 1;
                (self.is_invalid, has_rejected) = (false, true);
            } else if !self.unfinished.is_empty() {
                self.unfinished.push(chunk[at]);
                let error = str::from_utf8(&self.unfinished).err();
                self.is_invalid = error.is_some_and(|it| it.error_len().is_some());
                if self.is_invalid || error.is_none() {
                    self.unfinished.clear();
                }
                // The byte that makes a character invalid may end its line.
                at += usize::from(!self.is_invalid);
            } else {
                at = at.max(trusted.end);
                let Err(error) = simdutf8::compat::from_utf8(&chunk[at..]) else { break };
                at += error.valid_up_to() + 1;
                self.is_invalid = error.error_len().is_some();
                if !self.is_invalid {
                    self.unfinished.push(chunk[at - 1]);
                }
            }
        }
        has_rejected
    }
}
