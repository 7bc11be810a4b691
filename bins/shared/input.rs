//! Files and standard input.

use std::ffi::OsString;
use std::fs::File;
use std::io::{self, BufRead, BufReader, IsTerminal, Read};
use std::ops::Deref;
use std::path::PathBuf;

use clap::Args;
use statepipe_common::text::decode;
use statepipe_common::{Diagnostic, Error, Result};

use crate::Filter;

// The one automaton that most filters read.
#[derive(Args)]
pub struct Input {
    /// The automaton, as JSON; - is standard input
    #[arg(value_name = "FILE", default_value = "-", value_hint = clap::ValueHint::FilePath)]
    source: Source,
}

impl Deref for Input {
    type Target = Source;

    fn deref(&self) -> &Source {
        &self.source
    }
}

/// A file, or standard input.
#[derive(Clone, Default)]
pub struct Source(Option<PathBuf>);

impl From<OsString> for Source {
    fn from(argument: OsString) -> Self {
        Self((argument != "-").then(|| argument.into()))
    }
}

impl Source {
    pub fn is_stdin(&self) -> bool {
        self.0.is_none()
    }

    pub fn path(&self) -> Option<&std::path::Path> {
        self.0.as_deref()
    }

    pub fn name(&self) -> String {
        self.0.as_ref().map_or_else(|| "<stdin>".to_owned(), |path| path.display().to_string())
    }

    /// Refuses to wait for a terminal.
    pub fn open(&self, filter: &Filter) -> Result<File> {
        let file = match &self.0 {
            Some(path) => File::open(path),
            None if io::stdin().is_terminal() => {
                let tool = &filter.console().tool;
                return Diagnostic::new("there is no input, and a terminal is not waited for")
                    .help(format!(
                        "put {tool} after a pipe, or name a file; `{tool} --help` has examples"
                    ))
                    .within(self.name())
                    .fail();
            }
            None => crate::system::standard_input(),
        };
        let file = file.map_err(|error| self.unreadable(&error))?;
        if file.metadata().is_ok_and(|metadata| metadata.is_dir()) {
            return Err(self.unreadable(&io::ErrorKind::IsADirectory.into()));
        }
        Ok(file)
    }

    pub fn bytes(&self, filter: &Filter) -> Result<Vec<u8>> {
        let (file, limit) = (self.open(filter)?, filter.limits.max_memory.max(1 << 20) as u64);
        let size = file.metadata().map_or(0, |metadata| metadata.len());
        let mut bytes = Vec::with_capacity(if size <= limit { size as usize } else { 0 });
        if size <= limit {
            let mut bounded = file.take(limit.saturating_add(1));
            bounded.read_to_end(&mut bytes).map_err(|error| self.unreadable(&error))?;
        }
        if size.max(bytes.len() as u64) > limit {
            return Diagnostic::new(format!("the input has more than {} MiB", limit >> 20))
                .help("if that is intended, raise the limit with --max-memory")
                .within(self.name())
                .fail();
        }
        Ok(bytes)
    }

    /// Calls `take` with the whole text, which must not be empty.
    pub fn with_text<T>(&self, filter: &Filter, take: impl FnOnce(&str) -> Result<T>) -> Result<T> {
        self.with_any_text(
            filter,
            |text| if text.is_empty() { Err(self.empty()) } else { take(text) },
        )
    }

    pub fn with_any_text<T>(
        &self,
        filter: &Filter,
        take: impl FnOnce(&str) -> Result<T>,
    ) -> Result<T> {
        let bytes = self.bytes(filter)?;
        take(&decode(&bytes).map_err(|error| self.blame(error))?)
    }

    /// Calls `take` with the stream, which must not be empty.
    pub fn with_stream<T>(
        &self,
        filter: &Filter,
        take: impl FnOnce(BufReader<File>) -> Result<T>,
    ) -> Result<T> {
        let mut input = BufReader::with_capacity(1024, self.open(filter)?);
        let result = match input.fill_buf() {
            Ok([]) => Err(self.empty()),
            Ok(_) => take(input),
            Err(error) => Err(error.into()),
        };
        result.map_err(|error| match error {
            Error::Io(error) => self.unreadable(&error),
            other => other,
        })
    }

    /// Gives `error` the name of this source, if reading it was what failed.
    pub fn blame(&self, error: Error) -> Error {
        let cause = match error {
            Error::Io(error) => error.downcast().unwrap_or_else(Error::Io),
            other => other,
        };
        cause.map(|error| error.within(self.name()))
    }

    /// The error for a source with nothing in it.
    pub fn empty(&self) -> Error {
        let why = if self.is_stdin() { "; did the stage before fail?" } else { "" };
        Diagnostic::new(format!("the input is empty{why}")).within(self.name()).into()
    }

    pub fn unreadable(&self, error: &io::Error) -> Error {
        let failure =
            Diagnostic::new(format!("cannot read it: {}", reason(error))).within(self.name());
        let may_be_pattern = self.name().contains(['*', '|', '(', '[', '+', '?', '\\']);
        match error.kind() {
            io::ErrorKind::NotFound if may_be_pattern => failure
                .help("if that is a pattern, put re2nfa in front; facmp and faop take -e PATTERN")
                .into(),
            _ => failure.into(),
        }
    }
}

/// What went wrong, without the number that the system has for it.
pub(crate) fn reason(error: &io::Error) -> String {
    let text = error.to_string();
    text.split(" (os error").next().unwrap_or_default().to_owned()
}
