//! Where along its edge a label goes, so that nothing strikes through it. Lengths are in centimetres.

pub(super) type Point = [f64; 2];

/// TikZ's own sizes: a state's radius, and how far along a bent edge its control points lie.
const RADIUS: f64 = 0.45;
const PULL: f64 = 0.3915;

/// From an edge to the middle of its label, and from there to whatever else is clear of it.
const OFFSET: f64 = 0.27;
const CLEAR: f64 = 0.3;

const SAMPLES: u32 = 60;
const POSITIONS: [f64; 7] = [0.5, 0.4, 0.6, 0.3, 0.7, 0.2, 0.8];

/// The search is quadratic, and a picture with more edges is past helping.
const MOST_EDGES: usize = 200;

/// An edge that is no loop.
pub(super) struct Curve {
    pub ends: [Point; 2],
    /// To the left, in degrees.
    pub bend: f64,
}

#[derive(Clone, Copy)]
pub(super) struct Spot {
    pub position: f64,
    pub is_right: bool,
}

fn distance(a: Point, b: Point) -> f64 {
    (a[0] - b[0]).hypot(a[1] - b[1])
}

fn towards(from: Point, angle: f64, length: f64) -> Point {
    [from[0] + length * angle.cos(), from[1] + length * angle.sin()]
}

fn bearing(from: Point, to: Point) -> f64 {
    (to[1] - from[1]).atan2(to[0] - from[0])
}

impl Curve {
    fn at(&self, time: f64) -> Point {
        let ([from, to], bend) = (self.ends, self.bend.to_radians());
        let (out, back) = (bearing(from, to) + bend, bearing(to, from) - bend);
        let (start, end) = (towards(from, out, RADIUS), towards(to, back, RADIUS));
        let pull = PULL * distance(start, end);
        let points = [start, towards(start, out, pull), towards(end, back, pull), end];
        let rest = 1.0 - time;
        let weights =
            [rest.powi(3), 3.0 * rest * rest * time, 3.0 * rest * time * time, time.powi(3)];
        [0, 1].map(|axis| {
            points.iter().zip(weights).map(|(point, weight)| point[axis] * weight).sum()
        })
    }

    fn label_at(&self, Spot { position, is_right }: Spot) -> Point {
        let (here, turn) = (self.at(position), if is_right { -90f64 } else { 90f64 });
        towards(here, bearing(here, self.at(position + 0.01)) + turn.to_radians(), OFFSET)
    }
}

/// For each curve, the spot nearest its middle and its outer side that is clear, or else the clearest.
pub(super) fn spots(curves: &[Curve], states: &[Point]) -> Vec<Spot> {
    let choices = |curve: &Curve| {
        let sides = [curve.bend < 0.0, curve.bend >= 0.0];
        POSITIONS
            .into_iter()
            .flat_map(move |position| sides.map(|is_right| Spot { position, is_right }))
    };
    if curves.len() > MOST_EDGES {
        return curves.iter().filter_map(|curve| choices(curve).next()).collect();
    }
    let times = || (0..=SAMPLES).map(|step| f64::from(step) / f64::from(SAMPLES));
    let lines: Vec<Vec<Point>> =
        curves.iter().map(|it| times().map(|time| it.at(time)).collect()).collect();
    let (mut spots, mut labels) = (Vec::new(), Vec::new());
    for (own, curve) in curves.iter().enumerate() {
        let room = |&spot: &Spot| {
            let centre = curve.label_at(spot);
            let others =
                lines.iter().enumerate().filter(|line| line.0 != own).flat_map(|line| line.1);
            let to_lines = others.map(|&point| distance(centre, point));
            let to_labels = labels.iter().map(|&label| distance(centre, label) - OFFSET);
            let to_states = states.iter().map(|&state| distance(centre, state) - RADIUS);
            to_lines.chain(to_labels).chain(to_states).fold(CLEAR, f64::min)
        };
        let best =
            choices(curve).min_by(|a, b| room(b).total_cmp(&room(a))).expect("there are choices");
        labels.push(curve.label_at(best));
        spots.push(best);
    }
    spots
}
