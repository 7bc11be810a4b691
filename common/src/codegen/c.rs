//! C.

use super::branches::{Branches, Test, literal, plan};
use super::names::Case;
use super::program::{Program, UNMATCHED};
use crate::automaton::{Rule, StateId};
use crate::text::template::wrapped;

const BRACKETS: [&str; 2] = ["{", "}"];

pub(super) fn write(program: &Program, is_direct: bool) -> String {
    let mut template = program.template(is_direct, BRACKETS);
    template.fill("prefix", &program.prefix);
    let upper = program.prefix.to_ascii_uppercase();
    let (tokens, conditions) = program.identifiers(Case::Upper);
    let token = |kind: usize| format!("{upper}TOKEN_{}", tokens[kind]);
    let condition = |index: usize| format!("{upper}CONDITION_{}", conditions[index]);

    template.fill_lines("tokens", 4, (0..tokens.len()).map(|kind| token(kind) + ","));
    template.fill_lines("names", 8, program.tokens.iter().map(|name| string(name) + ","));
    template.fill_lines("conditions", 4, (0..conditions.len()).map(|index| condition(index) + ","));
    template.fill("initial", if conditions.is_empty() { String::new() } else { condition(0) });
    let prefix = &program.prefix;
    // The statements that change the condition. They do `failure` where the stack does not allow it.
    let changes = |rule: &Rule, failure: &str| {
        let pop = (rule.pop > 0).then(|| format!("pop(scanner, {})", rule.pop));
        let push = |pushed: &Option<usize>| {
            format!("push(scanner, {})", pushed.map_or("scanner->condition".to_owned(), condition))
        };
        let calls = pop.into_iter().chain(rule.push.iter().map(push));
        let calls = calls.map(|call| format!("if (!{prefix}{call}) {{ {failure} break; }} "));
        let begin = rule.begin.map(|index| format!("scanner->condition = {}; ", condition(index)));
        calls.chain(begin).collect::<String>()
    };
    let rules = program.rules.iter().enumerate().skip(1).map(|(number, (rule, kind))| {
        let cut = rule.context.map(|it| {
            let otherwise = if program.may_be_empty(rule) {
                format!("{prefix}may_stay(scanner, start) ? start : at")
            } else {
                "at".to_owned()
            };
            format!(
                "at = {prefix}cut({}, {}, input, start, at, {otherwise}); ",
                it.head.0, it.tail.0
            )
        });
        let changes = changes(rule, &format!("kind = {};", token(UNMATCHED)));
        let end =
            kind.map_or("continue;".to_owned(), |kind| format!("kind = {}; break;", token(kind)));
        format!("case {number}: {}{changes}{end}", cut.unwrap_or_default())
    });
    template.fill_lines("rules", 8, rules);
    let entries = program.conditions.iter().enumerate().map(|(index, it)| {
        let anchored = (it.line_start != it.start)
            .then(|| format!(r"at == 0 || input[at - 1] == '\n' ? {} : ", it.line_start.0));
        format!(
            "case {}: state = {}{}; break;",
            condition(index),
            anchored.unwrap_or_default(),
            it.start.0
        )
    });
    template.fill_lines("entries", 8, entries);
    let end_rules = program.conditions.iter().enumerate().map(|(index, it)| {
        let kind =
            program.end_token(it).map_or(String::new(), |kind| format!("kind = {}; ", token(kind)));
        let next = match (program.popping_end(index), program.after_end(index)) {
            (Some(rule), _) => changes(rule, "scanner->ended = 1;"),
            (_, Some(next)) => format!("scanner->condition = {}; ", condition(next)),
            _ => "scanner->ended = 1; ".to_owned(),
        };
        format!("case {}: {kind}{next}break;", condition(index))
    });
    template.fill_lines("end_rules", 8, end_rules);

    if is_direct {
        let dfa = &program.table.dfa;
        let mut roots: Vec<StateId> = dfa.roots().collect();
        roots.sort_unstable();
        roots.dedup();
        let jumps = roots.iter().map(|root| format!("case {0}: goto s{0};", root.0));
        let branches = plan(dfa, &mut template, BRACKETS);
        template.switch("skips", branches.iter().any(|it| it.wide_loop().is_some()));
        let states =
            dfa.states().zip(&branches).map(|(id, branches)| state(program, id, branches, &tokens));
        template.fill_lines("jumps", 4, jumps);
        template.fill_lines("states", 0, states);
    }
    template.render(include_str!("templates/c.txt"))
}

fn state(program: &Program, state: StateId, branches: &Branches, tokens: &[String]) -> String {
    let (rule, prefix) = (program.rule(state), &program.prefix);
    let test = |test: Test, byte: &str| condition(test, byte, prefix);
    let mut lines = vec![format!("s{}:", state.0)];
    lines.extend(branches.repeat.map(|repeat| repetition(repeat, branches, prefix)));
    if rule > 0 {
        let name = program.caption(rule, tokens);
        let comment = name.map(|name| format!(" /* {name} */")).unwrap_or_default();
        lines.push(format!("last.rule = {rule}; last.end = at;{comment}"));
    }
    if branches.targets().next().is_some() {
        lines.push("if (at == end) return last;".to_owned());
    }
    if !branches.cases.is_empty() {
        lines.push("switch (input[at++]) {".to_owned());
        for (set, to) in &branches.cases {
            let cases = set.iter().map(|byte| format!("case {}:", literal(byte, "")));
            lines.push(format!("{} goto s{};", wrapped(cases, " ", 4), to.0));
        }
        lines.push("}".to_owned());
    } else if branches.last.is_some() {
        lines.push("at++;".to_owned());
    }
    match branches.last {
        Some((Test::Any, to)) => lines.push(format!("goto s{};", to.0)),
        Some((last, to)) => lines.push(format!(
            "if ({}) goto s{};\n    return last;",
            test(last, "input[at - 1]"),
            to.0
        )),
        None => lines.push("return last;".to_owned()),
    }
    lines.join("\n    ")
}

/// The loop of a state.
fn repetition(repeat: Test, branches: &Branches, prefix: &str) -> String {
    let goes_on = format!("at < end && {}", condition(repeat, "input[at]", prefix));
    if let Some((ranges, is_inside)) = branches.wide_loop() {
        let bounds =
            ranges.map(|(low, high)| format!("{}, {}", literal(low, ""), literal(high, "")));
        let (inside, bounds) = (u8::from(is_inside), bounds.join(", "));
        // Many runs are empty, and one byte tells that sooner than a vector does.
        let lines = [
            format!("if ({goes_on}) {{"),
            format!("    at = {prefix}skip(input, at + 1, end, {inside}, {bounds});"),
            format!("    if ({prefix}leaves_some(at, end)) while ({goes_on}) at++;"),
            "}".to_owned(),
        ];
        return lines.join("\n    ");
    }
    match repeat {
        Test::Any => "at = end;".to_owned(),
        Test::Not(byte) => format!("at = {prefix}find({}, input, at, end);", literal(byte, "")),
        _ => format!("while ({goes_on}) at++;"),
    }
}

/// `test` on the expression `byte`. The table of sets has this `prefix`.
pub(super) fn condition(test: Test, byte: &str, prefix: &str) -> String {
    match test {
        Test::Any => "1".to_owned(),
        Test::Is(only) => format!("{byte} == {}", literal(only, "")),
        Test::Not(only) => format!("{byte} != {}", literal(only, "")),
        Test::Range(low, high) => {
            format!("{} <= {byte} && {byte} <= {}", literal(low, ""), literal(high, ""))
        }
        Test::Member { row, bit } => format!("({prefix}sets[{row}][{byte}] & {bit})"),
    }
}

/// A question mark is escaped too, since two of them could begin a trigraph.
pub(super) fn string(text: &str) -> String {
    let escaped = text.bytes().map(|byte| match byte {
        b'"' | b'\\' | b'?' => format!("\\{}", char::from(byte)),
        b' '..=b'~' => char::from(byte).to_string(),
        _ => format!("\\{byte:03o}"),
    });
    format!("\"{}\"", escaped.collect::<String>())
}
