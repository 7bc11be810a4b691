//! Which nodes of a drawing are states, and which of those start and accept.
//!
//! A *marker* is a node that is no state: a note, or the tail of the arrow that points at the start.
//! In `i --> p` and `p -->|a| q`, the node `i` is a marker, since nothing enters it and its arrow
//! reads nothing. The options `start` and `accept` overrule the drawing.

use hashbrown::HashSet;

use super::graph::{Arrow, Drawing, Node, Shape};
use crate::automaton::{Diagnostic, Remedy, Result, hint, name_list};
use crate::formats::job::ReadJob;
use crate::formats::parts::Part;
use crate::formats::raw::RawAutomaton;
use crate::text::caption::is_epsilon;
use crate::text::cite;

/// The part that each node plays, by its index.
pub(in crate::formats) struct Roles {
    pub is_state: Vec<bool>,
    starts: Vec<usize>,
    /// `None` if neither the drawing nor the options say.
    accepts: Option<Vec<usize>>,
}

fn says_start(text: &str) -> bool {
    let is_start_word =
        |word: &str| word.eq_ignore_ascii_case("start") || word.eq_ignore_ascii_case("initial");
    Part::role(text) == Some(Part::Start)
        || text.split(|letter: char| !letter.is_alphanumeric()).any(is_start_word)
}

fn has_symbols(arrow: &Arrow) -> bool {
    !arrow.label.trim().is_empty() && !says_start(&arrow.label)
}

impl Roles {
    pub fn new(drawing: &Drawing, job: &mut ReadJob) -> Result<Self> {
        let given_starts = find(drawing, &job.options.start, "the given start")?;
        let given_accepts = find(drawing, &job.options.accept, "the given accepting states")?;
        let mut is_state = states_among_nodes(drawing);
        for &node in given_starts.iter().chain(&given_accepts) {
            is_state[node] = true;
        }

        let mut starts = given_starts;
        if starts.is_empty() {
            starts = marked_starts(drawing, &is_state, job);
        }
        if starts.is_empty() {
            starts.extend(unmarked_start(drawing, &is_state));
        }
        let accepts = if job.options.accept.is_empty() {
            let accepts = |&node: &usize| is_state[node] && drawing.nodes[node].accepts;
            let drawn: Vec<usize> = (0..is_state.len()).filter(accepts).collect();
            (!drawn.is_empty()).then_some(drawn)
        } else {
            Some(given_accepts)
        };
        Ok(Self { is_state, starts, accepts })
    }

    /// Asks for the marks that are missing. A drawing of our own may have no accepting state, and mean it.
    pub fn check(&self, may_accept_nothing: bool) -> Result<()> {
        let (what, roles) =
            match (self.starts.is_empty(), self.accepts.is_none() && !may_accept_nothing) {
                (false, false) => return Ok(()),
                (true, false) => ("no start state is marked", Remedy::Start.with("STATE")),
                (false, true) => (
                    "no accepting state is marked with a double border",
                    Remedy::Accept.with("STATE,..."),
                ),
                (true, true) => (
                    "neither a start state nor an accepting state is marked",
                    hint![Remedy::Start.with("STATE"), " and ", Remedy::Accept.with("STATE,...")],
                ),
            };
        Diagnostic::ambiguous(what).help(hint!["mark that in the drawing, or give ", roles]).fail()
    }

    /// The states and their arrows. The states are named by their texts, if no two have the same.
    pub fn automaton(&self, drawing: &Drawing, job: &mut ReadJob) -> RawAutomaton {
        let mut raw = RawAutomaton::new(job.options.unit);
        let nodes = || (0..drawing.nodes.len()).filter(|&node| self.is_state[node]);
        let mut states = vec![Default::default(); drawing.nodes.len()];
        for node in nodes() {
            states[node] = raw.state(drawing.ids.get(node));
        }
        raw.implied = nodes()
            .filter(|&node| drawing.nodes[node].is_implied)
            .map(|node| states[node])
            .collect();
        raw.how_to_declare = "declare it in a line of its own";
        raw.starts = self.starts.iter().map(|&node| states[node]).collect();
        raw.accepts = self.accepts.iter().flatten().map(|&node| states[node]).collect();
        let texts: Vec<&str> = nodes().map(|node| drawing.text(node)).collect();
        let is_distinct =
            texts.iter().filter(|text| !text.is_empty()).collect::<HashSet<_>>().len()
                == texts.len();
        if is_distinct && nodes().any(|node| drawing.text(node) != drawing.ids.get(node)) {
            raw.names = Some(texts.into_iter().map(str::to_owned).collect());
        }
        let arrows = || drawing.arrows.iter().filter(|arrow| self.is_state[arrow.from]);
        for Arrow { from, to, label, line } in arrows() {
            let label = raw.label(label, *line);
            raw.edge(states[*from], label, states[*to]);
        }
        if let Some(arrow) = arrows().find(|arrow| arrow.label.is_empty())
            && job.options.epsilon.as_deref() != Some("")
        {
            let readings = "an arrow without a label may be an empty move, or have lost its symbol";
            job.doubt(
                arrow.line,
                readings,
                hint![
                    "label it; ",
                    Remedy::Epsilon.with("''"),
                    " takes each such arrow as an empty move"
                ],
            );
        }
        raw
    }
}

/// The arrows at one node.
#[derive(Clone, Copy, Default)]
struct Incidence {
    is_entered: bool,
    is_left: bool,
    /// Whether an arrow that leaves it has a label, and whether that is more than the word "start".
    has_label: bool,
    reads_symbols: bool,
}

/// For each node, whether it is a state, and no marker.
fn states_among_nodes(Drawing { nodes, arrows, .. }: &Drawing) -> Vec<bool> {
    let mut incidences = vec![Incidence::default(); nodes.len()];
    for arrow in arrows {
        incidences[arrow.to].is_entered = true;
        let tail = &mut incidences[arrow.from];
        tail.is_left = true;
        tail.has_label |= !arrow.label.is_empty();
        tail.reads_symbols |= has_symbols(arrow);
    }
    // Where states are drawn as points or bare text, such a shape marks nothing.
    let is_used_for_states = |shape| {
        let mut all = nodes.iter().zip(&incidences);
        all.any(|(node, arrows)| node.shape == shape && arrows.is_entered && arrows.has_label)
    };
    let has_point_states = is_used_for_states(Shape::Point);
    let has_text_states = is_used_for_states(Shape::Text);

    let is_marker = |node: &Node, arrows: &Incidence| {
        if arrows.is_entered {
            return false;
        }
        let only_points = arrows.is_left && !arrows.has_label;
        // The style of the start may have been given to its marker.
        if node.is_start && !(node.shape == Shape::Undeclared && only_points) {
            return false;
        }
        match node.shape {
            Shape::Point => !has_point_states || !arrows.reads_symbols,
            _ if node.accepts => false,
            Shape::Undeclared => !arrows.reads_symbols,
            Shape::Text => !has_text_states || only_points,
            Shape::Outline => only_points,
            Shape::State => false,
        }
    };
    nodes.iter().zip(&incidences).map(|(node, arrows)| !is_marker(node, arrows)).collect()
}

/// The states that have the style of a start, or that a marker points at.
fn marked_starts(drawing: &Drawing, is_state: &[bool], job: &mut ReadJob) -> Vec<usize> {
    let has_style = |&node: &usize| is_state[node] && drawing.nodes[node].is_start;
    let mut starts: Vec<usize> = (0..is_state.len()).filter(has_style).collect();
    for arrow in drawing.arrows.iter().filter(|arrow| !is_state[arrow.from] && is_state[arrow.to]) {
        starts.push(arrow.to);
        if has_symbols(arrow) && !is_epsilon(&arrow.label) {
            let id = cite(drawing.ids.get(arrow.from));
            let label = cite(&arrow.label);
            let readings = format!("{id} may be a start marker, or a state that reads {label}");
            let cure =
                hint!["take the label off its arrow, or name the start with ", Remedy::Start];
            job.doubt(arrow.line, readings, cure);
        }
    }
    starts
}

/// The start state of a drawing that has no start arrow, if just one state has some other sign of it.
fn unmarked_start(drawing: &Drawing, is_state: &[bool]) -> Option<usize> {
    let nodes = &drawing.nodes;
    let mut entered = vec![false; nodes.len()];
    for &Arrow { from, to, .. } in &drawing.arrows {
        entered[to] |= from != to;
    }
    let is_numbered_first = |at: usize| {
        drawing.text(at).trim_start_matches(|letter: char| !letter.is_ascii_digit()) == "0"
    };
    let sources: Vec<usize> = (0..nodes.len()).filter(|&at| is_state[at] && !entered[at]).collect();
    let signs: [&dyn Fn(usize) -> bool; 3] = [
        &|at| nodes[at].is_usual_start,
        &|at| says_start(drawing.text(at)) || nodes[at].note.as_deref().is_some_and(says_start),
        // From any other state, this one could not be reached.
        &|at| sources == [at] && is_numbered_first(at),
    ];
    signs.into_iter().find_map(|has_sign| {
        let mut found = (0..nodes.len()).filter(|&at| is_state[at] && has_sign(at));
        found.next().filter(|_| found.next().is_none())
    })
}

/// The nodes with these ids or texts. A name that no node has may be a list.
fn find(drawing: &Drawing, lists: &[String], source: &str) -> Result<Vec<usize>> {
    let named = |name: &str| {
        let by_text = || (0..drawing.nodes.len()).find(|&node| drawing.text(node) == name);
        drawing.ids.find(name).map(|node| node as usize).or_else(by_text)
    };
    let unknown = |name: &str| {
        let ids: Vec<&str> = drawing.ids.iter().take(12).collect();
        Diagnostic::new(format!("{source} names {name:?}, and there is no such node"))
            .help(format!("the first nodes are {}", ids.join(", ")))
    };
    let names = lists.iter().flat_map(|list| name_list(list, |name| named(name).is_some()));
    names.map(|name| named(name).ok_or_else(|| unknown(name).into())).collect()
}
