//! Finding the automaton in a Graphviz drawing.
//!
//! This crate has no parser for DOT. The caller makes a [`Graph`] of what it has parsed.
//!
//! ```
//! use statepipe_common::Limits;
//! use statepipe_common::formats::ReadOptions;
//! use statepipe_common::formats::dot::{Attributes, Edge, Graph, Node};
//!
//! // digraph { p -> p [label=a] }
//! let mut attributes = Attributes::default();
//! attributes.set("label", &"a".into(), false);
//! let mut graph = Graph::default();
//! graph.nodes.push(Node { id: "p".to_owned(), attributes: Attributes::default(), is_declared: false });
//! graph.edges.push(Edge { from: 0, to: 0, attributes, line: 1 });
//!
//! let mut options = ReadOptions::default();
//! options.start.push("p".to_owned());
//! options.accept.push("p".to_owned());
//! assert!(graph.read(&options, &Limits::default(), &mut Vec::new())?.is_match("aa"));
//! # Ok::<(), statepipe_common::Error>(())
//! ```

mod compact;
mod dialects;
mod entities;
mod graph;
mod read;
mod string;

pub use graph::{Attributes, Edge, Graph, Node};
