//! Checking UTF-8 that arrives in chunks, and rejecting the lines that fail.

use super::finder::{BLOCK, Census};
use super::marks::Marks;

#[derive(Default)]
pub(super) struct Validity {
    /// The start of a character that the last chunk cut off.
    unfinished: Vec<u8>,
    /// Whether the line that has not ended yet is known to be invalid.
    is_spoilt: bool,
}

impl Validity {
    /// Takes the marks off the invalid lines that end in `chunk`. Returns whether there was one.
    /// A `census` tells which blocks need no check.
    pub fn strike(
        &mut self,
        chunk: &[u8],
        census: Option<Census>,
        terminator: u8,
        marks: &mut Marks,
    ) -> bool {
        let (mut wide, mut at, mut has_struck) =
            (census.map_or(u64::MAX, |it| it.wide_blocks), 0, false);
        while at < chunk.len() {
            let is_due = wide & 1 == 1 || self.is_spoilt || !self.unfinished.is_empty();
            let blocks = wide.trailing_ones().max(1);
            let end = chunk.len().min(at + blocks as usize * BLOCK);
            if is_due {
                has_struck |= self.strike_from(at, &chunk[..end], terminator, marks);
            }
            (at, wide) = (end, wide.unbounded_shr(blocks));
        }
        has_struck
    }

    fn strike_from(
        &mut self,
        mut at: usize,
        chunk: &[u8],
        terminator: u8,
        marks: &mut Marks,
    ) -> bool {
        let mut has_struck = false;
        while at < chunk.len() {
            if self.is_spoilt {
                let Some(length) = memchr::memchr(terminator, &chunk[at..]) else { break };
                marks.put(at + length, false);
                at += length + 1;
                (self.is_spoilt, has_struck) = (false, true);
            } else if !self.unfinished.is_empty() {
                self.unfinished.push(chunk[at]);
                let fault = str::from_utf8(&self.unfinished).err();
                self.is_spoilt = fault.is_some_and(|it| it.error_len().is_some());
                if self.is_spoilt || fault.is_none() {
                    self.unfinished.clear();
                }
                // The byte that spoils a character may end its line.
                at += usize::from(!self.is_spoilt);
            } else {
                let Err(fault) = simdutf8::compat::from_utf8(&chunk[at..]) else { break };
                at += fault.valid_up_to() + 1;
                self.is_spoilt = fault.error_len().is_some();
                if !self.is_spoilt {
                    self.unfinished.push(chunk[at - 1]);
                }
            }
        }
        has_struck
    }
}
