//! Telling our own JSON from that of other programs.
//!
//! A *layout* is a choice of keys and of shapes for their values. These two say the same:
//!
//! ```text
//! ours      {"start": "p", "accept": ["q"], "transitions": [["p", "a", "q"]]}
//! foreign   {"initial": "p", "finals": ["q"], "delta": {"p": {"a": "q"}}}
//! ```
//!
//! The choice matters even where both readers could take a file: ours ignores a key that it does
//! not know and takes a label as a class, and the other takes `a,b` for a choice.

use super::document::KEYS;
use crate::formats::job::ReadOptions;
use crate::formats::parts::Part;
use crate::formats::typed::tree::{Entry, Tree};

pub(super) enum Layout {
    Own,
    Foreign,
    /// Our keys and shapes, beside something that only the foreign reader would use, such as
    /// `"symbols"` or a start state in the options. That is needed just if the file is no valid automaton without it.
    OwnIfValid,
}

impl Layout {
    /// The layout of an object with these `entries`.
    pub fn of(entries: &[Entry], options: &ReadOptions) -> Self {
        let value = |key| entries.iter().find(|entry| entry.key == key).map(|entry| &entry.value);

        // No other program has these keys.
        if value("scanner").is_some() || value("unit").is_some() {
            return Self::Own;
        }
        // A later release may write any shapes. Our reader says that it needs that release.
        let is_later = matches!(value("version"), Some(Tree::Number(number)) if number != "1");
        if is_later && value("accept").is_some() {
            return Self::Own;
        }
        // The options `unit` and `epsilon` are for typed labels, and a filter always writes a version.
        if options.relabels() && value("version").is_none() {
            return Self::Foreign;
        }
        if !value("transitions").is_none_or(has_flat_rows) {
            return Self::Foreign;
        }

        let others: Vec<&Entry> =
            entries.iter().filter(|entry| !KEYS.contains(&entry.key.as_str())).collect();
        if value("states").is_some_and(|states| !states.items().iter().all(Tree::is_scalar)) {
            // Our reader takes any value in the list as a name.
            let has_more = !others.is_empty() || options.has_roles() || options.relabels();
            return if has_more { Self::Foreign } else { Self::OwnIfValid };
        }

        let mut layout = if options.has_roles() { Self::OwnIfValid } else { Self::Own };
        for entry in others {
            match Part::of(&entry.key) {
                Some(Part::Remark) => {}
                // The language does not depend on these.
                Some(Part::States | Part::Alphabet | Part::Kind) => layout = Self::OwnIfValid,
                Some(_) => return Self::Foreign,
                // It may be a state with its transitions, or a wrapped automaton.
                None if entry.value.entries().is_some() => layout = Self::OwnIfValid,
                None => {}
            }
        }
        layout
    }
}

/// Whether `transitions` has nothing nested deeper than our rows `[from, label, to]`.
fn has_flat_rows(transitions: &Tree) -> bool {
    let is_row = |row: &Tree| matches!(row, Tree::List(cells) if cells.iter().all(Tree::is_scalar));
    match transitions {
        Tree::List(rows) => rows.iter().all(is_row),
        other => other.is_scalar(),
    }
}
