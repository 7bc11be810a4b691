//! Which look-behinds can still ask about the text that was read before a state.

use std::collections::{BTreeMap, BinaryHeap};

use hashbrown::HashSet;

use super::guard::Guard;
use crate::algorithms::closure::StateSet;
use crate::automaton::{Edge, Limits, Nfa, Result, RowSet, Rows, StateId};

/// A set of look-behinds, each named by the start of its body.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Need(u32);

pub(super) struct Needs {
    sets: RowSet<StateId>,
    of_state: Vec<Need>,
}

const UNBOUNDED: u32 = u32::MAX;

impl Needs {
    /// A look-behind of up to `n` symbols is needed where its guard is fewer than `n` symbols away.
    /// One within another is needed wherever its guard can be reached.
    pub fn new(nfa: &Nfa, guards: &Rows<Guard>, limits: &Limits) -> Result<Self> {
        let guards = guards.items();
        let guarded = guards.iter().flat_map(|guard| {
            [guard.to, guard.body].map(|to| (guard.from, Edge { to, ..Edge::default() }))
        });
        let edges = nfa.all_edges().chain(guarded);
        let count = nfa.state_count();
        let outgoing = Rows::group(count, edges.clone().map(|(from, edge)| (from.index(), edge)));
        let turned = edges.map(|(from, edge)| (edge.to.index(), Edge { to: from, ..edge }));
        let incoming = Rows::group(count, turned);

        let behind = || guards.iter().filter(|guard| guard.look.behind);
        let mut within_behind = StateSet::new(count);
        within_behind.reset(behind().map(|guard| guard.body));
        within_behind.spread(&outgoing, |_| true);
        let mut askers: BTreeMap<StateId, BinaryHeap<(u32, StateId)>> = BTreeMap::new();
        for guard in behind() {
            let is_nested = within_behind.contains(guard.from);
            let reach = if is_nested { UNBOUNDED } else { guard.longest.unwrap_or(UNBOUNDED) };
            askers.entry(guard.body).or_default().push((reach, guard.from));
        }

        let mut pairs = Vec::new();
        for (body, mut pending) in askers {
            let mut seen = HashSet::new();
            while let Some((reach, state)) = pending.pop() {
                if reach == 0 || !seen.insert(state) {
                    continue;
                }
                pairs.push((state.index(), body));
                for edge in incoming.row(state) {
                    let is_free = edge.is_empty() || reach == UNBOUNDED;
                    pending.push((if is_free { reach } else { reach - 1 }, edge.to));
                }
            }
            limits.check_memory(size_of_val(&pairs[..]))?;
        }
        let rows = Rows::group(count, pairs.iter().copied());
        let mut sets = RowSet::default();
        let of_state = rows.iter().map(|row| Need(sets.intern(row) as u32)).collect();
        Ok(Self { sets, of_state })
    }

    pub fn of(&self, state: StateId) -> Need {
        self.of_state[state]
    }

    /// In rising order.
    pub fn members(&self, need: Need) -> &[StateId] {
        self.sets.row(need.0 as usize)
    }
}
