//! The tokens of a stream, of which only a part is held at a time.
//!
//! A part is scanned up to the first token that more input could change. What is left is moved to the
//! front of the buffer, and the next read is put after it.

use std::io::{self, ErrorKind, Read};

use super::scan::{Progress, Token, TokenKind, Tokenizer};
use super::tokens::{Place, TokenPrinter};
use crate::automaton::{Diagnostic, Limits, Result, Unit};
use crate::text::decoding;

/// How much is read at once.
const CHUNK: usize = 128 << 10;
/// The length of the longest byte-order mark.
const LONGEST_MARK: u64 = 3;

/// A stream that a [`Tokenizer`] goes through, in the memory of a chunk or else of its longest token.
pub struct TokenStream<'a> {
    tokenizer: &'a Tokenizer,
    name: &'a str,
    input: Box<dyn Read + 'a>,
    buffer: Vec<u8>,
    /// How many bytes at the front of `buffer` are left from the last part.
    held: usize,
    /// Where `buffer` begins in the file.
    place: Place,
    progress: Progress,
}

impl<'a> TokenStream<'a> {
    /// `name` is what messages call the `input`. As in flex, a scanner of bytes sees every byte. One of
    /// characters sees the decoded text without its byte-order mark, unless it `is_raw`.
    pub fn new(
        tokenizer: &'a Tokenizer,
        name: &'a str,
        mut input: impl Read + 'a,
        is_raw: bool,
    ) -> Result<Self> {
        let mut head = Vec::new();
        if !is_raw && tokenizer.unit != Unit::Byte {
            let read = input.by_ref().take(LONGEST_MARK).read_to_end(&mut head);
            read.map_err(|error| unreadable(name, &error))?;
        }
        let place =
            Place { offset: crate::text::utf8_mark(&head).unwrap_or(0), line: 1, column: 1 };
        let input = decoding(head, input);
        Ok(Self {
            tokenizer,
            name,
            input,
            buffer: vec![0; CHUNK],
            held: 0,
            place,
            progress: Progress::default(),
        })
    }

    /// Waits for more input, and gives its tokens to `visit`. Returns whether the stream goes on.
    ///
    /// It fails at a token whose action only C can run.
    #[inline]
    pub fn next_part(
        &mut self,
        limits: &Limits,
        mut visit: impl FnMut(&Token, &mut TokenPrinter) -> io::Result<()>,
    ) -> Result<bool> {
        // A long token is scanned again only when it has doubled, which keeps the time linear.
        let wanted = if self.held < CHUNK / 16 { 1 } else { self.held };
        if self.held + wanted > self.buffer.len() {
            limits.check_memory(self.held)?;
            self.buffer.resize(self.held + wanted, 0);
        }
        let read = read_at_least(&mut self.input, &mut self.buffer[self.held..], wanted);
        let read = read.map_err(|error| unreadable(self.name, &error))?;
        let is_last = read < wanted;
        let length = self.held + read;

        let part = &self.buffer[..length];
        let mut tokens =
            self.tokenizer.tokens_of_part(part, std::mem::take(&mut self.progress), is_last);
        let mut printer = TokenPrinter::new(self.name, part, self.tokenizer.unit, self.place);
        for token in tokens.by_ref() {
            if matches!(token.kind, TokenKind::Unfollowed(_)) {
                return printer.complaint(&token).fail();
            }
            visit(&token, &mut printer)?;
        }

        let (taken, progress) = tokens.unread();
        self.progress = progress;
        if !is_last {
            self.place = printer.locate(taken);
        }
        self.held = length - taken;
        self.buffer.copy_within(taken..length, 0);
        Ok(!is_last)
    }
}

fn unreadable(name: &str, error: &io::Error) -> Diagnostic {
    Diagnostic::new(format!("cannot read it: {error}")).within(name)
}

/// Reads fewer than `least` bytes only at the end.
fn read_at_least(input: &mut impl Read, buffer: &mut [u8], least: usize) -> io::Result<usize> {
    let mut length = 0;
    while length < least {
        match input.read(&mut buffer[length..]) {
            Ok(0) => break,
            Ok(more) => length += more,
            Err(error) if error.kind() == ErrorKind::Interrupted => {}
            Err(error) => return Err(error),
        }
    }
    Ok(length)
}
