//! The usual layout, in ranks. Edges that lead back or into a sink give way to the others.

use super::Skeleton;
use crate::automaton::StateId;
use crate::draw::dot::Options;
use crate::draw::dot::drawing::{Drawing, Edge};

/// The fewest predecessors of a *sink*, a state that many lead into and that leads nowhere else:
/// the dead state, or the name that every keyword falls back on.
const LEAST_WAYS_INTO_SINK: usize = 6;
/// The fewest predecessors of a sink that is drawn as a bar. A circle has no room for their arrows.
const LEAST_WAYS_INTO_BAR: usize = 10;

/// A picture with more states cannot afford wide spacing.
const MOST_SPACED: usize = 12;

/// The room that each edge into a sink takes, and the most for all, in inches.
const LANE: f64 = 0.36;
const LARGEST_SINK: f64 = 40.0;

/// The number of edges for which a state gets one rank of room, up to a limit.
const FAN_PER_RANK: usize = 4;
const LONGEST_FAN: usize = 10;

pub(super) fn arrange(drawing: &mut Drawing, skeleton: &Skeleton, options: &Options) {
    let is_sink = |state: StateId| {
        let stays = matches!(skeleton.graph.edges(state), [only] if only.to == state);
        stays && skeleton.ways_in[state] >= LEAST_WAYS_INTO_SINK
    };
    let has_sink = drawing.nodes.iter().any(|node| is_sink(node.state));
    let leads_back = |edge: &Edge| edge.from != edge.to && !skeleton.is_forward(edge.from, edge.to);
    let spacing = if has_sink {
        // Each edge into a sink takes a lane of its own.
        "graph [nodesep=0.2, ranksep=0.3]"
    } else if drawing.nodes.len() <= MOST_SPACED && drawing.edges.iter().any(leads_back) {
        // An arrowhead next to the tail of another edge makes that edge look two-headed.
        "graph [nodesep=0.35, ranksep=0.55]; node [width=0.6, height=0.6]"
    } else {
        "graph [nodesep=0.3, ranksep=0.3]"
    };
    drawing.defaults.push(spacing.to_owned());

    let is_bar = |state: StateId| is_sink(state) && skeleton.ways_in[state] >= LEAST_WAYS_INTO_BAR;
    // A bar is drawn across all of its lanes, so that the arrowheads stay apart.
    let across = if options.direction.is_horizontal() { "height" } else { "width" };
    for node in drawing.nodes.iter_mut().filter(|node| is_bar(node.state)) {
        let length = f64::min(LANE * skeleton.ways_in[node.state] as f64, LARGEST_SINK);
        if node.attributes.iter().any(|it| it == "shape=doublecircle") {
            node.attributes.push("peripheries=2".to_owned());
        }
        node.attributes.retain(|it| !it.starts_with("shape="));
        node.attributes.push("shape=box, margin=\"0.1,0.05\"".to_owned());
        node.attributes.push(format!("{across}={length:.2}"));
    }

    // The edges of a fan need room to spread, or they would run together.
    let fan = |width: usize| (width / FAN_PER_RANK).min(LONGEST_FAN);
    let faint = options.theme.palette().faint;
    for edge in &mut drawing.edges {
        let length = fan(skeleton.graph.edges(edge.from).len()).max(fan(skeleton.ways_in[edge.to]));
        if length > 1 && !is_sink(edge.to) && skeleton.is_forward(edge.from, edge.to) {
            edge.set(format!("minlen={length}"));
        }
        if is_sink(edge.to) && edge.from == edge.to {
            edge.set(format!("tailport={0}, headport={0}", options.direction.rear()));
        } else if is_sink(edge.to) {
            if !edge.is_traced {
                edge.set(format!("color=\"{faint}\", penwidth=0.6, arrowsize=0.6"));
            }
        } else if leads_back(edge) {
            edge.set("weight=0");
        } else if has_sink {
            edge.set("weight=100");
        }
    }
}
