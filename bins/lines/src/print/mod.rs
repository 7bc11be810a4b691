//! Writing lines with their verdicts.

mod plain;
mod spool;

use std::io::{self, Write};

use memchr::{memchr_iter, memrchr};
use plain::Plain;
use spool::Spool;

use super::marks::{CHUNK, Marks};
use super::options::{LineOptions, Print};
use crate::raw::simd::Vectors;
use statepipe_common::text::show;

impl LineOptions {
    /// Writes what these options ask for about the word with this `number`. `rule` is the name of the
    /// rule that has taken it, which may be empty, or `None` if it is rejected.
    pub fn write(
        self,
        number: u64,
        word: &[u8],
        rule: Option<&str>,
        out: &mut dyn Write,
    ) -> io::Result<()> {
        Printer::new(Self { raw: true, ..self }, None, out).only(number, word, rule)
    }
}

pub(super) struct Printer<'a> {
    options: LineOptions,
    out: &'a mut dyn Write,
    buffer: Vec<u8>,
    plain: Option<Plain>,
    /// The part of the current line that came in earlier chunks.
    spool: Spool,
    /// The number of the current line.
    number: u64,
}

impl<'a> Printer<'a> {
    pub fn new(options: LineOptions, vectors: Option<Vectors>, out: &'a mut dyn Write) -> Self {
        let plain = Plain::new(options, vectors);
        Self { options, out, buffer: Vec::new(), plain, spool: Spool::default(), number: 1 }
    }

    /// Writes the lines that end in `chunk`, and keeps the rest. `rules` may name those of the
    /// accepted lines.
    pub fn chunk(
        &mut self,
        chunk: &[u8],
        marks: &Marks,
        is_sparse: bool,
        rules: &[&str],
    ) -> io::Result<()> {
        if self.options.print == Print::Nothing {
            return Ok(());
        }
        let terminator = self.options.terminator();
        let (mut start, mut rules) = (0, rules.iter().copied());
        // After the first line, which may be spooled, the marks can lead straight to the next one.
        let jumps = self.options.print == Print::Accepted && !self.options.number && is_sparse;
        let singly = if jumps || self.plain.is_some() { 1 } else { usize::MAX };
        for end in memchr_iter(terminator, chunk).take(singly) {
            let (line, accepted) = (&chunk[start..end], marks.get(end));
            let rule = if accepted { rules.next().or(Some("")) } else { None };
            if start == 0 && !self.spool.is_empty() {
                self.spooled(line, rule)?;
            } else if self.options.print.selects(accepted) {
                self.whole(line, rule);
            }
            self.number += 1;
            start = end + 1;
        }
        let after_last = |end| memrchr(terminator, &chunk[..end]).map_or(0, |at| at + 1);
        // A write may wait for long, and the file be cut short meanwhile. So this is copied first.
        self.spool.push(&chunk[after_last(chunk.len())..])?;
        if jumps {
            for end in marks.places().into_iter().filter(|&end| end >= start) {
                self.whole(&chunk[after_last(end)..end], rules.next().or(Some("")));
            }
        } else if let Some(plain) = &mut self.plain {
            self.out.write_all(plain.lines(&self.buffer, chunk, marks))?;
            self.buffer.clear();
        }
        self.hand_on()?;
        self.out.flush()
    }

    /// Writes one line that is not part of a stream.
    fn only(mut self, number: u64, line: &[u8], rule: Option<&str>) -> io::Result<()> {
        self.number = number;
        if self.options.print.selects(rule.is_some()) {
            self.whole(line, rule);
        }
        self.hand_on()
    }

    #[inline]
    fn whole(&mut self, line: &[u8], rule: Option<&str>) {
        let line = match line {
            [rest @ .., b'\r'] if self.options.hides_return() => rest,
            _ => line,
        };
        self.open(rule);
        self.text(line);
        self.close(rule);
    }

    fn spooled(&mut self, rest: &[u8], rule: Option<&str>) -> io::Result<()> {
        let mut spool = std::mem::take(&mut self.spool);
        if !self.options.print.selects(rule.is_some()) {
            return Ok(());
        }
        spool.push(rest)?;
        if self.options.hides_return() {
            spool.strip(b'\r');
        }
        self.open(rule);
        // A piece may end within a character, which JSON must see whole.
        let mut held = Vec::new();
        spool.read(|piece| {
            held.extend_from_slice(piece);
            let unfinished =
                held.iter().rev().take(4).position(|&byte| byte >= 0xC0).map_or(0, |back| back + 1);
            let whole = held.len() - unfinished;
            self.text(&held[..whole]);
            held.drain(..whole);
            if self.buffer.len() > CHUNK { self.hand_on() } else { Ok(()) }
        })?;
        self.text(&held);
        self.close(rule);
        Ok(())
    }

    #[inline]
    fn open(&mut self, rule: Option<&str>) {
        if self.options.json {
            self.buffer.extend_from_slice(b"{\"word\":\"");
            return;
        }
        if self.options.number {
            self.buffer.extend_from_slice(itoa::Buffer::new().format(self.number).as_bytes());
            self.buffer.push(b':');
        }
        match rule {
            Some(rule) if self.options.which => {
                let has_control = rule.contains(char::is_control);
                let shown = has_control.then(|| show(rule));
                self.buffer.extend_from_slice(shown.as_deref().unwrap_or(rule).as_bytes());
                self.buffer.push(b'\t');
            }
            _ if self.options.print != Print::Verdicts => {}
            Some(_) => self.buffer.extend_from_slice(b"accept\t"),
            None => self.buffer.extend_from_slice(b"reject\t"),
        }
    }

    #[inline]
    fn text(&mut self, text: &[u8]) {
        if self.options.json {
            // Mapped bytes can change, so only a copy of them may become a string.
            let copy = text.to_vec();
            let quoted = serde_json::Value::from(String::from_utf8_lossy(&copy)).to_string();
            self.buffer.extend_from_slice(&quoted.as_bytes()[1..quoted.len() - 1]);
        } else {
            self.buffer.extend_from_slice(text);
        }
    }

    #[inline]
    fn close(&mut self, rule: Option<&str>) {
        if self.options.json {
            self.close_object(rule);
        } else {
            self.buffer.push(self.options.terminator());
        }
    }

    fn close_object(&mut self, rule: Option<&str>) {
        let verdict: &[u8] =
            if rule.is_some() { b"\",\"accept\":true" } else { b"\",\"accept\":false" };
        self.buffer.extend_from_slice(verdict);
        let mut rest = String::new();
        if self.options.which {
            rest += &format!(",\"rule\":{}", serde_json::Value::from(rule));
        }
        if self.options.number {
            rest += &format!(",\"line\":{}", self.number);
        }
        self.buffer.extend_from_slice(rest.as_bytes());
        self.buffer.extend_from_slice(b"}\n");
    }

    fn hand_on(&mut self) -> io::Result<()> {
        self.out.write_all(&self.buffer)?;
        self.buffer.clear();
        Ok(())
    }
}
