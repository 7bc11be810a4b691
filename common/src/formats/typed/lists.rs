//! The parts that are lists: the states, the alphabet, and the start and accepting states.
//!
//! `{p, q}`, `[p q]` and `"p", "q".` all have the *items* `p` and `q`. `∅` and `none` have no items.

use super::words::{unquoted, without_full_stop};
use crate::formats::parts::{Part, has_three_letters};
use crate::formats::table;
use crate::text::caption::split;

/// The items that one line gives to a part. A part may go on over several lines.
#[derive(Clone, Copy)]
pub(super) struct List<'a> {
    pub part: Part,
    pub text: &'a str,
    pub line: usize,
}

/// The items of a list, with or without braces. One brace may be missing, as it is on another line.
pub(in crate::formats) fn items(list: &str) -> Vec<&str> {
    let list = without_full_stop(list.trim().trim_end_matches([';', ',']));
    // A table has `-` for no state, but in a list it may be a symbol.
    if (table::is_none(list) && list != "-") || list.eq_ignore_ascii_case("none") {
        return Vec::new();
    }
    let list = list.strip_prefix(['{', '[']).unwrap_or(list);
    let list = list.strip_suffix(['}', ']']).unwrap_or(list);
    let pieces = split(list, |letter| letter == ',' || letter.is_whitespace());
    pieces.into_iter().map(unquoted).filter(|item| !item.is_empty()).collect()
}

/// The items of the `lists` of symbols.
pub(super) fn listed_symbols<'a>(lists: &[List<'a>]) -> impl Iterator<Item = &'a str> {
    lists.iter().filter(|list| list.part == Part::Alphabet).flat_map(|list| items(list.text))
}

/// The items of all other `lists`.
pub(super) fn listed_states<'a>(lists: &[List<'a>]) -> impl Iterator<Item = &'a str> {
    lists.iter().filter(|list| list.part != Part::Alphabet).flat_map(|list| items(list.text))
}

/// A `list` for some `part`, without words in parentheses after it, as in `{q} (final states)`.
pub(super) fn without_parenthetical(part: Part, list: &str) -> &str {
    let Some((items, aside)) = list.strip_suffix(')').and_then(|rest| rest.rsplit_once(" ("))
    else {
        return list;
    };
    // Otherwise it is one more item, such as the pair in `p, (q, r)`.
    let is_prose = aside.split(' ').any(has_three_letters) && !aside.contains([',', '(', ')']);
    if !is_prose || items.ends_with(',') {
        return list;
    }
    // `start: p (accepting)` stays whole and is refused, so that the role is not lost in silence.
    if aside.split(' ').filter_map(Part::role).any(|role| role != part) {
        return list;
    }
    items.trim_end()
}
