//! JFLAP's other files for regular languages: grammars and expressions.

use roxmltree::Node;

use super::xml::field;
use crate::automaton::{Diagnostic, Hint, Nfa, Remedy, Result, hint};
use crate::formats::grammar::{Item, Rule, build};
use crate::formats::job::ReadJob;
use crate::formats::job::roles_are_fixed;
use crate::formats::raw::RawAutomaton;
use crate::regex::{Options, Pattern, Syntax, compile};
use crate::text::{caption, cite};

pub(super) fn as_jflap_does() -> Hint {
    hint![Remedy::LabelUnit.with("char"), " reads it as JFLAP does"]
}

/// To JFLAP, a capital is a variable and any other character a terminal.
pub(super) fn grammar(root: Node, job: &mut ReadJob) -> Result<Nfa> {
    let mut rules = Vec::new();
    for node in root.children().filter(|node| node.has_tag_name("production")) {
        let [left, mut right] = ["left", "right"].map(|side| field(node, side).unwrap_or_default());
        if !left.parse().is_ok_and(char::is_uppercase) {
            return Diagnostic::new(format!("the rule for {} is not regular", cite(left)))
                .help("a regular grammar has one variable on the left")
                .fail();
        }
        if job.options.epsilon.as_deref() == Some(right) {
            right = "";
        } else if job.options.unit.is_none()
            && (caption::is_epsilon(right) || right.contains(['|', ' ']))
        {
            let readings = format!(
                "to JFLAP, each character of {} is a symbol, which its author may not mean",
                cite(right)
            );
            let cure = "give each alternative a rule of its own, and leave an empty one blank";
            job.doubts.push(Diagnostic::ambiguous(readings).help(cure).help(as_jflap_does()));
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
    let mut raw = RawAutomaton::new(job.options.unit);
    raw.declares_labels = true;
    build(&rules, None, raw, job)
}

/// JFLAP has only brackets, `+`, `*` and the empty word. Any other character is a symbol.
pub(super) fn expression(root: Node, job: &mut ReadJob) -> Result<Nfa> {
    if !job.options.start.is_empty() || !job.options.accept.is_empty() {
        return roles_are_fixed().fail();
    }
    let Some(expression) = field(root, "expression") else {
        return Diagnostic::new("the file has no expression")
            .help("save it again from JFLAP")
            .fail();
    };
    let is_sign = |&letter: &char| "|.?[^∪ ".contains(letter) && job.options.unit.is_none();
    if let Some(sign) = expression.chars().find(is_sign) {
        let readings = format!("to JFLAP, {sign:?} is a symbol, which its author may not mean");
        let cure = "its operators are + for union, *, and ! for the empty word";
        job.doubts.push(Diagnostic::ambiguous(readings).help(cure).help(as_jflap_does()));
    }
    let spell = |letter: char| match letter {
        _ if letter.is_ascii_digit() || "()+*!λε∅".contains(letter) => letter.to_string(),
        _ if letter.is_ascii_alphabetic() && job.options.unit.is_none() => letter.to_string(),
        _ => format!(r"\x{{{:X}}}", u32::from(letter)),
    };
    let pattern: String = expression.chars().map(spell).collect();
    let options = Options { syntax: Syntax::Jflap, ..Options::default() };
    let patterns = [Pattern::new(&pattern).within("the expression")];
    let mut nfa = compile(&patterns, &options, job.limits, job.warnings)?;
    nfa.alphabet = nfa.alphabet.clone().declare(&nfa.symbols_in_use());
    Ok(nfa)
}
