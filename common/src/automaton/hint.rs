//! Advice that each program words for itself.
//!
//! The library does not know whether an option is a flag, a field or a check box. So a hint holds the
//! options and operations that it recommends as values, between its pieces of plain text.

/// An option or an operation that a [`Hint`] recommends.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Remedy {
    /// The limit on states.
    MaxStates,
    /// The limit on memory.
    MaxMemory,
    /// The limit on how deeply a pattern nests.
    MaxDepth,
    /// The limit on the length of a printed pattern.
    MaxLength,

    /// The syntax of a pattern.
    Syntax,
    /// The flags of a pattern, as its engine spells them.
    Flags,
    /// The version of a pattern's engine.
    EngineVersion,
    /// How much of a word a pattern must match: `full`, `search` or `at-start`.
    Mode,
    /// What a pattern reads: each `byte`, or each `symbol`.
    PatternUnit,
    /// Keeping a pattern's classes to ASCII.
    Ascii,
    /// The declared alphabet.
    Alphabet,
    /// A name for a pattern.
    Definition,
    /// Which automaton to build of a pattern.
    Construction,
    /// Anchoring a printed pattern.
    Anchored,
    /// Comparing whole matches, and not their groups.
    Spans,

    /// The format to read.
    From,
    /// The format to write.
    To,
    /// The start state, in place of a file's.
    Start,
    /// The accepting states, in place of a file's.
    Accept,
    /// The label that stands for the empty move.
    Epsilon,
    /// What the labels of a file read.
    LabelUnit,
    /// Taking a label with commas for several transitions.
    SplitCommas,
    /// Letting the rules of a lex file read characters.
    Unicode,

    /// Compiling a pattern.
    Compile,
    /// The subset construction.
    Determinize,
    /// Reading or writing another format.
    Convert,
    /// Reading DOT.
    ReadDot,
    /// Compiling a lex file to an automaton.
    ReadLex,
    /// Writing a scanner with a lex file's own C in it.
    WriteLexScanner,
    /// An operation on languages, such as `union`.
    Operation,
    /// Finding how long a pattern can take.
    Cost,
}

impl Remedy {
    /// This remedy with the value to give it.
    #[cold]
    #[inline(never)]
    pub(crate) fn with(self, value: impl ToString) -> Hint {
        Hint(vec![Part::Remedy(self, Some(value.to_string()))])
    }

    /// The wording of a program that has none of its own.
    pub fn plain(self, value: Option<&str>) -> Option<String> {
        let name = match self {
            Self::MaxStates => "the option `max_states`",
            Self::MaxMemory => "the option `max_memory`",
            Self::MaxDepth => "the option `max_depth`",
            Self::MaxLength => "the option `max_length`",
            Self::Syntax => "the option `syntax`",
            Self::Flags => "the option `flags`",
            Self::EngineVersion => "the option `engine_version`",
            Self::Mode => "the mode",
            Self::PatternUnit | Self::LabelUnit => "the option `unit`",
            Self::Ascii => "the option `ascii`",
            Self::Alphabet => "the option `alphabet`",
            Self::Definition => "the option `definitions`",
            Self::Construction => "the option `construction`",
            Self::Anchored => "the option `anchored`",
            Self::Spans => "a comparison of spans",
            Self::From | Self::To => "the option `format`",
            Self::Start => "the option `start`",
            Self::Accept => "the option `accept`",
            Self::Epsilon => "the option `epsilon`",
            Self::SplitCommas => "the option `split_commas`",
            Self::Unicode => "the unit `char`",
            Self::Compile => "the compiler of patterns",
            Self::Determinize => "the subset construction",
            Self::Convert => "the converter of formats",
            Self::ReadDot => "a reader of DOT",
            Self::ReadLex => "the reader of lex files",
            Self::WriteLexScanner => "the generator of lex scanners",
            Self::Operation => "the operation",
            Self::Cost => "the analysis of cost",
        };
        Some(value.map_or_else(|| name.to_owned(), |value| format!("{name} ({value})")))
    }
}

/// A line of advice.
///
/// ```
/// use statepipe_common::{Nfa, Remedy};
///
/// let error = Nfa::from_pattern(r"a\y").unwrap_err();
/// let hint = &error.diagnostic().unwrap().advice()[0];
/// let menu = |remedy, _value: Option<&str>| match remedy {
///     Remedy::Syntax => Some("the menu".to_owned()),
///     _ => None,
/// };
/// assert!(hint.worded(menu).unwrap().ends_with("the menu names another engine"));
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Hint(Vec<Part>);

#[derive(Clone, Debug, PartialEq, Eq)]
enum Part {
    Text(String),
    Remedy(Remedy, Option<String>),
}

impl Hint {
    /// The text, with what `wording` gives for each remedy and its value. If that is `None` for one, the
    /// program does not offer it, and the hint is of no use there.
    pub fn worded(
        &self,
        wording: impl Fn(Remedy, Option<&str>) -> Option<String>,
    ) -> Option<String> {
        let mut line = String::new();
        for part in &self.0 {
            match part {
                Part::Text(text) => line += text,
                Part::Remedy(remedy, value) => line += &wording(*remedy, value.as_deref())?,
            }
        }
        Some(line)
    }

    #[cold]
    #[inline(never)]
    pub(crate) fn joined(hints: impl IntoIterator<Item = Self>) -> Self {
        Self(hints.into_iter().flat_map(|hint| hint.0).collect())
    }
}

impl From<String> for Hint {
    #[cold]
    #[inline(never)]
    fn from(text: String) -> Self {
        Self(vec![Part::Text(text)])
    }
}

impl From<&str> for Hint {
    #[cold]
    #[inline(never)]
    fn from(text: &str) -> Self {
        text.to_owned().into()
    }
}

impl From<Remedy> for Hint {
    #[cold]
    #[inline(never)]
    fn from(remedy: Remedy) -> Self {
        Self(vec![Part::Remedy(remedy, None)])
    }
}

/// Joins texts, remedies and hints to one [`Hint`].
macro_rules! hint {
    ($($part:expr),+ $(,)?) => {
        $crate::automaton::Hint::joined([$($crate::automaton::Hint::from($part)),+])
    };
}
pub(crate) use hint;
