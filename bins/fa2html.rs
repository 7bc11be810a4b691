//! `fa2html`: a page in which to step through an automaton.

use clap::Parser;
use statepipe::graphviz::{Type, lay_out};
use statepipe::{Filter, Input, Status};
use statepipe_common::{Result, page};

const EXAMPLES: &str = "Examples:
  re2nfa '(a|b)*abb' | fa2html --title 'Ends in abb' -o abb.html
  printf '%%%%\\nif IF\\n[a-z]+ NAME\\n' | lex2nfa | nfa2dfa | fa2html -o scanner.html";

/// Write a web page that runs words, and builds the DFA and the minimal DFA step by step
///
/// The page is one file, and needs no server or network. Making it needs Graphviz. With #word=abb
/// after its address, it opens at the end of that run.
#[derive(Parser)]
#[command(name = "fa2html", after_help = EXAMPLES)]
struct Args {
    #[command(flatten)]
    input: Input,

    /// The heading of the page
    #[arg(long, value_name = "TEXT", default_value = "Finite automaton")]
    title: String,
}

fn main() -> std::process::ExitCode {
    statepipe::main(run)
}

fn run(args: Args, filter: &Filter) -> Result<Status> {
    let automaton = filter.read(&args.input)?;
    let layout = |dot: &[u8]| lay_out(Type::Svg, dot, filter);
    filter.write(|out| page::write(&automaton, &args.title, &layout, &filter.limits, out))?;
    Ok(Status::Yes)
}
