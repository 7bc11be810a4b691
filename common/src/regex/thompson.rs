//! The McNaughton-Yamada-Thompson construction.
//!
//! The *fragment* of an expression is a run of consecutive states, entered at the first and left at
//! the last. Its size is known beforehand, so an expression can be *placed* knowing only its first
//! state. That needs no recursion and no patching, and gives the textbook's numbering.

use regex_syntax::hir::Look;

use super::expr::{Expr, ExprId, Exprs};
use crate::automaton::{Builder, LabelId, Limits, Nfa, Result, StateId};

/// An empty move that may be taken only where `look` holds.
pub(super) struct Assertion {
    pub from: StateId,
    pub look: Look,
    pub to: StateId,
}

/// What a subexpression became.
pub(crate) struct Fragment {
    pub text: String,
    pub rule: &'static str,
    pub start: StateId,
    pub end: StateId,
    /// The states that this step joined, beyond what its operands had.
    pub added: Vec<(StateId, StateId)>,
}

pub(super) struct Placed {
    /// Without the assertions.
    pub nfa: Nfa,
    pub assertions: Vec<Assertion>,
    /// Empty unless the expressions have captions.
    pub fragments: Vec<Fragment>,
}

/// A state has up to two edges. Where the steps are kept, it has a fragment and a row of text too.
const STATE_BYTES: usize = 48;
const EXPLAINED_STATE_BYTES: usize = 1024;

pub(super) fn place(exprs: &Exprs, root: ExprId, limits: &Limits) -> Result<Placed> {
    let states = exprs.size(root);
    limits.check_states(states)?;
    let state_bytes = if exprs.captions.is_some() { EXPLAINED_STATE_BYTES } else { STATE_BYTES };
    limits.check_memory(states * state_bytes)?;
    let mut builder = Builder::new(exprs.alphabet.clone());
    let start = builder.add_states(states);
    builder.add_start(start);
    builder.accept(StateId::new(states - 1));
    let labels: Vec<Option<LabelId>> = exprs.sets.iter().map(|set| builder.label(set)).collect();

    let (mut assertions, mut fragments) = (Vec::new(), Vec::new());
    let (mut pending, mut empty_moves) = (vec![(root, 0)], Vec::new());
    while let Some((id, first)) = pending.pop() {
        let last = first + exprs.size(id) - 1;
        let (start, end) = (StateId::new(first), StateId::new(last));
        let rule = match exprs.get(id) {
            Expr::Set(set) => {
                if let Some(label) = labels[set as usize] {
                    builder.add_edge(start, label, end);
                }
                "symbol"
            }
            Expr::Look(look) => {
                assertions.push(Assertion { from: start, look, to: end });
                "assertion"
            }
            expr => lay_out(exprs, expr, (first, last), &mut pending, &mut empty_moves),
        };
        let added = empty_moves.iter().map(|&(from, to)| (StateId::new(from), StateId::new(to)));
        for (from, to) in added.clone() {
            builder.add_empty(from, to);
        }
        if exprs.captions.is_some() && !exprs.caption_of(id).is_empty() {
            let added = if rule == "symbol" { vec![(start, end)] } else { added.collect() };
            fragments.push(Fragment {
                text: exprs.caption_of(id).to_owned(),
                rule,
                start,
                end,
                added,
            });
        }
        empty_moves.clear();
    }
    // Each step came before its operands, and those from right to left.
    fragments.reverse();
    Ok(Placed { nfa: builder.finish(), assertions, fragments })
}

/// Lists the `operands` of an operator with their first states, and the empty `moves` that join
/// them. Returns the operator's name.
#[inline]
fn lay_out(
    exprs: &Exprs,
    operator: Expr,
    (first, last): (usize, usize),
    operands: &mut Vec<(ExprId, usize)>,
    moves: &mut Vec<(usize, usize)>,
) -> &'static str {
    let linked = exprs.shared == 0;
    match operator {
        Expr::Empty | Expr::Set(_) | Expr::Look(_) => {
            moves.push((first, last));
            "empty word"
        }
        Expr::Concat(left, right) => {
            let second = first + exprs.size(left) - exprs.shared;
            operands.extend([(left, first), (right, second)]);
            if linked {
                moves.push((second - 1, second));
            }
            "concatenation"
        }
        Expr::Union(left, right) => {
            let second = first + 1 + exprs.size(left);
            operands.extend([(left, first + 1), (right, second)]);
            moves.extend([
                (first, first + 1),
                (first, second),
                (second - 1, last),
                (last - 1, last),
            ]);
            "union"
        }
        Expr::Star(inner) => {
            operands.push((inner, first + 1));
            moves.extend([
                (first, first + 1),
                (first, last),
                (last - 1, first + 1),
                (last - 1, last),
            ]);
            "star"
        }
        Expr::Plus(inner) => {
            operands.push((inner, first + 1));
            moves.extend([(first, first + 1), (last - 1, first + 1), (last - 1, last)]);
            "plus"
        }
        Expr::Power(inner, _) => {
            for copy in (first..last).step_by(exprs.size(inner) - exprs.shared) {
                operands.push((inner, copy));
                if linked && copy > first {
                    moves.push((copy - 1, copy));
                }
            }
            "repeat"
        }
        // Each fork can skip straight to the end, which keeps the closures small.
        Expr::UpTo(inner, _) => {
            let stride = exprs.size(inner) + 1;
            for fork in (first..last).step_by(stride) {
                operands.push((inner, fork + 1));
                moves.extend([(fork, fork + 1), (fork, last), (fork + stride - 1, fork + stride)]);
            }
            "option"
        }
    }
}
