//! The actions of a file as far as an automaton can follow them, with a warning for the rest.

use super::action::Reader;
use super::c;
use super::file::LexFile;
use crate::automaton::{Diagnostic, Rule};

const RUNS_ALL: &str = "lex2c writes a scanner that runs all of the file's C";

pub(super) fn actions(
    file: &LexFile,
    follows_stack: bool,
    warnings: &mut Vec<Diagnostic>,
) -> Vec<Rule> {
    let not_run = |what: &str| {
        Diagnostic::new(format!("{what} steers the scanner, and is not run"))
            .help("scanning begins in INITIAL, and only actions change that")
            .help(RUNS_ALL)
    };
    let steers = |code: &str| c::tokens(code).any(|token| token == "BEGIN" || token == "return");
    let mut blocks = file.prologue.iter().chain(file.rules.iter().flat_map(|rule| &rule.after));
    if let Some(block) = blocks.find(|block| steers(block.text)) {
        warnings.push(not_run("this block of C").at_part(file.text, block.text.trim_start()));
    }
    let names = file.conditions.iter().map(|declared| declared.name).collect();
    let reader = Reader::new(names, &file.code().collect::<Vec<_>>(), follows_stack);
    warnings.extend(reader.steering_hook().map(not_run));

    let (mut actions, mut uncertain) = (Vec::new(), Vec::new());
    for (index, rule) in file.rules.iter().enumerate().filter(|(_, rule)| !rule.shares_action()) {
        let (action, lints) = reader.read(rule.action.text, rule.is_end());
        let taken =
            action.token.as_ref().map_or("skips".to_owned(), |token| format!("returns {token}"));
        let begins = action
            .begin
            .map_or(String::new(), |it| format!(" and begins {}", file.conditions[it].name));
        let pops = if action.pop > 0 { " and pops" } else { "" };
        for lint in lints {
            let warning = Diagnostic::new(format!("cannot follow the action: it {}", lint.text))
                .on_line(rule.line);
            uncertain.push((
                lint.kind,
                warning.help(format!("here it always {taken}{pops}{begins}; {RUNS_ALL}")),
            ));
        }
        actions.resize(index + 1, action);
    }
    warnings.extend(once_each(uncertain));
    actions
}

/// So many more lines are named for a kind of warning.
const MOST_LINES: usize = 8;

/// The first warning of each kind, which says how many more there are.
pub(super) fn once_each(warnings: Vec<(String, Diagnostic)>) -> Vec<Diagnostic> {
    let mut kinds: Vec<(String, Diagnostic, Vec<usize>)> = Vec::new();
    for (kind, warning) in warnings {
        match kinds.iter_mut().find(|known| known.0 == kind) {
            Some(known) => known.2.extend(warning.line()),
            None => kinds.push((kind, warning, Vec::new())),
        }
    }
    let summary = |(_, first, lines): (String, Diagnostic, Vec<usize>)| {
        let mut listed: Vec<String> = lines.iter().take(MOST_LINES).map(usize::to_string).collect();
        if lines.len() > MOST_LINES {
            listed.push("...".to_owned());
        }
        match lines.len() {
            0 => first,
            1 => first.help(format!("1 more like this, on line {}", listed[0])),
            more => first.help(format!("{more} more like this, on lines {}", listed.join(", "))),
        }
    };
    kinds.into_iter().map(summary).collect()
}
