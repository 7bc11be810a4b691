//! Minimization as it is done by hand: Moore's rounds. Quadratic, so only for showing.

use hashbrown::HashMap;

use super::reach::live;
use crate::automaton::{ClassId, Classes, Dfa, Limits, Result, StateId};

/// States in rising order. The state just past the DFA's last is an added dead state.
pub(crate) type Group = Vec<StateId>;

/// A group that fell apart, and the classes that did it.
pub(crate) struct Split {
    pub group: Group,
    pub on: Vec<ClassId>,
}

pub(crate) struct Round {
    pub groups: Vec<Group>,
    pub splits: Vec<Split>,
}

/// A cell of the table has a target, and a group in a key. A state in a round is later printed by name.
const CELL_BYTES: usize = 16;
const MEMBER_BYTES: usize = 256;

/// The first partition, and the one after each round that changes it.
pub(crate) fn rounds(dfa: &Dfa, classes: &Classes, limits: &Limits) -> Result<Vec<Round>> {
    let moves = classes.moves(dfa, |_| true);
    // A missing move can count as a group of its own, unless a given state is just as dead.
    let partial = moves.items().len() < moves.len() * classes.len();
    let added = StateId::new(dfa.state_count());
    let adds_dead = partial && live(dfa).members().len() < dfa.state_count();
    let states: Vec<StateId> = dfa.states().chain(adds_dead.then_some(added)).collect();
    limits.check_memory(CELL_BYTES * states.len() * classes.len())?;
    let targets = |&state: &StateId| -> Vec<StateId> {
        let row = if state == added { &[] } else { moves.row(state) };
        classes.targets(row).map(|(_, to)| to.unwrap_or(added)).collect()
    };
    let table: Vec<Vec<StateId>> = states.iter().map(targets).collect();

    let rule = |state: StateId| dfa.accepts.get(state.index()).copied().flatten();
    let mut groups = divide(&states, rule);
    groups.sort_by_key(|group| rule(group[0]));
    let mut rounds = vec![Round { groups, splits: Vec::new() }];
    let mut group_of = vec![usize::MAX; dfa.state_count() + 1];
    loop {
        let last = &rounds[rounds.len() - 1].groups;
        for (index, group) in last.iter().enumerate() {
            for &state in group {
                group_of[state] = index;
            }
        }
        let mut next = Round { groups: Vec::new(), splits: Vec::new() };
        for group in last {
            let target = |state: StateId, class: ClassId| group_of[table[state][class]];
            let parts = divide(group, |state| {
                classes.ids().map(|class| target(state, class)).collect::<Vec<_>>()
            });
            if parts.len() > 1 {
                let differs = |&class: &ClassId| {
                    parts.iter().any(|part| target(part[0], class) != target(group[0], class))
                };
                next.splits.push(Split {
                    group: group.clone(),
                    on: classes.ids().filter(differs).collect(),
                });
            }
            next.groups.extend(parts);
        }
        if next.splits.is_empty() {
            return Ok(rounds);
        }
        rounds.push(next);
        limits.check_memory(MEMBER_BYTES * rounds.len() * states.len())?;
    }
}

/// Groups `states` by `key`, in the order of the groups' first states.
fn divide<K: std::hash::Hash + Eq>(states: &[StateId], key: impl Fn(StateId) -> K) -> Vec<Group> {
    let mut index = HashMap::new();
    let mut groups: Vec<Group> = Vec::new();
    for &state in states {
        let at = *index.entry(key(state)).or_insert(groups.len());
        groups.resize_with(groups.len().max(at + 1), Vec::new);
        groups[at].push(state);
    }
    groups
}
