//! The search for inclusion on two automata that were reduced together.

use super::goals::{Goal, OnlyLeft};
use super::{Node, search, sorted};
use crate::algorithms::combine::copy;
use crate::algorithms::reduce::{Merged, Simulation, merge, reduce};
use crate::automaton::{Builder, Limits, Nfa, Result, RowSet, RuleId, StateId, Symbol};

#[derive(Debug)]
pub(super) struct Reduced {
    nfa: Nfa,
    starts: [Vec<StateId>; 2],
    simulation: Option<Simulation>,
}

impl Reduced {
    /// Each side is reduced by itself first, since states of two sides do not have one past.
    pub fn new(joint: &Nfa, sides: [&[StateId]; 2], limits: &Limits) -> Result<Self> {
        let mut builder = Builder::new(joint.alphabet.clone());
        let mut starts = [Vec::new(), Vec::new()];
        for (side, starts) in sides.into_iter().zip(&mut starts) {
            let alone = Nfa { starts: side.to_vec(), ..joint.clone() };
            let ends = copy(&mut builder, &reduce(&alone, limits)?);
            for state in ends.accepts {
                builder.accept(state);
            }
            *starts = ends.starts;
        }
        let Merged { nfa, number, simulation } = merge(&builder.finish(), limits)?;
        let renumber =
            |side: Vec<StateId>| side.iter().map(|&state| number[state]).collect::<Vec<_>>();
        Ok(Self { nfa, starts: starts.map(|side| sorted(&renumber(side), &mut [])), simulation })
    }

    pub fn only(&self, side: usize, limits: &Limits) -> Result<Option<Vec<Symbol>>> {
        let plain = OnlyLeft::new(&self.nfa, limits);
        let goal = OnlyLeftBySimulation { plain, simulation: self.simulation.as_ref() };
        search(&self.nfa, &self.starts[side], &self.starts[1 - side], goal, limits)
    }
}

/// The most states in a set that is pruned by simulation, which takes the square of their number.
const LARGEST_SET: usize = 512;

/// As [`OnlyLeft`], but a left state is given up once the right has all of its words.
struct OnlyLeftBySimulation<'a> {
    plain: OnlyLeft,
    simulation: Option<&'a Simulation>,
}

impl Goal for OnlyLeftBySimulation<'_> {
    const NEEDS_LEFT: bool = true;

    fn simplify(&self, left: &mut Vec<StateId>, right: &mut Vec<StateId>) {
        left.retain(|state| right.binary_search(state).is_err());
        if let Some(simulation) = self.simulation
            && left.len().max(right.len()) <= LARGEST_SET
        {
            simulation.keep_greatest(right);
            left.retain(|&low| !right.iter().any(|&high| simulation.holds(low, high)));
        }
    }

    fn is_met(&self, left: Option<RuleId>, right: Option<RuleId>) -> bool {
        self.plain.is_met(left, right)
    }

    fn admit(&mut self, node: &mut Node, sets: &RowSet<StateId>) -> bool {
        self.plain.admit(node, sets)
    }

    fn reconsider(&self, node: &mut Node, sets: &RowSet<StateId>) {
        self.plain.reconsider(node, sets);
    }

    fn memory(&self) -> usize {
        self.plain.memory()
    }
}
