//! JSON in the layouts of other programs and of course work.
//!
//! ```text
//! {"Q": ["p", "q"], "initial": "p", "finals": ["q"], "delta": {"p": {"a": "q"}}}
//! ```
//!
//! Each key at the top names a [`Part`] of the five-tuple. This file gives the value to the code
//! for that part: [`states`] and [`transitions`] know the shapes that those two come in. A key that
//! names nothing is *unused*. It is passed over only if [`keys`] finds that safe.

mod reader;
mod states;
mod transitions;

use self::reader::{Reader, check_finite};
use super::keys;
use super::tree::{Entry, Tree};
use crate::automaton::{Diagnostic, Nfa, Result};
use crate::formats::job::ReadJob;
use crate::formats::parts::{Part, has_three_letters};
use crate::text::cite;

/// Reads the object that has these `entries`.
pub(in crate::formats) fn read(entries: &[Entry], job: &mut ReadJob) -> Result<Nfa> {
    let mut reader = Reader::new(job);
    let own = unwrapped(entries)?;
    read_parts(own, &mut reader)?;
    if !std::ptr::eq(own, entries) {
        // Editors keep the layout of states and transitions out there, but these would change the language.
        let is_part =
            |entry: &&Entry| matches!(Part::of(&entry.key), Some(Part::Accept | Part::EmptyMoves));
        reader.unused.extend(entries.iter().filter(is_part));
    }
    check_has_transitions(&reader)?;

    let Reader { tuple, unused, .. } = reader;
    let doubt = keys::doubt(unused.iter().copied(), &|name| tuple.is_mentioned(name));
    tuple.job.doubts.extend(doubt);
    let result = tuple.finish();
    // What the automaton lacks may stand under a key that was not understood.
    let Some(first) = unused.first() else { return result };
    let hint = format!("the key {} is not known", cite(&first.key));
    result.map_err(|error| error.map(|diagnostic| diagnostic.help(hint)))
}

fn has_part(entries: &[Entry], part: Part) -> bool {
    entries.iter().any(|entry| Part::of(&entry.key) == Some(part))
}

/// The entries of the automaton itself, which may be one level down, beside its layout and tests.
fn unwrapped(entries: &[Entry]) -> Result<&[Entry]> {
    if has_part(entries, Part::Start) {
        return Ok(entries);
    }
    let objects = entries.iter().filter_map(|entry| entry.value.entries());
    let mut automata =
        objects.filter(|inner| has_part(inner, Part::Start) && has_part(inner, Part::Transitions));
    let Some(automaton) = automata.next() else { return Ok(entries) };
    if automata.next().is_some() {
        return Diagnostic::new("the file has several automata").help("keep one").fail();
    }
    for entry in entries {
        check_finite(entry)?;
    }
    Ok(automaton)
}

fn read_parts<'json>(entries: &'json [Entry], reader: &mut Reader<'_, 'json>) -> Result<()> {
    // Without a key for the transitions, they stand under their states, at the top.
    let has_states_at_top = !has_part(entries, Part::Transitions);
    // The states come first, since only they tell whether `{p,q}` is one name or two.
    let (states, others): (Vec<&Entry>, Vec<&Entry>) =
        entries.iter().partition(|entry| part_of(entry, has_states_at_top) == Some(Part::States));
    for entry in states.into_iter().chain(others) {
        check_finite(entry)?;
        let Entry { key, value } = entry;
        match part_of(entry, has_states_at_top) {
            Some(Part::States) => reader.states(value)?,
            Some(part @ (Part::Alphabet | Part::Start | Part::Accept)) => {
                reader.list(part, value)?
            }
            Some(Part::Transitions) => reader.transitions(value, None)?,
            Some(Part::EmptyMoves) => reader.empty_moves(value)?,
            Some(Part::Kind | Part::Remark | Part::Foreign) => {}
            None => match value.entries() {
                Some(fields) if has_states_at_top => reader.keyed_state(key, fields)?,
                _ => reader.unused.push(entry),
            },
        }
    }
    Ok(())
}

/// The part that an `entry` at the top holds.
fn part_of(entry: &Entry, has_states_at_top: bool) -> Option<Part> {
    let Entry { key, value } = entry;
    // Then `"q0": {…}` is the state of that name, and not the start.
    if has_states_at_top && value.entries().is_some() && !has_three_letters(key) {
        return None;
    }
    // Some books write S for the set of states, and others s for the start.
    if key.eq_ignore_ascii_case("s") {
        return Some(if matches!(value, Tree::List(_)) { Part::States } else { Part::Start });
    }
    Part::of(key)
}

/// A file without transitions is taken only if it has a start, and no key was left unused.
fn check_has_transitions(reader: &Reader) -> Result<()> {
    if reader.tuple.has_moves() {
        return Ok(());
    }
    if reader.tuple.raw.starts.is_empty() {
        return Diagnostic::new("the JSON has no keys that are known as those of an automaton")
            .help(r#"an automaton looks like {"start": 0, "accept": [1], "transitions": [[0, "a", 1]]}"#)
            .fail();
    }
    // Among equals, `max_by_key` takes the last, and the first is wanted.
    let longest = reader.unused.iter().rev().max_by_key(|entry| entry.value.items().len());
    let Some(entry) = longest else { return Ok(()) };
    let key = cite(&entry.key);
    Diagnostic::new(format!("the JSON has no transitions, unless the unknown key {key} holds them"))
        .help(r#"put them under the key "transitions""#)
        .fail()
}
