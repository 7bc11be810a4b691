//! The words of a typed line, and the punctuation round them.
//!
//! The words of `(p, a) | {q, r}` are `p`, `a` and `{q, r}`.

use crate::text::caption::split;

/// The words between commas and blanks. A set in braces is one word.
pub(super) fn words(text: &str) -> Vec<&str> {
    let is_gap = |letter: char| letter.is_whitespace() || ",;:|()".contains(letter);
    split(text, is_gap).into_iter().filter(|word| !word.is_empty()).collect()
}

pub(super) fn is_one_char(word: &str) -> bool {
    word.chars().count() == 1
}

/// Whether `text` has the head of an arrow, such as `->`, `=>` or `→`.
pub(super) fn has_arrow(text: &str) -> bool {
    text.contains(['>', '→'])
}

/// Whether `text` has a sign that may stand before the target of a transition.
pub(super) fn has_arrow_or_equals(text: &str) -> bool {
    has_arrow(text) || text.contains('=')
}

/// What is inside `text`, if one of the `pairs` of an opening and a closing sign is round it.
pub(super) fn inside<'a>(text: &'a str, pairs: &[(char, char)]) -> Option<&'a str> {
    pairs.iter().find_map(|&(open, close)| text.strip_prefix(open)?.strip_suffix(close))
}

/// `name` without the quotes that a program's text would give it.
pub(super) fn unquoted(name: &str) -> &str {
    inside(name, &[('"', '"'), ('\'', '\''), ('`', '`'), ('“', '”')]).unwrap_or(name)
}

/// `line` without a number such as `1.` or `(2)` in front.
pub(in crate::formats) fn without_numbering(line: &str) -> &str {
    let from_digits = line.strip_prefix('(').unwrap_or(line);
    let after_digits = from_digits.trim_start_matches(|letter: char| letter.is_ascii_digit());
    if after_digits.len() == from_digits.len() {
        return line;
    }
    let rest = after_digits.strip_prefix(". ").or(after_digits.strip_prefix(") "));
    rest.map_or(line, str::trim_start)
}

/// `text` without the full stop of a sentence. After a blank or a comma, a dot is a symbol.
pub(super) fn without_full_stop(text: &str) -> &str {
    let ends_word = |letter: char| letter.is_alphanumeric() || "})∅".contains(letter);
    text.strip_suffix('.').filter(|rest| rest.ends_with(ends_word)).unwrap_or(text)
}
