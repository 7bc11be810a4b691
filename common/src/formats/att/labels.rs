//! The fields that have a meaning of their own.

use crate::automaton::{Diagnostic, Remedy, hint};

/// foma knows only this spelling. To OpenFst it is a name like any other, for symbol 0.
pub(super) const EPSILON: &str = "@0@";

pub(super) fn is_epsilon(label: &str) -> bool {
    [EPSILON, "<eps>", "<epsilon>", "@_EPSILON_SYMBOL_@"].contains(&label)
}

/// Whether `label` has the form of foma's wildcards and flags.
pub(super) fn is_special(label: &str) -> bool {
    label.len() > 2 && label.starts_with('@') && label.ends_with('@')
}

pub(super) fn is_number(text: &str) -> bool {
    !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit())
}

/// Among `labels` that are all numbers, 0 is the empty move to OpenFst, and a symbol to foma or in a
/// symbol table.
pub(in crate::formats) fn doubt_zero<'a>(
    mut labels: impl Iterator<Item = &'a str> + Clone,
) -> Option<Diagnostic> {
    let has_zero = labels.clone().all(is_number) && labels.any(|label| label == "0");
    has_zero.then(|| {
        Diagnostic::ambiguous("the label 0 may be the empty move, as in OpenFst, or a symbol").help(
            hint![
                "give ",
                Remedy::Epsilon.with("0"),
                " for the empty move, or ",
                Remedy::Epsilon.with("''"),
                " for a symbol"
            ],
        )
    })
}
