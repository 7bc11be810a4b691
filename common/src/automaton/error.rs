//! Errors and warnings: where, what, and how to mend it.

use std::ops::Range;
use std::{fmt, io};

use unicode_width::UnicodeWidthStr;

/// The result of anything in this crate that can fail.
pub type Result<T> = std::result::Result<T, Error>;

/// Why an operation failed.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The input is wrong, or does not suit the operation.
    #[error("{0}")]
    Invalid(Box<Diagnostic>),
    /// The work outgrew one of the [`Limits`](super::Limits).
    #[error("{0}")]
    Limit(Box<Diagnostic>),
    /// Reading or writing failed.
    #[error(transparent)]
    Io(#[from] io::Error),
}

impl Error {
    /// The message and its place, unless reading or writing failed.
    pub fn diagnostic(&self) -> Option<&Diagnostic> {
        match self {
            Self::Invalid(diagnostic) | Self::Limit(diagnostic) => Some(diagnostic),
            Self::Io(_) => None,
        }
    }

    /// Changes the diagnostic, if there is one.
    #[must_use]
    pub fn map(self, change: impl FnOnce(Diagnostic) -> Diagnostic) -> Self {
        match self {
            Self::Invalid(diagnostic) => Self::Invalid(Box::new(change(*diagnostic))),
            Self::Limit(diagnostic) => Self::Limit(Box::new(change(*diagnostic))),
            Self::Io(error) => Self::Io(error),
        }
    }
}

impl From<Diagnostic> for Error {
    fn from(diagnostic: Diagnostic) -> Self {
        Self::Invalid(Box::new(diagnostic))
    }
}

/// A message for a person. It displays as `source:line:column: what`, then the line with a caret,
/// then the advice, each where it is known.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Diagnostic {
    message: String,
    source: Option<String>,
    line: Option<usize>,
    excerpt: Option<Box<Excerpt>>,
    help: Vec<String>,
    further: Vec<Diagnostic>,
}

/// The part of a line round a fault.
#[derive(Clone, Debug, PartialEq, Eq)]
struct Excerpt {
    column: usize,
    before: String,
    fault: String,
    after: String,
}

/// How many characters of a long line are shown on each side of a fault.
const CONTEXT: usize = 40;

impl Diagnostic {
    /// A message with no place and no advice yet.
    pub fn new(message: impl Into<String>) -> Self {
        Self { message: message.into(), ..Self::default() }
    }

    /// What is wrong, without the place and the advice.
    pub fn message(&self) -> &str {
        &self.message
    }

    /// The name of the file or argument.
    pub fn source(&self) -> Option<&str> {
        self.source.as_deref()
    }

    /// The line, counted from 1.
    pub fn line(&self) -> Option<usize> {
        self.line
    }

    /// The column, counted from 1 in characters.
    pub fn column(&self) -> Option<usize> {
        self.excerpt.as_ref().map(|excerpt| excerpt.column)
    }

    /// The lines of advice.
    pub fn advice(&self) -> &[String] {
        &self.help
    }

    /// The other faults that were found in the same input. They do not display with this one.
    pub fn further(&self) -> &[Self] {
        &self.further
    }

    pub(crate) fn followed_by(mut self, other: Self) -> Self {
        self.further.push(other);
        self
    }

    /// Adds a line of advice.
    #[must_use]
    pub fn help(mut self, help: impl Into<String>) -> Self {
        self.help.push(help.into());
        self
    }

    /// Names the file or argument, unless one is named already.
    #[must_use]
    pub fn within(mut self, source: impl Into<String>) -> Self {
        self.source.get_or_insert_with(|| source.into());
        self
    }

    /// Sets the line, counted from 1. With 0, there is none.
    #[must_use]
    pub fn on_line(mut self, line: usize) -> Self {
        self.line = (line > 0).then_some(line);
        self
    }

    /// Points at a range of bytes in `text`.
    #[must_use]
    pub fn at(mut self, text: &str, span: Range<usize>) -> Self {
        let start = text.floor_char_boundary(span.start);
        let line_start = text[..start].rfind('\n').map_or(0, |at| at + 1);
        let rest = text[start..].lines().next().unwrap_or_default();
        let (fault, after) =
            rest.split_at(rest.floor_char_boundary(span.end.saturating_sub(start)));
        let before = &text[line_start..start];
        let width = before.chars().count();
        let cut = width.saturating_sub(CONTEXT);
        let shown = |text: &str, skip| -> String {
            let plain = |letter: char| if letter.is_control() { ' ' } else { letter };
            text.chars().skip(skip).take(CONTEXT).map(plain).collect()
        };
        let clipped = |text: &str| text.chars().nth(CONTEXT).is_some();
        let dots = |needed| if needed { "…" } else { "" };
        self.line = Some(text[..start].matches('\n').count() + 1);
        self.excerpt = Some(Box::new(Excerpt {
            column: width + 1,
            before: format!("{}{}", dots(cut > 0), shown(before, cut)),
            fault: shown(fault, 0) + dots(clipped(fault)),
            after: shown(after, 0) + dots(clipped(after)),
        }));
        self
    }

    /// Points at `part`, which must be a slice of `text`.
    pub(crate) fn at_part(self, text: &str, part: &str) -> Self {
        let start = part.as_ptr().addr().saturating_sub(text.as_ptr().addr());
        self.at(text, start..start + part.len())
    }

    /// This message as the cause of an [`Error::Io`], for a failure that is not the output's.
    pub(crate) fn into_io(self, kind: io::ErrorKind) -> io::Error {
        io::Error::new(kind, Error::from(self))
    }

    /// This message as an [`Error::Invalid`].
    pub fn fail<T>(self) -> Result<T> {
        Err(self.into())
    }
}

impl fmt::Display for Diagnostic {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let numbers = self.line.into_iter().chain(self.column()).map(|number| number.to_string());
        let place: Vec<String> = self.source.iter().cloned().chain(numbers).collect();
        if !place.is_empty() {
            write!(out, "{}: ", place.join(":"))?;
        }
        out.write_str(&self.message)?;
        if let Some(Excerpt { before, fault, after, .. }) = self.excerpt.as_deref() {
            let (indent, carets) = (" ".repeat(before.width()), "^".repeat(fault.width().max(1)));
            write!(out, "\n    {before}{fault}{after}\n    {indent}{carets}")?;
        }
        for help in &self.help {
            write!(out, "\n  help: {help}")?;
        }
        Ok(())
    }
}
