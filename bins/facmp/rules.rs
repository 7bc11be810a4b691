//! `--rules`: which rules of a list have changed.

use std::collections::HashMap;

use serde_json::json;
use statepipe::{Filter, PatternFile, Status};
use statepipe_common::algorithms::Comparison;
use statepipe_common::regex::backtrack::Difference;
use statepipe_common::regex::{Options, Pattern, compile};
use statepipe_common::text::json_text;
use statepipe_common::text::{quote, show, spell};
use statepipe_common::{Diagnostic, Error, Result};

use crate::{Args, captures};

/// A name, with its old patterns and its new ones.
type Rule<'a> = (&'a str, [Vec<Pattern<'a>>; 2]);

/// What shows a change.
struct Evidence {
    /// A word, under its key in JSON.
    word: Option<(&'static str, Vec<u8>)>,
    text: String,
}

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
            both => match changes_of(both, args, filter) {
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

/// There is none only if that holds under all that the command leaves open.
fn changes_of(versions: [&[Pattern]; 2], args: &Args, filter: &Filter) -> Result<Vec<Evidence>> {
    if versions[0].iter().map(Pattern::text).eq(versions[1].iter().map(Pattern::text)) {
        return Ok(Vec::new());
    }
    let patterns = versions.concat();
    let claim = args.operands.claim("unchanged", &patterns)?;
    let evidence =
        filter.warning(|warnings| compare(versions, &claim.options, args, filter, warnings))?;
    if evidence.is_empty() {
        claim.confirm(&filter.limits, |options| {
            let evidence = compare(versions, options, args, filter, &mut Vec::new())?;
            Ok(evidence.into_iter().next().map(|first| first.text))
        })?;
    }
    Ok(evidence)
}

/// Several patterns with one name are a union.
fn compare(
    versions: [&[Pattern]; 2],
    options: &Options,
    args: &Args,
    filter: &Filter,
    warnings: &mut Vec<Diagnostic>,
) -> Result<Vec<Evidence>> {
    if args.captures || args.spans {
        let [&[old], &[new]] = versions else {
            return Diagnostic::new("matches are compared only where a name has one pattern")
                .fail();
        };
        let evidence = |difference: Difference| {
            let text = captures::summary(&difference);
            match difference {
                Difference::Text { word, .. } => {
                    Evidence { word: Some(("word", word.into())), text }
                }
                Difference::Names { .. } => Evidence { word: None, text },
            }
        };
        let found = captures::compare([old, new], options, args, filter, warnings)?;
        return Ok(Vec::from_iter(found.map(evidence)));
    }
    let [old, new] = versions.map(|patterns| compile(patterns, options, &filter.limits, warnings));
    let comparison = Comparison::new(&old?, &new?, &filter.limits)?;
    let words = [
        ("only_first", "only the old accepts", comparison.only_first()?),
        ("only_second", "only the new accepts", comparison.only_second()?),
    ];
    let spelled = |(key, caption, word): (_, _, Option<Vec<_>>)| {
        let word = spell(&word?, comparison.alphabet());
        Some(Evidence { text: format!("{caption} {}", quote(&word)), word: Some((key, word)) })
    };
    Ok(words.into_iter().filter_map(spelled).collect())
}

fn line(name: &str, change: &str, evidence: &[Evidence]) -> String {
    let words = evidence.iter().map(|it| format!("; {}", it.text));
    format!("{}: {change}{}\n", show(name), String::from_iter(words))
}

fn json_line(name: &str, change: &str, evidence: &[Evidence]) -> String {
    let words = evidence.iter().filter_map(|it| it.word.as_ref());
    let first = words.clone().next().map(|(_, word)| json_text(word));
    let mut object = json!({"name": name, "change": change, "word": first});
    for (key, word) in words {
        object[key] = json_text(word).into();
    }
    format!("{object}\n")
}
