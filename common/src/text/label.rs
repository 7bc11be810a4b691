//! Labels and alphabets as the JSON format spells them.

use serde_json::Value;

use super::{bracket, cite, is_visible, parse_class};
use crate::automaton::{Alphabet, Diagnostic, Result, Symbol, SymbolSet, Unit};

pub(crate) fn is_empty_move(text: &str) -> bool {
    matches!(text, "" | "ε" | "λ")
}

/// Other tools' epsilons. A typed file means the empty move by them, so the letters are written in brackets.
pub(crate) fn resembles_empty_move(text: &str) -> bool {
    matches!(text, "ϵ" | "ɛ")
}

/// One character for itself, or else a class.
pub(crate) fn spell_set(set: &SymbolSet, unit: Unit) -> String {
    let stands_alone = |&symbol: &Symbol| symbol < 0x80 || unit == Unit::Char && is_visible(symbol);
    let alone = set.only().filter(stands_alone).and_then(char::from_u32).map(String::from);
    alone
        .filter(|text| !is_empty_move(text) && !resembles_empty_move(text))
        .unwrap_or_else(|| bracket(set, unit))
}

/// Whether `word` is `ε` or `λ` in some number of brackets. Such a word gets one pair more as a label.
fn looks_empty(mut word: &str) -> bool {
    while let Some(inner) = word.strip_prefix('[').and_then(|rest| rest.strip_suffix(']')) {
        word = inner;
    }
    matches!(word, "ε" | "λ")
}

pub(crate) fn spell_word(word: &str) -> String {
    if looks_empty(word) { format!("[{word}]") } else { word.to_owned() }
}

/// The word for a label that is not the empty move.
pub(crate) fn read_word(label: &str) -> &str {
    if label.starts_with('[') && looks_empty(label) { &label[1..label.len() - 1] } else { label }
}

/// The symbols of a label that is not the empty move.
pub(crate) fn read_set(label: &str, alphabet: &Alphabet) -> Result<SymbolSet> {
    let quoted = || cite(label);
    let outside = || {
        Diagnostic::new(format!("the label {} is not in the alphabet", quoted()))
            .help("add it to the alphabet, or fix the label")
    };
    let set = match (alphabet.unit(), label.parse::<char>()) {
        (Unit::Symbol, _) => {
            SymbolSet::single(alphabet.symbol(read_word(label)).ok_or_else(outside)?)
        }
        (Unit::Byte, Ok(letter)) if !letter.is_ascii() => {
            return Diagnostic::new(format!("the label {} is not one byte", quoted()))
                .help(r"write a byte beyond ASCII as [\xE9]")
                .fail();
        }
        (_, Ok(letter)) => SymbolSet::single(letter.into()),
        (unit, _) if label.starts_with('[') && label.ends_with(']') => parse_class(label, unit)?,
        _ => {
            return Diagnostic::new(format!(
                "the label {} is neither one character nor a class",
                quoted()
            ))
            .help(r#"write "[ab]" for a or b, and add "unit": "symbol" if labels are whole words"#)
            .fail();
        }
    };
    match alphabet.declared() {
        Some(declared) if label.starts_with("[^") => Ok(set.intersect(declared)),
        Some(declared) if !set.is_subset(declared) => outside().fail(),
        _ => Ok(set),
    }
}

pub(crate) fn spell_alphabet(alphabet: &Alphabet) -> Option<Value> {
    let declared = alphabet.declared()?;
    Some(match alphabet.unit() {
        Unit::Symbol => declared.iter().map(|symbol| alphabet.word(symbol)).collect(),
        unit => bracket(declared, unit).into(),
    })
}

pub(crate) fn read_alphabet(value: &Value, unit: Unit) -> Result<Alphabet> {
    let wrong = || {
        Diagnostic::new("cannot read the alphabet")
            .help(r#"give a class such as "[a-z]", or a list of strings that are not empty"#)
    };
    let text = |item: &Value| match item {
        Value::String(text) if !text.is_empty() => Some(text.clone()),
        Value::Number(number) => Some(number.to_string()),
        _ => None,
    };
    let items: Vec<String> = match value {
        Value::String(text) => return Alphabet::parse(text, unit),
        Value::Array(items) => items.iter().map(text).collect::<Option<_>>().ok_or_else(wrong)?,
        _ => return wrong().fail(),
    };
    if unit == Unit::Symbol {
        return Ok(Alphabet::of_words(items).declare_all());
    }
    let whole = Alphabet::new(unit);
    let sets = items.iter().map(|item| read_set(item, &whole)).collect::<Result<Vec<_>>>()?;
    Ok(whole.declare(&SymbolSet::union_of(&sets)))
}
