//! The choices in compiling a pattern.

use crate::automaton::{Alphabet, Diagnostic, Result, Unit};

/// How a pattern is written.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Syntax {
    /// The syntax of the `regex` crate.
    #[default]
    Regex,
    /// As `Regex`, but spaces are ignored, and `ε`, `λ`, `∅` and `∪` have their meanings.
    Textbook,
    /// As `Textbook`, with `+` for union and `!` for the empty word.
    Jflap,
    /// Shell patterns, where `*` and `?` stop at a slash and `**` does not.
    Glob,
    /// Every character stands for itself.
    Literal,
    /// Python's `re`.
    Python,
    /// JavaScript's `RegExp`.
    JavaScript,
    /// PCRE2, as in PHP and `grep -P`.
    Pcre,
    /// `java.util.regex`.
    Java,
    /// RE2, and Go's `regexp`.
    Re2,
    /// POSIX extended expressions, as GNU `grep -E` reads them.
    Ere,
    /// POSIX basic expressions, as GNU `grep` reads them.
    Bre,
    /// The patterns of XML Schema.
    Xsd,
    /// Ruby's `Regexp`.
    Ruby,
}

/// Which automaton to build.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Construction {
    /// McNaughton, Yamada and Thompson's, where concatenated fragments share a state.
    #[default]
    Thompson,
    /// The same, with an empty move between concatenated fragments.
    Linked,
    /// Glushkov's: a state for each symbol of the pattern, and no empty moves.
    Glushkov,
    /// The DFA whose states are sets of positions in the pattern, and are named so.
    Followpos,
    /// Brzozowski's DFA, whose states are named by their expressions.
    Derivatives,
}

/// The choices in [`compile`](super::compile).
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Options {
    /// How the patterns and definitions are written.
    pub syntax: Syntax,
    /// Whether [`Syntax::Regex`] holds only because nobody has named a syntax. What a textbook or most
    /// engines would read otherwise, such as `a | b` or `a++`, is then refused.
    pub is_syntax_assumed: bool,
    /// Which automaton to build.
    pub construction: Construction,
    /// What one step reads. With [`Unit::Symbol`], the operands of a pattern are whole words.
    pub unit: Unit,
    /// Accept every word that contains a match.
    pub search: bool,
    /// Accept every word that begins with a match.
    pub at_start: bool,
    /// Search for a match that has no symbol of `\w` beside it, as `grep -w` does.
    pub whole_words: bool,
    /// Let letters match in either case.
    pub ignore_case: bool,
    /// The engine's flags, as its own language spells them.
    pub flags: String,
    /// The version of the engine, such as `3.14`; for JavaScript, that of Node. Without one, it
    /// is the newest.
    pub engine_version: Option<String>,
    /// Keep `\d`, `\w`, `\s`, `\b` and the folding of case to ASCII.
    pub ascii: bool,
    /// The declared alphabet, as [`Alphabet::parse`] reads it.
    pub alphabet: Option<String>,
    /// Names and patterns. `{NAME}` stands for the pattern, as a group.
    pub definitions: Vec<(String, String)>,
    /// How deeply groups, classes and repeats may nest.
    pub max_depth: u32,
}

impl Default for Options {
    fn default() -> Self {
        Self {
            syntax: Syntax::default(),
            is_syntax_assumed: false,
            construction: Construction::default(),
            unit: Unit::default(),
            search: false,
            at_start: false,
            whole_words: false,
            ignore_case: false,
            flags: String::new(),
            engine_version: None,
            ascii: false,
            alphabet: None,
            definitions: Vec::new(),
            max_depth: 5000,
        }
    }
}

impl Options {
    /// Whether any text may follow a match.
    #[doc(hidden)]
    pub fn is_partial(&self) -> bool {
        self.search || self.at_start || self.whole_words
    }

    /// The flags, each of which must be among those `known` to the syntax that has this `name`.
    pub(super) fn letters(&self, name: &str, known: &str) -> Result<std::str::Chars<'_>> {
        match self.flags.chars().find(|&letter| !known.contains(letter)) {
            Some(letter) => {
                Diagnostic::new(format!("the flag {letter} is not supported for {name}"))
                    .help(format!("--flags takes letters out of {known}"))
                    .fail()
            }
            None => Ok(self.flags.chars()),
        }
    }

    /// The alphabet of the automaton, given the `words` that its patterns use.
    pub(super) fn alphabet(&self, words: Vec<String>) -> Result<Alphabet> {
        match (&self.alphabet, self.unit) {
            (Some(text), unit) => Alphabet::parse(text, unit),
            (None, Unit::Symbol) => Ok(Alphabet::of_words(words)),
            (None, unit) => Ok(Alphabet::new(unit)),
        }
    }
}
