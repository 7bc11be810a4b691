//! Keys of JSON that are not known: those that only serve a layout, and those that may hold a part.

use super::tree::Tree;
use crate::automaton::Diagnostic;
use crate::formats::parts::Part;
use crate::text::cite;

/// Whether passing over `key` could change the language. `is_name` knows the states and labels.
pub(super) fn may_matter(key: &str, value: &Tree, is_name: &dyn Fn(&str) -> bool) -> bool {
    match Part::of(key) {
        Some(Part::Remark | Part::Kind | Part::States | Part::Alphabet) => false,
        Some(_) => !matches!(value, Tree::Null | Tree::Flag(false)),
        // One character may be a symbol of a stack, or an output.
        None => {
            mentions(value, is_name)
                || matches!(value, Tree::Text(text) if text.chars().count() == 1)
        }
    }
}

/// The parser bounds the depth.
fn mentions(value: &Tree, is_name: &dyn Fn(&str) -> bool) -> bool {
    match value {
        Tree::Null | Tree::Flag(_) => false,
        Tree::Number(text) | Tree::Text(text) => is_name(text),
        Tree::List(items) => items.iter().any(|item| mentions(item, is_name)),
        Tree::Map(entries) => entries.iter().any(|(key, value)| {
            // A map from states to places is a layout.
            let is_place = |place: &Tree| match place {
                Tree::Map(fields) => {
                    fields.iter().all(|(key, _)| Part::of(key) == Some(Part::Remark))
                }
                _ => false,
            };
            Part::of(key) != Some(Part::Remark)
                && !is_place(value)
                && (is_name(key) || mentions(value, is_name))
        }),
    }
}

pub(super) fn unknown_key(key: &str) -> Diagnostic {
    Diagnostic::ambiguous(format!(
        "the key {} may be a remark, or a part of the automaton",
        cite(key)
    ))
    .help(r#"call a remark "comment"; the parts are "start", "accept" and "transitions""#)
}

/// The doubt about the first of some `keys` at the top of `text` that may matter.
pub(in crate::formats) fn doubt(
    text: &str,
    keys: &[&String],
    is_name: &dyn Fn(&str) -> bool,
) -> Option<Diagnostic> {
    let Ok(Tree::Map(top)) = serde_json::from_str(text) else { return None };
    let (key, _) =
        top.iter().find(|(key, value)| keys.contains(&key) && may_matter(key, value, is_name))?;
    Some(unknown_key(key))
}
