//! The leaves of a syntax tree: literals, classes and assertions, under the flags that hold there.

use std::borrow::Cow;

use regex_syntax::ast::{self, Ast, Flag};
use regex_syntax::hir::translate::TranslatorBuilder;
use regex_syntax::hir::{self, Class, HirKind, Look};
use regex_syntax::utf8::Utf8Sequences;

use super::ascii;
use super::expr::{Expr, ExprId, Exprs};
use super::parse::back_reference;
use crate::automaton::{Diagnostic, Symbol, SymbolSet, Unit};
use crate::text::{set_of, word_characters};

/// In a rewritten `symbol` pattern, the character that stands for word 0.
pub(super) const FIRST_WORD: Symbol = 0x10000;

/// The flags that change what a leaf matches.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(super) struct Flags {
    pub ignore_case: bool,
    pub unicode: bool,
    pub multi_line: bool,
    pub dot_all: bool,
    pub crlf: bool,
    pub ascii: bool,
    /// These two change no leaf: `x` and `U`.
    pub spaced: bool,
    pub ungreedy: bool,
}

impl Flags {
    pub fn apply(&mut self, flags: &ast::Flags) {
        for (flag, value) in [
            (Flag::CaseInsensitive, &mut self.ignore_case),
            (Flag::Unicode, &mut self.unicode),
            (Flag::MultiLine, &mut self.multi_line),
            (Flag::DotMatchesNewLine, &mut self.dot_all),
            (Flag::CRLF, &mut self.crlf),
            (Flag::IgnoreWhitespace, &mut self.spaced),
            (Flag::SwapGreed, &mut self.ungreedy),
        ] {
            *value = flags.flag_state(flag).unwrap_or(*value);
        }
    }
}

pub(super) fn outside_alphabet() -> Diagnostic {
    Diagnostic::new("this symbol is not in the alphabet").help("add it to --alphabet")
}

/// The expression for one leaf of the tree of `text`.
pub(super) fn translate(
    leaf: &Ast,
    text: &str,
    flags: Flags,
    exprs: &mut Exprs,
) -> Result<ExprId, Diagnostic> {
    let unit = exprs.alphabet.unit();
    let leaf = &*without_octal(leaf)?;
    let hir = TranslatorBuilder::new()
        .utf8(unit != Unit::Byte)
        .unicode(flags.unicode)
        .case_insensitive(flags.ignore_case && unit != Unit::Symbol)
        .multi_line(flags.multi_line)
        .dot_matches_new_line(flags.dot_all)
        .crlf(flags.crlf)
        .build()
        .translate(text, leaf)
        .map_err(|error| explain(error.kind()))?;

    let mut symbols = |set: SymbolSet| {
        let set = if unit == Unit::Symbol { as_words(&set) } else { set };
        let set = set.intersect(&exprs.universe);
        if set.is_empty() && matches!(leaf, Ast::Literal(_)) {
            return Err(outside_alphabet());
        }
        Ok(exprs.set(set))
    };
    if flags.ascii
        && unit == Unit::Char
        && let Ok(Some(set)) = ascii::characters(leaf, text, flags.ignore_case)
    {
        return symbols(set);
    }
    if let Some(set) = set_of(&hir, unit) {
        return symbols(set);
    }
    // What is left reads bytes, and a character beyond ASCII takes several.
    match hir.kind() {
        HirKind::Literal(literal) => {
            let bytes = literal.0.iter().map(|&byte| symbols(SymbolSet::single(byte.into())));
            let bytes = bytes.collect::<Result<Vec<_>, _>>()?;
            Ok(exprs.concat(&bytes))
        }
        HirKind::Class(Class::Unicode(class)) => {
            let mut branches = Vec::new();
            for sequence in class.iter().flat_map(|it| Utf8Sequences::new(it.start(), it.end())) {
                let ranges =
                    sequence.into_iter().map(|it| SymbolSet::range(it.start.into(), it.end.into()));
                let bytes: Vec<ExprId> = ranges.map(|range| exprs.set(range)).collect();
                branches.push(exprs.concat(&bytes));
            }
            Ok(exprs.union(&branches))
        }
        HirKind::Look(look) if unit == Unit::Byte && is_unicode(*look) => {
            Err(Diagnostic::new("a Unicode word boundary needs characters, not bytes")
                .help("leave out --bytes or (?u)"))
        }
        HirKind::Look(look) => {
            let is_wide = is_unicode(*look) && !flags.ascii;
            Ok(exprs.anchor(*look, word_characters(if is_wide { unit } else { Unit::Byte })))
        }
        _ => Ok(exprs.push(Expr::Empty)),
    }
}

/// An octal escape as the hexadecimal one, which alone can be a byte. One of fewer than three
/// digits that does not begin with 0 is a back-reference.
fn without_octal(leaf: &Ast) -> Result<Cow<'_, Ast>, Diagnostic> {
    let Ast::Literal(literal) = leaf else { return Ok(Cow::Borrowed(leaf)) };
    if literal.kind != ast::LiteralKind::Octal {
        return Ok(Cow::Borrowed(leaf));
    }
    let digits = (literal.span.end.offset - literal.span.start.offset - 1) as u32;
    let begins_with_zero = Symbol::from(literal.c) < 8u32.pow(digits - 1);
    if digits < 3 && !begins_with_zero {
        return Err(back_reference());
    }
    let kind = ast::LiteralKind::HexFixed(ast::HexLiteralKind::X);
    Ok(Cow::Owned(Ast::literal(ast::Literal { kind, ..*literal.clone() })))
}

fn is_unicode(look: Look) -> bool {
    hir::LookSet::singleton(look).contains_word_unicode()
}

fn as_words(set: &SymbolSet) -> SymbolSet {
    let ranges = set.ranges().iter().filter(|range| range.1 >= FIRST_WORD);
    SymbolSet::from_ranges(
        ranges.map(|&(low, high)| (low.saturating_sub(FIRST_WORD), high - FIRST_WORD)),
    )
}

fn explain(kind: &hir::ErrorKind) -> Diagnostic {
    Diagnostic::new(kind.to_string()).help(match kind {
        hir::ErrorKind::InvalidUtf8 => "use --bytes to match single bytes",
        hir::ErrorKind::UnicodeNotAllowed => {
            "this reads bytes; read characters instead, or put (?u) in front"
        }
        _ => r"properties are written as \pL, \p{Greek} or \p{Script=Han}",
    })
}
