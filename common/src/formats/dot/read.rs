//! The automaton in a drawing.

use std::borrow::Cow;

use hashbrown::HashMap;

use super::compact;
use super::dialects::{Dialect, check_acceptor, input_side};
use super::graph::{Edge, Graph};
use super::string::loses_backslash;
use crate::automaton::{Automaton, Diagnostic, Limits, Named, Nfa, Result, StateId, Unit};
use crate::formats::att::doubt_zero;
use crate::formats::drawing::graph::Drawing;
use crate::formats::drawing::roles::Roles;
use crate::formats::job::{ReadJob, ReadOptions};
use crate::formats::raw::RawAutomaton;
use crate::text::Atom;
use crate::text::caption::is_epsilon;
use crate::text::{label::read_alphabet, scanner::ScannerJson};

impl Graph {
    /// Finds the automaton in this drawing. A drawing that has several readings is refused.
    ///
    /// Panics if an edge has the index of a node that is not there.
    pub fn read(
        &self,
        options: &ReadOptions,
        limits: &Limits,
        warnings: &mut Vec<Diagnostic>,
    ) -> Result<Automaton> {
        ReadJob::run(options, limits, warnings, None, |job| read_in(self, job))
    }
}

fn read_in(graph: &Graph, job: &mut ReadJob) -> Result<Automaton> {
    let ReadJob { options, limits, .. } = *job;
    let dialect = Dialect::of(graph)?;
    let mut edges: Vec<Edge> = graph.edges.iter().flat_map(directed).collect();
    let mut graph = Cow::Borrowed(graph);
    if compact::is_compact(&graph) {
        graph = Cow::Owned(compact::expand(&graph, &edges, limits)?);
        edges.clone_from(&graph.edges);
    }
    let graph = &*graph;
    let own = graph.attributes.text("statepipe");

    let drawing = drawing(graph, &edges, dialect, job);
    let roles = Roles::new(&drawing, job)?;
    let mut raw = roles.automaton(&drawing, job);
    raw.unit = options.unit.or_else(|| Unit::from_name(graph.attributes.raw("unit")));
    if own.is_some() {
        let states = (0..graph.nodes.len()).filter(|&node| roles.is_state[node]);
        let names = states.map(|node| drawing.text(node).to_owned());
        raw.names = graph.attributes.text("names").map(|_| names.collect());
    }
    let is_openfst = is_openfst(graph);
    raw.has_typed_labels = own.is_none() && dialect == Dialect::Plain && !is_openfst;
    let has_pairs = own.is_none()
        && options.unit.is_none()
        && dialect == Dialect::Plain
        && check_acceptor(&raw, is_openfst)?;
    roles.check(own.is_some())?;
    let epsilon = options.epsilon.as_deref();
    if is_openfst && epsilon.is_none() {
        job.doubts.extend(doubt_zero(raw.labels.iter().map(|label| input_side(label, has_pairs))));
    }
    let own_attribute = |key| if own.is_some() { graph.attributes.text(key) } else { None };
    if let Some(text) = own_attribute("alphabet") {
        raw.alphabet = Some(read_alphabet(&attribute(&text)?, raw.unit.unwrap_or_default())?);
    }
    let scanner = own_attribute("scanner").map(|text| (text, numbered_states(&raw)));
    let interpret = |label: &str| {
        if label.is_empty() {
            Ok(vec![Atom::Empty])
        } else {
            dialect.atoms(input_side(label, has_pairs), epsilon)
        }
    };
    let mut nfa = raw.finish(interpret, job)?;
    if let Some((text, numbers)) = scanner {
        attach_scanner(&mut nfa, attribute(&text)?, &numbers)?;
    }
    Ok(if own.as_deref() == Some("nfa") { nfa.into() } else { Automaton::classify(nfa) })
}

fn drawing(graph: &Graph, edges: &[Edge], dialect: Dialect, job: &mut ReadJob) -> Drawing {
    let mut drawing = Drawing::default();
    let mut escaped = None;
    for node in &graph.nodes {
        let number = drawing.node(&node.id);
        drawing.nodes[number] = node.drawn();
        drawing.nodes[number].is_usual_start |= match dialect {
            Dialect::Foma => node.id == "0",
            _ => is_openfst(graph) && node.attributes.has_style("bold"),
        };
    }
    for edge in edges {
        // The exact symbols count only as long as nobody has edited the label.
        let exact = edge
            .attributes
            .text("symbols")
            .filter(|_| edge.attributes.text("drawn") == edge.label());
        let raw = edge.attributes.raw("label");
        let text = match dialect {
            Dialect::Brics => raw.to_owned(),
            _ => exact.or_else(|| edge.label()).unwrap_or_default(),
        };
        if text != raw && loses_backslash(raw) && !is_epsilon(&text) {
            escaped.get_or_insert(edge.line);
        }
        drawing.arrow(edge.from, edge.to, &text, edge.line);
    }
    if let Some(line) = escaped {
        let readings = "a backslash in a label may begin a class, though Graphviz drops it";
        job.doubt(line, readings, r"write \\d for the class \d, and d for the letter");
    }
    drawing
}

fn is_openfst(graph: &Graph) -> bool {
    graph.name == "FST"
}

/// The edge in the directions in which its arrowheads point. An invisible one only serves the layout.
fn directed(edge: &Edge) -> Vec<Edge> {
    let turned = || Edge { from: edge.to, to: edge.from, ..edge.clone() };
    match edge.attributes.raw("dir") {
        _ if edge.attributes.has_style("invis") => Vec::new(),
        "back" => vec![turned()],
        "both" => vec![edge.clone(), turned()],
        _ => vec![edge.clone()],
    }
}

fn attribute<T: serde::de::DeserializeOwned>(text: &str) -> Result<T> {
    let damaged = |error| {
        Diagnostic::new(format!("an attribute that statepipe wrote is damaged: {error}"))
            .help("draw the automaton again")
    };
    Ok(serde_json::from_str(text).map_err(damaged)?)
}

/// The state for each id that is a number.
fn numbered_states(raw: &RawAutomaton) -> HashMap<usize, StateId> {
    let ranked = raw.ids.iter().zip(raw.ranks());
    ranked.filter_map(|(id, rank)| Some((id.parse().ok()?, rank))).collect()
}

/// Each entry of a scanner has an arrow, but only the first is its start.
fn attach_scanner(
    nfa: &mut Nfa,
    scanner: ScannerJson,
    numbers: &HashMap<usize, StateId>,
) -> Result<()> {
    let find = |number: usize| numbers.get(&number).copied();
    if let Some(start) = scanner.start().and_then(find) {
        nfa.starts = vec![start];
    }
    scanner.attach(nfa, find)
}
