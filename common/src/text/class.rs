//! Classes in brackets, such as `[a-z]`, as labels and patterns spell them.

use std::fmt::Write;
use std::sync::LazyLock;

use regex_syntax::ParserBuilder;
use regex_syntax::hir::{Class, Hir, HirKind};

use crate::automaton::{Alphabet, Diagnostic, Result, Symbol, SymbolSet, Unit};

/// The symbols that `hir` matches, if it matches exactly one symbol of `unit` at a time.
pub(crate) fn set_of(hir: &Hir, unit: Unit) -> Option<SymbolSet> {
    match (hir.kind(), unit) {
        (HirKind::Class(Class::Bytes(class)), _) => Some(SymbolSet::from_ranges(
            class.iter().map(|it| (it.start().into(), it.end().into())),
        )),
        (HirKind::Class(Class::Unicode(class)), _) if unit != Unit::Byte || class.is_ascii() => {
            let set =
                SymbolSet::from_ranges(class.iter().map(|it| (it.start().into(), it.end().into())));
            Some(set.intersect(&Alphabet::default().whole_unit()))
        }
        (HirKind::Literal(literal), Unit::Byte) => match *literal.0 {
            [byte] => Some(SymbolSet::single(byte.into())),
            _ => None,
        },
        (HirKind::Literal(literal), _) => {
            let only: char = str::from_utf8(&literal.0).ok()?.parse().ok()?;
            Some(SymbolSet::single(only.into()))
        }
        _ => None,
    }
}

/// Reads a class in the syntax of patterns.
pub(crate) fn parse_class(text: &str, unit: Unit) -> Result<SymbolSet> {
    let chars = unit != Unit::Byte;
    let parsed = ParserBuilder::new().unicode(chars).utf8(chars).build().parse(text);
    let cause = match parsed {
        Ok(hir) => match set_of(&hir, unit) {
            Some(set) => return Ok(set),
            None => format!("it is not one class of {unit}s"),
        },
        Err(regex_syntax::Error::Parse(error)) => error.kind().to_string(),
        Err(regex_syntax::Error::Translate(error)) => error.kind().to_string(),
        Err(error) => error.to_string(),
    };
    Diagnostic::new(format!("cannot read the class {}: {cause}", super::shorten(text, 40)))
        .help(r"a class looks like [a-z0-9], [^\n] or [\x80-\xFF]")
        .fail()
}

/// The ASCII characters of `[:name:]`.
pub(crate) fn posix_class(name: &str) -> std::result::Result<SymbolSet, Diagnostic> {
    let known = regex_syntax::ast::ClassAsciiKind::from_name(name);
    known.and_then(|_| parse_class(&format!("[[:{name}:]]"), Unit::Byte).ok()).ok_or_else(|| {
        Diagnostic::new(format!("there is no class [:{name}:]"))
            .help("there are alpha, digit, alnum, space, punct and the other POSIX classes")
    })
}

impl Alphabet {
    /// A declared alphabet as a person types it: the symbols themselves (`ab`) or a class
    /// (`[a-z]`), and for [`Unit::Symbol`], words between spaces or commas.
    pub fn parse(text: &str, unit: Unit) -> Result<Self> {
        let symbols: SymbolSet = match unit {
            Unit::Symbol => {
                let words = text.split([' ', ',']).filter(|word| !word.is_empty());
                return Ok(Self::of_words(words).declare_all());
            }
            _ if text.len() > 2 && text.starts_with('[') && text.ends_with(']') => {
                parse_class(text, unit)?
            }
            _ if looks_like_list(text) => {
                return Diagnostic::new(format!(
                    "the alphabet {text:?} could be a range or list, or just these characters"
                ))
                .help("write the symbols side by side, as in 01, or a class, as in [a-z] or [,01]")
                .fail();
            }
            Unit::Byte => text.bytes().map(Symbol::from).collect(),
            Unit::Char => text.chars().map(Symbol::from).collect(),
        };
        Ok(Self::new(unit).declare(&symbols))
    }
}

/// Whether `text` is single characters with commas between them.
pub(crate) fn is_comma_list(text: &str) -> bool {
    text.contains(',') && text.split(',').all(|item| item.trim().chars().count() == 1)
}

/// Whether `text` has the form of `a-z`, `0,1` or `{a, b}`.
fn looks_like_list(text: &str) -> bool {
    let inner = text.strip_prefix('{').and_then(|rest| rest.strip_suffix('}')).unwrap_or(text);
    let is_range = |ends: &[u8]| {
        matches!(
            ends,
            [b'0'..=b'9', b'-', b'0'..=b'9']
                | [b'a'..=b'z', b'-', b'a'..=b'z']
                | [b'A'..=b'Z', b'-', b'A'..=b'Z']
        ) && ends[0] < ends[2]
    };
    is_comma_list(inner) || text.as_bytes().windows(3).any(is_range)
}

/// The characters that show by themselves, and cannot disturb the text round them.
pub(crate) fn visible_characters() -> &'static SymbolSet {
    // Fixed at one version of Unicode, so that the spelling of a label never changes.
    static VISIBLE: LazyLock<SymbolSet> = LazyLock::new(|| {
        let class = r"[[\pL\pN\pP\pS]&&\p{Age=15.0}--\p{Default_Ignorable_Code_Point}]";
        parse_class(class, Unit::Char).expect("the class is valid")
    });
    &VISIBLE
}

pub(crate) fn is_visible(symbol: Symbol) -> bool {
    // The table takes longer to make than a small pattern to compile, and `.` ends in the last plane.
    match symbol {
        ..0x80 => (0x21..0x7F).contains(&symbol),
        // Letters: Latin, Greek, Cyrillic, Han and Hangul.
        0xC0..0x300 | 0x3A3..0x483 | 0x4E00..0xA000 | 0xAC00..0xD7A4 => true,
        0x4_0000.. => false,
        _ => visible_characters().contains(symbol),
    }
}

/// Appends one symbol as a pattern spells it. The `special` characters get a backslash.
pub(crate) fn escape(out: &mut String, symbol: Symbol, unit: Unit, special: &str) {
    let plain = symbol == 0x20 || (unit != Unit::Byte || symbol < 0x80) && is_visible(symbol);
    let written = match char::from_u32(symbol) {
        Some(letter) if plain && special.contains(letter) => write!(out, "\\{letter}"),
        Some(letter) if plain => out.write_char(letter),
        Some('\n') => out.write_str(r"\n"),
        Some('\r') => out.write_str(r"\r"),
        Some('\t') => out.write_str(r"\t"),
        _ if symbol <= 0xFF => write!(out, r"\x{symbol:02X}"),
        _ if symbol <= 0xFFFF => write!(out, r"\u{symbol:04X}"),
        _ => write!(out, r"\U{symbol:08X}"),
    };
    written.expect("a string takes any text");
}

/// What stands between the brackets for `set`.
pub(super) fn members(set: &SymbolSet, unit: Unit) -> String {
    members_with(set, |out, symbol| escape(out, symbol, unit, r"\[]^-"))
}

/// The same, where `write` spells a symbol.
pub(crate) fn members_with(set: &SymbolSet, write: impl Fn(&mut String, Symbol)) -> String {
    // No character is a surrogate, so a range may pass over them.
    let surrogates = SymbolSet::range(0xD800, 0xDFFF);
    let joined = (set.contains(0xD7FF) && set.contains(0xE000)).then(|| set.union(&surrogates));
    let mut text = String::new();
    for &(low, high) in joined.as_ref().unwrap_or(set).ranges() {
        write(&mut text, low);
        if high > low + 1 {
            text.push('-');
        }
        if high > low {
            write(&mut text, high);
        }
    }
    text
}

/// `set` in brackets, with ranges only, and negated where that takes fewer of them.
pub(crate) fn bracket(set: &SymbolSet, unit: Unit) -> String {
    let whole = Alphabet::new(unit).whole_unit();
    let rest = whole.minus(set);
    let holds_both_ends =
        set.contains(0) && whole.ranges().last().is_some_and(|&(_, last)| set.contains(last));
    if set.is_empty() || holds_both_ends && !rest.is_empty() {
        format!("[^{}]", members(&rest, unit))
    } else {
        format!("[{}]", members(set, unit))
    }
}

/// A symbol as an operand in the textbook syntax.
pub(crate) fn textbook_symbol(symbol: Symbol, alphabet: &Alphabet) -> String {
    if alphabet.unit() == Unit::Symbol {
        let word = alphabet.word(symbol);
        let is_bare = word.chars().all(|it| it.is_ascii_alphanumeric() || "_-".contains(it));
        return if is_bare { word.to_owned() } else { serde_json::Value::from(word).to_string() };
    }
    let mut text = String::new();
    escape(&mut text, symbol, alphabet.unit(), r"\.+*?()|[{^$! εɛϵλΛ∅∪∩∗∘·⋅◦⁺⁰¹²³⁴⁵⁶⁷⁸⁹Σ∑Øøφϕ∈€");
    text
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_shortcuts_for_visible_characters_agree_with_the_table() {
        assert!((0..=0x10_FFFF).all(|it| is_visible(it) == visible_characters().contains(it)));
    }

    #[test]
    fn every_set_of_awkward_symbols_reads_back() {
        let awkward = [0, 0x20, 0x26, 0x2D, 0x3A, 0x5B, 0x5C, 0x5D, 0x5E, 0xFF];
        for unit in [Unit::Char, Unit::Byte] {
            for bits in 0..1 << awkward.len() {
                let chosen = awkward.iter().enumerate().filter(|(bit, _)| bits >> bit & 1 == 1);
                let set: SymbolSet = chosen.map(|(_, &symbol)| symbol).collect();
                for set in [Alphabet::new(unit).whole_unit().minus(&set), set] {
                    assert_eq!(parse_class(&bracket(&set, unit), unit).unwrap(), set);
                }
            }
        }
    }
}
