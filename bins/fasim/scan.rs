//! Tokens, from the command line and from files.

use std::io::{self, ErrorKind, Read, Write};

use statepipe::{Filter, Status};
use statepipe_common::run::tokens::Printer;
use statepipe_common::run::{Progress, Token, TokenKind, Tokenizer};
use statepipe_common::text::{decoding, utf8_mark};
use statepipe_common::{Automaton, Diagnostic, Result, Unit};

use crate::Args;

/// How much is read at once.
const CHUNK: usize = 128 << 10;

const LONGEST_MARK: u64 = 3;

pub fn run(automaton: &Automaton, args: &Args, filter: &Filter) -> Result<Status> {
    let (tokenizer, unit) =
        (Tokenizer::new(automaton, &filter.limits)?, automaton.alphabet().unit());
    for word in args.words.iter() {
        filter.refuse_if_file(word)?;
    }
    let mut scan =
        Scan { tokenizer, unit, args, filter, count: 0, status: Status::Yes, is_quiet: args.quiet };
    filter.report(|out| {
        for word in &args.words {
            scan.input("<argument>", word.as_encoded_bytes(), out)?;
        }
        for file in &args.files {
            let opened = file.open(filter)?;
            if !args.count && !args.quiet {
                filter.refuse_if_output(file, &opened)?;
            }
            scan.input(&file.name(), opened, out)?;
        }
        if args.count && !args.quiet {
            writeln!(out, "{}", scan.count)?;
        }
        Ok(())
    })?;
    Ok(scan.status)
}

struct Scan<'a> {
    tokenizer: Tokenizer,
    unit: Unit,
    args: &'a Args,
    filter: &'a Filter,
    count: u64,
    status: Status,
    /// Whether only the exit code is wanted, from the start or since the reader has gone.
    is_quiet: bool,
}

impl Scan<'_> {
    /// Holds a chunk of the input at a time, or else the one token that is longer.
    fn input(&mut self, name: &str, source: impl Read, out: &mut dyn Write) -> Result<()> {
        let unreadable = |error| Diagnostic::new(format!("cannot read it: {error}")).within(name);
        let (mut source, mut origin) = self.text(source).map_err(unreadable)?;
        let (mut buffer, mut held) = (vec![0; CHUNK], 0);
        let (mut progress, mut place) = (Progress::default(), (1, 1));
        loop {
            // A long token is read again only when it has doubled, which keeps the time linear.
            let least = if held < CHUNK / 16 { 1 } else { held };
            if held + least > buffer.len() {
                self.filter.limits.check_memory(held)?;
                buffer.resize(held + least, 0);
            }
            let more =
                read_at_least(&mut source, &mut buffer[held..], least).map_err(unreadable)?;
            let (part, is_last) = (&buffer[..held + more], more < least);
            let mut tokens = self.tokenizer.tokens_of_part(part, progress, is_last);
            let mut printer = Printer::new(part, self.unit).starting_at(place);
            while let Some(token) = tokens.next() {
                if matches!(token.kind, TokenKind::Unfollowed(_)) {
                    return printer.complaint(&token, name).fail();
                }
                let is_matched = token.kind != TokenKind::Unmatched;
                self.count += u64::from(is_matched);
                if !is_matched {
                    self.status = Status::No;
                }
                if !(self.is_quiet || self.args.count && is_matched) {
                    let written = if is_matched {
                        self.write(&token, &mut printer, origin, out)
                    } else {
                        let mut complaint = printer.complaint(&token, name);
                        if tokens.has_underflowed() {
                            complaint = complaint.help(
                                "its rule pops the stack of start conditions, which is empty",
                            );
                        }
                        out.flush().map(|()| self.filter.complain(&complaint))
                    };
                    self.is_quiet |= has_gone(written)?;
                }
            }
            if is_last {
                return Ok(());
            }
            let taken;
            (taken, progress) = tokens.unread();
            (place, origin, held) = (printer.locate(taken), origin + taken, part.len() - taken);
            buffer.copy_within(taken..taken + held, 0);
            if !self.is_quiet {
                self.is_quiet = has_gone(out.flush())?;
            }
            if self.is_quiet && self.status == Status::No {
                return Ok(());
            }
        }
    }

    fn write(
        &self,
        token: &Token,
        printer: &mut Printer,
        origin: usize,
        out: &mut dyn Write,
    ) -> io::Result<()> {
        if self.args.json {
            printer.write_json(token, origin, out)
        } else {
            printer.write(token, out)
        }
    }

    /// What is scanned, and how many bytes into `source` it begins. As in flex, a scanner of bytes
    /// sees every byte; one of characters sees the text.
    fn text<'a>(&self, mut source: impl Read + 'a) -> io::Result<(Box<dyn Read + 'a>, usize)> {
        if self.args.raw || self.unit == Unit::Byte {
            return Ok((Box::new(source), 0));
        }
        let mut head = Vec::new();
        source.by_ref().take(LONGEST_MARK).read_to_end(&mut head)?;
        let origin = utf8_mark(&head).unwrap_or(0);
        Ok((decoding(head, source), origin))
    }
}

/// Whether a write failed because the reader has gone.
fn has_gone(written: io::Result<()>) -> io::Result<bool> {
    match written {
        Err(error) if error.kind() == ErrorKind::BrokenPipe => Ok(true),
        other => other.map(|()| false),
    }
}

/// Reads fewer than `least` bytes only at the end.
fn read_at_least(source: &mut impl Read, buffer: &mut [u8], least: usize) -> io::Result<usize> {
    let mut length = 0;
    while length < least {
        match source.read(&mut buffer[length..]) {
            Ok(0) => break,
            Ok(more) => length += more,
            Err(error) if error.kind() == ErrorKind::Interrupted => {}
            Err(error) => return Err(error),
        }
    }
    Ok(length)
}
