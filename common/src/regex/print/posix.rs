//! Sets of symbols in POSIX expressions, whose brackets have no escapes.

use crate::automaton::{Alphabet, Diagnostic, Remedy, Result, Symbol, SymbolSet, Unit, hint};

/// One atom for `set`. Whether it matches a line feed is left open.
pub(super) fn set(set: &SymbolSet, unit: Unit, is_basic: bool) -> Result<String> {
    let (special, nothing) =
        if is_basic { (r"\.*[^$", r"\(a\(^\)\)") } else { (r"\.+*?()|[{^$", "(a^)") };
    let line_feed = SymbolSet::single(b'\n'.into());
    let (members, others) =
        (set.minus(&line_feed), Alphabet::new(unit).whole_unit().minus(set).minus(&line_feed));
    // A command line cannot hold a NUL, and a pattern for bytes cannot hold what is not text.
    let writable = |set: &SymbolSet| {
        !set.contains(0) && (unit == Unit::Char || set.is_subset(&SymbolSet::range(0, 0x7F)))
    };
    let letter = members.only().and_then(char::from_u32).filter(|_| writable(&members));
    Ok(match letter {
        Some(letter) if special.contains(letter) => format!("\\{letter}"),
        Some(letter) => letter.into(),
        None if others.is_empty() => ".".to_owned(),
        None if members.is_empty() => nothing.to_owned(),
        None if writable(&members) => format!("[{}]", list(&members)),
        None if writable(&others) => format!("[^{}]", list(&others)),
        None => {
            return Diagnostic::new(
                "POSIX cannot spell a class that parts NUL or bytes beyond ASCII from the rest",
            )
            .help(hint!["use ", Remedy::Syntax.with("regex")])
            .fail();
        }
    })
}

/// What stands between the brackets. `]` can only come first and `-` last, and neither `^` nor `[`
/// may open anything. Ranges beyond ASCII depend on the locale, so their members are listed.
fn list(set: &SymbolSet) -> String {
    let has = |letter: char| set.contains(letter.into());
    let ordinary = set.minus(&r"][^-\".chars().map(Symbol::from).collect());
    let mut text = String::from(if has(']') { "]" } else { "" });
    for &(low, high) in ordinary.ranges() {
        let ranged = high.min(0x7F);
        let listed = if ranged >= low + 3 {
            text.extend([low as u8 as char, '-', ranged as u8 as char]);
            ranged + 1
        } else {
            low
        };
        text.extend((listed..=high).filter_map(char::from_u32));
    }
    // The backslash is doubled, so that the class means the same in the syntaxes that have escapes.
    text.push_str(if has('\\') { r"\\" } else { "" });
    if has('[') {
        text.push('[');
    }
    let last = if text.is_empty() { ['-', '^'] } else { ['^', '-'] };
    text.extend(last.into_iter().filter(|&letter| has(letter)));
    text
}
