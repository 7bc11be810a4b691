//! `re2nfa`: from patterns to an NFA.

use clap::{ArgGroup, Parser};
use serde_json::{Value, json};
use statepipe::{Explain, Filter, PatternFile, PatternFlags, Source, Status, choice, wording};
use statepipe_common::draw::dot::Steps;
use statepipe_common::explain::Report;
use statepipe_common::regex::{
    Construction, Finding, FindingKind, Pattern, Rules, Syntax, compile,
};
use statepipe_common::text::json_text;
use statepipe_common::{Automaton, Diagnostic, Result};

const EXAMPLES: &str = r"Examples:
  re2nfa '(a|b)*abb' | nfa2dfa | dfamin | dfa2dot
  re2nfa --syntax textbook '(0 ∪ 1)* 1' --explain
  re2nfa --define 'D=[0-9]' -- '-?{D}+(\.{D}+)?'
  re2nfa --syntax python --flags i --search '(?<!\.)\bid\d+$'
  re2nfa --rules '/users/new' '/users/\w+' | fasim --which /users/ann
  printf 'one\ntwo\n' | re2nfa -F -f -";

/// Compile patterns to an NFA
///
/// A pattern describes whole words, unless --search is given. Several patterns are a union.
#[derive(Parser)]
#[command(name = "re2nfa", after_help = EXAMPLES, group = ArgGroup::new("list").multiple(true))]
struct Args {
    /// A pattern; put -- before one that begins with a dash
    #[arg(value_name = "PATTERN")]
    patterns: Vec<String>,

    /// Read a pattern from each line of FILE [default: standard input, if no pattern is given]
    #[arg(short, long = "file", value_name = "FILE", value_hint = clap::ValueHint::FilePath)]
    files: Vec<Source>,

    /// Which automaton to build
    #[arg(long, default_value = "thompson", value_parser = choice::<Construction>())]
    construction: Construction,

    /// Keep the patterns apart as rules 1, 2, ..., for fasim --which
    #[arg(long, conflicts_with = "explain", group = "list")]
    rules: bool,

    /// As --rules, with each written as NAME, a tab and PATTERN
    #[arg(long, conflicts_with = "explain", group = "list")]
    named: bool,

    /// Only report rules that are shadowed or overlap; exit 1 if one is shadowed
    #[arg(long, requires = "list", conflicts_with = "construction")]
    check: bool,

    /// Print a line of JSON for each finding of --check
    #[arg(long, requires = "check")]
    json: bool,

    #[command(flatten)]
    explain: Explain,

    #[command(flatten)]
    reading: PatternFlags,
}

fn main() -> std::process::ExitCode {
    statepipe::main(run)
}

fn run(mut args: Args, filter: &Filter) -> Result<Status> {
    let mut options = args.reading.options()?;
    options.construction = args.construction;
    if args.patterns.is_empty() && args.files.is_empty() {
        args.files.push(Source::default());
    }
    if options.syntax != Syntax::Literal {
        for pattern in args.patterns.iter() {
            filter.refuse_if_file(pattern)?;
        }
    }
    for pattern in args.patterns.iter().skip(1) {
        args.explain.refuse_if_meant(pattern)?;
    }
    let read = |file| PatternFile::read(file, args.named, &options, filter);
    let files: Vec<_> = args.files.iter().map(read).collect::<Result<_>>()?;
    let arguments = args.patterns.iter().map(|text| Pattern::new(text).within("pattern"));
    let patterns: Vec<_> = arguments
        .map(|pattern| if args.named { pattern.named() } else { Ok(pattern) })
        .chain(files.iter().flat_map(PatternFile::patterns))
        .collect::<Result<_>>()?;
    let (rules, limits) = (Rules { patterns: &patterns, options: &options }, &filter.limits);
    if args.check {
        let findings = filter.warning(|warnings| rules.review(limits, warnings))?;
        return report(&findings, &patterns, args.json, filter);
    }
    let nfa = if args.rules || args.named {
        filter.warning(|warnings| rules.compile(limits, warnings))?
    } else {
        filter.warning(|warnings| compile(&patterns, &options, limits, warnings))?
    };
    args.explain.show_or_draw(
        filter,
        || Report::fragments(&patterns, &options, &filter.limits),
        || Steps::SyntaxTree(&patterns, &options).to_dot(limits),
    )?;
    match args.construction {
        Construction::Followpos | Construction::Derivatives => {
            filter.write_automaton(Automaton::classify(nfa))
        }
        _ => filter.write_automaton(nfa),
    }
}

fn report(
    findings: &[Finding],
    patterns: &[Pattern],
    json: bool,
    filter: &Filter,
) -> Result<Status> {
    filter.report(|out| {
        for finding in findings {
            if finding.kind == FindingKind::Invalid {
                filter.complain(&finding.diagnostic);
            } else if !json {
                writeln!(out, "{}", finding.diagnostic.worded(wording))?;
            }
            if json {
                writeln!(out, "{}", json_line(finding, patterns))?;
            }
        }
        Ok(())
    })?;
    let count = |kind| findings.iter().filter(|it| it.kind == kind).count();
    match [FindingKind::Invalid, FindingKind::Shadowed, FindingKind::MayBeShadowed].map(count) {
        [0, shadowed, open] if shadowed > 0 || open == 0 => Ok(Status::from(shadowed == 0)),
        [0, _, open] => {
            Diagnostic::new(format!("no rule is known to be shadowed, but {open} met a limit"))
                .help("raise --max-states and --max-memory")
                .fail()
        }
        _ => Ok(Status::Undecided),
    }
}

fn json_line(finding: &Finding, patterns: &[Pattern]) -> Value {
    let kind = match finding.kind {
        FindingKind::Invalid => "invalid",
        FindingKind::Shadowed => "shadowed",
        FindingKind::Overlaps => "overlaps",
        FindingKind::MayBeShadowed | FindingKind::MayOverlap => "unknown",
    };
    let other = |(rule, word): &(usize, Vec<u8>)| json!({"rule": rule + 1, "name": patterns[*rule].name(), "word": json_text(word)});
    let pattern = patterns[finding.rule];
    json!({
        "rule": finding.rule + 1,
        "name": pattern.name(),
        "pattern": pattern.text(),
        "where": pattern.place(),
        "finding": kind,
        "others": Vec::from_iter(finding.others.iter().map(other)),
        "message": finding.diagnostic.message(),
    })
}
