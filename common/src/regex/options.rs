//! The choices in compiling a pattern.

use crate::automaton::{Alphabet, Diagnostic, Remedy, Result, Unit, hint, named};

named! {
    /// How a pattern is written.
    #[non_exhaustive]
    pub enum Syntax {
        /// That of Rust's regex crate. Named `rust`, it is a pattern that Rust may search with.
        Regex = "regex" | "rust",
        /// The same with spaces ignored, and with `ε`, `λ`, `∅` and `∪`.
        Textbook = "textbook",
        /// As `textbook`, with `+` for union and `!` for the empty word.
        Jflap = "jflap",
        /// Shell patterns, where `*` and `?` stop at a slash and `**` does not.
        Glob = "glob",
        /// Every character stands for itself.
        Literal = "literal",
        /// Python's `re`.
        Python = "python",
        /// JavaScript's `RegExp`.
        JavaScript = "javascript" | "js",
        /// PCRE2, as in PHP and `grep -P`.
        Pcre = "pcre" | "php",
        /// `java.util.regex`.
        Java = "java",
        /// RE2, and Go's `regexp`.
        Re2 = "re2" | "go",
        /// POSIX extended expressions, as GNU `grep -E` reads them.
        Ere = "ere",
        /// POSIX basic expressions, as GNU `grep` reads them.
        Bre = "bre",
        /// The patterns of XML Schema.
        Xsd = "xsd",
        /// Ruby's `Regexp`.
        Ruby = "ruby",
    }
}

named! {
    /// Which automaton to build.
    #[non_exhaustive]
    pub enum Construction {
        /// McNaughton, Yamada and Thompson's, where concatenated fragments share a state.
        Thompson = "thompson",
        /// The same, with an empty move between concatenated fragments.
        Linked = "linked",
        /// Glushkov's: a state for each symbol of the pattern, and no empty moves.
        Glushkov = "glushkov",
        /// The DFA whose states are sets of positions in the pattern, and are named so.
        Followpos = "followpos",
        /// Brzozowski's DFA, whose states are named by their expressions.
        Derivatives = "derivatives",
    }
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
    /// Whether nobody has said how much of a word the engine is asked to match. [`Self::confirm`] then
    /// tries searches too.
    pub is_mode_open: bool,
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
            is_mode_open: false,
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
    pub fn is_partial(&self) -> bool {
        self.search || self.at_start || self.whole_words
    }

    /// The flags, each of which must be among those `known` to the syntax that has this `name`.
    pub(super) fn letters(&self, name: &str, known: &str) -> Result<std::str::Chars<'_>> {
        match self.flags.chars().find(|&letter| !known.contains(letter)) {
            Some(letter) => {
                Diagnostic::new(format!("the flag {letter} is not supported for {name}"))
                    .help(hint![Remedy::Flags, format!(" takes letters out of {known}")])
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
