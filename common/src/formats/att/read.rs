//! From lines to an automaton.

use super::labels::{EPSILON, is_epsilon, is_number, is_special};
use super::lines::{Line, Lines};
use super::symbols::SymbolTable;
use crate::automaton::{Diagnostic, Nfa, Result, StateId};
use crate::formats::context::Context;
use crate::formats::raw::Sketch;
use crate::formats::spelling::read_field;
use crate::text::Atom;

pub(in crate::formats) fn read(text: &str, context: &mut Context) -> Result<Nfa> {
    let mut sketch = Sketch::new(context.options.unit);
    sketch.expects_words = true;
    let (mut lines, mut has_pairs) = (Lines::new(text), false);
    while let Some(line) = lines.take()? {
        match line {
            Line::State { id, accepts } => {
                let state = sketch.state(id);
                if accepts {
                    sketch.accepts.push(state);
                }
            }
            Line::Transition { from, to, label, is_pair } => {
                let (from, to) = (sketch.state(from), sketch.state(to));
                let label = sketch.label(label, lines.number);
                sketch.edge(from, label, to);
                has_pairs |= is_pair;
            }
        }
    }
    mark_start(&mut sketch, context);

    let table = context.options.symbols.as_deref().map(SymbolTable::parse).transpose()?;
    let by_name =
        table.as_ref().is_some_and(|table| sketch.labels.iter().all(|label| table.has_name(label)));
    let mut epsilon = context.options.epsilon.as_deref();
    if table.is_none() && epsilon.is_none() && zero_is_empty(&sketch, has_pairs, context) {
        epsilon = Some("0");
    }
    let interpret = |label: &str| {
        let name = match &table {
            Some(table) => table.name(label, by_name)?,
            None => label,
        };
        Ok(vec![atom(if epsilon == Some(name) { EPSILON } else { name })?])
    };
    sketch.finish(interpret, context)
}

fn mark_start(sketch: &mut Sketch, context: &mut Context) {
    let Some(first) = sketch.ids.iter().next() else { return };
    if first != "0" {
        let doubt = Diagnostic::new(format!(
            "state {first} is taken as the start, as in OpenFst; foma would start in state 0"
        ));
        context.warn(doubt.help("if state 0 is the start, put one of its lines first"));
    }
    sketch.starts.push(StateId(0));
}

/// Among labels that are all numbers, 0 is the empty move to OpenFst and a symbol to foma.
fn zero_is_empty(sketch: &Sketch, has_pairs: bool, context: &mut Context) -> bool {
    if !sketch.labels.iter().all(is_number) || sketch.labels.iter().all(|label| label != "0") {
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
