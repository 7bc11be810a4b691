//! What the default syntax reads otherwise than most other engines do.

use regex_syntax::ast::{self, AssertionKind, Ast, ClassSet, ClassSetItem};

use super::leaf::bytes;
use crate::automaton::Diagnostic;
use crate::regex::syntax::flags::Flags;
use crate::regex::syntax::source::{Source, Span};

pub(super) struct Lints<'a> {
    source: &'a Source<'a>,
    warnings: &'a mut Vec<Diagnostic>,
    /// Each is said once for a pattern.
    said: Vec<String>,
    /// The operands of `--`, `&&` and `~~`, which may well be classes.
    operands: Vec<ast::Span>,
}

const OTHER_ENGINE: &str = "if the pattern is from another engine, name that with --syntax";

impl<'a> Lints<'a> {
    pub fn new(source: &'a Source, warnings: &'a mut Vec<Diagnostic>) -> Self {
        Self { source, warnings, said: Vec::new(), operands: Vec::new() }
    }

    pub fn tree(&mut self, tree: &Ast, flags: Flags) {
        let span = bytes(tree.span());
        match tree {
            Ast::Assertion(assertion) => {
                use AssertionKind::{WordBoundaryEndAngle, WordBoundaryStartAngle};
                if matches!(assertion.kind, WordBoundaryStartAngle | WordBoundaryEndAngle) {
                    let what = r"\< and \> are read as the edges of a word, not as < and >";
                    self.foreign(span, what, r"\b{start} and \b{end} say so plainly");
                }
            }
            Ast::Repetition(repeat) => {
                let is_plus = repeat.op.kind == ast::RepetitionKind::OneOrMore;
                if is_plus && matches!(*repeat.ast, Ast::Repetition(_)) {
                    let what = "this + is read as one more repeat, not as possessive";
                    self.foreign(bytes(&repeat.op.span), what, "(?>a+) is possessive");
                }
            }
            Ast::ClassBracketed(_) if flags.has(Flags::SPACED) => {
                let text = &self.source.text[span.clone()];
                let is_bare = |(at, _): (usize, &str)| !text[..at].ends_with('\\');
                if text.match_indices(char::is_whitespace).any(is_bare) {
                    self.foreign(
                        span,
                        "under x, a blank is skipped in a class too",
                        r"\x20 is a space",
                    );
                }
            }
            Ast::Alternation(union) => {
                for branch in &union.asts {
                    self.branch(branch);
                }
            }
            _ => {}
        }
    }

    fn branch(&mut self, branch: &Ast) {
        if let Ast::Literal(literal) = branch
            && let letter @ ('ε' | 'λ' | 'φ' | 'ϕ' | '∈' | '€') = literal.c
            && literal.kind == ast::LiteralKind::Verbatim
            && !(letter == '€' && self.source.text.contains(['$', '£', '¥']))
        {
            let help = format!("--syntax textbook has ε and ∅; write [{letter}] for the character");
            let lint = Diagnostic::new(format!("{letter} is read as a symbol")).help(help);
            self.say(bytes(branch.span()), lint);
        }
    }

    pub fn member(&mut self, item: &ClassSetItem) {
        if let ClassSetItem::Bracketed(inner) = item
            && self.operands.pop_if(|operand| *operand == inner.span).is_none()
        {
            let what = "this is read as a class within the class";
            self.foreign(bytes(&inner.span), what, r"\[ is a bracket");
        }
    }

    pub fn operation(&mut self, operation: &ast::ClassSetBinaryOp) {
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
        if !is_meant {
            let what = "--, && and ~~ are read as operations on classes";
            self.foreign(
                bytes(&operation.span),
                what,
                r"escape a character, or bracket the operand",
            );
        }
    }

    fn foreign(&mut self, span: Span, what: &str, help: &str) {
        self.say(span, Diagnostic::new(what).help(help).help(OTHER_ENGINE));
    }

    fn say(&mut self, span: Span, lint: Diagnostic) {
        if !self.said.iter().any(|said| said == lint.message()) {
            self.said.push(lint.message().to_owned());
            self.warnings.push(self.source.point(lint, span));
        }
    }
}
