//! `--rules`: which rules of a list have changed.

use serde_json::{Value, json};
use statepipe::{Filter, PatternFile, Status};
use statepipe_common::regex::backtrack::Difference;
use statepipe_common::regex::{Aspect, Change, Rules};
use statepipe_common::text::{json_text, show};
use statepipe_common::{Diagnostic, Result};

use crate::Args;

pub fn run(args: &Args, filter: &Filter) -> Result<Status> {
    let Some([old, new]) = args.operands.two_files() else {
        return Diagnostic::new("--rules takes two files, the old list and the new")
            .help("write a name, a tab and a pattern on each line")
            .fail();
    };
    let options = &args.operands.options()?;
    let old = PatternFile::read(old, true, options, filter)?;
    let new = PatternFile::read(new, true, options, filter)?;
    let old = Rules { patterns: &old.patterns().collect::<Result<Vec<_>>>()?, options };
    let new = new.patterns().collect::<Result<Vec<_>>>()?;
    let aspect = if args.spans {
        Aspect::Spans
    } else if args.captures {
        Aspect::Captures
    } else {
        Aspect::Language
    };
    let changes = filter.warning(|warnings| old.changes(&new, aspect, &filter.limits, warnings));

    // One change is a no, even if other rules could not be compared.
    let mut status = Status::Yes;
    for (name, change) in &changes {
        match change {
            Change::Unchanged => {}
            Change::Unknown(error) => {
                let reason = error.diagnostic().cloned().unwrap_or_default();
                filter.complain(&reason.help(format!("the rule {} is not compared", show(name))));
                if status == Status::Yes {
                    status = Status::Undecided;
                }
            }
            _ => status = Status::No,
        }
    }
    if !args.quiet {
        filter.report(|out| {
            for (name, change) in &changes {
                if args.json {
                    writeln!(out, "{}", json_line(name, change))?;
                } else {
                    let evidence = change.evidence().into_iter().map(|text| format!("; {text}"));
                    writeln!(
                        out,
                        "{}: {}{}",
                        show(name),
                        heading(change),
                        String::from_iter(evidence)
                    )?;
                }
            }
            Ok(())
        })?;
    }
    Ok(status)
}

fn heading(change: &Change) -> &'static str {
    match change {
        Change::Added => "added",
        Change::Removed => "removed",
        Change::Unchanged => "unchanged",
        Change::Words { .. } | Change::Matches(_) => "changed",
        Change::Unknown(_) => "unknown",
    }
}

fn json_line(name: &str, change: &Change) -> Value {
    let mut object = json!({"name": name, "change": heading(change), "word": null});
    match change {
        Change::Words { only_old, only_new } => {
            object["word"] = only_old.as_deref().or(only_new.as_deref()).map(json_text).into();
            for (key, word) in [("only_first", only_old), ("only_second", only_new)] {
                if let Some(word) = word {
                    object[key] = json_text(word).into();
                }
            }
        }
        Change::Matches(Difference::Text { word, .. }) => object["word"] = word.as_str().into(),
        _ => {}
    }
    object
}
