//! What follows a backslash.

use super::Flags;
use super::reader::Reader;
use super::table::{Digits, Escape, Operators};
use crate::automaton::{Diagnostic, Result, Symbol, SymbolSet, Unit};
use crate::regex::anchors::{Boundary, NO_WORD_EDGE};
use crate::regex::expr::{ExprId, Look};
use crate::regex::parse::back_reference;
use crate::regex::utf16;

pub(super) enum Item {
    /// One symbol, whose case is not folded yet.
    Symbol(Symbol),
    Set(SymbolSet),
    Anchor(ExprId),
    Sequence(ExprId),
}

const CONTROLS: [(char, u8); 7] =
    [('a', 7), ('e', 27), ('f', 12), ('n', 10), ('r', 13), ('t', 9), ('v', 11)];
const BACKSPACE: Symbol = 8;

/// Java's `\b`. It goes back over marks in units of UTF-16, and so stops at any beyond U+FFFF.
macro_rules! marked_boundary {
    ($word:literal) => {
        marked_boundary!($word, r"[\pL\d&&[\0-\uFFFF]][\p{Mn}&&[\0-\uFFFF]]")
    };
    ($word:literal, $marked:literal) => {
        concat!(
            concat!("(?<=", $word, "|", $marked, "+)(?!", $word, "|(?<=", $marked, r"*)\p{Mn})|"),
            concat!("(?<!", $word, "|", $marked, "+)(?=", $word, "|(?<=", $marked, r"*)\p{Mn})"),
        )
    };
}
const MARKED_BOUNDARIES: [&str; 2] = [marked_boundary!(r"[\pL\d_]"), marked_boundary!(r"\w")];

impl Reader<'_, '_> {
    /// Reads what follows the backslash at `start`.
    pub fn escape(&mut self, start: usize, in_class: bool) -> Result<Item> {
        let dialect = self.dialect;
        if self.cursor.peek().is_some_and(|letter| letter.is_ascii_digit()) {
            return self.digits(start, in_class).map(Item::Symbol);
        }
        let Some((letter, symbol)) = self.cursor.take() else {
            return self.fail(
                start,
                "the pattern ends in a backslash",
                r"write \\ for a backslash",
            );
        };
        if dialect.controls.contains(letter)
            && let Some(&(_, code)) = CONTROLS.iter().find(|control| control.0 == letter)
        {
            return Ok(Item::Symbol(code.into()));
        }
        if let Some(set) = self.perl_class(letter.to_ascii_lowercase())? {
            return Ok(Item::Set(self.named(set, letter.is_ascii_uppercase())));
        }
        if let (Some(properties), 'p' | 'P') = (dialect.properties, letter) {
            return self.property(start, properties, letter == 'P').map(Item::Set);
        }
        match letter {
            'b' if in_class && dialect.has_backspace => return Ok(Item::Symbol(BACKSPACE)),
            '-' if in_class => return Ok(Item::Symbol(symbol)),
            _ => {}
        }
        let after_letter = self.cursor.at;
        if let Some(&(_, escape)) = dialect.escapes.iter().find(|escape| escape.0 == letter) {
            match self.listed(start, escape, in_class)? {
                Some(Item::Anchor(_) | Item::Sequence(_)) if in_class => {}
                Some(item) => return Ok(item),
                None => self.cursor.at = after_letter,
            }
        }
        self.stray(start, letter, symbol)
    }

    /// An escape that has no meaning of its own, or lacks what must follow it.
    fn stray(&mut self, start: usize, letter: char, symbol: Symbol) -> Result<Item> {
        let dialect = self.dialect;
        if !(dialect.may_escape)(letter) {
            let what = format!("{} cannot read this escape", dialect.name);
            return self.fail(
                start,
                what,
                r"write \\ for a backslash, and check --syntax and --flags",
            );
        }
        if letter == 'c' && dialect.is_utf16 {
            self.cursor.at -= 1;
            return Ok(Item::Symbol('\\'.into()));
        }
        let is_grep = dialect.operators != Operators::Perl;
        let needs_unicode = dialect.is_utf16 && "pPu".contains(letter) && self.cursor.sees("{");
        if is_grep && letter.is_ascii_alphabetic() || needs_unicode {
            let what = format!("{} reads this as the letter {letter}", dialect.name);
            let help =
                if is_grep { "for grep -P, use --syntax pcre" } else { "it needs --flags u" };
            self.warn(start, Diagnostic::new(what).help(help));
        }
        Ok(Item::Symbol(symbol))
    }

    /// `None` if what follows does not fit `escape`.
    fn listed(&mut self, start: usize, escape: Escape, in_class: bool) -> Result<Option<Item>> {
        Ok(Some(match escape {
            Escape::Hex { least, most, braces } => {
                let code = self.code(16, least, most, braces);
                return self.coded(start, code);
            }
            Escape::OctalInBraces => {
                let code = self.code(8, 1, 0, true);
                return self.coded(start, code);
            }
            Escape::Control(allows) => return Ok(self.control(allows, in_class).map(Item::Symbol)),
            Escape::Anchor(pattern) if pattern == self.dialect.lines.end => {
                self.anchor(self.lines().end)?
            }
            Escape::Anchor(pattern) => self.anchor(pattern)?,
            Escape::Boundary(boundary) => Item::Anchor(self.boundary(boundary)?),
            Escape::InnerNonBoundary => {
                let both = [self.parser.anchor_of(r"(?!\A\z)")?, self.boundary(NO_WORD_EDGE)?];
                let both = self.parser.exprs.concat(&both);
                Item::Anchor(self.parser.exprs.look(Look::AHEAD, both))
            }
            Escape::MarkedBoundary { negated } => {
                if self.cursor.eat("{g}") {
                    return self.refuse(start, "a boundary of grapheme clusters");
                }
                let pattern = match self.parser.options.ascii {
                    true => r"(?-u:\b)",
                    false => MARKED_BOUNDARIES[usize::from(self.flags.has(Flags::WIDE))],
                };
                let boundary = self.parser.anchor_of(pattern)?;
                Item::Anchor(self.parser.exprs.look(Look { behind: false, negated }, boundary))
            }
            Escape::LineBreak { is_atomic } => Item::Sequence(self.line_break(start, is_atomic)?),
            Escape::NotLineFeed if self.cursor.eat("{U+") => {
                let (code, digits) = self.cursor.number(16, usize::MAX);
                let is_whole = digits > 0 && self.cursor.eat("}");
                return self.coded(start, is_whole.then_some(code));
            }
            Escape::NotLineFeed if in_class => return Ok(None),
            Escape::NotLineFeed => Item::Set(self.whole.minus(&SymbolSet::single('\n'.into()))),
            Escape::BackReferenceIfNamed if !self.census.has_names => return Ok(None),
            Escape::BackReference | Escape::BackReferenceIfNamed => {
                return self.point(back_reference(), start).fail();
            }
            Escape::Unsupported(what) => return self.refuse(start, what),
        }))
    }

    fn code(&mut self, radix: u32, least: usize, most: usize, braces: bool) -> Option<Symbol> {
        if braces && self.cursor.eat("{") {
            let (code, digits) = self.cursor.number(radix, usize::MAX);
            return (digits > 0 && self.cursor.eat("}")).then_some(code);
        }
        let (code, digits) = self.cursor.number(radix, most);
        // The engines that hold text as UTF-16, and so take no bytes, join `\uD83D\uDE00`.
        let before = self.cursor.at;
        if !self.dialect.reads_bytes && !self.dialect.is_utf16 && self.cursor.eat(r"\u") {
            match utf16::join(code, self.cursor.number(16, 4).0) {
                Some(joined) => return Some(joined),
                None => self.cursor.at = before,
            }
        }
        (digits >= least).then_some(code)
    }

    fn coded(&self, start: usize, code: Option<Symbol>) -> Result<Option<Item>> {
        code.map(|code| self.checked(start, code).map(Item::Symbol)).transpose()
    }

    fn checked(&self, start: usize, code: Symbol) -> Result<Symbol> {
        if self.whole.contains(code) {
            return Ok(code);
        }
        match self.parser.options.unit {
            Unit::Byte => self.fail(start, "this code is no byte", "leave out --bytes"),
            _ => self.fail(start, "this code is no character", "the last is U+10FFFF"),
        }
    }

    fn control(&mut self, allows: fn(char) -> bool, in_class: bool) -> Option<Symbol> {
        let (letter, symbol) = self.cursor.take()?;
        let is_legacy = self.dialect.is_utf16 && in_class && matches!(letter, '0'..='9' | '_');
        match self.dialect.digits {
            _ if is_legacy => Some(symbol % 32),
            _ if !allows(letter) => None,
            // Java alone does not make the letter a capital first.
            Digits::AfterZero => Some(symbol ^ 0x40),
            _ => Some(Symbol::from(letter.to_ascii_uppercase()) ^ 0x40),
        }
    }

    /// An octal escape. Back-references are refused.
    fn digits(&mut self, start: usize, in_class: bool) -> Result<Symbol> {
        let first = self.cursor.at;
        let (number, decimals) = self.cursor.number(10, usize::MAX);
        self.cursor.at = first;
        let (code, octals) = self.cursor.number(8, 3);
        self.cursor.at = first;
        let is_zero = self.cursor.sees("0");
        let is_octal = match self.dialect.digits {
            Digits::ByLength => is_zero || octals == 3 || in_class && octals > 0,
            Digits::ByAllGroups => is_zero || in_class || number > self.census.groups,
            Digits::ByEarlierGroups => {
                is_zero || in_class || number > self.groups_so_far.max(9) && octals > 0
            }
            Digits::TwoOrMore => is_zero || octals > 1,
            Digits::OnlyZero => is_zero && decimals == 1,
            Digits::AfterZero => is_zero && octals > 1,
            Digits::Never => false,
        };
        if !is_octal {
            self.cursor.at += decimals;
            return match self.dialect.digits {
                Digits::Never if is_zero => {
                    self.cursor.at = first + 1;
                    Ok('0'.into())
                }
                _ if is_zero || in_class => self.foreign(start, "such octal escape"),
                _ => self.point(back_reference(), start).fail(),
            };
        }
        if octals == 0 {
            return Ok(self.cursor.take().map_or(0, |(_, digit)| digit));
        }
        // JavaScript and Java leave out a third digit that would pass a byte.
        let most = match self.dialect.digits {
            Digits::ByAllGroups if code > 0xFF => 2,
            Digits::AfterZero => {
                self.cursor.take();
                if matches!(self.cursor.peek(), Some('0'..='3')) { 3 } else { 2 }
            }
            _ => 3,
        };
        let (code, _) = self.cursor.number(8, most);
        self.checked(start, code)
    }

    fn boundary(&mut self, boundary: Boundary) -> Result<ExprId> {
        let mut words = self.perl_class('w')?.unwrap_or_default();
        // RE2 folds `\w`, but not for `\b`.
        if self.dialect.behind.is_some() {
            words = self.named(words, false);
        }
        Ok(self.parser.boundary(boundary, &words))
    }

    fn line_break(&mut self, start: usize, is_atomic: bool) -> Result<ExprId> {
        let pair = ['\r', '\n'].map(|letter| self.symbols(&SymbolSet::single(letter.into())));
        let vertical = self.perl_class('v')?.unwrap_or_default();
        let branches = [self.parser.exprs.concat(&pair), self.symbols(&vertical)];
        let either = self.parser.exprs.union(&branches);
        let is_repeated = self.cursor.peek().is_some_and(|next| "*+?{".contains(next));
        if is_atomic || is_repeated { self.atomic(either, start) } else { Ok(either) }
    }
}
