//! The operators of the textbook and JFLAP syntaxes.

use super::pieces::token_length;
use super::{Options, Piece, Syntax};

const EMPTY_WORD: &str = "(?:)";
const EMPTY_LANGUAGE: &str = r"[^\s\S]";
const SUPERSCRIPTS: &str = "⁰¹²³⁴⁵⁶⁷⁸⁹";

/// What `letter` means in every pattern of these syntaxes, if that is not its usual meaning.
pub(super) fn operator(letter: char, syntax: Syntax) -> Option<&'static str> {
    Some(match letter {
        'ε' | 'ɛ' | 'ϵ' | 'λ' => EMPTY_WORD,
        '∅' => EMPTY_LANGUAGE,
        '∪' => "|",
        '∗' => "*",
        '+' if syntax == Syntax::Jflap => "|",
        '!' if syntax == Syntax::Jflap => EMPTY_WORD,
        _ if letter.is_whitespace() => "",
        _ => return None,
    })
}

/// The length and the meaning of the power that `rest` begins with: `⁺`, `³`, `^*`, `^{12}`.
fn power(rest: &str) -> Option<(usize, String)> {
    let digit = |letter| SUPERSCRIPTS.chars().position(|it| it == letter);
    let raised: Vec<usize> = rest.chars().map_while(digit).collect();
    if !raised.is_empty() {
        let length = rest.chars().take(raised.len()).map(char::len_utf8).sum();
        let count: String = raised.iter().map(usize::to_string).collect();
        return Some((length, format!("{{{count}}}")));
    }
    if rest.starts_with('⁺') {
        return Some(('⁺'.len_utf8(), "+".to_owned()));
    }
    let after = rest.strip_prefix('^')?;
    let (inner, close) = after.strip_prefix('{').map_or((after, ""), |inner| (inner, "}"));
    let (length, text) = match inner.chars().next()? {
        '+' => (1, "+".to_owned()),
        star @ ('*' | '∗') => (star.len_utf8(), "*".to_owned()),
        '0'..='9' => {
            let end = inner.find(|it: char| !it.is_ascii_digit()).unwrap_or(inner.len());
            (end, format!("{{{}}}", &inner[..end]))
        }
        _ => return None,
    };
    Some((rest.len() - inner[length..].strip_prefix(close)?.len(), text))
}

/// Whether the declared alphabet has `letter`, which is then no operator.
pub(super) fn is_declared(letter: char, options: &Options) -> bool {
    options.alphabet.as_ref().is_some_and(|alphabet| alphabet.contains(letter))
}

/// Whether `before` ends with something that a power can follow.
pub(super) fn ends_operand(before: &str) -> bool {
    before.trim_end().chars().next_back().is_some_and(|last| !"(|∪∩".contains(last))
}

/// The length of the next stretch of `rest`, and what it becomes.
pub(super) fn step(before: &str, rest: &str, first: char, options: &Options) -> (usize, Piece) {
    let length = token_length(rest, first);
    if let Some(operator) = operator(first, options.syntax) {
        return (length, Piece::text(operator));
    }
    if let Some(letter) = rest[..length].strip_prefix('\\').filter(|letter| !letter.is_ascii()) {
        return (length, Piece::text(letter.to_owned()));
    }
    match first {
        _ if !first.is_ascii() && is_declared(first, options) => (length, Piece::Verbatim),
        'Σ' | '∑' if options.alphabet.is_some() => (length, Piece::text("(?s:.)")),
        'Λ' => (length, Piece::text(EMPTY_WORD)),
        '∘' | '·' | '⋅' | '◦' => (length, Piece::text("")),
        '∩' => (length, Piece::Meet),
        _ => match power(rest).filter(|_| ends_operand(before)) {
            Some((length, repeat)) => (length, Piece::text(repeat)),
            None => (length, Piece::Verbatim),
        },
    }
}
