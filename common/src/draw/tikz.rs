//! A LaTeX document with a picture for TikZ's `automata` library.
//!
//! The states stand on a grid. Its rows are counted downwards in half steps, so that a short column can
//! be centred. An edge is straight, or bent to miss the states and edges in its way.

use std::cmp::Ordering;
use std::io::{self, Write};

use hashbrown::HashSet;

use super::arrows::{Arrow, arrows, state_lines};
use super::curves::{Curve, Point, Spot, spots};
use super::layout::{Place, places};
use crate::automaton::{Nfa, StateId, letters};
use crate::text::markup::latex;

const OPENING: &str = r"\documentclass{article}
\usepackage{tikz}
\usetikzlibrary{automata}
\pagestyle{empty}
\begin{document}
\sbox0{%
\begin{tikzpicture}[->, >=stealth, auto, semithick, initial text=, every state/.style={align=center}]";

const CLOSING: &str = r"\end{tikzpicture}}
\noindent\ifdim\wd0>\linewidth\resizebox{\linewidth}{!}{\usebox0}\else\usebox0\fi";

/// The distance between columns, in centimetres, for labels of up to [`SHORT_LABEL`] characters.
const STEP: f64 = 2.4;
const SHORT_LABEL: usize = 4;
/// What each further character adds to it.
const LETTER_WIDTH: f64 = 0.2;
/// A TeX dimension ends at about 575 cm, so a picture that would exceed this is drawn closer.
const MOST_EXTENT: f64 = 400.0;
/// That of a state.
const RADIUS: f64 = 0.45;

// The bends, in degrees.
/// Parts two edges between neighbours.
const PAIR_BEND: f64 = 18.0;
/// A longer edge bends by the first, and by the second for each column that it spans, up to the third.
const LONG_BEND: usize = 30;
const BEND_PER_COLUMN: usize = 4;
const MOST_BEND: usize = 60;
/// Among several rows, an edge that leads back bends by this more, to miss those that lead on.
const BACK_BEND: usize = 14;

/// With `has_key`, the states have letters, and their names are listed under the picture.
pub(crate) fn write(nfa: &Nfa, has_key: bool, out: &mut dyn Write) -> io::Result<()> {
    let places = places(nfa);
    let mut lines: Vec<Vec<String>> = nfa.states().map(|state| state_lines(nfa, state)).collect();
    let mut key = String::new();
    for state in nfa.states().filter(|_| has_key) {
        let letter = letters(state.index());
        let name = latex(&std::mem::replace(&mut lines[state][0], letter.clone()));
        key += &format!("\\par\\noindent {letter} = {}\n", name.replace(',', ",\\allowbreak{}"));
    }
    let captions = nfa
        .states()
        .flat_map(|from| arrows(nfa, from))
        .map(|(arrow, _)| arrow.caption(&nfa.alphabet));
    let widest = captions
        .chain(lines.iter().flatten().cloned())
        .map(|text| text.chars().count())
        .max()
        .unwrap_or(0);
    let extent =
        places.iter().map(|place| place.column.max(place.half_row / 2) + 1).max().unwrap_or(1);
    let step = (STEP + LETTER_WIDTH * widest.saturating_sub(SHORT_LABEL) as f64)
        .min(MOST_EXTENT / extent as f64);

    // A minus sign alone would give the first row as -0.0.
    let point =
        |place: &Place| [step * place.column as f64, 0.0 - step * place.half_row as f64 / 2.0];
    let points: Vec<Point> = places.iter().map(point).collect();

    writeln!(out, "{OPENING}")?;
    for state in nfa.states() {
        let initial = if nfa.starts.binary_search(&state).is_ok() { ", initial" } else { "" };
        let accepting = if nfa.is_accepting(state) { ", accepting" } else { "" };
        let is_long = lines[state].iter().any(|line| line.chars().count() > 3);
        let shape = if is_long { ", rectangle, rounded corners=8pt" } else { "" };
        let [x, y] = points[state];
        let text: Vec<String> = lines[state].iter().map(|line| name(line)).collect();
        writeln!(
            out,
            "  \\node[state{initial}{accepting}{shape}] (s{}) at ({x:.1}, {y:.1}) {{{}}};",
            state.0,
            text.join(r"\\")
        )?;
    }
    let last_half_row = places.iter().map(|place| place.half_row).max().unwrap_or(0);
    let joined: HashSet<_> = nfa.all_edges().map(|(from, edge)| (from, edge.to)).collect();
    let mut edges = Vec::new();
    for from in nfa.states() {
        edges.extend(arrows(nfa, from).into_iter().map(|(arrow, to)| (from, arrow, to)));
    }
    let curve = |&(from, _, to): &(StateId, Arrow, StateId)| {
        let bend = bend(places[from], places[to], joined.contains(&(to, from)), last_half_row);
        Curve::bent([points[from], points[to]], [RADIUS; 2], bend)
    };
    let curves: Vec<Curve> = edges.iter().filter(|(from, _, to)| from != to).map(curve).collect();
    // One for each edge that is not a loop, in order, with the spot for its label.
    let mut courses = curves.iter().zip(spots(&curves, &points, RADIUS));
    for (from, arrow, to) in edges {
        let mut way = String::new();
        let mut spot = String::new();
        if from == to {
            way += if goes_below(places[from], places[to], last_half_row) {
                "[loop below]"
            } else {
                "[loop above]"
            };
        } else if let Some((Curve { bend, .. }, Spot { position, is_right })) = courses.next() {
            if *bend != 0.0 {
                way =
                    format!("[bend {}={}]", if *bend < 0.0 { "right" } else { "left" }, bend.abs());
            }
            if position != 0.5 || is_right {
                spot = format!("[pos={position}{}]", if is_right { ", swap" } else { "" });
            }
        }
        let label = latex(&arrow.caption(&nfa.alphabet));
        writeln!(out, "  \\path (s{}) edge{way} node{spot} {{{label}}} (s{});", from.0, to.0)?;
    }
    writeln!(out, "{CLOSING}\n{key}\\end{{document}}")
}

/// A letter with a number after it is set as a formula, with an index.
fn name(text: &str) -> String {
    let mut letters = text.chars();
    let first = letters.next().filter(char::is_ascii_alphabetic);
    let index = letters.as_str().strip_prefix('_').unwrap_or(letters.as_str());
    match first.filter(|_| index.bytes().all(|it| it.is_ascii_digit())).map(|it| (it, index.len()))
    {
        Some((letter, 1)) => format!("${letter}_{index}$"),
        Some((letter, 2..)) => format!("${letter}_{{{index}}}$"),
        _ => latex(text),
    }
}

/// Loops and long edges swing away from the middle row, to miss the other states.
fn goes_below(from: Place, to: Place, last_half_row: usize) -> bool {
    match (from.half_row + to.half_row).cmp(&last_half_row) {
        Ordering::Equal => from.column > to.column,
        side => side.is_gt(),
    }
}

/// How far an edge bends to the left, in degrees.
fn bend(from: Place, to: Place, has_return: bool, last_half_row: usize) -> f64 {
    let is_forward = from.column < to.column;
    match from.column.abs_diff(to.column) {
        ..=1 if has_return => PAIR_BEND,
        ..=1 => 0.0,
        distance => {
            let angle = (LONG_BEND + BEND_PER_COLUMN * distance).min(MOST_BEND)
                + if last_half_row > 0 && !is_forward { BACK_BEND } else { 0 };
            if goes_below(from, to, last_half_row) == is_forward {
                -(angle as f64)
            } else {
                angle as f64
            }
        }
    }
}
