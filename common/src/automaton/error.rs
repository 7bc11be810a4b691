//! Errors and warnings: where, what, and how to fix it.

use std::num::NonZeroUsize;
use std::ops::Range;
use std::{fmt, io};

use unicode_width::UnicodeWidthStr;

use super::{Hint, Remedy, hint};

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

    /// For an [`Error::Limit`], which limit it was.
    pub fn limit(&self) -> Option<Exceeded> {
        match self.diagnostic()?.kind {
            ErrorKind::Limit(limit) => Some(limit),
            _ => None,
        }
    }

    /// `what` says what has exceeded the limit.
    #[cold]
    pub(crate) fn exceeds(kind: LimitKind, value: u64, what: impl fmt::Display) -> Self {
        let remedy = match kind {
            LimitKind::States => Remedy::MaxStates,
            LimitKind::Memory => Remedy::MaxMemory,
            LimitKind::Depth => Remedy::MaxDepth,
            LimitKind::Length => Remedy::MaxLength,
        };
        let diagnostic =
            Diagnostic::of_kind(ErrorKind::Limit(Exceeded { kind, value }), what.to_string());
        Self::Limit(Box::new(
            diagnostic.help(hint!["if that is intended, raise the limit with ", remedy]),
        ))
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
    #[cold]
    #[inline(never)]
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
    line: Option<NonZeroUsize>,
    places: Box<[Place]>,
    help: Box<[Hint]>,
    further: Box<[Diagnostic]>,
    kind: ErrorKind,
}

/// What a [`Diagnostic`] is about. A program decides by this, and never by the message.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum ErrorKind {
    /// The input is wrong, or does not suit the operation.
    #[default]
    Invalid,
    /// The input may be sound, but has several readings.
    Ambiguous,
    /// The input is another kind of thing than was wanted, such as a pattern in place of an automaton.
    WrongInput,
    /// The work outgrew a limit.
    Limit(Exceeded),
}

/// A limit that was exceeded.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Exceeded {
    /// Which limit.
    pub kind: LimitKind,
    /// The most that it allows.
    pub value: u64,
}

/// What a limit counts.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum LimitKind {
    /// The states of an automaton.
    States,
    /// Bytes of working data.
    Memory,
    /// How deeply a pattern nests.
    Depth,
    /// The characters of a pattern that is printed.
    Length,
}

/// Some bytes of a text, and the part of their line that is shown.
#[derive(Clone, Debug, PartialEq, Eq)]
struct Place {
    span: Range<usize>,
    column: usize,
    excerpt: String,
    /// The columns of the excerpt that have a caret under them.
    carets: Range<usize>,
}

/// How many characters of a long line are shown on each side of a place.
const CONTEXT: usize = 40;

// Hundreds of places make a message. Inlined there, these methods would only slow the build.
impl Diagnostic {
    /// A message with no place and no advice yet.
    #[cold]
    #[inline(never)]
    pub fn new(message: impl Into<String>) -> Self {
        Self { message: message.into(), ..Self::default() }
    }

    /// A message about input that has several readings. It should name them, and its advice should
    /// say how to pick one.
    #[cold]
    #[inline(never)]
    pub fn ambiguous(message: impl Into<String>) -> Self {
        Self::of_kind(ErrorKind::Ambiguous, message)
    }

    pub(crate) fn of_kind(kind: ErrorKind, message: impl Into<String>) -> Self {
        Self { kind, ..Self::new(message) }
    }

    /// What it is about.
    pub fn kind(&self) -> ErrorKind {
        self.kind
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
        self.line.map(NonZeroUsize::get)
    }

    /// The column, counted from 1 in characters.
    pub fn column(&self) -> Option<usize> {
        self.places.first().map(|place| place.column)
    }

    /// The ranges of bytes that it points at. The first has the line and the column.
    pub fn spans(&self) -> impl Iterator<Item = Range<usize>> {
        self.places.iter().map(|place| place.span.clone())
    }

    /// The lines of advice.
    pub fn advice(&self) -> &[Hint] {
        &self.help
    }

    /// The other errors that were found in the same input. They do not display with this one.
    pub fn further(&self) -> &[Self] {
        &self.further
    }

    pub(crate) fn followed_by(self, further: Vec<Self>) -> Self {
        Self { further: further.into(), ..self }
    }

    /// Adds a line of advice.
    #[must_use]
    #[cold]
    #[inline(never)]
    pub fn help(self, help: impl Into<Hint>) -> Self {
        Self { help: self.help.into_iter().chain([help.into()]).collect(), ..self }
    }

    /// With its advice as plain text, as [`Hint::worded`] gives it.
    #[must_use]
    pub fn worded(&self, wording: impl Fn(Remedy, Option<&str>) -> Option<String>) -> Self {
        let help = self.help.iter().filter_map(|hint| hint.worded(&wording)).map(Hint::from);
        Self { help: help.collect(), ..self.clone() }
    }

    /// Names the file or argument, unless one is named already.
    #[must_use]
    #[cold]
    #[inline(never)]
    pub fn within(mut self, source: impl Into<String>) -> Self {
        let source = self.source.get_or_insert_with(|| source.into());
        for other in &mut self.further {
            other.source.get_or_insert_with(|| source.clone());
        }
        self
    }

    /// Sets the line, counted from 1. With 0, no line or column is shown.
    #[must_use]
    pub fn on_line(mut self, line: usize) -> Self {
        self.line = NonZeroUsize::new(line);
        self
    }

    /// Points at a range of bytes in `text`.
    #[must_use]
    pub fn at(self, text: &str, span: Range<usize>) -> Self {
        Self { places: Box::default(), ..self }.also_at(text, span)
    }

    /// Points at one more range of bytes.
    #[must_use]
    pub(crate) fn also_at(mut self, text: &str, span: Range<usize>) -> Self {
        let start = text.floor_char_boundary(span.start);
        let before = &text[text[..start].rfind('\n').map_or(0, |at| at + 1)..start];
        let rest = text[start..].lines().next().unwrap_or_default();
        let (marked, after) =
            rest.split_at(rest.floor_char_boundary(span.end.saturating_sub(start)));
        let width = before.chars().count();
        // A line that fits is shown whole, so that several places can share it.
        let most = if width + rest.chars().take(2 * CONTEXT).count() < 2 * CONTEXT {
            usize::MAX
        } else {
            CONTEXT
        };
        let shown = |text: &str, skip| -> String {
            let plain = |letter: char| if letter.is_control() { ' ' } else { letter };
            let mut letters = text.chars().skip(skip).map(plain);
            let kept: String = letters.by_ref().take(most).collect();
            let dots = |is_cut| if is_cut { "…" } else { "" };
            format!("{}{kept}{}", dots(skip > 0), dots(letters.next().is_some()))
        };
        let (before, marked) = (shown(before, width.saturating_sub(most)), shown(marked, 0));
        let carets = before.width()..before.width() + marked.width().max(1);
        let place =
            Place { span, column: width + 1, excerpt: before + &marked + &shown(after, 0), carets };
        if self.places.is_empty() {
            self.line = NonZeroUsize::new(text[..start].matches('\n').count() + 1);
        }
        Self { places: self.places.into_iter().chain([place]).collect(), ..self }
    }

    /// Points also at `part`, which must be a slice of `text`.
    pub(crate) fn at_part(self, text: &str, part: &str) -> Self {
        let start = part.as_ptr().addr().saturating_sub(text.as_ptr().addr());
        self.also_at(text, start..start + part.len())
    }

    /// This message as an [`Error::Invalid`].
    pub fn fail<T>(self) -> Result<T> {
        Err(self.into())
    }
}

/// With a symbol for each control character, which a terminal would obey. Lines and tabs stay.
fn printable(text: &str) -> String {
    let symbol = |letter: char| match letter {
        '\n' | '\t' => letter,
        ..' ' => char::from_u32(0x2400 + u32::from(letter)).unwrap_or(letter),
        _ if letter.is_control() => char::REPLACEMENT_CHARACTER,
        _ => letter,
    };
    text.chars().map(symbol).collect()
}

impl fmt::Display for Diagnostic {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let numbers = self
            .line()
            .into_iter()
            .chain(self.line.and(self.column()))
            .map(|number| number.to_string());
        let place: Vec<String> = self.source.iter().cloned().chain(numbers).collect();
        if !place.is_empty() {
            write!(out, "{}: ", printable(&place.join(":")))?;
        }
        if self.kind == ErrorKind::Ambiguous {
            out.write_str("ambiguous: ")?;
        }
        out.write_str(&printable(&self.message))?;
        for sharing in self.places.chunk_by(|a, b| a.excerpt == b.excerpt) {
            let width = sharing.iter().map(|place| place.carets.end).max().unwrap_or(0);
            let mark =
                |at| if sharing.iter().any(|it| it.carets.contains(&at)) { '^' } else { ' ' };
            write!(
                out,
                "\n    {}\n    {}",
                printable(&sharing[0].excerpt),
                String::from_iter((0..width).map(mark))
            )?;
        }
        for help in self.help.iter().filter_map(|hint| hint.worded(Remedy::plain)) {
            write!(out, "\n  help: {}", printable(&help))?;
        }
        Ok(())
    }
}
