//! The start of an input, which may have a byte-order mark.

use std::io::{self, Read};

use super::options::LineOptions;
use statepipe_common::text::{decoding, utf8_mark};
use statepipe_common::{Diagnostic, Error, Result};

/// The most bytes that are waited for.
const HEAD: usize = 4096;

/// The first line, or as much of it as is waited for, and perhaps more.
pub(crate) struct Head {
    bytes: Vec<u8>,
    is_all: bool,
}

impl Head {
    /// With [`LineOptions::raw`], nothing is read.
    pub fn read(input: &mut impl Read, options: LineOptions) -> Result<Self> {
        let (mut bytes, mut is_all) = (Vec::new(), false);
        let has_line = |bytes: &[u8]| bytes.contains(&options.terminator());
        while !options.raw && !is_all && bytes.len() < HEAD && !has_line(&bytes) {
            let mut more = [0; HEAD];
            match input.read(&mut more[..HEAD - bytes.len()]) {
                Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
                Ok(0) => is_all = true,
                length => bytes.extend(&more[..length.map_err(unreadable)?]),
            }
        }
        let is_one_line = options.strips_return() && !has_line(&bytes);
        // In UTF-16, the byte of a carriage return is also a half of other characters.
        if is_one_line && utf8_mark(&bytes).is_some() && bytes.trim_ascii_end().contains(&b'\r') {
            return Diagnostic::ambiguous("a carriage return alone may end a line, or be a symbol")
                .help(r"for line ends, put tr '\r' '\n' in front; for a symbol, give --raw")
                .fail();
        }
        Ok(Self { bytes, is_all })
    }

    /// Where the text begins, unless it has to be decoded.
    pub fn origin(&self) -> Option<usize> {
        utf8_mark(&self.bytes)
    }
}

impl LineOptions {
    /// `input` as lines are read from it: in UTF-8, without a byte-order mark.
    pub fn decode<'a>(self, mut input: impl Read + 'a) -> Result<Box<dyn Read + 'a>> {
        let Head { bytes, is_all } = Head::read(&mut input, self)?;
        Ok(decoding(bytes, input.take(if is_all { 0 } else { u64::MAX })))
    }
}

pub(crate) fn unreadable(error: io::Error) -> io::Error {
    io::Error::new(error.kind(), Error::from(Diagnostic::new(format!("cannot read it: {error}"))))
}
