//! `dfa2re`: from an automaton back to a pattern.

use clap::Parser;
use statepipe::{Explain, Filter, Input, Status, choice, choice_among};
use statepipe_common::Result;
use statepipe_common::draw::dot::Steps;
use statepipe_common::explain::Report;
use statepipe_common::regex::Syntax;
use statepipe_common::regex::print::{self, Method, Options};

const EXAMPLES: &str = "Examples:
  faop intersect -e '([0-9]{2})+' -e '([0-9]{3})+' | nfa2dfa | dfamin | dfa2re
  re2nfa '(a|b)*abb' | nfa2dfa | dfamin | dfa2re --syntax textbook --explain
  re2nfa 'a*b' | nfa2dfa --names letters | dfa2re --method arden --order C,B,A --explain";

/// Write an NFA or a DFA as a regular expression, by state elimination
///
/// The pattern describes whole words, and re2nfa reads it back. In the default syntax and those of
/// backtracking engines, its full match takes linear time, or else there is a warning.
#[derive(Parser)]
#[command(name = "dfa2re", after_help = EXAMPLES)]
struct Args {
    #[command(flatten)]
    input: Input,

    /// How the pattern is written
    #[arg(long, default_value = "regex", value_parser = choice_among(Syntax::is_printable))]
    syntax: Syntax,

    /// Anchor the pattern at both ends, so that it can be used in a search
    #[arg(long)]
    anchored: bool,

    /// Stop when the pattern needs more characters
    #[arg(long, value_name = "N", default_value_t = Options::default().max_length)]
    max_length: usize,

    /// How to find the pattern
    #[arg(long, default_value = "elimination", value_parser = choice::<Method>())]
    method: Method,

    /// Remove these states first, in this order [default: whatever gives a short pattern]
    #[arg(long, value_name = "STATE,...", allow_hyphen_values = true)]
    order: Vec<String>,

    #[command(flatten)]
    explain: Explain,
}

fn main() -> std::process::ExitCode {
    statepipe::main(run)
}

fn run(args: Args, filter: &Filter) -> Result<Status> {
    let (nfa, limits) = (filter.read(&args.input)?, &filter.limits);
    let mut options = Options::default();
    options.syntax = args.syntax;
    options.method = args.method;
    options.order = nfa.states_named(&args.order)?;
    options.max_length = args.max_length;
    options.anchored = args.anchored;

    let text = filter.warning(|warnings| print::write(&nfa, &options, limits, warnings))?;
    match args.method {
        Method::Arden => args.explain.show(filter, || Report::equations(&nfa, &options, limits))?,
        Method::Elimination => args.explain.show_or_draw(
            filter,
            || Report::elimination(&nfa, &options, limits),
            || Steps::Elimination(&nfa, &options).to_dot(limits),
        )?,
    }
    filter.answer(text, Status::Yes)
}
