//! Grades as CSV, as lines of JSON, and for Gradescope.

use std::io::{self, Write};

use serde_json::json;
use statepipe_common::explain::summary::json_text;
use statepipe_common::text::quote;

use crate::grade::{Grade, Verdict};

/// A spreadsheet would take some names for a formula, a number or a date. With `./` they are the same file.
fn as_text(path: &str) -> String {
    let is_safe = path.starts_with(['/', '.']) && path.contains('/')
        || path.starts_with(char::is_alphabetic) && path.contains(['.', '/']);
    if is_safe { path.to_owned() } else { format!("./{path}") }
}

/// A word keeps its quotes, and so its leading zeros.
pub fn write_csv(grades: &[Grade], out: &mut dyn Write) -> io::Result<()> {
    let mut writer = csv::Writer::from_writer(Vec::new());
    writer.write_record([
        "answer",
        "verdict",
        "score",
        "group",
        "wrongly accepted",
        "wrongly rejected",
        "message",
    ])?;
    for grade in grades {
        let [accepted, rejected] = [&grade.accepted, &grade.rejected]
            .map(|it| it.as_deref().map(quote).unwrap_or_default());
        let (score, group) =
            (grade.score.to_string(), grade.group.map(|it| it.to_string()).unwrap_or_default());
        writer.write_record([
            &as_text(&grade.answer),
            grade.verdict.name(),
            &score,
            &group,
            &accepted,
            &rejected,
            &grade.message,
        ])?;
    }
    out.write_all(&writer.into_inner().map_err(|error| error.into_error())?)
}

pub fn write_json(grades: &[Grade], out: &mut dyn Write) -> io::Result<()> {
    for grade in grades {
        let line = json!({
            "answer": grade.answer,
            "verdict": grade.verdict.name(),
            "score": grade.score,
            "group": grade.group,
            "wrongly_accepted": grade.accepted.as_deref().map(json_text),
            "wrongly_rejected": grade.rejected.as_deref().map(json_text),
            "message": grade.message,
        });
        writeln!(out, "{line}")?;
    }
    Ok(())
}

/// Gradescope adds up the scores of the tests. It shows text as HTML unless it is told otherwise.
pub fn write_gradescope(grades: &[Grade], out: &mut dyn Write) -> io::Result<()> {
    let test = |grade: &Grade| {
        json!({
            "name": grade.answer,
            "score": grade.score,
            "max_score": 1,
            "status": if grade.verdict == Verdict::Right { "passed" } else { "failed" },
            "output": format!("{}: {}", grade.verdict.name(), grade.message),
        })
    };
    let tests: Vec<_> = grades.iter().map(test).collect();
    writeln!(
        out,
        "{:#}",
        json!({"test_name_format": "text", "test_output_format": "text", "tests": tests})
    )
}
