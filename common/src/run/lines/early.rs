//! The early-accepting DFA behind a table. It needs only verdicts, so it stops where one is sure.
//!
//! After a search has found something, the textbook's DFA goes on to follow every other match, and
//! is twice as large or more. Here all those subsets are one state from the start.

use super::STAND_IN;
use crate::algorithms::closure::StateSet;
use crate::algorithms::{minimize, subsets, utf8};
use crate::automaton::{
    Classes, Dfa, Edge, Limits, Move, Nfa, Result, Rows, RuleId, StateId, Unit,
};

/// A DFA with the start 0.
pub(super) struct EarlyDfa {
    pub unit: Unit,
    pub classes: Classes,
    pub moves: Rows<Move>,
    pub accepts: Vec<bool>,
}

/// Each costs a closure to check, and a pattern rarely has two.
const MOST_FINAL_LOOPS: usize = 32;

/// Minimizing pays where it is quick, or where the DFA is as thin as a tree of words.
const FEW_MOVES: usize = 20_000;
const THIN_ROW: usize = 4;

/// With more classes, as a list of Chinese words has, the rows for bytes are the smaller.
pub(super) const MOST_CLASSES: usize = 256;

/// A subset reports its earliest rule. So with this rule first, it says whether it is sure.
const SURE: RuleId = RuleId::FIRST;

impl EarlyDfa {
    /// `classes` are those of `nfa`.
    pub fn new(nfa: &Nfa, mut classes: Classes, limits: &Limits) -> Result<Self> {
        let accepts = nfa.accepts.iter().map(|rule| rule.and(Some(RuleId::new(1)))).collect();
        let mut nfa = Nfa { accepts, ..nfa.clone() };
        for state in sure_states(&nfa, &classes) {
            nfa.accepts[state] = Some(SURE);
        }
        if classes.len() > MOST_CLASSES {
            nfa = utf8::lower(&nfa, Some(STAND_IN), limits)?;
            classes = Classes::new(&nfa, limits)?;
        }
        let unit = nfa.alphabet.unit();
        let (moves, accepts) = explore(&nfa, &classes, limits)?;
        if moves.items().len() > FEW_MOVES.max(THIN_ROW * moves.len()) {
            return Ok(Self { unit, classes, moves, accepts });
        }
        let rules: Vec<_> = accepts.iter().map(|it| it.then_some(RuleId::FIRST)).collect();
        let dfa = minimize(&Dfa::from_moves(&nfa.alphabet, &classes, moves, &rules, None), limits)?;
        let classes = Classes::new(&dfa, limits)?;
        let accepts = dfa.accepts.iter().map(Option::is_some).collect();
        Ok(Self { unit, moves: classes.moves(&dfa, |_| true), classes, accepts })
    }
}

/// The subset construction, in which a sure subset loops. Returns the moves, and which states accept.
fn explore(nfa: &Nfa, classes: &Classes, limits: &Limits) -> Result<(Rows<Move>, Vec<bool>)> {
    let mut store = subsets::store(nfa, classes);
    let mut queue = vec![store.intern(nfa.starts())];
    let mut numbers = vec![StateId::new(0)];
    let (mut moves, mut accepts, mut row) = (Rows::default(), Vec::new(), Vec::new());
    while let Some(&subset) = queue.get(moves.len()) {
        let rule = store.expand(subset, false, &mut row);
        accepts.push(rule.is_some());
        numbers.resize(store.len(), StateId::NONE);
        if rule == Some(SURE) {
            row.clear();
            row.extend(classes.ids().map(|class| Move { class, to: subset }));
        }
        for step in &mut row {
            if numbers[step.to] == StateId::NONE {
                numbers[step.to] = StateId::new(queue.len());
                queue.push(step.to);
            }
            step.to = numbers[step.to];
        }
        moves.push(row.drain(..));
        limits.check_step(moves.len(), queue.len(), store.memory() + moves.memory())?;
    }
    Ok((moves, accepts))
}

/// States from which every word is accepted: their closure accepts, and has a loop on all classes.
fn sure_states(nfa: &Nfa, classes: &Classes) -> Vec<StateId> {
    let takes_all =
        |edge: Edge| !edge.is_empty() && classes.of_label(edge.label).len() == classes.len();
    let mut loops: Vec<_> = nfa.all_edges().filter(|&(_, edge)| takes_all(edge)).collect();
    if loops.is_empty() {
        return Vec::new();
    }
    let incoming = nfa.incoming();
    let [mut accepting, mut scratch] = [(); 2].map(|()| StateSet::new(nfa.state_count()));
    accepting.reset(nfa.accepting());
    accepting.spread(&incoming, Edge::is_empty);
    loops.retain(|(_, edge)| accepting.contains(edge.to));
    loops.truncate(MOST_FINAL_LOOPS);
    loops.retain(|(from, edge)| scratch.close(nfa, [edge.to]).contains(from));
    scratch.reset(loops.into_iter().map(|(from, _)| from));
    scratch.spread(&incoming, Edge::is_empty);
    // A state that only passes a run on stays unmarked, so that closures can still jump over it.
    let passes_on = |state| matches!(nfa.edges(state), [edge] if edge.is_empty());
    let is_sure = |&state: &StateId| accepting.contains(state) && !passes_on(state);
    scratch.members().iter().copied().filter(is_sure).collect()
}
