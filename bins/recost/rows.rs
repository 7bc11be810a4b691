//! The patterns to analyse, each with its own options.

use serde_json::Value;
use statepipe::PatternFlags;
use statepipe_common::regex::Options;
use statepipe_common::{Diagnostic, Result};

pub struct Row {
    pub pattern: String,
    /// Where it stands, as a report names that.
    pub place: Option<String>,
    /// An error here concerns this row alone.
    pub options: Result<Options>,
}

/// A row for each line of JSON. `flags` hold where it gives no values of its own.
pub fn read(text: &str, file: &str, flags: &PatternFlags) -> Vec<Row> {
    let row = |(number, line): (usize, &str)| {
        let object = serde_json::from_str::<Value>(line);
        let field = |key: &str| Some(object.as_ref().ok()?.get(key)?.as_str()?.to_owned());
        let place = field("where").unwrap_or_else(|| format!("{file}:{number}"));
        let (pattern, help) = (
            field("pattern"),
            r#"write an object on each line, as in {"pattern": "a+", "flags": "i"}"#,
        );
        let options = match &object {
            Ok(object) if pattern.is_some() => options(object, flags),
            Ok(_) => Diagnostic::new("the line has no string under \"pattern\"").help(help).fail(),
            Err(error) => {
                Diagnostic::new(format!("cannot read the line as JSON: {error}")).help(help).fail()
            }
        };
        Row { pattern: pattern.unwrap_or_default(), place: Some(place), options }
    };
    (1..).zip(text.lines()).filter(|it| !it.1.trim().is_empty()).map(row).collect()
}

fn options(object: &Value, flags: &PatternFlags) -> Result<Options> {
    let field = |key: &str| match &object[key] {
        Value::Null => Ok(None),
        Value::String(text) => Ok(Some(text.as_str())),
        _ => Diagnostic::new(format!("{key:?} is not a string")).help("put it in quotes").fail(),
    };
    field("where")?;
    let mut options = flags.with(field("syntax")?, field("flags")?)?.options()?;
    (options.search, options.at_start) = match field("mode")? {
        None => return Ok(options),
        Some("full" | "fullmatch") => (false, false),
        Some("at-start" | "at_start" | "match") => (false, true),
        Some("search") => (true, false),
        Some(other) => {
            return Diagnostic::new(format!("there is no mode {other:?}"))
                .help("write full, at-start or search")
                .fail();
        }
    };
    Ok(options)
}
