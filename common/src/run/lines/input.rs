//! The start of an input, which tells its encoding.

use std::io::{self, Read};

use super::options::{LineOptions, Tally};
use crate::automaton::{Diagnostic, Result, Unit};
use crate::text::{Encoding, decoding};

/// The most bytes that are waited for, and those from which UTF-16 is guessed.
const HEAD: usize = 4096;
const GUESSED: usize = 128;

/// What the first bytes say. It does not depend on how they are cut into reads.
pub(super) struct Head {
    bytes: Vec<u8>,
    is_all: bool,
    pub encoding: Encoding,
    /// The length of the byte-order mark.
    pub mark: usize,
}

impl Head {
    /// Waits for no more than the first line, unless that looks like UTF-16.
    pub fn read(
        input: &mut impl Read,
        options: LineOptions,
        unit: Unit,
        tally: &mut Tally,
    ) -> Result<Self> {
        let (mut bytes, mut is_all) = (Vec::new(), false);
        let first_line = |bytes: &[u8]| memchr::memchr(options.terminator(), bytes);
        let may_be_utf16 = |bytes: &[u8]| {
            !options.nul
                && unit != Unit::Byte
                && bytes[..first_line(bytes).unwrap_or(bytes.len())].contains(&0)
        };
        while !options.raw
            && !is_all
            && bytes.len() < HEAD
            && (first_line(&bytes).is_none() || may_be_utf16(&bytes) && bytes.len() < GUESSED)
        {
            let mut more = [0; HEAD];
            match input.read(&mut more[..HEAD - bytes.len()]) {
                Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
                Ok(0) => is_all = true,
                length => bytes.extend(&more[..length.map_err(unreadable)?]),
            }
        }
        let (encoding, mark) = Encoding::sniff(&bytes, may_be_utf16(&bytes))?;
        tally.lone_returns |= options.strips_return()
            && first_line(&bytes).is_none()
            && bytes.trim_ascii_end().contains(&b'\r');
        Ok(Self { bytes, is_all, encoding, mark })
    }

    /// The whole text as UTF-8, given the rest of the input.
    pub fn decode<'a>(mut self, rest: impl Read + 'a) -> Box<dyn Read + 'a> {
        let rest = rest.take(if self.is_all { 0 } else { u64::MAX });
        decoding(io::Cursor::new(self.bytes.split_off(self.mark)).chain(rest), self.encoding)
    }
}

impl LineOptions {
    /// `input` as the lines of an automaton on `unit` are read from it: in UTF-8, without a mark.
    #[doc(hidden)]
    pub fn decode<'a>(
        self,
        mut input: impl Read + 'a,
        unit: Unit,
        tally: &mut Tally,
    ) -> Result<Box<dyn Read + 'a>> {
        Ok(Head::read(&mut input, self, unit, tally)?.decode(input))
    }
}

pub(super) fn unreadable(error: io::Error) -> io::Error {
    Diagnostic::new(format!("cannot read it: {error}")).into_io(error.kind())
}
