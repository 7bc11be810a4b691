//! `--captures` and `--spans`: what two patterns match, and not only whether they do.

use std::ops::Range;

use serde_json::{Value, json};
use statepipe::{Filter, Status};
use statepipe_common::regex::Options;
use statepipe_common::regex::backtrack::Difference;
use statepipe_common::text::quote;
use statepipe_common::{Diagnostic, Result};

use crate::Args;

pub fn run(args: &Args, filter: &Filter) -> Result<Status> {
    let Some(patterns) = args.operands.two_patterns() else {
        return Diagnostic::new("matches are compared between two patterns")
            .help("give each with -e; an automaton keeps no groups and no order of branches")
            .fail();
    };
    let options = args.operands.options()?;
    let compare = |options: &Options, warnings: &mut _| {
        Difference::between(patterns, options, !args.spans, &filter.limits, warnings)
    };
    let found = filter.warning(|warnings| compare(&options, warnings))?;
    if found.is_none() {
        options.confirm("equal", &patterns, &filter.limits, |other| {
            Ok(compare(other, &mut Vec::new())?.map(|difference| difference.to_string()))
        })?;
    }
    let status = Status::from(found.is_none());
    let text = match found {
        _ if args.quiet => return Ok(status),
        None if args.json => json!({"relation": "equal", "word": null}).to_string(),
        None => "equal".to_owned(),
        Some(Difference::Text { word, results }) if args.json => {
            let [first, second] = results.map(|it| it.map(json_groups));
            json!({"relation": "different", "word": word, "first": first, "second": second})
                .to_string()
        }
        Some(Difference::Text { word, results }) => {
            let [first, second] = results.map(|it| it.map_or("no match".to_owned(), describe));
            let word = quote(word.as_bytes());
            format!("different on {word}\nthe first gives {first}\nthe second gives {second}")
        }
        Some(Difference::Names { group, names }) if args.json => {
            json!({"relation": "different", "word": null, "group": group, "names": names})
                .to_string()
        }
        Some(names) => format!("different\n{names}"),
    };
    filter.answer(text, status)
}

type Groups = Vec<Option<(String, Range<usize>)>>;

fn describe(groups: Groups) -> String {
    let parts = groups.iter().enumerate().map(|(number, group)| {
        let value = group.as_ref().map_or("unset".to_owned(), |(text, span)| {
            format!("{} at {span:?}", quote(text.as_bytes()))
        });
        if number == 0 { value } else { format!("group {number} {value}") }
    });
    Vec::from_iter(parts).join(", ")
}

fn json_groups(groups: Groups) -> Value {
    let group = |(text, span): (String, Range<usize>)| json!({"text": text, "start": span.start, "end": span.end});
    groups.into_iter().map(|it| it.map(group)).collect()
}
