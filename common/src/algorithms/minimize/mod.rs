//! The minimal DFA.
//!
//! Moves into dead states are dropped first. After that, a missing move and a move to a dead state
//! are the same thing, and the partial DFA can be refined as it stands.

mod acyclic;
mod fingerprint;
mod hopcroft;
pub(super) mod partition;

use super::reach::{live, reachable};
use crate::automaton::{Classes, Dfa, Limits, Move, Result, Rows, StateId, braces, named};

named! {
    /// How [`MinimizeOptions::minimize`] names a state that stands for a group of given states.
    #[non_exhaustive]
    pub enum GroupNames {
        /// Numbers only.
        None = "none",
        /// The name of the group's first state.
        First = "first",
        /// The whole group, as `{A,C}`.
        Groups = "groups",
    }
}

/// The choices in [`MinimizeOptions::minimize`].
#[derive(Clone, Copy, Debug, Default)]
#[non_exhaustive]
pub struct MinimizeOptions {
    /// Keep a dead state, so that every state has a move on every symbol of the declared alphabet,
    /// or else on every symbol that the given DFA uses.
    pub complete: bool,
    /// How to name the states.
    pub names: GroupNames,
}

/// The minimal partial DFA, numbered breadth first. Equal languages give equal results.
pub fn minimize(dfa: &Dfa, limits: &Limits) -> Result<Dfa> {
    MinimizeOptions::default().minimize(dfa, limits)
}

impl MinimizeOptions {
    /// [`minimize`], with choices.
    pub fn minimize(self, dfa: &Dfa, limits: &Limits) -> Result<Dfa> {
        let (mut minimal, image) = quotient(dfa, self.complete, limits)?;
        if self.names != GroupNames::None {
            let name = |group: &[StateId]| match (self.names, group) {
                (GroupNames::First, []) => "∅".to_owned(),
                (GroupNames::First, [first, ..]) => dfa.name(*first).into_owned(),
                _ => braces(group.iter().map(|&state| dfa.name(state))),
            };
            minimal.0.names = Some(groups(dfa, &minimal, &image).iter().map(name).collect());
        }
        Ok(minimal)
    }
}

/// For each state of `minimal`, the reachable states of `dfa` that it stands for.
pub(crate) fn groups(dfa: &Dfa, minimal: &Dfa, image: &[StateId]) -> Rows<StateId> {
    let reachable = reachable(dfa, dfa.roots());
    let kept =
        dfa.states().filter(|&state| reachable.contains(state) && image[state] != StateId::NONE);
    Rows::group(minimal.state_count(), kept.map(|state| (image[state].index(), state)))
}

/// The moves, the same turned round, the splitters, the partition and the result are of about one size.
const COPIES_OF_MOVES: usize = 5;

/// The minimal DFA, and for each given state its equivalent there, or [`StateId::NONE`].
pub(crate) fn quotient(dfa: &Dfa, complete: bool, limits: &Limits) -> Result<(Dfa, Vec<StateId>)> {
    let classes = Classes::new(dfa, limits)?;
    let live = live(dfa);
    let moves = classes.moves(dfa, |state| live.contains(state));
    limits.check_memory(COPIES_OF_MOVES * moves.memory())?;
    let blocks = acyclic::blocks(&moves, &dfa.accepts)
        .unwrap_or_else(|| hopcroft::blocks(&moves, &dfa.accepts, classes.len()));

    // Missing moves lead to the block of the dead states, or to a spare one if there are none.
    let dead = dfa.states().find(|&state| !live.contains(state));
    let block_of = |state: Option<StateId>| {
        state.or(dead).map_or(blocks.len(), |state| blocks[state] as usize)
    };
    let mut numbers = vec![StateId::NONE; blocks.len() + 1];
    let mut queue = Vec::new();
    let mut number = |queue: &mut Vec<Option<StateId>>, state| {
        let number = &mut numbers[block_of(state)];
        if *number == StateId::NONE {
            *number = StateId::new(queue.len());
            queue.push(state);
        }
        *number
    };

    number(&mut queue, Some(dfa.start()));
    let scanner =
        dfa.scanner.as_ref().map(|it| it.renumber(|entry| number(&mut queue, Some(entry))));
    let mut rows = Rows::default();
    let mut accepts = Vec::new();
    while let Some(&state) = queue.get(rows.len()) {
        accepts.push(state.and_then(|state| dfa.accepts[state]));
        let row = state.map_or(&[][..], |state| moves.row(state));
        let mut step = |class, to| Move { class, to: number(&mut queue, to) };
        if complete {
            rows.push(classes.targets(row).map(|(class, to)| step(class, to)));
            limits.check_memory(rows.memory())?;
        } else {
            rows.push(row.iter().map(|old| step(old.class, Some(old.to))));
        }
    }
    let image = blocks.iter().map(|&block| numbers[block as usize]).collect();
    Ok((Dfa::from_moves(&dfa.alphabet, &classes, rows, &accepts, scanner), image))
}
