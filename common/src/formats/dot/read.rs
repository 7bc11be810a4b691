//! The automaton in a drawing.

use std::borrow::Cow;

use hashbrown::{HashMap, HashSet};

use super::dialects::{Dialect, check_acceptor, input_side};
use super::roles::Roles;
use super::string::loses_backslash;
use super::{Edge, Graph, Node, compact};
use crate::automaton::{Automaton, Diagnostic, Limits, Nfa, Result, StateId, Unit};
use crate::formats::sketch::Sketch;
use crate::text::Atom;
use crate::text::caption;
use crate::text::{label::read_alphabet, scanner::ScannerJson};

/// What settles the doubts that a drawing may leave.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct ReadOptions {
    /// The ids or labels of the start states, in place of the drawing's marks.
    pub start: Vec<String>,
    /// The same for the accepting states.
    pub accept: Vec<String>,
    /// What a label reads. Without one, that is characters unless some label is a whole word.
    pub unit: Option<Unit>,
    /// A further spelling of the empty move.
    pub epsilon: Option<String>,
}

/// Finds the automaton in `graph`. Whatever had to be assumed is added to `warnings`.
///
/// Panics if an edge has the index of a node that is not there.
pub fn read(
    graph: &Graph,
    options: &ReadOptions,
    limits: &Limits,
    warnings: &mut Vec<Diagnostic>,
) -> Result<Automaton> {
    let dialect = Dialect::of(graph)?;
    let mut edges: Vec<Edge> = graph.edges.iter().flat_map(directed).collect();
    let mut graph = Cow::Borrowed(graph);
    if compact::is_compact(&graph) {
        graph = Cow::Owned(compact::expand(&graph, &edges, limits)?);
        edges.clone_from(&graph.edges);
    }
    let graph = &*graph;
    let own = graph.attributes.text("statepipe");
    let roles = Roles::new(graph, &edges, options, warnings)?;
    let mut sketch =
        Sketch::new(options.unit.or_else(|| Unit::from_name(graph.attributes.raw("unit"))));
    add_states(&mut sketch, graph, &roles);
    add_transitions(
        &mut sketch,
        graph,
        edges.iter().filter(|edge| roles.is_state[edge.from]),
        dialect,
        warnings,
    );

    if own.is_none() && dialect == Dialect::Plain {
        warnings.extend(sketch.doubts(options.epsilon.as_deref()));
    }

    let is_openfst = graph.name == "FST";
    let has_pairs = own.is_none()
        && options.unit.is_none()
        && dialect == Dialect::Plain
        && check_acceptor(&sketch, is_openfst)?;
    roles.check(own.is_some())?;
    let mut epsilon = options.epsilon.as_deref();
    if epsilon.is_none() && is_openfst {
        epsilon = openfst_epsilon(&sketch, has_pairs, warnings);
    }
    let own_attribute = |key| if own.is_some() { graph.attributes.text(key) } else { None };
    if let Some(text) = own_attribute("alphabet") {
        sketch.alphabet = Some(read_alphabet(&attribute(&text)?, sketch.unit.unwrap_or_default())?);
    }
    let scanner = own_attribute("scanner").map(|text| (text, numbered_states(&sketch)));
    let interpret = |label: &str| {
        if label.is_empty() {
            Ok(vec![Atom::Empty])
        } else {
            dialect.atoms(input_side(label, has_pairs), epsilon)
        }
    };
    let mut nfa = sketch.finish(interpret, limits, warnings)?;
    if let Some((text, numbers)) = scanner {
        attach_scanner(&mut nfa, attribute(&text)?, &numbers)?;
    }
    Ok(if own.as_deref() == Some("nfa") { nfa.into() } else { Automaton::classify(nfa) })
}

fn add_states(sketch: &mut Sketch, graph: &Graph, roles: &Roles) {
    let nodes: Vec<&Node> = graph
        .nodes
        .iter()
        .zip(&roles.is_state)
        .filter_map(|(node, is_state)| is_state.then_some(node))
        .collect();
    for node in &nodes {
        sketch.state(&node.id);
    }
    let mut states =
        |nodes: &[usize]| nodes.iter().map(|&node| sketch.state(&graph.nodes[node].id)).collect();
    (sketch.starts, sketch.accepts) = (states(&roles.starts), states(&roles.accepts));

    let exact_name = |node: &Node| caption::unquoted(&node.attributes.text("name")?);
    let names: Vec<String> =
        nodes.iter().map(|node| exact_name(node).unwrap_or_else(|| node.label())).collect();
    let has_names = if graph.attributes.text("statepipe").is_some() {
        graph.attributes.text("names").is_some()
    } else {
        names.iter().collect::<HashSet<_>>().len() == names.len()
            && nodes.iter().zip(&names).any(|(node, name)| node.id != *name)
    };
    sketch.names = has_names.then_some(names);
}

fn add_transitions<'a>(
    sketch: &mut Sketch,
    graph: &Graph,
    edges: impl Iterator<Item = &'a Edge>,
    dialect: Dialect,
    warnings: &mut Vec<Diagnostic>,
) {
    let (mut unlabelled, mut escaped) = (None, None);
    for edge in edges {
        // The exact symbols count only as long as nobody has edited the label.
        let exact = edge
            .attributes
            .text("symbols")
            .filter(|_| edge.attributes.text("drawn") == edge.label());
        let raw = edge.attributes.raw("label");
        let text = if dialect == Dialect::Brics {
            raw.to_owned()
        } else {
            exact.or_else(|| edge.label()).unwrap_or_default()
        };
        if text.is_empty() {
            unlabelled.get_or_insert(edge.line);
        }
        if text != raw && loses_backslash(raw) {
            escaped.get_or_insert(edge.line);
        }
        let (from, label, to) = (
            sketch.state(&graph.nodes[edge.from].id),
            sketch.label(&text, edge.line),
            sketch.state(&graph.nodes[edge.to].id),
        );
        sketch.edge(from, label, to);
    }
    if let Some(line) = unlabelled {
        warnings.push(
            Diagnostic::new("edges without a label are taken as empty moves")
                .on_line(line)
                .help("label them, with ε if that is meant"),
        );
    }
    if let Some(line) = escaped {
        warnings.push(
            Diagnostic::new("a backslash in a label is dropped, as Graphviz drops it")
                .on_line(line)
                .help(r"write \\d for the class \d"),
        );
    }
}

/// Where OpenFst has drawn numbers for want of a symbol table, 0 is the empty move.
fn openfst_epsilon(
    sketch: &Sketch,
    has_pairs: bool,
    warnings: &mut Vec<Diagnostic>,
) -> Option<&'static str> {
    let mut inputs = sketch.labels.iter().map(|label| input_side(label, has_pairs));
    let has_zero = inputs.clone().all(|input| input.parse::<u64>().is_ok())
        && inputs.any(|input| input == "0");
    if has_zero {
        warnings.push(
            Diagnostic::new("the label 0 is taken as the empty move, as in OpenFst")
                .help("--epsilon '' takes it as a symbol"),
        );
    }
    has_zero.then_some("0")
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
        Diagnostic::new(format!("an attribute that dfa2dot wrote is damaged: {error}"))
            .help("draw the automaton again")
    };
    Ok(serde_json::from_str(text).map_err(damaged)?)
}

/// The state for each id that is a number.
fn numbered_states(sketch: &Sketch) -> HashMap<usize, StateId> {
    let ranked = sketch.ids.iter().zip(sketch.ranks());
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
