//! One path, up to its semicolon: the nodes that it places and the arrows that it draws.

use super::keys::{Heads, Key, Styles, heads_after};
use super::tokens::Token;
use crate::automaton::{Diagnostic, Result};
use crate::formats::drawing::graph::{Drawing, Shape};
use crate::formats::job::ReadJob;
use crate::formats::parts::not_finite;
use crate::text::{cite, maths};

type Tokens<'a> = &'a [(Token<'a>, usize)];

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
    ends: [Option<usize>; 2],
    has_arrived: bool,
    /// An `edge` is a path of its own, after which the main path goes on from where it was.
    is_edge: bool,
    keys: Vec<Key>,
    labels: Vec<String>,
    line: usize,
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
        let (styles, drawing, loose_label, has_doubted_tips) = Default::default();
        Self { job: job.reborrow(), styles, drawing, loose_label, has_doubted_tips }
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
        let mut keys = self.styles.keys("every path");
        let (mut here, mut segments, mut draws) = (None, Vec::<Segment>::new(), false);
        // Whether options belong to the last segment, and whether nodes do.
        let (mut takes_options, mut takes_labels) = (false, false);
        while let Some(&(token, line)) =
            rest.split_off_first().filter(|it| it.0 != Token::Word(";"))
        {
            let is_open = segments.last().is_some_and(|it| !it.has_arrived);
            match (token, segments.last_mut()) {
                (Token::Word(r"\draw"), _) => draws = true,
                (Token::Options(options), Some(last)) if takes_options => {
                    last.keys.extend(self.styles.keys(options))
                }
                (Token::Options(options), _) => keys.extend(self.styles.keys(options)),
                (Token::Word("node" | r"\node"), last) => {
                    match (self.node(rest, takes_labels, line)?, last) {
                        (Node::Text(text), Some(last)) if takes_labels => last.labels.push(text),
                        (Node::Named(node), _) if !takes_labels => here = Some(node),
                        (Node::Text(text), _)
                            if (1..6).contains(&text.chars().count()) && text != "start" =>
                        {
                            self.loose_label = Some(line);
                        }
                        _ => {}
                    }
                }
                (Token::Word(operation @ ("edge" | "to" | "-" | "." | "|")), last) if !is_open => {
                    let is_edge = operation == "edge";
                    (takes_options, takes_labels) = (is_edge || operation == "to", true);
                    match last.filter(|it| {
                        !it.is_edge && !is_edge && it.ends[1].is_none() && here.is_none()
                    }) {
                        Some(bent) => bent.has_arrived = false,
                        None => {
                            let keys =
                                self.styles.keys(if is_edge { "every edge" } else { "every to" });
                            segments.push(Segment {
                                ends: [here, None],
                                is_edge,
                                keys,
                                line,
                                ..Segment::default()
                            });
                        }
                    }
                }
                (Token::Word("controls" | "and" | "at"), _) => _ = rest.split_off_first(),
                (Token::Word(r"\path" | r"\coordinate" | "-" | "." | "|" | "+"), _) => {}
                (Token::Place(place), Some(last)) if is_open => {
                    // A loop returns to its start, whatever target it is given.
                    let is_loop = last.keys.iter().any(|key| marks(key, "loop"));
                    let end =
                        if place.is_empty() || is_loop { here } else { self.locate(place, line)? };
                    (last.ends[1], last.has_arrived, takes_options) = (end, true, false);
                    if !last.is_edge {
                        here = end;
                    }
                }
                (Token::Place(place), _) => {
                    (here, takes_labels) = (self.locate(place, line)?, false)
                }
                (Token::Word(text) | Token::Group(text), _) => return refuse(&cite(text), line),
            }
        }
        let (heads, draws) = (heads_after(inherited, &keys), is_drawn(draws, &keys));
        // Only the end of the main path has its tips.
        let last = segments.iter().rposition(|it| !it.is_edge);
        for (index, segment) in segments.into_iter().enumerate() {
            let heads =
                if segment.is_edge || Some(index) == last { heads } else { Heads::default() };
            self.draw(
                heads_after(heads, &segment.keys),
                is_drawn(segment.is_edge || draws, &segment.keys),
                segment,
            )?;
        }
        Ok(())
    }

    /// Reads what follows `node`.
    fn node(&mut self, rest: &mut Tokens, is_on_arrow: bool, line: usize) -> Result<Node> {
        let (mut id, mut keys) = (None, Vec::new());
        let text = loop {
            match rest.split_off_first().map(|it| it.0) {
                Some(Token::Options(options)) => keys.extend(self.styles.keys(options)),
                Some(Token::Word("at")) => _ = rest.split_off_first(),
                Some(Token::Place(name)) => id = Some(name.to_owned()),
                Some(Token::Group(text)) => break text,
                _ => return refuse("a node without its text", line),
            }
        };
        if text.contains(r"\nodepart") {
            return not_finite(text).on_line(line).fail();
        }
        if let Some(name) = maths::unknown_command(text).filter(|_| is_on_arrow) {
            return refuse(&format!("the command \\{name} in a label"), line);
        }
        let (text, is_declared) = (maths::plain(text), keys.iter().any(|key| key.name == "state"));
        let id = id.or_else(|| keys.iter().find(|key| key.name == "name")?.value.clone());
        let Some(id) = id.filter(|_| is_declared || !is_on_arrow) else {
            return Ok(Node::Text(text));
        };
        keys.extend(self.styles.keys(if is_declared {
            "every node, every state"
        } else {
            "every node"
        }));
        let has = |name| keys.iter().any(|key| marks(key, name));
        let node = self.drawing.node(&id);
        let drawn = &mut self.drawing.nodes[node];
        drawn.text = Some(text.lines().next().unwrap_or_default().trim().to_owned());
        drawn.is_start |= has("initial");
        drawn.accepts |= has("accepting") || keys.iter().any(is_double);
        if keys.iter().any(|key| key.name.starts_with("state")) || has("circle") || drawn.is_start {
            drawn.shape = Shape::State;
        }
        let roles =
            [(true, "states"), (drawn.is_start, "start"), (drawn.accepts, "accepting states")];
        for (_, role) in roles.into_iter().filter(|it| it.0) {
            self.job.assign(line, role);
        }
        Ok(Node::Named(node))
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

    fn draw(&mut self, heads: Heads, is_drawn: bool, segment: Segment) -> Result<()> {
        let Segment { mut ends, keys, mut labels, line, .. } = segment;
        labels.extend(keys.iter().filter_map(label));
        let has_symbol = labels.iter().any(|it| it.chars().count() == 1);
        if heads == [true, false] {
            ends.reverse();
        }
        match ends {
            [Some(_), Some(_)] if !is_drawn && !labels.is_empty() => {
                refuse("a label on a path that is not drawn", line)
            }
            _ if !is_drawn => Ok(()),
            [None, _] | [_, None] if has_symbol => {
                refuse("a labelled arrow that does not join two nodes", line)
            }
            [Some(_), None] if heads != [false; 2] => {
                refuse("an arrow from a node to a mere point", line)
            }
            [None, Some(start)] => {
                self.drawing.nodes[start].is_start = true;
                self.job.assign(line, "start");
                Ok(())
            }
            [Some(from), Some(to)] => self.join([from, to], heads, &labels, line),
            [_, None] => Ok(()),
        }
    }

    fn join(
        &mut self,
        [from, to]: [usize; 2],
        heads: Heads,
        labels: &[String],
        line: usize,
    ) -> Result<()> {
        if heads == [true; 2] && from != to {
            if labels.len() > 1 {
                return refuse("an arrow with two heads and several labels", line);
            }
            self.drawing.arrow(to, from, &labels.join("\n"), line);
        }
        if heads == [false; 2] && from != to && !std::mem::replace(&mut self.has_doubted_tips, true)
        {
            let readings = "a line without an arrowhead may lead either way, or both";
            self.job.doubt(line, readings, "give the path or the picture the option ->");
        }
        self.drawing.arrow(from, to, &labels.join("\n"), line);
        Ok(())
    }
}
