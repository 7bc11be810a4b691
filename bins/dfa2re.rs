//! `dfa2re`: from an automaton back to a pattern.

use clap::{Parser, ValueEnum};
use statepipe::{Explain, Filter, Input, Status};
use statepipe_common::draw::dot::steps;
use statepipe_common::explain;
use statepipe_common::regex::print::{self, Options, Syntax};
use statepipe_common::{Error, Result};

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
    #[arg(long, default_value = "regex")]
    syntax: SyntaxName,

    /// Anchor the pattern at both ends, so that it can be used in a search
    #[arg(long)]
    anchored: bool,

    /// Stop when the pattern needs more characters
    #[arg(long, value_name = "N", default_value_t = Options::default().max_length)]
    max_length: usize,

    /// How to find the pattern
    #[arg(long, default_value = "elimination")]
    method: Method,

    /// Remove these states first, in this order [default: whatever gives a short pattern]
    #[arg(long, value_name = "STATE,...", allow_hyphen_values = true)]
    order: Vec<String>,

    #[command(flatten)]
    explain: Explain,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum Method {
    /// Removing one state after another
    Elimination,
    /// Solving an equation for each state, from the last to the first if that fits --max-length
    Arden,
}

#[derive(Clone, Copy, ValueEnum)]
enum SyntaxName {
    /// That of Rust's regex crate, also named rust
    #[value(alias = "rust")]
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
    (options.max_length, options.anchored) = (args.max_length, args.anchored);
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
    let (mut order, limits) = (nfa.states_named(&args.order)?, &filter.limits);
    if args.method == Method::Arden {
        let (starts, others): (Vec<_>, Vec<_>) =
            nfa.states().rev().partition(|it| nfa.starts().binary_search(it).is_ok());
        order.extend(others.into_iter().chain(starts));
    }
    let write = |order: &[_]| {
        filter.warning(|warnings| print::write_in_order(&nfa, order, options, limits, warnings))
    };
    let mut text = write(&order);
    // From last to first is only a custom, and can make a pattern far longer than it need be.
    if matches!(text, Err(Error::Limit(_))) && args.order.is_empty() && !order.is_empty() {
        order.clear();
        text = write(&order);
    }
    let text = text?;
    match args.method {
        Method::Arden => {
            args.explain.show(filter, || explain::equations(&nfa, &order, options, limits))?
        }
        Method::Elimination => args.explain.show_or_draw(
            filter,
            || explain::elimination_in_order(&nfa, &order, options, limits),
            || steps::eliminations(&nfa, &order, options, limits),
        )?,
    }
    filter.answer(text, Status::Yes)
}
