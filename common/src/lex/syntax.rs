//! Reads a lex pattern into a syntax tree.

use super::bytes;
use super::pattern::{Scan, class_length, is_code_point, item_length, misplaced};
use crate::automaton::{
    Alphabet, Diagnostic, Error, Remedy, Result, Symbol, SymbolSet, Unit, hint,
};
use crate::regex::syntax::ast::{Ast, Greed, Group};
use crate::regex::syntax::builder::AstBuilder;
use crate::regex::syntax::flags::Flags;
use crate::regex::syntax::source::Span;
use crate::text::{parse_class, posix_class};

/// What a string or a class is made of.
enum Member {
    Symbol(Symbol),
    /// With its other cases, where those count.
    Set(SymbolSet),
    /// In a class, one that is not escaped.
    Hyphen,
}

pub(super) fn read(mut builder: AstBuilder, has_posix_counts: bool) -> Result<Ast> {
    let source = builder.source;
    let mut scan = Scan::new(&source.text);
    let mut at = 0;
    while let Some(item) = scan.next() {
        let span = at..at + item.len();
        at = span.end;
        if has_posix_counts && item.starts_with('{') {
            builder.join_branch(span.start);
        }
        if !(scan.ignores_blanks() && matches!(item, " " | "\t" | "\n")) {
            let locate = |error: Diagnostic| {
                if error.line().is_some() { error } else { source.point(error, span.clone()) }
            };
            add(item, span.clone(), &mut builder).map_err(|error| error.map(locate))?;
        }
    }
    builder.finish()
}

fn add(item: &str, span: Span, builder: &mut AstBuilder) -> Result<()> {
    match item.as_bytes() {
        b"/" => return misplaced(item, "once, and outside the brackets and definitions").fail(),
        b"|" => builder.or(span.start),
        b")" => builder.close(span)?,
        b"*" => builder.repeat((0, None), Greed::Greedy, span)?,
        b"+" => builder.repeat((1, None), Greed::Greedy, span)?,
        b"?" => builder.repeat((0, Some(1)), Greed::Greedy, span)?,
        [b'{', .., b'}'] => {
            builder.repeat(builder.braced_count(span.clone())?, Greed::Greedy, span)?
        }
        [b'{', ..] => return builder.fail(span, "unclosed {", "write \"{\" for the character"),
        [b'(', b'?', b'#', ..] | [b'/', b'*', ..] => {}
        b"(" => builder.open(Group::Plain, span)?,
        [b'(', b'?', letters @ .., b':'] if letters.iter().all(|it| b"isx-".contains(it)) => {
            builder.open(Group::Plain, span)?;
            for (at, &letter) in letters.iter().enumerate() {
                builder.flags.apply(letter.into(), !letters[..at].contains(&b'-'), &[]);
            }
        }
        [b'(', ..] => {
            return builder.fail(span, "cannot read the flags", "write them as in (?is-x:...)");
        }
        b"." if builder.flags.has(Flags::DOT_ALL) => {
            builder.class(complement(&SymbolSet::default(), builder), span)?
        }
        b"." => builder.class(complement(&SymbolSet::single('\n'.into()), builder), span)?,
        [b'[', ..] => builder.class(classes(item, builder)?, span)?,
        [b'"', ..] => {
            builder.open(Group::Plain, span.clone())?;
            add_each(members(item, 1, builder)?, &span, builder)?;
            builder.close(span)?;
        }
        _ => add_each(symbols(item, builder)?, &span, builder)?,
    }
    Ok(())
}

fn add_each(members: Vec<Member>, span: &Span, builder: &mut AstBuilder) -> Result<()> {
    for member in members {
        match member {
            Member::Symbol(symbol) => builder.symbol(symbol, span.clone())?,
            Member::Hyphen => builder.symbol('-'.into(), span.clone())?,
            Member::Set(set) => builder.class(set, span.clone())?,
        }
    }
    Ok(())
}

fn complement(set: &SymbolSet, builder: &AstBuilder) -> SymbolSet {
    Alphabet::new(builder.options.unit).whole_unit().minus(set)
}

/// The members of a string or class, from `at` on.
fn members(text: &str, mut at: usize, builder: &AstBuilder) -> Result<Vec<Member>> {
    let in_class = text.starts_with('[');
    let (first, close) = (at, if in_class { "]" } else { "\"" });
    let mut members = Vec::new();
    while at < text.len() {
        let item = &text[at..at + item_length(&text[at..], in_class)];
        match item {
            _ if item == close && (at > first || !in_class) => return Ok(members),
            "-" => members.push(Member::Hyphen),
            _ if item.starts_with("[:") => {
                let set =
                    posix_class(&item.trim_matches(['[', ':', '^', ']']).to_ascii_lowercase())?;
                let is_negated = item.starts_with("[:^");
                members.push(Member::Set(if is_negated {
                    complement(&set, builder)
                } else {
                    builder.folded(set)
                }));
            }
            _ => members.extend(symbols(item, builder)?),
        }
        at += item.len();
    }
    let what = if in_class { "unclosed character class" } else { "unclosed string" };
    Diagnostic::new(what).help(format!("close it with {close}")).fail()
}

/// One class, or several that `{-}` and `{+}` join.
fn classes(mut text: &str, builder: &AstBuilder) -> Result<SymbolSet> {
    let mut result = SymbolSet::default();
    let mut is_difference = false;
    loop {
        let (class, rest) = text.split_at(class_length(text));
        let is_negated = class.starts_with("[^");
        let mut set = union(&members(class, 1 + usize::from(is_negated), builder)?, builder)?;
        if is_negated {
            set = complement(&set, builder);
        }
        result = if is_difference { result.minus(&set) } else { result.union(&set) };
        if rest.is_empty() {
            return Ok(result);
        }
        is_difference = rest.starts_with("{-}");
        text = &rest["{-}".len()..];
    }
}

fn union(mut members: &[Member], builder: &AstBuilder) -> Result<SymbolSet> {
    let symbol = |member: &Member| match member {
        Member::Symbol(symbol) => Some(*symbol),
        Member::Hyphen => Some('-'.into()),
        Member::Set(_) => None,
    };
    let mut sets = Vec::new();
    while let [first, rest @ ..] = members {
        members = rest;
        let low = match *first {
            Member::Symbol(symbol) => symbol,
            Member::Hyphen => '-'.into(),
            Member::Set(ref set) => {
                sets.push(set.clone());
                continue;
            }
        };
        let mut high = Some(low);
        if let [Member::Hyphen, last, rest @ ..] = members {
            high = symbol(last);
            members = rest;
        }
        let high = high.filter(|&high| low <= high).ok_or_else(|| {
            Error::from(
                Diagnostic::new("invalid range")
                    .help(r"write it from low to high, and \- for a hyphen"),
            )
        })?;
        // Flex folds a range only if its ends are letters of one case.
        let is_letter =
            |code| char::from_u32(code).is_some_and(|it| it.is_lowercase() || it.is_uppercase());
        let spans_both_cases = low <= 'Z'.into() && high >= 'a'.into();
        let is_folded = high > 0xFF || (is_letter(low) && is_letter(high) && !spans_both_cases);
        let range = SymbolSet::range(low, high);
        sets.push(if is_folded { builder.folded(range) } else { range });
    }
    Ok(SymbolSet::union_of(&sets))
}

/// One character or escape. Where bytes are read, a character is its bytes, as in flex.
fn symbols(item: &str, builder: &AstBuilder) -> Result<Vec<Member>> {
    let unit = builder.options.unit;
    let one = |code: u8| Ok(vec![Member::Symbol(code.into())]);
    let number = |digits: &str, radix| match u8::from_str_radix(digits, radix) {
        Ok(byte) => one(byte),
        Err(_) => Diagnostic::new(format!("{item} is not a byte"))
            .help(r"write \0 to \377, or \x00 to \xFF")
            .fail(),
    };
    let literal = match item.as_bytes() {
        [b'\\', _, b'{', ..] if unit == Unit::Byte => {
            let what = format!("{item} needs characters, and this scanner reads bytes");
            return Diagnostic::new(what).help(hint!["use ", Remedy::Unicode]).fail();
        }
        _ if unit == Unit::Char && is_code_point(item) => {
            let letter = u32::from_str_radix(&item[2..], 16).ok().and_then(char::from_u32);
            let invalid = || {
                Diagnostic::new(format!("{item} is not a character"))
                    .help(r"write one beyond \uFFFF as \U and eight digits, up to \U0010FFFF")
            };
            return Ok(vec![Member::Symbol(letter.ok_or_else(invalid)?.into())]);
        }
        [b'\\', b'p' | b'P', b'{', ..] => {
            let flag = if builder.fold().is_some() { "(?i)" } else { "" };
            return Ok(vec![Member::Set(parse_class(&format!("{flag}{item}"), unit)?)]);
        }
        [b'\\', _, b'{', ..] => {
            return Ok(parse_class(item, unit)?.iter().map(Member::Symbol).collect());
        }
        [b'\\', letter] if let Some(at) = b"abtnvfr".iter().position(|it| it == letter) => {
            return one(7 + at as u8);
        }
        [b'\\', b'x', _, ..] => return number(&item[2..], 16),
        [b'\\', b'0'..=b'7', ..] => return number(&item[1..], 8),
        [b'\\', _, ..] => &item[1..],
        _ => item,
    };
    if unit == Unit::Byte {
        return Ok(bytes::encode(literal)
            .into_iter()
            .map(|byte| Member::Symbol(byte.into()))
            .collect());
    }
    if literal.chars().any(|it| bytes::carried(it).is_some()) {
        return Diagnostic::new("this byte is not UTF-8").help("save the file as UTF-8").fail();
    }
    Ok(literal.chars().map(|letter| Member::Symbol(letter.into())).collect())
}
