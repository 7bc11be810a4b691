//! Edits of a pattern's text that may remove a witness. They are guesses, and need not be right.

use std::ops::Range;

use super::cost::Cost;
use super::tree::Tree;
use super::witness::Pump;
use crate::regex::syntax::ast::{Greed, Group, Kind, Node, NodeId};

/// Some bytes of the pattern, and what replaces them.
type Edit = (Range<usize>, String);

/// The simpler edits come first. Those that the dialect lacks fail to parse.
pub(super) fn guesses(slow: &Cost) -> Vec<Edit> {
    let (tree, spans) = (&slow.tree, slow.spans());
    let text = |id: NodeId| &slow.text()[tree.ast[id].span.clone()];
    let is_blamed = |&id: &NodeId| {
        let span = &tree.ast[id].span;
        !span.is_empty() && spans.iter().any(|it| it.start <= span.start && span.end <= it.end)
    };
    let pumps = slow.witness.as_ref().map_or(&[][..], |it| &it.pumps);
    let mut edits: Vec<(u8, Edit)> = Vec::new();
    for id in tree.ast.ids().filter(is_blamed) {
        let span = tree.ast[id].span.clone();
        let mut replace = |rank, new: String| edits.push((rank, (span.clone(), new)));
        match tree.ast[id].kind {
            Kind::Repeat(body, (min, _), greed) if !tree.ast[body].span.is_empty() => {
                let (whole, one) = (text(id), text(body));
                let operator = &whole[one.len()..];
                replace(0, one.to_owned());
                if min == 0 {
                    replace(0, format!("{one}?"));
                    replace(0, String::new());
                }
                if greed == Greed::Greedy {
                    replace(3, format!("{whole}+"));
                }
                if !is_one_symbol(tree, body) {
                    continue;
                }
                // It stops a search from starting again within a run.
                let is_searched = pumps.iter().any(|it| it.repeats == [None, Some(span.clone())]);
                replace(if is_searched { 2 } else { 5 }, format!("(?<!{one}){whole}"));
                replace(4, format!("{whole}(?!{one})"));
                if operator == "*" {
                    replace(5, format!("(?:(?<!{one}){one}+)?"));
                }
                for (rank, class) in
                    pumps.iter().flat_map(excluded).flat_map(|it| narrowed(one, &it))
                {
                    replace(rank, format!("{class}{operator}"));
                    if operator.starts_with('+') {
                        replace(
                            rank + 3,
                            format!("{one}{class}{}", operator.replacen('+', "*", 1)),
                        );
                    }
                }
            }
            Kind::Union(ref branches) => {
                for pair in branches.windows(2) {
                    let [earlier, later] = [0, 1].map(|it| tree.ast[pair[it]].span.clone());
                    edits.push((0, (earlier.end..later.end, String::new())));
                    edits.push((0, (earlier.start..later.start, String::new())));
                    edits.push((4, (later.start..later.start, format!("(?!{})", text(pair[0])))));
                }
            }
            _ => {}
        }
    }
    for pump in pumps.iter().filter(|it| it.repeats[0].is_none()) {
        for start in starts(tree) {
            edits.extend(against_restarts(tree, pump, start));
        }
    }
    edits.sort_by_key(|it| it.0);
    edits.into_iter().map(|it| it.1).collect()
}

/// Look-behind that keeps a search from trying the branch at `start` where it has already failed.
fn against_restarts(tree: &Tree, pump: &Pump, start: usize) -> Vec<(u8, Edit)> {
    let text = |id: NodeId| &tree.source.text[tree.ast[id].span.clone()];
    let is_symbol = |&id: &NodeId| {
        let Node { kind, span } = &tree.ast[id];
        matches!(kind, Kind::Literal(_) | Kind::Class(_)) && !span.is_empty() && span.start >= start
    };
    let mut edits = Vec::new();
    for symbol in tree.ast.ids().filter(is_symbol).take(3).map(text) {
        edits.push((6, (start..start, format!("(?<!{symbol})"))));
        // A separator may stand between the runs, as in `\d+(_\d+)*n`.
        for member in excluded(pump) {
            edits.push((7, (start..start, format!("(?<!{symbol}{})", alone(&member)))));
        }
    }
    if !tree.has_free_look_behind {
        return edits;
    }
    // This asks whether an earlier start has read as far.
    for id in tree.ast.ids().filter(|&it| pump.repeats[1].as_ref() == Some(&tree.ast[it].span)) {
        let at = tree.ast[id].span.start;
        if let Kind::Repeat(body, ..) = tree.ast[id].kind
            && start < at
        {
            let opening = without_captures(tree, start..at);
            let run = without_captures(tree, tree.ast[body].span.clone());
            // This start may be escaped, as a quote within a string is.
            for escape in [String::new()].into_iter().chain(excluded(pump).map(|it| alone(&it))) {
                edits.push((9, (at..at, format!("(?<!{opening}{run}*?{escape}{opening})"))));
            }
        }
    }
    edits
}

/// A part of the pattern, with `(?:` for each `(` that captures.
fn without_captures(tree: &Tree, part: Range<usize>) -> String {
    let captures = |at: usize| {
        let opens = |it: &Node| {
            matches!(it.kind, Kind::Group(_, Group::Capture(1..))) && it.span.start == at
        };
        tree.ast.nodes.iter().any(opens)
    };
    let letters = tree.source.text[part.clone()].char_indices();
    letters
        .map(|(at, letter)| {
            if letter == '(' && captures(part.start + at) {
                "(?:".to_owned()
            } else {
                letter.into()
            }
        })
        .collect()
}

/// Whether a node is a choice of single symbols, with no group to capture them.
fn is_one_symbol(tree: &Tree, id: NodeId) -> bool {
    tree.descendants(id).into_iter().all(|it| {
        use Kind::{Class, Literal, Union};
        matches!(tree.ast[it].kind, Literal(_) | Class(_) | Union(_) | Kind::Group(_, Group::Plain))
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

/// Symbols of a pump, as members of a class.
fn excluded(pump: &Pump) -> impl Iterator<Item = String> {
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
    let is_plain =
        member.chars().all(|it| it.is_ascii_alphanumeric() || "_:;,=@'!%<>\\".contains(it));
    if is_plain { member.to_owned() } else { format!("[{member}]") }
}

/// Ways to write a class without a `member`, each with its rank.
fn narrowed(class: &str, member: &str) -> Vec<(u8, String)> {
    let others = match class {
        "." => Some(r"\n]"),
        r"\S" => Some(r"\s]"),
        r"\w" => Some(r"\W]"),
        r"\s" => Some(r"\S]"),
        _ => class.strip_prefix("[^"),
    };
    let negated = others.map(|others| (1, format!("[^{member}{others}")));
    negated.into_iter().chain([(6, format!("(?:(?!{}){class})", alone(member)))]).collect()
}
