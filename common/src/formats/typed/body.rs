//! The *body* of a five-tuple: the lines that belong to no list, read as transitions.
//!
//! ```text
//! Ends in ab            the first line may be a title
//! from, symbol, to      a header may give the order of the columns
//! p, a, q
//! ```
//!
//! Any three words parse as a transition, so a title has to be told by what its words are.

use hashbrown::HashSet;

use super::header::Columns;
use super::lists::{List, listed_states, listed_symbols};
use super::moves::{Move, parse_listed};
use super::sections::BodyLine;
use super::tuple::RawTuple;
use super::words::{has_arrow_or_equals, is_one_char, words};
use crate::automaton::{Diagnostic, Result};
use crate::formats::job::ReadJob;
use crate::formats::parts::{Part, has_three_letters};
use crate::text::cite;

pub(super) fn add_moves(body: &[BodyLine], tuple: &mut RawTuple) -> Result<()> {
    let mut columns = Columns::USUAL;
    tuple.has_bare_triples =
        body.iter().all(|line| !has_arrow_or_equals(line.text) && !line.text.contains(':'));
    for (index, line) in body.iter().enumerate() {
        if let Some(named) = Columns::in_header(line.text) {
            columns = named;
            tuple.has_bare_triples = false;
            tuple.job.assign(line.number, "header");
            continue;
        }
        let may_be_title = index == 0 && !has_arrow_or_equals(line.text);
        match parse_listed(line.text) {
            Some(moves) if !may_be_title || moves.iter().all(|first| is_credible(first, tuple)) => {
                tuple.job.assign(line.number, Part::Transitions.description());
                for Move { from, label, targets } in moves {
                    let cells = [from, &label, &targets];
                    let Columns { from, symbol, to } = columns;
                    tuple.add_move(cells[from], cells[symbol], cells[to], line.number);
                }
            }
            _ if may_be_title && body.len() > 1 && !line.text.contains(['{', '[']) => {
                skip_title(line, &body[1..], tuple);
            }
            _ => return not_a_transition(line).fail(),
        }
    }
    Ok(())
}

/// Whether a transition in the first line is one. A title of four words or more parses as a move
/// from an unknown state, on a word, to several targets.
fn is_credible(first: &Move, tuple: &RawTuple) -> bool {
    tuple.is_state(first.from) || is_one_char(&first.label) || !first.targets.contains(',')
}

fn skip_title(title: &BodyLine, below: &[BodyLine], tuple: &mut RawTuple) {
    if !is_prose(title.text, below, tuple) {
        let readings = format!("{} may be a title, or a part of the automaton", cite(title.text));
        let cure = "put # before a title; a header names three columns, as `from symbol to` does";
        tuple.job.doubt(title.number, readings, cure);
    }
    tuple.job.assign(title.number, "title");
}

/// Whether `title` has words, and shares none with the automaton. A number may be in both.
fn is_prose(title: &str, below: &[BodyLine], tuple: &RawTuple) -> bool {
    let title = words(title);
    // It may be a header with more columns than are known.
    if title.len() > 3 && below.first().is_some_and(|row| words(row.text).len() == title.len()) {
        return false;
    }
    let used: HashSet<&str> = below.iter().flat_map(|row| words(row.text)).collect();
    let is_shared =
        |word: &&str| (used.contains(word) || tuple.is_state(word)) && word.parse::<u32>().is_err();
    title.iter().any(|word| has_three_letters(word)) && !title.iter().any(is_shared)
}

fn not_a_transition(line: &BodyLine) -> Diagnostic {
    Diagnostic::new(format!("{} is not a transition, nor a known part", cite(line.text)))
        .on_line(line.number)
        .help("write a transition as `p a q` or `δ(p,a) = {q,r}`, and a part as `start: p`")
        .help("put # in front of a remark")
}

/// In `p a b q` and `p,q a r`, the third word would be a target. That is doubtful if the file has
/// it as a symbol too, and never as the source of a move or as a start or an accepting state.
pub(super) fn doubt_symbol_as_target(body: &[BodyLine], lists: &[List], job: &mut ReadJob) {
    // An arrow or a brace shows where the targets begin.
    let bare_lines =
        body.iter().filter(|line| !has_arrow_or_equals(line.text) && !line.text.contains('{'));
    let mut symbols: HashSet<&str> = listed_symbols(lists).collect();
    let mut states: HashSet<&str> = listed_states(lists).collect();
    let mut long_lines = Vec::new();
    for line in bare_lines {
        let words = words(line.text);
        states.extend(words.first());
        symbols.extend(words.get(1));
        if let [_, second, third, _, ..] = words[..] {
            long_lines.push((line, second, third));
        }
    }
    for (line, second, third) in long_lines {
        if symbols.contains(third)
            && !states.contains(third)
            && let Some([only]) = parse_listed(line.text).as_deref()
            && only.label == second
        {
            let readings = format!("{} may be a state here, or one more symbol", cite(third));
            let cure = "write one transition in each line, or write `p, a, b -> q`";
            job.doubt(line.number, readings, cure);
            return;
        }
    }
}
