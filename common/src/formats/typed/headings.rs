//! Lines that say which part of the automaton follows.
//!
//! A *heading* has a *key*, which names the part, and perhaps the *rest* of the line, which begins
//! its content.
//!
//! | Line | Part | Rest |
//! |---|---|---|
//! | `#states` | states | |
//! | `4. Start state (q0): p` | start | `p` |
//! | `F = {q, r}` | accepting states | `{q, r}` |
//! | `p is the start state.` | start | `p` |

use super::words::{
    has_arrow, has_arrow_or_equals, is_one_char, without_full_stop, without_numbering, words,
};
use crate::formats::parts::{Part, has_three_letters};
use crate::text::caption::split;

#[derive(Clone, Copy)]
pub(in crate::formats) struct Heading<'a> {
    pub part: Part,
    pub rest: &'a str,
}

/// What may stand between a key and the rest.
const SEPARATORS: [&str; 4] = [":", "=", " is ", " are "];

/// Words that only lead on to the transitions, as in `δ is described as`.
const LEAD_INS: [&str; 6] =
    ["described", "given", "defined", "shown", "as follows", "the following"];

/// The heading that `line` is.
pub(in crate::formats) fn heading(line: &str) -> Option<Heading<'_>> {
    if let Some(part) = marked_key(line) {
        return Some(Heading { part, rest: "" });
    }
    // `%` begins a remark far more often than `#` does, which is also Markdown's heading.
    if line.starts_with('%') {
        return None;
    }
    let line = line.trim_start_matches(['#', '*', ' ']);
    latin_for_greek(line).or_else(|| sentence(line)).or_else(|| key_and_rest(line))
}

/// The part in `#states` or `% F`. After such a mark, a letter alone is a heading too.
fn marked_key(line: &str) -> Option<Part> {
    let key = line.strip_prefix(['#', '%'])?.trim_start_matches('#').trim();
    if key.contains([':', '=', ',', '(']) {
        return None;
    }
    Part::of(key).filter(|part| part.is_of_tuple())
}

/// `E = {a, b}` and `d = {…}`, where the keyboard had no Σ or δ. These letters also name states
/// and variables, so the rest has to fit.
fn latin_for_greek(line: &str) -> Option<Heading<'_>> {
    let before_set = || line.split_once(':').filter(|(_, rest)| rest.trim().starts_with('{'));
    let (key, rest) = line.split_once('=').or_else(before_set)?;
    let rest = rest.trim();
    // In `D => q`, the `=` is half of an arrow.
    let splits_arrow = rest.starts_with('>');
    let part = match key.trim() {
        "E" if !has_arrow(rest) && !rest.contains('(') => Part::Alphabet,
        "D" | "d" if !splits_arrow => Part::Transitions,
        // A handwritten δ is often typed as S.
        "S" if !splits_arrow && rest.contains("->") => Part::Transitions,
        _ => return None,
    };
    Some(Heading { part, rest })
}

/// A sentence such as `q1 is the start state, and`.
fn sentence(line: &str) -> Option<Heading<'_>> {
    let line = without_full_stop(without_numbering(line));
    let line = line.strip_suffix(" and").unwrap_or(line).trim_end_matches(',');
    let verbs = [" is the ", " is a ", " is an ", " are the "];
    let (states, role) = verbs.iter().find_map(|verb| line.split_once(verb))?;
    if !states.starts_with('{') {
        let is_list = !states.replace(", ", ",").contains([' ', '=', ':']);
        // In `F is the set of final states`, the letter is not a state.
        if !is_list || role.contains("set of") {
            return None;
        }
    }
    Some(Heading { part: Part::role(role)?, rest: states })
}

/// The usual heading: a key, and perhaps a separator and the rest.
fn key_and_rest(line: &str) -> Option<Heading<'_>> {
    let cuts = SEPARATORS.iter().filter_map(|separator| line.split_once(separator));
    let first_cut = cuts.min_by_key(|(key, _)| key.len());
    let is_key_alone = first_cut.is_none();
    let (key, rest) = first_cut.unwrap_or((line, ""));
    let key =
        key.trim_start_matches(|letter: char| letter.is_ascii_digit() || ".) ".contains(letter));
    // A transition has a comma or an arrow, and a row of a table may have a name in quotes.
    if key.contains([',', '\'']) || has_arrow(key) {
        return None;
    }
    // A key in words may have its letter beside it: `Start state (q0)`.
    let in_words = key.split('(').next().filter(|front| has_three_letters(front));
    let part = Part::of(key).or_else(|| Part::of(in_words?))?;
    let rest = content(part, rest.trim());

    // `F: a -> G` is a transition from the state F, and `q0` alone is an item of a list.
    let may_be_state = !has_three_letters(key) && part != Part::Transitions;
    if may_be_state && (is_key_alone || has_arrow(rest) || part == Part::Remark) {
        return None;
    }
    // `t` alone, or `δ s`, is an item or a row of a table, although its letters spell a key.
    if is_key_alone && in_words.is_none() && words(key).into_iter().any(is_one_char) {
        return None;
    }
    Some(Heading { part, rest })
}

/// The `rest` of a heading, without words that only repeat the key or lead on to the next lines.
fn content(part: Part, mut rest: &str) -> &str {
    // `Final states: F = {q}`
    if let Some((letter, value)) = rest.split_once('=')
        && Part::of(letter) == Some(part)
        && !letter.contains('(')
    {
        rest = value.trim();
    }
    let leads_on = LEAD_INS.iter().any(|lead_in| rest.starts_with(lead_in));
    if part == Part::Transitions && leads_on && !has_arrow_or_equals(rest) {
        return "";
    }
    rest
}

/// The items of a line such as `M = ({p,q}, Σ, δ, p, F)`. Each is a set, or a name for one.
pub(super) struct Definition<'a> {
    pub states: &'a str,
    pub alphabet: &'a str,
    pub start: &'a str,
    pub accept: &'a str,
}

/// The definition that `line` is. Books differ on the place of δ, so it is known by its name.
pub(super) fn definition(line: &str) -> Option<Definition<'_>> {
    let (_, after_open) = line.split_once('(')?;
    let (inner, _) = after_open.rsplit_once(')')?;
    let mut items = split(inner, |letter| letter == ',');
    let is_delta =
        |item: &&str| Part::of(item) == Some(Part::Transitions) && !item.starts_with('{');
    let delta = items.iter().position(is_delta)?;
    items.remove(delta);
    let [states, alphabet, start, accept] = items[..] else { return None };
    Some(Definition { states, alphabet, start, accept })
}
