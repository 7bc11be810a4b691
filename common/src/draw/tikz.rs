//! A LaTeX document with a picture for TikZ's `automata` library.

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

/// In centimetres. A TeX dimension ends at about 575, so a large picture is drawn closer.
const STEP: f64 = 2.4;
const MOST_EXTENT: f64 = 400.0;
const RADIUS: f64 = 0.45;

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
    let step = (STEP + 0.2 * widest.saturating_sub(4) as f64).min(MOST_EXTENT / extent as f64);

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
    let lowest = places.iter().map(|place| place.half_row).max().unwrap_or(0);
    let joined: HashSet<_> = nfa.all_edges().map(|(from, edge)| (from, edge.to)).collect();
    let mut edges = Vec::new();
    for from in nfa.states() {
        edges.extend(arrows(nfa, from).into_iter().map(|(arrow, to)| (from, arrow, to)));
    }
    let curve = |&(from, _, to): &(StateId, Arrow, StateId)| {
        let bend = bend(places[from], places[to], joined.contains(&(to, from)), lowest);
        Curve::bent([points[from], points[to]], [RADIUS; 2], bend)
    };
    let curves: Vec<Curve> = edges.iter().filter(|edge| edge.0 != edge.2).map(curve).collect();
    let mut courses = curves.iter().zip(spots(&curves, &points, RADIUS));
    for (from, arrow, to) in edges {
        let mut way = String::new();
        let mut spot = String::new();
        if from == to {
            way += if goes_below(places[from], places[to], lowest) {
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
fn goes_below(from: Place, to: Place, lowest: usize) -> bool {
    match (from.half_row + to.half_row).cmp(&lowest) {
        Ordering::Equal => from.column > to.column,
        side => side.is_gt(),
    }
}

/// How far an edge bends to the left, in degrees.
fn bend(from: Place, to: Place, has_return: bool, lowest: usize) -> f64 {
    let is_forward = from.column < to.column;
    match from.column.abs_diff(to.column) {
        ..=1 if has_return => 18.0,
        ..=1 => 0.0,
        distance => {
            let angle =
                (30 + 4 * distance).min(60) + if lowest > 0 && !is_forward { 14 } else { 0 };
            if goes_below(from, to, lowest) == is_forward { -(angle as f64) } else { angle as f64 }
        }
    }
}
