//! Making chunks that an automaton on characters can trust.
//!
//! A chunk never ends within a character. Where it is not UTF-8, the DFA walks a copy, in which each
//! invalid byte has become [`LineTable::STAND_IN`]. The copy has the same length, so its marks fit the original.

mod statistics;

use std::io::{self, BufRead};
use std::ops::Range;

use simdutf8::compat::from_utf8;
use statepipe_common::run::LineTable;
pub(super) use statistics::Statistics;

fn continues(byte: u8) -> bool {
    matches!(byte, 0x80..0xC0)
}

/// `text`, or else `copy` made from it. What the [`Statistics`] have found `valid` needs no check,
/// but for the characters at its two ends.
pub(super) fn repaired<'a>(text: &'a [u8], valid: Range<usize>, copy: &'a mut Vec<u8>) -> &'a [u8] {
    let last_character = valid.clone().rfind(|&at| !continues(text[at])).unwrap_or(0);
    let is_head_sound =
        from_utf8(&text[..valid.start]).err().is_none_or(|it| it.error_len().is_none());
    if is_head_sound && simdutf8::basic::from_utf8(&text[last_character..]).is_ok() {
        return text;
    }
    text.clone_into(copy);
    let mut at = 0;
    while let Err(error) = from_utf8(&copy[at..]) {
        at += error.valid_up_to();
        copy[at] = LineTable::STAND_IN;
        at += 1;
    }
    copy
}

/// How many bytes at the end of `text` begin a character and do not finish it.
fn unfinished(text: &[u8]) -> usize {
    let last = text.iter().rev().take(3).zip(1..).find(|&(&byte, _)| !continues(byte));
    match last {
        Some((byte, count)) if count < byte.leading_ones() as usize => count,
        _ => 0,
    }
}

/// Cuts a stream into chunks, between its characters if it `has_characters`.
pub(super) struct Chunks<R> {
    input: R,
    has_characters: bool,
    /// How much of the input's buffer the last chunk is.
    taken: usize,
    /// A character that came in two reads.
    joined: Vec<u8>,
}

impl<R: BufRead> Chunks<R> {
    pub fn new(input: R, has_characters: bool) -> Self {
        Self { input, has_characters, taken: 0, joined: Vec::new() }
    }

    /// The next chunk, which is empty only at the end. `most` says how much of some bytes to take.
    pub fn next(&mut self, most: impl Fn(&[u8]) -> usize) -> io::Result<&[u8]> {
        self.release();
        if self.peek()?.is_none() {
            return Ok(&[]);
        }
        let held = self.input.fill_buf()?;
        let held = &held[..most(held)];
        self.taken = held.len() - if self.has_characters { unfinished(held) } else { 0 };
        if self.taken > 0 {
            // A file may have been cut short since.
            let held = self.input.fill_buf()?;
            return Ok(&held[..self.taken.min(held.len())]);
        }
        held.clone_into(&mut self.joined);
        self.input.consume(self.joined.len());
        while unfinished(&self.joined) > 0
            && let Some(byte) = self.peek()?.filter(|&byte| continues(byte))
        {
            self.joined.push(byte);
            self.input.consume(1);
        }
        Ok(&self.joined)
    }

    /// Lets the input go past the last chunk.
    pub fn release(&mut self) {
        self.input.consume(std::mem::take(&mut self.taken));
    }

    fn peek(&mut self) -> io::Result<Option<u8>> {
        loop {
            match self.input.fill_buf() {
                Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
                held => return Ok(held?.first().copied()),
            }
        }
    }
}
