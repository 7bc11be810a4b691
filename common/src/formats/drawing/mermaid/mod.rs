//! Mermaid's state diagrams and flowcharts.
//!
//! ```text
//! stateDiagram-v2          flowchart LR
//!   [*] --> p                i[start] --> p((p))
//!   p --> q : a              p -->|a| q(((q)))
//!   q --> [*]
//! ```
//!
//! The first line is the *header*, and each further one a *statement*. This file takes those that
//! both kinds have, and leaves the arrows to [`state_diagram`] and [`flowchart`].

mod flowchart;
mod node;
mod state_diagram;

use hashbrown::HashSet;

use super::comments::Comments;
use super::graph::{Drawing, Shape};
use crate::automaton::{Diagnostic, Nfa, Result};
use crate::formats::job::ReadJob;
use crate::formats::parts::Part;
use crate::text::cite;
use node::is_in_id;
use state_diagram::{EndLabel, check_end_labels};

/// Statements about looks alone.
const STYLES: [&str; 9] = [
    "direction",
    "classDef",
    "style",
    "linkStyle",
    "click",
    "accTitle:",
    "accDescr:",
    "title",
    "hide",
];

fn is_header(line: &str) -> bool {
    let line = line.split(';').next().unwrap_or_default();
    match line.split_whitespace().collect::<Vec<_>>()[..] {
        ["stateDiagram" | "stateDiagram-v2" | "flowchart", ..] => true,
        ["graph", direction] => ["LR", "RL", "TB", "TD", "BT"].contains(&direction),
        _ => false,
    }
}

pub(in crate::formats) fn detect(text: &str) -> bool {
    text.lines().take(200).any(is_header)
}

pub(in crate::formats) fn read(text: &str, job: &mut ReadJob) -> Result<Nfa> {
    match text.lines().filter(|line| is_header(line)).count() {
        0 => {
            return Diagnostic::new("there is no Mermaid diagram")
                .help("begin it with stateDiagram-v2")
                .fail();
        }
        1 => {}
        _ => return Diagnostic::new("the file has several diagrams").help("keep one").fail(),
    }
    let mut reader = Reader::default();
    let lines = text.lines().map(str::trim).zip(1..).skip_while(|(line, _)| !is_header(line));
    for (line, number) in lines.take_while(|(line, _)| !line.starts_with("```")) {
        reader.line(line, number, job)?;
    }
    reader.settle_nodes();
    check_end_labels(&reader.end_labels, &reader.drawing, job)?;
    reader.comments.finish(reader.drawing, job)
}

#[derive(Default)]
struct Reader<'a> {
    drawing: Drawing,
    comments: Comments,
    is_flowchart: bool,
    /// Whether the line before was in a note that goes on until `end note`.
    is_in_note: bool,
    end_labels: Vec<EndLabel>,
    /// The classes and the nodes whose style hides their shape.
    borderless: HashSet<&'a str>,
    /// The words of the statements that have no arrow. A node among them has been declared.
    declared: HashSet<&'a str>,
}

impl<'a> Reader<'a> {
    fn line(&mut self, mut line: &'a str, number: usize, job: &mut ReadJob) -> Result<()> {
        if is_header(line) {
            job.assign(number, "header");
            self.is_flowchart = !line.starts_with("state");
            line = line.split_once(';').map_or("", |(_, rest)| rest);
        }
        if let Some((code, comment)) = line.split_once("%%") {
            self.comments.add(comment);
            line = code.trim_end();
        }
        let keyword = line.split_whitespace().next().unwrap_or_default();
        if self.is_in_note {
            self.is_in_note = line != "end note";
            return Ok(());
        }
        if keyword == "note" && !self.is_flowchart {
            // A note with a colon has its text in the same line.
            self.is_in_note = !line.contains(':');
            return Ok(());
        }
        if matches!(keyword, "classDef" | "style") && hides_border(line) {
            self.borderless.extend(line.split_whitespace().nth(1));
        }
        // With an arrow, a word such as `title` is the id of a node.
        let is_style = STYLES.contains(&keyword) && !line.contains("--");
        if line.is_empty() || is_style {
            return Ok(());
        }
        self.statement(keyword, line, number, job)
    }

    fn statement(
        &mut self,
        keyword: &str,
        line: &'a str,
        number: usize,
        job: &mut ReadJob,
    ) -> Result<()> {
        let drawing = &mut self.drawing;
        let arrows_before = drawing.arrows.len();
        let parsed = match keyword {
            "class" => class(line, drawing),
            "subgraph" | "end" if self.is_flowchart => Some(()),
            _ if self.is_flowchart => flowchart::statement(line, number, drawing),
            _ => state_diagram::statement(line, number, drawing, &mut self.end_labels),
        };
        if parsed.is_none() {
            return Diagnostic::new(format!("{} is not a state or a transition", cite(line)))
                .on_line(number)
                .help("write p --> q : a in a state diagram, and p -->|a| q in a flowchart")
                .help("nested states, forks, parallel regions and links without an arrowhead cannot be read")
                .fail();
        }
        if !line.contains("--") {
            self.declared.extend(line.split(|letter| !is_in_id(letter)));
        }
        if drawing.arrows.len() == arrows_before {
            let role = match line.find("[*]") {
                None => "states",
                Some(0) => "start",
                Some(_) => "accepting states",
            };
            job.assign(number, role);
        }
        Ok(())
    }

    /// Applies what is known only at the end, as a style may follow the nodes that have it.
    fn settle_nodes(&mut self) {
        for (id, node) in self.drawing.ids.iter().zip(&mut self.drawing.nodes) {
            node.is_implied = !self.declared.contains(id) && node.text.is_none();
            let class = node.class.as_deref().unwrap_or(id);
            let is_borderless = self.borderless.contains(id) || self.borderless.contains(class);
            if is_borderless && Part::role(class) != Some(Part::Accept) {
                node.shape = Shape::Undeclared;
                node.accepts = false;
            }
        }
    }
}

fn hides_border(style: &str) -> bool {
    let style = style.replace(' ', "");
    style.contains("stroke:none") || style.contains("stroke-width:0")
}

/// `class p,q accept`
fn class(line: &str, drawing: &mut Drawing) -> Option<()> {
    let (ids, style) = line.strip_prefix("class")?.trim_end_matches(';').rsplit_once(' ')?;
    for id in ids.split(',') {
        let node = drawing.node(id.trim());
        drawing.mark(node, style);
    }
    Some(())
}
