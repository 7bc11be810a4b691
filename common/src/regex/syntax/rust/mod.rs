//! The default syntax: that of the `regex` crate, read by `regex-syntax`, and look-around.
//!
//! The shape comes from the crate's tree as it was written. Its simplified form would fold `a|b`
//! into one class, and the automaton would no longer be the textbook's.

mod ascii;
mod foreign;
mod leaf;
pub(super) mod tokens;

pub(super) use leaf::Leaves;

use regex_syntax::ast::parse::ParserBuilder;
use regex_syntax::ast::{self, Ast, ErrorKind, Flag, GroupKind, RepetitionKind, RepetitionRange};

use super::ast::{Greed, Group, Kind, Reference};
use super::builder::{AstBuilder, too_deep};
use super::flags::Flags;
use super::source::Span;
use crate::automaton::{Diagnostic, Error, Remedy, Result, hint};
use foreign::Foreign;
use leaf::bytes;

pub(super) fn read(builder: &mut AstBuilder, leaves: &mut Leaves) -> Result<()> {
    let source = builder.source;
    let tree = parse(&masked(&source.text), 0, builder)?;
    let foreign = builder.options.is_syntax_assumed.then(|| Foreign::new(source));
    ast::visit(&tree, Visitor { builder, leaves, foreign, end: 0 })
}

/// Reads the escape, class or character at `span`, for a syntax that has operators of its own.
pub(super) fn read_atom(builder: &mut AstBuilder, leaves: &mut Leaves, span: Span) -> Result<()> {
    let text = &builder.source.text[span.clone()];
    let tree = parse(&masked(text), span.start, builder)?;
    add_leaf(&tree, text, span, builder, leaves)
}

/// The same for `(`, `(?i)`, `(?i:` or `(?<name>`.
pub(super) fn read_opener(builder: &mut AstBuilder, span: Span) -> Result<()> {
    let text = &builder.source.text[span.clone()];
    let closer = if text.ends_with(')') { "" } else { ")" };
    enter(&parse(&format!("{text}{closer}"), span.start, builder)?, span, builder)
}

/// `text` stands at `offset` in the source.
fn parse(text: &str, offset: usize, builder: &AstBuilder) -> Result<Ast> {
    let mut parser = ParserBuilder::new();
    parser.nest_limit(builder.options.max_depth).octal(true);
    parser.ignore_whitespace(builder.flags.has(Flags::SPACED)).build().parse(text).map_err(
        |error| {
            let span = bytes(error.span());
            explain(error.kind())
                .map(|it| builder.source.point(it, offset + span.start..offset + span.end))
        },
    )
}

/// `regex-syntax` refuses look-around, atomic groups and back-references. So it is given a plain group
/// or an octal escape of the same length, and the visitor looks at what stands there in the source.
fn masked(text: &str) -> String {
    let mut masked = text.to_owned();
    for at in tokens::starts(text, tokens::length) {
        let mask = match (opener(&text[at..]), back_reference(&text[at..])) {
            (Some((opener, _)), _) => {
                if opener.len() == 3 {
                    "(?:"
                } else {
                    "(?i:"
                }
            }
            (_, Some(digits)) => &r"\77"[..=digits.len()],
            _ => continue,
        };
        masked.replace_range(at..at + mask.len(), mask);
    }
    masked
}

fn opener(rest: &str) -> Option<(&str, Group)> {
    Group::OPENERS.into_iter().find(|(opener, _)| rest.starts_with(opener))
}

/// The digits of `\1` or `\12`. An escape that begins with 0 or has three digits is octal.
fn back_reference(rest: &str) -> Option<&str> {
    let after = rest.strip_prefix('\\')?;
    let digits = &after[..after.bytes().take(3).take_while(u8::is_ascii_digit).count()];
    let is_octal = digits.starts_with('0') || digits.len() == 3 && !digits.contains(['8', '9']);
    (!digits.is_empty() && !is_octal).then(|| &digits[..digits.len().min(2)])
}

fn add_leaf(
    leaf: &Ast,
    text: &str,
    span: Span,
    builder: &mut AstBuilder,
    leaves: &mut Leaves,
) -> Result<()> {
    match back_reference(&builder.source.text[span.clone()]).and_then(|digits| digits.parse().ok())
    {
        Some(number) => {
            builder.add(Kind::BackReference(Reference::Number(number), builder.fold()), span)
        }
        None => leaves.add(leaf, text, span, builder),
    }
}

/// Opens `tree` if it is a group, and applies its flags.
fn enter(tree: &Ast, span: Span, builder: &mut AstBuilder) -> Result<()> {
    let flags = match tree {
        Ast::Flags(set) => {
            builder.may_repeat = false;
            &set.flags
        }
        Ast::Group(group) => {
            let special = opener(&builder.source.text[span.start..]).map(|(_, group)| group);
            let kind = match &group.kind {
                GroupKind::CaptureIndex(_) => builder.capture(None),
                GroupKind::CaptureName { name, .. } => builder.capture(Some(&name.name)),
                GroupKind::NonCapturing(_) => special.unwrap_or(Group::Plain),
            };
            builder.open(kind, span)?;
            let (Some(flags), None) = (group.flags(), special) else { return Ok(()) };
            flags
        }
        _ => return Ok(()),
    };
    for (flag, meaning) in [
        (Flag::CaseInsensitive, Flags::IGNORE_CASE),
        (Flag::Unicode, Flags::UNICODE),
        (Flag::MultiLine, Flags::MULTI_LINE),
        (Flag::DotMatchesNewLine, Flags::DOT_ALL),
        (Flag::CRLF, Flags::CRLF),
        (Flag::IgnoreWhitespace, Flags::SPACED),
        (Flag::SwapGreed, Flags::UNGREEDY),
    ] {
        if let Some(is_on) = flags.flag_state(flag) {
            builder.flags.set(meaning, is_on);
        }
    }
    Ok(())
}

fn explain(kind: &ErrorKind) -> Error {
    let help = match kind {
        ErrorKind::NestLimitExceeded(limit) => return too_deep(*limit),
        ErrorKind::UnsupportedLookAround => {
            hint![Remedy::Syntax.with("regex"), " has it, with no blank in its opening"]
        }
        ErrorKind::RepetitionCountDecimalEmpty | ErrorKind::RepetitionCountUnclosed => {
            hint![
                r"write {2}, {2,} or {2,5} for a count, \{ for a brace, and define a {NAME} (outside a lex file, with ",
                Remedy::Definition,
                ")"
            ]
        }
        ErrorKind::RepetitionMissing => {
            hint![
                "put something before it, or escape it with a backslash; a {NAME} must be defined (outside a lex file, with ",
                Remedy::Definition,
                ")"
            ]
        }
        ErrorKind::GroupUnclosed | ErrorKind::GroupUnopened => {
            r"balance the brackets, or write \( and \) for the characters".into()
        }
        ErrorKind::ClassUnclosed => {
            r"close it with ], and write \[ for a bracket, inside a class too".into()
        }
        ErrorKind::ClassRangeInvalid | ErrorKind::ClassRangeLiteral => {
            r"write a range from low to high, and \- for a hyphen".into()
        }
        ErrorKind::EscapeUnrecognized => {
            hint![
                r"write \\ for a backslash, and \z for the end of the word; ",
                Remedy::Syntax,
                " names another engine"
            ]
        }
        _ => {
            hint![
                "the syntax is that of Rust's regex crate; ",
                Remedy::Syntax,
                " names another, and ",
                Remedy::Syntax.with("literal"),
                " takes a pattern literally"
            ]
        }
    };
    Diagnostic::new(kind.to_string()).help(help).into()
}

struct Visitor<'v, 'a> {
    builder: &'v mut AstBuilder<'a>,
    leaves: &'v mut Leaves,
    /// Unless the syntax was asked for by name.
    foreign: Option<Foreign<'v>>,
    /// Where the subtree that was visited last ends.
    end: usize,
}

impl ast::Visitor for Visitor<'_, '_> {
    type Output = ();
    type Err = Error;

    fn finish(self) -> Result<()> {
        Ok(())
    }

    fn visit_pre(&mut self, tree: &Ast) -> Result<()> {
        if let Some(foreign) = &mut self.foreign {
            foreign.tree(tree, self.builder.flags)?;
        }
        enter(tree, bytes(tree.span()), self.builder)
    }

    fn visit_class_set_item_pre(&mut self, item: &ast::ClassSetItem) -> Result<()> {
        self.foreign.as_mut().map_or(Ok(()), |foreign| foreign.member(item))
    }

    fn visit_class_set_binary_op_pre(&mut self, operation: &ast::ClassSetBinaryOp) -> Result<()> {
        self.foreign.as_mut().map_or(Ok(()), |foreign| foreign.operation(operation))
    }

    fn visit_alternation_in(&mut self) -> Result<()> {
        self.builder.or(self.end);
        Ok(())
    }

    fn visit_post(&mut self, tree: &Ast) -> Result<()> {
        let (builder, span) = (&mut *self.builder, bytes(tree.span()));
        self.end = span.end;
        match tree {
            Ast::Empty(_) | Ast::Flags(_) | Ast::Concat(_) | Ast::Alternation(_) => Ok(()),
            Ast::Group(_) => builder.close(span.end - 1..span.end),
            Ast::Repetition(repeat) => {
                let count = match repeat.op.kind {
                    RepetitionKind::ZeroOrOne => (0, Some(1)),
                    RepetitionKind::ZeroOrMore => (0, None),
                    RepetitionKind::OneOrMore => (1, None),
                    RepetitionKind::Range(RepetitionRange::Exactly(count)) => (count, Some(count)),
                    RepetitionKind::Range(RepetitionRange::AtLeast(min)) => (min, None),
                    RepetitionKind::Range(RepetitionRange::Bounded(min, max)) => (min, Some(max)),
                };
                let is_lazy = repeat.greedy == builder.flags.has(Flags::UNGREEDY);
                builder.repeat(count, if is_lazy { Greed::Lazy } else { Greed::Greedy }, span)
            }
            _ => add_leaf(tree, &builder.source.text, span, builder, self.leaves),
        }
    }
}
