//! What the default syntax reads otherwise than most other engines do.

use regex_syntax::ast::{self, AssertionKind, Ast, ClassSet, ClassSetItem};

use super::leaf::bytes;
use crate::automaton::{Diagnostic, Hint, Remedy, Result, hint};
use crate::regex::syntax::flags::Flags;
use crate::regex::syntax::source::{Source, Span};

/// Refuses each such place of a pattern.
pub(super) struct Foreign<'a> {
    source: &'a Source<'a>,
    /// The operands of `--`, `&&` and `~~`, which may well be classes.
    operands: Vec<ast::Span>,
}

impl<'a> Foreign<'a> {
    pub fn new(source: &'a Source) -> Self {
        Self { source, operands: Vec::new() }
    }

    pub fn tree(&mut self, tree: &Ast, flags: Flags) -> Result<()> {
        let span = bytes(tree.span());
        match tree {
            Ast::Assertion(assertion) => {
                use AssertionKind::{WordBoundaryEndAngle, WordBoundaryStartAngle};
                if matches!(assertion.kind, WordBoundaryStartAngle | WordBoundaryEndAngle) {
                    let what = r"\< and \> may be the edges of a word, or < and >";
                    return self.refuse(span, what, r"write \b{start} and \b{end}, or < and >");
                }
            }
            Ast::Repetition(repeat) => {
                let is_plus = repeat.op.kind == ast::RepetitionKind::OneOrMore;
                if is_plus && matches!(*repeat.ast, Ast::Repetition(_)) {
                    let what =
                        "this + may be one more repeat, make the first possessive, or be union";
                    return self.refuse(
                        bytes(&repeat.op.span),
                        what,
                        hint![
                            "write (a+)+ or (?>a+); for union, give ",
                            Remedy::Syntax.with("jflap")
                        ],
                    );
                }
            }
            Ast::ClassBracketed(_) if flags.has(Flags::SPACED) => {
                let text = &self.source.text[span.clone()];
                let is_bare = |(at, _): (usize, &str)| !text[..at].ends_with('\\');
                if text.match_indices(char::is_whitespace).any(is_bare) {
                    let what = "under x, a blank in a class may be skipped, or be a member";
                    return self.refuse(span, what, r"leave it out, or write \x20");
                }
            }
            _ => {}
        }
        Ok(())
    }

    pub fn member(&mut self, item: &ClassSetItem) -> Result<()> {
        if let ClassSetItem::Bracketed(inner) = item
            && self.operands.pop_if(|operand| *operand == inner.span).is_none()
        {
            let what = "this may be a class within the class, or a bracket";
            return self.refuse(bytes(&inner.span), what, r"write \[ for a bracket");
        }
        Ok(())
    }

    pub fn operation(&mut self, operation: &ast::ClassSetBinaryOp) -> Result<()> {
        use ClassSetItem::{Ascii, Bracketed, Empty, Perl, Unicode};
        // The left one is visited first, and so goes on top.
        for operand in [&operation.rhs, &operation.lhs] {
            if let ClassSet::Item(Bracketed(class)) = &**operand {
                self.operands.push(class.span);
            }
        }
        let is_meant = !matches!(*operation.lhs, ClassSet::Item(Empty(_)))
            && matches!(
                *operation.rhs,
                ClassSet::Item(Bracketed(_) | Ascii(_) | Perl(_) | Unicode(_))
            );
        if is_meant {
            return Ok(());
        }
        let what = "--, && and ~~ may be operations on classes, or characters";
        self.refuse(bytes(&operation.span), what, "bracket the operand, or escape a character")
    }

    fn refuse(&self, span: Span, what: &str, help: impl Into<Hint>) -> Result<()> {
        let doubt = Diagnostic::ambiguous(what).help(help).help(hint![
            "or name the engine: the first reading is that of ",
            Remedy::Syntax.with("regex")
        ]);
        self.source.point(doubt, span).fail()
    }
}
