//! `facmp`: how two languages relate.

mod captures;
mod isomorphic;
mod languages;
mod rules;
mod tokens;

use clap::Parser;
use statepipe::{Filter, Operands, Status};
use statepipe_common::Result;

const EXAMPLES: &str = "Examples:
  facmp -e '(a|b)*' -e '(a*b*)*'
  re2nfa 'ab+' | facmp --subset - -e '[a-z]+'
  facmp --disjoint --json -e '[0-9]+' -e '[a-z]\\w*'
  facmp --captures --search -e 'id=([0-9]+)' -e 'id=([0-9][0-9]*)'";

/// Compare the languages of two automata
///
/// Exits 0 if they are equal. Otherwise it exits 1, and prints how they relate (subset, superset,
/// disjoint or overlapping) with the shortest words that show it. Two scanners must also give the
/// same tokens. For an engine's patterns, a yes must hold as a search and in older versions too, unless
/// a flag says which is meant.
#[derive(Parser)]
#[command(name = "facmp", after_help = EXAMPLES)]
struct Args {
    /// Ask whether the second accepts every word of the first
    #[arg(long)]
    subset: bool,

    /// Ask whether they have no word in common
    #[arg(long, conflicts_with = "subset")]
    disjoint: bool,

    /// Ask whether they differ only in the names of their states
    #[arg(long, conflicts_with_all = ["subset", "disjoint", "captures", "spans", "rules"])]
    isomorphic: bool,

    /// Ask whether two patterns give the same match and groups, with the same names
    #[arg(long, conflicts_with_all = ["subset", "disjoint"])]
    captures: bool,

    /// As --captures, for the whole match alone
    #[arg(long, conflicts_with_all = ["subset", "disjoint"])]
    spans: bool,

    /// Take two lists of rules, with NAME, a tab and PATTERN on each line, and say which changed
    #[arg(long, alias = "named", overrides_with = "rules", conflicts_with_all = ["subset", "disjoint"])]
    rules: bool,

    /// Print the answer and its words as JSON
    #[arg(long)]
    json: bool,

    /// Print nothing; the exit code answers
    #[arg(short, long, conflicts_with = "json")]
    quiet: bool,

    #[command(flatten)]
    operands: Operands,
}

fn main() -> std::process::ExitCode {
    statepipe::main(run)
}

fn run(mut args: Args, filter: &Filter) -> Result<Status> {
    if args.rules {
        return rules::run(&args, filter);
    }
    if args.captures || args.spans {
        return captures::run(&args, filter);
    }
    let automata = args.operands.read(filter, "a comparison", 2, false)?;
    if args.isomorphic {
        isomorphic::run(&automata, &args, filter)
    } else {
        languages::run(&automata, &args, filter)
    }
}
