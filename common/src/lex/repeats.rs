//! Advice that a file earns many times, said once.

use crate::automaton::Diagnostic;

/// The most further lines that one warning names.
const MOST_LINES: usize = 8;

/// The first warning with each message, which says how many more there are.
pub(super) fn once_each(warnings: impl IntoIterator<Item = Diagnostic>) -> Vec<Diagnostic> {
    let mut firsts: Vec<(Diagnostic, Vec<usize>)> = Vec::new();
    for warning in warnings {
        match firsts.iter_mut().find(|(first, _)| first.message() == warning.message()) {
            Some((_, lines)) => lines.extend(warning.line()),
            None => firsts.push((warning, Vec::new())),
        }
    }
    let summary = |(first, lines): (Diagnostic, Vec<usize>)| {
        let mut listed: Vec<String> = lines.iter().take(MOST_LINES).map(usize::to_string).collect();
        if lines.len() > MOST_LINES {
            listed.push("...".to_owned());
        }
        match lines.len() {
            0 => first,
            1 => first.help(format!("1 more like this, on line {}", listed[0])),
            more => first.help(format!("{more} more like this, on lines {}", listed.join(", "))),
        }
    };
    firsts.into_iter().map(summary).collect()
}
