//! The formats.

use crate::automaton::named;

named! {
    /// A way to write an automaton down.
    #[non_exhaustive]
    pub enum Format {
        /// statepipe's own; other keys and layouts are read too.
        Json = "json",
        /// JFLAP 4 to 8, its grammars and expressions too; version 7 is written.
        Jflap = "jflap",
        /// A transition table as aligned text. Reading takes Markdown too.
        Table = "table",
        /// A transition table in Markdown.
        Markdown = "markdown",
        /// A transition table as a spreadsheet saves it.
        Csv = "csv",
        /// The AT&T format of OpenFst and foma.
        Att = "att",
        /// Mata's format, explicit or over bits; the explicit one is written.
        Mata = "mata",
        /// Timbuk; only read.
        Timbuk = "timbuk",
        /// A Mermaid flowchart. Reading takes state diagrams too.
        Mermaid = "mermaid",
        /// A LaTeX document with a TikZ picture.
        Tikz = "tikz",
        /// As `att`, but always written with each symbol as itself, and not for a symbol table.
        Foma = "foma",
        /// A five-tuple with labelled parts, and transitions such as δ(p,a) = q.
        Text = "text",
        /// A right-linear grammar. Reading takes a left-linear one too.
        Grammar = "grammar",
        /// A transition table as a LaTeX `tabular`.
        Latex = "latex",
    }
}

impl Format {
    /// What a message calls it.
    pub(super) fn phrase(self) -> &'static str {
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
