//! A LaTeX document with a picture for TikZ's `automata` library.

use std::io::{self, Write};

use hashbrown::HashSet;

use super::caption::{arrows, state_lines};
use super::layout::places;
use super::markup::latex;
use crate::automaton::Nfa;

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

pub(super) fn write(nfa: &Nfa, out: &mut dyn Write) -> io::Result<()> {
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
        let (x, y) =
            (step * places[state].column as f64, 0.0 - step * places[state].half_row as f64 / 2.0);
        let text: Vec<String> = lines[state].iter().map(|line| latex(line)).collect();
        writeln!(
            out,
            "  \\node[state{initial}{accepting}] (s{}) at ({x:.1}, {y:.1}) {{{}}};",
            state.0,
            text.join(r"\\")
        )?;
    }
    let joined: HashSet<_> = nfa.all_edges().map(|(from, edge)| (from, edge.to)).collect();
    for from in nfa.states() {
        for (arrow, to) in arrows(nfa, from) {
            let (here, there) = (places[from], places[to]);
            let distance = if here.column == there.column {
                here.half_row.abs_diff(there.half_row) / 2
            } else {
                here.column.abs_diff(there.column)
            };
            let course = match distance {
                0 => "[loop above]",
                1 if joined.contains(&(to, from)) => "[bend left=18]",
                1 => "",
                _ => "[bend left=42]",
            };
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
