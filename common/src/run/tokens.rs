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

/// Writes the tokens of one input, which must come in order, with their lines and columns.
#[derive(Debug)]
pub struct Printer<'a> {
    input: &'a [u8],
    unit: Unit,
    /// An offset in the input, and its line and column.
    place: (usize, usize, usize),
    line: Vec<u8>,
}

impl<'a> Printer<'a> {
    /// Lines and columns count from 1, and a column is one `unit` wide.
    pub fn new(input: &'a [u8], unit: Unit) -> Self {
        Self { input, unit, place: (0, 1, 1), line: Vec::new() }
    }

    /// A printer for a part of a stream, which begins at this line and column.
    #[doc(hidden)]
    pub fn starting_at(self, (line, column): (usize, usize)) -> Self {
        Self { place: (0, line, column), ..self }
    }

    /// The line and column of `offset`, which must not be before the last token.
    #[doc(hidden)]
    pub fn locate(&mut self, offset: usize) -> (usize, usize) {
        let (known, mut line, mut column) = self.place;
        let mut passed = &self.input[known..offset];
        if let Some(last) = memchr::memrchr(b'\n', passed) {
            (line, column) = (line + memchr::memchr_iter(b'\n', passed).count(), 1);
            passed = &passed[last + 1..];
        }
        column +=
            passed.iter().filter(|&byte| self.unit == Unit::Byte || byte & 0xC0 != 0x80).count();
        self.place = (offset, line, column);
        (line, column)
    }

    /// Writes `line:column`, the name and the text, with tabs between them.
    pub fn write(&mut self, token: &Token, out: &mut dyn Write) -> io::Result<()> {
        let (line, column) = self.locate(token.span.start);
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

    /// Writes a JSON object on a line. The input stands `origin` bytes into its file.
    pub fn write_json(
        &mut self,
        token: &Token,
        origin: usize,
        out: &mut dyn Write,
    ) -> io::Result<()> {
        let (line, column) = self.locate(token.span.start);
        let object = serde_json::json!({
            "line": line,
            "column": column,
            "token": name(token),
            "text": String::from_utf8_lossy(&self.input[token.span.clone()]),
            "start": origin + token.span.start,
            "end": origin + token.span.end,
        });
        writeln!(out, "{object}")
    }

    /// Says why `token` has no name. It is in the file called `source`.
    pub fn complaint(&mut self, token: &Token, source: &str) -> Diagnostic {
        let (line, column) = self.locate(token.span.start);
        let complaint = match token.kind {
            TokenKind::Unfollowed(cause) => unfollowed(cause),
            _ => Diagnostic::new(format!(
                "no rule matches {}",
                quote(&self.input[token.span.clone()])
            )),
        };
        complaint.within(format!("{source}:{line}:{column}"))
    }
}

fn name<'a>(token: &Token<'a>) -> Option<&'a str> {
    match token.kind {
        TokenKind::Named(name) => Some(name),
        TokenKind::Unmatched | TokenKind::Unfollowed(_) => None,
    }
}
