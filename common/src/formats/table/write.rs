//! Writing a table as aligned text, Markdown, CSV or LaTeX.

use std::io::{self, Write};

use hashbrown::HashSet;

use super::grid::is_none;
use super::marks::marks_for;
use crate::automaton::{
    Automaton, Classes, Diagnostic, Limits, Nfa, Result, StateId, SymbolSet, braces,
};
use crate::formats::format::Format;
use crate::formats::spelling::{DoubtedSigns, columns, unit_to_state};
use crate::text::{caption, markup};

/// A cell is a string, and is copied twice while it is escaped and padded.
const CELL_BYTES: usize = 128;

/// Whether `text` can stand in a cell as it is. A spreadsheet takes none of these for a formula.
fn is_plain(text: &str) -> bool {
    text.starts_with(char::is_alphanumeric)
        && text.chars().all(|letter| letter.is_alphanumeric() || "_-.'".contains(letter))
        && !is_none(text)
}

/// Whether a spreadsheet would show `text` otherwise, since it takes it for a number, a date or a truth
/// value. `1` is safe, but `01` would become the same.
fn changes_in_spreadsheet(text: &str) -> bool {
    let is_numeric = text.starts_with(|it: char| it.is_ascii_digit())
        && text.chars().all(|it| it.is_ascii_digit() || "-.,eE".contains(it));
    let is_canonical = text.parse::<u32>().is_ok_and(|number| number.to_string() == text);
    is_numeric && !is_canonical
        || ["true", "false"].iter().any(|word| text.eq_ignore_ascii_case(word))
}

fn names(automaton: &Automaton, format: Format, warnings: &mut Vec<Diagnostic>) -> Vec<String> {
    // Where no cell is a set, a name can look like one, or like a pair.
    let is_subset = |name: &str| {
        let within = |(open, close)| name.strip_prefix(open)?.strip_suffix(close);
        let members = [('{', '}'), ('(', ')')].into_iter().find_map(within);
        let is_fit = |members: &str| {
            members.split(',').all(|it| is_plain(it) || it == "∅") && marks_for(name).is_none()
        };
        matches!(automaton, Automaton::Dfa(_))
            && (matches!(name, "{}" | "∅") || members.is_some_and(is_fit))
    };
    let spell = |state| match automaton.name(state) {
        name if format == Format::Csv && changes_in_spreadsheet(&name) => caption::quoted(&name),
        name if is_plain(&name) || is_subset(&name) => name.into_owned(),
        name => caption::quoted(&name),
    };
    let names: Vec<String> = automaton.states().map(spell).collect();
    if names.iter().collect::<HashSet<_>>().len() == names.len() {
        return names;
    }
    warnings.push(Diagnostic::new("some states share a name, so their numbers are written"));
    automaton.states().map(|state| state.0.to_string()).collect()
}

fn heading(set: &SymbolSet, nfa: &Nfa, signs: &DoubtedSigns, format: Format) -> String {
    let text = set.caption(&nfa.alphabet);
    let is_safe = text.split(',').all(is_plain)
        || text.starts_with(['\\', '[']) && text.len() > 1 && !text.contains([',', '|', ';', ' ']);
    if is_safe
        && !signs.doubts(&text)
        && !(format == Format::Csv && changes_in_spreadsheet(&text))
        && super::header::heading(&text).is_ok()
        && caption::reads_back(&text, set, &nfa.alphabet)
    {
        text
    } else {
        caption::exact(set, &nfa.alphabet)
    }
}

pub(in crate::formats) fn write(
    automaton: &Automaton,
    format: Format,
    limits: &Limits,
    warnings: &mut Vec<Diagnostic>,
    out: &mut dyn Write,
) -> Result<()> {
    let names = names(automaton, format, warnings);
    let classes = Classes::new(automaton, limits)?;
    let columns = columns(automaton, &classes);
    limits.check_memory(CELL_BYTES * (columns.len() + 2) * automaton.state_count())?;
    let has_empty_moves = automaton.edges.items().iter().any(|edge| edge.is_empty());
    let signs = DoubtedSigns::new(automaton);
    let headings = columns
        .iter()
        .map(|set| heading(set, automaton, &signs, format))
        .chain(has_empty_moves.then(|| "ε".to_owned()));
    let mut rows: Vec<Vec<String>> =
        vec![std::iter::once("state".to_owned()).chain(headings).collect()];

    let cell = |targets: &[StateId]| match targets {
        [] if format == Format::Csv => String::new(),
        [] => "-".to_owned(),
        [only] => names[*only].clone(),
        _ => braces(targets.iter().map(|&state| &names[state])),
    };
    let column_classes: Vec<_> = columns
        .iter()
        .map(|set| set.first().and_then(|symbol| classes.of_symbol(symbol)))
        .collect();
    for state in automaton.states() {
        let mut by_class = vec![Vec::new(); classes.len()];
        let mut empty = Vec::new();
        let mut edges = automaton.edges(state).to_vec();
        edges.sort_unstable_by_key(|edge| edge.to);
        for edge in edges {
            if edge.is_empty() {
                empty.push(edge.to);
            }
            for &class in classes.of_label(edge.label) {
                by_class[class].push(edge.to);
            }
        }
        let arrow = if format == Format::Table { "->" } else { "→" };
        let start = if automaton.starts.binary_search(&state).is_ok() { arrow } else { "" };
        let marks = format!("{start}{}", if automaton.is_accepting(state) { "*" } else { "" });
        let name = if format == Format::Table {
            format!("{marks:>3} {}", names[state])
        } else {
            marks + &names[state]
        };
        let cells =
            column_classes.iter().map(|class| cell(class.map_or(&[], |class| &by_class[class])));
        rows.push(
            std::iter::once(name)
                .chain(cells)
                .chain(has_empty_moves.then(|| cell(&empty)))
                .collect(),
        );
    }

    let mark = if format == Format::Latex { "% " } else { "" };
    if let Some(unit) = unit_to_state(automaton) {
        writeln!(out, "{mark}unit: {unit}\n")?;
    }
    if automaton.accepting().next().is_none() && automaton.state_count() > 1 {
        writeln!(out, "{mark}{}\n", super::header::NONE_ACCEPTS)?;
    }
    match format {
        Format::Csv => {
            let mut writer = csv::Writer::from_writer(Vec::new());
            for row in &rows {
                writer.write_record(row).map_err(io::Error::from)?;
            }
            out.write_all(&writer.into_inner().map_err(|error| error.into_error())?)?;
        }
        Format::Markdown => markup::write_markdown(&rows, out)?,
        Format::Latex => {
            writeln!(out, "\\begin{{tabular}}{{r|{}}}", "c".repeat((rows[0].len() - 1).max(1)))?;
            for (index, row) in rows.iter().enumerate() {
                let cells: Vec<_> = row.iter().map(|cell| markup::latex(cell)).collect();
                let rule = if index == 0 { " \\hline" } else { "" };
                writeln!(out, "  {} \\\\{rule}", cells.join(" & "))?;
            }
            writeln!(out, "\\end{{tabular}}")?;
        }
        _ => {
            rows[0][0].insert_str(0, "    ");
            markup::write_columns(&rows, "", out)?;
        }
    }
    Ok(())
}
