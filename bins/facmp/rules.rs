//! `--rules`: which rules of a list have changed.

use std::collections::HashMap;

use serde_json::json;
use statepipe::{Filter, PatternFile, Status};
use statepipe_common::algorithms::Comparison;
use statepipe_common::explain::summary::json_text;
use statepipe_common::regex::{Pattern, compile};
use statepipe_common::text::{quote, show, spell};
use statepipe_common::{Diagnostic, Error, Result};

use crate::{Args, captures};

/// A name, with its old patterns and its new ones.
type Rule<'a> = (&'a str, [Vec<Pattern<'a>>; 2]);

/// A word that shows a change, after its key in JSON and its caption.
type Evidence = (&'static str, &'static str, Vec<u8>);

pub fn run(args: &Args, filter: &Filter) -> Result<Status> {
    let Some(files) = args.operands.two_files() else {
        return Diagnostic::new("--rules takes two files, the old list and the new")
            .help("write a name, a tab and a pattern on each line")
            .fail();
    };
    let options = args.operands.options()?;
    let [old, new] = files.map(|file| PatternFile::read(file, true, &options, filter));
    let (lists, mut report, mut changes) = ([old?, new?], String::new(), Vec::new());
    for (name, versions) in by_name(&lists)? {
        let (change, evidence) = match versions.each_ref().map(Vec::as_slice) {
            [[], _] => ("added", Vec::new()),
            [_, []] => ("removed", Vec::new()),
            both => match compare(both, args, filter) {
                Ok(evidence) if evidence.is_empty() => ("unchanged", evidence),
                Ok(evidence) => ("changed", evidence),
                Err(Error::Invalid(error) | Error::Limit(error)) => {
                    filter
                        .complain(&error.help(format!("the rule {} is not compared", show(name))));
                    ("unknown", Vec::new())
                }
                Err(other) => return Err(other),
            },
        };
        report += &if args.json { json_line } else { line }(name, change, &evidence);
        changes.push(change);
    }
    if !args.quiet {
        filter.report(|out| Ok(out.write_all(report.as_bytes())?))?;
    }
    changes.retain(|&it| it != "unchanged");
    let is_open = !changes.is_empty() && changes.iter().all(|&it| it == "unknown");
    Ok(if is_open { Status::Undecided } else { Status::from(changes.is_empty()) })
}

/// In the order of the files.
fn by_name(lists: &[PatternFile; 2]) -> Result<Vec<Rule<'_>>> {
    let (mut rules, mut indexes) = (Vec::new(), HashMap::new());
    for (version, list) in lists.iter().enumerate() {
        for pattern in list.patterns() {
            let pattern = pattern?;
            let name = pattern.name().unwrap_or_default();
            let index = *indexes.entry(name).or_insert(rules.len());
            if index == rules.len() {
                rules.push((name, [Vec::new(), Vec::new()]));
            }
            rules[index].1[version].push(pattern);
        }
    }
    Ok(rules)
}

/// Several patterns with one name are a union.
fn compare(versions: [&[Pattern]; 2], args: &Args, filter: &Filter) -> Result<Vec<Evidence>> {
    let [old, new] = versions;
    if old.iter().map(Pattern::text).eq(new.iter().map(Pattern::text)) {
        return Ok(Vec::new());
    }
    if args.captures || args.spans {
        let [&[old], &[new]] = versions else {
            return Diagnostic::new("matches are compared only where a name has one pattern")
                .fail();
        };
        let found = captures::compare([old, new], args, filter)?;
        return Ok(Vec::from_iter(found.map(|it| ("word", "they differ on", it.word.into()))));
    }
    let options = args.operands.options()?;
    let [old, new] = versions
        .map(|it| filter.warning(|warnings| compile(it, &options, &filter.limits, warnings)));
    let comparison = Comparison::new(&old?, &new?, &filter.limits)?;
    let words = [
        ("only_first", "only the old accepts", comparison.only_first()?),
        ("only_second", "only the new accepts", comparison.only_second()?),
    ];
    let spelled = |(key, caption, word): (_, _, Option<Vec<_>>)| {
        Some((key, caption, spell(&word?, comparison.alphabet())))
    };
    Ok(words.into_iter().filter_map(spelled).collect())
}

fn line(name: &str, change: &str, evidence: &[Evidence]) -> String {
    let words = evidence.iter().map(|(_, caption, word)| format!("; {caption} {}", quote(word)));
    format!("{}: {change}{}\n", show(name), String::from_iter(words))
}

fn json_line(name: &str, change: &str, evidence: &[Evidence]) -> String {
    let word = evidence.first().map(|it| json_text(&it.2));
    let mut object = json!({"name": name, "change": change, "word": word});
    for (key, _, word) in evidence {
        object[key] = json_text(word).into();
    }
    format!("{object}\n")
}
