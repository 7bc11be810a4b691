//! Hints that tell Graphviz how a picture should be laid out.

mod grid;
mod ranked;
mod thompson;
mod wrap;

use super::Options;
use super::drawing::Drawing;
use crate::algorithms::reach::postorder;
use crate::automaton::{Alphabet, Builder, Nfa, StateId};

pub(super) fn arrange(drawing: &mut Drawing, nfa: &Nfa, options: &Options, is_compact: bool) {
    if !is_compact && grid::arrange(drawing, nfa, options) {
        return;
    }
    let skeleton = Skeleton::new(drawing, nfa);
    if thompson::fits(nfa) {
        thompson::arrange(drawing, &skeleton);
    } else {
        ranked::arrange(drawing, &skeleton, options);
    }
    if is_compact {
        wrap::arrange(drawing, &skeleton, options.direction);
    }
}

/// The edges of a drawing without their labels.
struct Skeleton {
    graph: Nfa,
    /// The states in the order in which a depth-first search is done with them, and the place of
    /// each in that order.
    postorder: Vec<StateId>,
    finished: Vec<usize>,
    /// How many forward edges enter each state.
    ways_in: Vec<usize>,
}

impl Skeleton {
    fn new(drawing: &Drawing, nfa: &Nfa) -> Self {
        let mut builder = Builder::new(Alphabet::default());
        builder.add_states(nfa.state_count());
        for root in nfa.roots() {
            builder.add_start(root);
        }
        for edge in &drawing.edges {
            builder.add_empty(edge.from, edge.to);
        }
        let graph = builder.finish();
        let postorder = postorder(&graph);
        let mut finished = vec![0; postorder.len()];
        let mut ways_in = vec![0; postorder.len()];
        for (time, &state) in postorder.iter().enumerate() {
            finished[state] = time;
        }
        for (from, edge) in graph.all_edges() {
            ways_in[edge.to] += usize::from(finished[edge.to] < finished[from]);
        }
        Self { graph, postorder, finished, ways_in }
    }

    /// Whether an edge is neither a loop nor closes a cycle.
    fn is_forward(&self, from: StateId, to: StateId) -> bool {
        self.finished[to] < self.finished[from]
    }

    /// The targets of the forward edges from `from`, in the order of their numbers.
    fn successors(&self, from: StateId) -> impl Iterator<Item = StateId> {
        let targets = self.graph.edges(from).iter().map(|edge| edge.to);
        targets.filter(move |&to| self.is_forward(from, to))
    }
}

/// About how wide and high Graphviz sets `text`, in points. It may use a font as wide as Verdana.
fn text_size(text: &str) -> (f64, f64) {
    let widest = text.lines().map(|line| line.chars().count()).max().unwrap_or(0);
    (7.6 * widest as f64, 15.0 * text.lines().count() as f64)
}

/// The same for the circle or ellipse round `text`.
fn node_size(text: &str) -> (f64, f64) {
    let (width, height) = text_size(text);
    (f64::max(40.0, 1.42 * width + 8.0), f64::max(40.0, 1.42 * height + 14.0))
}
