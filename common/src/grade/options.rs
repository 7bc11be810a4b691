//! What a question asks for, and how its answers are read.

use crate::automaton::{Automaton, Error, Remedy, Result, named};
use crate::formats::ReadOptions;
use crate::regex::Syntax;

named! {
    /// What an answer must be, beyond having the right language.
    pub enum Requirement {
        /// A DFA, which may lack moves.
        Dfa = "dfa",
        /// A DFA with a move for every state and symbol.
        Complete = "complete",
        /// A DFA with the fewest states; it may have a dead state if it is complete.
        Minimal = "minimal",
        /// A pattern.
        Regex = "regex",
    }
}

pub(super) type ReadDot<'a> = &'a dyn Fn(&str, &ReadOptions) -> Result<Automaton>;
pub(super) type LayOut<'a> = &'a dyn Fn(&[u8]) -> Result<Vec<u8>>;

/// The choices in grading.
#[derive(Clone)]
#[non_exhaustive]
pub struct Options<'a> {
    /// An answer that misses one of these gets half its score.
    pub require: Vec<Requirement>,
    /// So does one that is not an automaton of at most this many states.
    pub at_most: Option<usize>,
    /// The symbols of the exercise, written as `ab` or `[a-z]`. Without them, they are those of the reference.
    pub alphabet: Option<String>,
    /// How patterns are written.
    pub syntax: Syntax,
    /// How the other files are read.
    pub files: ReadOptions,
    /// Reads DOT, for which this crate has no parser. Without it, such an answer is unreadable.
    pub read_dot: Option<ReadDot<'a>>,
    /// Turns DOT into SVG, for the pictures of the report.
    pub lay_out: Option<LayOut<'a>>,
    /// Words the advice in messages, as [`Hint::worded`](crate::Hint::worded) needs it.
    pub wording: fn(Remedy, Option<&str>) -> Option<String>,
}

impl Default for Options<'_> {
    fn default() -> Self {
        Self {
            require: Vec::new(),
            at_most: None,
            alphabet: None,
            syntax: Syntax::Textbook,
            files: ReadOptions::default(),
            read_dot: None,
            lay_out: None,
            wording: Remedy::plain,
        }
    }
}

impl Options<'_> {
    pub(super) fn wants_dfa(&self) -> bool {
        self.require.iter().any(|&requirement| requirement != Requirement::Regex)
    }

    /// The message of `error` with its line and its first hint, and without the name of the file.
    pub(super) fn sentence(&self, error: &Error) -> String {
        let Some(diagnostic) = error.diagnostic() else { return error.to_string() };
        let place = diagnostic.line().map_or(String::new(), |line| format!("line {line}: "));
        let advice = diagnostic.advice().first().and_then(|hint| hint.worded(self.wording));
        let advice = advice.map_or(String::new(), |advice| format!(" ({advice})"));
        format!("{place}{}{advice}", diagnostic.message())
    }
}
