//! The nodes and edges of a picture, between the choice of their text and that of their layout.

use std::fmt;

use super::quote::quote;
use crate::automaton::StateId;

pub(super) struct Drawing {
    /// Statements that the user's own attributes come after, and so override.
    pub defaults: Vec<String>,
    pub nodes: Vec<Node>,
    pub edges: Vec<Edge>,
    /// What a layout has to say about the nodes that are not states.
    pub statements: Vec<String>,
}

pub(super) struct Node {
    pub state: StateId,
    pub text: String,
    /// Each is written as `name=value`.
    pub attributes: Vec<String>,
}

pub(super) struct Edge {
    pub from: StateId,
    pub to: StateId,
    /// Empty for an edge that only serves the layout.
    pub text: String,
    pub attributes: Vec<String>,
    pub is_traced: bool,
    /// Whether Graphviz is to rank `to` before `from`. The arrowhead stays at `to`.
    pub is_reversed: bool,
}

impl Edge {
    pub fn new(from: StateId, text: String, to: StateId) -> Self {
        Self { from, to, text, attributes: Vec::new(), is_traced: false, is_reversed: false }
    }

    pub fn set(&mut self, attributes: impl Into<String>) {
        self.attributes.push(attributes.into());
    }
}

impl fmt::Display for Node {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        if self.attributes.is_empty() {
            write!(out, "{}", self.state.0)
        } else {
            write!(out, "{} [{}]", self.state.0, self.attributes.join(", "))
        }
    }
}

impl fmt::Display for Edge {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let from = self.from.0;
        let to = self.to.0;
        if self.text.is_empty() {
            write!(out, "{from} -> {to} [style=invis")?;
        } else if self.is_reversed {
            write!(out, "{to} -> {from} [label={}, dir=back, class=reversed", quote(&self.text))?;
        } else {
            write!(out, "{from} -> {to} [label={}", quote(&self.text))?;
        }
        for attribute in &self.attributes {
            write!(out, ", {attribute}")?;
        }
        write!(out, "]")
    }
}
