//! `re2nfa`: from patterns to an NFA.

use clap::{Parser, ValueEnum};
use statepipe::{Explain, Filter, PatternFile, PatternFlags, Source, Status};
use statepipe_common::draw::dot::steps;
use statepipe_common::explain;
use statepipe_common::regex::{
    Construction, Options, Pattern, Syntax, compile, compile_rules, review_rules,
};
use statepipe_common::{Automaton, Diagnostic, Nfa, Result};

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
#[command(name = "re2nfa", after_help = EXAMPLES)]
struct Args {
    /// A pattern; put -- before one that begins with a dash
    #[arg(value_name = "PATTERN")]
    patterns: Vec<String>,

    /// Read a pattern from each line of FILE [default: standard input, if no pattern is given]
    #[arg(short, long = "file", value_name = "FILE", value_hint = clap::ValueHint::FilePath)]
    files: Vec<Source>,

    /// Which automaton to build
    #[arg(long, default_value = "thompson")]
    construction: ConstructionName,

    /// Keep the patterns apart as rules 1, 2, ..., for fasim --which
    #[arg(long, conflicts_with = "explain")]
    rules: bool,

    /// Only report rules that are shadowed or overlap; exit 1 if one is shadowed
    #[arg(long, requires = "rules")]
    check: bool,

    #[command(flatten)]
    explain: Explain,

    #[command(flatten)]
    reading: PatternFlags,
}

#[derive(Clone, Copy, ValueEnum)]
enum ConstructionName {
    /// McNaughton, Yamada and Thompson's, as it is taught
    Thompson,
    /// The same, with an empty move in each concatenation
    Linked,
    /// A state for each symbol of the pattern, and no empty moves
    Glushkov,
    /// A DFA whose states are sets of positions in the pattern
    Followpos,
    /// Brzozowski's DFA, whose states are expressions
    Derivatives,
}

fn main() -> std::process::ExitCode {
    statepipe::main(run)
}

fn run(mut args: Args, filter: &Filter) -> Result<Status> {
    let mut options = args.reading.options()?;
    options.construction = match args.construction {
        ConstructionName::Thompson => Construction::Thompson,
        ConstructionName::Linked => Construction::Linked,
        ConstructionName::Glushkov => Construction::Glushkov,
        ConstructionName::Followpos => Construction::Followpos,
        ConstructionName::Derivatives => Construction::Derivatives,
    };
    if args.patterns.is_empty() && args.files.is_empty() {
        args.files.push(Source::default());
    }
    if options.syntax != Syntax::Literal {
        for pattern in args.patterns.iter() {
            filter.warn_if_file(pattern);
        }
    }
    for pattern in args.patterns.iter().skip(1) {
        args.explain.warn_if_meant(pattern, filter);
    }
    let read = |file| PatternFile::read(file, &options, filter);
    let files: Vec<_> = args.files.iter().map(read).collect::<Result<_>>()?;
    let mut patterns: Vec<_> =
        args.patterns.iter().map(|text| Pattern::new(text).within("pattern")).collect();
    patterns.extend(files.iter().flat_map(PatternFile::patterns));

    let build = if args.rules { compile_rules } else { compile };
    let nfa = filter.warning(|warnings| build(&patterns, &options, &filter.limits, warnings))?;
    if args.check {
        return check(&nfa, &patterns, &options, filter);
    }
    args.explain.show_or_draw(
        filter,
        || explain::fragments(&patterns, &options, &filter.limits),
        || steps::syntax_tree(&patterns, &options, &filter.limits),
    )?;
    match args.construction {
        ConstructionName::Followpos | ConstructionName::Derivatives => {
            filter.write_automaton(Automaton::classify(nfa))
        }
        _ => filter.write_automaton(nfa),
    }
}

/// Under `--search` all rules overlap, since a word can hold a match of each.
fn check(nfa: &Nfa, patterns: &[Pattern], options: &Options, filter: &Filter) -> Result<Status> {
    let review = review_rules(nfa, patterns, !options.is_partial(), &filter.limits)?;
    filter.report(|out| {
        for finding in &review.findings {
            writeln!(out, "{finding}")?;
        }
        Ok(())
    })?;
    if review.shadowed == 0 && review.undecided > 0 {
        let what = format!("no rule is known to be shadowed, but {} met a limit", review.undecided);
        return Diagnostic::new(what).help("raise --max-states and --max-memory").fail();
    }
    Ok(Status::from(review.shadowed == 0))
}
