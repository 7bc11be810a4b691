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

/// Where a rank stands once the picture is wrapped.
#[derive(Clone, Copy)]
struct Place {
    row: usize,
    column: usize,
}

/// What one rank adds to a row.
#[derive(Clone, Copy, Default)]
struct Extent {
    /// The room, in points, for its nodes, and for the labels between it and the next rank.
    nodes: f64,
    labels: f64,
    /// How many edges pass from it to the next rank.
    crossing: usize,
}

impl Extent {
    fn length(&self) -> f64 {
        self.nodes + self.labels + GAP
    }
}

pub(super) fn arrange(drawing: &mut Drawing, skeleton: &Skeleton, direction: Direction) {
    let rank = longest_path_ranks(skeleton);
    let rows = rows(&extents(drawing, &rank, direction));
    if rows.len() < 2 {
        return;
    }

    let mut place = Vec::new();
    for (row, ranks) in rows.into_iter().enumerate() {
        place.extend((0..ranks.len()).map(|column| Place { row, column }));
    }
    for edge in &mut drawing.edges {
        let from = place[rank[edge.from]];
        let to = place[rank[edge.to]];
        edge.is_reversed = from.row != to.row && to.column < from.column;
        if from.row != to.row {
            edge.attributes
                .retain(|text| !text.starts_with("weight=") && !text.starts_with("minlen="));
            edge.set(format!("weight=0, minlen={}", from.column.abs_diff(to.column)));
        } else if from.column < to.column {
            edge.attributes.retain(|text| !text.starts_with("minlen="));
            edge.set(format!("minlen={}", to.column - from.column));
        }
    }
    // An edge within a rank orders its ends, and so puts each row under the one before.
    let mut firsts: Vec<StateId> = drawing.nodes.iter().map(|node| node.state).collect();
    firsts.retain(|&state| place[rank[state]].column == 0);
    firsts.sort_by_key(|&state| rank[state]);
    firsts.dedup_by_key(|state| rank[*state]);
    for pair in firsts.windows(2) {
        let mut edge = Edge::new(pair[0], String::new(), pair[1]);
        edge.set("minlen=0");
        drawing.edges.push(edge);
    }
}

/// For each state, the length of the longest path of the skeleton that ends there.
fn longest_path_ranks(skeleton: &Skeleton) -> Vec<usize> {
    let mut rank = vec![0; skeleton.postorder.len()];
    for &from in skeleton.postorder.iter().rev() {
        for to in skeleton.successors(from) {
            rank[to] = usize::max(rank[to], rank[from] + 1);
        }
    }
    rank
}

fn extents(drawing: &Drawing, rank: &[usize], direction: Direction) -> Vec<Extent> {
    let along =
        |(width, height): (f64, f64)| if direction.is_horizontal() { width } else { height };
    let count = rank.iter().max().map_or(0, |last| last + 1);
    let mut extents = vec![Extent::default(); count];
    for node in &drawing.nodes {
        let widest = &mut extents[rank[node.state]].nodes;
        *widest = f64::max(*widest, along(node_size(&node.text)));
    }
    for edge in &drawing.edges {
        let low = rank[edge.from].min(rank[edge.to]);
        let high = rank[edge.from].max(rank[edge.to]);
        // The label of a loop stands over its node, and any other at the middle of its edge.
        let widest = if low == high {
            &mut extents[low].nodes
        } else {
            &mut extents[(low + high - 1) / 2].labels
        };
        *widest = f64::max(*widest, along(text_size(&edge.text)));
        for extent in &mut extents[low..high] {
            extent.crossing += 1;
        }
    }
    extents
}

/// The ranks of each row. The rows are about equally long.
fn rows(extents: &[Extent]) -> Vec<Range<usize>> {
    let mut rest: f64 = extents.iter().map(Extent::length).sum();
    let most_cut = if rest > TOO_LONG { MOST_CUT } else { 1 };
    let mut rows = Vec::new();
    let mut first = 0;
    let mut longest_uncut = LONGEST_ROW;
    while rest > longest_uncut
        && let Some(cut) = best_cut(&extents[first..], rest, most_cut)
    {
        rows.push(first..first + cut.ranks);
        first += cut.ranks;
        rest -= cut.length;
        longest_uncut = ROW;
    }
    rows.push(first..extents.len());
    rows
}

/// A way to end a row.
#[derive(Clone, Copy)]
struct Cut {
    ranks: usize,
    length: f64,
    cost: f64,
}

/// Where to end the first row of `extents`, whose lengths add up to `total`.
fn best_cut(extents: &[Extent], total: f64, most_cut: usize) -> Option<Cut> {
    let aim = total / (total / ROW).ceil();
    let mut length = 0.0;
    let mut best: Option<Cut> = None;
    for (extent, ranks) in extents.iter().zip(1..extents.len()) {
        length += extent.length();
        // One more edge across the cut is as bad as a row that is a quarter too long or too short.
        let cost = extent.crossing as f64 + 4.0 * (length - aim).abs() / aim;
        let is_allowed = extent.crossing <= most_cut && length.min(total - length) > aim / 3.0;
        if is_allowed && best.is_none_or(|best| cost < best.cost) {
            best = Some(Cut { ranks, length, cost });
        }
        if length > LONGEST_ROW && best.is_some() {
            break;
        }
    }
    best
}
