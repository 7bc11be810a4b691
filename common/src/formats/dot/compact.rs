//! Expanding a compact picture into the full one, from its arrows, its labels and its key.

use std::rc::Rc;

use hashbrown::{HashMap, HashSet};

use super::graph::{Attributes, Edge, Graph, Node};
use crate::automaton::{Alphabet, Diagnostic, Limits, Named, Result, SymbolSet, Unit};
use crate::formats::drawing::graph::Shape;
use crate::text::compact::{Choice, ELSE_AS, Key, Label, is_legend};
use crate::text::{Atom, caption, cite};

/// About what an edge of the full picture takes.
const EDGE_BYTES: usize = 256;

/// A transition: whether it has the empty move, its symbols, its target, and the line of its arrow.
#[derive(Clone)]
struct Move {
    is_empty: bool,
    symbols: SymbolSet,
    to: usize,
    line: usize,
}

/// Whether `graph` says that it is compact, or has the legend of a compact picture.
pub(super) fn is_compact(graph: &Graph) -> bool {
    let legend = graph.attributes.text("label").unwrap_or_default();
    graph.attributes.text("compact").is_some() || legend.lines().any(is_legend)
}

/// The full picture of `graph`, whose visible `edges` point the way of their arrowheads.
pub(super) fn expand(graph: &Graph, edges: &[Edge], limits: &Limits) -> Result<Graph> {
    let unit = Unit::from_name(graph.attributes.raw("unit")).unwrap_or_default();
    let mut key = Key::new(unit);
    key.define(&graph.attributes.text("label").unwrap_or_default())?;
    let mut labelled = Vec::new();
    let mut unlabelled = Vec::new();
    for edge in edges {
        match edge.label() {
            Some(text) => labelled.push((edge, on_line(key.label(&text), edge.line)?)),
            None => unlabelled.push(edge.clone()),
        }
    }
    let alphabet = alphabet(unit, labelled.iter().map(|(_, label)| label))?;

    let mut expansion = Expansion::new(graph, limits);
    for (edge, label) in &labelled {
        let via = edge.attributes.text("via").unwrap_or_default();
        let mut via = via.split(' ');
        for steps in &label.chains {
            on_line(expansion.add_chain(edge, steps, label, &mut via, &alphabet), edge.line)?;
        }
    }
    expansion.inherit()?;

    let mut full = Graph { nodes: expansion.nodes, edges: unlabelled, ..graph.clone() };
    let mut spellings = HashMap::new();
    for (from, moves) in expansion.moves.iter().enumerate() {
        for Move { is_empty, symbols, to, line } in moves {
            let spelled =
                spellings.entry(symbols).or_insert_with(|| caption::exact(symbols, &alphabet));
            let texts = [(*is_empty, "ε"), (!symbols.is_empty(), spelled.as_str())];
            for (_, text) in texts.into_iter().filter(|it| it.0) {
                let attributes = attributes(&[("label", text)]);
                full.edges.push(Edge { from, to: *to, attributes, line: *line });
            }
        }
    }
    Ok(full)
}

fn on_line<T>(result: Result<T>, line: usize) -> Result<T> {
    result.map_err(|error| error.map(|it| it.on_line(line)))
}

fn alphabet<'a>(unit: Unit, labels: impl Iterator<Item = &'a Label>) -> Result<Alphabet> {
    if unit != Unit::Symbol {
        return Ok(Alphabet::new(unit));
    }
    let atoms =
        labels.flat_map(|label| &label.chains).flatten().flat_map(|(choice, _)| choice.atoms());
    Ok(Alphabet::of_words(atoms.map(Atom::words).collect::<Result<Vec<_>>>()?.concat()))
}

/// Attributes that Graphviz would show as these texts.
fn attributes(texts: &[(&str, &str)]) -> Attributes {
    let mut attributes = Attributes::default();
    for (key, text) in texts {
        attributes.set(key, &Rc::from(text.replace('\\', r"\\").replace('&', "&amp;")), false);
    }
    attributes
}

struct Expansion<'a> {
    limits: &'a Limits,
    memory: usize,
    nodes: Vec<Node>,
    moves: Vec<Vec<Move>>,
    /// The name of each node's default.
    defaults: Vec<Option<String>>,
    /// The drawn nodes by the first line of their text, or `None` where several have the same.
    named: HashMap<String, Option<usize>>,
    ids: HashSet<String>,
}

impl<'a> Expansion<'a> {
    fn new(graph: &Graph, limits: &'a Limits) -> Self {
        let mut defaults = Vec::new();
        let mut named = HashMap::new();
        for (index, node) in graph.nodes.iter().enumerate() {
            let text = node.label();
            let default = text.lines().skip(1).find_map(|line| line.strip_prefix(ELSE_AS));
            defaults.push(default.map(str::to_owned));
            if node.drawn().shape != Shape::Text {
                let name = text.lines().next().unwrap_or_default().to_owned();
                named.entry(name).and_modify(|found| *found = None).or_insert(Some(index));
            }
        }
        let ids = graph.nodes.iter().map(|node| node.id.clone()).collect();
        let moves = vec![Vec::new(); graph.nodes.len()];
        Self { limits, memory: 0, nodes: graph.nodes.clone(), moves, defaults, named, ids }
    }

    fn add_move(&mut self, from: usize, added: Move) -> Result<()> {
        self.memory += EDGE_BYTES + size_of_val(added.symbols.ranges());
        self.moves[from].push(added);
        self.limits.check_states(self.nodes.len())?;
        self.limits.check_memory(self.memory)
    }

    fn add_chain<'v>(
        &mut self,
        edge: &Edge,
        steps: &[(Choice, usize)],
        label: &Label,
        via: &mut impl Iterator<Item = &'v str>,
        alphabet: &Alphabet,
    ) -> Result<()> {
        let mut from = edge.from;
        for (position, (choice, count)) in steps.iter().enumerate() {
            let is_empty = choice.has_empty_move();
            let symbols = choice.symbols(alphabet)?;
            for turn in 1..=*count {
                let is_last = position + 1 == steps.len() && turn == *count;
                let to = if is_last { edge.to } else { self.add_inner(via.next(), label) };
                self.add_move(
                    from,
                    Move { is_empty, symbols: symbols.clone(), to, line: edge.line },
                )?;
                from = to;
            }
        }
        Ok(())
    }

    /// Adds a state inside a chain. It keeps the id and name that it `had`, as `7` or `7='q'`.
    fn add_inner(&mut self, had: Option<&str>, label: &Label) -> usize {
        let had = had.unwrap_or_default();
        let (id, name) = had.split_once('=').unwrap_or((had, ""));
        let fresh = (self.nodes.len()..).map(|number| format!("s{number}"));
        let mut ids = std::iter::once(id.to_owned()).chain(fresh);
        let id =
            ids.find(|id| !id.is_empty() && self.ids.insert(id.clone())).expect("ids never end");
        let shape = if label.accepts { "doublecircle" } else { "circle" };
        let attributes = attributes(&[("shape", shape), ("name", name)]);
        self.nodes.push(Node { id, attributes, is_declared: true });
        self.moves.push(Vec::new());
        self.defaults.push(label.default.clone());
        self.nodes.len() - 1
    }

    /// Gives each state the moves of its default, on the symbols for which it has none.
    fn inherit(&mut self) -> Result<()> {
        let mut is_seen = vec![false; self.nodes.len()];
        for first in 0..self.nodes.len() {
            // The states that wait for their defaults, each with its default.
            let mut waiting = Vec::new();
            let mut state = first;
            while let Some(name) = &self.defaults[state] {
                let error = |what: &str| {
                    let name = cite(name);
                    Diagnostic::new(format!("the default {name} {what}"))
                        .help("\"else as\" names one other state, by the first line of its label")
                };
                let default = match self.named.get(name) {
                    _ if is_seen[state] => return error("leads round in a cycle").fail(),
                    Some(&Some(default)) => default,
                    Some(None) => return error("is the name of several states").fail(),
                    None => return error("is not a state of the picture").fail(),
                };
                is_seen[state] = true;
                waiting.push((state, default));
                state = default;
            }
            for (state, default) in waiting.into_iter().rev() {
                let own = SymbolSet::union_of(self.moves[state].iter().map(|it| &it.symbols));
                for theirs in self.moves[default].clone() {
                    let symbols = theirs.symbols.minus(&own);
                    if !symbols.is_empty() {
                        self.add_move(state, Move { is_empty: false, symbols, ..theirs })?;
                    }
                }
                self.defaults[state] = None;
            }
        }
        Ok(())
    }
}
