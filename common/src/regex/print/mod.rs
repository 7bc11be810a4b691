//! Writing an automaton as a regular expression.
//!
//! ```
//! use statepipe_common::regex::print::{self, Options};
//! use statepipe_common::{Dfa, Limits};
//!
//! let dfa = Dfa::from_pattern("ab|ac")?;
//! assert_eq!(print::write(&dfa, &Options::default(), &Limits::default(), &mut Vec::new())?, "a[bc]");
//! # Ok::<(), statepipe_common::Error>(())
//! ```

mod engines;
mod javascript;
mod linear;
mod options;
mod order;
mod posix;
mod printer;
mod speller;

pub use options::{Method, Options};
pub(crate) use printer::Printer;

use crate::algorithms::eliminate::{Solution, eliminate, eliminate_unambiguously, recorded};
use crate::algorithms::terms::Terms;
use crate::automaton::{
    Diagnostic, Error, Limits, Named, Nfa, Remedy, Result, StateId, SymbolSet, Unit, hint,
};
use crate::regex::options::Syntax;
use linear::{first_linear, may_be_slow};
use speller::Speller;

/// A short expression for the language of `nfa`. It is the same on every run.
///
/// In the default syntax and in those of backtracking engines, a full match of it takes linear
/// time, or else there is a warning.
pub fn write(
    nfa: &Nfa,
    options: &Options,
    limits: &Limits,
    warnings: &mut Vec<Diagnostic>,
) -> Result<String> {
    Ok(solve(nfa, options, limits, warnings)?.text)
}

/// A pattern, and the states that were removed first to get it.
struct Solved {
    text: String,
    order: Vec<StateId>,
}

impl Options {
    /// The states that [`write()`] removes first.
    pub(crate) fn removal_order(&self, nfa: &Nfa, limits: &Limits) -> Result<Vec<StateId>> {
        match self.method {
            Method::Elimination => Ok(self.order.clone()),
            Method::Arden => Ok(solve(nfa, self, limits, &mut Vec::new())?.order),
        }
    }
}

fn solve(
    nfa: &Nfa,
    options: &Options,
    limits: &Limits,
    warnings: &mut Vec<Diagnostic>,
) -> Result<Solved> {
    let mut order = options.order.clone();
    if options.method == Method::Arden {
        // By hand, the equations are solved from the last to the first, and that of the start comes last.
        let is_start = |state: &StateId| nfa.starts.binary_search(state).is_ok();
        let (starts, others): (Vec<_>, Vec<_>) = nfa.states().rev().partition(is_start);
        order.extend(others.into_iter().chain(starts));
    }
    match in_order(nfa, &order, options, limits, warnings) {
        // That order is only a custom, and can make a pattern far longer than it need be.
        Err(Error::Limit(_)) if options.order.is_empty() && !order.is_empty() => {
            Ok(Solved { text: in_order(nfa, &[], options, limits, warnings)?, order: Vec::new() })
        }
        text => Ok(Solved { text: text?, order }),
    }
}

/// With an `order`, the pattern that removing these states first gives. Without one, the shortest found.
fn in_order(
    nfa: &Nfa,
    order: &[StateId],
    options: &Options,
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
                .help(hint![Remedy::Syntax.with("regex"), " is exact for all"]),
        );
    }
    let max_length = options.max_length;
    let choose = |found: Vec<_>, printer: &Printer| first_linear(&found, printer, limits);
    let solve = |terms: &mut Terms| match order {
        [] => eliminate(nfa, terms, max_length, limits),
        _ => {
            let term = recorded(nfa, order, terms, max_length, limits)?.result;
            Ok(vec![Solution { term, is_unambiguous: nfa.clash().is_none() }])
        }
    };
    let (mut text, mut is_linear) = with_terms(nfa, options, solve, choose)?;
    let solve = |terms: &mut Terms| eliminate_unambiguously(nfa, terms, max_length, limits);
    if !is_linear
        && order.is_empty()
        && let Ok(unambiguous) = with_terms(nfa, options, solve, choose)
    {
        (text, is_linear) = unambiguous;
    }
    if !is_linear {
        warnings.push(may_be_slow(order.is_empty()));
    }
    if options.syntax.is_posix() && text.len() > LONGEST_ARGUMENT {
        let long = Diagnostic::new(
            "the pattern is too long for a command line; POSIX has no names for Unicode classes",
        );
        warnings.push(long.help("give it to grep with -f, or use ASCII classes such as [a-z]"));
    }
    if options.syntax == Syntax::JavaScript && javascript::needs_unicode(&text, nfa, limits) {
        text = format!("/{text}/u");
    }
    Ok(text)
}

/// The most bytes that Linux takes in one argument.
const LONGEST_ARGUMENT: usize = 128 << 10;

/// Lets `build` make terms, and `finish` print them.
pub(crate) fn with_terms<B, T>(
    nfa: &Nfa,
    options: &Options,
    build: impl FnOnce(&mut Terms) -> Result<B>,
    finish: impl FnOnce(B, &Printer) -> Result<T>,
) -> Result<T> {
    if !options.syntax.is_printable() {
        return Diagnostic::new(format!(
            "a pattern cannot be written in the syntax {}",
            options.syntax.name()
        ))
        .fail();
    }
    let speller = &Speller::new(&nfa.alphabet, options.syntax)?;
    if options.anchored && (speller.is_plain() || nfa.alphabet.unit() == Unit::Symbol) {
        return Diagnostic::new("textbook patterns, and those over whole words, have no anchors")
            .help(hint![
                "leave out ",
                Remedy::Anchored,
                ", or give the ",
                Remedy::Syntax,
                " of the engine that will search"
            ])
            .fail();
    }
    let set_length = |set: &SymbolSet| speller.set(set).map_or(1, |(text, _)| text.chars().count());
    let mut terms = Terms::new(&set_length);
    let built = build(&mut terms)?;
    let Options { max_length, anchored, .. } = *options;
    finish(built, &Printer { terms: &terms, speller, max_length, anchored })
}
