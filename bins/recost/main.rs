//! `recost`: how long a pattern can take in a backtracking engine.

mod rows;

use clap::Parser;
use rows::Row;
use serde_json::{Value, json};
use statepipe::{Explain, Filter, PatternFile, PatternFlags, Source, Status, wording};
use statepipe_common::draw::dot::Steps;

use statepipe_common::regex::backtrack::{Cost, Fix, Growth};
use statepipe_common::regex::{Options, Pattern};
use statepipe_common::{Diagnostic, Result};

const EXAMPLES: &str = r#"Examples:
  recost '[a-z]+(-[a-z0-9]+)*'
  recost --syntax python --search --fix --max-degree 2 '\s+$'
  echo '{"pattern": "^[0-9]+$", "syntax": "js", "mode": "search"}' | recost --json --jsonl -"#;

/// Say how the time of a backtracking engine grows with the length of the text
///
/// It is linear, polynomial, exponential or unknown. A pattern is matched against the whole text,
/// unless --search or --at-start is given. Exits 0 if all patterns are within --max-degree, 1 if one
/// is slower, and else 2 if one is unknown or invalid.
#[derive(Parser)]
#[command(name = "recost", after_help = EXAMPLES)]
struct Args {
    /// A pattern; put -- before one that begins with a dash
    #[arg(value_name = "PATTERN")]
    patterns: Vec<String>,

    /// Read a pattern from each line of FILE [default: standard input, if no pattern is given]
    #[arg(short, long = "file", value_name = "FILE", value_hint = clap::ValueHint::FilePath)]
    files: Vec<Source>,

    /// Read each line of a file as NAME, a tab and PATTERN
    #[arg(long, conflicts_with = "patterns")]
    named: bool,

    /// Read lines of JSON with a pattern, and its own flags, syntax, mode and where
    #[arg(long, value_name = "FILE", value_hint = clap::ValueHint::FilePath)]
    jsonl: Vec<Source>,

    /// The highest degree that passes
    #[arg(long, value_name = "N", default_value_t = 1, value_parser = clap::value_parser!(u32).range(1..))]
    max_degree: u32,

    /// Look for a linear pattern that is proved to capture the same
    #[arg(long)]
    fix: bool,

    /// Print a line of JSON for each pattern
    #[arg(long)]
    json: bool,

    #[command(flatten)]
    explain: Explain,

    #[command(flatten)]
    reading: PatternFlags,
}

#[derive(Clone, Copy, PartialEq)]
enum Verdict {
    Passes,
    Slow,
    Unknown,
}

fn main() -> std::process::ExitCode {
    statepipe::main(run)
}

fn run(mut args: Args, filter: &Filter) -> Result<Status> {
    let is_list = args.patterns.is_empty() || !args.files.is_empty() || !args.jsonl.is_empty();
    if is_list && args.files.is_empty() && args.jsonl.is_empty() {
        args.files.push(Source::default());
    }
    let (rows, mut report, mut verdicts, mut slow) =
        (args.rows(filter)?, String::new(), Vec::new(), Vec::new());
    for row in &rows {
        let mut warnings = Vec::new();
        let analysed = match &row.options {
            Ok(options) => {
                Cost::of(Pattern::new(&row.pattern), options, &filter.limits, &mut warnings)
                    .map(|it| (it, options))
            }
            Err(error) => {
                Diagnostic::clone(error.diagnostic().expect("a row reads no file")).fail()
            }
        };
        for warning in warnings {
            filter.warn(&row.locate(warning));
        }
        let (cost, options) = match analysed {
            Ok(analysed) => analysed,
            Err(error) => {
                let Some(error) = error.diagnostic() else { return Err(error) };
                filter.complain(&row.locate(error.clone()));
                if args.json {
                    report += &format!("{}\n", json_line(row, None, None, Some(error)));
                }
                verdicts.push(Verdict::Unknown);
                continue;
            }
        };
        let verdict = match Growth::Polynomial(args.max_degree) {
            most if cost.growth > most => Verdict::Slow,
            most if cost.bound > most => Verdict::Unknown,
            _ => Verdict::Passes,
        };
        let is_fixed = args.fix && cost.witness.is_some();
        let fixed = is_fixed.then(|| cost.fix(options, &filter.limits));
        if args.json {
            let known = Some(&cost).filter(|it| it.doubt.is_none() || verdict == Verdict::Slow);
            report += &format!("{}\n", json_line(row, known, fixed.flatten(), cost.doubt.as_ref()));
        } else if verdict != Verdict::Passes || !is_list {
            report += &describe(row, &cost, options, fixed, filter);
        }
        verdicts.push(verdict);
        if verdict != Verdict::Passes || !is_list {
            slow.push(cost);
        }
    }
    args.explain.draw(filter, || {
        slow.iter().map(|cost| Steps::AmbiguousLoops(cost).to_dot(&filter.limits)).collect()
    })?;

    let [slow, unknown] = [Verdict::Slow, Verdict::Unknown]
        .map(|kind| verdicts.iter().filter(|&&it| it == kind).count());
    if is_list && !args.json {
        report +=
            &format!("{} checked, {slow} too slow, {unknown} unknown or invalid\n", rows.len());
    }
    filter.report(|out| Ok(out.write_all(report.as_bytes())?))?;
    Ok(if slow == 0 && unknown > 0 { Status::Undecided } else { Status::from(slow == 0) })
}

impl Args {
    fn rows(&self, filter: &Filter) -> Result<Vec<Row>> {
        let (options, mut rows) = (self.reading.options()?, Vec::new());
        let row = |pattern: &str, place| Row {
            pattern: pattern.to_owned(),
            place,
            options: Ok(options.clone()),
        };
        for (number, pattern) in (1..).zip(&self.patterns) {
            filter.refuse_if_file(pattern)?;
            self.explain.refuse_if_meant(pattern)?;
            rows.push(row(pattern, (self.patterns.len() > 1).then(|| format!("pattern {number}"))));
        }
        for file in &self.files {
            for pattern in PatternFile::read(file, self.named, &options, filter)?.patterns() {
                let pattern = pattern?;
                let place = pattern.place().into_iter().chain(pattern.name().map(str::to_owned));
                rows.push(row(pattern.text(), Some(Vec::from_iter(place).join(": "))));
            }
        }
        for file in &self.jsonl {
            rows.extend(
                file.with_text(filter, |text| Ok(rows::read(text, &file.name(), &self.reading)))?,
            );
        }
        Ok(rows)
    }
}

impl Row {
    fn locate(&self, diagnostic: Diagnostic) -> Diagnostic {
        match &self.place {
            Some(place) => diagnostic.on_line(0).within(place),
            None if diagnostic.line().is_some() => diagnostic.within("pattern"),
            None => diagnostic,
        }
    }
}

/// `fixed` is what the search for a fix found, if there was one.
fn describe(
    row: &Row,
    cost: &Cost,
    options: &Options,
    fixed: Option<Option<Fix>>,
    filter: &Filter,
) -> String {
    let mut lines = cost.details(options, &filter.limits);
    let heading = match &cost.doubt {
        Some(doubt) => {
            lines.push(("undecided", doubt.message().to_owned()));
            lines.extend(
                doubt.advice().iter().filter_map(|hint| Some(("help", hint.worded(wording)?))),
            );
            if cost.witness.is_some() { cost.heading() } else { Diagnostic::new("unknown") }
        }
        None => cost.heading(),
    };
    match fixed {
        Some(Some(Fix { pattern, is_for_first_match })) => {
            lines.push(("fix", pattern));
            let note =
                "use it only where the first match is all that counts; it may miss later ones";
            lines.extend(is_for_first_match.then(|| ("note", note.to_owned())));
        }
        Some(None) if cost.is_counted => lines.push(("no fix", "lower the counts".to_owned())),
        Some(None) => {
            let advice = "bound the repeats, as in {1,100}, or limit the length of the text";
            lines.push(("no fix", advice.to_owned()));
        }
        None => {}
    }
    let lines: String =
        lines.iter().map(|(caption, text)| format!("  {caption}: {text}\n")).collect();
    format!("{}\n{lines}", row.locate(heading))
}

fn json_line(
    row: &Row,
    cost: Option<&Cost>,
    fixed: Option<Fix>,
    doubt: Option<&Diagnostic>,
) -> Value {
    let (growth, degree) = match cost.map(|it| it.growth) {
        None => ("unknown", None),
        Some(Growth::LINEAR) => ("linear", Some(1)),
        Some(Growth::Polynomial(degree)) => ("polynomial", Some(degree)),
        Some(Growth::Exponential) => ("exponential", None),
    };
    let spans: Vec<_> =
        cost.iter().flat_map(|it| it.spans()).map(|it| [it.start, it.end]).collect();
    let witness = cost.and_then(|it| it.witness.as_ref()).map(|witness| {
        let pumps: Vec<_> =
            witness.pumps.iter().map(|it| json!({"prefix": it.prefix, "pump": it.pump})).collect();
        json!({"pumps": pumps, "suffix": witness.suffix})
    });
    let mut line = json!({"pattern": row.pattern, "growth": growth, "degree": degree, "spans": spans, "witness": witness, "fix": fixed.as_ref().map(|it| &it.pattern)});
    if let Some(place) = &row.place {
        line["where"] = place.as_str().into();
    }
    if let Some(doubt) = doubt {
        line["reason"] = doubt.message().into();
    }
    if fixed.is_some_and(|it| it.is_for_first_match) {
        line["first_match_only"] = true.into();
    }
    if cost.is_some_and(|it| it.is_counted) {
        line["counted"] = true.into();
    }
    line
}
