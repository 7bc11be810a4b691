//! A five-tuple without headings: a few lists, and then the transitions.
//!
//! The lists of all states and of all symbols are known by what is in them. Which of two others
//! is the start must show in their form, or be said by a flag. Where a number could be a count as well as a state, or the
//! reading leaves a state out of reach, the file is refused.

use hashbrown::HashSet;

use super::lines::{List, items, parse_listed};
use crate::automaton::{Diagnostic, Result};
use crate::formats::job::ReadJob;
use crate::formats::parts::Part;
use crate::text::cite;

/// The four lists, and a count before each part.
pub(super) const MOST_LINES: usize = 9;

/// Takes the lists off the front of `body`.
pub(super) fn take_lists<'a>(
    body: &mut Vec<(usize, &'a str)>,
    job: &mut ReadJob,
) -> Result<Vec<List<'a>>> {
    let is_list = |&(_, line): &(usize, &str)| parse_listed(line).is_none();
    let Some(last) = body.iter().take(MOST_LINES).rposition(is_list) else { return Ok(Vec::new()) };
    // A list of three looks like a transition, so the lists may go on for a line or two.
    let mut fits = (last + 1..body.len().min(last + 4)).map(|end| (end, identify(body, end)));
    let Some((end, Some(parts))) = fits.find(|(_, parts)| parts.is_some()) else {
        return Ok(Vec::new());
    };
    check(body, &parts)?;
    let sizes: Vec<usize> =
        body[..end].iter().map(|(_, line)| items(line).len()).chain([body.len() - end]).collect();
    let has_flags = !job.options.start.is_empty() && !job.options.accept.is_empty();
    let is_settled = has_flags || shows_start(body, &parts);
    let mut lists = Vec::new();
    for ((number, line), part) in body.drain(..end).zip(parts) {
        match part {
            Some(Part::Start) if !is_settled => {
                let readings = format!(
                    "the lines have no headings, so {} may be the start, or accept",
                    cite(line)
                );
                job.doubt(
                    number,
                    readings,
                    "give --start and --accept, or label the lines, as in `start: p`",
                );
            }
            Some(_) => {}
            None if line.parse().is_ok_and(|count| sizes.contains(&count)) => {
                job.assign(number, "count")
            }
            None => {
                let readings =
                    format!("{} may be a count or a state, but it counts no list", cite(line));
                job.doubt(
                    number,
                    readings,
                    "label the parts, as in `start: 0`, and leave out any counts",
                );
            }
        }
        lists.extend(part.map(|part| (part, line, number)));
    }
    Ok(lists)
}

/// Whether the start is one name, and a set of accepting states follows it, as in the textbook.
fn shows_start(body: &[(usize, &str)], parts: &[Option<Part>]) -> bool {
    let line_of = |part| parts.iter().position(|it| *it == Some(part)).map(|at| body[at]);
    let (Some((start_line, start)), Some((accept_line, accept))) =
        (line_of(Part::Start), line_of(Part::Accept))
    else {
        return false;
    };
    let is_name = items(start) == [start] && start.parse::<usize>().is_err();
    let is_set = accept.starts_with(['{', '[']) || items(accept).len() > 1 || accept == start;
    is_name && is_set && start_line < accept_line
}

/// Fails at the first line of `body` that speaks against the `parts` of its first lines.
fn check(body: &[(usize, &str)], parts: &[Option<Part>]) -> Result<()> {
    let (head, rest) = body.split_at(parts.len());
    let moves: Vec<_> = rest.iter().flat_map(|it| parse_listed(it.1)).flatten().collect();
    let list = |part| parts.iter().position(|it| *it == Some(part)).map(|at| items(head[at].1));
    let mut reached: HashSet<&str> = list(Part::Start).into_iter().flatten().collect();
    reached.extend(
        moves.iter().flat_map(|it| items(&it.targets).into_iter().filter(|to| *to != it.from)),
    );
    let listed = list(Part::States);
    let state_count = listed.as_ref().map_or(reached.len(), Vec::len);
    let has_counts = parts.contains(&None);
    let refuse = |(number, line): (usize, &str), why: &str| {
        Diagnostic::new(format!("the lines have no headings, and {} {why}", cite(line)))
            .on_line(number)
            .help("label the parts, as in `start: 0` and `accept: 2, 3`, and leave out any counts")
            .fail()
    };
    for (&line, part) in head.iter().zip(parts) {
        let all = items(line.1);
        let number = all.first().and_then(|first| first.parse::<usize>().ok());
        // The last state seldom starts, but often accepts.
        let is_suspect = line.0 == head[0].0 || *part == Some(Part::Start) && listed.is_none();
        if matches!(part, Some(Part::Start | Part::Accept))
            && (is_suspect && all.len() == 1 && number.is_some_and(|it| it >= state_count)
                || has_counts && all.len() > 1 && number == Some(all.len() - 1))
        {
            return refuse(line, "may be a count, or begin with one");
        }
    }
    // The order of the lists is a guess, which only a start that reaches every state confirms.
    let stray = moves.iter().find(|it| !reached.contains(it.from)).filter(|_| listed.is_none());
    match stray.and_then(|it| rest.iter().find(|line| items(line.1).contains(&it.from))) {
        Some(&line) => refuse(line, "leaves a state that is neither the start nor a target"),
        None => Ok(()),
    }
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
