//! The message for JSON that does not parse, with advice on the usual slips.

use serde::de::IgnoredAny;

use crate::automaton::{Diagnostic, Hint, Remedy, hint};
use crate::text::shorten;

/// Explains the `error` that parsing `text` as our own layout gave.
pub(super) fn diagnose(mut error: serde_json::Error, text: &str) -> Diagnostic {
    // Another program's layout stops the parser early. An error of syntax further on is the one
    // to fix, since without it the file may be read.
    if error.is_data()
        && let Err(later) = serde_json::from_str::<IgnoredAny>(text)
    {
        error = later;
    }
    if error.is_eof() {
        return Diagnostic::new("the JSON ends too early")
            .on_line(error.line())
            .help("close its brackets, or see whether the file was cut short");
    }
    let message = error.to_string();
    let without_place = message.rsplit_once(" at line ").map_or(&*message, |(what, _)| what);
    let lines_before = text.split_inclusive('\n').take(error.line().saturating_sub(1));
    let at = lines_before.map(str::len).sum::<usize>() + error.column().saturating_sub(1);
    Diagnostic::new(shorten(without_place, 200)).at(text, at..at + 1).help(advice(text, at))
}

/// What to do about an error at the byte `at`. The parser has no codes for its errors, so the
/// slip is told from the text round it.
fn advice(text: &str, at: usize) -> Hint {
    if let Some((before, after)) = text.split_at_checked(at) {
        if serde_json::from_str::<IgnoredAny>(before).is_ok() {
            return hint![
                "a file holds one automaton; ",
                Remedy::Operation.with("union"),
                " joins several"
            ];
        }
        if before.trim_end().ends_with(',') && after.starts_with(['}', ']']) {
            return "JSON has no comma after the last item".into();
        }
    }
    if has_invalid_escape(text.as_bytes(), at) {
        return r#"double a backslash in JSON, as in "[\\d]""#.into();
    }
    r#"an automaton looks like {"start": 0, "accept": [1], "transitions": [[0, "a", 1]]}"#.into()
}

/// Whether a backslash before `end` begins no escape of JSON.
fn has_invalid_escape(text: &[u8], end: usize) -> bool {
    let mut at = 0;
    while at < end {
        match &text[at..] {
            [b'\\', b'"' | b'\\' | b'/' | b'b' | b'f' | b'n' | b'r' | b't', ..] => at += 2,
            [b'\\', b'u', code @ ..] if code.iter().take(4).all(u8::is_ascii_hexdigit) => at += 2,
            [b'\\', ..] => return true,
            [] => break,
            _ => at += 1,
        }
    }
    false
}
