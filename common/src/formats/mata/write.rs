//! Writing the explicit form.

use std::io::Write;

use hashbrown::HashMap;

use crate::algorithms::remove_epsilon;
use crate::automaton::{Diagnostic, Limits, Nfa, Result, Symbol};
use crate::formats::spelling::{LARGEST_CLASS, check_spelled_out, field, hidden_unit};

fn is_reserved(text: &str) -> bool {
    text.contains(['"', '#', '%', '@', '&', '|', '!', '(', ')', '\\'])
}

pub(in crate::formats) fn write(
    nfa: &Nfa,
    limits: &Limits,
    warnings: &mut Vec<Diagnostic>,
    out: &mut dyn Write,
) -> Result<()> {
    if nfa.edges.items().iter().any(|edge| edge.is_empty()) {
        let change = "the empty moves are removed, since Mata would read them as a symbol";
        warnings.push(Diagnostic::new(change));
        return write(&remove_epsilon(nfa, limits)?, limits, warnings, out);
    }
    check_spelled_out(nfa, "mata", limits)?;
    let declared = nfa.alphabet.declared().filter(|declared| declared.len() <= LARGEST_CLASS);
    let symbols = declared.cloned().unwrap_or_else(|| nfa.symbols_in_use());
    let labels: HashMap<Symbol, String> =
        symbols.iter().map(|symbol| (symbol, field(symbol, &nfa.alphabet, is_reserved))).collect();

    if let Some(unit) = hidden_unit(nfa) {
        writeln!(out, "# unit: {unit}")?;
    }
    writeln!(out, "@NFA-explicit")?;
    if let Some(declared) = declared {
        write!(out, "%Alphabet-enum")?;
        for symbol in declared.iter() {
            write!(out, " {}", labels[&symbol])?;
        }
    } else {
        write!(out, "%Alphabet-auto")?;
    }
    write!(out, "\n%Initial")?;
    for state in &nfa.starts {
        write!(out, " q{}", state.0)?;
    }
    write!(out, "\n%Final")?;
    for state in nfa.accepting() {
        write!(out, " q{}", state.0)?;
    }
    writeln!(out)?;
    for (from, edge) in nfa.all_edges() {
        for symbol in nfa.labels[edge.label].iter() {
            writeln!(out, "q{} {} q{}", from.0, labels[&symbol], edge.to.0)?;
        }
    }
    Ok(())
}
