//! `dfamin`: the minimal DFA.

use clap::{Parser, ValueEnum};
use statepipe::{Explain, Filter, Input, Status, choice};
use statepipe_common::algorithms::{GroupNames, MinimizeOptions};
use statepipe_common::explain::Report;
use statepipe_common::text::{quote, spell};
use statepipe_common::{Dfa, Diagnostic, Result};

const EXAMPLES: &str = "Examples:
  re2nfa '(a|b)*abb' | nfa2dfa --names letters | dfamin --names groups --explain
  re2nfa '(a|b)*abb' | nfa2dfa --names letters | dfamin --why A C
  re2nfa '(a|b)*abb' | nfa2dfa --names letters | dfamin --method table --explain
  re2nfa '(a|b)*abb' | nfa2dfa | dfamin --method classes --explain";

/// Minimize a DFA
///
/// Drops unreachable and dead states, and merges equivalent ones. Without names, equal languages
/// give equal bytes.
#[derive(Parser)]
#[command(name = "dfamin", after_help = EXAMPLES)]
struct Args {
    #[command(flatten)]
    input: Input,

    /// How to name the states [default: first if the input has names, else none]
    #[arg(long, value_parser = choice::<GroupNames>())]
    names: Option<GroupNames>,

    /// Keep a dead state, over the declared alphabet or else the symbols in use
    #[arg(long)]
    complete: bool,

    /// Print the shortest word that tells two states apart and exit 1, or say that none does
    #[arg(long, num_args = 2, value_names = ["P", "Q"], action = clap::ArgAction::Set)]
    why: Vec<String>,

    /// Which method --explain shows; the DFA is the same
    #[arg(long, default_value = "rounds")]
    method: Method,

    /// With --method table, keep the unreachable states in the table, as textbooks do
    #[arg(long)]
    keep_unreachable: bool,

    #[command(flatten)]
    explain: Explain,
}

#[derive(Clone, Copy, ValueEnum)]
enum Method {
    /// Refining a partition, round by round
    Rounds,
    /// Filling the triangle of pairs
    Table,
    /// The Myhill-Nerode classes, each with a word and a pattern
    Classes,
}

fn main() -> std::process::ExitCode {
    statepipe_lines::process::prefer_huge_pages();
    statepipe::main(run)
}

fn run(args: Args, filter: &Filter) -> Result<Status> {
    if args.keep_unreachable && !matches!(args.method, Method::Table) {
        return Diagnostic::new("--keep-unreachable is for the table of pairs")
            .help("give --method table --explain")
            .fail();
    }
    if !matches!(args.method, Method::Rounds) && !args.explain.is_wanted() {
        return Diagnostic::new("--method would do nothing, since it changes only the steps shown")
            .help("give --explain too")
            .fail();
    }
    let dfa = filter.read_dfa(&args.input)?;
    let mut options = MinimizeOptions::default();
    options.complete = args.complete;
    options.names =
        args.names.unwrap_or(if dfa.has_names() { GroupNames::First } else { GroupNames::None });
    args.explain.show(filter, || match args.method {
        Method::Rounds => Report::partition(&dfa, options, &filter.limits),
        Method::Table => Report::pairs(&dfa, options, args.keep_unreachable, &filter.limits),
        Method::Classes => Report::classes(&dfa, options, &filter.limits),
    })?;
    match &args.why[..] {
        [p, q] => why(&dfa, p, q, filter),
        _ => filter.write_automaton(options.minimize(&dfa, &filter.limits)?),
    }
}

fn why(dfa: &Dfa, p: &str, q: &str, filter: &Filter) -> Result<Status> {
    let (first, second) = (dfa.state(p)?, dfa.state(q)?);
    let Some(word) = dfa.distinguish(first, second, &filter.limits)? else {
        return filter.answer(format_args!("{p} and {q} are equivalent"), Status::Yes);
    };
    let accepts = |state| {
        let end = word.iter().try_fold(state, |state, &symbol| dfa.next(state, symbol));
        end.is_some_and(|end| dfa.is_accepting(end))
    };
    let how = match (accepts(first), accepts(second)) {
        (true, true) => format!("{p} and {q} accept it by different rules"),
        (true, false) => format!("{p} accepts it and {q} does not"),
        (false, _) => format!("{q} accepts it and {p} does not"),
    };
    filter.answer(format_args!("{}: {how}", quote(&spell(&word, dfa.alphabet()))), Status::No)
}
