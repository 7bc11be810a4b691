//! Wrapping a long picture into rows, as a line of text wraps.
//!
//! The ranks are cut where few edges cross. An edge across a cut is reversed, and made as long as it
//! takes to put its head at the beginning of the next row.

use std::ops::Range;

use super::{Skeleton, node_size, text_size};
use crate::automaton::StateId;
use crate::draw::dot::Direction;
use crate::draw::dot::drawing::{Drawing, Edge};

/// A picture is wrapped if it is longer than this, in points. At that length, text of 14 points is
/// still 14 pixels high on a slide.
const LONGEST_ROW: f64 = 1900.0;
/// The length that rows then aim at.
const ROW: f64 = 1500.0;
/// The space on both sides of a label.
const GAP: f64 = 36.0;
/// The most edges that one cut may cross.
const MOST_CUT: usize = 3;
/// The length, in points, above which a cut may cross more than one edge.
const TOO_LONG: f64 = 2800.0;

pub(super) fn arrange(drawing: &mut Drawing, skeleton: &Skeleton, direction: Direction) {
    let mut rank = vec![0; skeleton.postorder.len()];
    for &from in skeleton.postorder.iter().rev() {
        for to in skeleton.successors(from) {
            rank[to] = usize::max(rank[to], rank[from] + 1);
        }
    }
    let along =
        |(width, height): (f64, f64)| if direction.is_horizontal() { width } else { height };
    let count = rank.iter().max().map_or(0, |last| last + 1);
    let (mut nodes, mut labels) = (vec![0.0; count], vec![0.0; count]);
    for node in &drawing.nodes {
        nodes[rank[node.state]] = f64::max(nodes[rank[node.state]], along(node_size(&node.text)));
    }
    // How many edges pass from each rank to the next.
    let mut crossing = vec![0; count];
    for edge in &drawing.edges {
        let (low, high) = (rank[edge.from].min(rank[edge.to]), rank[edge.from].max(rank[edge.to]));
        let widest = if low == high { &mut nodes[low] } else { &mut labels[(low + high - 1) / 2] };
        *widest = f64::max(*widest, along(text_size(&edge.text)));
        for passes in &mut crossing[low..high] {
            *passes += 1;
        }
    }
    let lengths: Vec<f64> =
        nodes.iter().zip(&labels).map(|(node, label)| node + label + GAP).collect();
    let rows = rows(&lengths, &crossing);
    if rows.len() < 2 {
        return;
    }

    let mut place = Vec::new();
    for (row, ranks) in rows.into_iter().enumerate() {
        place.extend((0..ranks.len()).map(|column| (row, column)));
    }
    for edge in &mut drawing.edges {
        let ((from_row, from), (to_row, to)) = (place[rank[edge.from]], place[rank[edge.to]]);
        edge.is_reversed = from_row != to_row && to < from;
        if from_row != to_row {
            edge.attributes.retain(|it| !it.starts_with("weight=") && !it.starts_with("minlen="));
            edge.set(format!("weight=0, minlen={}", from.abs_diff(to)));
        } else if from < to {
            edge.attributes.retain(|it| !it.starts_with("minlen="));
            edge.set(format!("minlen={}", to - from));
        }
    }
    // An edge within a rank orders its ends, and so puts each row under the one before.
    let mut firsts: Vec<StateId> = drawing.nodes.iter().map(|node| node.state).collect();
    firsts.retain(|&state| place[rank[state]].1 == 0);
    firsts.sort_by_key(|&state| rank[state]);
    firsts.dedup_by_key(|state| rank[*state]);
    for pair in firsts.windows(2) {
        let mut edge = Edge::new(pair[0], String::new(), pair[1]);
        edge.set("minlen=0");
        drawing.edges.push(edge);
    }
}

/// The ranks of each row. The rows are about equally long.
fn rows(lengths: &[f64], crossing: &[usize]) -> Vec<Range<usize>> {
    let mut rest: f64 = lengths.iter().sum();
    let most_cut = if rest > TOO_LONG { MOST_CUT } else { 1 };
    let (mut rows, mut first) = (Vec::new(), 0);
    while rest > if rows.is_empty() { LONGEST_ROW } else { ROW } {
        let aim = rest / (rest / ROW).ceil();
        // One more edge across the cut is as bad as a row that is a quarter too long or too short.
        let (mut length, mut best) = (0.0, None);
        for last in first..lengths.len() - 1 {
            length += lengths[last];
            let cost = crossing[last] as f64 + 4.0 * (length - aim).abs() / aim;
            let is_allowed = crossing[last] <= most_cut && length.min(rest - length) > aim / 3.0;
            if is_allowed && best.is_none_or(|(least, _, _)| cost < least) {
                best = Some((cost, last, length));
            }
            if length > LONGEST_ROW && best.is_some() {
                break;
            }
        }
        let Some((_, last, length)) = best else { break };
        rows.push(first..last + 1);
        (first, rest) = (last + 1, rest - length);
    }
    rows.push(first..lengths.len());
    rows
}
