//! From lines to an automaton.

use super::labels::{EPSILON, is_epsilon, is_number, is_special};
use super::lines::{Line, Lines};
use super::symbols::SymbolTable;
use crate::automaton::{Diagnostic, Nfa, Result, StateId};
use crate::formats::context::Context;
use crate::formats::raw::RawAutomaton;
use crate::formats::spelling::read_field;
use crate::text::Atom;

pub(in crate::formats) fn read(text: &str, context: &mut Context) -> Result<Nfa> {
    let mut raw = RawAutomaton::new(context.options.unit);
    raw.expects_words = true;
    let (mut lines, mut has_pairs) = (Lines::new(text), false);
    while let Some(line) = lines.take()? {
        match line {
            Line::State { id, accepts } => {
                context.assign(lines.number, if accepts { "accepting states" } else { "states" });
                let state = raw.state(id);
                if accepts {
                    raw.accepts.push(state);
                }
            }
            Line::Transition { from, to, label, is_pair } => {
                let (from, to) = (raw.state(from), raw.state(to));
                let label = raw.label(label, lines.number);
                raw.edge(from, label, to);
                has_pairs |= is_pair;
                context.assign(lines.number, "transitions");
            }
        }
    }
    mark_start(&mut raw, context);
    let is_typed = context.options.format.is_none()
        && context.options.symbols.is_none()
        && !text.contains('\t')
        && !has_pairs;
    if is_typed && raw.has_edges() && raw.labels.iter().all(is_number) {
        let lint = Diagnostic::new("the three numbers of a line are taken as from, to and symbol");
        context.warn(lint.help("--from att says so; else write the lines as 0 --1--> 2"));
    }

    let table = context.options.symbols.as_deref().map(SymbolTable::parse).transpose()?;
    let by_name =
        table.as_ref().is_some_and(|table| raw.labels.iter().all(|label| table.has_name(label)));
    let mut epsilon = context.options.epsilon.as_deref();
    if table.is_none() && epsilon.is_none() && zero_is_empty(&raw, has_pairs, context) {
        epsilon = Some("0");
    }
    let interpret = |label: &str| {
        let name = match &table {
            Some(table) => table.name(label, by_name)?,
            None => label,
        };
        Ok(vec![atom(if epsilon == Some(name) { EPSILON } else { name })?])
    };
    raw.finish(interpret, context)
}

fn mark_start(raw: &mut RawAutomaton, context: &mut Context) {
    let Some(first) = raw.ids.iter().next() else { return };
    if first != "0" {
        let lint = Diagnostic::new(format!(
            "state {first} is taken as the start, as in OpenFst; foma would start in state 0"
        ));
        context.warn(lint.help("if state 0 is the start, put one of its lines first"));
    }
    raw.starts.push(StateId(0));
}

/// Among labels that are all numbers, 0 is the empty move to OpenFst and a symbol to foma.
fn zero_is_empty(raw: &RawAutomaton, has_pairs: bool, context: &mut Context) -> bool {
    if !raw.labels.iter().all(is_number) || raw.labels.iter().all(|label| label != "0") {
        return false;
    }
    context.warn(if has_pairs {
        Diagnostic::new("the label 0 is taken as a symbol, as in foma")
            .help("--epsilon 0 takes it as the empty move, as in OpenFst")
    } else {
        Diagnostic::new("the label 0 is taken as the empty move, as in OpenFst")
            .help("--epsilon '' takes it as a symbol")
    });
    !has_pairs
}

fn atom(name: &str) -> Result<Atom> {
    Ok(match name {
        _ if is_epsilon(name) => Atom::Empty,
        "@_SPACE_@" => Atom::Text(" ".to_owned()),
        "@_TAB_@" => Atom::Text("\t".to_owned()),
        _ if is_special(name) => {
            return Diagnostic::new(format!(
                "{name} is one of foma's wildcards or flags, which are not read"
            ))
            .help("spell out the alphabet in place of `?`, and use `eliminate flags`")
            .fail();
        }
        _ => read_field(name),
    })
}
