//! The lines of a typed text, their headings and their lists.

use std::borrow::Cow;

use super::moves::{self, bare, words};
use crate::formats::parts::{Part, is_word};
use crate::formats::table;
use crate::text::caption::split;
use crate::text::maths;

/// The number of lines at the top of a file that detection looks at.
pub(in crate::formats) const SAMPLED_LINES: usize = 2000;

pub(in crate::formats) struct Line<'a> {
    pub number: usize,
    pub text: Cow<'a, str>,
    pub is_comment: bool,
}

/// The lines that say something, without comments, bullets, emphasis and LaTeX.
pub(in crate::formats) fn lines(text: &str) -> impl Iterator<Item = Line<'_>> {
    lines_and_comments(text).filter(|line| !line.is_comment)
}

/// `line` up to a `#` or `%` that follows something complete. In `p # q`, the sign is a symbol.
fn without_remark(line: &str) -> &str {
    let mut marks = line.match_indices(['#', '%']).take(10).map(|(at, _)| line.split_at(at));
    let remark = marks.find(|&(code, remark)| {
        let is_apart =
            code.ends_with([' ', '\t']) && !code.trim_end().ends_with([',', '|', '>', '→']);
        let words = remark.split(|it: char| !it.is_lowercase()).filter(|it| is_word(it)).count();
        let has_word = words > 0;
        let is_complete = match heading(code) {
            Some((Part::Alphabet, _)) => has_word,
            Some(_) => true,
            None => {
                words > 1
                    || moves::parse(code).is_some()
                    || code.contains(['>', '→', '=']) && has_word
            }
        };
        is_apart
            && is_complete
            && remark[1..].trim_start().starts_with(|it: char| !",|}".contains(it))
    });
    remark.map_or(line, |(code, _)| code)
}

pub(super) fn lines_and_comments(text: &str) -> impl Iterator<Item = Line<'_>> {
    let loses_subscript = |line: &str| line.contains('_') && !maths::in_line(line).contains('_');
    let has_subscripts = text.lines().take(SAMPLED_LINES).any(loses_subscript);
    text.lines().zip(1..).filter_map(move |(line, number)| {
        let mut line = line.trim();
        for bullet in ["- ", "• ", "\\item "] {
            line = line.strip_prefix(bullet).unwrap_or(line);
        }
        line = line.split_once("//").map_or(line, |(code, _)| code);
        line = without_remark(line);
        let is_comment = line.starts_with(['#', '%']) && heading(line).is_none();
        let is_rule = line.chars().all(|it| "-=_|:+ ".contains(it)) || line.starts_with("```");
        let mut text = maths::in_line(line.trim());
        if text.contains("**") {
            text = text.replace("**", "").into();
        }
        // Word processors and web pages put in no-break spaces.
        if text.contains('\u{a0}') {
            text = text.replace('\u{a0}', " ").into();
        }
        // `q_0` must be the same state inside a formula and outside.
        if has_subscripts && text.contains('_') {
            text = maths::without_subscripts(&text).into();
        }
        (!is_rule).then_some(Line { number, text, is_comment })
    })
}

/// `line` without a number such as `1.` or `(2)` in front.
pub(in crate::formats) fn unnumbered(line: &str) -> &str {
    let digits = line.strip_prefix('(').unwrap_or(line);
    let after = digits.trim_start_matches(|it: char| it.is_ascii_digit());
    let rest = after.strip_prefix(". ").or(after.strip_prefix(") "));
    rest.filter(|_| after.len() < digits.len()).map_or(line, str::trim_start)
}

/// `text` without the full stop of a sentence. After a blank or a comma, a dot is a symbol.
pub(in crate::formats) fn unstopped(text: &str) -> &str {
    let ends_word = |it: char| it.is_alphanumeric() || "})∅".contains(it);
    text.strip_suffix('.').filter(|rest| rest.ends_with(ends_word)).unwrap_or(text)
}

/// The role and the states in a sentence such as `q1 is the start state, and`.
fn role_in_sentence(line: &str) -> Option<(Part, &str)> {
    let line = unstopped(unnumbered(line));
    let line = line.strip_suffix(" and").unwrap_or(line).trim_end_matches(',');
    let verbs = [" is the ", " is a ", " is an ", " are the "];
    let (states, role) = verbs.iter().find_map(|verb| line.split_once(verb))?;
    let is_list = states.starts_with('{') || !states.replace(", ", ",").contains([' ', '=', ':']);
    // In `F is the set of final states`, the letter is not a state.
    let is_definition = role.contains("set of") && !states.starts_with('{');
    Some((Part::role(role)?, states)).filter(|_| is_list && !is_definition)
}

/// Words that only lead on to the transitions, as in `δ is described as`.
const LEADS: [&str; 6] = ["described", "given", "defined", "shown", "as follows", "the following"];

/// The part that `line` opens, and the rest of the line.
pub(in crate::formats) fn heading(line: &str) -> Option<(Part, &str)> {
    // After a mark, a letter alone is a heading too. `%` begins a remark far more often than `#` does.
    if let Some(key) = line.strip_prefix(['#', '%']).map(|it| it.trim_start_matches('#').trim()) {
        match Part::of(key) {
            Some(part) if !key.contains([':', '=', ',', '(']) && part.is_of_tuple() => {
                return Some((part, ""));
            }
            _ if line.starts_with('%') => return None,
            _ => {}
        }
    }
    let line = line.trim_start_matches(['#', '*', ' ']);
    let definition =
        line.split_once('=').or(line.split_once(':').filter(|it| it.1.trim().starts_with('{')));
    match definition.map(|(key, rest)| (key.trim(), rest.trim())) {
        // These are typed for Σ and δ.
        Some(("E", rest)) if !rest.contains(['>', '→', '(']) => {
            return Some((Part::Alphabet, rest));
        }
        Some((key @ ("D" | "d" | "S"), rest))
            if !rest.starts_with('>') && (key != "S" || rest.contains("->")) =>
        {
            return Some((Part::Transitions, rest));
        }
        _ => {}
    }
    if let Some(role) = role_in_sentence(line) {
        return Some(role);
    }
    let gaps = [":", "=", " is ", " are "].into_iter();
    let first = gaps.filter_map(|gap| line.split_once(gap)).min_by_key(|(key, _)| key.len());
    let (key, rest) = first.unwrap_or((line, ""));
    // A key may be numbered, and may have its letter beside it: `4. Start state (q0)`.
    let key = key.trim_start_matches(|it: char| it.is_ascii_digit() || ".) ".contains(it));
    let worded = key.split(['(', ',']).next().filter(|word| is_word(word) && !key.contains(','));
    // A transition has one of these, and a row of a table may have a name in quotes.
    let is_call = key.contains([',', '>', '→', '\'']);
    let part = Part::of(key).or_else(|| Part::of(worded?)).filter(|_| !is_call)?;
    let mut rest = rest.trim();
    if let Some((letter, value)) = rest.split_once('=')
        && Part::of(letter) == Some(part)
        && !letter.contains('(')
    {
        rest = value.trim();
    }
    let leads_on = LEADS.iter().any(|lead| rest.starts_with(lead));
    if part == Part::Transitions && leads_on && !rest.contains(['=', '>', '→']) {
        rest = "";
    }
    // `F: a -> G` is a transition from the state F, and `q0` alone is an item of a list.
    let is_state = !is_word(key)
        && part != Part::Transitions
        && (first.is_none() || rest.contains(['>', '→']) || part == Part::Remark);
    let is_letters = first.is_none() && words(key).iter().any(|word| word.chars().count() == 1);
    let is_row = is_letters && worded.is_none();
    (!is_state && !is_row).then_some((part, rest))
}

/// A `list` for some `part`, without words in parentheses after it, as in `{q} (final states)`. Words
/// that give its last state another role stay, so that they are not lost in silence.
pub(super) fn without_gloss(part: Part, list: &str) -> &str {
    let Some((items, gloss)) = list.strip_suffix(')').and_then(|rest| rest.rsplit_once(" ("))
    else {
        return list;
    };
    let is_prose = gloss.split(' ').any(is_word) && !gloss.contains([',', '(', ')']);
    let adds_role = gloss.split(' ').filter_map(Part::role).any(|role| role != part);
    if is_prose && !adds_role && !items.ends_with(',') { items.trim_end() } else { list }
}

/// The items of a list, with or without braces.
pub(in crate::formats) fn items(list: &str) -> Vec<&str> {
    let list = list.trim().trim_end_matches([';', ',']);
    let list = unstopped(list);
    let is_none = table::is_none(list) && list != "-" || list.eq_ignore_ascii_case("none");
    let list = list.strip_prefix(['{', '[']).map_or_else(
        || list.strip_suffix(['}', ']']).unwrap_or(list),
        |open| open.strip_suffix(['}', ']']).unwrap_or(open),
    );
    let all = split(list, |letter| letter == ',' || letter.is_whitespace());
    all.into_iter().map(bare).filter(|item| !item.is_empty() && !is_none).collect()
}

/// The transitions in a line that may be part of a list in braces.
pub(super) fn parse_listed(line: &str) -> Option<Vec<moves::Move<'_>>> {
    let mut line = unstopped(line.trim()).trim_end_matches([',', ';']);
    let balance = line.matches(['{', '[']).count().cmp(&line.matches(['}', ']']).count());
    let opens = line.strip_prefix(['{', '[']).filter(|rest| rest.trim_start().starts_with('('));
    line = opens.unwrap_or(line);
    if balance.is_lt() || balance.is_eq() && opens.is_some() {
        line = line.strip_suffix(['}', ']']).unwrap_or(line);
    }
    moves::parse(line.trim())
}

/// A part, some of its items, and their line.
pub(super) type List<'a> = (Part, &'a str, usize);

/// The items of a five-tuple in `line`, without its transitions.
pub(super) fn five_names(line: &str) -> Option<Vec<&str>> {
    let mut all = split(line.split_once('(')?.1.rsplit_once(')')?.0, |letter| letter == ',');
    let is_function =
        |item: &&str| Part::of(item) == Some(Part::Transitions) && !item.starts_with('{');
    let function = all.iter().position(is_function).filter(|_| all.len() == 5)?;
    all.remove(function);
    Some(all)
}
