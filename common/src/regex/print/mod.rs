//! Writing an automaton as a regular expression.

mod engines;
mod options;
mod order;
mod posix;
mod printer;
mod speller;

pub use options::{Options, Syntax};
pub(crate) use printer::Printer;

use crate::algorithms::eliminate::{eliminate, recorded};
use crate::algorithms::terms::Terms;
use crate::automaton::{Diagnostic, Limits, Nfa, Result, StateId, SymbolSet, Unit};
use speller::Speller;

/// A short expression for the language of `nfa`. It is the same on every run.
pub fn write(
    nfa: &Nfa,
    options: Options,
    limits: &Limits,
    warnings: &mut Vec<Diagnostic>,
) -> Result<String> {
    write_in_order(nfa, &[], options, limits, warnings)
}

/// With an `order`, the expression that removing these states of `nfa` first gives.
#[doc(hidden)]
pub fn write_in_order(
    nfa: &Nfa,
    order: &[StateId],
    options: Options,
    limits: &Limits,
    warnings: &mut Vec<Diagnostic>,
) -> Result<String> {
    let with_line_feed = |set: &SymbolSet| set.contains(b'\n'.into());
    if options.syntax.is_posix()
        && nfa.alphabet.unit() != Unit::Symbol
        && nfa.labels.iter().any(with_line_feed)
    {
        warnings.push(
            Diagnostic::new("the pattern is exact only for words without a line feed")
                .help("--syntax regex is exact for all"),
        );
    }
    let solve = |terms: &mut Terms| match order {
        [] => eliminate(nfa, terms, options.max_length, limits),
        _ => Ok(recorded(nfa, order, terms, options.max_length, limits)?.result),
    };
    let text = with_terms(nfa, options, solve, |result, printer| printer.result(result))?;
    if options.syntax.is_posix() && text.len() > LONGEST_ARGUMENT {
        let long = Diagnostic::new(
            "the pattern is too long for a command line; POSIX has no names for Unicode classes",
        );
        warnings.push(long.help("give it to grep with -f, or use ASCII classes such as [a-z]"));
    }
    Ok(text)
}

/// The most bytes that Linux takes in one argument.
const LONGEST_ARGUMENT: usize = 128 << 10;

/// Lets `build` make terms, and `finish` print them.
pub(crate) fn with_terms<B, T>(
    nfa: &Nfa,
    options: Options,
    build: impl FnOnce(&mut Terms) -> Result<B>,
    finish: impl FnOnce(B, &Printer) -> Result<T>,
) -> Result<T> {
    let speller = &Speller::new(&nfa.alphabet, options.syntax)?;
    let set_length = |set: &SymbolSet| speller.set(set).map_or(1, |(text, _)| text.chars().count());
    let mut terms = Terms::new(&set_length);
    let built = build(&mut terms)?;
    finish(built, &Printer { terms: &terms, speller, max_length: options.max_length })
}
