//! The flags that say how a pattern is read.

use clap::Args;
use clap::builder::PossibleValuesParser;
use statepipe_common::regex::{Options, Syntax};
use statepipe_common::{Diagnostic, Named, Result, Unit};

use crate::possible_value;

#[derive(Args, Clone)]
#[command(next_help_heading = "Patterns")]
pub struct PatternFlags {
    /// How patterns are written [default: regex]
    #[arg(long, value_parser = PossibleValuesParser::new(Syntax::ALL.iter().copied().map(possible_value)))]
    syntax: Vec<String>,

    /// Take patterns as literal strings
    #[arg(short = 'F', long, conflicts_with = "syntax")]
    fixed_strings: bool,

    /// Let letters match in either case
    #[arg(short, long)]
    ignore_case: bool,

    /// The flags of the pattern, as its language spells them: imsx, imsu...
    #[arg(long, value_name = "LETTERS")]
    flags: Vec<String>,

    /// The version of the engine that --syntax names: 3.14, 10.45, 21; for JavaScript, Node's
    /// [default: the newest]
    #[arg(long, value_name = "V")]
    engine_version: Option<String>,

    /// Keep \d, \w, \s, \b and -i to ASCII
    #[arg(long)]
    ascii: bool,

    /// Accept the words that match as a whole, as Python's fullmatch does [default]
    #[arg(long, conflicts_with_all = ["search", "at_start", "word_regexp"])]
    full: bool,

    /// Accept every word that contains a match
    #[arg(long)]
    search: bool,

    /// Accept every word that begins with a match, as Python's match does
    #[arg(long, conflicts_with = "search")]
    at_start: bool,

    /// Search for a match that is a whole word, as grep -w does
    #[arg(short = 'w', long, conflicts_with = "words")]
    word_regexp: bool,

    /// Read bytes and not characters
    #[arg(long)]
    bytes: bool,

    /// Read whole words as symbols, as in '(coin push)*'
    #[arg(long, conflicts_with = "bytes")]
    words: bool,

    /// Keep to these symbols, written as ab or [a-z]
    #[arg(long, value_name = "CHARS", allow_hyphen_values = true)]
    pub alphabet: Option<String>,

    /// Let {NAME} stand for PATTERN
    #[arg(long, value_name = "NAME=PATTERN", value_parser = definition)]
    define: Vec<(String, String)>,

    /// Stop when a pattern nests more deeply
    #[arg(long, value_name = "N", default_value_t = Options::default().max_depth)]
    max_depth: u32,
}

fn definition(text: &str) -> std::result::Result<(String, String), &'static str> {
    let is_name = |name: &str| {
        name.starts_with(|first: char| first.is_alphabetic() || first == '_')
            && name.chars().all(|letter| letter.is_alphanumeric() || "_-".contains(letter))
    };
    let parts = text.split_once('=').filter(|(name, _)| is_name(name));
    let (name, pattern) = parts.ok_or("write a name, = and a pattern, as in D=[0-9]")?;
    Ok((name.to_owned(), pattern.to_owned()))
}

/// Whether a program runs patterns of this syntax. `rust` says so, and `regex` does not.
fn names_engine(name: &str) -> bool {
    !["regex", "textbook", "jflap", "glob", "literal"].contains(&name)
}

impl PatternFlags {
    /// Whether the patterns are an engine's, and nothing says how that engine is called.
    fn is_mode_open(&self) -> bool {
        let can_search = |name: &String| names_engine(name) && name != "xsd";
        self.syntax.iter().any(can_search) && !self.has_mode()
    }

    /// Whether a flag says how much of a word must match.
    pub fn has_mode(&self) -> bool {
        self.full || self.search || self.at_start || self.word_regexp
    }

    /// A later `--syntax` replaces an earlier one. Two engines, though, are meant for two patterns.
    fn syntax(&self) -> Result<Syntax> {
        let last = self.syntax.last().and_then(|name| Syntax::from_name(name)).unwrap_or_default();
        let has_engine = self.syntax.iter().any(|name| names_engine(name));
        if has_engine && self.syntax.iter().any(|other| Syntax::from_name(other) != Some(last)) {
            return Diagnostic::new("--syntax holds for all the patterns, and is given two values")
                .help(
                    "compile a pattern in a syntax of its own with <(re2nfa --syntax NAME PATTERN)",
                )
                .fail();
        }
        Ok(last)
    }

    /// These flags, with the syntax and the letters that one pattern brings along.
    pub fn with(&self, syntax: Option<&str>, letters: Option<&str>) -> Result<Self> {
        let mut own = self.clone();
        if let Some(name) = syntax {
            own.syntax = vec![name.to_lowercase()];
            let Some(syntax) = Syntax::from_name(&own.syntax[0]) else {
                return Diagnostic::new(format!("there is no syntax {name:?}"))
                    .help("--help lists the names")
                    .fail();
            };
            if syntax != self.syntax()? {
                own.engine_version = None;
            }
        }
        if let Some(letters) = letters {
            own.flags = vec![letters.to_owned()];
        }
        Ok(own)
    }

    pub fn options(&self) -> Result<Options> {
        let mut options = Options::default();
        options.syntax = if self.fixed_strings { Syntax::Literal } else { self.syntax()? };
        options.is_syntax_assumed = self.syntax.is_empty();
        options.is_mode_open = self.is_mode_open();
        options.unit = match (self.bytes, self.words) {
            (true, _) => Unit::Byte,
            (_, true) => Unit::Symbol,
            _ => Unit::Char,
        };
        options.ignore_case = self.ignore_case;
        options.flags = self.flags.concat();
        // Python writes `re.I | re.S` for `(?is)`.
        if options.syntax == Syntax::Python {
            options.flags = options.flags.replace("re.", "").replace(['|', ' '], "").to_lowercase();
        }
        options.engine_version.clone_from(&self.engine_version);
        options.ascii = self.ascii;
        options.search = self.search;
        options.at_start = self.at_start;
        options.whole_words = self.word_regexp;
        options.alphabet.clone_from(&self.alphabet);
        options.definitions.clone_from(&self.define);
        options.max_depth = self.max_depth;
        Ok(options)
    }
}
