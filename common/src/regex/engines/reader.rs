//! The parser's loop: branches of atoms and their repeats.

use std::ops::Range;

use super::cursor::Cursor;
use super::escape::Item;
use super::group::{Census, Group};
use super::table::{JAVA_UNIX_LINES, Lines, Operators};
use super::{Dialect, Flags};
use crate::automaton::{Diagnostic, Result, Symbol, SymbolSet, Unit};
use crate::regex::expr::{Expr, ExprId};
use crate::regex::fold::Fold;
use crate::regex::leaf::outside_alphabet;
use crate::regex::parse::Parser;
use crate::regex::{Rewritten, utf16};

/// What stands before the cursor, which decides whether a repeat may follow.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Last {
    Nothing,
    Anchor,
    Atom,
    Repeat,
}

/// An expression, and the symbols of the pattern that it came from.
pub(super) type Part = (ExprId, Range<usize>);

pub(super) struct Reader<'r, 'a> {
    pub parser: &'r mut Parser<'a>,
    pub dialect: &'static Dialect,
    pattern: &'r Rewritten<'r>,
    warnings: &'r mut Vec<Diagnostic>,
    pub cursor: Cursor,
    pub flags: Flags,
    /// Every symbol that the engine has, whatever the alphabet.
    pub whole: SymbolSet,
    pub last: Last,
    /// The innermost open group, which at first is the whole pattern, and those round it.
    pub group: Group,
    pub outer: Vec<Group>,
    /// The groups so far, and in the whole pattern.
    pub groups_so_far: u32,
    pub census: Census,
}

/// The expression for `pattern`.
pub(in crate::regex) fn read(
    parser: &mut Parser,
    dialect: &'static Dialect,
    flags: Flags,
    pattern: &Rewritten,
    warnings: &mut Vec<Diagnostic>,
) -> Result<ExprId> {
    let unit = parser.options.unit;
    let last_symbol = match unit {
        Unit::Byte => u8::MAX.into(),
        _ if dialect.is_utf16 => u16::MAX.into(),
        _ => char::MAX.into(),
    };
    let mut cursor = Cursor::new(&pattern.text, dialect, unit);
    let mut reader = Reader {
        parser,
        dialect,
        pattern,
        warnings,
        census: Census::take(&mut cursor),
        cursor,
        flags,
        whole: SymbolSet::range(0, last_symbol),
        last: Last::Nothing,
        group: Group::new(0, None, flags),
        outer: Vec::new(),
        groups_so_far: 0,
    };
    let root = reader.pattern()?;
    if !flags.has(Flags::ANCHORED) {
        return Ok(root);
    }
    let start = parser.anchor_of(r"\A")?;
    Ok(parser.exprs.concat(&[start, root]))
}

impl Reader<'_, '_> {
    fn pattern(&mut self) -> Result<ExprId> {
        self.leading_verbs();
        loop {
            self.skip_blanks()?;
            if self.cursor.peek().is_none() {
                break;
            }
            self.step()?;
            self.parser.limits.check_memory(self.parser.exprs.memory())?;
        }
        if !self.outer.is_empty() {
            self.cursor.at = self.group.start + 1;
            return self.fail(self.group.start, "unclosed group", "balance the brackets");
        }
        self.end_branch();
        Ok(self.parser.exprs.union(&self.group.branches))
    }

    fn step(&mut self) -> Result<()> {
        let start = self.cursor.at;
        if self.operator("|") {
            self.end_branch();
        } else if self.operator("(") {
            self.open_group(start)?;
        } else if self.is_closing() && self.operator(")") {
            self.close_group(start)?;
        } else if !self.repeat(start)? {
            let (id, last) = self.atom(start)?;
            self.add(id, start, last);
        }
        Ok(())
    }

    /// In an ERE, a `)` that closes nothing is a character.
    fn is_closing(&self) -> bool {
        self.dialect.operators != Operators::Extended || !self.outer.is_empty()
    }

    /// Passes an operator that has a backslash in a BRE, if it comes next.
    pub fn operator(&mut self, operator: &str) -> bool {
        match self.dialect.operators {
            Operators::Basic => self.cursor.eat(&format!("\\{operator}")),
            _ => self.cursor.eat(operator),
        }
    }

    fn atom(&mut self, start: usize) -> Result<(ExprId, Last)> {
        let Some((letter, symbol)) = self.cursor.take() else { unreachable!("the loop peeked") };
        let (lines, is_multi_line) = (self.lines(), self.flags.has(Flags::MULTI_LINE));
        let is_basic = self.dialect.operators == Operators::Basic;
        let ends_branch =
            self.cursor.peek().is_none() || self.cursor.sees(r"\)") || self.cursor.sees(r"\|");
        let item = match letter {
            '\\' => self.escape(start, false)?,
            '[' => Item::Set(self.class(start)?),
            '.' if self.flags.has(Flags::DOT_ALL) => Item::Set(self.whole.clone()),
            '.' => Item::Set(self.whole.minus(&lines.ends.chars().map(Symbol::from).collect())),
            '^' if is_basic && self.last != Last::Nothing => Item::Symbol(symbol),
            '$' if is_basic && !ends_branch => Item::Symbol(symbol),
            '^' => self.anchor(if is_multi_line { lines.line_start } else { r"\A" })?,
            '$' if is_multi_line => self.anchor(lines.line_end)?,
            '$' => self.anchor(if self.flags.has(Flags::END_ONLY) { r"\z" } else { lines.end })?,
            ']' | '}' if !self.dialect.has_literal_closers => {
                let help = format!("write \\{letter} for the character");
                return self.fail(start, format!("this {letter} closes nothing"), help);
            }
            '\n' if self.dialect.operators != Operators::Perl => {
                let what = "grep takes a line feed as the end of a pattern";
                return self.fail(start, what, "give each line as a pattern of its own");
            }
            _ => Item::Symbol(symbol),
        };
        Ok(match item {
            Item::Symbol(symbol) => (self.literal(symbol, start)?, Last::Atom),
            Item::Set(set) => (self.symbols(&set), Last::Atom),
            Item::Anchor(id) => (id, Last::Anchor),
            Item::Sequence(id) => (id, Last::Atom),
        })
    }

    pub fn lines(&self) -> Lines {
        if self.flags.has(Flags::UNIX_LINES) { JAVA_UNIX_LINES } else { self.dialect.lines }
    }

    pub fn anchor(&mut self, pattern: &'static str) -> Result<Item> {
        self.parser.anchor_of(pattern).map(Item::Anchor)
    }

    fn literal(&mut self, symbol: Symbol, start: usize) -> Result<ExprId> {
        let set = self.fold(SymbolSet::single(symbol));
        let declared = self.parser.exprs.alphabet.declared();
        if declared.is_some_and(|declared| set.intersect(declared).is_empty()) {
            return self.point(outside_alphabet(), start).fail();
        }
        Ok(self.symbols(&set))
    }

    pub fn symbols(&mut self, set: &SymbolSet) -> ExprId {
        if self.dialect.is_utf16 {
            return self.parser.symbols(&utf16::lift_surrogates(set));
        }
        self.parser.symbols(set)
    }

    /// `set` with the other cases of its letters, if case is ignored.
    pub fn fold(&self, set: SymbolSet) -> SymbolSet {
        if !self.flags.has(Flags::IGNORE_CASE) {
            return set;
        }
        let own = self.dialect.folds[usize::from(self.flags.has(Flags::WIDE_CASE))];
        let fold = if self.parser.options.ascii { Fold::Ascii } else { own };
        fold.apply(&set).intersect(&self.whole)
    }

    /// Appends what was read since `start` to the branch.
    pub fn add(&mut self, id: ExprId, start: usize, last: Last) {
        self.caption(id, start..self.cursor.at);
        self.group.parts.push((id, start..self.cursor.at));
        self.last = last;
    }

    pub fn end_branch(&mut self) {
        let mut parts = std::mem::take(&mut self.group.parts).into_iter();
        let (mut branch, first) = parts.next().unwrap_or_else(|| (self.parser.empty(), 0..0));
        for (part, span) in parts {
            branch = self.parser.exprs.push(Expr::Concat(branch, part));
            self.caption(branch, first.start..span.end);
        }
        self.group.branches.push(branch);
        self.last = Last::Nothing;
    }

    fn caption(&mut self, id: ExprId, symbols: Range<usize>) {
        self.parser.exprs.caption(id, || self.pattern.caption(self.cursor.bytes(symbols)));
    }

    /// Passes comments, and under `x` white space.
    pub fn skip_blanks(&mut self) -> Result<()> {
        loop {
            let start = self.cursor.at;
            if self.dialect.has_comments && self.cursor.eat("(?#") {
                if self.cursor.take_until(')').is_none() {
                    return self.fail(start, "unclosed comment", "end it with )");
                }
            } else if !(self.flags.has(Flags::SPACED) && self.skip_spacing()) {
                return Ok(());
            }
        }
    }

    /// Passes a blank or a `#` comment, if one comes next.
    pub fn skip_spacing(&mut self) -> bool {
        if self.cursor.eat("#") {
            let ends = self.lines().ends;
            self.cursor.take_while(usize::MAX, |letter| !ends.contains(letter));
            return true;
        }
        !self.cursor.take_while(usize::MAX, |it| self.dialect.blanks.contains(it)).is_empty()
    }

    /// Makes `diagnostic` point at what was read since `start`.
    pub fn point(&self, diagnostic: Diagnostic, start: usize) -> Diagnostic {
        self.pattern.point(diagnostic, self.cursor.since(start))
    }

    pub fn fail<T>(
        &self,
        start: usize,
        what: impl Into<String>,
        help: impl Into<String>,
    ) -> Result<T> {
        self.point(Diagnostic::new(what).help(help), start).fail()
    }

    /// Refuses something that the engine has and no automaton of ours does.
    pub fn refuse<T>(&self, start: usize, what: &str) -> Result<T> {
        self.fail(start, format!("{what} is not supported"), "spell out what it is to match")
    }

    /// Refuses something that only other engines have.
    pub fn foreign<T>(&self, start: usize, what: &str) -> Result<T> {
        let name = self.dialect.name;
        self.fail(
            start,
            format!("{name} has no {what}"),
            "check that --syntax names the right engine",
        )
    }

    pub fn warn(&mut self, start: usize, warning: Diagnostic) {
        self.warnings.push(self.point(warning, start));
    }
}
