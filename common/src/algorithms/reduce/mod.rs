//! Making an NFA smaller without determinizing it.
//!
//! States that [`bisimulation`] or [`Simulation`] shows to have one language become one state, and
//! an edge goes where another edge of its state leads to a state that simulates its target. The
//! same on the reversed automaton joins states that have one past.

mod bisimulation;
mod simulation;

pub(super) use simulation::Simulation;

use super::epsilon::landing_states;
use super::{determinize, language, minimize, remove_epsilon, trim};
use crate::automaton::{Builder, Classes, Limits, Nfa, Result, RuleId, StateId, SymbolSet};
use bisimulation::bisimulation;

/// The most rounds of merging. A pass in one direction can open merges for the other, but soon few.
const MOST_ROUNDS: usize = 4;

/// The factor by which removing the empty moves may grow the edges, before they count as dense.
const DENSE: usize = 16;

/// An NFA for the same language with no empty moves, and never more states. It need not be the
/// smallest, which is as hard to find as the DFA.
pub(crate) fn reduce(nfa: &Nfa, limits: &Limits) -> Result<Nfa> {
    let mut nfa = without_empty_moves(&language(nfa), limits)?;
    if nfa.accepting().next().is_none() {
        return Ok(nfa);
    }
    for _ in 0..MOST_ROUNDS {
        let before = nfa.state_count();
        nfa = forward(&nfa, limits)?;
        nfa = turned(&forward(&turned(&nfa), limits)?);
        if nfa.state_count() == before {
            break;
        }
    }
    Ok(nfa)
}

/// In `a?a?a?…`, each state gets an edge to every later one, and reducing those takes cubic time. So
/// where the edges multiply, the minimal DFA is taken if it has no more states.
fn without_empty_moves(nfa: &Nfa, limits: &Limits) -> Result<Nfa> {
    let sparse = limits.at_most(limits.max_states, (64 << 10) + DENSE * nfa.edges.memory());
    let small = limits.at_most(landing_states(nfa).members().len(), limits.max_memory);
    let result = remove_epsilon(nfa, &sparse)
        .or_else(|_| minimize(&determinize(nfa, &small)?, &small).map(Nfa::from))
        .or_else(|_| remove_epsilon(nfa, limits));
    Ok(trim(&result?))
}

/// The reverse, with as many starts as it takes, and so with no empty moves.
fn turned(nfa: &Nfa) -> Nfa {
    let mut builder = Builder::new(nfa.alphabet.clone());
    builder.add_states(nfa.state_count());
    for (from, edge) in nfa.all_edges() {
        builder.add_transition(edge.to, nfa.label(&edge), from);
    }
    for state in nfa.accepting() {
        builder.add_start(state);
    }
    for &state in nfa.starts() {
        builder.set_rule(state, Some(RuleId::FIRST));
    }
    builder.finish()
}

fn forward(nfa: &Nfa, limits: &Limits) -> Result<Nfa> {
    let Merged { nfa, simulation, .. } = merge(nfa, limits)?;
    let Some(simulation) = simulation else { return Ok(nfa) };
    let mut builder = Builder::new(nfa.alphabet.clone());
    builder.add_states(nfa.state_count());
    let mut starts = nfa.starts.clone();
    simulation.keep_greatest(&mut starts);
    for start in starts {
        builder.add_start(start);
    }
    for from in nfa.states() {
        builder.set_rule(from, nfa.accepts[from]);
        for edge in nfa.edges(from) {
            let others = nfa.edges(from).iter().filter(|other| other.to != edge.to);
            let better = others.filter(|other| simulation.holds(edge.to, other.to));
            let needless = SymbolSet::union_of(better.map(|other| &nfa.labels[other.label]));
            builder.add_transition(from, Some(&nfa.labels[edge.label].minus(&needless)), edge.to);
        }
    }
    Ok(trim(&builder.finish()))
}

/// An automaton in which no two states are known to have the same language.
pub(super) struct Merged {
    pub nfa: Nfa,
    /// What each of the given states became.
    pub number: Vec<StateId>,
    /// `None` if it was too much work.
    pub simulation: Option<Simulation>,
}

/// `nfa` has no empty moves. Its starts play no part.
pub(super) fn merge(nfa: &Nfa, limits: &Limits) -> Result<Merged> {
    let classes = Classes::new(nfa, limits)?;
    let (nfa, mut number, _) = quotient(nfa, &bisimulation(nfa, &classes, limits)?);
    let Some(simulation) = Simulation::new(&nfa, limits)? else {
        return Ok(Merged { nfa, number, simulation: None });
    };
    let (nfa, further, leaders) = quotient(&nfa, &simulation.groups());
    for state in &mut number {
        *state = further[*state];
    }
    Ok(Merged { nfa, number, simulation: Some(simulation.among(&leaders)) })
}

/// One state for each group, the new number of each state, and the first member of each group.
fn quotient(nfa: &Nfa, groups: &[u32]) -> (Nfa, Vec<StateId>, Vec<StateId>) {
    let mut builder = Builder::new(nfa.alphabet.clone());
    let mut of_group = vec![StateId::NONE; groups.len()];
    let mut leaders = Vec::new();
    for state in nfa.states() {
        let new = &mut of_group[groups[state] as usize];
        if *new == StateId::NONE {
            *new = builder.add_state();
            builder.set_rule(*new, nfa.accepts[state]);
            leaders.push(state);
        }
    }
    let number: Vec<StateId> = groups.iter().map(|&group| of_group[group as usize]).collect();
    let labels = builder.labels_of(nfa);
    for (from, edge) in nfa.all_edges() {
        if let Some(label) = labels[edge.label] {
            builder.add_edge(number[from], label, number[edge.to]);
        }
    }
    for &start in nfa.starts() {
        builder.add_start(number[start]);
    }
    (builder.finish(), number, leaders)
}
