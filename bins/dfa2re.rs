//! `dfa2re`: from an automaton back to a pattern.

use clap::{Parser, ValueEnum};
use statepipe::{Explain, Filter, Input, Status};
use statepipe_common::Result;
use statepipe_common::explain;
use statepipe_common::regex::print::{self, Options, Syntax};

const EXAMPLES: &str = "Examples:
  faop intersect -e '([0-9]{2})+' -e '([0-9]{3})+' | nfa2dfa | dfamin | dfa2re
  re2nfa '(a|b)*abb' | nfa2dfa | dfamin | dfa2re --syntax textbook --explain";

/// Write an NFA or a DFA as a regular expression, by state elimination
///
/// The pattern describes whole words, and re2nfa reads it back.
#[derive(Parser)]
#[command(name = "dfa2re", after_help = EXAMPLES)]
struct Args {
    #[command(flatten)]
    input: Input,

    /// How the pattern is written
    #[arg(long, default_value = "regex")]
    syntax: SyntaxName,

    /// Stop when the pattern needs more characters
    #[arg(long, value_name = "N", default_value_t = Options::default().max_length)]
    max_length: usize,

    #[command(flatten)]
    explain: Explain,
}

#[derive(Clone, Copy, ValueEnum)]
enum SyntaxName {
    /// That of Rust's regex crate
    Regex,
    /// POSIX extended expressions, for grep -Ex
    Ere,
    /// With |, *, ε and ∅
    Textbook,
    /// As textbook, with + for union and ! for the empty word
    Jflap,
    /// Python's re
    Python,
    /// JavaScript's RegExp, with the flag u
    #[value(alias = "js")]
    Javascript,
    /// PCRE2, as in PHP and grep -P
    Pcre,
    /// java.util.regex
    Java,
    /// RE2, and Go's regexp
    #[value(alias = "go")]
    Re2,
    /// POSIX basic expressions, for GNU grep -x
    Bre,
}

fn main() -> std::process::ExitCode {
    statepipe::main(run)
}

fn run(args: Args, filter: &Filter) -> Result<Status> {
    let mut options = Options::default();
    options.max_length = args.max_length;
    options.syntax = match args.syntax {
        SyntaxName::Regex => Syntax::Regex,
        SyntaxName::Ere => Syntax::Ere,
        SyntaxName::Textbook => Syntax::Textbook,
        SyntaxName::Jflap => Syntax::Jflap,
        SyntaxName::Python => Syntax::Python,
        SyntaxName::Javascript => Syntax::JavaScript,
        SyntaxName::Pcre => Syntax::Pcre,
        SyntaxName::Java => Syntax::Java,
        SyntaxName::Re2 => Syntax::Re2,
        SyntaxName::Bre => Syntax::Bre,
    };
    let nfa = filter.read(&args.input)?;
    let text = filter.warning(|warnings| print::write(&nfa, options, &filter.limits, warnings))?;
    args.explain.show(filter, || explain::elimination(&nfa, options, &filter.limits))?;
    filter.answer(text, Status::Yes)
}
