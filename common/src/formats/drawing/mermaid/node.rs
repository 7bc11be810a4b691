//! A node of a Mermaid diagram, and the text of a label.
//!
//! `q(("done")):::accept` has the *id* `q`, a *shape* with the text that it shows, and a *class*.
//! Newer diagrams give the shape as *properties*: `q@{ shape: circle, label: "done" }`.

use crate::formats::drawing::graph::{Drawing, Node, Shape};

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

pub(super) fn is_in_id(letter: char) -> bool {
    letter.is_alphanumeric() || "_'".contains(letter)
}

/// The id that `text` begins with, which may be empty, and the rest.
fn split_id(text: &str) -> (&str, &str) {
    text.split_at(text.find(|letter| !is_in_id(letter)).unwrap_or(text.len()))
}

/// What stands before and after the first `close`. One within opening quotes does not count.
pub(super) fn split_at_close<'a>(text: &'a str, close: &str) -> Option<(&'a str, &'a str)> {
    let quoted = text.strip_prefix('"').and_then(|rest| rest.split_once('"'));
    let after_quotes = quoted.map_or(0, |(_, after)| text.len() - after.len());
    let end = after_quotes + text[after_quotes..].find(close)?;
    Some((&text[..end], &text[end + close.len()..]))
}

/// Takes a node off the front of `text`: its id, and perhaps a shape and a class.
pub(super) fn take_node(text: &mut &str, drawing: &mut Drawing) -> Option<usize> {
    let (id, mut rest) = split_id(text.trim_start());
    if id.is_empty() {
        return None;
    }
    let node = drawing.node(id);
    if let Some((open, close)) = SHAPES.into_iter().find(|(open, _)| rest.starts_with(open)) {
        let (label, after) = split_at_close(&rest[open.len()..], close)?;
        set_shape(open, label, &mut drawing.nodes[node]);
        rest = after;
    }
    if let Some(inner) = rest.strip_prefix("@{") {
        let (properties, after) = inner.split_once('}')?;
        set_properties(properties, &mut drawing.nodes[node])?;
        rest = after;
    }
    if let Some(styled) = rest.strip_prefix(":::") {
        let (class, after) = split_id(styled);
        drawing.mark(node, class);
        rest = after;
    }
    *text = rest.trim_start();
    Some(node)
}

/// `open` is the opening bracket of the shape.
fn set_shape(open: &str, label: &str, node: &mut Node) {
    let shown = plain(label).lines().next().unwrap_or_default().trim().to_owned();
    // A circle that is empty, or says "start", may be the tail of the start arrow.
    let is_state = open == "((" && !shown.is_empty() && !shown.eq_ignore_ascii_case("start");
    node.shape = if is_state { Shape::State } else { Shape::Undeclared };
    node.accepts |= open == "(((";
    node.text = Some(shown);
}

/// `shape: dbl-circ, label: "q"`
fn set_properties(properties: &str, node: &mut Node) -> Option<()> {
    let mut is_quoted = false;
    let is_gap = |letter| {
        is_quoted ^= letter == '"';
        letter == ',' && !is_quoted
    };
    for property in properties.split(is_gap).filter(|property| !property.trim().is_empty()) {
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

/// The text of a label, without quotes and entities. Mermaid writes those as `#quot;` or `#35;`.
pub(super) fn plain(label: &str) -> String {
    let label = label.trim();
    let label = label.strip_prefix('"').and_then(|rest| rest.strip_suffix('"')).unwrap_or(label);
    let label = label.replace("<br>", "\n").replace("<br/>", "\n").replace("&#", "#");
    let mut pieces = label.split('#');
    let mut text = pieces.next().unwrap_or_default().to_owned();
    for piece in pieces {
        if let Some((code, rest)) = piece.split_once(';')
            && let Some(letter) = entity(code)
        {
            text.push(letter);
            text.push_str(rest);
        } else {
            text.push('#');
            text.push_str(piece);
        }
    }
    text
}

fn entity(code: &str) -> Option<char> {
    match code {
        "quot" => Some('"'),
        "amp" => Some('&'),
        "epsilon" => Some('ε'),
        "lambda" => Some('λ'),
        number => char::from_u32(number.parse().ok()?),
    }
}
