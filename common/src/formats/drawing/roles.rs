//! Which nodes of a drawing are states, and which of those start and accept.

use hashbrown::HashSet;

use super::graph::{Arrow, Drawing, Node, Shape};
use crate::automaton::{Diagnostic, Result, name_list};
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
    let mut words = text.split(|letter: char| !letter.is_alphanumeric());
    Part::role(text) == Some(Part::Start) && text.len() > 2
        || words.any(|word| ["start", "initial"].iter().any(|it| word.eq_ignore_ascii_case(it)))
}

fn has_symbols(arrow: &Arrow) -> bool {
    !arrow.label.trim().is_empty() && !says_start(&arrow.label)
}

impl Roles {
    pub fn new(drawing: &Drawing, job: &mut ReadJob) -> Result<Self> {
        let options = job.options;
        let (mut starts, given) = (
            find(drawing, &options.start, "--start")?,
            find(drawing, &options.accept, "--accept")?,
        );
        let mut is_state: Vec<bool> =
            markers(drawing).into_iter().map(|is_marker| !is_marker).collect();
        for &node in starts.iter().chain(&given) {
            is_state[node] = true;
        }
        let states_where = |test: fn(&Node) -> bool| -> Vec<usize> {
            (0..is_state.len())
                .filter(|&node| is_state[node] && test(&drawing.nodes[node]))
                .collect()
        };
        let mut marked = states_where(|node| node.is_start);
        for arrow @ &Arrow { ends: [from, to], .. } in &drawing.arrows {
            if !is_state[from] && is_state[to] {
                marked.push(to);
                if has_symbols(arrow) && !is_epsilon(&arrow.label) && starts.is_empty() {
                    let (id, label) = (cite(drawing.ids.get(from)), cite(&arrow.label));
                    let readings =
                        format!("{id} may be a start marker, or a state that reads {label}");
                    job.doubt(
                        arrow.line,
                        readings,
                        "take the label off its arrow, or name the start with --start",
                    );
                }
            }
        }
        if starts.is_empty() {
            starts = if marked.is_empty() {
                Vec::from_iter(unmarked_start(drawing, &is_state))
            } else {
                marked
            };
        }
        let drawn = Some(states_where(|node| node.accepts)).filter(|it| !it.is_empty());
        Ok(Self {
            accepts: if options.accept.is_empty() { drawn } else { Some(given) },
            is_state,
            starts,
        })
    }

    /// Asks for the marks that are missing. A drawing of our own may have no accepting state, and mean it.
    pub fn check(&self, may_accept_nothing: bool) -> Result<()> {
        let (what, flags) =
            match (self.starts.is_empty(), self.accepts.is_none() && !may_accept_nothing) {
                (false, false) => return Ok(()),
                (true, false) => ("no start state is marked", "--start STATE"),
                (false, true) => {
                    ("no accepting state is marked with a double border", "--accept STATE,...")
                }
                (true, true) => (
                    "neither a start state nor an accepting state is marked",
                    "--start STATE and --accept STATE,...",
                ),
            };
        Diagnostic::ambiguous(what)
            .help(format!("mark that in the drawing, or give {flags}"))
            .fail()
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
            texts.iter().filter(|it| !it.is_empty()).collect::<HashSet<_>>().len() == texts.len();
        if is_distinct && nodes().any(|node| drawing.text(node) != drawing.ids.get(node)) {
            raw.names = Some(texts.into_iter().map(str::to_owned).collect());
        }
        let arrows = || drawing.arrows.iter().filter(|arrow| self.is_state[arrow.ends[0]]);
        for Arrow { ends: [from, to], label, line } in arrows() {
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
                "label it; --epsilon '' takes each such arrow as an empty move",
            );
        }
        raw
    }
}

/// The nodes that are not states: the tails of start arrows, and notes.
fn markers(Drawing { nodes, arrows, .. }: &Drawing) -> Vec<bool> {
    let [mut entered, mut leaves, mut labelled, mut reads] =
        [(); 4].map(|()| vec![false; nodes.len()]);
    for arrow @ &Arrow { ends: [from, to], .. } in arrows {
        (entered[to], leaves[from]) = (true, true);
        labelled[from] |= !arrow.label.is_empty();
        reads[from] |= has_symbols(arrow);
    }
    // Where states are drawn as points or bare text, such a shape marks nothing.
    let is_free =
        |shape| !(0..nodes.len()).any(|at| entered[at] && labelled[at] && nodes[at].shape == shape);
    let (are_points_free, is_text_free) = (is_free(Shape::Point), is_free(Shape::Text));
    let is_marker = |(at, node): (usize, &Node)| {
        let only_points = leaves[at] && !labelled[at];
        !entered[at]
            && (!node.is_start || node.shape == Shape::Undeclared && only_points)
            && match node.shape {
                Shape::Point if are_points_free || !reads[at] => true,
                _ if node.accepts => false,
                Shape::Undeclared => !reads[at],
                Shape::Text => is_text_free || only_points,
                Shape::Outline => only_points,
                Shape::State | Shape::Point => false,
            }
    };
    nodes.iter().enumerate().map(is_marker).collect()
}

/// The start state of a drawing that has no start arrow, if just one state has some other sign of it.
fn unmarked_start(drawing: &Drawing, is_state: &[bool]) -> Option<usize> {
    let nodes = &drawing.nodes;
    let mut entered = vec![false; nodes.len()];
    for &Arrow { ends: [from, to], .. } in &drawing.arrows {
        entered[to] |= from != to;
    }
    let is_numbered_first =
        |at: usize| drawing.text(at).trim_start_matches(|it: char| !it.is_ascii_digit()) == "0";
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
fn find(drawing: &Drawing, lists: &[String], flag: &str) -> Result<Vec<usize>> {
    let named = |name: &str| {
        let by_text = || (0..drawing.nodes.len()).find(|&node| drawing.text(node) == name);
        drawing.ids.find(name).map(|node| node as usize).or_else(by_text)
    };
    let unknown = |name: &str| {
        let ids: Vec<&str> = drawing.ids.iter().take(12).collect();
        Diagnostic::new(format!("{flag} names {name:?}, and there is no such node"))
            .help(format!("the first nodes are {}", ids.join(", ")))
    };
    let names = lists.iter().flat_map(|list| name_list(list, |name| named(name).is_some()));
    names.map(|name| named(name).ok_or_else(|| unknown(name).into())).collect()
}
