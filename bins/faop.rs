//! `faop`: operations on languages.

use clap::{Parser, ValueEnum};
use statepipe::{Explain, Filter, Operands, Status};
use statepipe_common::{Automaton, Diagnostic, Limits, Nfa, Result, algorithms, explain};

const EXAMPLES: &str = "Examples:
  faop minus -e '[a-z]+' -e 'if|else' | fasim iffy
  re2nfa '(a|b)*abb' | faop complement --alphabet ab | dfamin | dfa2dot
  faop intersect -e '.*[0-9].*' -e '.*[a-z].*' -e '.{8,}' | fagen --printable -n 3
  faop union --product -e '(aa)*' -e '(aaa)*' --explain";

/// Combine or transform automata
///
/// The operations on two automata also take more, from left to right.
#[derive(Parser)]
#[command(name = "faop", after_help = EXAMPLES)]
struct Args {
    /// What to do
    #[arg(value_name = "OP")]
    operation: Operation,

    /// For union, intersect, minus and xor: make the product of DFAs, with states named (p,q)
    #[arg(long)]
    product: bool,

    #[command(flatten)]
    explain: Explain,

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
    if args.product {
        return product(args, filter);
    }
    let (operands, limits) = (args.operands, &filter.limits);
    if !matches!(args.operation, Operation::RemoveEpsilon) {
        let refusal =
            Diagnostic::new("there are steps to show only for --product and remove-epsilon");
        args.explain
            .show(filter, || refusal.help("give --product, or leave out --explain").fail())?;
    }
    let result = match args.operation.function() {
        Function::Unary(apply) => {
            let nfa = &operands.read(filter, "this operation", 1, false)?[0];
            args.explain.show(filter, || explain::closures(nfa, limits))?;
            apply(nfa, limits)?
        }
        Function::Binary(apply) => {
            let all = operands.read(filter, "this operation", 2, true)?;
            let first = apply(&all[0], &all[1], limits)?;
            all[2..].iter().try_fold(first, |so_far, next| apply(&so_far, next, limits))?
        }
    };
    filter.write_automaton(Automaton::classify(result))
}

/// With more than two operands, the steps shown are those of the last product.
fn product(args: Args, filter: &Filter) -> Result<Status> {
    let accepts: fn(bool, bool) -> bool = match args.operation {
        Operation::Union => |first, second| first || second,
        Operation::Intersect => |first, second| first && second,
        Operation::Minus => |first, second| first && !second,
        Operation::Xor => |first, second| first != second,
        _ => {
            return Diagnostic::new("--product is for union, intersect, minus and xor")
                .help("leave it out")
                .fail();
        }
    };
    let (all, limits) = (args.operands.read(filter, "this operation", 2, true)?, &filter.limits);
    let (mut first, last) = (Nfa::clone(&all[0]), &all[all.len() - 1]);
    for next in &all[1..all.len() - 1] {
        first = algorithms::product_of_dfas([&first, next], accepts, limits)?.into();
    }
    let result = algorithms::product_of_dfas([&first, last], accepts, limits)?;
    args.explain.show(filter, || explain::product([&first, last], &result, limits))?;
    filter.write_automaton(result)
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
