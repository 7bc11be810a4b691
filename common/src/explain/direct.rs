//! The constructions that go from a pattern straight to a DFA.

use super::report::{Cell, Report, Table};
use super::{caption, name, set, transitions};
use crate::automaton::{Dfa, Limits, Result, StateId};
use crate::regex::build::tree::Node;
use crate::regex::{self, Options, Pattern};
use crate::text::show;

/// The tree with `nullable`, `firstpos` and `lastpos`, then `followpos`, and the DFA.
pub(super) fn followpos(
    patterns: &[Pattern],
    options: &Options,
    limits: &Limits,
) -> Result<Report> {
    let (tree, positions) = regex::positions(patterns, options, limits)?;
    let nfa = &positions.nfa;
    let columns = ["Subexpression", "Node", "nullable", "firstpos", "lastpos"];
    let mut nodes = Table::new("tree", "Syntax tree, from the leaves up", columns);
    let mut follow = Table::new("followpos", "followpos", ["Position", "Symbol", "followpos"]);
    let mut leaves = 0;
    for (number, sets) in positions.sets.iter().enumerate() {
        let (node, is_marker) = (tree.nodes.get(number), number == tree.nodes.len());
        let kind = match node {
            Some(Node::Empty) => "ε".to_owned(),
            Some(Node::Union(..)) => "or".to_owned(),
            Some(Node::Star(_)) => "star".to_owned(),
            Some(Node::Plus(_)) => "plus".to_owned(),
            Some(Node::Option(_)) => "option".to_owned(),
            Some(Node::Concat(..)) | None if !is_marker => "cat".to_owned(),
            leaf => {
                let symbol = match leaf {
                    Some(Node::Leaf(symbols)) if symbols.is_empty() => "∅".to_owned(),
                    Some(Node::Leaf(symbols)) => caption(nfa, symbols),
                    _ => "#".to_owned(),
                };
                let next = set(nfa, &positions.follow[StateId::new(leaves)]);
                leaves += 1;
                follow.push([Cell::Number(leaves), symbol.into(), next], limits)?;
                format!("position {leaves}")
            }
        };
        let text = match tree.captions.get(number) {
            Some(text) => show(text),
            None if is_marker => "#".to_owned(),
            None => format!("({})#", show(&tree.captions[number - 2])),
        };
        let nullable = if sets.nullable { "yes" } else { "no" };
        let (first, last) = (set(nfa, &sets.first), set(nfa, &sets.last));
        nodes.push([text.into(), kind.into(), nullable.into(), first, last], limits)?;
    }
    let dfa = positions.dfa(limits)?;
    let table = transitions("dfa", "DFA", &dfa, |state| name(&dfa, state), limits)?;
    let note = format!(
        "The start is firstpos of the root. A state accepts if it has position {leaves}, the end marker."
    );
    Ok(Report { tables: vec![nodes, follow, table], notes: vec![note] })
}

/// Each expression with its derivatives.
pub(super) fn derivatives(
    patterns: &[Pattern],
    options: &Options,
    limits: &Limits,
) -> Result<Report> {
    let dfa = Dfa(regex::compile(patterns, options, limits, &mut Vec::new())?);
    let mut steps = Table::new("derivatives", "Derivatives", ["Of", "By", "Derivative", "State"]);
    let label = |state: StateId| format!("r{}", state.index());
    let first = ["".into(), "".into(), name(&dfa, dfa.start()).into(), "r0 (new)".into()];
    steps.push(first, limits)?;
    let (columns, mut known) = (super::columns(&dfa, limits)?, 1);
    for state in dfa.states() {
        for symbols in &columns {
            let (text, target) = match dfa.next(state, symbols.example()) {
                None => ("∅".to_owned(), Cell::Missing),
                Some(to) if to.index() < known => (name(&dfa, to), label(to).into()),
                Some(to) => {
                    known += 1;
                    (name(&dfa, to), format!("{} (new)", label(to)).into())
                }
            };
            steps.push(
                [label(state).into(), caption(&dfa, symbols).into(), text.into(), target],
                limits,
            )?;
        }
    }
    let table = transitions("dfa", "DFA", &dfa, label, limits)?;
    let note = "A state accepts if its expression has the empty word.".to_owned();
    Ok(Report { tables: vec![steps, table], notes: vec![note] })
}
