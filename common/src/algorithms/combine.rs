//! Operations that only copy automata and join them with empty moves.
//!
//! They work on languages: a scanner stands for the words that it accepts from its start state.

use super::trim;
use crate::automaton::{Alphabet, Builder, Limits, Nfa, Result, StateId, SymbolSet};

/// An alphabet that has the symbols of all `operands`, and declares nothing.
pub(super) fn joint_alphabet(operands: &[&Nfa]) -> Result<Alphabet> {
    let unit = operands.first().map(|first| first.alphabet.unit()).unwrap_or_default();
    operands.iter().try_fold(Alphabet::new(unit), |joint, nfa| joint.join(&nfa.alphabet))
}

/// Passes on what `operands` declare, widened by whatever else `result` uses.
pub(super) fn inherit_alphabet(mut result: Nfa, operands: &[&Nfa]) -> Nfa {
    let translated =
        |nfa: &&Nfa| Some(result.alphabet.translate(nfa.alphabet.declared()?, &nfa.alphabet));
    let declared: Vec<SymbolSet> = operands.iter().filter_map(translated).collect();
    if !declared.is_empty() {
        let all = SymbolSet::union_of(declared.iter().chain(&result.labels));
        result.alphabet = result.alphabet.declare(&all);
    }
    result
}

/// The states of a copy in which it starts and accepts.
pub(super) struct Ends {
    pub starts: Vec<StateId>,
    pub accepts: Vec<StateId>,
}

pub(super) fn copy(builder: &mut Builder, nfa: &Nfa) -> Ends {
    let moved = builder.append(nfa);
    Ends {
        starts: nfa.starts.iter().copied().map(&moved).collect(),
        accepts: nfa.accepting().map(&moved).collect(),
    }
}

fn finish(mut builder: Builder, ends: &Ends) -> Nfa {
    for &state in &ends.starts {
        builder.add_start(state);
    }
    for &state in &ends.accepts {
        builder.accept(state);
    }
    builder.finish()
}

/// A new state between all of `from` and all of `to`.
fn junction(builder: &mut Builder, from: &[StateId], to: &[StateId]) -> StateId {
    let junction = builder.add_state();
    for &from in from {
        builder.add_empty(from, junction);
    }
    for &to in to {
        builder.add_empty(junction, to);
    }
    junction
}

/// The words of either automaton.
pub(crate) fn union(first: &Nfa, second: &Nfa, limits: &Limits) -> Result<Nfa> {
    let mut builder = Builder::new(joint_alphabet(&[first, second])?);
    let mut ends = copy(&mut builder, first);
    let more = copy(&mut builder, second);
    ends.starts.extend(more.starts);
    ends.accepts.extend(more.accepts);
    builder.check(limits, 0, 0)?;
    Ok(inherit_alphabet(finish(builder, &ends), &[first, second]))
}

/// A word of `first`, and then one of `second`.
pub(crate) fn concat(first: &Nfa, second: &Nfa, limits: &Limits) -> Result<Nfa> {
    let mut builder = Builder::new(joint_alphabet(&[first, second])?);
    let (head, tail) = (copy(&mut builder, first), copy(&mut builder, second));
    junction(&mut builder, &head.accepts, &tail.starts);
    builder.check(limits, 0, 0)?;
    let ends = Ends { starts: head.starts, accepts: tail.accepts };
    Ok(inherit_alphabet(finish(builder, &ends), &[first, second]))
}

/// Any number of words of `nfa`, one after another.
pub(crate) fn star(nfa: &Nfa) -> Nfa {
    let mut builder = Builder::new(nfa.alphabet.clone());
    let inner = copy(&mut builder, nfa);
    let hub = junction(&mut builder, &inner.accepts, &inner.starts);
    finish(builder, &Ends { starts: vec![hub], accepts: vec![hub] })
}

/// The words of `nfa`, backwards.
pub(crate) fn reverse(nfa: &Nfa) -> Nfa {
    let mut turned = Nfa { edges: nfa.incoming(), scanner: None, ..nfa.clone() };
    turned.starts = nfa.accepting().collect();
    let mut builder = Builder::new(nfa.alphabet.clone());
    let starts = copy(&mut builder, &turned).starts;
    // Without an accepting state, the builder adds a start state, which has no name.
    let names = if starts.is_empty() { None } else { turned.names };
    Nfa { names, ..finish(builder, &Ends { starts, accepts: nfa.starts.clone() }) }
}

/// `nfa` as a plain automaton, with only the states that some accepted word passes.
pub(crate) fn language(nfa: &Nfa) -> Nfa {
    let accepts =
        nfa.accepts.iter().map(|rule| rule.and(Some(crate::automaton::RuleId::FIRST))).collect();
    trim(&Nfa { accepts, scanner: None, ..nfa.clone() })
}

/// The words with which a word of `nfa` begins.
pub(crate) fn prefixes(nfa: &Nfa) -> Nfa {
    let mut useful = language(nfa);
    let rule = useful.accepts.iter().flatten().copied().next();
    useful.accepts.fill(rule);
    useful
}

/// The words with which a word of `nfa` ends.
pub(crate) fn suffixes(nfa: &Nfa) -> Nfa {
    let useful = language(nfa);
    Nfa { starts: useful.states().collect(), ..useful }
}

impl Nfa {
    /// The words of this automaton that use only the symbols of `alphabet`, which becomes its alphabet.
    pub fn restrict(&self, alphabet: &Alphabet) -> Result<Nfa> {
        alphabet.join(&self.alphabet)?;
        let mut builder = Builder::new(alphabet.clone());
        let ends = copy(&mut builder, self);
        Ok(Nfa { names: self.names.clone(), ..finish(builder, &ends) })
    }
}
