//! Edits of a pattern's text that may remove a witness. They are guesses, and need not be right.
//!
//! A node is *blamed* if it lies within a repeat that matches a pump of the witness. A search
//! *restarts* when it fails at one position and tries the next, which may read the same text again.

use std::ops::Range;

use super::cost::Cost;
use super::tree::Tree;
use super::witness::Pump;
use crate::regex::syntax::ast::{Greed, Group, Kind, Node, NodeId};

/// Some bytes of the pattern, and what replaces them.
pub(super) struct Edit {
    span: Range<usize>,
    text: String,
    /// How much harder it makes the pattern to read, from 0 for a deletion to 9.
    rank: u8,
}

impl Edit {
    fn insert(at: usize, text: String, rank: u8) -> Self {
        Self { span: at..at, text, rank }
    }

    fn delete(span: Range<usize>) -> Self {
        Self { span, text: String::new(), rank: 0 }
    }

    pub fn apply(&self, pattern: &str) -> String {
        [&pattern[..self.span.start], &self.text, &pattern[self.span.end..]].concat()
    }

    /// Where an offset in the edited pattern was before. One in the new text is at the end of the old.
    pub fn offset_before(&self, offset: usize) -> usize {
        if offset <= self.span.start {
            return offset;
        }
        self.span.end + offset.saturating_sub(self.span.start + self.text.len())
    }
}

/// The simpler edits come first. Those that the dialect lacks fail to parse.
pub(super) fn guesses(slow: &Cost) -> Vec<Edit> {
    let tree = &slow.tree;
    let repeats = slow.spans();
    let mut edits = Vec::new();
    for id in tree.ast.ids() {
        let Node { kind, span } = &tree.ast[id];
        let is_blamed =
            repeats.iter().any(|repeat| repeat.start <= span.start && span.end <= repeat.end);
        if span.is_empty() || !is_blamed {
            continue;
        }
        match kind {
            Kind::Repeat(..) => edit_repeat(tree, id, slow.pumps(), &mut edits),
            Kind::Union(branches) => edit_union(tree, branches, &mut edits),
            _ => {}
        }
    }
    // Where the first repeat is missing, it is the loop of the search.
    for pump in slow.pumps().iter().filter(|pump| pump.repeats[0].is_none()) {
        for start in starts(tree) {
            guard_start(tree, pump, start, &mut edits);
            if tree.has_free_look_behind {
                guard_repeat(tree, pump, start, &mut edits);
            }
        }
    }
    edits.sort_by_key(|edit| edit.rank);
    edits
}

/// Makes a repeat match less, or give less back. The comments call it `x*`.
fn edit_repeat(tree: &Tree, id: NodeId, pumps: &[Pump], edits: &mut Vec<Edit>) {
    let span = &tree.ast[id].span;
    let Kind::Repeat(body, (min, _), greed) = tree.ast[id].kind else { return };
    if tree.ast[body].span.is_empty() {
        return;
    }
    let mut replace = |rank, text: String| edits.push(Edit { span: span.clone(), text, rank });
    let whole = tree.text_of(id);
    let one = tree.text_of(body);
    let operator = &whole[one.len()..];

    // `x`, `x?`, nothing, and `x*+`.
    replace(0, one.to_owned());
    if min == 0 {
        replace(0, format!("{one}?"));
        replace(0, String::new());
    }
    if greed == Greed::Greedy {
        replace(3, format!("{whole}+"));
    }
    if !is_one_symbol(tree, body) {
        return;
    }

    // It takes a run of `x` only from its start, which stops restarts within it, or only to its end.
    let is_restarted = pumps.iter().any(|pump| pump.repeats == [None, Some(span.clone())]);
    replace(if is_restarted { 2 } else { 5 }, format!("(?<!{one}){whole}"));
    replace(4, format!("{whole}(?!{one})"));
    if operator == "*" {
        replace(5, format!("(?:(?<!{one}){one}+)?"));
    }

    // It stops at a symbol of a pump. With `+`, the first symbol may still be any.
    for member in pumps.iter().flat_map(outer_symbols) {
        let negated = negated_class_without(one, &member).map(|class| (1, class));
        let guarded = (6, format!("(?:(?!{}){one})", alone(&member)));
        for (rank, class) in negated.into_iter().chain([guarded]) {
            replace(rank, format!("{class}{operator}"));
            if let Some(greed) = operator.strip_prefix('+') {
                replace(rank + 3, format!("{one}{class}*{greed}"));
            }
        }
    }
}

/// Of two neighbouring branches, drops one, or keeps the later from matching where the earlier does.
fn edit_union(tree: &Tree, branches: &[NodeId], edits: &mut Vec<Edit>) {
    for pair in branches.windows(2) {
        let earlier = &tree.ast[pair[0]].span;
        let later = &tree.ast[pair[1]].span;
        edits.push(Edit::delete(earlier.end..later.end));
        edits.push(Edit::delete(earlier.start..later.start));
        edits.push(Edit::insert(later.start, format!("(?!{})", tree.text_of(pair[0])), 4));
    }
}

/// Keeps a search from restarting the branch at `start` just after one of its first symbols.
fn guard_start(tree: &Tree, pump: &Pump, start: usize, edits: &mut Vec<Edit>) {
    let is_symbol_of_branch = |&id: &NodeId| {
        let Node { kind, span } = &tree.ast[id];
        matches!(kind, Kind::Literal(_) | Kind::Class(_)) && !span.is_empty() && span.start >= start
    };
    for id in tree.ast.ids().filter(is_symbol_of_branch).take(3) {
        let symbol = tree.text_of(id);
        edits.push(Edit::insert(start, format!("(?<!{symbol})"), 6));
        // A separator may stand between the runs, as in `\d+(_\d+)*n`.
        for member in outer_symbols(pump) {
            edits.push(Edit::insert(start, format!("(?<!{symbol}{})", alone(&member)), 7));
        }
    }
}

/// Keeps the branch at `start` out of the pump's repeat, if an earlier start has read as far.
fn guard_repeat(tree: &Tree, pump: &Pump, start: usize, edits: &mut Vec<Edit>) {
    for Node { kind, span } in &tree.ast.nodes {
        if let &Kind::Repeat(body, ..) = kind
            && pump.repeats[1].as_ref() == Some(span)
            && start < span.start
        {
            let opening = without_captures(tree, start..span.start);
            let run = without_captures(tree, tree.ast[body].span.clone());
            // This start may be escaped, as a quote within a string is.
            let escapes = outer_symbols(pump).map(|member| alone(&member));
            for escape in [String::new()].into_iter().chain(escapes) {
                let guard = format!("(?<!{opening}{run}*?{escape}{opening})");
                edits.push(Edit::insert(span.start, guard, 9));
            }
        }
    }
}

/// A part of the pattern, with `(?:` for each `(` that captures.
fn without_captures(tree: &Tree, part: Range<usize>) -> String {
    let opens_capture = |at: usize| {
        let mut here = tree.ast.nodes.iter().filter(|node| node.span.start == at);
        here.any(|node| matches!(node.kind, Kind::Group(_, Group::Capture(1..))))
    };
    let mut text = String::new();
    for (offset, letter) in tree.source.text[part.clone()].char_indices() {
        text.push(letter);
        if letter == '(' && opens_capture(part.start + offset) {
            text.push_str("?:");
        }
    }
    text
}

/// Whether a node is a choice of single symbols, with no group to capture them.
fn is_one_symbol(tree: &Tree, id: NodeId) -> bool {
    tree.descendants(id).into_iter().all(|id| {
        matches!(
            tree.ast[id].kind,
            Kind::Literal(_) | Kind::Class(_) | Kind::Union(_) | Kind::Group(_, Group::Plain)
        )
    })
}

/// Where the pattern begins, or each of its branches.
fn starts(tree: &Tree) -> Vec<usize> {
    let capture = |id: NodeId| match tree.ast[id].kind {
        Kind::Group(body, Group::Capture(0)) => Some(body),
        _ => None,
    };
    let mut pending = Vec::from_iter(tree.ast.ids().find_map(capture));
    let mut starts = Vec::new();
    while let Some(id) = pending.pop() {
        match &tree.ast[id].kind {
            Kind::Union(branches) => pending.extend(branches.iter().rev()),
            &Kind::Group(body, Group::Plain | Group::Capture(_))
                if !tree.ast[body].span.is_empty() =>
            {
                pending.push(body)
            }
            _ => starts.push(tree.ast[id].span.start),
        }
    }
    starts
}

/// The first two symbols of a pump and its last, as members of a class, if they are easy to write.
fn outer_symbols(pump: &Pump) -> impl Iterator<Item = String> {
    let member = |letter: char| match letter {
        '\n' => Some(r"\n".to_owned()),
        '\\' | ']' | '[' | '^' | '-' => Some(format!("\\{letter}")),
        ' '..='~' => Some(letter.into()),
        _ => None,
    };
    let mut ends: Vec<char> =
        pump.pump.chars().take(2).chain(pump.pump.chars().next_back()).collect();
    ends.sort_unstable();
    ends.dedup();
    ends.into_iter().filter_map(member)
}

/// A member of a class as a pattern of its own.
fn alone(member: &str) -> String {
    let is_plain = member
        .chars()
        .all(|letter| letter.is_ascii_alphanumeric() || "_:;,=@'!%<>\\".contains(letter));
    if is_plain { member.to_owned() } else { format!("[{member}]") }
}

/// `class` without `member`, as `[^...]`, if it is known by what it lacks.
fn negated_class_without(class: &str, member: &str) -> Option<String> {
    let others = match class {
        "." => r"\n]",
        r"\S" => r"\s]",
        r"\w" => r"\W]",
        r"\s" => r"\S]",
        _ => class.strip_prefix("[^")?,
    };
    Some(format!("[^{member}{others}"))
}
