//! The AT&T text format of OpenFst and foma: a line for each transition and each accepting state.

use std::io::{self, Write};

use hashbrown::HashMap;

use super::ReadOptions;
use super::sketch::Sketch;
use super::spelling::{check_spelled_out, field, hidden_unit, read_field};
use crate::automaton::{Diagnostic, Limits, Nfa, Result, StateId, Symbol};
use crate::text::Atom;

/// foma knows only this spelling. To OpenFst it is a name like any other, for symbol 0.
const EPSILON: &str = "@0@";

fn is_epsilon(label: &str) -> bool {
    [EPSILON, "<eps>", "<epsilon>", "@_EPSILON_SYMBOL_@"].contains(&label)
}

/// Whether `label` has the form of foma's wildcards and flags.
fn is_special(label: &str) -> bool {
    label.len() > 2 && label.starts_with('@') && label.ends_with('@')
}

fn is_number(text: &str) -> bool {
    !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit())
}

pub(super) fn read(
    text: &str,
    options: &ReadOptions,
    limits: &Limits,
    warnings: &mut Vec<Diagnostic>,
) -> Result<Nfa> {
    let mut sketch = Sketch::new(options.unit);
    sketch.expects_words = true;
    let (mut fields, mut has_pairs) = (Vec::new(), false);
    for (line, number) in text.lines().zip(1..).filter(|(line, _)| !line.trim().is_empty()) {
        fields.clear();
        // With tabs between the fields, a space can be a symbol.
        fields.extend(
            line.split('\t')
                .filter(|field| !field.is_empty())
                .map(|field| if field == " " { field } else { field.trim() }),
        );
        if !is_number(fields[0]) || fields.contains(&"") {
            fields.clear();
            fields.extend(line.split_whitespace());
        }
        let fault = |what: &str, part: &str, help: &str| {
            Diagnostic::new(what).at_part(text, part).help(help)
        };
        let mut state = |id: &str| match id.trim_start_matches('0') {
            _ if !is_number(id) => Err(fault(
                "expected the number of a state",
                id,
                "a line is `from to label`, or one accepting state",
            )),
            "" => Ok(sketch.state("0")),
            id => Ok(sketch.state(id)),
        };
        let weightless = |weight: &str| match weight.parse::<f64>() {
            Ok(0.0) => Ok(()),
            _ => Err(fault(
                "the automaton has weights, which statepipe does not handle",
                weight,
                "remove them: fstmap --map_type=rmweight",
            )),
        };
        let from = state(fields[0])?;
        match fields[1..] {
            ["Infinity"] => {}
            [] | [_] => {
                for weight in &fields[1..] {
                    weightless(weight)?;
                }
                sketch.accepts.push(from);
            }
            [to, label, ref rest @ ..] => {
                let weights =
                    rest.strip_prefix(&[label]).inspect(|_| has_pairs = true).unwrap_or(rest);
                match weights {
                    [] => {}
                    [weight]
                        if rest.len() == 2
                            || weight.contains('.') && weight.parse::<f64>().is_ok() =>
                    {
                        weightless(weight)?
                    }
                    [other, ..] => {
                        let what = "this is a transducer or has weights: the output differs from the input";
                        return fault(what, other, "keep one side with fstproject, or remove weights with fstmap --map_type=rmweight").fail();
                    }
                }
                let (to, label) = (state(to)?, sketch.label(label, number));
                sketch.edge(from, label, to);
            }
        }
    }
    if sketch.ids.len() > 0 {
        sketch.starts.push(StateId(0));
    }

    let table = options.symbols.as_deref().map(SymbolTable::parse).transpose()?;
    let by_name = table
        .as_ref()
        .is_some_and(|table| sketch.labels.iter().all(|label| table.numbers.contains_key(label)));
    let zero_is_doubtful = table.is_none()
        && options.epsilon.is_none()
        && sketch.labels.iter().all(is_number)
        && sketch.labels.iter().any(|label| label == "0");
    if zero_is_doubtful {
        warnings.push(match has_pairs {
            true => Diagnostic::new("the label 0 is taken as a symbol, as in foma")
                .help("--epsilon 0 takes it as the empty move, as in OpenFst"),
            false => Diagnostic::new("the label 0 is taken as the empty move, as in OpenFst")
                .help("--epsilon '' takes it as a symbol"),
        });
    }
    let interpret = |label: &str| {
        let name = match &table {
            Some(table) => table.name(label, by_name)?,
            None if zero_is_doubtful && !has_pairs && label == "0" => EPSILON,
            None => label,
        };
        Ok(vec![match name {
            _ if is_epsilon(name) || options.epsilon.as_deref() == Some(name) => Atom::Empty,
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
        }])
    };
    sketch.finish(interpret, limits, warnings)
}

struct SymbolTable<'a> {
    numbers: HashMap<&'a str, &'a str>,
    names: HashMap<&'a str, &'a str>,
}

impl<'a> SymbolTable<'a> {
    fn parse(text: &'a str) -> Result<Self> {
        let entry = |line: &'a str| match line.split_whitespace().collect::<Vec<_>>()[..] {
            [name, number] if is_number(number) => Ok((name, number)),
            _ => Diagnostic::new("expected a name and its number")
                .at_part(text, line)
                .within("--symbols")
                .help("a line is like `a 1`")
                .fail(),
        };
        let numbers: Vec<(&str, &str)> = text
            .lines()
            .filter(|line| !line.trim().is_empty())
            .map(entry)
            .collect::<Result<_>>()?;
        Ok(Self {
            names: numbers.iter().map(|&(name, number)| (number, name)).collect(),
            numbers: numbers.into_iter().collect(),
        })
    }

    /// The name for a label, which is a name itself or else a number.
    fn name<'b>(&self, label: &'b str, by_name: bool) -> Result<&'b str>
    where
        'a: 'b,
    {
        let (name, number) = if by_name {
            (Some(label), self.numbers[label])
        } else {
            (self.names.get(label).copied(), label)
        };
        let missing = || {
            Diagnostic::new(format!(
                "the symbol table does not have all the labels, by name or by number (at {label:?})"
            ))
            .help("give the table that belongs to this file")
        };
        Ok(if number == "0" { EPSILON } else { name.ok_or_else(missing)? })
    }
}

fn label(symbol: Symbol, nfa: &Nfa) -> String {
    field(symbol, &nfa.alphabet, |text| is_epsilon(text) || is_special(text))
}

/// Writes each label twice, since foma needs both columns and OpenFst takes them.
pub(super) fn write(
    nfa: &Nfa,
    limits: &Limits,
    warnings: &mut Vec<Diagnostic>,
    out: &mut dyn Write,
) -> Result<()> {
    check_spelled_out(nfa, "att", limits)?;
    warnings.extend(hidden_unit(nfa).map(|unit| {
        Diagnostic::new("att does not record the unit")
            .help(format!("read it back with --unit {unit}"))
    }));
    let labels: HashMap<Symbol, String> =
        nfa.symbols_in_use().iter().map(|symbol| (symbol, label(symbol, nfa))).collect();

    // The one start must be state 0 for foma, and the source of the first line for OpenFst.
    let is_fit = nfa.starts == [StateId(0)] && !nfa.edges(StateId(0)).is_empty();
    let number = |state: StateId| state.index() + usize::from(!is_fit);
    for &start in nfa.starts.iter().filter(|_| !is_fit) {
        writeln!(out, "0\t{}\t{EPSILON}\t{EPSILON}", number(start))?;
    }
    for from in nfa.states() {
        for (symbol, to) in nfa.single_moves(from) {
            let label = symbol.map_or(EPSILON, |symbol| &labels[&symbol]);
            writeln!(out, "{}\t{}\t{label}\t{label}", number(from), number(to))?;
        }
    }
    Ok(nfa.accepting().try_for_each(|state| writeln!(out, "{}", number(state)))?)
}

/// Writes the symbol table that OpenFst needs beside the AT&T text of `nfa`.
pub fn write_symbols(nfa: &Nfa, out: &mut dyn Write) -> io::Result<()> {
    writeln!(out, "{EPSILON}\t0")?;
    nfa.symbols_in_use()
        .iter()
        .zip(1..)
        .try_for_each(|(symbol, number)| writeln!(out, "{}\t{number}", label(symbol, nfa)))
}
