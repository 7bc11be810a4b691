//! JFLAP's other files for regular languages: grammars and expressions.

use roxmltree::Node;

use super::xml::field;
use crate::automaton::{Diagnostic, Nfa, Result};
use crate::formats::context::Context;
use crate::formats::context::roles_are_fixed;
use crate::formats::grammar::{Item, Rule, build};
use crate::formats::raw::RawAutomaton;
use crate::regex::{Options, Pattern, Syntax, compile};
use crate::text::{caption, cite};

/// To JFLAP, a capital is a variable and any other character a terminal.
pub(super) fn grammar(root: Node, context: &mut Context) -> Result<Nfa> {
    let mut rules = Vec::new();
    for node in root.children().filter(|node| node.has_tag_name("production")) {
        let [left, mut right] = ["left", "right"].map(|side| field(node, side).unwrap_or_default());
        if !left.parse().is_ok_and(char::is_uppercase) {
            return Diagnostic::new(format!("the rule for {} is not regular", cite(left)))
                .help("a regular grammar has one variable on the left")
                .fail();
        }
        if context.options.epsilon.as_deref() == Some(right) {
            right = "";
        } else if caption::is_epsilon(right) || right.contains(['|', ' ']) {
            let note = format!("to JFLAP, each character of {} stands for itself", cite(right));
            let help = "give each alternative a rule of its own, and leave an empty one blank";
            context.warn(Diagnostic::new(note).help(help));
        }
        let item = |it: char| {
            if it.is_uppercase() { Item::Variable(it.into()) } else { Item::Terminal(it.into()) }
        };
        rules.push(Rule {
            left: left.to_owned(),
            right: Some(right.chars().map(item).collect()),
            line: 0,
        });
    }
    build(&rules, None, RawAutomaton::new(context.options.unit), context)
}

/// JFLAP has only brackets, `+`, `*` and the empty word. Any other character is a symbol.
pub(super) fn expression(root: Node, context: &mut Context) -> Result<Nfa> {
    if !context.options.start.is_empty() || !context.options.accept.is_empty() {
        return roles_are_fixed().fail();
    }
    let Some(expression) = field(root, "expression") else {
        return Diagnostic::new("the file has no expression")
            .help("save it again from JFLAP")
            .fail();
    };
    if let Some(sign) = expression.chars().find(|&letter| "|.?[^∪ ".contains(letter)) {
        let note = Diagnostic::new(format!("to JFLAP, {sign:?} is a symbol"));
        context.warn(note.help("its operators are + for union, *, and ! for the empty word"));
    }
    let spell = |letter: char| match letter {
        _ if letter.is_ascii_alphanumeric() || "()+*!λε∅".contains(letter) => {
            letter.to_string()
        }
        _ => format!(r"\x{{{:X}}}", u32::from(letter)),
    };
    let pattern: String = expression.chars().map(spell).collect();
    let options = Options { syntax: Syntax::Jflap, ..Options::default() };
    compile(
        &[Pattern::new(&pattern).within("the expression")],
        &options,
        context.limits,
        context.warnings,
    )
}
