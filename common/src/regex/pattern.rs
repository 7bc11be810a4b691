//! The text of a pattern, and where it comes from.

use std::ops::Range;

use crate::automaton::{Diagnostic, Result};

/// A pattern, and where it stands, so that an error can point at it.
#[derive(Clone, Copy, Debug)]
pub struct Pattern<'a> {
    source: &'a str,
    file: &'a str,
    text: &'a str,
    line: Option<usize>,
    name: Option<&'a str>,
    /// Whether `source` is the name of a definition.
    is_definition: bool,
}

impl<'a> Pattern<'a> {
    /// A pattern that stands alone.
    pub fn new(text: &'a str) -> Self {
        Self::in_file(text, text)
    }

    /// One pattern for each line of `file`. An empty line is the empty word.
    pub fn lines(file: &'a str) -> impl Iterator<Item = Self> {
        (1..)
            .zip(file.lines())
            .map(|(line, text)| Self { line: Some(line), ..Self::in_file(file, text) })
    }

    /// Names the file or argument that the pattern comes from.
    #[must_use]
    pub fn within(self, source: &'a str) -> Self {
        Self { source, ..self }
    }

    /// The pattern itself.
    pub fn text(&self) -> &'a str {
        self.text
    }

    /// Reads the text as a name, a tab and the pattern.
    pub fn named(self) -> Result<Self> {
        match self.text.split_once('\t') {
            Some((name, text)) if !name.trim().is_empty() => {
                Ok(Self { name: Some(name.trim()), text, ..self })
            }
            _ => {
                let error = Diagnostic::new("this rule has no name")
                    .help("write a name, a tab and the pattern");
                self.point(error, 0..self.text.len()).fail()
            }
        }
    }

    /// The name that [`Self::named`] has found.
    pub fn name(&self) -> Option<&'a str> {
        self.name
    }

    /// Its file and line, if it is from a file.
    pub fn place(&self) -> Option<String> {
        self.line.map(|line| format!("{}:{line}", self.source))
    }

    /// `text` must be a slice of `file`.
    pub(crate) fn in_file(file: &'a str, text: &'a str) -> Self {
        Self { source: "", file, text, line: None, name: None, is_definition: false }
    }

    /// `text` must be a slice of the pattern.
    pub(super) fn narrowed(self, text: &'a str) -> Self {
        Self { text, ..self }
    }

    pub(super) fn definition(name: &'a str, text: &'a str) -> Self {
        Self { is_definition: true, ..Self::new(text).within(name) }
    }

    /// Makes `diagnostic` point at some bytes of the pattern.
    pub(crate) fn point(&self, diagnostic: Diagnostic, span: Range<usize>) -> Diagnostic {
        let diagnostic = diagnostic.at_part(self.file, self.part(span));
        match self.source {
            "" => diagnostic,
            name if self.is_definition => diagnostic.within(format!("the definition of {name}")),
            name => diagnostic.within(name),
        }
    }

    /// Gives `diagnostic` the file and line of the pattern, if it is from a file.
    pub(crate) fn locate(&self, diagnostic: Diagnostic) -> Diagnostic {
        match self.line {
            Some(line) => diagnostic.on_line(line).within(self.source),
            None => diagnostic,
        }
    }

    pub(super) fn part(&self, span: Range<usize>) -> &'a str {
        let start = self.text.floor_char_boundary(span.start);
        &self.text[start..self.text.ceil_char_boundary(span.end).max(start)]
    }
}
