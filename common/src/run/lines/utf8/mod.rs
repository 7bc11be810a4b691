//! Checking UTF-8 that arrives in chunks, and rejecting the lines that fail.

use std::ops::Range;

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
    /// What a census has found `sound` needs no check, but for the characters at its two ends.
    pub fn strike(
        &mut self,
        chunk: &[u8],
        sound: Range<usize>,
        terminator: u8,
        marks: &mut Marks,
    ) -> bool {
        let last_character = sound.clone().rfind(|&at| !matches!(chunk[at], 0x80..0xC0));
        let trusted = sound.start..last_character.unwrap_or(0);
        let in_head = self.strike_from(0..0, &chunk[..sound.start], terminator, marks);
        self.strike_from(trusted, chunk, terminator, marks) || in_head
    }

    /// Whether the line that has not ended would be invalid if it did.
    pub fn is_in_doubt(&self) -> bool {
        self.is_spoilt || !self.unfinished.is_empty()
    }

    /// Goes on from the start of `trusted`.
    fn strike_from(
        &mut self,
        trusted: Range<usize>,
        chunk: &[u8],
        terminator: u8,
        marks: &mut Marks,
    ) -> bool {
        let (mut at, mut has_struck) = (trusted.start, false);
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
                at = at.max(trusted.end);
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
