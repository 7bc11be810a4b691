//! The accepted words, shortest first and then in order, without determinizing.
//!
//! For each length, a depth-first walk takes a symbol only if the rest of the word can still be
//! accepted in exactly the steps that remain. So it never backs out of a dead end.

use super::closure::StateSet;
use super::fanout::Fanout;
use super::{Lengths, language};
use crate::automaton::{Classes, Edge, Limits, Nfa, Result, RowSet, Rows, StateId, Symbol};

/// Level `k` holds the states that accept some word of exactly `k` symbols. Each level follows from
/// the one before, so once one repeats, they all do.
struct Levels {
    incoming: Rows<Edge>,
    sets: RowSet<StateId>,
    scratch: StateSet,
    repeats_from: Option<usize>,
}

impl Levels {
    fn new(nfa: &Nfa) -> Self {
        let scratch = StateSet::new(nfa.state_count());
        let mut levels =
            Self { incoming: nfa.incoming(), sets: RowSet::default(), scratch, repeats_from: None };
        levels.scratch.reset(nfa.accepting());
        levels.store_scratch();
        levels
    }

    fn store_scratch(&mut self) {
        self.scratch.spread(&self.incoming, Edge::is_empty);
        let known = self.sets.len();
        self.repeats_from =
            Some(self.sets.intern(self.scratch.sorted())).filter(|&level| level < known);
    }

    fn extend_to(&mut self, level: usize, limits: &Limits) -> Result<()> {
        while self.repeats_from.is_none() && self.sets.len() <= level {
            let edges = self
                .sets
                .row(self.sets.len() - 1)
                .iter()
                .flat_map(|&state| self.incoming.row(state));
            self.scratch.reset(edges.filter(|edge| !edge.is_empty()).map(|edge| edge.to));
            self.store_scratch();
            limits.check_memory(self.sets.memory())?;
        }
        Ok(())
    }

    fn get(&self, level: usize) -> &[StateId] {
        self.sets.row(match self.repeats_from {
            Some(first) if level > first => first + (level - first) % (self.sets.len() - first),
            _ => level,
        })
    }
}

/// The choices for one position of the word.
struct Choices {
    /// The symbols not tried yet, highest first, each range with its row of `targets`.
    ranges: Vec<(Symbol, Symbol, usize)>,
    targets: Rows<StateId>,
}

/// About how many bytes the walk holds for each symbol of a word.
const STEP_BYTES: usize = 256;

/// The words of an automaton, shortest first and then in the order of their symbols.
#[derive(Debug)]
pub(super) struct Enumerator {
    nfa: Nfa,
    classes: Classes,
    lengths: Lengths,
    limits: Limits,
}

impl Enumerator {
    /// The words of `nfa` that have one of `lengths`.
    pub fn new(nfa: &Nfa, lengths: Lengths, limits: &Limits) -> Result<Self> {
        let nfa = language(nfa);
        Ok(Self { classes: Classes::new(&nfa, limits)?, nfa, lengths, limits: limits.clone() })
    }

    /// Calls `take` with one word after another, until it returns `false` or there are no more.
    pub fn visit(&self, mut take: impl FnMut(&[Symbol]) -> Result<bool>) -> Result<()> {
        let mut levels = Levels::new(&self.nfa);
        let mut fanout = Fanout::new(&self.nfa, &self.classes);
        for length in self.lengths.min..=self.lengths.max.unwrap_or(usize::MAX) {
            levels.extend_to(length, &self.limits)?;
            let level = levels.get(length);
            if level.is_empty() {
                break;
            }
            if self.nfa.starts.iter().any(|start| level.binary_search(start).is_ok()) {
                self.limits.check_memory(length.saturating_mul(STEP_BYTES))?;
                if !self.walk(length, &levels, &mut fanout, &mut take)? {
                    break;
                }
            }
        }
        Ok(())
    }

    /// Visits the words of one length, of which there is at least one. Returns whether to go on.
    fn walk(
        &self,
        length: usize,
        levels: &Levels,
        fanout: &mut Fanout,
        take: &mut impl FnMut(&[Symbol]) -> Result<bool>,
    ) -> Result<bool> {
        if length == 0 {
            return take(&[]);
        }
        let mut word = vec![0; length];
        let mut path = vec![self.choices(self.nfa.starts(), levels.get(length - 1), fanout)];
        while let Some(depth) = path.len().checked_sub(1) {
            let choices = &mut path[depth];
            let Some((symbol, high, row)) = choices.ranges.pop() else {
                path.pop();
                continue;
            };
            if symbol < high {
                choices.ranges.push((symbol + 1, high, row));
            }
            word[depth] = symbol;
            if depth + 1 < length {
                let next =
                    self.choices(choices.targets.row(row), levels.get(length - depth - 2), fanout);
                path.push(next);
            } else if !take(&word)? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// The symbols that lead from `states` into `level`.
    fn choices(&self, states: &[StateId], level: &[StateId], fanout: &mut Fanout) -> Choices {
        fanout.follow(states);
        let mut choices = Choices { ranges: Vec::new(), targets: Rows::default() };
        for &class in fanout.active() {
            let row = choices.targets.len();
            choices.targets.push(
                fanout.targets(class).iter().copied().filter(|to| level.binary_search(to).is_ok()),
            );
            if !choices.targets.row(row).is_empty() {
                choices.ranges.extend(
                    self.classes.sets()[class].ranges().iter().map(|&(low, high)| (low, high, row)),
                );
            }
        }
        choices.ranges.sort_unstable_by(|a, b| b.cmp(a));
        choices
    }
}
