//! The leaves of the crate's tree: literals, classes and assertions, under the flags that hold there.

use std::rc::Rc;

use hashbrown::HashMap;
use regex_syntax::ast::{self, Ast};
use regex_syntax::hir::translate::TranslatorBuilder;
use regex_syntax::hir::{self, Class, HirKind, Look};
use regex_syntax::utf8::Utf8Sequences;

use super::ascii;
use crate::automaton::{Diagnostic, Remedy, Result, SymbolSet, Unit, hint};
use crate::regex::options::Options;
use crate::regex::syntax::ast::{Anchor, Boundary, Kind, Lines};
use crate::regex::syntax::builder::AstBuilder;
use crate::regex::syntax::flags::Flags;
use crate::regex::syntax::source::Span;
use crate::text::{set_of, word_characters};

enum Leaf {
    Node(Kind),
    /// Where bytes are read, a character beyond ASCII takes several. So do those of a class.
    Character(char),
    Sequences(hir::ClassUnicode),
}

/// The leaves of all patterns so far, by their text. Folding the case of a large class is slow.
#[derive(Default)]
pub(in crate::regex) struct Leaves(HashMap<Flags, HashMap<String, Leaf>>);

pub(super) fn bytes(span: &ast::Span) -> Span {
    span.start.offset..span.end.offset
}

impl Leaves {
    /// Appends `leaf`, which was parsed from `text` and stands at `span` in the source.
    pub(super) fn add(
        &mut self,
        leaf: &Ast,
        text: &str,
        span: Span,
        builder: &mut AstBuilder,
    ) -> Result<()> {
        let mut key = &text[bytes(leaf.span())];
        // Under `(?x)`, one text can mean two things.
        let printed;
        if key.len() > 1 && key.contains(|it: char| it.is_whitespace() || it == '#') {
            printed = leaf.to_string();
            key = &printed;
        }
        let known = self.0.entry(builder.flags).or_default();
        if !known.contains_key(key) {
            let new = translate(leaf, text, builder.flags, builder.options);
            known.insert(
                key.to_owned(),
                new.map_err(|error| builder.source.point(error, span.clone()))?,
            );
        }
        match &known[key] {
            Leaf::Node(kind) => builder.add(kind.clone(), span),
            Leaf::Character(letter) => builder.character(*letter, span),
            Leaf::Sequences(class) => {
                let ast = &mut builder.ast;
                let mut branches = Vec::new();
                for sequence in class.iter().flat_map(|it| Utf8Sequences::new(it.start(), it.end()))
                {
                    let ranges = sequence
                        .into_iter()
                        .map(|it| SymbolSet::range(it.start.into(), it.end.into()));
                    let parts =
                        ranges.map(|range| ast.push(Kind::Class(range.into()), 0..0)).collect();
                    branches.push(ast.push(Kind::Concat(parts), 0..0));
                }
                builder.add(Kind::Union(branches), span)
            }
        }
    }
}

fn translate(
    leaf: &Ast,
    text: &str,
    flags: Flags,
    options: &Options,
) -> std::result::Result<Leaf, Diagnostic> {
    let (unit, ignore_case) = (options.unit, flags.has(Flags::IGNORE_CASE));
    // An octal escape as the hexadecimal one, which alone can be a byte.
    let hexadecimal = match leaf {
        Ast::Literal(literal) if literal.kind == ast::LiteralKind::Octal => {
            let kind = ast::LiteralKind::HexFixed(ast::HexLiteralKind::X);
            Some(Ast::literal(ast::Literal { kind, ..*literal.clone() }))
        }
        _ => None,
    };
    let hir = TranslatorBuilder::new()
        .utf8(unit != Unit::Byte)
        .unicode(flags.has(Flags::WIDE))
        .case_insensitive(ignore_case)
        .multi_line(flags.has(Flags::MULTI_LINE))
        .dot_matches_new_line(flags.has(Flags::DOT_ALL))
        .crlf(flags.has(Flags::CRLF))
        .build()
        .translate(text, hexadecimal.as_ref().unwrap_or(leaf))
        .map_err(|error| explain(error.kind()))?;

    let narrow =
        (options.ascii && unit == Unit::Char).then(|| ascii::characters(leaf, text, ignore_case));
    let set = narrow.and_then(|set| set.ok()?).or_else(|| set_of(&hir, unit)).map(Rc::new);
    Ok(match (set, leaf, hir.into_kind()) {
        (Some(set), Ast::Literal(_), _) => Leaf::Node(Kind::Literal(set)),
        (Some(set), ..) => Leaf::Node(Kind::Class(set)),
        (_, _, HirKind::Class(Class::Unicode(class))) => Leaf::Sequences(class),
        (_, _, HirKind::Literal(literal)) => {
            Leaf::Character(String::from_utf8_lossy(&literal.0).chars().next().unwrap_or_default())
        }
        (_, _, HirKind::Look(look)) => Leaf::Node(Kind::Assertion(anchor(look, options)?)),
        _ => Leaf::Node(Kind::Empty),
    })
}

fn anchor(look: Look, options: &Options) -> std::result::Result<Anchor, Diagnostic> {
    const CRLF: Lines = Lines { breaks: "\r\n", joins_crlf: true, ..Lines::LF };
    let is_unicode = hir::LookSet::singleton(look).contains_word_unicode();
    if is_unicode && options.unit == Unit::Byte {
        return Err(Diagnostic::new("a Unicode word boundary needs characters, not bytes")
            .help(hint!["leave out ", Remedy::PatternUnit.with("byte"), " or (?u)"]));
    }
    let boundary = match look {
        Look::Start => return Ok(Anchor::Start),
        Look::End => return Ok(Anchor::End),
        Look::StartLF => return Ok(Anchor::LineStart(Lines::LF)),
        Look::EndLF => return Ok(Anchor::LineEnd(Lines::LF)),
        Look::StartCRLF => return Ok(Anchor::LineStart(CRLF)),
        Look::EndCRLF => return Ok(Anchor::LineEnd(CRLF)),
        Look::WordAscii | Look::WordUnicode => Boundary::Edge,
        Look::WordAsciiNegate | Look::WordUnicodeNegate => Boundary::NoEdge,
        Look::WordStartAscii | Look::WordStartUnicode => Boundary::Start,
        Look::WordEndAscii | Look::WordEndUnicode => Boundary::End,
        Look::WordStartHalfAscii | Look::WordStartHalfUnicode => Boundary::StartHalf,
        Look::WordEndHalfAscii | Look::WordEndHalfUnicode => Boundary::EndHalf,
    };
    let words = word_characters(if is_unicode && !options.ascii { Unit::Char } else { Unit::Byte });
    Ok(Anchor::Word(boundary, words.clone().into()))
}

fn explain(kind: &hir::ErrorKind) -> Diagnostic {
    Diagnostic::new(kind.to_string()).help(match kind {
        hir::ErrorKind::InvalidUtf8 => {
            hint!["use ", Remedy::PatternUnit.with("byte"), " to match single bytes"]
        }
        hir::ErrorKind::UnicodeNotAllowed => {
            "this reads bytes; read characters instead, or put (?u) in front".into()
        }
        _ => r"properties are written as \pL, \p{Greek} or \p{Script=Han}".into(),
    })
}
