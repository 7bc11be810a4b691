//! Tokens, from the command line and from files.

use std::borrow::Cow;
use std::io::{ErrorKind, Read, Write};

use statepipe::{Filter, Status};
use statepipe_common::run::tokens::Printer;
use statepipe_common::run::{TokenKind, Tokenizer};
use statepipe_common::text::{Encoding, decoding};
use statepipe_common::{Automaton, Diagnostic, Result, Unit};

use crate::Args;

pub fn run(automaton: &Automaton, args: &Args, filter: &Filter) -> Result<Status> {
    let (tokenizer, unit) =
        (Tokenizer::new(automaton, &filter.limits)?, automaton.alphabet().unit());
    for word in args.words.iter() {
        filter.warn_if_file(word);
    }
    let mut scan =
        Scan { tokenizer, unit, args, filter, count: 0, status: Status::Yes, is_quiet: args.quiet };
    filter.report(|out| {
        for word in &args.words {
            scan.input("<argument>", word.as_encoded_bytes(), out)?;
        }
        for file in &args.files {
            scan.input(&file.name(), &file.bytes(filter)?, out)?;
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
    fn input(&mut self, name: &str, bytes: &[u8], out: &mut dyn Write) -> Result<()> {
        let Self { args, filter, unit, .. } = *self;
        let (input, origin) =
            if args.raw { (bytes.into(), 0) } else { text(name, bytes, unit, filter)? };
        let mut printer = Printer::new(&input, unit);
        for token in self.tokenizer.tokens(&input) {
            let is_unmatched = token.kind == TokenKind::Unmatched;
            if is_unmatched {
                self.status = Status::No;
            } else {
                self.count += 1;
            }
            let written = if self.is_quiet || args.count && !is_unmatched {
                Ok(())
            } else if is_unmatched {
                out.flush().map(|()| filter.complain(&printer.complaint(&token, name)))
            } else if args.json {
                printer.write_json(&token, origin, out)
            } else {
                printer.write(&token, out)
            };
            match written {
                Err(error) if error.kind() == ErrorKind::BrokenPipe => self.is_quiet = true,
                other => other?,
            }
        }
        Ok(())
    }
}

/// What is scanned, and how many bytes into `bytes` it begins. As in flex, a scanner of bytes sees
/// every byte; one of characters sees the text.
fn text<'a>(
    name: &str,
    bytes: &'a [u8],
    unit: Unit,
    filter: &Filter,
) -> Result<(Cow<'a, [u8]>, usize)> {
    let sniffed = Encoding::sniff(bytes, false);
    if unit == Unit::Byte {
        if !matches!(sniffed, Ok((_, 0))) {
            let warning =
                Diagnostic::new("the input has a byte-order mark, which is scanned as bytes");
            filter.warn(
                &warning
                    .within(name)
                    .help("lex2nfa --unicode scans text; --raw hides this warning"),
            );
        }
        return Ok((bytes.into(), 0));
    }
    Ok(match sniffed.map_err(|error| error.map(|fault| fault.within(name)))? {
        (Encoding::Utf8, mark) => (bytes[mark..].into(), mark),
        (encoding, mark) => {
            let mut text = Vec::new();
            decoding(&bytes[mark..], encoding).read_to_end(&mut text)?;
            (text.into(), 0)
        }
    })
}
