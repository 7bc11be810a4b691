//! A five-tuple without headings: a few lists, and then the transitions.
//!
//! The lists of all states and of all symbols are known by what is in them. Which of two others
//! is the start can only be assumed.

use hashbrown::HashSet;

use super::lines::{List, items, parse_listed};
use crate::automaton::Diagnostic;
use crate::formats::context::Context;
use crate::formats::parts::Part;
use crate::text::cite;

/// The four lists, and a count before each part.
pub(super) const MOST_LINES: usize = 9;

/// Takes the lists off the front of `body`.
pub(super) fn take_lists<'a>(
    body: &mut Vec<(usize, &'a str)>,
    context: &mut Context,
) -> Vec<List<'a>> {
    let is_list = |&(_, line): &(usize, &str)| parse_listed(line).is_none();
    let Some(last) = body.iter().take(MOST_LINES).rposition(is_list) else { return Vec::new() };
    // A list of three looks like a transition, so the lists may go on for a line or two.
    let mut fits = (last + 1..body.len().min(last + 4)).map(|end| (end, identify(body, end)));
    let Some((end, Some(parts))) = fits.find(|(_, parts)| parts.is_some()) else {
        return Vec::new();
    };
    let (mut lists, mut assumed) = (Vec::new(), Vec::new());
    for ((number, line), part) in body.drain(..end).zip(parts) {
        match part {
            Some(Part::Start) if context.options.start.is_empty() => {
                assumed.push(format!("line {number} is the start state"));
            }
            Some(Part::Accept) if context.options.accept.is_empty() => {
                assumed.push(format!("line {number} has the accepting states"));
            }
            Some(_) => {}
            None => {
                let note = format!("{} is taken as a count, and ignored", cite(line));
                context.warn(Diagnostic::new(note).on_line(number));
            }
        }
        lists.extend(part.map(|part| (part, line, number)));
    }
    if !assumed.is_empty() {
        let note =
            format!("the lines have no headings; it is assumed that {}", assumed.join(", and "));
        context.warn(Diagnostic::new(note).help("--start and --accept settle it"));
    }
    lists
}

/// The part in each of the lines before `end`, or `None` for a count, if all of them have a place.
fn identify(body: &[(usize, &str)], end: usize) -> Option<Vec<Option<Part>>> {
    let mut moves = Vec::new();
    for (_, line) in &body[end..] {
        moves.extend(parse_listed(line)?);
    }
    let mut states: HashSet<&str> = moves.iter().map(|it| it.from).collect();
    states.extend(moves.iter().flat_map(|it| items(&it.targets)));
    let symbols: HashSet<&str> = moves.iter().map(|it| &*it.label).collect();
    let lists: Vec<HashSet<&str>> =
        body[..end].iter().map(|(_, line)| items(line).into_iter().collect()).collect();

    let mut parts = vec![None; end];
    if let Some(all) = lists.iter().position(|list| list.is_superset(&states)) {
        parts[all] = Some(Part::States);
        states = lists[all].clone();
    }
    // The empty move is a label, and no symbol.
    let is_alphabet = |list: &HashSet<&str>| {
        symbols.difference(list).count() <= usize::from(!list.is_subset(&states))
            && !list.is_disjoint(&symbols)
    };
    if let Some(alphabet) = (0..end).find(|&at| parts[at].is_none() && is_alphabet(&lists[at])) {
        parts[alphabet] = Some(Part::Alphabet);
    }
    let (roles, others): (Vec<usize>, Vec<usize>) =
        (0..end).filter(|&at| parts[at].is_none()).partition(|&at| lists[at].is_subset(&states));
    let [mut start, mut accept] = roles[..] else { return None };
    if lists[start].len() > 1 && lists[accept].len() == 1 {
        std::mem::swap(&mut start, &mut accept);
    }
    (parts[start], parts[accept]) = (Some(Part::Start), Some(Part::Accept));
    others.iter().all(|&at| body[at].1.parse::<usize>().is_ok()).then_some(parts)
}
