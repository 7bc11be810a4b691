//! From the syntax tree of `regex-syntax` to expressions.
//!
//! The shape comes from the tree as it was written. The crate's simplified form would fold `a|b`
//! into one class, and the automaton would no longer be the textbook's.

use std::ops::Range;

use hashbrown::HashMap;
use regex_syntax::ast::parse::ParserBuilder;
use regex_syntax::ast::{self, Ast, ErrorKind, RepetitionKind, RepetitionRange};

use super::anchors::Boundary;
use super::doubts::Doubts;
use super::expr::{Expr, ExprId, Exprs, Greed, Look};
use super::leaf::{self, Flags};
use super::meet::meet;
use super::{Construction, GROUP, Options, Pattern, Rewriter, Rewritten, Syntax, pieces};
use crate::automaton::{Alphabet, Diagnostic, Error, Limits, Result, SymbolSet, Unit};

/// Holds the expressions of all patterns of one automaton, in any syntax.
pub(super) struct Parser<'a> {
    pub exprs: Exprs,
    pub options: &'a Options,
    pub limits: &'a Limits,
    /// The leaves so far, by their text.
    leaves: HashMap<Flags, HashMap<String, ExprId>>,
    /// The same for other engines. An anchor that is one expression is resolved only once.
    sets: HashMap<SymbolSet, ExprId>,
    anchors: HashMap<&'static str, ExprId>,
    boundaries: HashMap<(Boundary, SymbolSet), ExprId>,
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
        let has_flags = options.ignore_case || !options.flags.is_empty();
        let simple = !captions && !has_flags && options.unit != Unit::Symbol;
        let plain = std::array::from_fn(|code| {
            let stands = options.syntax == Syntax::Literal || (code as u8).is_ascii_alphanumeric();
            let usable = simple && stands && universe.contains(code as u32);
            usable.then(|| exprs.set(SymbolSet::single(code as u32)))
        });
        Self {
            exprs,
            options,
            limits,
            leaves: HashMap::new(),
            sets: HashMap::new(),
            anchors: HashMap::new(),
            boundaries: HashMap::new(),
            plain,
        }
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
        let options = self.options;
        let has = |letter| options.flags.contains(letter);
        let flags = Flags {
            ignore_case: options.ignore_case || has('i'),
            unicode: options.unit != Unit::Byte,
            multi_line: has('m'),
            dot_all: has('s'),
            spaced: has('x'),
            ascii: options.ascii,
            ..Flags::default()
        };
        self.parse_with(pattern, flags, options.max_depth, warnings)
    }

    fn parse_with(
        &mut self,
        pattern: &Rewritten,
        flags: Flags,
        max_depth: u32,
        warnings: &mut Vec<Diagnostic>,
    ) -> Result<ExprId> {
        let mut builder = ParserBuilder::new();
        builder.nest_limit(max_depth).octal(true).ignore_whitespace(flags.spaced);
        let tree = builder.build().parse(&pattern.text).map_err(|error| {
            let span = bytes(error.span());
            explain(error.kind(), &pattern.text[span.clone()]).map(|it| pattern.point(it, span))
        })?;
        let doubts = Doubts::new(pattern, self.options.syntax, warnings);
        let (outer, done) = (Vec::new(), Vec::new());
        ast::visit(&tree, Walk { parser: self, pattern, doubts, flags, outer, done })
    }

    /// The anchor that holds where `text`, in the default syntax, matches ahead.
    pub fn anchor_of(&mut self, text: &'static str) -> Result<ExprId> {
        if let Some(&known) = self.anchors.get(text) {
            return Ok(known);
        }
        let (options, alphabet) = (Options::default(), Alphabet::default());
        let rewriter = Rewriter {
            dialect: &|pattern| pieces::pieces(pattern, &options),
            definitions: &[],
            brackets: GROUP,
            alphabet: &alphabet,
            limits: self.limits,
        };
        let flags = Flags { unicode: self.options.unit != Unit::Byte, ..Flags::default() };
        let pattern = rewriter.rewrite(&Pattern::new(text))?;
        let body = self.parse_with(&pattern, flags, options.max_depth, &mut Vec::new())?;
        let anchor = self.exprs.look(Look::AHEAD, body);
        self.anchors.insert(text, anchor);
        Ok(anchor)
    }

    pub fn boundary(&mut self, boundary: Boundary, words: &SymbolSet) -> ExprId {
        let known = self.boundaries.entry((boundary, words.clone()));
        *known.or_insert_with(|| self.exprs.boundary(boundary, words))
    }

    /// The expression for one symbol of `set`.
    pub fn symbols(&mut self, set: &SymbolSet) -> ExprId {
        let set = set.intersect(&self.exprs.universe);
        *self.sets.entry(set).or_insert_with_key(|set| self.exprs.set(set.clone()))
    }

    pub fn empty(&mut self) -> ExprId {
        let empty = self.exprs.push(Expr::Empty);
        self.exprs.caption(empty, || "ε".to_owned());
        empty
    }
}

pub(super) fn back_reference() -> Diagnostic {
    Diagnostic::new("backreferences are not supported")
        .help("no finite automaton can recall what a group matched; spell out the cases")
}

pub(super) fn too_deep(limit: u32) -> Error {
    Limits::refusal(format_args!("the pattern nests more than {limit} deep"), "--max-depth")
}

pub(super) fn bytes(span: &ast::Span) -> Range<usize> {
    span.start.offset..span.end.offset
}

fn explain(kind: &ErrorKind, fault: &str) -> Error {
    let help = match kind {
        ErrorKind::NestLimitExceeded(limit) => return too_deep(*limit),
        ErrorKind::EscapeUnrecognized if matches!(fault, r"\8" | r"\9") => {
            return back_reference().into();
        }
        ErrorKind::UnsupportedLookAround => "--syntax regex has it, with no blank in its opening",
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
            r"write \\ for a backslash, and \z for the end of the word; --syntax names another engine"
        }
        _ => {
            "the syntax is that of Rust's regex crate; --syntax names another, and -F takes a pattern literally"
        }
    };
    Diagnostic::new(kind.to_string()).help(help).into()
}

/// One visit of a tree, from the leaves up.
struct Walk<'w, 'a> {
    parser: &'w mut Parser<'a>,
    pattern: &'w Rewritten<'w>,
    doubts: Doubts<'w>,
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
        operand.unwrap_or_else(|| self.parser.empty())
    }

    fn group(&mut self, span: Range<usize>) -> Result<ExprId> {
        self.flags = self.outer.pop().unwrap_or(self.flags);
        let inner = self.done.pop().flatten();
        let inner = self.operand(inner);
        let Some(special) = self.pattern.special(span.start) else { return Ok(inner) };
        Ok(self.parser.exprs.special(special, inner).map_err(|it| self.pattern.point(it, span))?)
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

    /// Intersection binds more tightly than union.
    fn union(&mut self, branches: &[Ast]) -> Result<ExprId> {
        let mut operands: Vec<ExprId> = Vec::new();
        for (id, branch) in
            self.done.split_off(self.done.len() - branches.len()).into_iter().zip(branches)
        {
            let (mut id, bar) = (self.operand(id), branch.span().start.offset.wrapping_sub(1));
            if let Some(left) = operands.pop_if(|_| self.pattern.meets.binary_search(&bar).is_ok())
            {
                let both = meet(&mut self.parser.exprs, [left, id], self.parser.limits);
                id = both.map_err(|error| error.map(|it| self.pattern.point(it, bar..bar + 1)))?;
            }
            operands.push(id);
        }
        Ok(self.parser.exprs.union(&operands))
    }

    fn repeat(&mut self, repeat: &ast::Repetition) -> ExprId {
        let (min, max) = match repeat.op.kind {
            RepetitionKind::ZeroOrOne => (0, Some(1)),
            RepetitionKind::ZeroOrMore => (0, None),
            RepetitionKind::OneOrMore => (1, None),
            RepetitionKind::Range(RepetitionRange::Exactly(count)) => (count, Some(count)),
            RepetitionKind::Range(RepetitionRange::AtLeast(min)) => (min, None),
            RepetitionKind::Range(RepetitionRange::Bounded(min, max)) => (min, Some(max)),
        };
        let inner = self.done.pop().flatten();
        let inner = self.operand(inner);
        let greed = if repeat.greedy == self.flags.ungreedy { Greed::Lazy } else { Greed::Greedy };
        self.parser.exprs.repeat(inner, min, max, greed)
    }

    fn caption(&mut self, id: ExprId, span: Range<usize>) {
        self.parser.exprs.caption(id, || self.pattern.caption(span));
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
        self.doubts.tree(tree, self.flags);
        if let Ast::Group(group) = tree {
            self.outer.push(self.flags);
            if let Some(flags) = group.flags() {
                self.flags.apply(flags);
            }
        }
        Ok(())
    }

    fn visit_class_set_item_pre(&mut self, item: &ast::ClassSetItem) -> Result<()> {
        self.doubts.member(item);
        Ok(())
    }

    fn visit_class_set_binary_op_pre(&mut self, operation: &ast::ClassSetBinaryOp) -> Result<()> {
        self.doubts.operation(operation);
        Ok(())
    }

    fn visit_post(&mut self, tree: &Ast) -> Result<()> {
        let id = match tree {
            Ast::Empty(_) => None,
            Ast::Flags(set) => {
                self.flags.apply(&set.flags);
                None
            }
            Ast::Group(group) => Some(self.group(bytes(&group.span))?),
            Ast::Concat(concat) => self.concat(&concat.asts),
            Ast::Alternation(union) => Some(self.union(&union.asts)?),
            Ast::Repetition(repeat) => Some(self.repeat(repeat)),
            _ => Some(self.leaf(tree)?),
        };
        if let Some(id) = id {
            self.caption(id, bytes(tree.span()));
        }
        self.done.push(id);
        self.parser.limits.check_memory(self.parser.exprs.memory())
    }
}
