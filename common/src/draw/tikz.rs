//! A LaTeX document with a picture for TikZ's `automata` library.

use std::cmp::Ordering;
use std::io::{self, Write};

use hashbrown::HashSet;

use super::arrows::{arrows, state_lines};
use super::layout::{Place, places};
use crate::automaton::Nfa;
use crate::text::markup::latex;

const OPENING: &str = r"\documentclass{article}
\usepackage{tikz}
\usetikzlibrary{automata}
\pagestyle{empty}
\begin{document}
\sbox0{%
\begin{tikzpicture}[->, >=stealth, auto, semithick, initial text=, every state/.style={align=center}]";

const CLOSING: &str = r"\end{tikzpicture}}
\noindent\ifdim\wd0>\linewidth\resizebox{\linewidth}{!}{\usebox0}\else\usebox0\fi
\end{document}";

/// In centimetres. A TeX dimension ends at about 575, so a large picture is drawn closer.
const STEP: f64 = 2.4;
const MOST_EXTENT: f64 = 400.0;

pub(crate) fn write(nfa: &Nfa, out: &mut dyn Write) -> io::Result<()> {
    let places = places(nfa);
    let lines: Vec<Vec<String>> = nfa.states().map(|state| state_lines(nfa, state)).collect();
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

    writeln!(out, "{OPENING}")?;
    for state in nfa.states() {
        let initial = if nfa.starts.binary_search(&state).is_ok() { ", initial" } else { "" };
        let accepting = if nfa.is_accepting(state) { ", accepting" } else { "" };
        let is_long = lines[state].iter().any(|line| line.chars().count() > 3);
        let shape = if is_long { ", rectangle, rounded corners=8pt" } else { "" };
        let (x, y) =
            (step * places[state].column as f64, 0.0 - step * places[state].half_row as f64 / 2.0);
        let text: Vec<String> = lines[state].iter().map(|line| latex(line)).collect();
        writeln!(
            out,
            "  \\node[state{initial}{accepting}{shape}] (s{}) at ({x:.1}, {y:.1}) {{{}}};",
            state.0,
            text.join(r"\\")
        )?;
    }
    let lowest = places.iter().map(|place| place.half_row).max().unwrap_or(0);
    let joined: HashSet<_> = nfa.all_edges().map(|(from, edge)| (from, edge.to)).collect();
    for from in nfa.states() {
        for (arrow, to) in arrows(nfa, from) {
            let course = course(places[from], places[to], joined.contains(&(to, from)), lowest);
            writeln!(
                out,
                "  \\path (s{}) edge{course} node {{{}}} (s{});",
                from.0,
                latex(&arrow.caption(&nfa.alphabet)),
                to.0
            )?;
        }
    }
    writeln!(out, "{CLOSING}")
}

/// How an edge runs. Loops and long edges swing away from the middle row, to miss the other states.
fn course(from: Place, to: Place, has_return: bool, lowest: usize) -> String {
    let is_forward = from.column < to.column;
    let goes_below = match (from.half_row + to.half_row).cmp(&lowest) {
        Ordering::Equal => from.column > to.column,
        side => side.is_gt(),
    };
    match from.column.abs_diff(to.column) {
        0 if goes_below => "[loop below]".to_owned(),
        0 => "[loop above]".to_owned(),
        1 if has_return => "[bend left=18]".to_owned(),
        1 => String::new(),
        distance => {
            let angle =
                (30 + 4 * distance).min(60) + if lowest > 0 && !is_forward { 14 } else { 0 };
            if goes_below == is_forward {
                format!("[bend right={angle}, swap]")
            } else {
                format!("[bend left={angle}]")
            }
        }
    }
}
