//! A five-tuple as text: parts under headings, and transitions in lines or in a table.

use super::lines::{Line, List, SAMPLED_LINES, heading, items, lines, parse_listed};
use super::moves::{self, bare, words};
use super::tuple::{RawTuple, not_finite};
use super::unlabelled;
use crate::automaton::{Diagnostic, Nfa, Result};
use crate::formats::context::Context;
use crate::formats::parts::{Field, Part, is_stronger_kind, is_word};
use crate::formats::table;
use crate::text::caption::split;
use crate::text::cite;

/// Whether `text` has transitions in lines, or headings beside a table of them.
pub(in crate::formats) fn detect(text: &str) -> bool {
    let (mut headings, mut arcs, mut others) = (0, 0, 0);
    for line in lines(text).take(SAMPLED_LINES) {
        match heading(&line.text) {
            Some((Part::Transitions, rest)) if parse_listed(rest).is_some() => arcs += 1,
            Some(_) => headings += 1,
            None if five_names(&line.text).is_some() => headings += 2,
            None if parse_listed(&line.text).is_some_and(|it| it.iter().all(is_plausible)) => {
                arcs += 1
            }
            None => others += 1,
        }
    }
    arcs > 0 && headings > 1 || arcs > 1 && others <= unlabelled::MOST_LINES.min(2 * arcs)
}

/// Three words of prose are a transition too, but an unlikely one.
fn is_plausible(it: &moves::Move) -> bool {
    it.targets.split(',').count() < 4 || it.label.chars().count() == 1
}

/// Whether a heading in `text` says which states start or accept.
pub(in crate::formats) fn has_roles(text: &str) -> bool {
    let has_role = |line: Line| matches!(heading(&line.text), Some((Part::Start | Part::Accept, rest)) if !rest.is_empty());
    lines(text).take(SAMPLED_LINES).any(has_role)
}

pub(in crate::formats) fn read(text: &str, context: &mut Context) -> Result<Nfa> {
    let all: Vec<Line> = lines(text).collect();
    let mut reader = Reader { tuple: RawTuple::new(context), lists: vec![], body: vec![] };
    let mut section = None;
    for line in &all {
        reader.sort(line, &mut section)?;
    }
    let Reader { mut tuple, mut lists, mut body } = reader;
    if lists.is_empty() {
        lists = unlabelled::take_lists(&mut body, &mut tuple.context);
    }
    let has_table = is_table(&body, &lists);
    if has_table {
        let mut rows = vec![""; text.lines().count()];
        let originals: Vec<&str> = text.lines().collect();
        for &(number, _) in &body {
            rows[number - 1] = originals[number - 1];
        }
        tuple.raw = table::read_raw(&rows.join("\n"), &mut tuple.context)?;
        tuple.says_accept = !tuple.raw.accepts.is_empty();
    }
    let (states, others): (Vec<List>, _) = lists.into_iter().partition(|it| it.0 == Part::States);
    add_lists(states, &mut tuple);
    if !has_table {
        add_moves(&body, &mut tuple)?;
    }
    add_lists(others, &mut tuple);
    tuple.finish()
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
    /// The lines that must be transitions, with their numbers.
    body: Vec<(usize, &'b str)>,
}

impl<'b> Reader<'_, 'b> {
    /// Gives `line` to its part. `section` is the list that a line without a heading continues.
    fn sort(&mut self, line: &'b Line, section: &mut Option<Part>) -> Result<()> {
        let (text, number) = (&*line.text, line.number);
        if self.five_names(text, number) || matches!(text, "{" | "}" | "[" | "]" | "};" | "},") {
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
            Some((Part::Kind | Part::Remark, _)) => *section = None,
            Some((Part::EmptyMoves, sign)) if !sign.is_empty() => {
                self.tuple.epsilon.get_or_insert_with(|| bare(sign).to_owned());
            }
            Some((Part::Transitions | Part::EmptyMoves, rest)) => {
                *section = None;
                let is_signature =
                    rest.contains('×') || rest.contains(" x ") && rest.starts_with('Q');
                if !matches!(rest, "" | "{" | "[") && !is_signature {
                    self.body.push((number, rest));
                }
            }
            // `End` alone closes a section.
            Some((Part::Accept, "")) if text.eq_ignore_ascii_case("end") => *section = None,
            Some((part, rest)) => {
                let is_open = rest.is_empty()
                    || rest.ends_with(',')
                    || rest.starts_with('{') && !rest.contains('}');
                *section = is_open.then_some(part);
                self.lists.push((part, rest, number));
            }
            None if !is_in_body && is_title(text) => *section = None,
            None => {
                match section.filter(|_| !text.contains(['>', '→', '=', '(']) || text.len() < 4) {
                    Some(part) => self.lists.push((part, text, number)),
                    None => self.body.push((number, text)),
                }
            }
        }
        Ok(())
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

/// The items of a five-tuple in `line`, without its transitions.
fn five_names(line: &str) -> Option<Vec<&str>> {
    let mut all = split(line.split_once('(')?.1.rsplit_once(')')?.0, |letter| letter == ',');
    let is_function =
        |item: &&str| Part::of(item) == Some(Part::Transitions) && !item.starts_with('{');
    let function = all.iter().position(is_function).filter(|_| all.len() == 5)?;
    all.remove(function);
    Some(all)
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

fn is_short(word: &str) -> bool {
    word.chars().count() == 1
}

/// Whether the first line of `body` is the header of a table: it ends with the symbols.
fn is_table(body: &[(usize, &str)], lists: &[List]) -> bool {
    let Some((_, first)) = body.first() else { return false };
    let header = words(first);
    let alphabets = lists.iter().filter(|list| list.0 == Part::Alphabet);
    let symbols: Vec<&str> = alphabets.flat_map(|list| items(list.1)).take(100).collect();
    let is_state =
        |word: &&str| lists.iter().any(|it| it.0 != Part::Alphabet && items(it.1).contains(word));
    let has_symbols = symbols.iter().all(|symbol| header.contains(symbol));
    let is_named_twice = |word| body[1..].iter().any(|(_, row)| words(row).first() == Some(word));
    let has_states = header.iter().take(100).any(|word| is_state(word) || is_named_twice(word));
    let is_ruled = first.contains(['|', '\t', '&']) || first.starts_with("\\begin");
    let has_rows = body.iter().skip(1).take(1).any(|(_, row)| !row.contains('='));
    let is_prose = !is_ruled && !header.iter().skip(1).all(|word| word.chars().count() < 4);
    (has_symbols || is_ruled) && has_rows && !has_states && !is_prose && fields(first).is_none()
}

/// The order of the columns, if `line` is a header such as `from, symbol, to`.
fn fields(line: &str) -> Option<[usize; 3]> {
    let has_gaps = line.contains([',', ';', '|', '\t']);
    let cells = line.split(|it| if has_gaps { ",;|\t".contains(it) } else { it == ' ' });
    let found: Vec<_> = cells.filter(|cell| !cell.trim().is_empty()).map(Field::of).collect();
    let column =
        |field| found.iter().position(|it| *it == Some(field)).filter(|_| found.len() == 3);
    Some([column(Field::From)?, column(Field::Symbol)?, column(Field::To)?])
}

/// Whether `text` is a list of transitions under a header that names its three columns.
pub(in crate::formats) fn has_field_header(text: &str) -> bool {
    lines(text).take(20).any(|line| fields(&line.text).is_some())
}

fn add_moves(body: &[(usize, &str)], tuple: &mut RawTuple) -> Result<()> {
    let mut order = [0, 1, 2];
    for &(number, line) in body {
        if let Some(columns) = fields(line) {
            order = columns;
            continue;
        }
        let may_be_title = number == body[0].0 && !line.contains(['>', '→', '=']);
        let moves = parse_listed(line)
            .filter(|it| !may_be_title || it.iter().all(|it| is_known(it, tuple)));
        let Some(moves) = moves else {
            if may_be_title && body.len() > 1 {
                let note = format!("{} is taken as a title", cite(line));
                tuple.context.warn(Diagnostic::new(note).on_line(number));
                continue;
            }
            return Diagnostic::new(format!(
                "{} is not a transition, nor a known part",
                cite(line)
            ))
            .on_line(number)
            .help("write a transition as `p a q` or `δ(p,a) = {q,r}`, and a part as `start: p`")
            .help("put # in front of a remark")
            .fail();
        };
        for it in moves {
            let cells = [it.from, &it.label, &it.targets];
            tuple.add_move(cells[order[0]], cells[order[1]], cells[order[2]], number);
        }
    }
    Ok(())
}

/// Whether the first line of the transitions is one, and not a title of three words or more.
fn is_known(first: &moves::Move, tuple: &RawTuple) -> bool {
    tuple.is_state(first.from) || is_short(&first.label) || !first.targets.contains(',')
}
