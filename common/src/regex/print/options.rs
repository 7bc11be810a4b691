//! The choices in printing a pattern.

use crate::automaton::Unit;
use crate::regex::options as reading;

/// The syntax of the expression.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Syntax {
    /// That of the `regex` crate.
    #[default]
    Regex,
    /// POSIX extended expressions, for tools that read lines. No class matches a line feed.
    Ere,
    /// Only `|`, `*`, `ε` and `∅`, and classes where they are large.
    Textbook,
    /// The same, with `+` for union and `!` for the empty word.
    Jflap,
    /// Python's `re`.
    Python,
    /// JavaScript's `RegExp`. A pattern that needs the flag `u` is written as a literal, `/.../u`.
    JavaScript,
    /// PCRE2.
    Pcre,
    /// `java.util.regex`.
    Java,
    /// RE2, and Go's `regexp`.
    Re2,
    /// POSIX basic expressions with GNU's `\|`, `\+` and `\?`. No class matches a line feed.
    Bre,
}

impl Syntax {
    pub(super) fn is_posix(self) -> bool {
        matches!(self, Self::Ere | Self::Bre)
    }

    /// Whether an engine takes the first branch that matches.
    pub(super) fn is_perl_like(self) -> bool {
        !matches!(self, Self::Ere | Self::Bre | Self::Textbook | Self::Jflap)
    }

    /// How what is printed is read back.
    pub(super) fn reader(self, unit: Unit) -> reading::Options {
        let (syntax, flags) = match self {
            Self::Regex => (reading::Syntax::Regex, ""),
            Self::Python => (reading::Syntax::Python, ""),
            Self::JavaScript => (reading::Syntax::JavaScript, "u"),
            Self::Java => (reading::Syntax::Java, ""),
            Self::Pcre => (reading::Syntax::Pcre, ""),
            Self::Re2 => (reading::Syntax::Re2, ""),
            Self::Ere => (reading::Syntax::Ere, ""),
            Self::Bre => (reading::Syntax::Bre, ""),
            Self::Textbook => (reading::Syntax::Textbook, ""),
            Self::Jflap => (reading::Syntax::Jflap, ""),
        };
        let flags = flags.to_owned();
        reading::Options { syntax, flags, unit, is_syntax_assumed: true, ..Default::default() }
    }
}

/// The choices in [`write()`](super::write()).
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Options {
    /// The syntax.
    pub syntax: Syntax,
    /// The most characters that the expression may have.
    pub max_length: usize,
    /// Anchor it at both ends, so that a search finds only whole words.
    pub anchored: bool,
}

impl Default for Options {
    fn default() -> Self {
        Self { syntax: Syntax::default(), max_length: 1_000_000, anchored: false }
    }
}
