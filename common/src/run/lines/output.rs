//! Writing lines with their verdicts.

use std::io::{self, Write};

use super::spool::Spool;
use super::{LineOptions, Print};

pub(super) struct Printer<'a> {
    options: LineOptions,
    out: &'a mut dyn Write,
    buffer: Vec<u8>,
    /// The part of the current line that came in earlier chunks.
    spool: Spool,
}

impl<'a> Printer<'a> {
    pub fn new(options: LineOptions, out: &'a mut dyn Write) -> Self {
        Self { options, out, buffer: Vec::new(), spool: Spool::default() }
    }

    /// Writes the lines that end in `chunk`, and keeps the rest.
    pub fn chunk(&mut self, chunk: &[u8], marks: &[u8]) -> io::Result<()> {
        if self.options.print == Print::Nothing {
            return Ok(());
        }
        let mut start = 0;
        for end in memchr::memchr_iter(self.options.terminator(), chunk) {
            let (line, accepted) = (&chunk[start..end], marks[end] & 1 == 1);
            if start == 0 && !self.spool.is_empty() {
                self.spooled(line, accepted)?;
            } else if self.options.print.selects(accepted) {
                self.whole(line, accepted);
            }
            start = end + 1;
        }
        self.spool.push(&chunk[start..])?;
        self.hand_on()?;
        self.out.flush()
    }

    /// Writes one line that is not part of a stream.
    pub fn only(mut self, line: &[u8], accepted: bool) -> io::Result<()> {
        if self.options.print.selects(accepted) {
            self.whole(line, accepted);
        }
        self.hand_on()
    }

    #[inline]
    fn whole(&mut self, line: &[u8], accepted: bool) {
        let line = match line {
            [rest @ .., b'\r'] if self.options.strips_return() => rest,
            _ => line,
        };
        self.open(accepted);
        self.text(line);
        self.close(accepted);
    }

    fn spooled(&mut self, rest: &[u8], accepted: bool) -> io::Result<()> {
        let mut spool = std::mem::take(&mut self.spool);
        if !self.options.print.selects(accepted) {
            return Ok(());
        }
        spool.push(rest)?;
        if self.options.strips_return() {
            spool.strip(b'\r');
        }
        self.open(accepted);
        // A piece may end within a character, which JSON must see whole.
        let mut held = Vec::new();
        spool.read(|piece| {
            held.extend_from_slice(piece);
            let unfinished =
                held.iter().rev().take(4).position(|&byte| byte >= 0xC0).map_or(0, |back| back + 1);
            let whole = held.len() - unfinished;
            self.text(&held[..whole]);
            held.drain(..whole);
            if self.buffer.len() > super::CHUNK { self.hand_on() } else { Ok(()) }
        })?;
        self.text(&held);
        self.close(accepted);
        Ok(())
    }

    #[inline]
    fn open(&mut self, accepted: bool) {
        if self.options.json {
            self.buffer.extend_from_slice(b"{\"word\":\"");
        } else if self.options.print == Print::Verdicts {
            self.buffer.extend_from_slice(if accepted { b"accept\t" } else { b"reject\t" });
        }
    }

    #[inline]
    fn text(&mut self, text: &[u8]) {
        if self.options.json {
            let quoted = serde_json::Value::from(String::from_utf8_lossy(text)).to_string();
            self.buffer.extend_from_slice(&quoted.as_bytes()[1..quoted.len() - 1]);
        } else {
            self.buffer.extend_from_slice(text);
        }
    }

    #[inline]
    fn close(&mut self, accepted: bool) {
        match (self.options.json, accepted) {
            (true, true) => self.buffer.extend_from_slice(b"\",\"accept\":true}\n"),
            (true, false) => self.buffer.extend_from_slice(b"\",\"accept\":false}\n"),
            (false, _) => self.buffer.push(self.options.terminator()),
        }
    }

    fn hand_on(&mut self) -> io::Result<()> {
        self.out.write_all(&self.buffer)?;
        self.buffer.clear();
        Ok(())
    }
}
