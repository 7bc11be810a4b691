//! What has changed in the engines. Each version is the one in the engine's release notes.

use std::fmt;
use std::ops::RangeInclusive;

use crate::automaton::{Diagnostic, Result};

const FORM: &str = "write it as 3.14 for Python, 10.45 for PCRE2, 21 for Java, or 22 for Node";

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(in crate::regex) struct Version(u32, u32);

impl Version {
    /// The release before this one.
    pub fn previous(self) -> String {
        match self {
            Self(major, 0) => Self(major - 1, 0),
            Self(major, minor) => Self(major, minor - 1),
        }
        .to_string()
    }

    /// Reads `19`, `3.14.1` or `v26`. Java 8 calls itself `1.8`, which is early enough as it stands.
    pub fn parse(text: &str) -> Result<Self> {
        let numbers: Option<Vec<u32>> =
            text.trim_start_matches('v').split('.').take(2).map(|it| it.parse().ok()).collect();
        match numbers.as_deref() {
            Some(&[major, minor]) => Ok(Self(major, minor)),
            // `3` is today's Python, and not 3.0.
            Some(&[major]) => Ok(Self(major, u32::MAX)),
            _ => Diagnostic::new(format!("cannot read the version {text:?}")).help(FORM).fail(),
        }
    }

    /// Fails unless its first number is one of `majors`.
    pub fn check(self, majors: RangeInclusive<u32>) -> Result<()> {
        if majors.contains(&self.0) {
            return Ok(());
        }
        Diagnostic::new(format!("version {} of this engine is not followed", self.0))
            .help(FORM)
            .fail()
    }
}

impl fmt::Display for Version {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self(major, 0) => write!(out, "{major}"),
            Self(major, minor) => write!(out, "{major}.{minor}"),
        }
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(in crate::regex) enum Change {
    // Python
    AtomicGroups,
    SmallZ,
    NoEdgeInEmptyText,
    // JavaScript, by the version of Node
    SetNotation,
    Modifiers,
    // Java
    AsciiBoundary,
    // PCRE2
    LooseCounts,
    BlanksInBraces,
    MarksInWords,
    WideHexDigits,
    BoundedLookBehind,
    AsciiOptions,
    CaselessRestrict,
    CaselessProperties,
    ExtendedClasses,
}

impl Change {
    /// The version that brought it, and what is new.
    pub fn description(self) -> (Version, &'static str) {
        match self {
            Self::AtomicGroups => (Version(3, 11), "atomic groups and possessive repeats"),
            Self::SmallZ => (Version(3, 14), r"\z"),
            Self::NoEdgeInEmptyText => (Version(3, 14), r"\B matches in the empty text"),
            Self::SetNotation => (Version(20, 0), "the flag v"),
            Self::Modifiers => (Version(23, 0), "flags in a group"),
            Self::AsciiBoundary => (Version(19, 0), r"\b and \B know only ASCII words, as \w does"),
            Self::LooseCounts => (Version(10, 43), "this is a count, and not text"),
            Self::BlanksInBraces => (Version(10, 43), "blanks in braces"),
            Self::MarksInWords => {
                (Version(10, 43), "words also have combining marks and all connectors")
            }
            Self::WideHexDigits => (Version(10, 43), "[:xdigit:] also has the fullwidth digits"),
            Self::BoundedLookBehind => (Version(10, 43), "look-behind of varying length"),
            Self::AsciiOptions => (Version(10, 43), "(?a)"),
            Self::CaselessRestrict => (Version(10, 43), "the flag r"),
            Self::CaselessProperties => {
                (Version(10, 45), "under i, this takes letters of every case")
            }
            Self::ExtendedClasses => (Version(10, 45), "(?[...])"),
        }
    }
}
