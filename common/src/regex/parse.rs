//! From the syntax tree of `regex-syntax` to expressions.
//!
//! The shape comes from the tree as it was written. The crate's simplified form would fold `a|b`
//! into one class, and the automaton would no longer be the textbook's.

use std::ops::Range;

use hashbrown::HashMap;
use regex_syntax::ast::parse::ParserBuilder;
use regex_syntax::ast::{self, Ast, ErrorKind, RepetitionKind, RepetitionRange};

use super::expr::{Expr, ExprId, Exprs};
use super::leaf::{self, Flags};
use super::{Construction, Options, Rewritten, Syntax};
use crate::automaton::{Alphabet, Diagnostic, Error, Limits, Result, SymbolSet, Unit};

pub(super) struct Parser<'a> {
    pub exprs: Exprs,
    options: &'a Options,
    limits: &'a Limits,
    /// The leaves so far, by their text.
    leaves: HashMap<Flags, HashMap<String, ExprId>>,
    /// For the ASCII characters that stand for themselves, their expression.
    plain: [Option<ExprId>; 128],
}

impl<'a> Parser<'a> {
    pub fn new(
        options: &'a Options,
        alphabet: Alphabet,
        limits: &'a Limits,
        captions: bool,
    ) -> Self {
        let universe = alphabet.universe();
        let mut exprs =
            Exprs::new(alphabet, options.construction != Construction::Thompson, captions);
        let simple = !captions && !options.ignore_case && options.unit != Unit::Symbol;
        let plain = std::array::from_fn(|code| {
            let stands = options.syntax == Syntax::Literal || (code as u8).is_ascii_alphanumeric();
            let usable = simple && stands && universe.contains(code as u32);
            usable.then(|| exprs.set(SymbolSet::single(code as u32)))
        });
        Self { exprs, options, limits, leaves: HashMap::new(), plain }
    }

    /// The expression for a pattern of plain characters only. Word lists are mostly such lines.
    pub fn parse_literal(&mut self, text: &str) -> Option<ExprId> {
        let letters = text.bytes().map(|byte| *self.plain.get(usize::from(byte))?);
        if letters.clone().any(|letter| letter.is_none()) {
            return None;
        }
        letters.flatten().reduce(|left, right| self.exprs.push(Expr::Concat(left, right)))
    }

    pub fn parse(&mut self, pattern: &Rewritten, warnings: &mut Vec<Diagnostic>) -> Result<ExprId> {
        let tree =
            ParserBuilder::new().nest_limit(self.options.max_depth).build().parse(&pattern.text);
        let tree = tree.map_err(|error| {
            explain(error.kind()).map(|it| pattern.point(it, bytes(error.span())))
        })?;
        let (ignore_case, unicode) = (self.options.ignore_case, self.options.unit != Unit::Byte);
        let flags = Flags { ignore_case, unicode, ..Flags::default() };
        ast::visit(
            &tree,
            Walk { parser: self, pattern, warnings, flags, outer: Vec::new(), done: Vec::new() },
        )
    }
}

fn bytes(span: &ast::Span) -> Range<usize> {
    span.start.offset..span.end.offset
}

fn explain(kind: &ErrorKind) -> Error {
    let help = match kind {
        ErrorKind::NestLimitExceeded(limit) => {
            return Limits::refusal(
                format_args!("the pattern nests more than {limit} deep"),
                "--max-depth",
            );
        }
        ErrorKind::UnsupportedBackreference => {
            "no finite automaton can recall what a group matched; spell out the cases"
        }
        ErrorKind::UnsupportedLookAround => {
            "compile the parts apart, and join them with `faop intersect` or `faop minus`"
        }
        ErrorKind::RepetitionCountDecimalEmpty | ErrorKind::RepetitionCountUnclosed => {
            r"write {2}, {2,} or {2,5} for a count, \{ for a brace, and define a {NAME} (for re2nfa, with --define)"
        }
        ErrorKind::RepetitionMissing => {
            "put something before it, or escape it with a backslash; a {NAME} must be defined (for re2nfa, with --define)"
        }
        ErrorKind::GroupUnclosed | ErrorKind::GroupUnopened => {
            r"balance the brackets, or write \( and \) for the characters"
        }
        ErrorKind::ClassUnclosed => {
            r"close it with ], and write \[ for a bracket, inside a class too"
        }
        ErrorKind::ClassRangeInvalid | ErrorKind::ClassRangeLiteral => {
            r"write a range from low to high, and \- for a hyphen"
        }
        ErrorKind::EscapeUnrecognized => {
            r"write \\ for a backslash, and \z for the end of the word; a letter needs no backslash"
        }
        _ => "the syntax is that of Rust's regex crate; -F takes a pattern literally",
    };
    Diagnostic::new(kind.to_string()).help(help).into()
}

/// One visit of a tree, from the leaves up.
struct Walk<'w, 'a> {
    parser: &'w mut Parser<'a>,
    pattern: &'w Rewritten<'w>,
    warnings: &'w mut Vec<Diagnostic>,
    flags: Flags,
    /// The flags outside each open group.
    outer: Vec<Flags>,
    /// The expressions of the subtrees that wait for their parent. A bare `(?i)` has none.
    done: Vec<Option<ExprId>>,
}

impl Walk<'_, '_> {
    fn leaf(&mut self, leaf: &Ast) -> Result<ExprId> {
        let span = bytes(leaf.span());
        let text = &self.pattern.text[span.clone()];
        // Under `(?x)`, one text can mean two things.
        let key = if text.contains(|it: char| it.is_whitespace() || it == '#') && text.len() > 1 {
            &format!("{leaf}")
        } else {
            text
        };
        let known = self.parser.leaves.entry(self.flags).or_default();
        if let Some(&id) = known.get(key) {
            return Ok(id);
        }
        let id = leaf::translate(leaf, &self.pattern.text, self.flags, &mut self.parser.exprs);
        let id = id.map_err(|error| self.pattern.point(error, span))?;
        known.insert(key.to_owned(), id);
        Ok(id)
    }

    fn operand(&mut self, operand: Option<ExprId>) -> ExprId {
        operand.unwrap_or_else(|| {
            let empty = self.parser.exprs.push(Expr::Empty);
            self.parser.exprs.caption(empty, || "ε".to_owned());
            empty
        })
    }

    fn concat(&mut self, parts: &[Ast]) -> Option<ExprId> {
        let operands = self.done.split_off(self.done.len() - parts.len());
        let start = parts.first()?.span().start.offset;
        let mut present =
            operands.into_iter().zip(parts).filter_map(|(id, part)| Some((id?, part)));
        let first = present.next()?.0;
        Some(present.fold(first, |left, (right, part)| {
            let both = self.parser.exprs.push(Expr::Concat(left, right));
            self.caption(both, start..part.span().end.offset);
            both
        }))
    }

    fn union(&mut self, branches: &[Ast]) -> ExprId {
        for branch in branches {
            if self.parser.options.syntax == Syntax::Regex
                && let Ast::Literal(literal) = branch
                && let letter @ ('ε' | 'λ') = literal.c
                && literal.kind == ast::LiteralKind::Verbatim
            {
                let doubt =
                    Diagnostic::new(format!("{letter} is read as a Greek letter")).help(format!(
                        "use --syntax textbook for the empty word, or [{letter}] for the letter"
                    ));
                self.warnings.push(self.pattern.point(doubt, bytes(branch.span())));
            }
        }
        let operands = self.done.split_off(self.done.len() - branches.len());
        let operands: Vec<ExprId> = operands.into_iter().map(|id| self.operand(id)).collect();
        self.parser.exprs.union(&operands)
    }

    fn repeat(&mut self, kind: &RepetitionKind) -> ExprId {
        let (min, max) = match *kind {
            RepetitionKind::ZeroOrOne => (0, Some(1)),
            RepetitionKind::ZeroOrMore => (0, None),
            RepetitionKind::OneOrMore => (1, None),
            RepetitionKind::Range(RepetitionRange::Exactly(count)) => (count, Some(count)),
            RepetitionKind::Range(RepetitionRange::AtLeast(min)) => (min, None),
            RepetitionKind::Range(RepetitionRange::Bounded(min, max)) => (min, Some(max)),
        };
        let inner = self.done.pop().flatten();
        let inner = self.operand(inner);
        self.parser.exprs.repeat(inner, min, max)
    }

    fn caption(&mut self, id: ExprId, span: Range<usize>) {
        self.parser
            .exprs
            .caption(id, || self.pattern.written(span).trim().chars().take(61).collect());
    }
}

impl ast::Visitor for Walk<'_, '_> {
    type Output = ExprId;
    type Err = Error;

    fn finish(mut self) -> Result<ExprId> {
        let root = self.done.pop().flatten();
        Ok(self.operand(root))
    }

    fn visit_pre(&mut self, tree: &Ast) -> Result<()> {
        if let Ast::Group(group) = tree {
            self.outer.push(self.flags);
            if let Some(flags) = group.flags() {
                self.flags.apply(flags);
            }
        }
        Ok(())
    }

    fn visit_post(&mut self, tree: &Ast) -> Result<()> {
        let id = match tree {
            Ast::Empty(_) => None,
            Ast::Flags(set) => {
                self.flags.apply(&set.flags);
                None
            }
            Ast::Group(_) => {
                self.flags = self.outer.pop().unwrap_or(self.flags);
                let inner = self.done.pop().flatten();
                Some(self.operand(inner))
            }
            Ast::Concat(concat) => self.concat(&concat.asts),
            Ast::Alternation(union) => Some(self.union(&union.asts)),
            Ast::Repetition(repeat) => Some(self.repeat(&repeat.op.kind)),
            _ => Some(self.leaf(tree)?),
        };
        if let Some(id) = id {
            self.caption(id, bytes(tree.span()));
        }
        self.done.push(id);
        self.parser.limits.check_memory(self.parser.exprs.memory())
    }
}
