//! Shell patterns. Only `**` and a slash itself match a slash.

use super::ast::{Greed, Group};
use super::builder::AstBuilder;
use crate::automaton::{Alphabet, Diagnostic, Remedy, SymbolSet, Unit, hint};
use crate::text::posix_class;

pub(super) fn read(builder: &mut AstBuilder) -> crate::Result<()> {
    let (source, unit) = (builder.source, builder.options.unit);
    let any = Alphabet::new(unit).whole_unit();
    let in_name = any.minus(&SymbolSet::single('/'.into()));
    let mut at = 0;
    // Whether something has been read since the last slash.
    let mut is_within_name = false;
    // For each open brace, the same at its place, or `None` if it stands round a definition.
    let mut braces = Vec::new();
    while let Some(first) = source.text[at..].chars().next() {
        let (rest, start) = (&source.text[at..], at);
        let locate = |error| source.point(error, start..start + 1);
        let was_within_name = std::mem::replace(&mut is_within_name, true);
        at += 1;
        match (first, braces.last()) {
            ('*', _) => {
                // Only as a whole name can `**/` stand for no folder at all, slash included.
                let is_double = rest.starts_with("**");
                let is_folders = rest.starts_with("**/") && !was_within_name;
                at += usize::from(is_double) + usize::from(is_folders);
                builder.open(Group::Plain, start..at)?;
                builder.class(if is_double { any.clone() } else { in_name.clone() }, start..at)?;
                builder.repeat((0, None), Greed::Greedy, start..at)?;
                if is_folders {
                    builder.character('/', start..at)?;
                }
                builder.close(start..at)?;
                if is_folders {
                    builder.repeat((0, Some(1)), Greed::Greedy, start..at)?;
                    is_within_name = false;
                }
            }
            ('?', _) => builder.class(in_name.clone(), start..at)?,
            ('[', _) => {
                let Class { length, members, is_negated } = class(rest, unit).map_err(locate)?;
                let members = builder.folded(members);
                at = start + length;
                builder.class(
                    if is_negated { in_name.minus(&members) } else { in_name.intersect(&members) },
                    start..at,
                )?;
            }
            ('{', _) => {
                braces.push(Some(was_within_name).filter(|_| !source.is_bracket(start)));
                is_within_name = was_within_name;
                builder.open(Group::Plain, start..at)?;
            }
            (',', Some(&Some(at_brace))) => {
                is_within_name = at_brace;
                builder.or(start);
            }
            ('}', Some(brace)) if brace.is_some() || source.is_bracket(start) => {
                is_within_name = braces.pop().flatten().is_some() || was_within_name;
                builder.close(start..at)?;
            }
            _ => {
                let (length, letter) = escaped(rest).map_err(locate)?;
                at = start + length;
                is_within_name = letter != '/';
                builder.character(letter, start..at)?;
            }
        }
    }
    Ok(())
}

/// The length of an escape, a class or a character.
pub(super) fn token_length(rest: &str) -> usize {
    if rest.starts_with('[')
        && let Ok(class) = class(rest, Unit::Char)
    {
        return class.length;
    }
    escaped(rest).map_or(1, |(length, _)| length)
}

/// The character with which `rest` begins, perhaps after a backslash, and its length.
fn escaped(rest: &str) -> Result<(usize, char), Diagnostic> {
    let skipped = usize::from(rest.starts_with('\\'));
    let letter = rest[skipped..].chars().next().ok_or_else(|| {
        Diagnostic::new("the pattern ends in a backslash").help(r"write \\ for one")
    })?;
    Ok((skipped + letter.len_utf8(), letter))
}

/// What stands in `[:name:]`, `[=a=]` or `[.a.]`, as `mark` says.
fn named(rest: &str, mark: char) -> Option<&str> {
    let inner = rest.strip_prefix('[')?.strip_prefix(mark)?;
    let first = inner.ceil_char_boundary(1);
    let name = &inner[..first + inner[first..].find([mark, ']'])?];
    inner[name.len()..].strip_prefix(mark)?.starts_with(']').then_some(name)
}

/// The brackets and marks round a name.
const FRAME: usize = "[::]".len();

/// One character in a class, and its length.
fn member(rest: &str) -> Result<(usize, char), Diagnostic> {
    let Some(name) = named(rest, '=').or_else(|| named(rest, '.')) else { return escaped(rest) };
    let letter = name.parse().map_err(|_| {
        Diagnostic::new(format!("{name:?} is not one character")).help("write the character itself")
    })?;
    Ok((name.len() + FRAME, letter))
}

struct Class {
    /// In bytes of the pattern.
    length: usize,
    members: SymbolSet,
    is_negated: bool,
}

/// The class that `text` begins with.
fn class(text: &str, unit: Unit) -> Result<Class, Diagnostic> {
    let is_negated = text[1..].starts_with(['!', '^']);
    let mut rest = &text[1 + usize::from(is_negated)..];
    let mut members = Vec::new();
    while members.is_empty() || !rest.starts_with(']') {
        if rest.is_empty() {
            return Err(Diagnostic::new("unclosed character class")
                .help(r"close it with ], or write \[ for a bracket"));
        }
        if let Some(name) = named(rest, ':') {
            members.push(posix_class(name)?);
            rest = &rest[name.len() + FRAME..];
            continue;
        }
        let (length, low) = member(rest)?;
        let begins_range = named(rest, '=').is_none();
        let mut high = low;
        rest = &rest[length..];
        if let Some(end) = rest.strip_prefix('-')
            && begins_range
            && !end.is_empty()
            && !end.starts_with(']')
        {
            let (length, last) = member(end)?;
            rest = &end[length..];
            high = last;
        }
        if high < low {
            return Err(
                Diagnostic::new("the range runs backwards").help("write it from low to high")
            );
        }
        if unit == Unit::Byte && !high.is_ascii() {
            return Err(Diagnostic::new("a class of bytes has only ASCII")
                .help(hint!["leave out ", Remedy::PatternUnit.with("byte")]));
        }
        members.push(SymbolSet::range(low.into(), high.into()));
    }
    let length = text.len() - rest.len() + 1;
    Ok(Class { length, members: SymbolSet::union_of(&members), is_negated })
}
