//! The choices in printing a pattern.

use crate::automaton::{StateId, Unit, named};
use crate::regex::options::{self as reading, Syntax};

impl Syntax {
    /// Whether [`print::write`](super::write()) can write it.
    pub fn is_printable(self) -> bool {
        !matches!(self, Self::Glob | Self::Literal | Self::Xsd | Self::Ruby)
    }

    pub(super) fn is_posix(self) -> bool {
        matches!(self, Self::Ere | Self::Bre)
    }

    /// Whether an engine takes the first branch that matches.
    pub(super) fn is_perl_like(self) -> bool {
        !matches!(self, Self::Ere | Self::Bre | Self::Textbook | Self::Jflap)
    }

    /// How what is printed is read back.
    pub(super) fn reader(self, unit: Unit) -> reading::Options {
        let flags = if self == Self::JavaScript { "u" } else { "" }.to_owned();
        reading::Options {
            syntax: self,
            flags,
            unit,
            is_syntax_assumed: true,
            ..Default::default()
        }
    }
}

named! {
    /// How to find the pattern.
    pub enum Method {
        /// Removing one state after another.
        Elimination = "elimination",
        /// Solving an equation for each state, from the last to the first if that is not too long.
        Arden = "arden",
    }
}

/// The choices in [`write()`](super::write()).
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Options {
    /// The syntax. In those of POSIX, which are for tools that read lines, no class matches a line feed.
    /// A JavaScript pattern that needs the flag `u` is written as a literal, `/.../u`.
    pub syntax: Syntax,
    /// How to find it.
    pub method: Method,
    /// The states to remove first. Without any, the order is whatever gives a short pattern.
    pub order: Vec<StateId>,
    /// The most characters that the expression may have.
    pub max_length: usize,
    /// Anchor it at both ends, so that a search finds only whole words.
    pub anchored: bool,
}

impl Default for Options {
    fn default() -> Self {
        Self {
            syntax: Syntax::default(),
            method: Method::default(),
            order: Vec::new(),
            max_length: 1_000_000,
            anchored: false,
        }
    }
}
