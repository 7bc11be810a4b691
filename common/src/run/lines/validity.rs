//! Checking UTF-8 that arrives in chunks, and rejecting the lines that fail.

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
    pub fn strike(&mut self, chunk: &[u8], terminator: u8, marks: &mut Marks) -> bool {
        let (mut at, mut has_struck) = (0, false);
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
