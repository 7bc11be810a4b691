//! `faop`: operations on languages.

use clap::{Parser, ValueEnum};
use statepipe::{Explain, Filter, Operands, Status};
use statepipe_common::{Automaton, Diagnostic, Limits, Nfa, Result, algorithms, explain};

const EXAMPLES: &str = "Examples:
  faop minus -e '[a-z]+' -e 'if|else' | fasim iffy
  re2nfa '(a|b)*abb' | faop complement --alphabet ab | dfamin | dfa2dot
  faop intersect -e '.*[0-9].*' -e '.*[a-z].*' -e '.{8,}' | fagen --printable -n 3
  faop union --product -e '(aa)*' -e '(aaa)*' --explain
  faop map --with a=01 --with b= -e '(ab)*' | dfa2re
  faop near --distance 1 -e colour | fasim color
  faop random --states 4 --alphabet ab --seed 7 | faconv --to table";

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

    /// For map: put WORD, which may be empty, in the place of SYMBOL
    #[arg(
        long,
        value_name = "SYMBOL=WORD",
        allow_hyphen_values = true,
        required_if_eq("operation", "map")
    )]
    with: Vec<String>,

    /// For map: give the words over those symbols that are mapped into the language
    #[arg(long)]
    inverse: bool,

    /// For near: how many symbols may be inserted, deleted or replaced [default: 1]
    #[arg(long, value_name = "N")]
    distance: Option<usize>,

    /// For random: how many states
    #[arg(long, value_name = "N", required_if_eq("operation", "random"))]
    states: Option<usize>,

    /// For random: one seed always gives the same automaton [default: 0]
    #[arg(long, value_name = "S")]
    seed: Option<u64>,

    /// For random: make an NFA
    #[arg(long)]
    nfa: bool,

    #[command(flatten)]
    explain: Explain,

    #[command(flatten)]
    operands: Operands,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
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
    /// A word of the first and one of the second, interleaved
    Shuffle,
    /// The words of the first, less a beginning that is a word of the second
    LeftQuotient,
    /// The words of the first, less an ending that is a word of the second
    RightQuotient,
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
    /// The words under a homomorphism; symbols without --with stay as they are
    Map,
    /// The words within an edit distance, over the declared alphabet or else the whole unit
    Near,
    /// A random minimal DFA over --alphabet [default: ab]; it reads no automaton
    Random,
}

enum Function {
    Unary(fn(&Nfa, &Limits) -> Result<Nfa>),
    Binary(fn(&Nfa, &Nfa, &Limits) -> Result<Nfa>),
    Map,
    Near,
    Random,
}

fn main() -> std::process::ExitCode {
    statepipe::main(run)
}

fn run(args: Args, filter: &Filter) -> Result<Status> {
    args.check_flags()?;
    if args.product {
        return product(args, filter);
    }
    let (mut operands, limits) = (args.operands, &filter.limits);
    if !matches!(args.operation, Operation::RemoveEpsilon) {
        let refusal =
            Diagnostic::new("there are steps to show only for --product and remove-epsilon");
        args.explain
            .show(filter, || refusal.help("give --product, or leave out --explain").fail())?;
    }
    let result = match args.operation.function() {
        Function::Map => {
            let pairs: Vec<_> = args.with.iter().map(|text| pair(text)).collect::<Result<_>>()?;
            let apply = if args.inverse { algorithms::preimage } else { algorithms::image };
            apply(&operands.read(filter, "this operation", 1, false)?[0], &pairs, limits)?
        }
        Function::Near => {
            let nfa = &operands.read(filter, "this operation", 1, false)?[0];
            algorithms::near(nfa, args.distance.unwrap_or(1), limits)?
        }
        Function::Random => {
            let (alphabet, states, seed) =
                (operands.alphabet_alone()?, args.states.unwrap_or(0), args.seed.unwrap_or(0));
            if args.nfa {
                return filter
                    .write_automaton(algorithms::random_nfa(&alphabet, states, seed, limits)?);
            }
            algorithms::random_dfa(&alphabet, states, seed, limits)?.into()
        }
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

/// The symbol may itself be `=`.
fn pair(text: &str) -> Result<(&str, &str)> {
    match text.match_indices('=').find(|&(at, _)| at > 0) {
        Some((at, _)) => Ok((&text[..at], &text[at + 1..])),
        None => Diagnostic::new(format!("cannot read --with {text}"))
            .help("write it as a=01, or as a= to erase a")
            .fail(),
    }
}

impl Args {
    fn check_flags(&self) -> Result<()> {
        for (is_given, flag, operation, name) in [
            (!self.with.is_empty(), "--with", Operation::Map, "map"),
            (self.inverse, "--inverse", Operation::Map, "map"),
            (self.distance.is_some(), "--distance", Operation::Near, "near"),
            (self.states.is_some(), "--states", Operation::Random, "random"),
            (self.seed.is_some(), "--seed", Operation::Random, "random"),
            (self.nfa, "--nfa", Operation::Random, "random"),
        ] {
            if is_given && operation != self.operation {
                return Diagnostic::new(format!("{flag} is for {name}"))
                    .help("leave it out")
                    .fail();
            }
        }
        Ok(())
    }
}

/// With more than two operands, the steps shown are those of the last product.
fn product(mut args: Args, filter: &Filter) -> Result<Status> {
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
            Self::Shuffle => Binary(algorithms::shuffle),
            Self::LeftQuotient => Binary(algorithms::left_quotient),
            Self::RightQuotient => Binary(algorithms::right_quotient),
            Self::Map => Function::Map,
            Self::Near => Function::Near,
            Self::Random => Function::Random,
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
