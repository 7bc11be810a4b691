//! Sorting the lines of a five-tuple by the part that they belong to.
//!
//! A heading whose list is not complete opens a *section*, and the lines below continue that list.
//! All lines that belong to no list are the *body*, and must be transitions.
//!
//! ```text
//! Homework 2       a title
//! states:          opens a section
//!   p, q           continues it
//! start: p         a complete list, which closes the section
//! p a q            the body
//! ```

use hashbrown::HashSet;

use super::headings::{Definition, Heading, definition, heading};
use super::lines::Line;
use super::lists::{List, listed_states, without_parenthetical};
use super::words::{has_arrow_or_equals, is_one_char, unquoted, words};
use crate::automaton::{Diagnostic, Remedy, Result, hint};
use crate::formats::job::ReadJob;
use crate::formats::parts::{Part, has_three_letters, is_stronger_kind, not_finite};
use crate::text::cite;

/// A line of the body, without any heading.
#[derive(Clone, Copy)]
pub(super) struct BodyLine<'a> {
    pub number: usize,
    pub text: &'a str,
}

/// Words in parentheses that were cut from the end of a list of start or accepting states.
pub(super) struct Parenthetical<'a> {
    pub list: List<'a>,
    pub text: &'a str,
}

#[derive(Default)]
pub(super) struct Sections<'a> {
    pub lists: Vec<List<'a>>,
    pub parentheticals: Vec<Parenthetical<'a>>,
    pub body: Vec<BodyLine<'a>>,
    /// The sign for the empty move, from a line such as `epsilon: e`.
    pub epsilon: Option<&'a str>,
    /// The fourth item of `M = (Q, Σ, δ, q0, F)`, which may be a state or only a name for the start.
    pub default_start: Option<&'a str>,
    pub has_transitions_heading: bool,
}

impl<'a> Sections<'a> {
    pub fn sort(lines: &'a [Line], job: &mut ReadJob) -> Result<Self> {
        let mut sorter = Sorter::default();
        for line in lines {
            sorter.add_line(line, job)?;
        }
        let mut sections = sorter.sections;
        sections.drop_titles(job);
        Ok(sections)
    }

    /// Drops the lines above the first list, if they are all prose that names no state.
    fn drop_titles(&mut self, job: &mut ReadJob) {
        let Some(first_list) = self.lists.iter().map(|list| list.line).min() else { return };
        let count_above = self.body.partition_point(|line| line.number < first_list);
        let (above, below) = self.body.split_at(count_above);
        if below.is_empty() {
            return;
        }
        let sources = below.iter().filter_map(|line| words(line.text).first().copied());
        let states: HashSet<&str> = listed_states(&self.lists).chain(sources).collect();
        if above.iter().all(|line| is_prose(line.text, &states)) {
            for line in self.body.drain(..count_above) {
                job.assign(line.number, "title");
            }
        }
    }
}

/// Whether `line` has words, and names none of the `states`. A number may be that of an exercise.
fn is_prose(line: &str, states: &HashSet<&str>) -> bool {
    if has_arrow_or_equals(line) || line.contains('|') {
        return false;
    }
    let words = words(line);
    let is_state = |word: &&str| states.contains(word) && word.parse::<u32>().is_err();
    words.iter().any(|word| has_three_letters(word)) && !words.iter().any(is_state)
}

/// Where a heading for the start stood.
#[derive(Clone, Copy)]
struct StartHeading {
    line: usize,
    body_lines_above: usize,
}

#[derive(Default)]
struct Sorter<'a> {
    sections: Sections<'a>,
    /// The part of the open section.
    open: Option<Part>,
    /// Whether the last heading of a list began as a comment does, as `#states`.
    headings_look_like_comments: bool,
    /// A comment just above, after some items of such a list. It may be a heading that is not known.
    suspect_comment: Option<&'a Line<'a>>,
    last_start: Option<StartHeading>,
}

impl<'a> Sorter<'a> {
    fn add_line(&mut self, line: &'a Line, job: &mut ReadJob) -> Result<()> {
        if line.is_comment {
            let has_items = self.sections.lists.last().is_some_and(|list| !list.text.is_empty());
            self.suspect_comment = (self.headings_look_like_comments && has_items).then_some(line);
            return Ok(());
        }
        let suspect_comment = self.suspect_comment.take();
        let text = &*line.text;
        let is_in_body = !self.sections.body.is_empty();
        if let Some(definition) = definition(text) {
            self.add_definition(definition, line.number);
            job.assign(line.number, "five-tuple");
        } else if matches!(text, "{" | "}" | "[" | "]" | "};" | "},") {
            job.assign(line.number, "bracket");
        } else if let Some(heading) = heading(text).or_else(|| keyword_heading(text, is_in_body)) {
            self.add_heading(heading, line, job)?;
        } else if !is_in_body && names_exercise(text) {
            self.open = None;
            job.assign(line.number, "title");
        } else if let Some(part) = self.open
            && may_be_list(text)
        {
            if let Some(comment) = suspect_comment {
                return unknown_heading(comment).fail();
            }
            self.sections.lists.push(List { part, text, line: line.number });
        } else {
            self.sections.body.push(BodyLine { number: line.number, text });
        }
        Ok(())
    }

    /// Takes the sets that a definition writes out. The other items only name their parts.
    fn add_definition(&mut self, definition: Definition<'a>, line: usize) {
        for (part, text) in [
            (Part::States, definition.states),
            (Part::Alphabet, definition.alphabet),
            (Part::Start, definition.start),
            (Part::Accept, definition.accept),
        ] {
            if text.starts_with('{') {
                self.sections.lists.push(List { part, text, line });
            } else if part == Part::Start {
                self.sections.default_start = Some(text);
            }
        }
    }

    fn add_heading(&mut self, heading: Heading<'a>, line: &Line, job: &mut ReadJob) -> Result<()> {
        let Heading { part, rest } = heading;
        let number = line.number;
        match part {
            Part::Foreign => return not_finite(&line.text).on_line(number).fail(),
            Part::Kind if is_stronger_kind(rest) => return not_finite(rest).on_line(number).fail(),
            Part::Kind | Part::Remark => self.open = None,
            Part::EmptyMoves if !rest.is_empty() => {
                self.sections.epsilon.get_or_insert(unquoted(rest));
                job.assign(number, Part::EmptyMoves.description());
            }
            Part::Transitions | Part::EmptyMoves => {
                self.open = None;
                self.sections.has_transitions_heading = true;
                job.assign(number, Part::Transitions.description());
                if !matches!(rest, "" | "{" | "[" | "{}" | "∅") && !is_signature(rest) {
                    self.sections.body.push(BodyLine { number, text: rest });
                }
            }
            // `End: q` names accepting states, but `End` alone closes a section.
            Part::Accept if line.text.eq_ignore_ascii_case("end") => self.open = None,
            Part::States | Part::Alphabet | Part::Start | Part::Accept => {
                if part == Part::Start {
                    self.check_one_start(number, job)?;
                }
                self.open = is_unfinished(rest).then_some(part);
                self.headings_look_like_comments = line.text.starts_with(['#', '%']);
                self.add_list(heading, number);
            }
        }
        Ok(())
    }

    fn add_list(&mut self, Heading { part, rest }: Heading<'a>, line: usize) {
        let list = List { part, text: without_parenthetical(part, rest), line };
        let cut_off = &rest[list.text.len()..];
        if !cut_off.is_empty() && matches!(part, Part::Start | Part::Accept) {
            self.sections.parentheticals.push(Parenthetical { list, text: cut_off });
        }
        self.sections.lists.push(list);
    }

    /// A second start after some transitions begins another automaton.
    fn check_one_start(&mut self, line: usize, job: &mut ReadJob) -> Result<()> {
        let this = StartHeading { line, body_lines_above: self.sections.body.len() };
        let Some(earlier) = self.last_start.replace(this) else { return Ok(()) };
        let gives_start = |list: &List| list.part == Part::Start && !list.text.is_empty();
        if !self.sections.lists.iter().any(gives_start) {
            return Ok(());
        }
        if earlier.body_lines_above < this.body_lines_above {
            let first = earlier.line;
            return Diagnostic::new(format!(
                "the start is given again, after line {first} and some transitions"
            ))
            .on_line(line)
            .help("keep one automaton in a file, with its start states in one line")
            .fail();
        }
        if job.options.start.is_empty() {
            let readings = "a second start may be added to the first, or replace it";
            job.doubt(
                line,
                readings,
                hint!["put the start states in one line, or give ", Remedy::Start],
            );
        }
        Ok(())
    }
}

/// A heading with only a blank after its key, as `start p`.
fn keyword_heading(line: &str, is_in_body: bool) -> Option<Heading<'_>> {
    let (key, rest) = line.split_once([' ', '\t'])?;
    if !has_three_letters(key) || has_arrow_or_equals(rest) {
        return None;
    }
    // The header of a table begins with one of these.
    if key.eq_ignore_ascii_case("state") || key.eq_ignore_ascii_case("input") {
        return None;
    }
    let part = Part::of(key)?;
    if !matches!(part, Part::States | Part::Alphabet | Part::Start | Part::Accept) {
        return None;
    }
    // Among transitions, `start a q` is one more, from a state that is called start.
    if is_in_body && matches!(words(rest)[..], [symbol, _, ..] if is_one_char(symbol)) {
        return None;
    }
    Some(Heading { part, rest })
}

/// Whether a `list` goes on in the next line.
fn is_unfinished(list: &str) -> bool {
    list.is_empty() || list.ends_with(',') || (list.starts_with('{') && !list.contains('}'))
}

/// Whether `line` has none of the signs of a transition, or is too short for one, as the symbol `>` is.
fn may_be_list(line: &str) -> bool {
    line.len() < 4 || !(has_arrow_or_equals(line) || line.contains('('))
}

/// Whether `text` is the type of δ, as `Q × Σ → Q` is.
fn is_signature(text: &str) -> bool {
    text.contains('×') || (text.starts_with('Q') && text.contains(" x "))
}

/// Whether `line` is a title such as `Homework 2, Problem 1(b)`.
fn names_exercise(line: &str) -> bool {
    const TITLES: [&str; 6] = ["homework", "assignment", "problem", "exercise", "question", "task"];
    let Some((word, rest)) = line.split_once(' ') else { return false };
    let is_title = TITLES.iter().any(|title| word.eq_ignore_ascii_case(title));
    let is_numbered = rest.starts_with(|letter: char| letter.is_ascii_digit() || letter == '#');
    // `task 1 q` leaves a state that is called task.
    let may_be_transition = rest.split_whitespace().count() == 2 || has_arrow_or_equals(rest);
    is_title && is_numbered && !may_be_transition
}

fn unknown_heading(comment: &Line) -> Diagnostic {
    Diagnostic::new(format!("the heading {} is not known", cite(&comment.text)))
        .on_line(comment.number)
        .help("leave out its section; if it is a remark, begin it with //")
}
