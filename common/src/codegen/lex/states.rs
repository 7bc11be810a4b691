//! The states of a scanner as code.
//!
//! This is the quick way to the common token. It takes no NUL, so that the one at the end of the
//! buffer stops every loop, and it remembers no earlier match. Where either matters, the table
//! reads the token again.

use std::collections::BTreeSet;

use super::tables::{Form, Tables};
use crate::algorithms::closure::StateSet;
use crate::algorithms::reach::reachable;
use crate::automaton::{Builder, Dfa, StateId, SymbolSet};
use crate::codegen::branches::{Branches, literal, plan};
use crate::codegen::c::condition;
use crate::text::template::{Template, wrapped};

const BYTE: &str = "(unsigned char)*yy_cp";

/// Returns the numbers of the rules to which the code jumps.
pub(super) fn fill(template: &mut Template, tables: &Tables) -> BTreeSet<usize> {
    let mut entered = BTreeSet::new();
    if tables.form != Form::Direct {
        return entered;
    }
    let dfa = without_nul(&tables.table.dfa, tables.starts());
    let branches = plan(&dfa, template, ["{", "}"]);
    let mut lines = entries(tables);
    for &state in reachable(&dfa, tables.starts()).sorted() {
        lines.push(format!("yy2c_state{}:", state.0));
        lines.extend(moves(&branches[state]).into_iter().map(|line| format!("    {line}")));
        let accepted = tables.accepted(state);
        // No byte has been taken, so this is the default rule.
        if tables.starts().any(|start| start == state) {
            let number = tables.default_number;
            lines.push(format!("    if (yy_cp == yy_bp) {{ if (!*yy_cp++) goto yy2c_careful; goto yy2c_rule{number}; }}"));
            entered.insert(number);
        }
        lines.push(match accepted {
            Some(number) => format!("    goto yy2c_found{number};"),
            None => "    goto yy2c_careful;".to_owned(),
        });
        entered.extend(accepted);
    }
    for number in entered.iter().filter(|&&number| number != tables.default_number) {
        lines.push(format!(
            "yy2c_found{number}: if (*yy_cp) goto yy2c_rule{number}; else goto yy2c_careful;"
        ));
    }
    template.switch("direct", true);
    template.fill_lines("states", 4, lines.into_iter());
    entered
}

/// A state that the code cannot reach loses its edges, which might else call for unused tables.
fn without_nul(dfa: &Dfa, starts: impl Iterator<Item = StateId>) -> Dfa {
    let mut reached = StateSet::new(dfa.state_count());
    reached.reset(starts);
    reached.spread(&dfa.edges, |edge| dfa.labels[edge.label].only() != Some(0));
    let mut builder = Builder::new(dfa.alphabet.clone());
    builder.add_states(dfa.state_count());
    for (from, edge) in dfa.all_edges().filter(|&(from, _)| reached.contains(from)) {
        builder.add_transition(
            from,
            Some(&dfa.labels[edge.label].minus(&SymbolSet::single(0))),
            edge.to,
        );
    }
    Dfa(builder.finish())
}

/// The code that jumps to the start of the current condition.
fn entries(tables: &Tables) -> Vec<String> {
    let mut jumps = tables.conditions.iter().map(|condition| {
        let to_start = format!("goto yy2c_state{};", condition.start.0);
        if condition.start == condition.line_start {
            return to_start;
        }
        format!("if (YY_AT_BOL()) goto yy2c_state{}; else {to_start}", condition.line_start.0)
    });
    let mut lines =
        vec![format!("    if (YY_START == 0) {{ {} }}", jumps.next().unwrap_or_default())];
    lines.push("    switch (YY_START) {".to_owned());
    lines.extend((1..).zip(jumps).map(|(number, jump)| format!("    case {number}: {jump}")));
    lines.push(
        "    default: YY_FATAL_ERROR(\"BEGIN was given no start condition\"); goto yy2c_careful;"
            .to_owned(),
    );
    lines.push("    }".to_owned());
    lines
}

fn moves(branches: &Branches) -> Vec<String> {
    let mut lines = Vec::new();
    if let Some(test) = branches.repeat {
        lines.push(format!("while ({}) yy_cp++;", condition(test, BYTE, "yy2c_")));
    }
    if !branches.cases.is_empty() {
        lines.push(format!("switch ({BYTE}) {{"));
        for (set, to) in &branches.cases {
            let cases = set.iter().map(|byte| format!("case {}:", literal(byte, "")));
            lines.push(format!("{} yy_cp++; goto yy2c_state{};", wrapped(cases, " ", 8), to.0));
        }
        lines.push("default: break;".to_owned());
        lines.push("}".to_owned());
    }
    if let Some((test, to)) = branches.last {
        lines.push(format!(
            "if ({}) {{ yy_cp++; goto yy2c_state{}; }}",
            condition(test, BYTE, "yy2c_"),
            to.0
        ));
    }
    lines
}
