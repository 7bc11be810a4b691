//! The product of two DFAs, as it is taught: both run in step, and a state is a pair.

use super::combine::{inherit_alphabet, joint_alphabet, restrict};
use super::{DeterminizeOptions, SubsetNames, determinize_with};
use crate::automaton::{Builder, Classes, Dfa, Limits, Nfa, Numbering, Result, StateId};

/// A pair has a name.
const PAIR_BYTES: usize = 64;

/// `nfa` if it is deterministic, and else its subsets: by those names, or by letters if it has none.
pub(crate) fn factor(nfa: &Nfa, limits: &Limits) -> Result<Dfa> {
    if nfa.clash().is_none() {
        return Ok(Dfa(nfa.clone()));
    }
    let names = if nfa.has_names() { SubsetNames::Subsets } else { SubsetNames::Letters };
    determinize_with(nfa, DeterminizeOptions { names, ..Default::default() }, limits)
}

/// The reachable pairs, named `(p,q)`. A pair accepts if `accepts` says so of its two verdicts.
/// A DFA that has no move is in `∅`, and pairs that cannot accept because of that are left out.
pub fn product_of_dfas(
    operands: [&Nfa; 2],
    accepts: fn(bool, bool) -> bool,
    limits: &Limits,
) -> Result<Dfa> {
    let alphabet = joint_alphabet(&operands)?;
    let [first, second] = operands.map(|nfa| factor(nfa, limits));
    let named = [first?, second?];
    let dfas = [Dfa(restrict(&named[0], &alphabet)?), Dfa(restrict(&named[1], &alphabet)?)];
    let mut both = Builder::new(alphabet.clone());
    let start = both.append(&dfas[0])(dfas[0].start());
    _ = both.append(&dfas[1]);
    both.add_start(start);
    let classes = Classes::new(&both.finish(), limits)?;

    let (mut builder, mut pairs, mut names) =
        (Builder::new(alphabet), Numbering::default(), Vec::new());
    let start: StateId = pairs.number([0, 1].map(|side| Some(dfas[side].start())));
    while let Some((from, pair)) = pairs.next_unvisited() {
        builder.add_state();
        let [p, q] = [0, 1].map(|side| pair[side].map_or("∅".into(), |it| named[side].name(it)));
        names.push(format!("({p},{q})"));
        let [left, right] =
            [0, 1].map(|side| pair[side].is_some_and(|it| dfas[side].is_accepting(it)));
        if accepts(left, right) {
            builder.accept(from);
        }
        for class in classes.sets() {
            let next = [0, 1].map(|side| dfas[side].next(pair[side]?, class.example()));
            let [left, right] = next.map(|state| state.is_some());
            if left && right || accepts(left, right) {
                let label = builder.label(class).expect("a class has symbols");
                builder.add_edge(from, label, pairs.number(next));
            }
        }
        builder.check(limits, from.index(), pairs.memory() + PAIR_BYTES * names.len())?;
    }
    builder.add_start(start);
    Ok(Dfa(inherit_alphabet(Nfa { names: Some(names), ..builder.finish() }, &operands)))
}
