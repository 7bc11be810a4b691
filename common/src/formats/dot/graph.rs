//! A parsed drawing, with defaults already applied to its nodes and edges.

use std::rc::Rc;

use super::string;
use crate::formats::drawing::graph::{self as drawing, Shape};
use crate::text::caption;

/// The attributes that bear on the meaning. Others are dropped, which bounds the size of a node.
const KEYS: [&str; 18] = [
    "label",
    "xlabel",
    "shape",
    "style",
    "peripheries",
    "dir",
    "root",
    "name",
    "symbols",
    "drawn",
    "statepipe",
    "unit",
    "alphabet",
    "scanner",
    "names",
    "part",
    "compact",
    "via",
];

/// The attributes of a graph, node or edge. A clone shares the text.
#[derive(Clone, Debug, Default)]
pub struct Attributes(Vec<(&'static str, Rc<str>, bool)>);

impl Attributes {
    /// Sets an attribute to what stood between the quotes, or between the angle brackets if `is_html`.
    pub fn set(&mut self, key: &str, value: &Rc<str>, is_html: bool) {
        if let Some(key) = KEYS.into_iter().find(|&known| known == key) {
            self.0.retain(|entry| entry.0 != key);
            self.0.push((key, value.clone(), is_html));
        }
    }

    /// Sets all that `other` has.
    pub fn extend(&mut self, other: &Self) {
        for (key, value, is_html) in &other.0 {
            self.set(key, value, *is_html);
        }
    }

    /// The value as it was written, or the empty text.
    pub(super) fn raw(&self, key: &str) -> &str {
        self.0.iter().find(|entry| entry.0 == key).map_or("", |entry| &entry.1)
    }

    /// The value as Graphviz would show it, where `\N` stands for `id`.
    pub(super) fn shown(&self, key: &str, id: &str) -> Option<String> {
        let (_, value, is_html) = self.0.iter().find(|entry| entry.0 == key)?;
        Some(if *is_html { string::shown_html(value) } else { string::shown(value, id) })
    }

    pub(super) fn text(&self, key: &str) -> Option<String> {
        self.shown(key, "").filter(|text| !text.is_empty())
    }

    pub(super) fn has_style(&self, style: &str) -> bool {
        self.raw("style").split(',').any(|item| item.trim().starts_with(style))
    }
}

/// A node of a [`Graph`].
#[derive(Clone, Debug)]
pub struct Node {
    /// Its id.
    pub id: String,
    /// Its attributes.
    pub attributes: Attributes,
    /// Whether it has a statement of its own, and is not only the end of an edge.
    pub is_declared: bool,
}

/// An edge of a [`Graph`].
#[derive(Clone, Debug)]
pub struct Edge {
    /// The index of its tail among the nodes.
    pub from: usize,
    /// The index of its head among the nodes.
    pub to: usize,
    /// Its attributes.
    pub attributes: Attributes,
    /// The line where it is written.
    pub line: usize,
}

/// A directed graph.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Graph {
    /// Its name, or the empty text.
    pub name: String,
    /// Its own attributes.
    pub attributes: Attributes,
    /// Its nodes, with distinct ids.
    pub nodes: Vec<Node>,
    /// Its edges.
    pub edges: Vec<Edge>,
}

impl Node {
    pub(super) fn label(&self) -> String {
        self.attributes.shown("label", &self.id).unwrap_or_else(|| self.id.clone())
    }

    /// What its attributes say about its role.
    pub(super) fn drawn(&self) -> drawing::Node {
        let Self { attributes, .. } = self;
        let (shape, rings) = (
            attributes.raw("shape").to_ascii_lowercase(),
            attributes.raw("peripheries").parse::<u32>(),
        );
        let exact_name = attributes.text("name").and_then(|name| caption::unquoted(&name));
        drawing::Node {
            text: Some(exact_name.unwrap_or_else(|| self.label())),
            accepts: rings
                .as_ref()
                .map_or(matches!(&*shape, "doublecircle" | "doubleoctagon"), |&it| it > 1),
            shape: match &*shape {
                _ if shape == "point" || attributes.has_style("invis") => Shape::Point,
                "none" | "plain" | "plaintext" => Shape::Text,
                _ if rings == Ok(0) => Shape::Text,
                _ => Shape::Outline,
            },
            is_start: false,
            class: None,
            is_implied: !self.is_declared,
            is_usual_start: attributes.raw("root") == "true",
            note: attributes.text("xlabel"),
        }
    }
}

impl Edge {
    /// What it shows.
    pub fn label(&self) -> Option<String> {
        let is_seen = |text: &String| text == " " || !text.trim().is_empty();
        ["label", "xlabel"].into_iter().find_map(|key| self.attributes.text(key).filter(is_seen))
    }
}
