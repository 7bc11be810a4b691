//! A pattern with its definitions expanded. `{NAME}` is a macro in every syntax, as it is in lex.

use std::ops::Range;

use crate::automaton::{Diagnostic, Limits, Result};
use crate::regex::pattern::Pattern;

/// A range of bytes in the text of a [`Source`].
pub(crate) type Span = Range<usize>;

/// About how many bytes of syntax tree one byte of a pattern becomes.
const TREE_BYTES: usize = 128;

pub(crate) struct Definitions<'d, 'a> {
    pub named: &'d [(&'a str, Pattern<'a>)],
    /// What opens and closes a group.
    pub brackets: (&'d str, &'d str),
    /// Where a text has a `{NAME}`.
    pub uses: &'d dyn Fn(&str) -> Vec<Span>,
}

/// A stretch of the text that begins at `start`, and what it came from.
struct Origin<'a> {
    start: usize,
    pattern: Pattern<'a>,
    span: Span,
    /// Whether it is a bracket round a definition. Its `span` is then the `{NAME}`.
    is_bracket: bool,
}

#[derive(Default)]
pub(crate) struct Source<'a> {
    pub text: String,
    origins: Vec<Origin<'a>>,
}

impl<'a> Source<'a> {
    pub fn new(
        pattern: Pattern<'a>,
        definitions: &Definitions<'_, 'a>,
        limits: &Limits,
    ) -> Result<Self> {
        let Definitions { named, brackets, uses } = definitions;
        let mut source = Self::default();
        // The patterns being copied: how far each has got, its later uses, and the use that it replaces.
        let mut open = vec![(pattern, 0, uses(pattern.text()).into_iter(), 0..0)];
        while let Some((pattern, copied, later, call)) = open.last_mut() {
            let (pattern, call, next) = (*pattern, call.clone(), later.next());
            let stretch = *copied..next.as_ref().map_or(pattern.text().len(), |it| it.start);
            source.push(&pattern.text()[stretch.clone()], pattern, stretch, false);
            limits.check_memory(TREE_BYTES * (source.text.len() + source.origins.len()))?;
            let Some(span) = next else {
                open.pop();
                if let Some(&(caller, ..)) = open.last() {
                    source.push(brackets.1, caller, call, true);
                }
                continue;
            };
            *copied = span.end;
            let name = &pattern.text()[span.start + 1..span.end - 1];
            let fail = |what: &str, help| {
                pattern.point(Diagnostic::new(format!("{name} is {what}")).help(help), span.clone())
            };
            let Some(&(_, body)) = named.iter().rfind(|(other, _)| *other == name) else {
                return fail("not defined", r"define it, or write \{ for a brace").fail();
            };
            if open.iter().any(|(other, ..)| std::ptr::eq(other.text(), body.text())) {
                let help = "a regular language has no recursion; use * or +";
                return fail("defined by itself", help).fail();
            }
            source.push(brackets.0, pattern, span.clone(), true);
            open.push((body, 0, uses(body.text()).into_iter(), span));
        }
        Ok(source)
    }

    fn push(&mut self, text: &str, pattern: Pattern<'a>, span: Span, is_bracket: bool) {
        self.origins.push(Origin { start: self.text.len(), pattern, span, is_bracket });
        self.text.push_str(text);
    }

    fn origin(&self, offset: usize) -> &Origin<'a> {
        &self.origins[self.origins.partition_point(|it| it.start <= offset) - 1]
    }

    /// Whether the byte at `offset` is of a bracket that was put round a definition.
    pub fn is_bracket(&self, offset: usize) -> bool {
        self.origin(offset).is_bracket
    }

    /// The pattern that `span` came from, and the span in that.
    fn written(&self, span: Span) -> (&Pattern<'a>, Span) {
        let trace = |offset: usize| {
            let Origin { start, pattern, span, is_bracket } = self.origin(offset);
            let at = span.start + offset - start;
            (pattern, if *is_bracket { span.clone() } else { at..at + 1 })
        };
        let (pattern, first) = trace(span.start);
        let (other, last) = trace(span.end.saturating_sub(1).max(span.start));
        let is_same = std::ptr::eq(pattern.text(), other.text());
        (pattern, first.start..if is_same { last.end } else { first.end })
    }

    /// Makes `diagnostic` point at what the user wrote for `span`.
    pub fn point(&self, diagnostic: Diagnostic, span: Span) -> Diagnostic {
        let (pattern, span) = self.written(span);
        pattern.point(diagnostic, span)
    }

    /// What the user wrote for `span`, as far as a caption shows it.
    pub fn caption(&self, span: Span) -> String {
        if span.is_empty() {
            return String::new();
        }
        let (pattern, span) = self.written(span);
        pattern.part(span).trim().chars().take(61).collect()
    }
}
