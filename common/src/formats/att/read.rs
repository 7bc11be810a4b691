//! From lines to an automaton.

use super::labels::{EPSILON, doubt_zero, is_epsilon, is_number, is_special};
use super::lines::{Line, Lines};
use super::symbols::SymbolTable;
use crate::automaton::{Diagnostic, Nfa, Remedy, Result, StateId, hint};
use crate::formats::job::ReadJob;
use crate::formats::raw::RawAutomaton;
use crate::formats::spelling::read_field;
use crate::text::Atom;

pub(in crate::formats) fn read(text: &str, job: &mut ReadJob) -> Result<Nfa> {
    let mut raw = RawAutomaton::new(job.options.unit);

    let mut lines = Lines::new(text);
    let mut has_pairs = false;
    while let Some(line) = lines.take()? {
        match line {
            Line::State { id, accepts } => {
                job.assign(lines.number, if accepts { "accepting states" } else { "states" });
                let state = raw.state(id);
                if accepts {
                    raw.accepts.push(state);
                }
            }
            Line::Transition { from, to, label, is_pair } => {
                let from = raw.state(from);
                let to = raw.state(to);
                let label = raw.label(label, lines.number);
                raw.edge(from, label, to);
                has_pairs |= is_pair;
                job.assign(lines.number, "transitions");
            }
        }
    }
    if raw.ids.len() > 0 {
        raw.starts.push(StateId(0));
        doubt_start(&raw, has_pairs, job);
        raw.settle_roles(true, job.options)?;
    }
    let is_typed = job.options.format.is_none()
        && job.options.symbols.is_none()
        && !text.contains('\t')
        && !has_pairs;
    if is_typed && raw.has_edges() && raw.labels.iter().all(is_number) {
        let readings =
            "the three numbers of a line may be from, to and symbol, or from, symbol and to";
        job.doubt(
            0,
            readings,
            hint![
                "give ",
                Remedy::From.with("att"),
                " for the first, or write the lines as 0 --1--> 2"
            ],
        );
    }

    let table = job.options.symbols.as_deref().map(SymbolTable::parse).transpose()?;
    let by_name =
        table.as_ref().is_some_and(|table| raw.labels.iter().all(|label| table.has_name(label)));
    let epsilon = job.options.epsilon.as_deref();
    if table.is_none() && epsilon.is_none() {
        job.doubts.extend(doubt_zero(raw.labels.iter()));
    }
    let interpret = |label: &str| {
        let name = match &table {
            Some(table) => table.name(label, by_name)?,
            None => label,
        };
        Ok(vec![atom(if epsilon == Some(name) { EPSILON } else { name })?])
    };
    raw.finish(interpret, job)
}

/// OpenFst starts in the source of the first line, and foma in state 0. Only foma's files must have
/// each label twice, and they have no symbol table.
fn doubt_start(raw: &RawAutomaton, has_pairs: bool, job: &mut ReadJob) {
    let first = raw.ids.get(0);
    let is_openfst = !has_pairs
        || job.options.symbols.is_some()
        || raw.labels.find("<eps>").is_some()
        || raw.ids.find("0").is_none();
    if first != "0" && !is_openfst && job.options.start.is_empty() {
        let readings = format!("the start may be {first}, as in OpenFst, or 0, as in foma");
        job.doubt(
            0,
            readings,
            hint!["give ", Remedy::Start.with(first), " or ", Remedy::Start.with("0")],
        );
    }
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
