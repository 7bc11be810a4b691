//! `dot2fa`: the automaton in a Graphviz drawing.

mod normal;
mod parse;
mod tokens;

use clap::Parser;
use statepipe::{Filter, Labels, Source, Status, Strict, exchange};
use statepipe_common::{Result, SymbolSet};

const EXAMPLES: &str = r#"Examples:
  echo 'digraph { p -> q [label="a,b"]; q -> p [label=c] }' | dot2fa --start p --accept q | dfa2re
  re2nfa 'ab*' | dfa2dot | dot2fa | fasim abb"#;

/// Read an automaton from a Graphviz drawing
///
/// An arrow from a point or a shapeless node marks the start, and a double border accepts. A drawing
/// that has several readings is refused, with the flag that picks one.
#[derive(Parser)]
#[command(name = "dot2fa", after_help = EXAMPLES)]
struct Args {
    /// The DOT file; - is standard input
    #[arg(default_value = "-", value_hint = clap::ValueHint::FilePath)]
    file: Source,

    /// The start state, by id or label, in place of the drawing's marks
    #[arg(long, value_name = "STATE", allow_hyphen_values = true)]
    start: Vec<String>,

    /// The accepting states, in place of the drawing's marks
    #[arg(long, value_name = "STATE,...", allow_hyphen_values = true)]
    accept: Vec<String>,

    /// For fagrade: know these symbols of an exercise, and write a refusal as JSON too
    #[arg(long, hide = true, value_parser = exchange::read_symbols)]
    exercise: Option<SymbolSet>,

    #[command(flatten)]
    labels: Labels,

    #[command(flatten)]
    strict: Strict,
}

fn main() -> std::process::ExitCode {
    statepipe::main(run)
}

fn run(args: Args, filter: &Filter) -> Result<Status> {
    let mut options = args.labels.options();
    options.start = args.start;
    options.accept = args.accept;
    options.known_symbols = args.exercise.clone().unwrap_or_default();
    let automaton = filter.parse(&args.file, |text, limits, warnings| {
        let graph = parse::graph(text, limits)?;
        let automaton = graph.read(&options, limits, warnings)?;
        args.strict.check(warnings).map(|()| automaton)
    });
    if args.exercise.is_some()
        && let Some(refusal) = automaton.as_ref().err().and_then(|error| error.diagnostic())
    {
        return filter.answer(exchange::write_refusal(refusal), Status::Undecided);
    }
    filter.write_automaton(automaton?)
}
