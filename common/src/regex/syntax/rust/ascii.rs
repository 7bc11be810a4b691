//! Classes of the default syntax under [`Options::ascii`](crate::regex::Options::ascii).
//!
//! `regex-syntax` has ASCII classes only for bytes, where `[^a]` is no longer a character. So here
//! a class is worked out from its tree.

use regex_syntax::ast::{self, Ast, ClassPerl, ClassPerlKind, ClassSetBinaryOp};
use regex_syntax::ast::{ClassSetBinaryOpKind, ClassSetItem};

use crate::automaton::{Alphabet, Error, Result, SymbolSet, Unit};
use crate::regex::syntax::fold::Fold;
use crate::text::parse_class;

/// The characters of `leaf`, if it is a literal or a class.
pub(super) fn characters(leaf: &Ast, text: &str, ignore_case: bool) -> Result<Option<SymbolSet>> {
    ast::visit(leaf, Sets { text, ignore_case, done: Vec::new() })
}

struct Sets<'a> {
    text: &'a str,
    ignore_case: bool,
    /// The sets that wait for their parent.
    done: Vec<SymbolSet>,
}

impl Sets<'_> {
    fn push(&mut self, set: SymbolSet, negated: bool) {
        let set = if self.ignore_case { Fold::Ascii.apply(&set) } else { set };
        self.done.push(if negated { complement(&set) } else { set });
    }

    fn pop(&mut self) -> SymbolSet {
        self.done.pop().unwrap_or_default()
    }

    fn perl(&mut self, class: &ClassPerl) -> Result<()> {
        let name = match class.kind {
            ClassPerlKind::Digit => r"\d",
            ClassPerlKind::Space => r"\s",
            ClassPerlKind::Word => r"\w",
        };
        self.push(parse_class(name, Unit::Byte)?, class.negated);
        Ok(())
    }

    /// Case is folded before the complement is taken.
    fn named(&mut self, span: &ast::Span, negated: bool) -> Result<()> {
        let written = &self.text[span.start.offset..span.end.offset];
        let set = parse_class(&format!("[{written}]"), Unit::Char)?;
        self.push(if negated { complement(&set) } else { set }, negated);
        Ok(())
    }

    fn bracketed(&mut self, negated: bool) {
        let inner = self.pop();
        self.push(inner, negated);
    }
}

fn complement(set: &SymbolSet) -> SymbolSet {
    Alphabet::default().whole_unit().minus(set)
}

impl ast::Visitor for Sets<'_> {
    type Output = Option<SymbolSet>;
    type Err = Error;

    fn finish(mut self) -> Result<Option<SymbolSet>> {
        Ok(self.done.pop())
    }

    fn visit_post(&mut self, leaf: &Ast) -> Result<()> {
        match leaf {
            Ast::Literal(literal) => self.push(SymbolSet::single(literal.c.into()), false),
            Ast::ClassPerl(class) => self.perl(class)?,
            Ast::ClassUnicode(class) => self.named(&class.span, class.is_negated())?,
            Ast::ClassBracketed(class) => self.bracketed(class.negated),
            _ => {}
        }
        Ok(())
    }

    fn visit_class_set_item_post(&mut self, item: &ClassSetItem) -> Result<()> {
        match item {
            ClassSetItem::Empty(_) => self.push(SymbolSet::default(), false),
            ClassSetItem::Literal(literal) => self.push(SymbolSet::single(literal.c.into()), false),
            ClassSetItem::Range(range) => {
                self.push(SymbolSet::range(range.start.c.into(), range.end.c.into()), false);
            }
            ClassSetItem::Ascii(class) => self.named(&class.span, class.negated)?,
            ClassSetItem::Unicode(class) => self.named(&class.span, class.is_negated())?,
            ClassSetItem::Perl(class) => self.perl(class)?,
            ClassSetItem::Bracketed(class) => self.bracketed(class.negated),
            ClassSetItem::Union(union) => {
                let members = self.done.split_off(self.done.len() - union.items.len());
                self.done.push(SymbolSet::union_of(&members));
            }
        }
        Ok(())
    }

    fn visit_class_set_binary_op_post(&mut self, operation: &ClassSetBinaryOp) -> Result<()> {
        let (right, left) = (self.pop(), self.pop());
        self.done.push(match operation.kind {
            ClassSetBinaryOpKind::Intersection => left.intersect(&right),
            ClassSetBinaryOpKind::Difference => left.minus(&right),
            ClassSetBinaryOpKind::SymmetricDifference => {
                left.minus(&right).union(&right.minus(&left))
            }
        });
        Ok(())
    }
}
