//! The pictures of one automaton: the full one, the compact one, or both with a switch.

use super::Layout;
use crate::automaton::{Automaton, Result, StateId, SymbolSet};
use crate::draw::dot;
use crate::text::markup::xml;

/// Beyond these, Graphviz takes many seconds, and nobody can read the result.
pub(super) const MOST_STATES: usize = 120;
const MOST_ARROWS: usize = 400;

/// A wider picture, in points, has text under 12 pixels on a slide.
const WIDEST: f64 = 2200.0;

pub(super) struct Figure {
    /// The first is shown at first.
    pictures: Vec<String>,
    legend: Vec<String>,
    /// The defaults of the compact picture, if there is one.
    pub defaults: Vec<Option<(StateId, SymbolSet)>>,
}

impl Figure {
    /// `None` if `automaton` is too large to draw.
    pub fn new(automaton: &Automaton, id: &str, layout: Layout) -> Result<Option<Self>> {
        if automaton.state_count() > MOST_STATES {
            return Ok(None);
        }
        // The id of the graph goes in front of all others, so that they differ between pictures.
        let graph = vec![("id".to_owned(), format!("{id}-graph"))];
        let options = dot::Options { graph, ..Default::default() };
        let mut figure = Self { pictures: Vec::new(), legend: Vec::new(), defaults: Vec::new() };
        let mut is_wide = false;
        if automaton.edges.items().len() <= MOST_ARROWS {
            let mut text = Vec::new();
            dot::write(automaton, &options, &mut text)?;
            figure.pictures.push(inline_svg(&layout(&text)?, "full"));
            is_wide = width(&figure.pictures[0]).is_some_and(|it| it > WIDEST);
        }
        if is_wide || figure.pictures.is_empty() || options.is_tangle(automaton) {
            let compact = dot::unchained(automaton, &options)?;
            if compact.arrows <= MOST_ARROWS && (is_wide || !compact.legend.is_empty()) {
                figure.pictures.insert(0, inline_svg(&layout(&compact.dot)?, "compact"));
                figure.legend = compact.legend;
                figure.defaults = compact.defaults;
            }
        }
        Ok((!figure.pictures.is_empty()).then_some(figure))
    }

    pub fn html(&self, id: &str, title: &str, states: usize) -> String {
        let count = if states == 1 { "1 state".to_owned() } else { format!("{states} states") };
        let (shown, other) = (&self.pictures[0], self.pictures[1..].concat());
        let legend = xml(&self.legend.join("\n"));
        format!(
            r#"<figure id="{id}">
<figcaption><b>{title}</b> <span class="count">{count}</span> <span class="now"></span> <span class="hint"></span></figcaption>
<div class="frame" tabindex="0" role="group" aria-label="{title}">{shown}</div>
<p class="legend">{legend}</p>
<template>{other}</template>
</figure>
"#
        )
    }
}

/// Within HTML, the head of an SVG file and its namespaces are not needed.
fn inline_svg(file: &[u8], class: &str) -> String {
    let file = String::from_utf8_lossy(file);
    let picture = file.find("<svg").map_or("", |at| &file[at..]);
    let (opening, rest) = picture.split_once('>').unwrap_or_default();
    let opening = opening.split(" xmlns").next().unwrap_or_default();
    format!("{opening} class=\"{class}\">{rest}")
}

fn width(svg: &str) -> Option<f64> {
    svg.split_once("width=\"")?.1.split_once("pt")?.0.parse().ok()
}
