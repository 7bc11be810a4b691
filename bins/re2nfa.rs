//! `re2nfa`: from patterns to an NFA.

use clap::{ArgGroup, Parser};
use serde_json::{Value, json};
use statepipe::{
    Claim, Explain, Filter, PatternFile, PatternFlags, Source, Status, choice, wording,
};
use statepipe_common::draw::dot::steps;
use statepipe_common::explain;
use statepipe_common::regex::{
    Construction, Finding, FindingKind, Options, Pattern, Syntax, compile, compile_rules,
    review_rules,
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
    if args.check {
        let findings = filter
            .warning(|warnings| review_rules(&patterns, &options, &filter.limits, warnings))?;
        if !findings.iter().any(|finding| finding.kind.fails_check()) {
            let verdict = "no rule is shadowed";
            let is_mode_open = args.reading.is_mode_open();
            let claim = Claim { verdict, patterns: &patterns, options, is_mode_open };
            claim.confirm(&filter.limits, |options| objection(&patterns, options, filter))?;
        }
        return report(&findings, &patterns, args.json, filter);
    }

    let build = if args.rules || args.named { compile_rules } else { compile };
    let nfa = filter.warning(|warnings| build(&patterns, &options, &filter.limits, warnings))?;
    args.explain.show_or_draw(
        filter,
        || explain::fragments(&patterns, &options, &filter.limits),
        || steps::syntax_tree(&patterns, &options, &filter.limits),
    )?;
    match args.construction {
        Construction::Followpos | Construction::Derivatives => {
            filter.write_automaton(Automaton::classify(nfa))
        }
        _ => filter.write_automaton(nfa),
    }
}

/// Why the check would fail under `options`.
fn objection(patterns: &[Pattern], options: &Options, filter: &Filter) -> Result<Option<String>> {
    let findings = review_rules(patterns, options, &filter.limits, &mut Vec::new())?;
    let failing = findings.iter().find(|finding| finding.kind.fails_check());
    Ok(failing.map(|finding| finding.diagnostic.message().to_owned()))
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
