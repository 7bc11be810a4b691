//! One path, up to its semicolon: the nodes that it places and the arrows that it draws.
//!
//! ```text
//! \draw[->] (p) edge node {a} (q) to[bend left] node {b} (r);
//! ```
//!
//! A path moves a *pen* from place to place. Each *operation*, here `edge` and `to`, opens a
//! *segment*, and the next place closes it. An `edge` leaves the pen where it was, so both of
//! these segments start at `p`. A `node` on a segment is its label.

use super::keys::{Heads, Key, Styles, heads_after};
use super::tokens::{Located, Token};
use crate::automaton::{Diagnostic, Result};
use crate::formats::drawing::graph::{Drawing, Shape};
use crate::formats::job::ReadJob;
use crate::formats::parts::not_finite;
use crate::text::{cite, maths};

type Tokens<'list, 'text> = &'list [Located<'text>];

pub(super) fn refuse<T>(what: &str, line: usize) -> Result<T> {
    Diagnostic::new(format!("{what} cannot be read"))
        .on_line(line)
        .help(r"write out each state as \node[state] (p) {p}; and each arrow as \path[->] (p) edge node {a} (q);")
        .fail()
}

/// An `edge`, or a run of `to` and `--` from one node to the next.
#[derive(Default)]
struct Segment {
    /// A point that is no node is `None`.
    from: Option<usize>,
    to: Option<usize>,
    has_arrived: bool,
    /// An `edge` is a path of its own, after which the main path goes on from where it was.
    is_edge: bool,
    keys: Vec<Key>,
    labels: Vec<String>,
    line: usize,
}

/// A path, as far as it has been read.
#[derive(Default)]
struct Path {
    keys: Vec<Key>,
    segments: Vec<Segment>,
    /// The node that the pen is at, or `None` at a mere point.
    pen: Option<usize>,
    /// Whether it began with `\draw`.
    draws: bool,
    /// Whether options that come next belong to the last segment.
    takes_options: bool,
    /// Whether a node that comes next is a label of the last segment.
    takes_labels: bool,
}

impl Path {
    /// The last segment, if it still waits for its target.
    fn open_segment(&mut self) -> Option<&mut Segment> {
        self.segments.last_mut().filter(|segment| !segment.has_arrived)
    }
}

enum Node {
    /// A state or a start marker, by its place in the drawing.
    Named(usize),
    Text(String),
}

pub(super) struct Paths<'a> {
    pub job: ReadJob<'a>,
    pub styles: Styles,
    drawing: Drawing,
    /// The line of a short text that stands on no arrow.
    loose_label: Option<usize>,
    has_doubted_tips: bool,
}

/// Whether `key` is `name` alone, or `name` with a side or a manner after it.
fn marks(key: &Key, name: &str) -> bool {
    let ways =
        ["", " above", " below", " left", " right", " by arrow", " by diamond", " by double"];
    key.value.is_none() && key.name.strip_prefix(name).is_some_and(|way| ways.contains(&way))
}

fn is_double(key: &Key) -> bool {
    let names = [
        "double",
        "double distance",
        "double distance between line centers",
        "double equal sign distance",
    ];
    names.contains(&key.name.as_str()) && key.value.as_deref() != Some("none")
}

fn is_drawn(by_default: bool, keys: &[Key]) -> bool {
    let draws = |key: &Key| match (key.name.as_str(), key.value.as_deref()) {
        ("draw", colour) => Some(colour != Some("none")),
        ("opacity" | "draw opacity", Some("0")) => Some(false),
        _ => None,
    };
    keys.iter().rev().find_map(draws).unwrap_or(by_default)
}

/// The label that `key` puts on an arrow.
fn label(key: &Key) -> Option<String> {
    let text = match (key.name.as_str(), key.value.as_deref()) {
        ("edge label" | "edge label'", text) => text?,
        ("edge node", node) => {
            let node = node?;
            let options = node.find(['[', '{']).filter(|&at| node[at..].starts_with('['));
            let rest = &node[options.and_then(|_| node.find(']')).unwrap_or(0)..];
            &rest[rest.find('{')?..]
        }
        (quoted, _) => quoted.strip_prefix('"')?.split('"').next()?,
    };
    Some(maths::plain(text))
}

impl<'a> Paths<'a> {
    pub fn new(job: &'a mut ReadJob) -> Self {
        Self {
            job: job.reborrow(),
            styles: Styles::default(),
            drawing: Drawing::default(),
            loose_label: None,
            has_doubted_tips: false,
        }
    }

    pub fn finish(self) -> Result<Drawing> {
        if self.styles.has_overflowed {
            return refuse("a style that uses itself, or is very long,", 0);
        }
        let is_state = |node: usize| self.drawing.nodes[node].shape == Shape::State;
        let lacks_label =
            self.drawing.arrows.iter().any(|arrow| arrow.label.is_empty() && is_state(arrow.from));
        match self.loose_label.filter(|_| lacks_label) {
            Some(line) => refuse("a label that stands apart from its arrow", line),
            None => Ok(self.drawing),
        }
    }

    /// Takes a path off the front of `rest`. `inherited` are the heads of its scope.
    pub fn read(&mut self, rest: &mut Tokens, inherited: Heads) -> Result<()> {
        let mut path = Path { keys: self.styles.keys("every path"), ..Path::default() };
        while let Some(&Located { token, line }) = rest.split_off_first() {
            match token {
                Token::Word(";") => break,
                Token::Word(r"\draw") => path.draws = true,
                Token::Word("node" | r"\node") => {
                    let node = self.node(rest, path.takes_labels, line)?;
                    self.add_node(&mut path, node, line);
                }
                Token::Word(operation @ ("edge" | "to" | "-" | "." | "|"))
                    if path.open_segment().is_none() =>
                {
                    self.begin_segment(&mut path, operation, line);
                }
                // The place after these is a control point or a position, and no end of an arrow.
                Token::Word("controls" | "and" | "at") => _ = rest.split_off_first(),
                Token::Word(r"\path" | r"\coordinate" | "-" | "." | "|" | "+") => {}
                Token::Word(text) | Token::Group(text) => return refuse(&cite(text), line),
                Token::Place(place) => self.move_to(&mut path, place, line)?,
                Token::Options(options) => {
                    let keys = self.styles.keys(options);
                    match path.segments.last_mut() {
                        Some(last) if path.takes_options => last.keys.extend(keys),
                        _ => path.keys.extend(keys),
                    }
                }
            }
        }
        self.draw_path(path, inherited)
    }

    fn add_node(&mut self, path: &mut Path, node: Node, line: usize) {
        match (node, path.segments.last_mut()) {
            (Node::Named(_), _) if path.takes_labels => {}
            (Node::Named(node), _) => path.pen = Some(node),
            (Node::Text(text), Some(last)) if path.takes_labels => last.labels.push(text),
            (Node::Text(text), _) => {
                // A longer text is a caption.
                if (1..6).contains(&text.chars().count()) && text != "start" {
                    self.loose_label = Some(line);
                }
            }
        }
    }

    fn begin_segment(&mut self, path: &mut Path, operation: &str, line: usize) {
        let is_edge = operation == "edge";
        path.takes_options = is_edge || operation == "to";
        path.takes_labels = true;
        // A line that bends at a mere point goes on as the same segment.
        if !is_edge
            && path.pen.is_none()
            && let Some(last) = path.segments.last_mut()
            && !last.is_edge
            && last.to.is_none()
        {
            last.has_arrived = false;
            return;
        }
        let keys = self.styles.keys(if is_edge { "every edge" } else { "every to" });
        path.segments.push(Segment { from: path.pen, is_edge, keys, line, ..Segment::default() });
    }

    /// Ends the open segment at `place`, or else lifts the pen and puts it down there.
    fn move_to(&self, path: &mut Path, place: &str, line: usize) -> Result<()> {
        let pen = path.pen;
        let Some(segment) = path.open_segment() else {
            path.pen = self.locate(place, line)?;
            path.takes_labels = false;
            return Ok(());
        };
        // A loop returns to its start, whatever target it is given.
        let is_loop = place.is_empty() || segment.keys.iter().any(|key| marks(key, "loop"));
        segment.to = if is_loop { pen } else { self.locate(place, line)? };
        segment.has_arrived = true;
        if !segment.is_edge {
            path.pen = segment.to;
        }
        path.takes_options = false;
        Ok(())
    }

    /// Reads what follows `node`.
    fn node(&mut self, rest: &mut Tokens, is_on_arrow: bool, line: usize) -> Result<Node> {
        let mut id = None;
        let mut keys = Vec::new();
        let text = loop {
            match rest.split_off_first().map(|located| located.token) {
                Some(Token::Options(options)) => keys.extend(self.styles.keys(options)),
                Some(Token::Word("at")) => _ = rest.split_off_first(),
                Some(Token::Place(name)) => id = Some(name.to_owned()),
                Some(Token::Group(text)) => break text,
                _ => return refuse("a node without its text", line),
            }
        };
        // The lower part of a node is the output of a Moore machine.
        if text.contains(r"\nodepart") {
            return not_finite(text).on_line(line).fail();
        }
        if is_on_arrow && let Some(name) = maths::unknown_command(text) {
            return refuse(&format!("the command \\{name} in a label"), line);
        }
        let text = maths::plain(text);
        let is_declared = keys.iter().any(|key| key.name == "state");
        let id = id.or_else(|| keys.iter().find(|key| key.name == "name")?.value.clone());
        // A label may have an id too.
        let Some(id) = id.filter(|_| is_declared || !is_on_arrow) else {
            return Ok(Node::Text(text));
        };
        let inherited = if is_declared { "every node, every state" } else { "every node" };
        keys.extend(self.styles.keys(inherited));
        Ok(Node::Named(self.draw_node(&id, &text, &keys, line)))
    }

    fn draw_node(&mut self, id: &str, text: &str, keys: &[Key], line: usize) -> usize {
        let has = |name| keys.iter().any(|key| marks(key, name));
        let index = self.drawing.node(id);
        let node = &mut self.drawing.nodes[index];
        node.text = Some(text.lines().next().unwrap_or_default().trim().to_owned());
        node.is_start |= has("initial");
        node.accepts |= has("accepting") || keys.iter().any(is_double);
        if keys.iter().any(|key| key.name.starts_with("state")) || has("circle") || node.is_start {
            node.shape = Shape::State;
        }
        self.job.assign(line, "states");
        if node.is_start {
            self.job.assign(line, "start");
        }
        if node.accepts {
            self.job.assign(line, "accepting states");
        }
        index
    }

    /// The node at `place`, which may have an anchor, or `None` for a mere point.
    fn locate(&self, place: &str, line: usize) -> Result<Option<usize>> {
        let find = |id| self.drawing.ids.find(id).map(|node| node as usize);
        match find(place).or_else(|| find(place.rsplit_once('.')?.0)) {
            None if !place.contains([',', ':', '$']) => {
                Diagnostic::new(format!("there is no node {}", cite(place)))
                    .on_line(line)
                    .help("fix its spelling, or draw the node before the arrow")
                    .fail()
            }
            node => Ok(node),
        }
    }

    fn draw_path(&mut self, path: Path, inherited: Heads) -> Result<()> {
        let path_heads = heads_after(inherited, &path.keys);
        let is_path_drawn = is_drawn(path.draws, &path.keys);
        // Only the end of the main path has its tips.
        let last = path.segments.iter().rposition(|segment| !segment.is_edge);
        for (index, mut segment) in path.segments.into_iter().enumerate() {
            segment.labels.extend(segment.keys.iter().filter_map(label));
            if is_drawn(segment.is_edge || is_path_drawn, &segment.keys) {
                let has_tips = segment.is_edge || Some(index) == last;
                let heads = if has_tips { path_heads } else { Heads::default() };
                self.draw_segment(&segment, heads_after(heads, &segment.keys))?;
            } else if segment.from.is_some() && segment.to.is_some() && !segment.labels.is_empty() {
                return refuse("a label on a path that is not drawn", segment.line);
            }
        }
        Ok(())
    }

    fn draw_segment(&mut self, segment: &Segment, heads: Heads) -> Result<()> {
        let &Segment { mut from, mut to, ref labels, line, .. } = segment;
        if heads.at_start && !heads.at_end {
            std::mem::swap(&mut from, &mut to);
        }
        let has_symbol = labels.iter().any(|label| label.chars().count() == 1);
        match (from, to) {
            (Some(from), Some(to)) => self.join(from, to, heads, labels, line),
            _ if has_symbol => refuse("a labelled arrow that does not join two nodes", line),
            (Some(_), None) if heads.at_start || heads.at_end => {
                refuse("an arrow from a node to a mere point", line)
            }
            (None, Some(start)) => {
                self.drawing.nodes[start].is_start = true;
                self.job.assign(line, "start");
                Ok(())
            }
            (_, None) => Ok(()),
        }
    }

    fn join(
        &mut self,
        from: usize,
        to: usize,
        heads: Heads,
        labels: &[String],
        line: usize,
    ) -> Result<()> {
        let label = labels.join("\n");
        if from != to && heads.at_start && heads.at_end {
            if labels.len() > 1 {
                return refuse("an arrow with two heads and several labels", line);
            }
            self.drawing.arrow(to, from, &label, line);
        }
        if from != to && !heads.at_start && !heads.at_end && !self.has_doubted_tips {
            self.has_doubted_tips = true;
            let readings = "a line without an arrowhead may lead either way, or both";
            self.job.doubt(line, readings, "give the path or the picture the option ->");
        }
        self.drawing.arrow(from, to, &label, line);
        Ok(())
    }
}
