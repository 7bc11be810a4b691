//! Reading a five-tuple as text.
//!
//! ```text
//! Q = {p, q}
//! start: p
//! accept: q
//! δ(p, a) = q
//! ```
//!
//! The lines are sorted into *lists*, such as the first three here, and the *body*, which holds the
//! transitions: in lines, or as a table.

use super::body::{add_moves, doubt_symbol_as_target};
use super::header::is_table;
use super::lines::{Line, lines_and_comments};
use super::lists::{List, items};
use super::sections::{BodyLine, Parenthetical, Sections};
use super::tuple::RawTuple;
use super::unlabelled;
use super::words::words;
use crate::automaton::{Diagnostic, Nfa, Result};
use crate::formats::job::ReadJob;
use crate::formats::parts::Part;
use crate::formats::spelling::stated_unit;
use crate::formats::table;
use crate::text::cite;

pub(in crate::formats) fn read(text: &str, job: &mut ReadJob) -> Result<Nfa> {
    let lines: Vec<Line> = lines_and_comments(text).collect();
    let mut sections = Sections::sort(&lines, job)?;
    if sections.lists.is_empty() {
        sections.lists = unlabelled::take_lists(&mut sections.body, job)?;
    }
    for list in &sections.lists {
        job.assign(list.line, list.part.description());
    }

    let mut tuple = RawTuple::new(job);
    tuple.raw.unit = tuple.raw.unit.or_else(|| stated_unit(text));
    tuple.epsilon = tuple.epsilon.or(sections.epsilon.map(str::to_owned));
    tuple.default_start = sections.default_start.map(str::to_owned);

    // The states come first, since only they tell whether `{p,q}` is one name or two.
    let (state_lists, other_lists): (Vec<List>, Vec<List>) =
        sections.lists.iter().partition(|list| list.part == Part::States);
    if is_table(&sections.body, &sections.lists) {
        tuple.raw = table::read_raw(&only_body(text, &sections.body), &mut tuple.job)?;
        tuple.says_accept = !tuple.raw.accepts.is_empty();
        add_lists(&state_lists, &mut tuple);
    } else {
        add_lists(&state_lists, &mut tuple);
        add_moves(&sections.body, &mut tuple)?;
        doubt_symbol_as_target(&sections.body, &other_lists, &mut tuple.job);
        if !tuple.has_moves() && !sections.has_transitions_heading {
            return Diagnostic::new("the file has no transitions")
                .help("write each as `p a q`; if there are none, say `transitions: {}`")
                .fail();
        }
    }
    add_lists(&other_lists, &mut tuple);
    for parenthetical in &sections.parentheticals {
        doubt_parenthetical(parenthetical, &mut tuple);
    }
    tuple.finish()
}

/// `text` with all lines blank but those of the `body`. They keep their numbers and their indents,
/// which the reader of tables needs.
fn only_body(text: &str, body: &[BodyLine]) -> String {
    let originals: Vec<&str> = text.lines().collect();
    let mut kept = vec![""; originals.len()];
    for line in body {
        kept[line.number - 1] = originals[line.number - 1];
    }
    kept.join("\n")
}

fn add_lists(lists: &[List], tuple: &mut RawTuple) {
    for &List { part, text, line } in lists {
        tuple.says_accept |= part == Part::Accept;
        // A state may itself be named like a set.
        if part != Part::States && tuple.is_state(text) {
            tuple.add(part, text, line);
            continue;
        }
        for item in items(text) {
            tuple.add(part, item, line);
        }
    }
}

/// One that names a further state, as `{q} (p too)` does, may be adding it.
fn doubt_parenthetical(parenthetical: &Parenthetical, tuple: &mut RawTuple) {
    let listed = items(parenthetical.list.text);
    let is_further_state = |word: &&str| tuple.is_state(word) && !listed.contains(word);
    if let Some(state) = words(parenthetical.text).into_iter().find(is_further_state) {
        let readings = format!("{} may be a part of a remark, or of the list", cite(state));
        let cure = "put it in the list, or put # before the remark";
        tuple.job.doubt(parenthetical.list.line, readings, cure);
    }
}
