//! Grades as CSV, as lines of JSON, and for Gradescope.

use std::io::{self, Write};

use serde_json::json;

use super::{Grade, Verdict};
use crate::text::{json_text, quote};

/// A spreadsheet would take some names for a formula, a number or a date. With `./` they are the same file.
fn as_text(path: &str) -> String {
    let is_safe = path.starts_with(['/', '.']) && path.contains('/')
        || path.starts_with(char::is_alphabetic) && path.contains(['.', '/']);
    if is_safe { path.to_owned() } else { format!("./{path}") }
}

/// A word keeps its quotes, and so its leading zeros.
pub(super) fn write_csv(grades: &[Grade], out: &mut dyn Write) -> io::Result<()> {
    let mut writer = csv::Writer::from_writer(out);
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
            .map(|word| word.as_deref().map(quote).unwrap_or_default());

        writer.write_record([
            &as_text(&grade.answer),
            grade.verdict.name(),
            &grade.score_text(),
            &grade.group_text(),
            &accepted,
            &rejected,
            &grade.message,
        ])?;
    }
    writer.flush()
}

pub(super) fn write_json(grades: &[Grade], out: &mut dyn Write) -> io::Result<()> {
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

/// The files are one student's answer to one question. The lowest score counts, so that handing in
/// several gains nothing. A file that is no automaton, such as a note, counts only if it is all there is.
pub(super) fn write_gradescope(grades: &[Grade], out: &mut dyn Write) -> io::Result<()> {
    let answers = grades.iter().filter(|grade| grade.verdict != Verdict::Unreadable);
    // Gradescope needs a score even where there is none yet.
    let (score, output) = match answers.map(|grade| grade.score).reduce(|a, b| Some(a?.min(b?))) {
        Some(Some(score)) if grades.len() > 1 => {
            (score, "Of several answers, the lowest score counts.")
        }
        Some(Some(score)) => (score, ""),
        Some(None) => {
            (0.0, "A person must check this submission. Until then, its score means nothing.")
        }
        None if grades.is_empty() => (0.0, "The submission has no file."),
        None => (0.0, "No file of the submission can be read."),
    };
    let test = |grade: &Grade| {
        json!({
            "name": grade.answer,
            "status": if grade.verdict == Verdict::Right { "passed" } else { "failed" },
            "output": format!("{}: {}", grade.verdict.name(), grade.message),
        })
    };
    // It shows text as HTML unless it is told otherwise.
    let results = json!({
        "score": score,
        "output": output,
        "output_format": "text",
        "test_name_format": "text",
        "test_output_format": "text",
        "tests": Vec::from_iter(grades.iter().map(test)),
    });
    writeln!(out, "{results:#}")
}
