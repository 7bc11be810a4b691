//! `fainfo`: the facts about an automaton.

use clap::Parser;
use statepipe::{Filter, Input, Status};
use statepipe_common::Result;
use statepipe_common::algorithms::Facts;

const EXAMPLES: &str = "Examples:
  re2nfa '(a|b)*abb' | fainfo
  re2nfa '\\w+' | nfa2dfa | fainfo --json";

/// Describe an automaton and its language
///
/// It never determinizes, so for an NFA it leaves out whether it is minimal.
#[derive(Parser)]
#[command(name = "fainfo", after_help = EXAMPLES)]
struct Args {
    #[command(flatten)]
    input: Input,

    /// Print one JSON object
    #[arg(long)]
    json: bool,
}

fn main() -> std::process::ExitCode {
    statepipe::main(run)
}

fn run(args: Args, filter: &Filter) -> Result<Status> {
    let automaton = filter.read(&args.input)?;
    let facts = Facts::of(&automaton, &filter.limits)?;
    let write = if args.json { Facts::write_json } else { Facts::write };
    filter.write(|out| Ok(write(&facts, &automaton, out)?))?;
    Ok(Status::Yes)
}
