//! The statements of a Mermaid flowchart.
//!
//! A statement is a *chain* of nodes with a *link* between each two, as `p -->|a| q -- b --> r`.
//! The dashes of a link are its *shaft*.

use super::node::{plain, split_at_close, take_node};
use crate::formats::drawing::graph::Drawing;

enum Link {
    /// It only serves the layout.
    Invisible,
    Arrow {
        label: String,
        has_two_heads: bool,
    },
}

/// Reads the chains in `line`, which semicolons part.
pub(super) fn statement(mut line: &str, number: usize, drawing: &mut Drawing) -> Option<()> {
    while !line.is_empty() {
        let mut from = take_node(&mut line, drawing)?;
        while !line.is_empty() && !line.starts_with(';') {
            let link = take_link(&mut line)?;
            let to = take_node(&mut line, drawing)?;
            if let Link::Arrow { label, has_two_heads } = link {
                drawing.arrow(from, to, &label, number);
                if has_two_heads {
                    drawing.arrow(to, from, &label, number);
                }
            }
            from = to;
        }
        line = line.trim_start_matches([';', ' ']);
    }
    Some(())
}

/// Takes `-->`, `-->|a|`, `-- a -->` or one of their kin off the front of `text`. A link with no
/// arrowhead has no direction, and is not taken.
fn take_link(text: &mut &str) -> Option<Link> {
    if text.starts_with("~~~") {
        *text = text.trim_start_matches('~');
        return Some(Link::Invisible);
    }
    let is_shaft = |letter| "-=.".contains(letter);
    let has_two_heads = text.starts_with('<');
    let shaft = text.strip_prefix('<').unwrap_or(text);
    let mut rest = shaft.strip_prefix(['-', '='])?.trim_start_matches(is_shaft);
    let mut label = "";
    // A shaft of just two signs breaks off for a label.
    if shaft.len() - rest.len() == 2 && !rest.starts_with('>') {
        let end = inline_label_length(rest)?;
        label = &rest[..end];
        rest = rest[end..].trim_start_matches(is_shaft);
    }
    rest = rest.strip_prefix('>')?;
    if let Some(barred) = rest.trim_start().strip_prefix('|') {
        let (between_bars, after) = split_at_close(barred, "|")?;
        label = between_bars;
        rest = after;
    }
    *text = rest;
    Some(Link::Arrow { label: plain(label), has_two_heads })
}

/// Where the shaft goes on in `text`, which begins with a label that may be in quotes.
fn inline_label_length(text: &str) -> Option<usize> {
    let quoted = text.trim_start().strip_prefix('"').and_then(|rest| rest.split_once('"'));
    let after_quotes = quoted.map_or(0, |(_, after)| text.len() - after.len());
    let is_shaft = |pair: &[u8]| matches!(pair, b"--" | b"==" | b".-");
    Some(after_quotes + text.as_bytes()[after_quotes..].windows(2).position(is_shaft)?)
}
