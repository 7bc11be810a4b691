//! How lines are read and written, and what was seen of them.

use statepipe_common::run::LineEnds;

/// What to write for the lines.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Print {
    /// `accept` or `reject`, a tab, and the line.
    #[default]
    Verdicts,
    /// The accepted lines.
    Accepted,
    /// The rejected lines.
    Rejected,
    /// Nothing: the lines are only counted.
    Nothing,
}

impl Print {
    /// Whether a line with this verdict is written.
    #[inline]
    pub fn selects(self, accepted: bool) -> bool {
        match self {
            Self::Verdicts => true,
            Self::Accepted => accepted,
            Self::Rejected => !accepted,
            Self::Nothing => false,
        }
    }
}

/// How lines are read and written.
#[derive(Clone, Copy, Debug, Default)]
#[non_exhaustive]
pub struct LineOptions {
    /// What to write.
    pub print: Print,
    /// Write a JSON object for a line, as `{"word":"ab","accept":true}`.
    pub json: bool,
    /// Lines end in NUL and not in a line feed.
    pub nul: bool,
    /// Keep a carriage return at the end of a line, and a byte-order mark at the start of the input.
    /// An automaton on bytes always does.
    pub raw: bool,
    /// Stop soon after a line has this verdict. The tally then covers only what was read.
    pub stop_at: Option<bool>,
    /// Write the first rule that takes a line, in place of `accept`.
    pub which: bool,
    /// Write the number of each line, from 1.
    pub number: bool,
    /// Pass over lines that cannot be accepted. [`Tally::rejected`] is then too low.
    pub skips_rejected: bool,
}

impl LineOptions {
    pub(crate) fn terminator(self) -> u8 {
        if self.nul { 0 } else { b'\n' }
    }

    pub(crate) fn strips_return(self) -> bool {
        !self.nul && !self.raw
    }

    pub(crate) fn ends(self) -> LineEnds {
        LineEnds { terminator: self.terminator(), strips_return: self.strips_return() }
    }

    /// A selected line is printed as it was, and a word with its verdict as it was read.
    pub(crate) fn hides_return(self) -> bool {
        self.strips_return() && (self.json || self.print == Print::Verdicts)
    }

    pub(crate) fn is_done(self, tally: &Tally) -> bool {
        self.stop_at.is_some_and(|verdict| tally.has(verdict))
    }
}

/// What was seen in a stream.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Tally {
    /// How many lines were accepted.
    pub accepted: u64,
    /// How many lines were rejected.
    pub rejected: u64,
}

impl Tally {
    /// Whether some line had this verdict.
    pub fn has(&self, accepted: bool) -> bool {
        if accepted { self.accepted > 0 } else { self.rejected > 0 }
    }
}

impl std::ops::AddAssign for Tally {
    fn add_assign(&mut self, other: Self) {
        self.accepted += other.accepted;
        self.rejected += other.rejected;
    }
}
