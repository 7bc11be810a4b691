//! A grammar as text: `S -> aS | b`, or `<s> ::= "a" <s>`.

use hashbrown::HashSet;

use super::super::draft::cite;
use super::super::parts::Part;
use super::super::text::{Line, heading, items, lines};
use super::{Item, Rule, build};
use crate::automaton::{Diagnostic, Limits, Nfa, Result, Unit};
use crate::formats::ReadOptions;
use crate::formats::sketch::Sketch;
use crate::formats::spelling::stated_unit;
use crate::text::caption::is_epsilon;
use crate::text::codes::leading_code;

const ARROWS: [&str; 7] = ["::=", "-->", "->", "=>", "→", "⟶", "⇒"];

/// This bounds the search for the longest name at each place.
const LONGEST_NAME: usize = 40;

/// The two sides of the rules in `line`. The left is empty if they go on from the line before.
fn sides(line: &str) -> Option<(&str, &str)> {
    if let Some(more) = line.strip_prefix('|') {
        return Some(("", more));
    }
    let cuts = ARROWS.iter().filter_map(|arrow| line.split_once(arrow));
    let (left, right) = cuts.min_by_key(|(left, _)| left.len())?;
    let left = left.trim();
    let is_bracketed = left.starts_with('<') && left.ends_with('>');
    let is_name = left.starts_with(char::is_alphabetic)
        && left.chars().all(|it| it.is_alphanumeric() || "_'′".contains(it));
    (is_bracketed || is_name).then_some((left, right))
}

/// Whether a line says something about the grammar that its rules say too.
fn is_preamble(line: &str) -> bool {
    let key = line.split([':', '=']).next().unwrap_or_default().trim();
    let is_letter = ["G", "V", "N", "T", "P", "R", "unit"].contains(&key);
    let part = heading(line).map(|(part, _)| part);
    (is_letter || part.is_some_and(|it| it != Part::Accept) || line == "}") && sides(line).is_none()
}

pub(in crate::formats) fn detect(text: &str) -> bool {
    let (mut has_rule, mut has_choice, mut has_label) = (false, false, false);
    for Line { text, .. } in lines(text).take(2000).filter(|line| !is_preamble(&line.text)) {
        let Some((left, right)) = sides(&text) else { return false };
        has_rule |= !left.is_empty();
        has_choice |= right.contains(['|', '\'', '"']);
        has_label |= [":", " on ", " [", "->", "→", ","].iter().any(|gap| right.contains(gap));
    }
    has_rule && (has_choice || !has_label)
}

pub(in crate::formats) fn read(
    text: &str,
    options: &ReadOptions,
    limits: &Limits,
    warnings: &mut Vec<Diagnostic>,
) -> Result<Nfa> {
    let all: Vec<Line> = lines(text).collect();
    let (mut rows, mut start) = (Vec::<(&str, &str, usize)>::new(), None);
    for Line { text, number } in &all {
        match (sides(text), rows.last()) {
            (Some(("", right)), Some(&(left, ..))) => rows.push((left, right, *number)),
            (Some((left, right)), _) if !left.is_empty() => rows.push((left, right, *number)),
            _ if is_preamble(text) && !ARROWS.iter().any(|arrow| text.contains(arrow)) => {
                if let Some((Part::Start, name)) = heading(text) {
                    start = items(name).first().copied();
                }
            }
            _ => {
                return Diagnostic::new(format!("{} is not a rule", cite(text)))
                    .on_line(*number)
                    .help("write each variable's rules in a line of their own, as S -> aS | b")
                    .fail();
            }
        }
    }
    let unit = options.unit.or_else(|| stated_unit(text));
    let variables: HashSet<&str> = rows.iter().map(|row| row.0).collect();
    let mut reader =
        Reader { variables: &variables, options, has_words: unit == Some(Unit::Symbol), warnings };
    let mut rules = Vec::new();
    for (left, right, line) in rows {
        reader.check_left(left, line)?;
        for right in reader.alternatives(right, line) {
            rules.push(Rule { left: unbracketed(left).to_owned(), right, line });
        }
    }
    build(&rules, start.map(unbracketed), Sketch::new(unit), options, limits, warnings)
}

fn unbracketed(name: &str) -> &str {
    name.strip_prefix('<').and_then(|rest| rest.strip_suffix('>')).unwrap_or(name)
}

struct Reader<'a> {
    variables: &'a HashSet<&'a str>,
    options: &'a ReadOptions,
    has_words: bool,
    warnings: &'a mut Vec<Diagnostic>,
}

impl Reader<'_> {
    /// `aB` on the left is a terminal and a variable, if `B` has rules.
    fn check_left(&self, left: &str, line: usize) -> Result<()> {
        let is_variable = |letter: char| self.variables.contains(&*letter.to_string());
        if left.chars().count() == 2
            && left.ends_with(is_variable)
            && left.starts_with(char::is_lowercase)
        {
            return Diagnostic::new(format!("the rule for {} is not regular", cite(left)))
                .on_line(line)
                .help("a regular grammar has one variable on the left")
                .fail();
        }
        Ok(())
    }

    fn alternatives(&mut self, right: &str, line: usize) -> Vec<Option<Vec<Item>>> {
        let mut rest = right.trim();
        rest = rest.strip_suffix(" ;").or(rest.strip_suffix('|')).unwrap_or(rest);
        let mut all = vec![Some(Vec::new())];
        while let Some(first) = rest.chars().next() {
            let word = rest.split([' ', '\t', '|']).next().unwrap_or_default();
            let mut length = word.len().max(first.len_utf8());
            let last = all.len() - 1;
            match (first, &mut all[last]) {
                ('|', _) => all.push(Some(Vec::new())),
                (_, right) if word == "∅" => *right = None,
                (' ' | '\t', _) | (_, None) => {}
                (_, Some(items)) => length = self.word(rest, word, items, line),
            }
            rest = &rest[length..];
        }
        all
    }

    /// Adds the items in `word`, which `rest` begins with. Returns their length, which a quoted
    /// blank makes longer.
    fn word(&mut self, rest: &str, word: &str, items: &mut Vec<Item>, line: usize) -> usize {
        let is_empty =
            is_epsilon(word) || word == "Λ" || self.options.epsilon.as_deref() == Some(word);
        if is_empty && !self.variables.contains(word) {
            return word.len();
        }
        if matches!(word, "e" | "$" | "&" | "#" | "^" | "_" | "@")
            && items.is_empty()
            && self.options.epsilon.is_none()
            && !rest[1..].trim_start().starts_with(|it| it != '|')
        {
            let note = Diagnostic::new(format!("{word:?} is taken as a terminal")).on_line(line);
            self.warnings
                .push(note.help(format!("if it is the empty word, give --epsilon '{word}'")));
        }
        let mut at = 0;
        while let Some(first) = word.get(at..).and_then(|it| it.chars().next()) {
            let (tail, near) =
                (&rest[at..], &word[at..word.floor_char_boundary(at + LONGEST_NAME)]);
            let closed = |close: char| {
                tail[1..tail.floor_char_boundary(10 * LONGEST_NAME)]
                    .split_once(close)
                    .map(|it| it.0)
            };
            let mut prefixes = (1..=near.len()).rev().filter_map(|end| near.get(..end));
            let variable = prefixes.find(|name| self.variables.contains(name));
            at += match (first, variable) {
                ('\'' | '"', _) if let Some(quoted) = closed(first) => {
                    self.terminals(quoted, items);
                    quoted.len() + 2
                }
                ('<', _)
                    if let Some(name) =
                        closed('>').filter(|it| it.starts_with(char::is_alphanumeric)) =>
                {
                    items.push(Item::Variable(name.to_owned()));
                    name.len() + 2
                }
                (_, Some(name)) if !self.has_words || name == &word[at..] => {
                    items.push(Item::Variable(name.to_owned()));
                    name.len()
                }
                _ if self.has_words => {
                    self.terminals(&word[at..], items);
                    word.len() - at
                }
                _ => {
                    let item =
                        if first.is_ascii_uppercase() { Item::Variable } else { Item::Terminal };
                    items.push(item(first.into()));
                    first.len_utf8()
                }
            };
        }
        at
    }

    fn terminals(&self, mut text: &str, items: &mut Vec<Item>) {
        while let Some(first) = text.chars().next() {
            let letter = leading_code(text).map_or(first.len_utf8(), |(_, length)| length);
            let terminal;
            (terminal, text) = text.split_at(if self.has_words { text.len() } else { letter });
            items.push(Item::Terminal(terminal.to_owned()));
        }
    }
}
