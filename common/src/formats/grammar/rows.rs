//! The lines of a grammar: its rules cut in two, and what stands round them.

use crate::automaton::{Diagnostic, Result};
use crate::formats::parts::{Part, has_three_letters};
use crate::formats::typed::headings::{Heading, heading};
use crate::formats::typed::lines::{Line, SAMPLED_LINES, lines};
use crate::formats::typed::lists::items;
use crate::formats::typed::words::without_numbering;
use crate::text::caption::split;
use crate::text::cite;

const ARROWS: [&str; 7] = ["::=", "-->", "->", "=>", "→", "⟶", "⇒"];

/// Each alternative gets a copy of its variable.
const LONGEST_LEFT: usize = 400;

/// A variable with some of its alternatives.
pub(super) struct Row<'a> {
    pub left: &'a str,
    pub right: &'a str,
    pub line: usize,
}

pub(super) fn unbracketed(name: &str) -> &str {
    name.strip_prefix('<').and_then(|rest| rest.strip_suffix('>')).unwrap_or(name)
}

fn is_name_letter(letter: char) -> bool {
    letter.is_alphanumeric() || "_'′".contains(letter)
}

/// The two sides of a rule. The left is empty if it goes on from the line before.
fn sides(rule: &str) -> Option<(&str, &str)> {
    if let Some(more) = rule.strip_prefix('|') {
        return Some(("", more));
    }
    let cuts = ARROWS.iter().filter_map(|arrow| rule.split_once(arrow));
    let (left, right) = cuts.min_by_key(|(left, _)| left.len())?;
    let left = left.trim();
    let is_bracketed = left.starts_with('<') && left.ends_with('>');
    let is_name = left.starts_with(char::is_alphabetic) && left.chars().all(is_name_letter);
    ((is_bracketed || is_name) && left.len() <= LONGEST_LEFT).then_some((left, right))
}

fn has_arrow(line: &str) -> bool {
    ARROWS.iter().any(|arrow| line.contains(arrow))
}

fn names_rules(key: &str) -> bool {
    let is_worded =
        has_three_letters(key) && !has_arrow(key) && Part::of(key) == Some(Part::Transitions);
    is_worded || matches!(key.trim(), "P" | "R")
}

fn begins_rule(text: &str) -> bool {
    let text = text.trim_start();
    let rest = text.trim_start_matches(is_name_letter).trim_start();
    text.starts_with(char::is_uppercase) && ARROWS.iter().any(|arrow| rest.starts_with(arrow))
}

/// Cuts lines into rules. They may be numbered, or be the members of a set, `P = {S -> aS, S -> b}`.
#[derive(Default)]
struct Cutter {
    is_in_set: bool,
}

impl Cutter {
    fn rules<'a>(&mut self, line: &'a str) -> Vec<&'a str> {
        let mut line = without_numbering(line);
        if let Some((key, set)) = line.split_once(['=', ':'])
            && names_rules(key)
            && !set.starts_with(['>', ':'])
        {
            self.is_in_set = set.trim_start().starts_with('{');
            line = set.trim_start().trim_start_matches('{').trim_start();
        }
        if self.is_in_set {
            self.is_in_set = !line.ends_with('}');
            line = line.strip_suffix(['}', ',']).unwrap_or(line);
        }
        let mut rules = Vec::new();
        let mut start = 0;
        for (at, _) in line.match_indices([',', ';']) {
            if begins_rule(&line[at + 1..]) {
                rules.push(line[start..at].trim());
                start = at + 1;
            }
        }
        rules.push(line[start..].trim());
        rules.retain(|rule| !rule.is_empty());
        rules
    }
}

/// Whether a line says something about the grammar that its rules say too.
fn is_preamble(line: &str) -> bool {
    let key = line.split([':', '=']).next().unwrap_or_default().trim();
    let is_letter = ["G", "V", "N", "T", "unit"].contains(&key);
    let part = heading(line).map(|heading| heading.part);
    (is_letter || part.is_some_and(|part| part != Part::Accept) || line == "}")
        && sides(line).is_none()
}

pub(in crate::formats) fn detect(text: &str) -> bool {
    let mut has_rule = false;
    let mut has_choice = false;
    let mut has_label = false;
    let mut cutter = Cutter::default();
    for Line { text, .. } in lines(text).take(SAMPLED_LINES) {
        for rule in cutter.rules(&text).into_iter().filter(|rule| !is_preamble(rule)) {
            let Some((left, right)) = sides(rule) else { return false };
            let label_gaps = [":", " on ", " [", "->", "→", ","];
            has_rule |= !left.is_empty();
            has_choice |= right.contains(['|', '\'', '"']);
            has_label |= label_gaps.iter().any(|gap| right.contains(gap));
        }
    }
    has_rule && (has_choice || !has_label)
}

/// The rules in `all`, and the start variable if a line names it.
pub(super) fn rows<'a>(all: &'a [Line]) -> Result<(Vec<Row<'a>>, Option<&'a str>)> {
    let mut rows = Vec::<Row>::new();
    let mut start = None;
    let mut tuple = None;
    let mut cutter = Cutter::default();
    for &Line { ref text, number: line, .. } in all {
        for rule in cutter.rules(text) {
            match (sides(rule), rows.last()) {
                (Some(("", right)), Some(last)) => rows.push(Row { left: last.left, right, line }),
                (Some((left, right)), _) if !left.is_empty() => {
                    rows.push(Row { left, right, line })
                }
                _ if is_preamble(rule) && !has_arrow(rule) => match heading(rule) {
                    Some(Heading { part: Part::Start, rest: name }) => {
                        start = items(name).first().copied()
                    }
                    _ if rule.starts_with('G') => tuple = Some(rule),
                    _ => {}
                },
                _ => {
                    return Diagnostic::new(format!("{} is not a rule", cite(rule)))
                        .on_line(line)
                        .help("write each variable's rules in a line of their own, as S -> aS | b")
                        .fail();
                }
            }
        }
    }
    let start = start.or_else(|| start_in_tuple(tuple?, &rows));
    Ok((rows, start))
}

/// The start in `G = (V, T, P, S)`. Books differ on whether it comes before the rules or after.
fn start_in_tuple<'a>(line: &'a str, rows: &[Row]) -> Option<&'a str> {
    let inner = line.split_once('(')?.1.rsplit_once(')')?.0;
    let [_, _, third, fourth] = split(inner, |letter| letter == ',')[..] else { return None };
    let start =
        if matches!(fourth, "P" | "R") && !matches!(third, "P" | "R") { third } else { fourth };
    rows.iter().any(|row| row.left == start).then_some(start)
}
