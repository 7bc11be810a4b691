//! The McNaughton-Yamada-Thompson construction.
//!
//! The *fragment* of an expression is a run of consecutive states, entered at the first and left at
//! the last. Its size is known beforehand, so an expression can be *placed* knowing only its first
//! state. That needs no recursion and no patching, and gives the textbook's numbering.
//!
//! The body of a look-around is placed once, apart from the rest, and its end accepts. So is a copy
//! of the body of an atomic group: within the group, a fork's second choice is open only where the
//! first choice cannot reach the end of that copy.

use hashbrown::HashMap;

use super::expr::{Expr, ExprId, Exprs, Mark};
use super::look::guard::Guard;
use crate::automaton::{Builder, LabelId, Limits, Nfa, Result, StateId};
use crate::regex::syntax::ast::{Greed, Look};

/// What a subexpression became.
pub(crate) struct Fragment {
    pub text: String,
    pub rule: &'static str,
    pub start: StateId,
    pub end: StateId,
    /// The states that this step joined, beyond what its operands had.
    pub added: Vec<(StateId, StateId)>,
}

pub(in crate::regex) struct Placed {
    /// Without the guards and the marks.
    pub nfa: Nfa,
    pub guards: Vec<Guard>,
    pub marks: Vec<(StateId, Mark, StateId)>,
    /// Empty unless the expressions have captions.
    pub fragments: Vec<Fragment>,
}

/// A state has up to two edges. Where the steps are kept, it has a fragment and a row of text too.
const STATE_BYTES: usize = 48;
const EXPLAINED_STATE_BYTES: usize = 1024;

pub(in crate::regex) fn place(exprs: &Exprs, root: ExprId, limits: &Limits) -> Result<Placed> {
    let mut builder = Builder::new(exprs.alphabet.clone());
    let labels = exprs.sets.iter().map(|set| builder.label(set)).collect();
    let mut placer = Placer {
        exprs,
        limits,
        builder,
        labels,
        pending: Vec::new(),
        bodies: HashMap::new(),
        guards: Vec::new(),
        marks: Vec::new(),
        fragments: Vec::new(),
    };
    let start = placer.reserve(root)?;
    placer.builder.add_start(StateId::new(start));
    placer.place_pending(exprs.size(root))?;
    let Placer { builder, guards, marks, mut fragments, .. } = placer;
    // Each step came before its operands, and those from right to left.
    fragments.reverse();
    Ok(Placed { nfa: builder.finish(), guards, marks, fragments })
}

struct Placer<'a> {
    exprs: &'a Exprs,
    limits: &'a Limits,
    builder: Builder,
    labels: Vec<Option<LabelId>>,
    pending: Vec<Task>,
    /// The first state of each body. One that is looked at from behind has a copy of its own.
    bodies: HashMap<(ExprId, bool), usize>,
    guards: Vec<Guard>,
    marks: Vec<(StateId, Mark, StateId)>,
    fragments: Vec<Fragment>,
}

struct Task {
    id: ExprId,
    first: usize,
    /// Within an atomic group, the state that stands for `first` in the copy.
    twin: Option<usize>,
}

impl Placer<'_> {
    /// Makes room for an expression that stands apart, and returns its first state.
    fn reserve(&mut self, id: ExprId) -> Result<usize> {
        let (first, size) = (self.builder.state_count(), self.exprs.size(id));
        let is_explained = self.exprs.captions.is_some();
        let state_bytes = if is_explained { EXPLAINED_STATE_BYTES } else { STATE_BYTES };
        self.limits.check_states(first + size)?;
        self.limits.check_memory((first + size) * state_bytes)?;
        self.builder.add_states(size);
        self.builder.accept(StateId::new(first + size - 1));
        self.pending.push(Task { id, first, twin: None });
        Ok(first)
    }

    fn body(&mut self, id: ExprId, behind: bool) -> Result<usize> {
        if let Some(&first) = self.bodies.get(&(id, behind)) {
            return Ok(first);
        }
        let first = self.reserve(id)?;
        self.bodies.insert((id, behind), first);
        Ok(first)
    }

    /// The states below `main` are the pattern's own, and not a body's.
    fn place_pending(&mut self, main: usize) -> Result<()> {
        let exprs = self.exprs;
        let mut operands = Vec::new();
        let mut moves = Vec::new();
        while let Some(Task { id, first, twin }) = self.pending.pop() {
            let last = first + exprs.size(id) - 1;
            let (start, end) = (StateId::new(first), StateId::new(last));
            let expr = exprs.get(id);
            let rule = match expr {
                Expr::Set(set) => {
                    if let Some(label) = self.labels[set as usize] {
                        self.builder.add_edge(start, label, end);
                    }
                    "symbol"
                }
                Expr::Look(look, body) => {
                    let longest = exprs.shapes[body.index()].longest;
                    let body = StateId::new(self.body(body, look.behind)?);
                    self.guards.push(Guard { from: start, to: end, look, body, longest });
                    "assertion"
                }
                Expr::Atomic(body) => {
                    let twin = Some(self.body(body, false)?);
                    self.pending.push(Task { id: body, first, twin });
                    "atomic group"
                }
                Expr::Mark(mark, _) => {
                    self.marks.push((start, mark, end));
                    "back-reference"
                }
                Expr::Rule(rule) => {
                    self.builder.set_rule(start, Some(rule));
                    "rule"
                }
                _ => lay_out(exprs, expr, (first, last), &mut operands, &mut moves),
            };
            let twin_of = |state: usize| twin.map(|twin| twin + (state - first));
            for (id, first) in operands.drain(..) {
                self.pending.push(Task { id, first, twin: twin_of(first) });
            }
            for choices in moves.chunk_by(|a, b| a.0 == b.0) {
                self.join(choices, expr, twin_of);
            }
            if exprs.captions.is_some() && first < main && !exprs.caption_of(id).is_empty() {
                if rule == "symbol" {
                    moves.push((first, last));
                }
                let added = moves.iter().map(|&(from, to)| (StateId::new(from), StateId::new(to)));
                let text = exprs.caption_of(id).to_owned();
                self.fragments.push(Fragment { text, rule, start, end, added: added.collect() });
            }
            moves.clear();
        }
        Ok(())
    }

    /// Adds the one or two empty moves that `operator` has out of one state.
    #[inline]
    fn join(
        &mut self,
        choices: &[(usize, usize)],
        operator: Expr,
        twin_of: impl Fn(usize) -> Option<usize>,
    ) {
        let from = StateId::new(choices[0].0);
        let mut first = choices[0].1;
        let mut second = choices[choices.len() - 1].1;
        if let Expr::Star(_, Greed::Lazy)
        | Expr::Plus(_, Greed::Lazy)
        | Expr::UpTo(_, _, Greed::Lazy) = operator
        {
            std::mem::swap(&mut first, &mut second);
        }
        self.builder.add_empty(from, StateId::new(first));
        if first == second {
            return;
        }
        let to = StateId::new(second);
        match twin_of(first).map(StateId::new) {
            Some(body) => {
                self.guards.push(Guard { from, to, look: Look::NOT_AHEAD, body, longest: None });
            }
            None => self.builder.add_empty(from, to),
        }
    }
}

/// Lists the `operands` of an operator with their first states, and the empty `moves` that join
/// them. The two moves of a fork stand together, the greedy choice first. Returns the operator's name.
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
        Expr::Empty
        | Expr::Set(_)
        | Expr::Look(..)
        | Expr::Atomic(_)
        | Expr::Rule(_)
        | Expr::Mark(..) => {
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
        Expr::Star(inner, _) => {
            operands.push((inner, first + 1));
            moves.extend([
                (first, first + 1),
                (first, last),
                (last - 1, first + 1),
                (last - 1, last),
            ]);
            "star"
        }
        Expr::Plus(inner, _) => {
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
        Expr::UpTo(inner, ..) => {
            let stride = exprs.size(inner) + 1;
            for fork in (first..last).step_by(stride) {
                operands.push((inner, fork + 1));
                moves.extend([(fork, fork + 1), (fork, last), (fork + stride - 1, fork + stride)]);
            }
            "option"
        }
    }
}
