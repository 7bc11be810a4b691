//! The states that a formula after `%Initial` or `%Final` stands for.

use hashbrown::HashSet;

use super::formula::Step;
use crate::automaton::StateId;
use crate::formats::raw::RawAutomaton;

/// Some states, or all but some. How many there are in all is known only at the end of the file.
#[derive(Default)]
pub(super) struct States {
    named: HashSet<StateId>,
    is_negated: bool,
}

impl States {
    /// The states of which each alone makes the formula true. `None` if it asks for two at once,
    /// as only an alternating automaton can.
    pub fn of(formula: &[Step], raw: &mut RawAutomaton) -> Option<Self> {
        let mut stack: Vec<Self> = Vec::new();
        for step in formula {
            let value = match step {
                Step::Constant(all) => Self { is_negated: *all, ..Self::default() },
                Step::Name(token) => {
                    Self { named: [raw.state(&token.name())].into(), is_negated: false }
                }
                Step::Not => stack.pop()?.negate(),
                Step::Or => stack.pop()?.union(stack.pop()?),
                Step::And => {
                    let right = stack.pop()?;
                    let left = stack.pop()?;
                    if left.asks_for_one() && right.asks_for_one() && left.named != right.named {
                        return None;
                    }
                    left.negate().union(right.negate()).negate()
                }
            };
            stack.push(value);
        }
        stack.pop()
    }

    fn asks_for_one(&self) -> bool {
        !self.is_negated && !self.named.is_empty()
    }

    fn negate(self) -> Self {
        Self { is_negated: !self.is_negated, ..self }
    }

    /// Takes time in the size of the smaller, so that a long list stays linear.
    pub fn union(self, other: Self) -> Self {
        let (mut small, mut large) =
            if self.named.len() < other.named.len() { (self, other) } else { (other, self) };
        if small.is_negated {
            small.named.retain(|&state| !large.contains(state));
            return small;
        }
        for state in small.named {
            if large.is_negated {
                large.named.remove(&state);
            } else {
                large.named.insert(state);
            }
        }
        large
    }

    fn contains(&self, state: StateId) -> bool {
        self.named.contains(&state) != self.is_negated
    }

    /// The members, among `count` states.
    pub fn list(&self, count: usize) -> Vec<StateId> {
        (0..count).map(StateId::new).filter(|&state| self.contains(state)).collect()
    }
}
