//! Keys of JSON that no reader uses, and whether it is safe to pass over them.
//!
//! A key *may matter* if its value could be meant to change the language. The sign of that is a
//! mention of a state or a label:
//!
//! ```text
//! "zoom": 1.5                          passed over
//! "places": {"p": {"x": 0, "y": 0}}    passed over, since it only places the states
//! "extra": [["p", "q"]]                doubted, since these may be transitions
//! ```

use super::tree::{Entry, Tree};
use crate::automaton::Diagnostic;
use crate::formats::parts::Part;
use crate::text::cite;

/// The doubt about the first of the `unused` entries that may matter. `is_name` knows the states
/// and labels.
pub(in crate::formats) fn doubt<'a>(
    unused: impl IntoIterator<Item = &'a Entry>,
    is_name: &dyn Fn(&str) -> bool,
) -> Option<Diagnostic> {
    let entry = unused.into_iter().find(|entry| may_matter(entry, is_name))?;
    let readings =
        format!("the key {} may be a remark, or a part of the automaton", cite(&entry.key));
    let cure = r#"call a remark "comment"; the parts are "start", "accept" and "transitions""#;
    Some(Diagnostic::ambiguous(readings).help(cure))
}

fn may_matter(entry: &Entry, is_name: &dyn Fn(&str) -> bool) -> bool {
    match (Part::of(&entry.key), &entry.value) {
        (Some(Part::Remark | Part::Kind | Part::States | Part::Alphabet), _) => false,
        (Some(_), Tree::Null | Tree::Bool(false)) => false,
        (Some(_), _) => true,
        // One character may be a symbol of a stack, or an output.
        (None, Tree::Text(text)) if text.chars().count() == 1 => true,
        (None, value) => mentions_name(value, is_name),
    }
}

/// The parser bounds the depth of the recursion.
fn mentions_name(value: &Tree, is_name: &dyn Fn(&str) -> bool) -> bool {
    match value {
        Tree::Null | Tree::Bool(_) => false,
        Tree::Number(text) | Tree::Text(text) => is_name(text),
        Tree::List(items) => items.iter().any(|item| mentions_name(item, is_name)),
        Tree::Map(entries) => entries
            .iter()
            .filter(|entry| !is_remark(entry) && !has_only_remarks(&entry.value))
            .any(|entry| is_name(&entry.key) || mentions_name(&entry.value, is_name)),
    }
}

fn is_remark(entry: &Entry) -> bool {
    Part::of(&entry.key) == Some(Part::Remark)
}

/// Whether `value` is an object such as `{"x": 0, "y": 0}`.
fn has_only_remarks(value: &Tree) -> bool {
    value.entries().is_some_and(|fields| fields.iter().all(is_remark))
}
