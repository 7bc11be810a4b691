//! `nfa2dfa`: the subset construction.

use clap::Parser;
use statepipe::{Explain, Filter, Input, Status, choice};
use statepipe_common::algorithms::{DeterminizeOptions, SubsetNames};
use statepipe_common::explain::Report;
use statepipe_common::{Diagnostic, Result};

const EXAMPLES: &str = "Examples:
  re2nfa '(a|b)*abb' | nfa2dfa --names letters --explain
  re2nfa 'ab*' | nfa2dfa --names subsets --complete | dfa2dot";

/// Make an automaton deterministic, by the subset construction
///
/// States are numbered breadth first from the start. The DFA is partial: a missing transition
/// rejects.
#[derive(Parser)]
#[command(name = "nfa2dfa", after_help = EXAMPLES)]
struct Args {
    #[command(flatten)]
    input: Input,

    /// How to name the states
    #[arg(long, default_value = "none", value_parser = choice::<SubsetNames>())]
    names: SubsetNames,

    /// Add a dead state, over the declared alphabet or else the symbols in use
    #[arg(long)]
    complete: bool,

    #[command(flatten)]
    explain: Explain,
}

fn main() -> std::process::ExitCode {
    statepipe_lines::process::prefer_huge_pages();
    statepipe::main(run)
}

fn run(args: Args, filter: &Filter) -> Result<Status> {
    let mut options = DeterminizeOptions::default();
    options.complete = args.complete;
    options.names = args.names;
    let advise =
        |limit: Diagnostic| limit.help("fasim, facmp, fagen and dfa2re take the NFA as it is");

    let nfa = filter.read(&args.input)?;
    let dfa = options.determinize(&nfa, &filter.limits).map_err(|error| error.map(advise))?;
    args.explain.show(filter, || Report::subsets(&nfa, options, &filter.limits))?;
    filter.write_automaton(dfa)
}
