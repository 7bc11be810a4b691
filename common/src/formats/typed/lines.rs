//! The lines of a typed text, without what only dresses them.
//!
//! A *comment* is a whole line that begins with `#` or `%` and is no heading. A *remark* is the end
//! of a line, after `//`, `#` or `%`. Bullets, emphasis, LaTeX and ruled lines go too:
//!
//! ```text
//! - **Start:** $q_0$   # where it begins        becomes        Start: q0
//! ```

use std::borrow::Cow;

use super::headings::heading;
use super::moves;
use super::words::has_arrow_or_equals;
use crate::formats::parts::{Part, has_three_letters};
use crate::text::maths;

/// The number of lines at the top of a file that detection looks at.
pub(in crate::formats) const SAMPLED_LINES: usize = 2000;

/// The most signs in one line that are tried as the start of a remark. Each try parses the line.
const MOST_REMARK_SIGNS: usize = 10;

pub(in crate::formats) struct Line<'a> {
    /// Counted from 1.
    pub number: usize,
    pub text: Cow<'a, str>,
    pub is_comment: bool,
}

/// The lines that say something.
pub(in crate::formats) fn lines(text: &str) -> impl Iterator<Item = Line<'_>> {
    lines_and_comments(text).filter(|line| !line.is_comment)
}

pub(super) fn lines_and_comments(text: &str) -> impl Iterator<Item = Line<'_>> {
    // A formula turns `q_0` into `q0`, and it must be the same state outside a formula.
    let loses_subscript = |line: &str| line.contains('_') && !maths::in_line(line).contains('_');
    let drops_subscripts = text.lines().take(SAMPLED_LINES).any(loses_subscript);
    text.lines().zip(1..).filter_map(move |(line, number)| {
        let line = without_remark(without_bullet(line.trim()));
        if is_ruled_line(line) {
            return None;
        }
        let is_comment = line.starts_with(['#', '%']) && heading(line).is_none();
        Some(Line { number, text: without_markup(line.trim(), drops_subscripts), is_comment })
    })
}

fn without_bullet(mut line: &str) -> &str {
    for bullet in ["- ", "• ", "\\item "] {
        line = line.strip_prefix(bullet).unwrap_or(line);
    }
    line
}

/// Whether `line` is empty, a rule such as `---+---`, or a fence of Markdown.
fn is_ruled_line(line: &str) -> bool {
    line.chars().all(|letter| "-=_|:+ ".contains(letter)) || line.starts_with("```")
}

fn without_markup(line: &str, drops_subscripts: bool) -> Cow<'_, str> {
    let mut text = maths::in_line(line);
    if text.contains("**") {
        text = text.replace("**", "").into();
    }
    // Word processors and web pages put in no-break spaces.
    if text.contains('\u{a0}') {
        text = text.replace('\u{a0}', " ").into();
    }
    if drops_subscripts && text.contains('_') {
        text = maths::without_subscripts(&text).into();
    }
    text
}

fn without_remark(line: &str) -> &str {
    let line = line.split_once("//").map_or(line, |(code, _)| code);
    for (at, sign) in line.match_indices(['#', '%']).take(MOST_REMARK_SIGNS) {
        if is_remark(&line[..at], &line[at + sign.len()..]) {
            return &line[..at];
        }
    }
    line
}

/// Whether the `#` or `%` between `before` and `after` begins a remark. It may be a symbol instead,
/// as in `p # q`, so what stands before it must be complete.
fn is_remark(before: &str, after: &str) -> bool {
    if !before.ends_with([' ', '\t']) {
        return false;
    }
    // Next to a separator, the sign is an item of a list.
    let after = after.trim_start();
    if before.trim_end().ends_with([',', '|', '>', '→']) {
        return false;
    }
    if after.is_empty() || after.starts_with([',', '|', '}']) {
        return false;
    }
    let lower_case_runs = after.split(|letter: char| !letter.is_lowercase());
    let prose_words = lower_case_runs.filter(|run| has_three_letters(run)).count();
    match heading(before) {
        // In `alphabet: a # b`, only prose shows that the list has ended.
        Some(heading) => heading.part != Part::Alphabet || prose_words > 0,
        None if prose_words > 1 => true,
        None if prose_words == 1 && has_arrow_or_equals(before) => true,
        None => moves::parse(before).is_some(),
    }
}
