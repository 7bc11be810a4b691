//! The choice of an expression that no text makes slow in a backtracking engine.

use super::printer::Printer;
use crate::algorithms::eliminate::Solution;
use crate::automaton::{Diagnostic, Limits, Remedy, Result, Unit, hint};
use crate::regex::backtrack::{Cost, Growth};
use crate::regex::options::Syntax;
use crate::regex::pattern::Pattern;

/// The text of the first solution whose full match takes linear time, or else of the very first,
/// and whether it does.
pub(super) fn first_linear(
    solutions: &[Solution],
    printer: &Printer,
    limits: &Limits,
) -> Result<(String, bool)> {
    let (syntax, unit) = (printer.speller.syntax, printer.speller.alphabet.unit());
    // The default syntax counts, since people paste it into any engine.
    let may_backtrack = syntax.is_perl_like() && syntax != Syntax::Re2 && unit != Unit::Symbol;
    let shortest = printer.result(solutions[0].term)?;
    if !may_backtrack {
        return Ok((shortest, true));
    }
    let options = syntax.reader(unit);
    let is_linear = |text: &str| {
        Cost::of(Pattern::new(text), &options, limits, &mut Vec::new())
            .is_ok_and(|it| it.bound == Growth::LINEAR)
    };
    for solution in solutions {
        if let Ok(text) = printer.result(solution.term)
            && (solution.is_unambiguous || is_linear(&text))
        {
            return Ok((text, true));
        }
    }
    Ok((shortest, false))
}

pub(super) fn may_be_slow(is_order_free: bool) -> Diagnostic {
    let warning = Diagnostic::new("a backtracking engine may take more than linear time on this");
    warning.help(if is_order_free {
        hint![
            "no linear pattern was found within the limits; ",
            Remedy::Cost,
            " says how slow it can be"
        ]
    } else {
        "eliminate the states of a DFA, or leave the order open".into()
    })
}
