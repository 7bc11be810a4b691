//! The library's advice in the words of the command line, and its named choices as values of flags.

use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};
use statepipe_common::{Named, Remedy};

/// The flag or the filter for `remedy`, followed by its `value`.
pub fn wording(remedy: Remedy, value: Option<&str>) -> Option<String> {
    let name = match remedy {
        // These are not written as a name and then the value.
        Remedy::Mode => return Some(format!("--{}", value?)),
        Remedy::PatternUnit if value == Some("byte") => return Some("--bytes".to_owned()),
        Remedy::PatternUnit => return Some("--words".to_owned()),
        Remedy::Syntax if value == Some("literal") => return Some("-F".to_owned()),
        Remedy::Operation => return Some(format!("`faop {}`", value?)),
        Remedy::Compile if let Some(file) = value => return Some(format!("`re2nfa -f {file}`")),

        Remedy::MaxStates => "--max-states",
        Remedy::MaxMemory => "--max-memory",
        Remedy::MaxDepth => "--max-depth",
        Remedy::MaxLength => "--max-length",
        Remedy::Syntax => "--syntax",
        Remedy::Flags => "--flags",
        Remedy::EngineVersion => "--engine-version",
        Remedy::Ascii => "--ascii",
        Remedy::Alphabet => "--alphabet",
        Remedy::Definition => "--define",
        Remedy::Construction => "--construction",
        Remedy::Anchored => "--anchored",
        Remedy::Spans => "--spans",
        Remedy::From => "--from",
        Remedy::To => "--to",
        Remedy::Start => "--start",
        Remedy::Accept => "--accept",
        Remedy::Epsilon => "--epsilon",
        Remedy::LabelUnit => "--unit",
        Remedy::SplitCommas => "--split-commas",
        Remedy::Unicode => "--unicode",
        Remedy::Compile => "re2nfa",
        Remedy::Determinize => "nfa2dfa",
        Remedy::Convert => "faconv",
        Remedy::ReadDot => "dot2fa",
        Remedy::ReadLex => "lex2nfa",
        Remedy::WriteLexScanner => "lex2c",
        Remedy::Cost => "recost",
    };
    Some(value.map_or_else(|| name.to_owned(), |value| format!("{name} {value}")))
}

/// The same for `fagrade`, which lacks the flags that suit only one file.
pub fn wording_for_class(remedy: Remedy, value: Option<&str>) -> Option<String> {
    match remedy {
        Remedy::Start | Remedy::Accept => None,
        _ => wording(remedy, value),
    }
}

/// The parser of a flag that takes any name of `T`.
pub fn choice<T: Named + Send + Sync>() -> impl TypedValueParser<Value = T> {
    choice_among(|_| true)
}

/// The same, for only the variants that `is_offered` selects.
pub fn choice_among<T: Named + Send + Sync>(
    is_offered: fn(T) -> bool,
) -> impl TypedValueParser<Value = T> {
    let offered = T::ALL.iter().copied().filter(move |&variant| is_offered(variant));
    PossibleValuesParser::new(offered.map(possible_value)).map(|given| {
        // A flag may ignore case.
        let is_given = |name: &&str| name.eq_ignore_ascii_case(&given);
        let found = T::ALL.iter().find(|variant| variant.names().iter().any(is_given));
        *found.expect("the parser has checked the name")
    })
}

/// How `--help` lists `variant`.
pub fn possible_value(variant: impl Named) -> PossibleValue {
    let help = variant.description().trim_end_matches('.').replace('`', "");
    PossibleValue::new(variant.name()).aliases(&variant.names()[1..]).help(help)
}
