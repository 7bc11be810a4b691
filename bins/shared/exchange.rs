//! What `fagrade` and `dot2fa` tell each other, as JSON: the symbols of an exercise, and why a drawing is refused.

use serde_json::{Value, json};
use statepipe_common::{Diagnostic, ErrorKind, SymbolSet};

use crate::wording_for_class;

pub fn write_symbols(symbols: &SymbolSet) -> Value {
    json!(symbols.ranges())
}

pub fn read_symbols(text: &str) -> serde_json::Result<SymbolSet> {
    serde_json::from_str::<Vec<_>>(text).map(SymbolSet::from_ranges)
}

pub fn write_refusal(refusal: &Diagnostic) -> Value {
    json!({
        "is_ambiguous": refusal.kind() == ErrorKind::Ambiguous,
        "message": refusal.message(),
        "line": refusal.line(),
        "help": refusal.advice().first().and_then(|hint| hint.worded(wording_for_class)),
    })
}

pub fn read_refusal(text: &[u8]) -> Option<Diagnostic> {
    let object: Value = serde_json::from_slice(text).ok()?;
    let message = object["message"].as_str()?;
    let mut refusal = if object["is_ambiguous"] == true {
        Diagnostic::ambiguous(message)
    } else {
        Diagnostic::new(message)
    };
    if let Some(help) = object["help"].as_str() {
        refusal = refusal.help(help);
    }
    Some(refusal.on_line(object["line"].as_u64().unwrap_or(0) as usize))
}
