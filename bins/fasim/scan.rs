//! Tokens, from the command line and from files.

use std::borrow::Cow;
use std::io::{Read, Write};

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
    let (mut count, mut status) = (0u64, Status::Yes);
    let mut scan = |name: &str, bytes: &[u8], out: &mut dyn Write| -> Result<()> {
        let (input, origin) =
            if args.raw { (bytes.into(), 0) } else { text(name, bytes, unit, filter)? };
        let mut printer = Printer::new(&input, unit);
        for token in tokenizer.tokens(&input) {
            if token.kind == TokenKind::Unmatched {
                status = Status::No;
                if !args.quiet {
                    out.flush()?;
                    filter.complain(&printer.complaint(&token, name));
                }
                continue;
            }
            count += 1;
            match args.json {
                _ if args.count || args.quiet => {}
                true => printer.write_json(&token, origin, out)?,
                false => printer.write(&token, out)?,
            }
        }
        Ok(())
    };
    filter.write(|out| {
        for word in args.words.iter() {
            scan("<argument>", word.as_encoded_bytes(), out)?;
        }
        for file in args.files.iter() {
            scan(&file.name(), &file.bytes(filter)?, out)?;
        }
        Ok(())
    })?;
    if args.count && !args.quiet { filter.answer(count, status) } else { Ok(status) }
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
