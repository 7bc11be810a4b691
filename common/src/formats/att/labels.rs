//! The fields that have a meaning of their own.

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
