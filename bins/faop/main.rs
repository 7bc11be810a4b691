//! `faop`: operations on languages.

mod help;
mod operation;

use clap::Parser;
use operation::Operation;
use statepipe::{Explain, Filter, Operands, Status};
use statepipe_common::algorithms::{BinaryOp, UnaryOp};
use statepipe_common::explain::Report;
use statepipe_common::{Automaton, Dfa, Diagnostic, Nfa, Result};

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
/// The operations on two automata also take more, from left to right. `faop OP --help` has the
/// options of one operation.
#[derive(Parser)]
#[command(name = "faop", after_help = EXAMPLES)]
struct Args {
    /// What to do
    #[arg(value_name = "OP", value_parser = Operation::parser())]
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

fn main() -> std::process::ExitCode {
    statepipe::main_with_help(run, help::focus)
}

fn run(args: Args, filter: &Filter) -> Result<Status> {
    args.check_flags()?;
    let (mut operands, limits) = (args.operands, &filter.limits);
    let mut only_operand =
        || operands.read(filter, "this operation", 1, false).map(|mut all| all.remove(0));
    let result = match args.operation {
        Operation::Unary(operation) => {
            let nfa = only_operand()?;
            args.explain.show(filter, || Report::closures(&nfa, limits))?;
            operation.apply(&nfa, limits)?
        }
        Operation::Binary(operation) => {
            let mut all = operands.read(filter, "this operation", 2, true)?;
            if args.product {
                return filter.write_automaton(product(operation, all, &args.explain, filter)?);
            }
            let first = all.remove(0);
            all.iter().try_fold(first, |so_far, next| operation.apply(&so_far, next, limits))?
        }
        Operation::Map => {
            let pairs: Vec<_> = args.with.iter().map(|text| pair(text)).collect::<Result<_>>()?;
            let apply = if args.inverse { Nfa::preimage } else { Nfa::image };
            apply(&only_operand()?, &pairs, limits)?
        }
        Operation::Near => only_operand()?.near(args.distance.unwrap_or(1), limits)?,
        Operation::Random => {
            let alphabet = operands.alphabet_alone()?;
            let (states, seed) = (args.states.unwrap_or(0), args.seed.unwrap_or(0));
            if args.nfa {
                return filter.write_automaton(Nfa::random(&alphabet, states, seed, limits)?);
            }
            Dfa::random(&alphabet, states, seed, limits)?.into()
        }
    };
    filter.write_automaton(Automaton::classify(result))
}

/// With more than two operands, the steps shown are those of the last product.
fn product(
    operation: BinaryOp,
    mut all: Vec<Nfa>,
    explain: &Explain,
    filter: &Filter,
) -> Result<Dfa> {
    let limits = &filter.limits;
    let mut first = all.remove(0);
    let last = all.remove(all.len() - 1);
    for next in &all {
        first = operation.product(&first, next, limits)?.into();
    }
    let result = operation.product(&first, &last, limits)?;
    explain.show(filter, || Report::product([&first, &last], &result, limits))?;
    Ok(result)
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
        for (flag, is_given) in [
            ("product", self.product),
            ("with", !self.with.is_empty()),
            ("inverse", self.inverse),
            ("distance", self.distance.is_some()),
            ("states", self.states.is_some()),
            ("seed", self.seed.is_some()),
            ("nfa", self.nfa),
        ] {
            if is_given && !self.operation.flags().contains(&flag) {
                let owners = Operation::all().filter(|other| other.flags().contains(&flag));
                let owners: Vec<&str> = owners.map(Operation::name).collect();
                return Diagnostic::new(format!("--{flag} is for {}", owners.join(", ")))
                    .help("leave it out")
                    .fail();
            }
        }
        let has_steps = self.product || self.operation == Operation::Unary(UnaryOp::RemoveEpsilon);
        if self.explain.is_wanted() && !has_steps {
            return Diagnostic::new(
                "there are steps to show only for --product and remove-epsilon",
            )
            .help("give --product, or leave out --explain")
            .fail();
        }
        Ok(())
    }
}
