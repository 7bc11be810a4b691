//! Small edits that make a slow pattern linear.
//!
//! The edits are guesses, made on the text of the repeats that are to blame. One is kept only if
//! the new pattern is proved to capture the same, and its analysis shows progress.

use std::ops::Range;

use super::cost::{Cost, cost};
use super::difference::is_same;
use super::tree::Tree;
use super::witness::{Growth, Pump};
use super::work::Budget;
use crate::automaton::Limits;
use crate::regex::options::Options;
use crate::regex::pattern::Pattern;
use crate::regex::syntax::ast::{Greed, Kind, NodeId};

const MOST_EDITS: usize = 8;

/// The most edits that are tried for one step.
const MOST_GUESSES: usize = 150;

/// Some bytes of the pattern, and what replaces them.
type Edit = (Range<usize>, String);

/// A linear pattern with the same matches and groups, if edits lead to one.
pub fn fix(slow: &Cost, options: &Options, limits: &Limits) -> Option<String> {
    let limits = Budget::for_attempt(limits).limits;
    let mut text = slow.text().to_owned();
    for _ in 0..MOST_EDITS {
        let (growth, better) = improve(&text, options, &limits)?;
        if growth == Growth::LINEAR {
            return Some(better);
        }
        text = better;
    }
    None
}

/// The edit that leaves the least growth. If that is as before, the witness must at least be gone.
fn improve(text: &str, options: &Options, limits: &Limits) -> Option<(Growth, String)> {
    let exact = |text| Tree::new(Pattern::new(text), options, limits, &mut Vec::new()).ok();
    let (old, old_tree) =
        (cost(Pattern::new(text), options, limits, &mut Vec::new()).ok()?, exact(text)?);
    let pumps = |cost: &Cost| -> Vec<_> {
        cost.witness
            .iter()
            .flat_map(|it| &it.pumps)
            .map(|it| (it.prefix.clone(), it.pump.clone()))
            .collect()
    };
    let edited: Vec<String> = guesses(&old)
        .into_iter()
        .take(MOST_GUESSES)
        .map(|(span, new)| [&text[..span.start], &new, &text[span.end..]].concat())
        .collect();
    let mut best: Option<(Growth, String)> = None;
    for candidate in &edited {
        let Ok(new) = cost(Pattern::new(candidate), options, limits, &mut Vec::new()) else {
            continue;
        };
        let is_better = match &best {
            Some((growth, _)) => new.bound < *growth,
            None => new.bound < old.growth || new.bound == old.growth && pumps(&new) != pumps(&old),
        };
        if is_better
            && new.doubt.is_none()
            && is_same([&old_tree, &exact(candidate)?], options, &Budget::new(limits))
                .unwrap_or(false)
        {
            best = Some((new.bound, candidate.clone()));
            if new.bound == Growth::LINEAR {
                break;
            }
        }
    }
    best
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
                if !matches!(tree.ast[body].kind, Kind::Literal(_) | Kind::Class(_)) {
                    continue;
                }
                // It stops a search from starting again within a run.
                let is_searched = pumps.iter().any(|it| it.repeats == [None, Some(span.clone())]);
                replace(if is_searched { 2 } else { 5 }, format!("(?<!{one}){whole}"));
                replace(4, format!("{whole}(?!{one})"));
                if operator == "*" {
                    replace(5, format!("(?:(?<!{one}){one}+)?"));
                }
                for class in pumps.iter().flat_map(excluded).filter_map(|it| narrowed(one, &it)) {
                    replace(1, class + operator);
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
    edits.sort_by_key(|it| it.0);
    edits.into_iter().map(|it| it.1).collect()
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

/// A class without a `member`, where that takes no more than adding to a negated class.
fn narrowed(class: &str, member: &str) -> Option<String> {
    let others = match class {
        "." => r"\n]",
        r"\S" => r"\s]",
        r"\w" => r"\W]",
        r"\s" => r"\S]",
        _ => class.strip_prefix("[^")?,
    };
    Some(format!("[^{member}{others}"))
}
