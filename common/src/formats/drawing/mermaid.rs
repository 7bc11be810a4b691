//! Mermaid's state diagrams and flowcharts.

use hashbrown::HashSet;

use super::comments::Comments;
use super::graph::{Drawing, Node, Shape};
use crate::automaton::{Diagnostic, Nfa, Result};
use crate::formats::job::ReadJob;
use crate::formats::parts::Part;
use crate::text::caption::{is_epsilon, split};
use crate::text::cite;

/// The brackets of a node in a flowchart, longer ones first.
const SHAPES: [(&str, &str); 8] = [
    ("(((", ")))"),
    ("((", "))"),
    ("([", "])"),
    ("[[", "]]"),
    ("{{", "}}"),
    ("[", "]"),
    ("(", ")"),
    ("{", "}"),
];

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
    let (mut drawing, mut comments) = (Drawing::default(), Comments::default());
    let (mut is_flowchart, mut is_in_note, mut end_labels) = (false, false, Vec::new());
    // The classes and the nodes whose style hides their shape.
    let mut borderless = HashSet::new();
    let mut declared = HashSet::new();
    let lines = text.lines().map(str::trim).zip(1..).skip_while(|(line, _)| !is_header(line));
    for (mut line, number) in lines.take_while(|(line, _)| !line.starts_with("```")) {
        if is_header(line) {
            job.assign(number, "header");
            is_flowchart = !line.starts_with("state");
            line = line.split_once(';').map_or("", |(_, rest)| rest);
        }
        if let Some((code, comment)) = line.split_once("%%") {
            comments.add(comment);
            line = code.trim_end();
        }
        let keyword = line.split_whitespace().next().unwrap_or_default();
        if is_in_note || keyword == "note" && !is_flowchart {
            is_in_note = if is_in_note { line != "end note" } else { !line.contains(':') };
            continue;
        }
        let has_no_border =
            ["stroke:none", "stroke-width:0"].iter().any(|it| line.replace(' ', "").contains(it));
        if has_no_border && matches!(keyword, "classDef" | "style") {
            borderless.extend(line.split_whitespace().nth(1));
        }
        if line.is_empty() || STYLES.contains(&keyword) && !line.contains("--") {
            continue;
        }
        let arrows = drawing.arrows.len();
        let is_known = match keyword {
            "class" => class(line, &mut drawing),
            "subgraph" | "end" if is_flowchart => Some(()),
            _ if is_flowchart => chains(line, number, &mut drawing),
            _ => state_statement(line, number, &mut drawing, &mut end_labels),
        };
        if is_known.is_none() {
            return Diagnostic::new(format!("{} is not a state or a transition", cite(line)))
                .on_line(number)
                .help("write p --> q : a in a state diagram, and p -->|a| q in a flowchart")
                .help("nested states, forks, parallel regions and links without an arrowhead cannot be read")
                .fail();
        }
        if !line.contains("--") {
            declared.extend(line.split(|it| !is_in_id(it)));
        }
        if drawing.arrows.len() == arrows {
            let end = if line.starts_with("[*]") { "start" } else { "accepting states" };
            job.assign(number, if line.contains("[*]") { end } else { "states" });
        }
    }
    for (id, node) in drawing.ids.iter().zip(&mut drawing.nodes) {
        node.is_implied = !declared.contains(id) && node.text.is_none();
        let class = node.class.as_deref().unwrap_or(id);
        if (borderless.contains(id) || borderless.contains(class))
            && Part::role(class) != Some(Part::Accept)
        {
            (node.shape, node.accepts) = (Shape::Undeclared, false);
        }
    }
    check_ends(&end_labels, &drawing, job)?;
    comments.finish(drawing, job)
}

/// The text of a label, without quotes and entities.
fn plain(label: &str) -> String {
    let label = label.trim();
    let label = label.strip_prefix('"').and_then(|it| it.strip_suffix('"')).unwrap_or(label);
    let label = label.replace("<br>", "\n").replace("<br/>", "\n").replace("&#", "#");
    let mut pieces = label.split('#');
    let mut text = pieces.next().unwrap_or_default().to_owned();
    for piece in pieces {
        let entity = piece.split_once(';').and_then(|(code, rest)| {
            let named = [("quot", '"'), ("epsilon", 'ε'), ("lambda", 'λ'), ("amp", '&')];
            let named = named.iter().find(|(name, _)| *name == code).map(|entity| entity.1);
            Some((named.or_else(|| char::from_u32(code.parse().ok()?))?, rest))
        });
        let (letter, rest) = entity.unwrap_or(('#', piece));
        text.push(letter);
        text.push_str(rest);
    }
    text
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

fn is_in_id(letter: char) -> bool {
    letter.is_alphanumeric() || "_'".contains(letter)
}

/// `shape: dbl-circ, label: "q"`
fn set_properties(properties: &str, node: &mut Node) -> Option<()> {
    let mut is_quoted = false;
    let is_gap = |letter| {
        is_quoted ^= letter == '"';
        letter == ',' && !is_quoted
    };
    for property in properties.split(is_gap).filter(|it| !it.trim().is_empty()) {
        let (key, value) = property.split_once(':')?;
        match (key.trim(), plain(value).as_str()) {
            ("label", text) => node.text = Some(text.to_owned()),
            ("shape", "dbl-circ" | "double-circle") => node.accepts = true,
            ("shape", "circle" | "circ") => node.shape = Shape::State,
            (
                "shape",
                "sm-circ" | "small-circle" | "start" | "f-circ" | "filled-circle" | "junction",
            ) => {
                node.shape = Shape::Point;
            }
            ("shape", "fr-circ" | "framed-circle" | "stop" | "fork" | "join") => return None,
            _ => {}
        }
    }
    Some(())
}

/// Takes a node off the front of `text`: its id, and perhaps a shape and a class.
fn node(text: &mut &str, drawing: &mut Drawing) -> Option<usize> {
    let rest = text.trim_start();
    let (id, mut rest) = rest.split_at(rest.find(|it| !is_in_id(it)).unwrap_or(rest.len()));
    if id.is_empty() {
        return None;
    }
    let node = drawing.node(id);
    if let Some((open, close)) = SHAPES.into_iter().find(|(open, _)| rest.starts_with(open)) {
        let inner = &rest[open.len()..];
        let quoted = inner.strip_prefix('"').and_then(|it| it.find('"')).map_or(0, |at| at + 2);
        let end = quoted + inner[quoted..].find(close)?;
        let shown = plain(&inner[..end]).lines().next().unwrap_or_default().trim().to_owned();
        let drawn = &mut drawing.nodes[node];
        drawn.accepts |= open == "(((";
        let is_state = open == "((" && !shown.is_empty() && !shown.eq_ignore_ascii_case("start");
        drawn.shape = if is_state { Shape::State } else { Shape::Undeclared };
        drawn.text = Some(shown);
        rest = &inner[end + close.len()..];
    }
    if let Some(inner) = rest.strip_prefix("@{") {
        let properties;
        (properties, rest) = inner.split_once('}')?;
        set_properties(properties, &mut drawing.nodes[node])?;
    }
    if let Some(styled) = rest.strip_prefix(":::") {
        let style;
        (style, rest) = styled.split_at(styled.find(|it| !is_in_id(it)).unwrap_or(styled.len()));
        drawing.mark(node, style);
    }
    *text = rest.trim_start();
    Some(node)
}

enum Link {
    Invisible,
    /// With its label, and whether it has a head at both ends.
    Arrow(String, bool),
}

/// Takes `-->`, `-->|a|`, `-- a -->` or one of their kin off the front of `text`. A link with no
/// arrowhead has no direction, and is not taken.
fn link(text: &mut &str) -> Option<Link> {
    if text.starts_with("~~~") {
        *text = text.trim_start_matches('~');
        return Some(Link::Invisible);
    }
    let is_shaft = |letter| "-=.".contains(letter);
    let shaft = text.strip_prefix('<').unwrap_or(text);
    let is_double = shaft.len() < text.len();
    let mut rest = shaft.strip_prefix(['-', '='])?.trim_start_matches(is_shaft);
    let mut label = "";
    if shaft.len() - rest.len() == 2 && !rest.starts_with('>') {
        let quoted = rest.trim_start().strip_prefix('"').and_then(|it| it.split_once('"'));
        let from = quoted.map_or(0, |(_, after)| rest.len() - after.len());
        let closes = |pair: &[u8]| matches!(pair, b"--" | b"==" | b".-");
        let end = rest.as_bytes()[from..].windows(2).position(closes)?;
        (label, rest) = (&rest[..from + end], rest[from + end..].trim_start_matches(is_shaft));
    }
    rest = rest.strip_prefix('>')?;
    if let Some(barred) = rest.trim_start().strip_prefix('|') {
        let quoted = barred.strip_prefix('"').and_then(|it| it.find('"')).map_or(0, |at| at + 2);
        let end = quoted + barred[quoted..].find('|')?;
        (label, rest) = (&barred[..end], &barred[end + 1..]);
    }
    *text = rest;
    Some(Link::Arrow(plain(label), is_double))
}

fn chains(mut line: &str, number: usize, drawing: &mut Drawing) -> Option<()> {
    while !line.is_empty() {
        let mut from = node(&mut line, drawing)?;
        while !line.is_empty() && !line.starts_with(';') {
            let (link, to) = (link(&mut line)?, node(&mut line, drawing)?);
            if let Link::Arrow(label, is_double) = link {
                drawing.arrow([from, to], &label, number);
                if is_double {
                    drawing.arrow([to, from], &label, number);
                }
            }
            from = to;
        }
        line = line.trim_start_matches([';', ' ']);
    }
    Some(())
}

/// The label of an arrow from or to `[*]` may say what the arrow is, but cannot be read by it.
fn check_ends(labels: &[(String, usize)], drawing: &Drawing, job: &mut ReadJob) -> Result<()> {
    let items = |label| split(label, |it| it == ',' || it == '|' || it == '\n');
    let symbols: HashSet<&str> = drawing.arrows.iter().flat_map(|it| items(&it.label)).collect();
    for (label, line) in labels {
        let has_role =
            label.split(|it: char| !it.is_alphabetic()).any(|it| Part::role(it).is_some());
        if is_epsilon(label) || has_role && !symbols.contains(label.as_str()) {
            continue;
        }
        let help = "leave out the label, or give the arrow a state in place of [*]";
        if items(label).iter().any(|it| it.chars().count() == 1 || symbols.contains(it)) {
            let what = format!("an arrow at [*] cannot read {}", cite(label));
            return Diagnostic::new(what).on_line(*line).help(help).fail();
        }
        // Beside single letters, a word is a remark.
        if symbols.iter().any(|symbol| symbol.chars().count() > 1 && !is_epsilon(symbol)) {
            job.doubt(
                *line,
                format!("the label {} at [*] may be a remark, or a symbol", cite(label)),
                help,
            );
        }
    }
    Ok(())
}

/// `end_labels` collects the labels of the arrows at `[*]`.
fn state_statement(
    line: &str,
    number: usize,
    drawing: &mut Drawing,
    end_labels: &mut Vec<(String, usize)>,
) -> Option<()> {
    let mut state = |text: &mut &str| {
        if let Some(rest) = text.trim_start().strip_prefix("[*]") {
            *text = rest.trim_start();
            return Some(None);
        }
        let state = node(text, drawing)?;
        drawing.nodes[state].shape = Shape::State;
        Some(Some(state))
    };
    // A description is no name, so the id serves.
    let declared = line.strip_prefix("state ").map(|it| it.rsplit(" as ").next().unwrap_or(it));
    let mut rest = declared.unwrap_or(line);
    let from = state(&mut rest)?;
    let Some(mut rest) = rest.strip_prefix("-->") else {
        return (rest.is_empty() || rest.starts_with(':')).then_some(());
    };
    let to = state(&mut rest)?;
    let label = if matches!(rest, "" | ";") { "" } else { rest.strip_prefix(':')? };
    if from.and(to).is_none() && !plain(label).is_empty() {
        end_labels.push((plain(label), number));
    }
    match (from, to) {
        (Some(from), Some(to)) => drawing.arrow([from, to], &plain(label), number),
        (None, Some(start)) => drawing.nodes[start].is_start = true,
        (Some(last), None) => drawing.nodes[last].accepts = true,
        _ => return None,
    }
    Some(())
}
