//! Tokens, from the command line and from files.

use std::io::{self, ErrorKind, Read, Write};

use statepipe::{Filter, Status};
use statepipe_common::run::{Token, TokenKind, TokenPrinter, TokenStream, Tokenizer};
use statepipe_common::{Automaton, Result};

use crate::Args;

pub fn run(automaton: &Automaton, args: &Args, filter: &Filter) -> Result<Status> {
    let tokenizer = &Tokenizer::new(automaton, &filter.limits)?;
    for word in args.words.iter() {
        filter.refuse_if_file(word)?;
    }
    let mut scan =
        Scan { tokenizer, args, filter, count: 0, status: Status::Yes, is_quiet: args.quiet };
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
    tokenizer: &'a Tokenizer,
    args: &'a Args,
    filter: &'a Filter,
    count: u64,
    status: Status,
    /// Whether only the exit code is wanted, from the start or since the reader has gone.
    is_quiet: bool,
}

impl Scan<'_> {
    fn input(&mut self, name: &str, input: impl Read, out: &mut dyn Write) -> Result<()> {
        let mut stream = TokenStream::new(self.tokenizer, name, input, self.args.raw)?;
        while stream
            .next_part(&self.filter.limits, |token, printer| self.token(token, printer, out))?
        {
            if !self.is_quiet {
                self.is_quiet = has_gone(out.flush())?;
            }
            if self.is_quiet && self.status == Status::No {
                break;
            }
        }
        Ok(())
    }

    #[inline]
    fn token(
        &mut self,
        token: &Token,
        printer: &mut TokenPrinter,
        out: &mut dyn Write,
    ) -> io::Result<()> {
        let is_matched = matches!(token.kind, TokenKind::Named(_));
        if is_matched {
            self.count += 1;
        } else {
            self.status = Status::No;
        }
        if self.is_quiet || self.args.count && is_matched {
            return Ok(());
        }
        let written = if !is_matched {
            out.flush().map(|()| self.filter.complain(&printer.complaint(token)))
        } else if self.args.json {
            printer.write_json(token, out)
        } else {
            printer.write(token, out)
        };
        self.is_quiet = has_gone(written)?;
        Ok(())
    }
}

/// Whether a write failed because the reader has gone.
fn has_gone(written: io::Result<()>) -> io::Result<bool> {
    match written {
        Err(error) if error.kind() == ErrorKind::BrokenPipe => Ok(true),
        other => other.map(|()| false),
    }
}
