//! What follows a backslash.

use super::dialect::{ClassSyntax, Digits, Escape, Operators};
use super::reader::{Item, Reader};
use super::versions::Change;
use crate::automaton::{Diagnostic, Remedy, Result, Symbol, SymbolSet, Unit, hint};
use crate::regex::syntax::ast::{Anchor, Boundary, Group, Kind, Reference};
use crate::regex::syntax::flags::Flags;
use crate::regex::utf16;
use crate::text::parse_class;

const CONTROLS: [(char, u8); 7] =
    [('a', 7), ('e', 27), ('f', 12), ('n', 10), ('r', 13), ('t', 9), ('v', 11)];
const BACKSPACE: Symbol = 8;

const STRAY_BYTE: &str = "a byte that is not part of a character";

impl Reader<'_> {
    /// Reads what follows the backslash at `start`.
    pub fn escape(&mut self, start: usize, in_class: bool) -> Result<Item> {
        let dialect = self.dialect;
        if dialect.operators != Operators::Schema
            && self.cursor.peek().is_some_and(|it| it.is_ascii_digit())
        {
            return self.digits(start, in_class);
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
        let keeps_ascii = self.has(match letter.to_ascii_lowercase() {
            'd' | 'h' => Flags::ASCII_DIGIT,
            's' => Flags::ASCII_SPACE,
            _ => Flags::ASCII_WORD,
        });
        if let Some(set) = self.perl_class(letter.to_ascii_lowercase(), keeps_ascii)? {
            let set = if keeps_ascii { set } else { self.named(set, false) };
            return Ok(Item::Set(if letter.is_ascii_uppercase() {
                self.whole.minus(&set)
            } else {
                set
            }));
        }
        if let (Some(properties), 'p' | 'P') = (dialect.properties, letter) {
            return self.property(start, properties, letter == 'P').map(Item::Set);
        }
        match letter {
            'b' if in_class && dialect.has_backspace => return Ok(Item::Symbol(BACKSPACE)),
            '-' if in_class => return Ok(Item::Symbol(symbol)),
            'q' if in_class && dialect.class == ClassSyntax::Sets => {
                return self.refuse(start, "a string in a class");
            }
            _ if in_class
                && dialect.class == ClassSyntax::Sets
                && "&!#%,:;<=>@`~".contains(letter) =>
            {
                return Ok(Item::Symbol(symbol));
            }
            'z' => self.check_syntax(Change::SmallZ)?,
            _ => {}
        }
        let after_letter = self.cursor.at;
        if let Some((_, escape)) = dialect.escapes.iter().find(|escape| escape.0 == letter) {
            match self.listed(start, letter, escape, in_class)? {
                Some(Item::Node(_)) if in_class => {}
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
                hint![
                    r"write \\ for a backslash, and check ",
                    Remedy::Syntax,
                    " and ",
                    Remedy::Flags
                ],
            );
        }
        if letter == 'c' && dialect.has_legacy_escapes {
            self.cursor.at -= 1;
            return Ok(Item::Symbol('\\'.into()));
        }
        if dialect.has_legacy_escapes && "pPu".contains(letter) && self.cursor.sees("{") {
            let what =
                format!("without the flag u, this is the letter {letter}; with it, an escape");
            let doubt = Diagnostic::ambiguous(what).help(hint![
                "give ",
                Remedy::Flags.with("u"),
                ", or leave out the backslash"
            ]);
            return self.point(doubt, start).fail();
        }
        if dialect.operators != Operators::Perl && letter.is_ascii_alphabetic() {
            let what = format!("{} reads this as the letter {letter}", dialect.name);
            self.warn(
                start,
                Diagnostic::new(what).help(hint!["for grep -P, use ", Remedy::Syntax.with("pcre")]),
            );
        }
        Ok(Item::Symbol(symbol))
    }

    /// `None` if what follows does not fit `escape`.
    fn listed(
        &mut self,
        start: usize,
        letter: char,
        escape: &Escape,
        in_class: bool,
    ) -> Result<Option<Item>> {
        let anchor = |anchor| Item::Node(Kind::Assertion(anchor));
        Ok(Some(match *escape {
            Escape::Hex { least, most, braces } => {
                let code = self.code(16, least, most, braces);
                return self.coded(start, code);
            }
            Escape::HexByte => match self.code(16, 1, 2, false) {
                Some(0x80..) => return self.refuse(start, STRAY_BYTE),
                code => return self.coded(start, code),
            },
            Escape::OctalInBraces => {
                let code = self.code(8, 1, 0, true);
                return self.coded(start, code);
            }
            Escape::Control { allows, ignores_case } => {
                return Ok(self.control(allows, ignores_case, in_class).map(Item::Symbol));
            }
            Escape::LowBits => match self.cursor.take() {
                Some((letter, symbol)) if letter.is_ascii() && letter != '\\' => {
                    Item::Symbol(symbol % 32)
                }
                _ => return self.refuse(start, r"\c before an escape, or beyond ASCII,"),
            },
            Escape::Anchor(ref fixed) => anchor(fixed.clone()),
            Escape::FinalEnd => anchor(Anchor::FinalEnd(self.lines())),
            Escape::Boundary(Boundary::Marked { .. }) if self.cursor.eat("{g}") => {
                return self.refuse(start, "a boundary of grapheme clusters");
            }
            Escape::Boundary(boundary) => anchor(self.boundary(boundary)?),
            Escape::LineBreak { is_atomic } => Item::Node(self.line_break(is_atomic)?),
            Escape::NotLineFeed if self.cursor.eat("{U+") => {
                let (code, digits) = self.cursor.number(16, usize::MAX);
                let is_whole = digits > 0 && self.cursor.eat("}");
                return self.coded(start, is_whole.then_some(code));
            }
            Escape::NotLineFeed if in_class => return Ok(None),
            Escape::NotLineFeed => Item::Set(self.whole.minus(&SymbolSet::single('\n'.into()))),
            Escape::BackReferenceIfNamed if !self.prescan.has_names => return Ok(None),
            Escape::BackReferenceIfBracketed
                if in_class || !matches!(self.cursor.peek(), Some('<' | '\'')) =>
            {
                return Ok(None);
            }
            Escape::BackReference
            | Escape::BackReferenceIfNamed
            | Escape::BackReferenceIfBracketed => {
                let mut brackets = [("<", ">"), ("'", "'"), ("{", "}")].into_iter();
                let (opener, closer) =
                    brackets.find(|(opener, _)| self.cursor.eat(opener)).unwrap_or_default();
                let reference = self.reference(start, closer)?;
                let is_call = letter == 'g' && matches!(opener, "<" | "'");
                Item::Node(if is_call {
                    Kind::Call(reference)
                } else {
                    self.back_reference(start, reference)?
                })
            }
            Escape::Unsupported(what) => return self.refuse(start, what),
        }))
    }

    fn code(&mut self, radix: u32, least: usize, most: usize, braces: bool) -> Option<Symbol> {
        if braces && self.cursor.eat("{") {
            self.skip_in_braces();
            let (code, digits) = self.cursor.number(radix, usize::MAX);
            return (digits > 0 && self.eat_closer("}")).then_some(code);
        }
        let (code, digits) = self.cursor.number(radix, most);
        let before = self.cursor.at;
        if self.dialect.joins_surrogates && self.cursor.eat(r"\u") {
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
        match self.builder.options.unit {
            Unit::Byte => self.fail(
                start,
                "this code is no byte",
                hint!["leave out ", Remedy::PatternUnit.with("byte")],
            ),
            _ => self.fail(start, "this code is no character", "the last is U+10FFFF"),
        }
    }

    fn control(
        &mut self,
        allows: fn(char) -> bool,
        ignores_case: bool,
        in_class: bool,
    ) -> Option<Symbol> {
        let (letter, symbol) = self.cursor.take()?;
        if self.dialect.has_legacy_escapes && in_class && matches!(letter, '0'..='9' | '_') {
            return Some(symbol % 32);
        }
        let code = if ignores_case { letter.to_ascii_uppercase().into() } else { symbol };
        allows(letter).then_some(code ^ 0x40)
    }

    /// An octal escape or a back-reference.
    fn digits(&mut self, start: usize, in_class: bool) -> Result<Item> {
        let first = self.cursor.at;
        let (number, decimals) = self.cursor.number(10, usize::MAX);
        self.cursor.at = first;
        let (code, octals) = self.cursor.number(8, 3);
        self.cursor.at = first;
        let is_zero = self.cursor.sees("0");
        let is_octal = match self.dialect.digits {
            Digits::ByLength => is_zero || octals == 3 || in_class && octals > 0,
            Digits::ByAllGroups => is_zero || in_class || number > self.prescan.groups,
            Digits::ByEarlierGroups => {
                is_zero || in_class || number > self.builder.captures.max(9) && octals > 0
            }
            Digits::TwoOrMore => is_zero || octals > 1,
            Digits::OnlyZero => is_zero && decimals == 1,
            Digits::AfterZero => is_zero && octals > 1,
            Digits::Never => false,
        };
        if !is_octal {
            if matches!(self.dialect.digits, Digits::Never) && is_zero {
                self.cursor.take();
                return Ok(Item::Symbol('0'.into()));
            }
            if is_zero || in_class {
                self.cursor.at += decimals;
                return self.foreign(start, "such octal escape");
            }
            // Java takes digits for as long as there is such a group.
            let fits = |&count: &usize| {
                count == 1
                    || number / 10u32.saturating_pow((decimals - count) as u32)
                        <= self.builder.captures
            };
            let most = match self.dialect.digits {
                Digits::Never => 1,
                Digits::ByLength => 2,
                Digits::AfterZero => (1..=decimals).take_while(fits).count(),
                _ => decimals,
            };
            let reference = Reference::Number(self.cursor.number(10, most).0);
            return self.back_reference(start, reference).map(Item::Node);
        }
        if octals == 0 {
            return Ok(Item::Symbol(self.cursor.take().map_or(0, |(_, digit)| digit)));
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
        if self.dialect.spells_bytes && code >= 0x80 {
            return self.refuse(start, STRAY_BYTE);
        }
        self.checked(start, code).map(Item::Symbol)
    }

    fn boundary(&mut self, mut boundary: Boundary) -> Result<Anchor> {
        let mut words = self.perl_class('w', self.has(Flags::ASCII_BOUNDARY))?.unwrap_or_default();
        match boundary {
            Boundary::Marked { negated } if self.builder.options.ascii => {
                boundary = if negated { Boundary::NoEdge } else { Boundary::Edge };
            }
            Boundary::InnerNoEdge if self.dialect.has_change(Change::NoEdgeInEmptyText) => {
                boundary = Boundary::NoEdge
            }
            Boundary::Marked { .. }
                if !self.has(Flags::WIDE) && !self.dialect.has_change(Change::AsciiBoundary) =>
            {
                words = parse_class(r"[\pL\d_]", Unit::Char)?
            }
            _ if self.dialect.folds_boundaries => words = self.folded(words),
            _ => {}
        }
        Ok(Anchor::Word(boundary, self.builder.shared(words)))
    }

    fn line_break(&mut self, is_atomic: bool) -> Result<Kind> {
        let vertical = parse_class(r"[\n-\r\x85\u2028\u2029]", Unit::Char)?.intersect(&self.whole);
        let sets = [SymbolSet::single('\r'.into()), SymbolSet::single('\n'.into()), vertical];
        let ast = &mut self.builder.ast;
        let [first, second, single] = sets.map(|set| ast.push(Kind::Class(set.into()), 0..0));
        let either = Kind::Union(vec![ast.push(Kind::Concat(vec![first, second]), 0..0), single]);
        let is_repeated = self.cursor.peek().is_some_and(|next| "*+?{".contains(next));
        Ok(if is_atomic || is_repeated {
            Kind::Group(ast.push(either, 0..0), Group::Atomic)
        } else {
            either
        })
    }
}
