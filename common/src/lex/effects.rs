//! The actions of a file as far as an automaton can follow them, with a mark on the others.

use super::action::Reader;
use super::c;
use super::file::LexFile;
use crate::automaton::Rule;

pub(super) fn actions(file: &LexFile, follows_stack: bool) -> Vec<Rule> {
    let names = file.conditions.iter().map(|declared| declared.name).collect();
    let follows_stack = follows_stack || file.settings.is_on("stack");
    let reader = Reader::new(names, &file.code().collect::<Vec<_>>(), follows_stack);

    // Code that runs between the actions can change what follows any of them.
    let steers = |code: &str| c::tokens(code).any(|token| token == "BEGIN" || token == "return");
    let mut blocks = file.prologue.iter().chain(file.rules.iter().flat_map(|rule| &rule.after));
    let block = blocks.any(|block| steers(block.text)).then_some("a block of C among the rules");
    let steering = block.or(reader.steering_hook()).map(|code| format!("is steered by {code}"));

    let mut actions = Vec::new();
    for (index, rule) in file.rules.iter().enumerate().filter(|(_, rule)| !rule.shares_action()) {
        let (mut action, causes) = reader.read(rule.action.text, rule.is_end());
        let cause = causes.first().or(steering.as_ref());
        action.unfollowed = cause.map(|cause| format!("on line {} {cause}", rule.line));
        actions.resize(index + 1, action);
    }
    actions
}
