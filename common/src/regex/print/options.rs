//! The choices in printing a pattern.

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
    /// JavaScript's `RegExp`, with the flag `u`.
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
}

/// The choices in [`write()`](super::write()).
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Options {
    /// The syntax.
    pub syntax: Syntax,
    /// The most characters that the expression may have.
    pub max_length: usize,
}

impl Default for Options {
    fn default() -> Self {
        Self { syntax: Syntax::default(), max_length: 1_000_000 }
    }
}
