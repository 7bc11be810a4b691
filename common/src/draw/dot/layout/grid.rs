//! A product of two automata as a grid: a row for each state of the first, and a column for each
//! state of the second.
//!
//! `dot` cannot keep nodes in a grid, so every place is worked out here, and the graph asks for the
//! layout engine that takes places as they are given.

use hashbrown::{HashMap, HashSet};

use super::text_size;
use crate::automaton::{Nfa, StateId, natural_order};
use crate::draw::curves::{Curve, Point, bearing, distance, spots, towards};
use crate::draw::dot::drawing::Drawing;
use crate::draw::dot::{Direction, Options};

/// The most cells that a grid may have: in all, and for each state.
const MOST_CELLS: usize = 64;
const CELLS_PER_STATE: usize = 3;
/// The widest text in a state or on an edge, in points.
const WIDEST_TEXT: f64 = 80.0;

/// Whoever sets one of these attributes wants Graphviz to find the places.
const GEOMETRY: [&str; 12] = [
    "layout", "rankdir", "splines", "nodesep", "ranksep", "shape", "width", "height", "margin",
    "fontsize", "minlen", "pos",
];

/// Points for each unit of [`Curve`], whose text is smaller than Graphviz's.
const SCALE: f64 = 40.0;
const ARROWHEAD: f64 = 7.5 / SCALE;
const SECOND_RING: f64 = 4.0 / SCALE;

/// The bends that are tried for an edge, and the directions for a loop, in degrees.
const BENDS: [f64; 9] = [0.0, 14.0, -14.0, 28.0, -28.0, 38.0, -38.0, 50.0, -50.0];
const LOOPS: [f64; 8] = [90.0, 0.0, 270.0, 180.0, 45.0, 135.0, 315.0, 225.0];

/// Does nothing, and returns `false`, unless the drawing is a product that suits a grid.
pub(super) fn arrange(drawing: &mut Drawing, nfa: &Nfa, options: &Options) -> bool {
    let mut given = options.graph.iter().chain(&options.node).chain(&options.edge);
    let has_geometry = given.any(|(name, _)| GEOMETRY.contains(&name.as_str()));
    let node_width = drawing.nodes.iter().map(|node| text_width(&node.text)).fold(0.0, f64::max);
    let label_width = drawing.edges.iter().map(|edge| text_width(&edge.text)).fold(0.0, f64::max);
    let is_simple = nfa.starts.len() == 1 && !nfa.is_scanner() && options.around.is_none();
    if has_geometry || !is_simple || node_width.max(label_width) > WIDEST_TEXT {
        return false;
    }
    let Some(cells) = cells(drawing, nfa) else { return false };

    let radius = f64::max(18.0, node_width / 2.0 + 5.0) / SCALE;
    let step = 2.0 * radius + 1.9 + label_width / SCALE;
    let centre = |&[row, column]: &[usize; 2]| {
        let down = step * row as f64;
        let along = step * column as f64;
        match options.direction {
            Direction::LeftToRight => [along, -down],
            Direction::RightToLeft => [-along, -down],
            Direction::TopToBottom => [down, -along],
            Direction::BottomToTop => [down, along],
        }
    };
    let centres: Vec<Point> = cells.iter().map(centre).collect();
    let states = drawing.nodes.iter().map(|node| node.state);
    let grid = Grid { nfa, radius, places: states.zip(centres.iter().copied()).collect() };

    drawing.defaults.push("graph [layout=nop2]".to_owned());
    for (node, &centre) in drawing.nodes.iter_mut().zip(&centres) {
        node.attributes.retain(|attribute| attribute != "shape=ellipse");
        let inches = 2.0 * radius * SCALE / 72.0;
        node.attributes
            .push(format!("fixedsize=true, width={inches:.2}, pos=\"{}\"", spell(centre)));
    }
    let start = grid.places[&nfa.starts[0]];
    let entry = towards(start, 150f64.to_radians(), radius + 0.7);
    let entry_line = Curve::bent([entry, start], [0.0, radius], 0.0).samples();
    drawing.statements.push(format!("start0 [pos=\"{}\"]", spell(entry)));
    if options.key {
        let widest = nfa.states().map(|state| text_width(&nfa.name(state))).fold(0.0, f64::max);
        let right = centres.iter().map(|centre| centre[0]).fold(0.0, f64::max);
        let middle = centres.iter().map(|centre| centre[1]).sum::<f64>() / centres.len() as f64;
        let place = [right + step + widest / SCALE / 2.0, middle];
        drawing.statements.push(format!("key [pos=\"{}\"]", spell(place)));
    }

    grid.place_edges(drawing, &centres, entry_line);
    true
}

fn text_width(text: &str) -> f64 {
    let (width, _) = text_size(text);
    width
}

fn spell([x, y]: Point) -> String {
    // Adding zero turns a negative zero into a plain one.
    format!("{},{}", (x * SCALE).round() + 0.0, (y * SCALE).round() + 0.0)
}

struct Grid<'a> {
    nfa: &'a Nfa,
    radius: f64,
    places: HashMap<StateId, Point>,
}

impl Grid<'_> {
    /// Gives each edge its curve and the place of its label. `entry_line` is the start arrow.
    fn place_edges(&self, drawing: &mut Drawing, centres: &[Point], entry_line: Vec<Point>) {
        // Short edges are placed first, and loops last, since they have the most choice.
        let length = |from, to| {
            if from == to { f64::MAX } else { distance(self.places[&from], self.places[&to]) }
        };
        drawing.edges.sort_by(|a, b| length(a.from, a.to).total_cmp(&length(b.from, b.to)));
        let pairs: HashSet<_> = drawing.edges.iter().map(|edge| (edge.from, edge.to)).collect();
        let mut curves = Vec::new();
        let mut lines = vec![entry_line];
        for edge in &drawing.edges {
            let mut curve =
                self.route(edge.from, edge.to, pairs.contains(&(edge.to, edge.from)), &lines);
            let (width, height) = text_size(&edge.text);
            let (letter_width, letter_height) = text_size("a");
            curve.label_reach =
                [width - letter_width, height - letter_height].map(|excess| excess / 2.0 / SCALE);
            lines.push(curve.samples());
            curves.push(curve);
        }
        let spots = spots(&curves, centres, self.radius);
        for ((edge, curve), spot) in drawing.edges.iter_mut().zip(&curves).zip(spots) {
            let [start, first, second, tip] = curve.points;
            let end = towards(tip, bearing(tip, second), ARROWHEAD);
            let points = [tip, start, first, second, end].map(spell).join(" ");
            edge.set(format!("pos=\"e,{points}\", lp=\"{}\"", spell(curve.label_at(spot))));
        }
    }

    /// The curve that best keeps clear of the other states, and of the `lines` that are there.
    fn route(&self, from: StateId, to: StateId, has_return: bool, lines: &[Vec<Point>]) -> Curve {
        let radius =
            |state| self.radius + if self.nfa.is_accepting(state) { SECOND_RING } else { 0.0 };
        let ends = [self.places[&from], self.places[&to]];
        let curves: Vec<Curve> = if from == to {
            LOOPS.iter().map(|&angle| Curve::looped(ends[0], radius(from), angle)).collect()
        } else {
            let bends = BENDS.iter().filter(|&&bend| bend != 0.0 || !has_return);
            bends.map(|&bend| Curve::bent(ends, [radius(from), radius(to)], bend)).collect()
        };
        let cost = |curve: &Curve| {
            let others = self.places.iter().filter(|(state, _)| ![from, to].contains(state));
            let mut cost = curve.bend.abs() as usize / 8;
            for point in curve.samples().into_iter().step_by(2) {
                let is_near = |other: &Point, limit: f64| distance(point, *other) < limit;
                cost += 50
                    * others
                        .clone()
                        .filter(|(_, centre)| is_near(centre, self.radius + 0.3))
                        .count();
                cost += lines
                    .iter()
                    .filter(|line| line.iter().any(|sample| is_near(sample, 0.2)))
                    .count();
            }
            cost
        };
        curves.into_iter().min_by_key(cost).expect("there are choices")
    }
}

/// The row and column of each node, if all are named as pairs and fill enough of a small grid.
fn cells(drawing: &Drawing, nfa: &Nfa) -> Option<Vec<[usize; 2]>> {
    if drawing.nodes.len() > MOST_CELLS || drawing.edges.len() > 4 * MOST_CELLS {
        return None;
    }
    let names: Vec<_> = drawing.nodes.iter().map(|node| nfa.name(node.state)).collect();
    let pairs: Vec<[&str; 2]> = names.iter().map(|name| pair(name)).collect::<Option<_>>()?;
    let axes = [0, 1].map(|side| {
        let mut axis: Vec<&str> = pairs.iter().map(|pair| pair[side]).collect();
        axis.sort_by(|a, b| natural_order(a, b).then(a.cmp(b)));
        axis.dedup();
        axis
    });
    let size = axes[0].len() * axes[1].len();
    let is_distinct = pairs.iter().collect::<HashSet<_>>().len() == pairs.len();
    let is_grid = axes.iter().all(|axis| axis.len() > 1) && is_distinct;
    let cell = |pair: &[&str; 2]| {
        [0, 1].map(|side| axes[side].iter().take_while(|name| **name != pair[side]).count())
    };
    (is_grid && size <= MOST_CELLS.min(CELLS_PER_STATE * pairs.len()))
        .then(|| pairs.iter().map(cell).collect())
}

/// The two parts of a name such as `(p,q)` or `({0,1},∅)`.
fn pair(name: &str) -> Option<[&str; 2]> {
    let inner = name.strip_prefix('(')?.strip_suffix(')')?;
    let mut depth = 0;
    for (at, letter) in inner.char_indices() {
        match letter {
            '(' | '{' => depth += 1,
            ')' | '}' => depth -= 1,
            ',' if depth == 0 => return Some([&inner[..at], &inner[at + 1..]]),
            _ => {}
        }
    }
    None
}
