//! Edges as Bézier curves, and where along them the labels go so that nothing strikes through them.
//!
//! Lengths are in centimetres, for text of 10 points.

pub(super) type Point = [f64; 2];

/// How far along a bent edge its control points lie. This is TikZ's own figure.
const PULL: f64 = 0.3915;

/// From an edge to the middle of its label, and from there to whatever else is clear of it.
const OFFSET: f64 = 0.27;
const CLEAR: f64 = 0.3;

const SAMPLES: u32 = 60;
const POSITIONS: [f64; 7] = [0.5, 0.4, 0.6, 0.3, 0.7, 0.2, 0.8];

/// The search is quadratic, and a picture with more edges is past helping.
const MOST_EDGES: usize = 200;

pub(super) struct Curve {
    /// The ends, and the two control points between them.
    pub points: [Point; 4],
    /// To the left, in degrees.
    pub bend: f64,
    /// How much further the label reaches sideways and upwards than one letter does.
    pub label_reach: [f64; 2],
}

#[derive(Clone, Copy)]
pub(super) struct Spot {
    pub position: f64,
    pub is_right: bool,
}

pub(super) fn distance(a: Point, b: Point) -> f64 {
    (a[0] - b[0]).hypot(a[1] - b[1])
}

pub(super) fn towards(from: Point, angle: f64, length: f64) -> Point {
    [from[0] + length * angle.cos(), from[1] + length * angle.sin()]
}

pub(super) fn bearing(from: Point, to: Point) -> f64 {
    (to[1] - from[1]).atan2(to[0] - from[0])
}

impl Curve {
    /// An edge between two states with these centres and radii.
    pub fn bent([from, to]: [Point; 2], radii: [f64; 2], bend: f64) -> Self {
        let out = bearing(from, to) + bend.to_radians();
        let back = bearing(to, from) - bend.to_radians();
        let start = towards(from, out, radii[0]);
        let end = towards(to, back, radii[1]);
        let pull = PULL * distance(start, end);
        let points = [start, towards(start, out, pull), towards(end, back, pull), end];
        Self { points, bend, label_reach: [0.0; 2] }
    }

    /// A loop that stands out from its state at `angle`, in degrees.
    pub fn looped(centre: Point, radius: f64, angle: f64) -> Self {
        let at = |turn: f64, length| towards(centre, (angle + turn).to_radians(), radius + length);
        let points = [at(17.0, 0.0), at(22.0, 0.9), at(-22.0, 0.9), at(-17.0, 0.0)];
        Self { points, bend: 0.0, label_reach: [0.0; 2] }
    }

    fn at(&self, time: f64) -> Point {
        let rest = 1.0 - time;
        let weights =
            [rest.powi(3), 3.0 * rest * rest * time, 3.0 * rest * time * time, time.powi(3)];
        [0, 1].map(|axis| {
            self.points.iter().zip(weights).map(|(point, weight)| point[axis] * weight).sum()
        })
    }

    /// Points along the curve, close enough together to stand for it.
    pub fn samples(&self) -> Vec<Point> {
        (0..=SAMPLES).map(|step| self.at(f64::from(step) / f64::from(SAMPLES))).collect()
    }

    /// The middle of the label.
    pub fn label_at(&self, Spot { position, is_right }: Spot) -> Point {
        let here = self.at(position);
        let turn = if is_right { -90f64 } else { 90f64 };
        let side = bearing(here, self.at(position + 0.01)) + turn.to_radians();
        let [wide, high] = self.label_reach;
        towards(here, side, OFFSET + wide * side.cos().abs() + high * side.sin().abs())
    }
}

/// For each curve, the spot nearest its middle and its outer side that is clear, or else the clearest.
pub(super) fn spots(curves: &[Curve], states: &[Point], radius: f64) -> Vec<Spot> {
    let choices = |curve: &Curve| {
        let sides = [curve.bend < 0.0, curve.bend >= 0.0];
        POSITIONS
            .into_iter()
            .flat_map(move |position| sides.map(|is_right| Spot { position, is_right }))
    };
    if curves.len() > MOST_EDGES {
        return curves.iter().filter_map(|curve| choices(curve).next()).collect();
    }
    let lines: Vec<Vec<Point>> = curves.iter().map(Curve::samples).collect();
    let mut spots = Vec::new();
    let mut labels = Vec::new();
    for (own, curve) in curves.iter().enumerate() {
        let room = |&spot: &Spot| {
            let [x, y] = curve.label_at(spot);
            let [wide, high] = curve.label_reach;
            let gap = |to: Point| {
                distance([to[0].clamp(x - wide, x + wide), to[1].clamp(y - high, y + high)], to)
            };
            let others =
                lines.iter().enumerate().filter(|line| line.0 != own).flat_map(|line| line.1);
            let to_lines = others.map(|&point| gap(point));
            let to_labels = labels.iter().map(|&(label, reach)| gap(label) - OFFSET - reach);
            let to_states = states.iter().map(|&state| gap(state) - radius);
            to_lines.chain(to_labels).chain(to_states).fold(CLEAR, f64::min)
        };
        let best =
            choices(curve).min_by(|a, b| room(b).total_cmp(&room(a))).expect("there are choices");
        labels.push((curve.label_at(best), curve.label_reach[0]));
        spots.push(best);
    }
    spots
}
