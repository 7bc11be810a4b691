//! Small edits that make a slow pattern linear.
//!
//! The edits are guesses, made on the text of the repeats that are to blame. One is kept only if
//! the new pattern is proved to capture the same, and its analysis shows progress.

use std::ops::Range;

use super::cost::{Cost, cost};
use super::difference::{is_same, is_same_again};
use super::tree::Tree;
use super::witness::{Growth, Pump};
use super::work::Budget;
use crate::automaton::{Limits, Result};
use crate::regex::options::Options;
use crate::regex::pattern::Pattern;
use crate::regex::syntax::ast::{Greed, Group, Kind, Node, NodeId};

const MOST_EDITS: usize = 8;

/// The most edits that are tried for one step.
const MOST_GUESSES: usize = 150;

/// Some bytes of the pattern, and what replaces them.
type Edit = (Range<usize>, String);

/// A linear pattern with the same match and groups.
pub struct Fix {
    /// The user's text, with the edits.
    pub pattern: String,
    /// Whether a search that goes on after a match may find other matches than before.
    pub is_for_first_match: bool,
}

/// A fix, if edits lead to one. One that keeps the later matches of a search is preferred.
pub fn fix(slow: &Cost, options: &Options, limits: &Limits) -> Option<Fix> {
    let first = edit(slow.text(), false, options, limits)?;
    if !options.is_partial() || options.at_start {
        return Some(Fix { pattern: first, is_for_first_match: false });
    }
    let every = edit(slow.text(), true, options, limits);
    Some(Fix { is_for_first_match: every.is_none(), pattern: every.unwrap_or(first) })
}

fn edit(text: &str, keeps_later: bool, options: &Options, limits: &Limits) -> Option<String> {
    let mut text = text.to_owned();
    for _ in 0..MOST_EDITS {
        let (growth, better) = improve(&text, keeps_later, options, limits)?;
        if growth == Growth::LINEAR {
            return Some(better);
        }
        text = better;
    }
    None
}

/// The edit that leaves the least growth. If that is as before, the witness must at least be gone.
fn improve(
    text: &str,
    keeps_later: bool,
    options: &Options,
    limits: &Limits,
) -> Option<(Growth, String)> {
    let attempt = Budget::for_attempt(limits).limits;
    let old = cost(Pattern::new(text), options, limits, &mut Vec::new()).ok()?;
    let mut best: Option<(Growth, String)> = None;
    for (span, new_text) in guesses(&old).into_iter().take(MOST_GUESSES) {
        let edited = [&text[..span.start], &new_text, &text[span.end..]].concat();
        let Ok(new) = cost(Pattern::new(&edited), options, &attempt, &mut Vec::new()) else {
            continue;
        };
        // An end of a repeat as it would be in the old text.
        let before = |end: usize| match end > span.start {
            true => span.end + end.saturating_sub(span.start + new_text.len()),
            false => end,
        };
        let (bound, is_known) = (new.bound, new.doubt.is_none());
        let is_better = match &best {
            Some((growth, _)) => bound < *growth,
            None if bound == old.growth => causes(&new, before) != causes(&old, |end| end),
            None => bound < old.growth,
        };
        if !is_better || !is_known {
            continue;
        }
        match proves([text, &edited], keeps_later, options, limits) {
            Ok(true) if bound == Growth::LINEAR => return Some((bound, edited)),
            Ok(true) => best = Some((bound, edited)),
            Ok(false) => {}
            // The next proofs would meet the same limit.
            Err(_) => break,
        }
    }
    best
}

/// Each pump of the witness, with its prefix and the place at which its last repeat ends.
fn causes(cost: &Cost, place: impl Fn(usize) -> usize) -> Vec<(String, String, Option<usize>)> {
    let cause = |it: &Pump| {
        (it.prefix.clone(), it.pump.clone(), it.repeats[1].as_ref().map(|span| place(span.end)))
    };
    cost.witness.iter().flat_map(|it| &it.pumps).map(cause).collect()
}

fn proves(texts: [&str; 2], keeps_later: bool, options: &Options, limits: &Limits) -> Result<bool> {
    let [old, new] = texts.map(|it| Tree::new(Pattern::new(it), options, limits, &mut Vec::new()));
    let (trees, budget) = ([&old?, &new?], Budget::new(limits));
    Ok(is_same(trees, &budget)? && (!keeps_later || is_same_again(trees, &budget)?))
}

/// The simpler edits come first. Those that the dialect lacks fail to parse.
fn guesses(slow: &Cost) -> Vec<Edit> {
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
        let opens = |it: &Node| matches!(it.kind, Kind::Group(_, Group::Capture(1..))) && it.span.start == at;
        tree.ast.nodes.iter().any(opens)
    };
    let letters = tree.source.text[part.clone()].char_indices();
    letters
        .map(|(at, letter)| if letter == '(' && captures(part.start + at) { "(?:".to_owned() } else { letter.into() })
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
