//! The AT&T text format of OpenFst and foma: a line for each transition and each accepting state.

mod lines;
mod read;
mod symbols;
mod write;

pub(super) use read::read;
pub use write::write_symbols;
pub(super) use write::{Reader, write};

/// foma knows only this spelling. To OpenFst it is a name like any other, for symbol 0.
const EPSILON: &str = "@0@";

fn is_epsilon(label: &str) -> bool {
    [EPSILON, "<eps>", "<epsilon>", "@_EPSILON_SYMBOL_@"].contains(&label)
}

/// Whether `label` has the form of foma's wildcards and flags.
fn is_special(label: &str) -> bool {
    label.len() > 2 && label.starts_with('@') && label.ends_with('@')
}

fn is_number(text: &str) -> bool {
    !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit())
}
