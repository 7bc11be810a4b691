//! The drawings of tools whose labels mean something of their own.

use super::graph::Graph;
use crate::automaton::{Diagnostic, Remedy, Result, hint};
use crate::formats::raw::RawAutomaton;
use crate::text::Atom;
use crate::text::caption;
use crate::text::codes::decode;
use crate::text::shorten;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Dialect {
    /// Labels as people write them.
    Plain,
    /// Symbols with a space after each.
    Foma,
    /// dk.brics.automaton's: a character or a range, with Java's escapes.
    Brics,
}

impl Dialect {
    pub fn of(graph: &Graph) -> Result<Self> {
        refuse_unreadable(graph)?;
        let every_label = |test: fn(&str) -> bool| {
            graph.edges.iter().map(|edge| edge.attributes.raw("label")).all(test)
        };
        Ok(match graph.name.as_str() {
            "A" if every_label(|label| {
                label.len() > 1 && label.ends_with(' ') || label.ends_with(r"\n")
            }) =>
            {
                Self::Foma
            }
            "Automaton"
                if graph.nodes.iter().any(|node| node.id == "initial")
                    && every_label(|label| label.is_empty() || brics_atom(label).is_some()) =>
            {
                Self::Brics
            }
            _ => Self::Plain,
        })
    }

    /// The alternatives of a label that is not empty.
    pub fn atoms(self, label: &str, epsilon: Option<&str>) -> Result<Vec<Atom>> {
        match (self, brics_atom(label)) {
            (Self::Foma, _) => label.split_terminator([' ', '\n']).map(foma_atom).collect(),
            (Self::Brics, Some(atom)) if Some(label) != epsilon && !caption::is_epsilon(label) => {
                Ok(vec![atom])
            }
            _ => caption::read(label, epsilon),
        }
    }
}

fn foma_atom(symbol: &str) -> Result<Atom> {
    match symbol {
        "0" => Ok(Atom::Empty),
        "\"0\"" => Ok(Atom::Text("0".to_owned())),
        _ if matches!(symbol, "" | "@" | "?")
            || symbol.starts_with('<') && symbol.contains(':') =>
        {
            Diagnostic::new(
                "foma's drawing has a wildcard, a space or a transducer's pair, which are not read",
            )
            .help(hint!["save the net with `write att`, and read that with ", Remedy::Convert])
            .fail()
        }
        _ => Ok(Atom::Text(symbol.to_owned())),
    }
}

fn brics_atom(raw: &str) -> Option<Atom> {
    match decode(raw).chars().collect::<Vec<_>>()[..] {
        [only] => Some(Atom::Text(only.to_string())),
        [low, '-', high] if low < high => {
            Some(Atom::Class(format!("[{}-{}]", low.escape_unicode(), high.escape_unicode())))
        }
        _ => None,
    }
}

/// Refuses the drawings whose labels would be misread.
fn refuse_unreadable(graph: &Graph) -> Result<()> {
    let is_ragel = graph
        .nodes
        .iter()
        .any(|node| node.id == "ENTRY" && node.attributes.raw("shape") == "point");
    let (what, help) = match graph.name.as_str() {
        _ if graph.attributes.text("part").is_some() => {
            ("it shows only a part of its automaton", "draw the whole automaton".into())
        }
        "MONA_DFA" => (
            "its labels are MONA's columns of bits, which are not understood",
            "write each letter as one word, and rename the graph".into(),
        ),
        "re2c" => (
            "it has re2c's ranges and action nodes, which are not understood",
            hint!["give the patterns to ", Remedy::Compile, ", or the rules to ", Remedy::ReadLex],
        ),
        _ if is_ragel => (
            "it has Ragel's ranges, default edges and actions, which are not understood",
            hint!["give the patterns to ", Remedy::Compile],
        ),
        _ => return Ok(()),
    };
    Diagnostic::new(format!("this drawing cannot be read: {what}")).help(help).fail()
}

pub(super) fn input_side(label: &str, has_pairs: bool) -> &str {
    match label.split_once(':') {
        Some((input, _)) if has_pairs => input,
        _ => label,
    }
}

/// Refuses transducers and weights. Returns whether all labels are pairs of one symbol, as `a:a`.
pub(super) fn check_acceptor(raw: &RawAutomaton, is_openfst: bool) -> Result<bool> {
    let labels =
        || raw.labels.iter().filter(|label| !label.is_empty() && !caption::is_epsilon(label));
    let sides = |label: &str, mark| {
        label
            .split_once(mark)
            .filter(|(a, b)| !a.is_empty() && !b.is_empty() && !a.contains(['[', ',', '\'']))
            .map(|(a, b)| a == b)
    };
    let every =
        |mark| labels().next().is_some() && labels().all(|label| sides(label, mark).is_some());
    let is_weighted = |label: &&str| {
        label.rsplit_once('/').is_some_and(|(_, weight)| {
            weight.parse::<f64>().is_ok() && (is_openfst || weight.contains('.'))
        })
    };
    let has_weight = labels()
        .find(is_weighted)
        .or_else(|| raw.names.iter().flatten().map(String::as_str).find(is_weighted));
    let has_pairs = every(':');
    let has_output = labels().find(|label| {
        has_pairs && sides(label.split('/').next().unwrap_or(label), ':') != Some(true)
    });
    let (what, example) = match (has_weight, has_output) {
        (Some(label), _) if has_pairs => ("a weighted transducer", label),
        (Some(label), _) => ("a weighted automaton", label),
        (None, Some(label)) => ("a transducer", label),
        (None, None) if every('/') => {
            ("a transducer, such as a Mealy machine", labels().next().unwrap_or_default())
        }
        (None, None) => return Ok(has_pairs),
    };
    Diagnostic::new(format!(
        "the drawing is of {what}, with labels such as {:?}",
        shorten(example, 40)
    ))
    .help(hint![
        "only acceptors without weights are read; ",
        Remedy::LabelUnit.with("symbol"),
        " takes each label as a whole word"
    ])
    .fail()
}
