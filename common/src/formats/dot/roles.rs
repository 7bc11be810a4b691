//! Which nodes of a drawing are states, and which of those start and accept.

use super::{Edge, Graph, Node, ReadOptions};
use crate::automaton::{Diagnostic, Result};
use crate::text::shorten;

/// The part that each node plays, by its index.
pub(super) struct Roles {
    pub is_state: Vec<bool>,
    pub starts: Vec<usize>,
    pub accepts: Vec<usize>,
}

impl Node {
    pub(super) fn label(&self) -> String {
        self.attributes.shown("label", &self.id).unwrap_or_else(|| self.id.clone())
    }

    fn has_shape(&self, shapes: &[&str]) -> bool {
        shapes.iter().any(|shape| self.attributes.raw("shape").eq_ignore_ascii_case(shape))
    }

    fn is_double(&self) -> bool {
        self.attributes.raw("peripheries").parse().map_or_else(
            |_| self.has_shape(&["doublecircle", "doubleoctagon"]),
            |rings: u32| rings > 1,
        )
    }

    fn is_unseen(&self) -> bool {
        self.has_shape(&["point"]) || self.attributes.has_style("invis")
    }

    pub(super) fn is_shapeless(&self) -> bool {
        self.has_shape(&["none", "plain", "plaintext"]) || self.attributes.raw("peripheries") == "0"
    }
}

impl Edge {
    pub(super) fn label(&self) -> Option<String> {
        let is_seen = |text: &String| text == " " || !text.trim().is_empty();
        ["label", "xlabel"].into_iter().find_map(|key| self.attributes.text(key).filter(is_seen))
    }
}

fn says_start(text: &str) -> bool {
    text.split(|letter: char| !letter.is_alphanumeric())
        .any(|word| ["start", "initial"].iter().any(|it| word.eq_ignore_ascii_case(it)))
}

impl Roles {
    pub fn new(
        graph: &Graph,
        edges: &[Edge],
        options: &ReadOptions,
        warnings: &mut Vec<Diagnostic>,
    ) -> Result<Self> {
        let (nodes, all) = (&graph.nodes, 0..graph.nodes.len());
        let (given_starts, given_accepts) =
            (find(nodes, &options.start, "--start")?, find(nodes, &options.accept, "--accept")?);
        let mut is_state: Vec<bool> =
            markers(nodes, edges).into_iter().map(|is_marker| !is_marker).collect();
        for &node in given_starts.iter().chain(&given_accepts) {
            is_state[node] = true;
        }

        let mut marked = Vec::new();
        for edge in edges.iter().filter(|edge| !is_state[edge.from] && is_state[edge.to]) {
            marked.push(edge.to);
            if let Some(label) =
                edge.label().filter(|label| !label.trim().is_empty() && !says_start(label))
            {
                let note = format!(
                    "{:?} is taken as a start marker, and the label {:?} on its arrow is ignored",
                    nodes[edge.from].id,
                    shorten(&label, 40)
                );
                warnings.push(
                    Diagnostic::new(note)
                        .on_line(edge.line)
                        .help("if it is a state, name it with --start"),
                );
            }
        }
        let mut starts = if given_starts.is_empty() { marked } else { given_starts };
        if starts.is_empty() {
            starts.extend(unmarked_start(nodes, edges, &is_state, warnings));
        }
        let mut accepts = given_accepts;
        if accepts.is_empty() {
            accepts.extend(all.filter(|&node| is_state[node] && nodes[node].is_double()));
        }
        Ok(Self { is_state, starts, accepts })
    }

    /// Asks for the marks that are missing. A drawing of our own may have no accepting state, and mean it.
    pub fn check(&self, is_own: bool) -> Result<()> {
        let no_start = "name the start state with --start STATE";
        let no_accept = "name the accepting states with --accept STATE,...";
        match (self.starts.is_empty(), self.accepts.is_empty() && !is_own) {
            (false, false) => Ok(()),
            (true, false) => Diagnostic::new("no start state is marked").help(no_start).fail(),
            (false, true) => Diagnostic::new("no accepting state is marked with a double border")
                .help(no_accept)
                .fail(),
            (true, true) => {
                Diagnostic::new("neither a start state nor an accepting state is marked")
                    .help(no_start)
                    .help(no_accept)
                    .fail()
            }
        }
    }
}

/// The nodes that are not states: the tails of start arrows, and notes.
fn markers(nodes: &[Node], edges: &[Edge]) -> Vec<bool> {
    let (mut entered, mut leaves, mut reads) =
        (vec![false; nodes.len()], vec![false; nodes.len()], vec![false; nodes.len()]);
    let mut reads_more_than_start = vec![false; nodes.len()];
    for edge in edges {
        let label = edge.label().filter(|label| !label.trim().is_empty());
        (entered[edge.to], leaves[edge.from]) = (true, true);
        reads[edge.from] |= edge.label().is_some();
        reads_more_than_start[edge.from] |= label.is_some_and(|label| !says_start(&label));
    }
    // Where states are drawn as points or bare text, such a shape marks nothing.
    let in_use = |look: fn(&Node) -> bool| {
        nodes.iter().enumerate().any(|(at, node)| entered[at] && reads[at] && look(node))
    };
    let looks: Vec<fn(&Node) -> bool> = [Node::is_unseen, Node::is_shapeless]
        .into_iter()
        .filter(|&look: &fn(&Node) -> bool| !in_use(look))
        .collect();
    let is_marker = |(at, node): (usize, &Node)| {
        let has_look =
            looks.iter().any(|look| look(node)) || node.is_unseen() && !reads_more_than_start[at];
        !entered[at]
            && (has_look || leaves[at] && !reads[at])
            && (!node.is_double() || node.is_unseen() && has_look)
    };
    nodes.iter().enumerate().map(is_marker).collect()
}

/// The start state of a drawing that has no start arrow.
fn unmarked_start(
    nodes: &[Node],
    edges: &[Edge],
    is_state: &[bool],
    warnings: &mut Vec<Diagnostic>,
) -> Option<usize> {
    let mut entered = vec![false; nodes.len()];
    for edge in edges.iter().filter(|edge| edge.from != edge.to) {
        entered[edge.to] = true;
    }
    let only = |test: &dyn Fn(usize, &Node) -> bool| {
        let mut found = (0..nodes.len()).filter(|&at| is_state[at] && test(at, &nodes[at]));
        found.next().filter(|_| found.next().is_none())
    };
    let labelled = || {
        only(&|_, node| {
            says_start(&node.label())
                || node.attributes.text("xlabel").is_some_and(|text| says_start(&text))
        })
    };
    let (start, why) = (only(&|_, node| node.attributes.has_style("bold"))
        .map(|start| (start, "it is bold")))
    .or_else(|| Some((labelled()?, "its label says so")))
    .or_else(|| Some((only(&|_, node| node.attributes.raw("root") == "true")?, "it is the root")))
    .or_else(|| Some((only(&|at, _| !entered[at])?, "it is the only one that nothing enters")))?;
    warnings.push(
        Diagnostic::new(format!("{:?} is taken as the start state, since {why}", nodes[start].id))
            .help("--start STATE settles it"),
    );
    Some(start)
}

/// The nodes with these ids or labels. A name that no node has may be a list.
fn find(nodes: &[Node], names: &[String], flag: &str) -> Result<Vec<usize>> {
    let named = |name: &str| {
        nodes
            .iter()
            .position(|node| node.id == name)
            .or_else(|| nodes.iter().position(|node| node.label() == name))
    };
    let unknown = |name: &str| {
        let ids: Vec<&str> = nodes.iter().take(12).map(|node| node.id.as_str()).collect();
        Diagnostic::new(format!("{flag} names {name:?}, and there is no such node"))
            .help(format!("the first nodes are {}", ids.join(", ")))
    };
    let names = names.iter().flat_map(|name| {
        if named(name).is_some() {
            vec![name.as_str()]
        } else {
            name.split(',').map(str::trim).collect()
        }
    });
    names.map(|name| named(name).ok_or_else(|| unknown(name).into())).collect()
}
