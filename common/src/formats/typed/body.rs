//! The lines of a five-tuple that have no heading: its transitions, or a table of them.

use hashbrown::HashSet;

use super::lines::{List, items, parse_listed};
use super::moves::{self, words};
use super::tuple::RawTuple;
use crate::automaton::{Diagnostic, Result};
use crate::formats::job::ReadJob;
use crate::formats::parts::{Field, Part, is_word};
use crate::text::cite;

pub(super) fn is_short(word: &str) -> bool {
    word.chars().count() == 1
}

/// Whether the first line of `body` is the header of a table: it ends with the symbols.
pub(super) fn is_table(body: &[(usize, &str)], lists: &[List]) -> bool {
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
    let fits =
        |row: &str| !row.contains('=') && (is_ruled || header.len() > 1 || words(row).len() == 2);
    let has_rows = body.get(1).is_some_and(|(_, row)| fits(row));
    let is_too_wide = body.get(1).is_some_and(|(_, row)| words(row).len() < header.len());
    let has_long_words = header.iter().skip(1).any(|word| word.chars().count() > 3);
    let is_prose = !is_ruled
        && (has_long_words || symbols.is_empty() && (is_too_wide || first.contains(": ")));
    (has_symbols || is_ruled) && has_rows && !has_states && !is_prose && fields(first).is_none()
}

/// The order of the columns, if `line` is a header such as `from, symbol, to`.
pub(super) fn fields(line: &str) -> Option<[usize; 3]> {
    let has_gaps = line.contains([',', ';', '|', '\t']);
    let cells = line.split(|it| if has_gaps { ",;|\t".contains(it) } else { it == ' ' });
    let found: Vec<_> = cells.filter(|cell| !cell.trim().is_empty()).map(Field::of).collect();
    let column =
        |field| found.iter().position(|it| *it == Some(field)).filter(|_| found.len() == 3);
    Some([column(Field::From)?, column(Field::Symbol)?, column(Field::To)?])
}

pub(super) fn add_moves(body: &[(usize, &str)], tuple: &mut RawTuple) -> Result<()> {
    let mut order = [0, 1, 2];
    tuple.has_bare_triples = body.iter().all(|it| !it.1.contains(['>', '→', '=', ':']));
    for &(number, line) in body {
        if let Some(columns) = fields(line) {
            (order, tuple.has_bare_triples) = (columns, false);
            tuple.job.assign(number, "header");
            continue;
        }
        let is_first = number == body[0].0 && !line.contains(['>', '→', '=']);
        let moves =
            parse_listed(line).filter(|it| !is_first || it.iter().all(|it| is_known(it, tuple)));
        let Some(moves) = moves else {
            if is_first && body.len() > 1 && !line.contains(['{', '[']) {
                if !is_prose(line, &body[1..], tuple) {
                    let readings =
                        format!("{} may be a title, or a part of the automaton", cite(line));
                    let cure = "put # before a title; a header names three columns, as `from symbol to` does";
                    tuple.job.doubt(number, readings, cure);
                }
                tuple.job.assign(number, "title");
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
        tuple.job.assign(number, Part::Transitions.description());
        for it in moves {
            let cells = [it.from, &it.label, &it.targets];
            tuple.add_move(cells[order[0]], cells[order[1]], cells[order[2]], number);
        }
    }
    Ok(())
}

/// Whether `line`, which stands above the `moves`, has words and shares none with the automaton.
fn is_prose(line: &str, moves: &[(usize, &str)], tuple: &RawTuple) -> bool {
    let own = words(line);
    let used: HashSet<&str> = moves.iter().flat_map(|(_, row)| words(row)).collect();
    let is_shared =
        |word: &&str| (used.contains(word) || tuple.is_state(word)) && word.parse::<u32>().is_err();
    let may_be_header =
        moves.first().is_some_and(|(_, row)| words(row).len() == own.len() && own.len() > 3);
    own.iter().any(|word| is_word(word)) && !own.iter().any(is_shared) && !may_be_header
}

/// In `p a b q` and `p,q a r`, the third word would be a target. That is doubtful if the file has
/// it as a symbol too, and never as the source of a move or as a start or an accepting state.
pub(super) fn doubt_symbol_as_target(body: &[(usize, &str)], lists: &[List], job: &mut ReadJob) {
    let is_bare = |line: &str| !line.contains(['>', '→', '=', '{']);
    let rows: Vec<_> = body.iter().filter(|it| is_bare(it.1)).map(|it| (it, words(it.1))).collect();
    let column = |index: usize| rows.iter().filter_map(move |row| row.1.get(index).copied());
    let listed = |is_alphabet| {
        let chosen = lists.iter().filter(move |it| (it.0 == Part::Alphabet) == is_alphabet);
        chosen.flat_map(|it| items(it.1))
    };
    let symbols: HashSet<&str> = column(1).chain(listed(true)).collect();
    let states: HashSet<&str> = column(0).chain(listed(false)).collect();
    for ((number, line), row) in &rows {
        if let [_, second, third, _, ..] = row[..]
            && symbols.contains(third)
            && !states.contains(third)
            && parse_listed(line).is_some_and(|it| it.len() == 1 && it[0].label == second)
        {
            let readings = format!("{} may be a state here, or one more symbol", cite(third));
            let cure = "write one transition in each line, or write `p, a, b -> q`";
            return job.doubt(*number, readings, cure);
        }
    }
}

/// Whether the first line of the transitions is one, and not a title of three words or more.
fn is_known(first: &moves::Move, tuple: &RawTuple) -> bool {
    tuple.is_state(first.from) || is_short(&first.label) || !first.targets.contains(',')
}
