//! Turning a pattern of any syntax into one for `regex-syntax`, with its definitions filled in.

use std::borrow::Cow;
use std::ops::Range;

use super::expr::Special;
use super::leaf::FIRST_WORD;
use crate::automaton::{Alphabet, Diagnostic, Limits, Result};

/// A pattern, and where it stands, so that an error can point at it.
#[derive(Clone, Copy, Debug)]
pub struct Pattern<'a> {
    source: &'a str,
    file: &'a str,
    text: &'a str,
    line: Option<usize>,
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

    /// `text` must be a slice of `file`.
    pub(crate) fn in_file(file: &'a str, text: &'a str) -> Self {
        Self { source: "", file, text, line: None }
    }

    /// Makes `diagnostic` point at some bytes of the pattern.
    pub(crate) fn point(&self, diagnostic: Diagnostic, span: Range<usize>) -> Diagnostic {
        let diagnostic = diagnostic.at_part(self.file, self.part(span));
        if self.source.is_empty() { diagnostic } else { diagnostic.within(self.source) }
    }

    /// Gives `diagnostic` the file and line of the pattern, if it is from a file.
    pub(crate) fn locate(&self, diagnostic: Diagnostic) -> Diagnostic {
        match self.line {
            Some(line) => diagnostic.on_line(line).within(self.source),
            None => diagnostic,
        }
    }

    fn part(&self, span: Range<usize>) -> &'a str {
        let start = self.text.floor_char_boundary(span.start);
        &self.text[start..self.text.ceil_char_boundary(span.end).max(start)]
    }
}

/// What a stretch of a pattern becomes.
#[derive(Clone, Debug)]
pub(crate) enum Piece {
    /// Itself.
    Verbatim,
    Text(Cow<'static, str>),
    /// The definition whose name stands between the stretch's braces.
    Name,
    /// The opening of a group that `regex-syntax` does not have.
    Opens(Special),
    /// The sign for intersection, which is parsed as a union.
    Meet,
    /// One word of a `symbol` alphabet.
    Word(String),
}

impl Piece {
    pub fn text(text: impl Into<Cow<'static, str>>) -> Self {
        Self::Text(text.into())
    }
}

/// A pattern, cut into stretches of bytes.
pub(crate) type Pieces = Vec<(Range<usize>, Piece)>;

/// A stretch of rewritten text that begins at `start`, and what it came from.
struct Origin<'a> {
    start: usize,
    pattern: Pattern<'a>,
    span: Range<usize>,
    verbatim: bool,
}

/// A pattern in the syntax of `regex-syntax`.
pub(crate) struct Rewritten<'a> {
    pub text: String,
    origins: Vec<Origin<'a>>,
    /// The offsets of the groups that stand for special ones, in order.
    specials: Vec<(usize, Special)>,
    /// The offsets of the bars that stand for intersections, in order.
    pub meets: Vec<usize>,
}

impl<'a> Rewritten<'a> {
    fn push(&mut self, text: &str, pattern: &Pattern<'a>, span: Range<usize>, verbatim: bool) {
        self.origins.push(Origin { start: self.text.len(), pattern: *pattern, span, verbatim });
        self.text.push_str(text);
    }

    /// The pattern and the span that the byte at `offset` came from.
    fn trace(&self, offset: usize) -> (&Pattern<'a>, Range<usize>) {
        let origin = &self.origins[self.origins.partition_point(|it| it.start <= offset) - 1];
        let at = origin.span.start + offset - origin.start;
        (&origin.pattern, if origin.verbatim { at..at + 1 } else { origin.span.clone() })
    }

    fn origin(&self, span: Range<usize>) -> (&Pattern<'a>, Range<usize>) {
        let (pattern, first) = self.trace(span.start);
        let (other, last) = self.trace(span.end.saturating_sub(1).max(span.start));
        let same = std::ptr::eq(pattern.text, other.text);
        (pattern, first.start..if same { last.end } else { first.end })
    }

    /// Makes `diagnostic` point at what the user wrote for `span`.
    pub fn point(&self, diagnostic: Diagnostic, span: Range<usize>) -> Diagnostic {
        let (pattern, span) = self.origin(span);
        pattern.point(diagnostic, span)
    }

    /// What the user wrote for `span`, as far as a caption shows it.
    pub fn caption(&self, span: Range<usize>) -> String {
        let (pattern, span) = self.origin(span);
        pattern.part(span).trim().chars().take(61).collect()
    }

    /// What the group that opens at `offset` stands for.
    pub fn special(&self, offset: usize) -> Option<Special> {
        let found = self.specials.binary_search_by_key(&offset, |special| special.0);
        found.ok().map(|index| self.specials[index].1)
    }
}

/// The brackets of a group that does nothing else.
pub(crate) const GROUP: (&str, &str) = ("(?:", ")");

/// About how many bytes of syntax tree one byte of a pattern becomes.
const TREE_BYTES: usize = 128;

pub(crate) struct Rewriter<'a> {
    pub dialect: &'a dyn Fn(&Pattern) -> Result<Pieces>,
    pub definitions: &'a [(&'a str, Pattern<'a>)],
    /// What goes round a definition.
    pub brackets: (&'a str, &'a str),
    pub alphabet: &'a Alphabet,
    pub limits: &'a Limits,
}

impl<'a> Rewriter<'a> {
    pub fn rewrite(&self, pattern: &Pattern<'a>) -> Result<Rewritten<'a>> {
        let mut out = Rewritten {
            text: String::new(),
            origins: Vec::new(),
            specials: Vec::new(),
            meets: Vec::new(),
        };
        out.push("", pattern, 0..0, true);
        // The patterns being read, each with its remaining pieces and the span that called it.
        let mut open = vec![(*pattern, (self.dialect)(pattern)?.into_iter(), 0..0)];
        while let Some((pattern, pieces, call)) = open.last_mut() {
            self.limits.check_memory(TREE_BYTES * (out.text.len() + out.origins.len()))?;
            let (pattern, call) = (*pattern, call.clone());
            let Some((span, piece)) = pieces.next() else {
                open.pop();
                if let Some((caller, ..)) = open.last() {
                    out.push(self.brackets.1, caller, call, false);
                }
                continue;
            };
            let written = &pattern.text[span.clone()];
            let fail = |diagnostic| pattern.point(diagnostic, span.clone()).fail();
            match piece {
                Piece::Verbatim => out.push(written, &pattern, span, true),
                Piece::Text(text) => out.push(&text, &pattern, span, false),
                Piece::Opens(special) => {
                    out.specials.push((out.text.len(), special));
                    out.push(GROUP.0, &pattern, span, false);
                }
                Piece::Meet => {
                    out.meets.push(out.text.len());
                    out.push("|", &pattern, span, false);
                }
                Piece::Word(word) => match self.alphabet.symbol(&word) {
                    Some(symbol) => out.push(
                        &format!(r"\x{{{:X}}}", FIRST_WORD + symbol),
                        &pattern,
                        span,
                        false,
                    ),
                    None => return fail(super::leaf::outside_alphabet()),
                },
                Piece::Name => {
                    let name = &written[1..written.len() - 1];
                    let Some((_, body)) =
                        self.definitions.iter().rfind(|(other, _)| *other == name)
                    else {
                        return fail(
                            Diagnostic::new(format!("{name} is not defined"))
                                .help("define it, or write \\{ for a brace"),
                        );
                    };
                    if open.iter().any(|(other, ..)| std::ptr::eq(other.text, body.text)) {
                        return fail(
                            Diagnostic::new(format!("{name} is defined by itself"))
                                .help("a regular language has no recursion; use * or +"),
                        );
                    }
                    out.push(self.brackets.0, &pattern, span.clone(), false);
                    open.push((*body, (self.dialect)(body)?.into_iter(), span));
                }
            }
        }
        Ok(out)
    }
}
