//! `faop`: operations on languages.

use clap::{Parser, ValueEnum};
use statepipe::{Filter, Operands, Status};
use statepipe_common::{Automaton, Limits, Nfa, Result, algorithms};

const EXAMPLES: &str = "Examples:
  faop minus -e '[a-z]+' -e 'if|else' | fasim iffy
  re2nfa '(a|b)*abb' | faop complement --alphabet ab | dfamin | dfa2dot
  faop intersect -e '.*[0-9].*' -e '.*[a-z].*' -e '.{8,}' | fagen --printable -n 3";

/// Combine or transform automata
///
/// The operations on two automata also take more, from left to right.
#[derive(Parser)]
#[command(name = "faop", after_help = EXAMPLES)]
struct Args {
    /// What to do
    #[arg(value_name = "OP")]
    operation: Operation,

    #[command(flatten)]
    operands: Operands,
}

#[derive(Clone, Copy, ValueEnum)]
enum Operation {
    /// The words of either
    Union,
    /// The words of both
    Intersect,
    /// The words of the first that the second does not have
    Minus,
    /// The words of just one of the two
    Xor,
    /// A word of the first, and then one of the second
    Concat,
    /// Any number of words, one after another
    Star,
    /// The words backwards
    Reverse,
    /// All other words, over the declared alphabet or else the whole unit
    Complement,
    /// The beginnings of the words
    Prefixes,
    /// The endings of the words
    Suffixes,
    /// The same words, without empty moves
    RemoveEpsilon,
    /// The same words, without unreachable and dead states
    Trim,
    /// The same words, in a smaller NFA: states that behave alike become one
    Reduce,
}

enum Function {
    Unary(fn(&Nfa, &Limits) -> Result<Nfa>),
    Binary(fn(&Nfa, &Nfa, &Limits) -> Result<Nfa>),
}

fn main() -> std::process::ExitCode {
    statepipe::main(run)
}

fn run(args: Args, filter: &Filter) -> Result<Status> {
    let (operands, limits) = (args.operands, &filter.limits);
    let result = match args.operation.function() {
        Function::Unary(apply) => {
            apply(&operands.read(filter, "this operation", 1, false)?[0], limits)?
        }
        Function::Binary(apply) => {
            let all = operands.read(filter, "this operation", 2, true)?;
            let first = apply(&all[0], &all[1], limits)?;
            all[2..].iter().try_fold(first, |so_far, next| apply(&so_far, next, limits))?
        }
    };
    filter.write_automaton(Automaton::classify(result))
}

impl Operation {
    fn function(self) -> Function {
        use Function::{Binary, Unary};
        match self {
            Self::Union => Binary(algorithms::union),
            Self::Intersect => Binary(algorithms::intersect),
            Self::Minus => Binary(algorithms::minus),
            Self::Xor => Binary(|a, b, limits| Ok(algorithms::xor(a, b, limits)?.into())),
            Self::Concat => Binary(algorithms::concat),
            Self::Star => Unary(|nfa, _| Ok(algorithms::star(nfa))),
            Self::Reverse => Unary(|nfa, _| Ok(algorithms::reverse(nfa))),
            Self::Complement => {
                Unary(|nfa, limits| Ok(algorithms::complement(nfa, limits)?.into()))
            }
            Self::Prefixes => Unary(|nfa, _| Ok(algorithms::prefixes(nfa))),
            Self::Suffixes => Unary(|nfa, _| Ok(algorithms::suffixes(nfa))),
            Self::RemoveEpsilon => Unary(algorithms::remove_epsilon),
            Self::Reduce => Unary(algorithms::reduce),
            Self::Trim => Unary(|nfa, _| Ok(algorithms::trim(nfa))),
        }
    }
}
