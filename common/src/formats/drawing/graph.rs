//! The nodes and arrows of a drawing.

use crate::formats::interner::Interner;
use crate::formats::parts::Part;

/// What the look of a node says about whether it is a state.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(in crate::formats) enum Shape {
    /// The language of the drawing declares it a state.
    State,
    /// An outline, as most states and some start markers have.
    Outline,
    /// Text alone.
    Text,
    /// A point, or nothing that can be seen.
    Point,
    /// The language has states, and does not declare it one.
    #[default]
    Undeclared,
}

#[derive(Clone, Default)]
pub(in crate::formats) struct Node {
    /// What it shows, if that is not its id.
    pub text: Option<String>,
    pub shape: Shape,
    pub is_start: bool,
    pub accepts: bool,
    /// Whether the drawing has it only as the end of an arrow.
    pub is_implied: bool,
    /// Whether the custom of the tool that drew it makes it the start, if no arrow marks one.
    pub is_usual_start: bool,
    pub note: Option<String>,
    /// The name of its last style.
    pub class: Option<String>,
}

pub(in crate::formats) struct Arrow {
    pub from: usize,
    pub to: usize,
    pub label: String,
    pub line: usize,
}

#[derive(Default)]
pub(in crate::formats) struct Drawing {
    pub ids: Interner,
    pub nodes: Vec<Node>,
    pub arrows: Vec<Arrow>,
}

impl Drawing {
    pub fn node(&mut self, id: &str) -> usize {
        let node = self.ids.intern(id) as usize;
        self.nodes.resize(self.ids.len(), Node::default());
        node
    }

    pub fn arrow(&mut self, from: usize, to: usize, label: &str, line: usize) {
        self.arrows.push(Arrow { from, to, label: label.to_owned(), line });
    }

    /// Gives a node the role that a `word` of its style names, if any.
    pub fn mark(&mut self, node: usize, word: &str) {
        self.nodes[node].class = Some(word.to_owned());
        match Part::role(word) {
            Some(Part::Start) => self.nodes[node].is_start = true,
            Some(_) => self.nodes[node].accepts = true,
            None => {}
        }
    }

    pub fn text(&self, node: usize) -> &str {
        self.nodes[node].text.as_deref().unwrap_or(self.ids.get(node))
    }
}
