//! A five-tuple without headings: a *head* of a few lists, and then the transitions.
//!
//! ```text
//! 2            a count
//! p q          the states, since it has all that the transitions name
//! a b          the alphabet, since it has their labels
//! p            the start
//! {q}          the accepting states
//! p a q
//! q b q
//! ```
//!
//! Which of the last two lists is the start must show in their form, or be said by a flag. Where a
//! number could be a count as well as a state, or the reading leaves a state out of reach, the file
//! is refused.

use hashbrown::HashSet;

use super::lists::{List, items};
use super::moves::{Move, parse_listed};
use super::sections::BodyLine;
use crate::automaton::{Diagnostic, Remedy, Result, hint};
use crate::formats::job::ReadJob;
use crate::formats::parts::Part;
use crate::text::cite;

/// The longest head: the four lists, and a count before each part.
pub(super) const MOST_LINES: usize = 9;

/// The most lines at the end of a head that parse as transitions, as a list of three items does.
const MOST_LOOKALIKES: usize = 2;

/// A line of the head, with the part that it holds. A count has none.
#[derive(Clone, Copy)]
struct HeadLine<'a> {
    line: BodyLine<'a>,
    part: Option<Part>,
}

/// A body, cut in two.
struct Reading<'a, 'body> {
    head: Vec<HeadLine<'a>>,
    /// The lines below the head, and the transitions in them.
    rest: &'body [BodyLine<'a>],
    moves: Vec<Move<'a>>,
}

/// Takes the lists off the front of `body`. If no cut gives each line a part, there are none.
pub(super) fn take_lists<'a>(
    body: &mut Vec<BodyLine<'a>>,
    job: &mut ReadJob,
) -> Result<Vec<List<'a>>> {
    let is_no_move = |line: &BodyLine| parse_listed(line.text).is_none();
    let Some(last_list) = body.iter().take(MOST_LINES).rposition(is_no_move) else {
        return Ok(Vec::new());
    };
    let shortest = last_list + 1;
    let longest = (shortest + MOST_LOOKALIKES).min(body.len() - 1);
    let Some(reading) = (shortest..=longest).find_map(|length| Reading::new(body, length)) else {
        return Ok(Vec::new());
    };
    reading.check_counts_and_reach()?;
    reading.doubt_guesses(job);

    let head = reading.head;
    body.drain(..head.len());
    let list =
        |HeadLine { line, part }| Some(List { part: part?, text: line.text, line: line.number });
    Ok(head.into_iter().filter_map(list).collect())
}

impl<'a, 'body> Reading<'a, 'body> {
    /// The reading with a head of `length` lines, if each of those is a part or a number.
    fn new(body: &'body [BodyLine<'a>], length: usize) -> Option<Self> {
        let (lines, rest) = body.split_at(length);
        let mut moves = Vec::new();
        for line in rest {
            moves.extend(parse_listed(line.text)?);
        }
        let mut head = Vec::new();
        for (&line, part) in lines.iter().zip(identify(lines, &moves)?) {
            if part.is_none() && line.text.parse::<usize>().is_err() {
                return None;
            }
            head.push(HeadLine { line, part });
        }
        Some(Self { head, rest, moves })
    }

    fn line_of(&self, part: Part) -> Option<BodyLine<'a>> {
        self.head.iter().find(|head| head.part == Some(part)).map(|head| head.line)
    }

    /// Fails at the first line that speaks against this reading.
    fn check_counts_and_reach(&self) -> Result<()> {
        let start = self.line_of(Part::Start);
        let mut reached: HashSet<&str> = start.iter().flat_map(|line| items(line.text)).collect();
        for Move { from, targets, .. } in &self.moves {
            reached.extend(items(targets).into_iter().filter(|to| to != from));
        }
        let state_list = self.line_of(Part::States);
        let state_count = state_list.map_or(reached.len(), |line| items(line.text).len());
        for index in 0..self.head.len() {
            if self.may_hold_count(index, state_count) {
                return refusal(self.head[index].line, "may be a count, or begin with one").fail();
            }
        }
        // The order of the lists is a guess. It is doubted if a move leaves a state that nothing enters.
        if state_list.is_none()
            && let Some(stray) = self.moves.iter().find(|step| !reached.contains(step.from))
            && let Some(&line) =
                self.rest.iter().find(|line| items(line.text).contains(&stray.from))
        {
            return refusal(line, "leaves a state that is neither the start nor a target").fail();
        }
        Ok(())
    }

    /// Whether a line that was taken for the start or the accepting states may count them instead.
    fn may_hold_count(&self, index: usize, state_count: usize) -> bool {
        let HeadLine { line, part } = self.head[index];
        if !matches!(part, Some(Part::Start | Part::Accept)) {
            return false;
        }
        let items = items(line.text);
        let Some((first, others)) = items.split_first() else { return false };
        let Ok(number) = first.parse::<usize>() else { return false };
        if !others.is_empty() {
            // A file that has counts may write `2 4 5` for the two states 4 and 5.
            let has_counts = self.head.iter().any(|head| head.part.is_none());
            return has_counts && number == others.len();
        }
        // With the states 1 to 4, a lone `4` may be their count or the last of them. That state often
        // accepts, but seldom starts, and a count usually opens the file.
        let is_unlisted_start = part == Some(Part::Start) && self.line_of(Part::States).is_none();
        number >= state_count && (index == 0 || is_unlisted_start)
    }

    /// Doubts a start that nothing tells from the accepting states, and a count that fits no list.
    fn doubt_guesses(&self, job: &mut ReadJob) {
        let has_flags = !job.options.start.is_empty() && !job.options.accept.is_empty();
        let mut sizes: Vec<usize> =
            self.head.iter().map(|head| items(head.line.text).len()).collect();
        sizes.push(self.rest.len());
        for &HeadLine { line: BodyLine { number, text }, part } in &self.head {
            match part {
                Some(Part::Start) if !has_flags && !self.shows_start() => {
                    let readings = format!(
                        "the lines have no headings, so {} may be the start, or accept",
                        cite(text)
                    );
                    let cure = hint![
                        "give ",
                        Remedy::Start,
                        " and ",
                        Remedy::Accept,
                        ", or label the lines, as in `start: p`"
                    ];
                    job.doubt(number, readings, cure);
                }
                Some(_) => {}
                None if text.parse().is_ok_and(|count| sizes.contains(&count)) => {
                    job.assign(number, "count");
                }
                None => {
                    let readings =
                        format!("{} may be a count or a state, but it counts no list", cite(text));
                    let cure = "label the parts, as in `start: 0`, and leave out any counts";
                    job.doubt(number, readings, cure);
                }
            }
        }
    }

    /// Whether the start is one name, and a set of accepting states follows it, as in the textbook.
    fn shows_start(&self) -> bool {
        let Some(start) = self.line_of(Part::Start) else { return false };
        let Some(accept) = self.line_of(Part::Accept) else { return false };
        let is_name = items(start.text) == [start.text] && start.text.parse::<usize>().is_err();
        let is_set = accept.text.starts_with(['{', '[']) || items(accept.text).len() > 1;
        // If the two lines are the same, their order makes no difference.
        is_name && (is_set || accept.text == start.text) && start.number < accept.number
    }
}

fn refusal(line: BodyLine, why: &str) -> Diagnostic {
    Diagnostic::new(format!("the lines have no headings, and {} {why}", cite(line.text)))
        .on_line(line.number)
        .help("label the parts, as in `start: 0` and `accept: 2, 3`, and leave out any counts")
}

/// The part in each line of the `head`, by what the `moves` name. It takes just two lists of states
/// for the start and the accepting ones, beside any list of all.
fn identify(head: &[BodyLine], moves: &[Move]) -> Option<Vec<Option<Part>>> {
    let mut states = HashSet::new();
    let mut labels = HashSet::new();
    for Move { from, label, targets } in moves {
        states.insert(*from);
        states.extend(items(targets));
        labels.insert(label.as_str());
    }
    let lists: Vec<HashSet<&str>> =
        head.iter().map(|line| items(line.text).into_iter().collect()).collect();

    let mut parts = vec![None; head.len()];
    if let Some(index) = lists.iter().position(|list| list.is_superset(&states)) {
        parts[index] = Some(Part::States);
        states = lists[index].clone();
    }
    let is_alphabet = |list: &HashSet<&str>| {
        // One label may be missing, as the empty move is no symbol. A list that could be one of
        // states needs them all.
        let most_missing = if list.is_subset(&states) { 0 } else { 1 };
        labels.difference(list).count() <= most_missing && !list.is_disjoint(&labels)
    };
    if let Some(index) =
        (0..head.len()).find(|&index| parts[index].is_none() && is_alphabet(&lists[index]))
    {
        parts[index] = Some(Part::Alphabet);
    }

    let is_role = |&index: &usize| parts[index].is_none() && lists[index].is_subset(&states);
    let roles: Vec<usize> = (0..head.len()).filter(is_role).collect();
    let [mut start, mut accept] = roles[..] else { return None };
    // The start comes first, unless only the second list is a single state.
    if lists[start].len() > 1 && lists[accept].len() == 1 {
        std::mem::swap(&mut start, &mut accept);
    }
    parts[start] = Some(Part::Start);
    parts[accept] = Some(Part::Accept);
    Some(parts)
}
