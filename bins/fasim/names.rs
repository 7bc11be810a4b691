//! `-H`: the name of its file before each line.

use std::io::{self, Write};

use crate::Args;

/// Puts a prefix before each line that is written through it.
pub struct Named<'a> {
    out: &'a mut dyn Write,
    prefix: String,
    /// How many bytes of a line the prefix replaces: in JSON, the opening brace.
    replaced: usize,
    terminator: u8,
    is_within_line: bool,
}

impl<'a> Named<'a> {
    pub fn new(name: &str, args: &Args, out: &'a mut dyn Write) -> Self {
        let (prefix, replaced) = if args.json {
            (format!("{{\"file\":{},", serde_json::Value::from(name)), 1)
        } else {
            (format!("{name}:"), 0)
        };
        let terminator = if args.null && !args.json { b'\0' } else { b'\n' };
        Self { out, prefix, replaced, terminator, is_within_line: false }
    }
}

impl Write for Named<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        for mut piece in bytes.split_inclusive(|&byte| byte == self.terminator) {
            if !self.is_within_line {
                self.out.write_all(self.prefix.as_bytes())?;
                piece = &piece[self.replaced..];
            }
            self.out.write_all(piece)?;
            self.is_within_line = piece.last() != Some(&self.terminator);
        }
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        self.out.flush()
    }
}
