//! The parser's loop: branches of atoms and their repeats.

use hashbrown::HashMap;

use super::cursor::{Cursor, GroupPrescan};
use super::dialect::{Dialect, Operators};
use super::ligatures::with_ligatures;
use super::versions::Change;
use crate::automaton::{Diagnostic, Hint, Remedy, Result, Symbol, SymbolSet, Unit, hint};
use crate::regex::syntax::ast::{Anchor, Ast, Kind, Lines, NodeId};
use crate::regex::syntax::builder::AstBuilder;
use crate::regex::syntax::flags::Flags;
use crate::regex::syntax::fold::Fold;

/// What stands before the cursor, which decides whether a repeat may follow.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Last {
    Nothing,
    Anchor,
    Atom,
    Repeat,
}

/// An atom, or a member of a class.
pub(super) enum Item {
    /// One symbol, whose case is not folded yet.
    Symbol(Symbol),
    Set(SymbolSet),
    /// What cannot stand in a class.
    Node(Kind),
}

pub(super) struct Reader<'a> {
    pub builder: AstBuilder<'a>,
    pub dialect: &'a Dialect,
    warnings: &'a mut Vec<Diagnostic>,
    pub cursor: Cursor,
    /// Every symbol that the engine has, whatever the alphabet.
    pub whole: SymbolSet,
    pub last: Last,
    pub prescan: GroupPrescan,
    /// Where the atom, group or repeat that is being read begins.
    start: usize,
    /// Where the dialect folds fully, the letters that stand for themselves in either case.
    pub folded_letters: HashMap<NodeId, char>,
}

pub(in crate::regex) fn read<'a>(
    builder: AstBuilder<'a>,
    dialect: &'a Dialect,
    warnings: &'a mut Vec<Diagnostic>,
) -> Result<Ast> {
    let (unit, is_anchored) = (builder.options.unit, builder.flags.has(Flags::ANCHORED));
    let last_symbol = match unit {
        Unit::Byte => u8::MAX.into(),
        _ if dialect.is_utf16 => u16::MAX.into(),
        _ => char::MAX.into(),
    };
    let mut cursor = Cursor::new(&builder.source.text, dialect, unit);
    let (prescan, whole) = (GroupPrescan::new(&mut cursor), SymbolSet::range(0, last_symbol));
    let mut reader = Reader {
        builder,
        dialect,
        warnings,
        cursor,
        whole,
        last: Last::Nothing,
        prescan,
        start: 0,
        folded_letters: HashMap::new(),
    };
    if dialect.hides_unnamed_groups && reader.prescan.has_names {
        reader.builder.flags.set(Flags::NAMED_ONLY, true);
    }
    reader.leading_verbs();
    reader.skip_blanks()?;
    while reader.cursor.peek().is_some() {
        reader.step()?;
        reader.skip_blanks()?;
    }
    let mut ast = reader.builder.finish()?;
    if !reader.folded_letters.is_empty() {
        ast = with_ligatures(ast, &reader.folded_letters);
    }
    if is_anchored {
        let start = ast.push(Kind::Assertion(Anchor::Start), 0..0);
        ast.root = ast.push(Kind::Concat(vec![start, ast.root]), 0..0);
    }
    Ok(ast)
}

impl Reader<'_> {
    fn step(&mut self) -> Result<()> {
        let start = self.cursor.at;
        self.start = start;
        self.last = if self.operator("|") {
            self.builder.or(self.cursor.since(start).start);
            Last::Nothing
        } else if self.operator("(") {
            self.open_group(start)?
        } else if self.is_closing() && self.operator(")") {
            self.builder.close(self.cursor.since(start))?;
            Last::Atom
        } else if self.repeat(start)? {
            Last::Repeat
        } else {
            self.atom(start)?
        };
        Ok(())
    }

    pub fn has(&self, flag: Flags) -> bool {
        self.builder.flags.has(flag)
    }

    pub fn check_syntax(&self, change: Change) -> Result<()> {
        Ok(self.dialect.check_syntax(change).map_err(|error| self.point(error, self.start))?)
    }

    /// In an ERE, a `)` that closes nothing is a character.
    fn is_closing(&self) -> bool {
        self.dialect.operators != Operators::Extended || self.builder.depth() > 0
    }

    /// Passes an operator that has a backslash in a BRE, if it comes next.
    pub fn operator(&mut self, operator: &str) -> bool {
        match self.dialect.operators {
            Operators::Basic => self.cursor.eat(&format!("\\{operator}")),
            _ => self.cursor.eat(operator),
        }
    }

    fn atom(&mut self, start: usize) -> Result<Last> {
        let Some((letter, symbol)) = self.cursor.take() else { unreachable!("the loop peeked") };
        let (lines, is_multi_line) = (self.lines(), self.has(Flags::MULTI_LINE));
        let is_basic = self.dialect.operators == Operators::Basic;
        let ends_branch =
            self.cursor.peek().is_none() || self.cursor.sees(r"\)") || self.cursor.sees(r"\|");
        let anchor = |anchor| Item::Node(Kind::Assertion(anchor));
        let item = match letter {
            '\\' => self.escape(start, false)?,
            '[' => Item::Set(self.class(start)?),
            '.' if self.has(Flags::DOT_ALL) => Item::Set(self.whole.clone()),
            '.' => Item::Set(self.whole.minus(&lines.break_set())),
            '^' | '$' | '\n' if self.dialect.operators == Operators::Schema => Item::Symbol(symbol),
            '^' if is_basic && self.last != Last::Nothing => Item::Symbol(symbol),
            '$' if is_basic && !ends_branch => Item::Symbol(symbol),
            '^' => anchor(if is_multi_line { Anchor::LineStart(lines) } else { Anchor::Start }),
            '$' if is_multi_line => anchor(Anchor::LineEnd(lines)),
            '$' if self.has(Flags::END_ONLY) || !self.dialect.has_final_break => {
                anchor(Anchor::End)
            }
            '$' => anchor(Anchor::FinalEnd(lines)),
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
        self.check_folding(start, &item)?;
        let kind = match item {
            Item::Symbol(symbol) => Kind::Literal(self.folded(SymbolSet::single(symbol)).into()),
            Item::Set(set) => Kind::Class(self.builder.shared(set)),
            Item::Node(kind) => kind,
        };
        if self.folds_fully() && letter.is_alphabetic() {
            self.folded_letters.insert(NodeId(self.builder.ast.nodes.len()), letter);
        }
        let last = if matches!(kind, Kind::Assertion(_)) { Last::Anchor } else { Last::Atom };
        self.builder.add(kind, self.cursor.since(start)).map(|()| last)
    }

    pub fn lines(&self) -> Lines {
        let own = self.dialect.lines;
        if self.has(Flags::UNIX_LINES) {
            Lines { breaks: "\n", joins_crlf: false, ..own }
        } else {
            own
        }
    }

    /// How case is ignored here, if it is.
    pub fn fold(&self) -> Option<Fold> {
        let own = self.dialect.folds[usize::from(self.has(Flags::WIDE_CASE))];
        self.has(Flags::IGNORE_CASE).then_some(match own {
            _ if self.builder.options.ascii => Fold::Ascii,
            Fold::Simple if self.has(Flags::CASE_APART) => Fold::SimpleApartFromAscii,
            _ => own,
        })
    }

    /// `set` with the other cases of its letters, if case is ignored.
    pub fn folded(&self, set: SymbolSet) -> SymbolSet {
        self.fold().map(|fold| fold.apply(&set).intersect(&self.whole)).unwrap_or(set)
    }

    /// Passes comments, and under `x` white space.
    pub fn skip_blanks(&mut self) -> Result<()> {
        loop {
            let start = self.cursor.at;
            if self.dialect.has_comments && self.cursor.eat("(?#") {
                if self.cursor.take_until(')').is_none() {
                    return self.fail(start, "unclosed comment", "end it with )");
                }
            } else if !(self.has(Flags::SPACED) && self.skip_spacing()) {
                return Ok(());
            }
        }
    }

    /// Passes a blank or a `#` comment, if one comes next.
    pub fn skip_spacing(&mut self) -> bool {
        if self.cursor.eat("#") {
            let ends = self.lines().breaks;
            self.cursor.take_while(usize::MAX, |letter| !ends.contains(letter));
            return true;
        }
        !self.cursor.take_while(usize::MAX, |it| self.dialect.blanks.contains(it)).is_empty()
    }

    /// Makes `diagnostic` point at what was read since `start`.
    pub fn point(&self, diagnostic: Diagnostic, start: usize) -> Diagnostic {
        self.builder.source.point(diagnostic, self.cursor.since(start))
    }

    pub fn fail<T>(
        &self,
        start: usize,
        what: impl Into<String>,
        help: impl Into<Hint>,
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
            hint!["check that ", Remedy::Syntax, " names the right engine"],
        )
    }

    pub fn warn(&mut self, start: usize, warning: Diagnostic) {
        self.warnings.push(self.point(warning, start));
    }
}
