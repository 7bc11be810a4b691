//! The explicit format of the Mata library: `%` keys, and then `from symbol to` lines.

use std::io::Write;

use hashbrown::{HashMap, HashSet};

use super::ReadOptions;
use super::sketch::Sketch;
use super::spelling::{
    LARGEST_CLASS, check_spelled_out, field, hidden_unit, read_field, stated_unit,
};
use crate::algorithms::remove_epsilon;
use crate::automaton::{Diagnostic, Limits, Nfa, Result, StateId, Symbol};
use crate::text::Atom;

/// Appends the fields of `line`. One in double quotes may have blanks.
fn split<'a>(line: &'a str, fields: &mut Vec<&'a str>) {
    if !line.contains('"') {
        return fields.extend(line.split_ascii_whitespace());
    }
    let mut rest = line.trim();
    while !rest.is_empty() {
        let quoted = rest
            .strip_prefix('"')
            .and_then(|inner| inner.split_once('"'))
            .filter(|(field, _)| !field.is_empty());
        let (field, after) = quoted.or_else(|| rest.split_once([' ', '\t'])).unwrap_or((rest, ""));
        fields.push(field);
        rest = after.trim_start();
    }
}

pub(super) fn read(
    text: &str,
    options: &ReadOptions,
    limits: &Limits,
    warnings: &mut Vec<Diagnostic>,
) -> Result<Nfa> {
    let mut sketch = Sketch::new(options.unit.or_else(|| stated_unit(text)));
    sketch.expects_words = true;
    let mut epsilons: HashSet<&str> =
        options.epsilon.as_deref().into_iter().chain(["()"]).collect();
    let mut all_accept_but = None;
    let (mut fields, mut has_header) = (Vec::new(), false);
    for (line, number) in
        text.lines().chain([""]).zip(1..).filter(|(line, _)| !line.trim_start().starts_with('#'))
    {
        let continued = line.trim_end().strip_suffix('\\');
        split(continued.unwrap_or(line), &mut fields);
        if continued.is_some() {
            continue;
        }
        let fault = |what: &str, part: &str, help: &str| {
            Diagnostic::new(what).at_part(text, part).help(help).fail()
        };
        match fields[..] {
            [] => {}
            [from, label, to] if has_header && !from.starts_with(['%', '@']) => {
                let (from, label, to) =
                    (sketch.state(from), sketch.label(label, number), sketch.state(to));
                sketch.edge(from, label, to);
            }
            ["@NFA" | "@NFA-explicit" | "@DFA" | "@DFA-explicit"] if !has_header => {
                has_header = true
            }
            [first, ..] if !has_header => {
                return fault(
                    "only Mata's explicit NFAs are read",
                    first,
                    "the file must begin with @NFA-explicit",
                );
            }
            [first, ..] if first.starts_with('@') => {
                return fault("a second automaton begins here", first, "keep one to a file");
            }
            ["%Final", first, ..] if first.starts_with('!') && !line.contains(['|', '(']) => {
                let ids = fields[1..]
                    .iter()
                    .flat_map(|field| field.split('&'))
                    .filter(|id| !id.is_empty());
                let Some(ids) = ids.map(|id| id.strip_prefix('!')).collect::<Option<Vec<_>>>()
                else {
                    return fault("this formula is not read", first, "list the states");
                };
                all_accept_but =
                    Some(ids.into_iter().map(|id| sketch.state(id)).collect::<HashSet<_>>());
            }
            [key @ ("%Initial" | "%Final" | "%States" | "%States-enum"), ref ids @ ..] => {
                if let Some(id) = ids.iter().find(|id| {
                    id.contains(['!', '&', '(', ')'])
                        || ["true", "false", r"\true", r"\false"].contains(id)
                }) {
                    return fault(
                        "states that are given by a formula are not read",
                        id,
                        "list the states",
                    );
                }
                let ids = ids.iter().flat_map(|id| id.split('|')).filter(|id| !id.is_empty());
                let states: Vec<StateId> = ids.map(|id| sketch.state(id)).collect();
                match key {
                    "%Initial" => sketch.starts.extend(states),
                    "%Final" => sketch.accepts.extend(states),
                    _ => {}
                }
            }
            ["%Alphabet" | "%Alphabet-enum", ref symbols @ ..] => {
                sketch.declares_labels = true;
                for symbol in symbols {
                    sketch.label(symbol, number);
                }
            }
            ["%Epsilon", ref symbols @ ..] => epsilons.extend(symbols),
            [
                "%Alphabet-auto" | "%Alphabet-numbers" | "%Alphabet-chars" | "%States-auto"
                | "%Name",
                ..,
            ] => {}
            [key, ..] if key.starts_with('%') => {
                warnings.push(Diagnostic::new(format!("the key {key} is ignored")).on_line(number))
            }
            [first, ..] => {
                return fault(
                    "a transition has three fields",
                    first,
                    "write `from symbol to`; formulas are not read",
                );
            }
        }
        fields.clear();
    }
    if let Some(excepted) = all_accept_but {
        sketch.accepts.extend(
            (0..sketch.ids.len()).map(StateId::new).filter(|state| !excepted.contains(state)),
        );
    }
    if sketch.starts.is_empty() {
        return Diagnostic::new("there is no initial state").help("list one after %Initial").fail();
    }
    sketch.finish(
        |label| Ok(vec![if epsilons.contains(label) { Atom::Empty } else { read_field(label) }]),
        limits,
        warnings,
    )
}

pub(super) fn write(
    given: &Nfa,
    limits: &Limits,
    warnings: &mut Vec<Diagnostic>,
    out: &mut dyn Write,
) -> Result<()> {
    let has_empty_moves = given.edges.items().iter().any(|edge| edge.is_empty());
    let without = has_empty_moves.then(|| remove_epsilon(given, limits)).transpose()?;
    if has_empty_moves {
        warnings.push(Diagnostic::new(
            "the empty moves are removed, since Mata would read them as a symbol",
        ));
    }
    let nfa = without.as_ref().unwrap_or(given);
    check_spelled_out(nfa, "mata", limits)?;
    let declared = nfa.alphabet.declared().filter(|declared| declared.len() <= LARGEST_CLASS);
    let symbols = declared.cloned().unwrap_or_else(|| nfa.symbols_in_use());
    let is_reserved =
        |text: &str| text.contains(['"', '#', '%', '@', '&', '|', '!', '(', ')', '\\']);
    let labels: HashMap<Symbol, String> =
        symbols.iter().map(|symbol| (symbol, field(symbol, &nfa.alphabet, is_reserved))).collect();

    if let Some(unit) = hidden_unit(nfa) {
        writeln!(out, "# unit: {unit}")?;
    }
    let alphabet = declared.map_or("-auto".to_owned(), |set| {
        set.iter().fold("-enum".to_owned(), |text, symbol| text + " " + &labels[&symbol])
    });
    let list = |states: &mut dyn Iterator<Item = StateId>| {
        states.fold(String::new(), |text, state| text + " q" + &state.0.to_string())
    };
    writeln!(out, "@NFA-explicit\n%Alphabet{alphabet}")?;
    writeln!(
        out,
        "%Initial{}\n%Final{}",
        list(&mut nfa.starts.iter().copied()),
        list(&mut nfa.accepting())
    )?;
    for (from, edge) in nfa.all_edges() {
        for symbol in nfa.labels[edge.label].iter() {
            writeln!(out, "q{} {} q{}", from.0, labels[&symbol], edge.to.0)?;
        }
    }
    Ok(())
}
