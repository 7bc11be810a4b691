//! The usual layout, in ranks. Edges that lead back or into a sink give way to the others.

use super::Skeleton;
use crate::automaton::StateId;
use crate::draw::dot::Options;
use crate::draw::dot::drawing::Drawing;

/// A state that so many others lead into, and that leads nowhere else, is a *sink*: the dead state,
/// or the name that every keyword falls back on.
const LEAST_WAYS_INTO_SINK: usize = 6;

/// The room that an arrowhead needs on the border of a sink, and the most for all, in inches.
const ARROWHEAD: f64 = 0.13;
const LARGEST_SINK: f64 = 6.0;

pub(super) fn arrange(drawing: &mut Drawing, skeleton: &Skeleton, options: &Options) {
    let is_sink = |state: StateId| {
        let stays = matches!(skeleton.graph.edges(state), [only] if only.to == state);
        stays && skeleton.ways_in[state] >= LEAST_WAYS_INTO_SINK
    };
    let has_sink = drawing.nodes.iter().any(|node| is_sink(node.state));
    // Each edge into a sink takes a lane of its own.
    drawing.attributes.push(format!("nodesep={}, ranksep=0.3", if has_sink { 0.2 } else { 0.35 }));

    // A sink is drawn long, so that its arrowheads stay apart.
    let across = if options.direction.is_horizontal() { "height" } else { "width" };
    for node in drawing.nodes.iter_mut().filter(|node| is_sink(node.state)) {
        let length = f64::min(ARROWHEAD * skeleton.ways_in[node.state] as f64, LARGEST_SINK);
        for attribute in &mut node.attributes {
            if attribute == "shape=doublecircle" {
                *attribute = "peripheries=2".to_owned();
            }
        }
        if !node.attributes.iter().any(|it| it.starts_with("shape=")) {
            node.attributes.push("shape=ellipse".to_owned());
        }
        node.attributes.push(format!("{across}={length:.2}"));
    }

    let faint = options.theme.palette().faint;
    for edge in &mut drawing.edges {
        if is_sink(edge.to) && edge.from == edge.to {
            let [tail, head] = options.direction.rear();
            edge.set(format!("tailport={tail}, headport={head}"));
        } else if is_sink(edge.to) {
            if !edge.is_traced {
                edge.set(format!("color=\"{faint}\", penwidth=0.6, arrowsize=0.6"));
            }
        } else if edge.from != edge.to && !skeleton.is_forward(edge.from, edge.to) {
            edge.set("weight=0");
        } else if has_sink {
            edge.set("weight=100");
        }
    }
}
