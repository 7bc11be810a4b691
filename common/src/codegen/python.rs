//! Python.

use super::names::Case;
use super::program::Program;
use crate::automaton::Rule;

pub(super) fn write(program: &Program) -> String {
    let mut template = program.template(false, ["[", "]"]);
    let prefix = program.type_prefix();
    let (tokens, conditions) = program.identifiers(Case::Upper);
    let token = |kind: usize| format!("{prefix}TokenKind.{}", tokens[kind]);
    let or_none = |value: Option<String>| value.unwrap_or_else(|| "None".to_owned());

    // A generator ends by itself, and needs no token for that.
    let kinds = || tokens.iter().zip(&program.tokens).enumerate().skip(1);
    template.fill_lines(
        "tokens",
        4,
        kinds().map(|(number, (kind, _))| format!("{kind} = {number}")),
    );
    template.fill_lines(
        "names",
        4,
        kinds().map(|(kind, (_, name))| format!("{}: {},", token(kind), string(name))),
    );
    let number = |condition: Option<usize>| or_none(condition.map(|index| index.to_string()));
    let change = |rule: &Rule| {
        let pushes: Vec<_> = rule.push.iter().copied().map(number).collect();
        format!("({}, [{}], {})", rule.pop, pushes.join(", "), number(rule.begin))
    };
    let rules = program.rules.iter().map(|(rule, kind)| {
        let begin = rule.changes_condition().then(|| change(rule));
        let context = rule.context.map(|it| {
            format!(
                "({}, {}, {})",
                it.head.0,
                it.tail.0,
                if program.may_be_empty(rule) { "True" } else { "False" }
            )
        });
        format!("({}, {}, {}),", or_none(kind.map(token)), or_none(begin), or_none(context))
    });
    template.fill_lines("rules", 4, rules);
    let entries = (program.conditions.iter().enumerate()).map(|(index, it)| {
        let next =
            program.after_end(index).map(|next| Rule { begin: Some(next), ..Rule::default() });
        format!(
            "({}, {}, {}, {}),",
            it.start.0,
            it.line_start.0,
            or_none(program.end_token(it).map(token)),
            or_none(program.popping_end(index).or(next.as_ref()).map(change))
        )
    });
    template.fill_lines("entries", 4, entries);
    let numbered = conditions.iter().enumerate().map(|(number, name)| format!("{name} = {number}"));
    template.fill_lines("conditions", 4, numbered);
    template.fill("initial", conditions.first().map_or("", String::as_str));
    template.render(include_str!("templates/python.txt"))
}

fn string(text: &str) -> String {
    let escaped = text.chars().map(|letter| match letter {
        '"' | '\\' => format!("\\{letter}"),
        ' '..='~' => letter.to_string(),
        _ => format!("\\U{:08X}", u32::from(letter)),
    });
    format!("\"{}\"", escaped.collect::<String>())
}
