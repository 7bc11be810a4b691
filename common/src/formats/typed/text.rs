//! A five-tuple as text: parts under headings, and transitions in lines or in a table.

use hashbrown::HashSet;

use super::body::{add_moves, doubt_symbol_as_target, is_short, is_table};
use super::lines::{Line, List, five_names, heading, items, lines_and_comments, without_gloss};
use super::moves::{bare, words};
use super::tuple::RawTuple;
use super::unlabelled;
use crate::automaton::{Diagnostic, Nfa, Result};
use crate::formats::job::ReadJob;
use crate::formats::parts::{Part, is_stronger_kind, is_word, not_finite};
use crate::formats::spelling::stated_unit;
use crate::formats::table;
use crate::text::cite;

pub(in crate::formats) fn read(text: &str, job: &mut ReadJob) -> Result<Nfa> {
    let all: Vec<Line> = lines_and_comments(text).collect();
    let mut reader = Reader::new(job);
    reader.tuple.raw.unit = reader.tuple.raw.unit.or_else(|| stated_unit(text));
    for line in &all {
        reader.sort(line)?;
    }
    reader.take_titles();
    let Reader { mut tuple, mut lists, mut body, glosses, names_moves, .. } = reader;
    if lists.is_empty() {
        lists = unlabelled::take_lists(&mut body, &mut tuple.job)?;
    }
    for &(part, _, number) in &lists {
        tuple.job.assign(number, part.description());
    }
    let has_table = is_table(&body, &lists);
    if has_table {
        let mut rows = vec![""; text.lines().count()];
        let originals: Vec<&str> = text.lines().collect();
        for &(number, _) in &body {
            rows[number - 1] = originals[number - 1];
        }
        tuple.raw = table::read_raw(&rows.join("\n"), &mut tuple.job)?;
        tuple.says_accept = !tuple.raw.accepts.is_empty();
    }
    let (states, others): (Vec<List>, _) = lists.into_iter().partition(|it| it.0 == Part::States);
    add_lists(states, &mut tuple);
    if !has_table {
        add_moves(&body, &mut tuple)?;
        doubt_symbol_as_target(&body, &others, &mut tuple.job);
        if !tuple.has_moves() && !names_moves {
            return Diagnostic::new("the file has no transitions")
                .help("write each as `p a q`; if there are none, say `transitions: {}`")
                .fail();
        }
    }
    add_lists(others, &mut tuple);
    for gloss in glosses {
        gloss.check(&mut tuple);
    }
    tuple.finish()
}

/// Words in parentheses after a list.
struct Gloss<'a> {
    list: &'a str,
    text: &'a str,
    line: usize,
}

impl Gloss<'_> {
    /// One that names a further state, as `{q} (p too)` does, may be adding it.
    fn check(&self, tuple: &mut RawTuple) {
        let listed = items(self.list);
        let is_further = |word: &&str| tuple.is_state(word) && !listed.contains(word);
        if let Some(state) = words(self.text).into_iter().find(is_further) {
            let readings = format!("{} may be a part of a remark, or of the list", cite(state));
            tuple.job.doubt(self.line, readings, "put it in the list, or put # before the remark");
        }
    }
}

fn add_lists(lists: Vec<List>, tuple: &mut RawTuple) {
    for (part, list, number) in lists {
        // A state may itself be named like a set.
        let is_one = part != Part::States && tuple.is_state(list);
        for item in if is_one { vec![list] } else { items(list) } {
            tuple.add(part, item, number);
        }
        tuple.says_accept |= part == Part::Accept;
    }
}

struct Reader<'a, 'b> {
    tuple: RawTuple<'a>,
    lists: Vec<List<'b>>,
    glosses: Vec<Gloss<'b>>,
    /// The lines that must be transitions, with their numbers.
    body: Vec<(usize, &'b str)>,
    /// The list that a line without a heading continues.
    section: Option<Part>,
    /// Whether its heading begins as a comment does.
    is_marked: bool,
    /// A comment after some items of such a list, which may be a heading that we do not know.
    interruption: Option<&'b Line<'b>>,
    /// The line of the last heading for the start, and how long the body was there.
    start: Option<(usize, usize)>,
    /// Whether there is a heading for the transitions.
    names_moves: bool,
}

impl<'a, 'b> Reader<'a, 'b> {
    fn new(job: &'a mut ReadJob) -> Self {
        let (lists, glosses, body, section, is_marked, interruption, start, names_moves) =
            Default::default();
        let tuple = RawTuple::new(job);
        Self { tuple, lists, glosses, body, section, is_marked, interruption, start, names_moves }
    }

    /// Gives `line` to its part.
    fn sort(&mut self, line: &'b Line) -> Result<()> {
        let (text, number) = (&*line.text, line.number);
        if line.is_comment {
            let has_items = self.lists.last().is_some_and(|it| !it.1.is_empty());
            self.interruption = Some(line).filter(|_| self.is_marked && has_items);
            return Ok(());
        }
        let interruption = self.interruption.take();
        if self.five_names(text, number) || matches!(text, "{" | "}" | "[" | "]" | "};" | "},") {
            self.tuple.job.assign(number, if text.len() > 2 { "five-tuple" } else { "bracket" });
            return Ok(());
        }
        let is_in_body = !self.body.is_empty();
        let keyword = || {
            let (key, rest) = text.split_once([' ', '\t'])?;
            let part = Part::of(key).filter(|_| is_word(key) && !rest.contains(['>', '→', '=']))?;
            let is_move = is_in_body && words(rest).get(1).is_some() && is_short(words(rest)[0]);
            let is_header = key.eq_ignore_ascii_case("state") || key.eq_ignore_ascii_case("input");
            let is_list =
                matches!(part, Part::States | Part::Alphabet | Part::Start | Part::Accept);
            (is_list && !is_move && !is_header).then_some((part, rest))
        };
        match heading(text).or_else(keyword) {
            Some((Part::Foreign, _)) => return not_finite(text).on_line(number).fail(),
            Some((Part::Kind, kind)) if is_stronger_kind(kind) => {
                return not_finite(kind).on_line(number).fail();
            }
            Some((Part::Kind | Part::Remark, _)) => self.section = None,
            Some((Part::EmptyMoves, sign)) if !sign.is_empty() => {
                self.tuple.epsilon.get_or_insert_with(|| bare(sign).to_owned());
                self.tuple.job.assign(number, Part::EmptyMoves.description());
            }
            Some((Part::Transitions | Part::EmptyMoves, rest)) => {
                (self.section, self.names_moves) = (None, true);
                self.tuple.job.assign(number, Part::Transitions.description());
                let is_signature =
                    rest.contains('×') || rest.contains(" x ") && rest.starts_with('Q');
                if !matches!(rest, "" | "{" | "[" | "{}" | "∅") && !is_signature {
                    self.body.push((number, rest));
                }
            }
            // `End` alone closes a section.
            Some((Part::Accept, "")) if text.eq_ignore_ascii_case("end") => self.section = None,
            Some((part, rest)) => {
                let is_open = rest.is_empty()
                    || rest.ends_with(',')
                    || rest.starts_with('{') && !rest.contains('}');
                (self.section, self.is_marked) =
                    (is_open.then_some(part), text.starts_with(['#', '%']));
                if part == Part::Start {
                    self.check_one_start(number)?;
                }
                let list = without_gloss(part, rest);
                if list.len() < rest.len() && matches!(part, Part::Start | Part::Accept) {
                    self.glosses.push(Gloss { list, text: &rest[list.len()..], line: number });
                }
                self.lists.push((part, list, number));
            }
            None if !is_in_body && is_title(text) => {
                self.section = None;
                self.tuple.job.assign(number, "title");
            }
            None => {
                let may_be_list = !text.contains(['>', '→', '=', '(']) || text.len() < 4;
                match (self.section.filter(|_| may_be_list), interruption) {
                    (Some(_), Some(comment)) => {
                        return Diagnostic::new(format!(
                            "the heading {} is not known",
                            cite(&comment.text)
                        ))
                        .on_line(comment.number)
                        .help("leave out its section; if it is a remark, begin it with //")
                        .fail();
                    }
                    (Some(part), None) => self.lists.push((part, text, number)),
                    (None, _) => self.body.push((number, text)),
                }
            }
        }
        Ok(())
    }

    /// A second start after some transitions begins another automaton.
    fn check_one_start(&mut self, number: usize) -> Result<()> {
        let has_items = self.lists.iter().any(|it| it.0 == Part::Start && !it.1.is_empty());
        match self.start.replace((number, self.body.len())).filter(|_| has_items) {
            Some((first, moves)) if moves < self.body.len() => Diagnostic::new(format!(
                "the start is given again, after line {first} and some transitions"
            ))
            .on_line(number)
            .help("keep one automaton in a file, with its start states in one line")
            .fail(),
            Some(_) if self.tuple.job.options.start.is_empty() => {
                let readings = "a second start may be added to the first, or replace it";
                self.tuple.job.doubt(
                    number,
                    readings,
                    "put the start states in one line, or give --start",
                );
                Ok(())
            }
            _ => Ok(()),
        }
    }

    /// Drops the lines above the first part, if they are prose that names no state.
    fn take_titles(&mut self) {
        let Some(first) = self.lists.iter().map(|list| list.2).min() else { return };
        let (above, below) = self.body.split_at(self.body.partition_point(|it| it.0 < first));
        let listed =
            self.lists.iter().filter(|it| it.0 != Part::Alphabet).flat_map(|it| items(it.1));
        let sources = below.iter().filter_map(|it| words(it.1).first().copied());
        let states: HashSet<&str> = listed.chain(sources).collect();
        let is_prose = |line: &str| {
            let all = words(line);
            let names_state =
                all.iter().any(|word| states.contains(word) && word.parse::<u32>().is_err());
            all.iter().any(|word| is_word(word))
                && !names_state
                && !line.contains(['>', '→', '=', '|'])
        };
        if above.iter().all(|it| is_prose(it.1)) && !below.is_empty() {
            for (number, _) in self.body.drain(..above.len()) {
                self.tuple.job.assign(number, "title");
            }
        }
    }

    /// Takes the parts that are written out in a line such as `M = ({p,q}, {a}, δ, p, F)`.
    fn five_names(&mut self, text: &'b str, number: usize) -> bool {
        let Some(all) = five_names(text) else { return false };
        for (part, item) in
            [Part::States, Part::Alphabet, Part::Start, Part::Accept].into_iter().zip(all)
        {
            if item.starts_with('{') {
                self.lists.push((part, item, number));
            } else if part == Part::Start {
                self.tuple.default_start = Some(item.to_owned());
            }
        }
        true
    }
}

/// Whether `line` names the exercise, as `Homework 2, Problem 1(b)` does.
fn is_title(line: &str) -> bool {
    const TITLES: [&str; 6] = ["homework", "assignment", "problem", "exercise", "question", "task"];
    let Some((word, rest)) = line.split_once(' ') else { return false };
    TITLES.iter().any(|title| word.eq_ignore_ascii_case(title))
        && rest.starts_with(|it: char| it.is_ascii_digit() || it == '#')
        && rest.split_whitespace().count() != 2
        && !rest.contains(['>', '→', '='])
}
