//! `fasim`: running an automaton on words.

mod names;
mod scan;
mod words;

use std::ffi::OsString;
use std::num::NonZeroUsize;

use clap::{Parser, ValueEnum};
use statepipe::{ExplainFormat, Filter, Source, Status};
use statepipe_common::{Diagnostic, Result};

const EXAMPLES: &str = r#"Examples:
  re2nfa '(a|b)*abb' | fasim abb babb
  re2nfa '(a|b)*abb' | nfa2dfa | fasim --trace --expect reject abab
  re2nfa '[0-9]+' -o number.json && printf '12\nx\n' | fasim -a number.json -m
  printf '%%%%\n[a-z]+ WORD\n" " skip\n' | lex2nfa | fasim --scan 'two words'"#;

/// Run an automaton on words, or split text into tokens
///
/// Prints accept or reject for each word, and exits 0 only if all were accepted. With -m, -c or -v
/// it selects lines as grep does, and exits 0 if it selected any. An NFA runs as it is.
#[derive(Parser)]
#[command(name = "fasim", after_help = EXAMPLES)]
struct Args {
    /// A word to run; put -- before one that begins with a dash
    #[arg(value_name = "WORD", allow_negative_numbers = true)]
    words: Vec<OsString>,

    /// Read the automaton from FILE [default: standard input]
    #[arg(short, long, value_name = "FILE", value_hint = clap::ValueHint::FilePath)]
    automaton: Option<Source>,

    /// Read a word from each line of FILE [default: standard input, with -a and no WORD]
    #[arg(short, long = "file", value_name = "FILE", value_hint = clap::ValueHint::FilePath)]
    files: Vec<Source>,

    /// Exit 0 only if every word has this verdict [default: accept]
    #[arg(long, value_name = "VERDICT", conflicts_with_all = ["matching", "count", "invert"])]
    expect: Option<Verdict>,

    /// Print only the accepted lines, as they are
    #[arg(short, long)]
    matching: bool,

    /// Print only how many lines are selected, or how many tokens there are
    #[arg(short, long)]
    count: bool,

    /// Select the rejected lines
    #[arg(short = 'v', long)]
    invert: bool,

    /// Print the first rule that takes each word, in place of accept (see re2nfa --rules)
    #[arg(long, conflicts_with_all = ["count", "invert", "trace", "scan"])]
    which: bool,

    /// With --which, print every rule that takes the word; this needs the NFA
    #[arg(long, requires = "which")]
    all: bool,

    /// Print the number of each line before it
    #[arg(short = 'n', long, conflicts_with_all = ["count", "trace", "scan"])]
    line_number: bool,

    /// Print the name of its file before each line; with -c, a count for each file
    #[arg(short = 'H', long, conflicts_with_all = ["trace", "scan"])]
    with_filename: bool,

    /// Print nothing; the exit code answers
    #[arg(short, long)]
    quiet: bool,

    /// Print JSON Lines
    #[arg(long)]
    json: bool,

    /// End words with NUL and not with a line feed
    #[arg(short = 'z', long)]
    null: bool,

    /// Read carriage returns and byte-order marks as symbols, as an automaton on bytes does
    #[arg(long)]
    raw: bool,

    /// Run a file on N threads [default: one for each core]
    #[arg(short = 'j', long, value_name = "N")]
    threads: Option<NonZeroUsize>,

    /// Show the states after each symbol, and where a rejected word failed
    #[arg(long, alias = "explain", conflicts_with_all = ["count", "quiet"])]
    trace: bool,

    /// How to write the trace [default: text]
    #[arg(long, value_name = "FORMAT", requires = "trace", conflicts_with = "json", value_parser = ExplainFormat::parser())]
    explain_format: Option<ExplainFormat>,

    /// Split the input into the tokens of a scanner from lex2nfa
    #[arg(long, conflicts_with_all = ["expect", "matching", "invert", "null", "trace"])]
    scan: bool,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
enum Verdict {
    Accept,
    Reject,
}

fn main() -> std::process::ExitCode {
    statepipe::main(run)
}

fn run(mut args: Args, filter: &Filter) -> Result<Status> {
    let source = args.automaton.clone().unwrap_or_default();
    if args.words.is_empty() && args.files.is_empty() {
        args.files.push(Source::default());
    }
    // The automaton comes first, so that a failure in the stage before is the one reported.
    let automaton = filter.read(&source).map_err(|error| {
        let names_json = args.words.iter().any(|word| word.as_encoded_bytes().ends_with(b".json"));
        if names_json {
            error.map(|error| error.help("name the automaton's file with -a"))
        } else {
            error
        }
    })?;
    if source.is_stdin() && args.files.iter().any(Source::is_stdin) {
        return Diagnostic::new("there are no words, since standard input holds the automaton")
            .help("give them as arguments or with -f FILE, or give the automaton with -a FILE")
            .fail();
    }
    if args.scan {
        scan::run(&automaton, &args, filter)
    } else {
        words::run(&automaton, &args, filter)
    }
}
