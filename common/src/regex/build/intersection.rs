//! Intersection within a pattern. Thompson's construction has no rule for it, so the product of the
//! operands' automata is turned back into an expression.

use super::expr::{Expr, ExprId, Exprs};
use super::thompson;
use crate::algorithms::eliminate::eliminate;
use crate::algorithms::terms::{Term, Terms};
use crate::algorithms::{intersect, remove_epsilon};
use crate::automaton::{Diagnostic, Limits, Nfa, Remedy, Result, SymbolSet, hint};
use crate::regex::syntax::ast::Greed;

/// The most symbols in that expression.
const LONGEST: usize = 100_000;

pub(in crate::regex) fn intersection(
    exprs: &mut Exprs,
    operands: [ExprId; 2],
    limits: &Limits,
) -> Result<ExprId> {
    let [left, right] = operands.map(|operand| automaton(exprs, operand, limits));
    let both = intersect(&left?, &right?, limits)?;
    let mut terms = Terms::new(&|_| 1);
    let too_long = |_| {
        Diagnostic::new("this intersection is too large to stand within a pattern")
            .help(hint![Remedy::Operation.with("intersect"), " takes automata of any size"])
    };
    let Some(root) = eliminate(&both, &mut terms, LONGEST, limits).map_err(too_long)?[0].term
    else {
        return Ok(exprs.set(SymbolSet::default()));
    };
    let mut made: Vec<ExprId> = Vec::new();
    for term in terms.up_to(root) {
        let all =
            |parts: &[_]| parts.iter().map(|&part| made[usize::from(part)]).collect::<Vec<_>>();
        made.push(match term {
            Term::Set(set) => {
                let (caption, id) = (set.caption(&exprs.alphabet), exprs.set(set.clone()));
                exprs.caption(id, || caption);
                id
            }
            Term::Concat(parts) if parts.is_empty() => exprs.push(Expr::Empty),
            Term::Concat(parts) => exprs.concat(&all(parts)),
            Term::Union(branches) => exprs.union(&all(branches)),
            Term::Repeat(base, count) => {
                exprs.repeat(made[usize::from(*base)], count.min, count.max, Greed::Greedy)
            }
        });
    }
    Ok(made[usize::from(root)])
}

fn automaton(exprs: &Exprs, operand: ExprId, limits: &Limits) -> Result<Nfa> {
    let placed = thompson::place(exprs, operand, limits)?;
    if !placed.guards.is_empty() || !placed.marks.is_empty() {
        return Diagnostic::new("an operand of ∩ has an anchor, look-around or a back-reference")
            .help("move it out of the intersection")
            .fail();
    }
    remove_epsilon(&placed.nfa, limits)
}
