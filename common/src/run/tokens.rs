//! Tokens as lines of text. The generated scanners print the same.

use std::io::{self, Write};

use crate::automaton::{Diagnostic, Unit, unfollowed};
use crate::run::{Token, TokenKind};
use crate::text::quote;

/// Appends `text` with escapes for backslashes and control characters.
fn escape(text: &[u8], out: &mut Vec<u8>) {
    for &byte in text {
        match byte {
            b'\\' | b'\n' | b'\r' | b'\t' => out.extend(byte.escape_ascii()),
            0..0x20 | 0x7F => out.extend(format!(r"\x{byte:02X}").bytes()),
            _ => out.push(byte),
        }
    }
}

/// A token's name as it is printed: as it is, but for control characters.
pub(crate) fn shown_name(name: &str) -> String {
    let shown = |letter: char| {
        if letter.is_control() { letter.escape_default().to_string() } else { letter.to_string() }
    };
    name.chars().map(shown).collect()
}

/// A place in a file. Lines and columns count from 1, and a column is one unit wide.
#[derive(Clone, Copy, Debug)]
pub(super) struct Place {
    pub offset: usize,
    pub line: usize,
    pub column: usize,
}

/// Writes the tokens of a [`TokenStream`](super::TokenStream), in order, with their lines and columns.
#[derive(Debug)]
pub struct TokenPrinter<'a> {
    name: &'a str,
    input: &'a [u8],
    unit: Unit,
    /// Where `input` begins in the file.
    origin: usize,
    /// The last place that has been located.
    place: Place,
    line: Vec<u8>,
}

impl<'a> TokenPrinter<'a> {
    /// `input` begins at `place` in the file that has this `name`.
    pub(super) fn new(name: &'a str, input: &'a [u8], unit: Unit, place: Place) -> Self {
        Self { name, input, unit, origin: place.offset, place, line: Vec::new() }
    }

    /// The place of byte `at` of the input, which must not be before the last token.
    pub(super) fn locate(&mut self, at: usize) -> Place {
        let mut passed = &self.input[self.place.offset - self.origin..at];
        if let Some(last) = memchr::memrchr(b'\n', passed) {
            self.place.line += memchr::memchr_iter(b'\n', passed).count();
            self.place.column = 1;
            passed = &passed[last + 1..];
        }
        self.place.column +=
            passed.iter().filter(|&byte| self.unit == Unit::Byte || byte & 0xC0 != 0x80).count();
        self.place.offset = self.origin + at;
        self.place
    }

    /// Writes `line:column`, the name and the text, with tabs between them.
    pub fn write(&mut self, token: &Token, out: &mut dyn Write) -> io::Result<()> {
        let Place { line, column, .. } = self.locate(token.span.start);
        self.line.clear();
        for (number, after) in [(line, b':'), (column, b'\t')] {
            self.line.extend_from_slice(itoa::Buffer::new().format(number).as_bytes());
            self.line.push(after);
        }
        match name(token).unwrap_or_default() {
            name if name.contains(char::is_control) => self.line.extend(shown_name(name).bytes()),
            name => self.line.extend(name.bytes()),
        }
        self.line.push(b'\t');
        escape(&self.input[token.span.clone()], &mut self.line);
        self.line.push(b'\n');
        out.write_all(&self.line)
    }

    /// Writes a JSON object on a line.
    pub fn write_json(&mut self, token: &Token, out: &mut dyn Write) -> io::Result<()> {
        let Place { line, column, .. } = self.locate(token.span.start);
        let object = serde_json::json!({
            "line": line,
            "column": column,
            "token": name(token),
            "text": String::from_utf8_lossy(&self.input[token.span.clone()]),
            "start": self.origin + token.span.start,
            "end": self.origin + token.span.end,
        });
        writeln!(out, "{object}")
    }

    /// Says why `token` has no name.
    pub fn complaint(&mut self, token: &Token) -> Diagnostic {
        let Place { line, column, .. } = self.locate(token.span.start);
        let mut complaint = match token.kind {
            TokenKind::Unfollowed(cause) => unfollowed(cause),
            _ => Diagnostic::new(format!(
                "no rule matches {}",
                quote(&self.input[token.span.clone()])
            )),
        };
        if token.kind == TokenKind::Underflow {
            complaint =
                complaint.help("its rule pops the stack of start conditions, which is empty");
        }
        complaint.within(format!("{}:{line}:{column}", self.name))
    }
}

fn name<'a>(token: &Token<'a>) -> Option<&'a str> {
    match token.kind {
        TokenKind::Named(name) => Some(name),
        TokenKind::Unmatched | TokenKind::Underflow | TokenKind::Unfollowed(_) => None,
    }
}
