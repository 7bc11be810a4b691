//! The formats.

/// A way to write an automaton down.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Format {
    /// The format that the filters pass on.
    Json,
    /// JFLAP's XML.
    Jflap,
    /// A transition table as aligned text. Reading takes Markdown too.
    Table,
    /// A transition table in Markdown.
    Markdown,
    /// A transition table as a spreadsheet saves it.
    Csv,
    /// The AT&T text format of OpenFst and foma. It is written with the names that
    /// [`write_symbols`](super::write_symbols) lists, where a blank is `\x20`.
    Att,
    /// Mata's format. The explicit form is written.
    Mata,
    /// Timbuk's format for tree automata, where all symbols are unary. It is only read.
    Timbuk,
    /// A Mermaid flowchart. Reading takes state diagrams too.
    Mermaid,
    /// A LaTeX document with a TikZ picture.
    Tikz,
    /// As [`Self::Att`], but written with each symbol as itself, as foma needs it.
    Foma,
    /// A five-tuple as people type it, with labelled parts.
    Text,
    /// A right-linear grammar. Reading takes a left-linear one too.
    Grammar,
    /// A transition table as a LaTeX `tabular`.
    Latex,
}

impl Format {
    /// What a message calls it.
    pub(super) fn description(self) -> &'static str {
        match self {
            Self::Json => "JSON",
            Self::Jflap => "a JFLAP file",
            Self::Table | Self::Markdown | Self::Csv | Self::Latex => "a transition table",
            Self::Att | Self::Foma => "AT&T text",
            Self::Mata => "a Mata file",
            Self::Timbuk => "a Timbuk file",
            Self::Mermaid => "a Mermaid diagram",
            Self::Tikz => "a TikZ picture",
            Self::Text => "a five-tuple",
            Self::Grammar => "a grammar",
        }
    }
}
