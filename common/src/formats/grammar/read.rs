//! A grammar as text: `S -> aS | b`, or `<s> ::= "a" <s>`.
//!
//! The lines are cut into [`Row`]s, each a variable and a right side. The [`Parser`] makes a
//! [`Rule`] of each alternative there, and [`build`] an automaton of the rules.

use hashbrown::HashSet;

use super::build::{Item, Rule, build, is_left_linear};
use super::parse::{Parser, SIGNS_HELP};
use super::rows::{Row, rows, unbracketed};
use crate::automaton::{Nfa, Remedy, Result, hint};
use crate::formats::job::ReadJob;
use crate::formats::raw::RawAutomaton;
use crate::formats::spelling::stated_unit;
use crate::formats::typed::headings::heading;
use crate::formats::typed::lines::{Line, lines};
use crate::text::cite;

pub(in crate::formats) fn read(text: &str, job: &mut ReadJob) -> Result<Nfa> {
    let all: Vec<Line> = lines(text).collect();
    let (rows, start) = rows(&all)?;
    let start = start.map(unbracketed);
    if start.is_none() && job.options.start.is_empty() {
        doubt_first_rule_as_start(&rows, job);
    }
    for line in &all {
        let has_rule = rows.binary_search_by_key(&line.number, |row| row.line).is_ok();
        let part = heading(&line.text).map_or("four-tuple", |heading| heading.part.description());
        job.assign(line.number, if has_rule { "rules" } else { part });
    }
    let unit = job.options.unit.or_else(|| stated_unit(text));
    let mut parser = Parser::new(&rows, unit, job.options);
    let mut rules = parser.rules()?;
    // Where the signs cannot be terminals, since the grammar would not be regular, they stand for `|`.
    if is_left_linear(&rules).is_err() && !rows.iter().any(|row| row.right.contains('|')) {
        parser.takes_choices = true;
        rules = parser.rules()?;
    }
    let has_doubtful_signs = !parser.doubts.is_empty();
    job.doubts.append(&mut parser.doubts);
    doubt_variable_without_rules(&rules, start, job);

    let result = build(&rules, start, RawAutomaton::new(unit), job);
    // Signs that were taken for terminals may be why the grammar is not regular.
    if has_doubtful_signs {
        return result.map_err(|error| error.map(|diagnostic| diagnostic.help(SIGNS_HELP)));
    }
    result
}

/// By one custom the first rule is that of the start, and by another the start is called S.
fn doubt_first_rule_as_start(rows: &[Row], job: &mut ReadJob) {
    let Some(first) = rows.first() else { return };
    if !first.left.starts_with('S') && rows.iter().any(|row| row.left == "S") {
        let readings =
            format!("the start may be {}, which has the first rule, or S", cite(first.left));
        job.doubt(
            first.line,
            readings,
            hint!["give ", Remedy::Start, ", or name it in a line such as `start: S`"],
        );
    }
}

fn doubt_variable_without_rules(rules: &[Rule], start: Option<&str>, job: &mut ReadJob) {
    let lefts: HashSet<&str> = rules.iter().map(|rule| rule.left.as_str()).collect();
    let used = rules.iter().flat_map(|rule| {
        rule.items().iter().filter_map(|item| match item {
            Item::Variable(name) => Some((name.as_str(), rule.line)),
            Item::Terminal(_) => None,
        })
    });
    let mut all = start.map(|name| (name, 0)).into_iter().chain(used);
    if let Some((name, line)) = all.find(|(name, _)| !lefts.contains(name)) {
        let readings =
            format!("{} has no rules, so it may be a terminal, or a dead end", cite(name));
        job.doubt(line, readings, format!("put a terminal in quotes, or add the rule {name} -> ∅"));
    }
}
