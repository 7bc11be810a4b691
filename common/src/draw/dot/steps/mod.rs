//! Pictures of the steps of a construction, as DOT.

mod ambiguity;
mod computation;
mod elimination;
mod syntax_tree;

use super::Theme;
use super::quote::quote;
use super::style::Palette;
use crate::automaton::{Limits, Nfa, Result};
use crate::regex::backtrack::Cost;
use crate::regex::{Options, Pattern, print};
use crate::text::shorten;

/// The width, in characters, at which a label is broken into lines.
const LINE_WIDTH: usize = 32;
/// The number of lines after which a label is cut short.
const MOST_LINES: usize = 8;

/// Steps that have a picture.
#[derive(Clone, Copy)]
#[non_exhaustive]
pub enum Steps<'a> {
    /// The syntax tree of some patterns. For `followpos`, each node stands between its sets of positions.
    SyntaxTree(&'a [Pattern<'a>], &'a Options),
    /// The tree of all runs of an automaton on a word.
    Computation(&'a Nfa, &'a [u8]),
    /// An automaton before state elimination, and after each removal.
    Elimination(&'a Nfa, &'a print::Options),
    /// The loops that make a pattern slow.
    AmbiguousLoops(&'a Cost<'a>),
}

impl Steps<'_> {
    /// One or more graphs.
    pub fn to_dot(self, limits: &Limits) -> Result<String> {
        match self {
            Self::SyntaxTree(patterns, options) => {
                syntax_tree::syntax_tree(patterns, options, limits)
            }
            Self::Computation(nfa, word) => computation::computation_tree(nfa, word, limits),
            Self::Elimination(nfa, options) => elimination::eliminations(nfa, options, limits),
            Self::AmbiguousLoops(cost) => ambiguity::ambiguous_loops(cost, limits),
        }
    }
}

/// The text of one or more graphs.
struct Graphs<'a> {
    text: String,
    palette: Palette,
    limits: &'a Limits,
}

impl<'a> Graphs<'a> {
    fn new(limits: &'a Limits) -> Self {
        Self { text: String::new(), palette: Theme::Light.palette(), limits }
    }

    fn open(&mut self, name: &str, title: &str, attributes: &str) -> Result<()> {
        self.text += &format!("digraph {name} {{\n{}\n", self.palette.defaults());
        self.add(format!("graph [label={}, labelloc=t, {attributes}]", quote(title)))
    }

    fn add(&mut self, statement: impl AsRef<str>) -> Result<()> {
        self.text.extend(["  ", statement.as_ref(), ";\n"]);
        self.limits.check_memory(2 * self.text.len())
    }

    fn close(&mut self) {
        self.text += "}\n";
    }

    /// The attributes of a state that shows `name`.
    fn state(&self, name: &str, accepts: bool) -> String {
        let shape = if name.chars().count() > 3 { ", shape=ellipse" } else { "" };
        let rings = format!(", peripheries=2, fillcolor=\"{}\"", self.palette.accepting_fill);
        format!("{}{shape}{}", label("label", name), if accepts { &rings } else { "" })
    }
}

/// The attribute `key` for a text that may be long. What is cut off stays in a tooltip.
fn label(key: &str, text: &str) -> String {
    let short = shorten(text, LINE_WIDTH * MOST_LINES);
    let letters: Vec<char> = short.chars().collect();
    let lines: Vec<String> = letters.chunks(LINE_WIDTH).map(String::from_iter).collect();
    let tooltip = if short == text { String::new() } else { format!(", tooltip={}", quote(text)) };
    format!("{key}={}{tooltip}", quote(&lines.join("\n")))
}

fn coloured(colour: &str) -> String {
    format!(", color=\"{colour}\", fontcolor=\"{colour}\", penwidth=2")
}
