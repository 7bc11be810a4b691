//! The product of two DFAs, as it is taught: both run in step, and a state is a pair.

use std::borrow::Cow;

use super::combine::{inherit_alphabet, joint_alphabet};
use super::pair_walk::{Pair, PairWalk};
use super::{DeterminizeOptions, SubsetNames};
use crate::automaton::{Builder, Classes, Dfa, Limits, Nfa, Result, StateId};

/// Bytes that are charged for the name of a pair.
const PAIR_BYTES: usize = 64;

/// `nfa` if it is deterministic, and else its subsets: by those names, or by letters if it has none.
pub(crate) fn factor(nfa: &Nfa, limits: &Limits) -> Result<Dfa> {
    if nfa.clash().is_none() {
        return Ok(Dfa(nfa.clone()));
    }
    let names = if nfa.has_names() { SubsetNames::Subsets } else { SubsetNames::Letters };
    DeterminizeOptions { names, ..Default::default() }.determinize(nfa, limits)
}

/// The reachable pairs, named `(p,q)`. A pair accepts if `accepts` says so of its two verdicts.
/// A DFA that has no move is in `∅`, and pairs that cannot accept because of that are left out.
pub(crate) fn product_of_dfas(
    operands: [&Nfa; 2],
    accepts: fn(bool, bool) -> bool,
    limits: &Limits,
) -> Result<Dfa> {
    let alphabet = joint_alphabet(&operands)?;
    let named_first = factor(operands[0], limits)?;
    let named_second = factor(operands[1], limits)?;
    let first = Dfa(named_first.restrict(&alphabet)?);
    let second = Dfa(named_second.restrict(&alphabet)?);
    let mut both = Builder::new(alphabet.clone());
    let start = both.append(&first)(first.start());
    _ = both.append(&second);
    both.add_start(start);
    let classes = Classes::new(&both.finish(), limits)?;

    let mut names = Vec::new();
    let walk = PairWalk::new(&[Some(first.start())], &[Some(second.start())], limits)?;
    let product = walk.build(Builder::new(alphabet), |builder, from, Pair(p, q), pairs| {
        names.push(format!("({},{})", name(&named_first, p), name(&named_second, q)));
        let first_accepts = p.is_some_and(|p| first.is_accepting(p));
        let second_accepts = q.is_some_and(|q| second.is_accepting(q));
        if accepts(first_accepts, second_accepts) {
            builder.accept(from);
        }
        for class in classes.sets() {
            let next_p = p.and_then(|p| first.next(p, class.example()));
            let next_q = q.and_then(|q| second.next(q, class.example()));
            let both_move = next_p.is_some() && next_q.is_some();
            if both_move || accepts(next_p.is_some(), next_q.is_some()) {
                let label = builder.label(class).expect("a class has symbols");
                builder.add_edge(from, label, pairs.number(Pair(next_p, next_q)));
            }
        }
        builder.check(limits, from.index(), pairs.memory() + PAIR_BYTES * names.len())
    })?;
    Ok(Dfa(inherit_alphabet(Nfa { names: Some(names), ..product }, &operands)))
}

fn name(dfa: &Dfa, state: Option<StateId>) -> Cow<'_, str> {
    state.map_or("∅".into(), |state| dfa.name(state))
}
