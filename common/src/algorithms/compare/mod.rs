//! Shortest witnesses, found without determinizing.
//!
//! One search answers every question. It goes through words breadth first, and keeps for each the
//! states that it reaches on the left and on the right. A [`Goal`] says what to look for, and which
//! words need not be extended because an earlier one is at least as promising.
//!
//! Where a search for inclusion does not end soon, it starts again on the two automata *reduced*
//! together. What they have in common is then one state, or is simulated, and need not be searched.

mod goals;
mod reduced;
mod relation;

pub use relation::{Question, Relation};

use std::sync::OnceLock;

use super::closure::ones;
use super::combine::{copy, joint_alphabet};
use super::fanout::Fanout;
use crate::automaton::{
    Alphabet, Builder, ClassId, Classes, Dfa, Error, Limits, Nfa, Result, RowSet, StateId, Symbol,
};
use goals::{Both, Differ, Goal, OnlyLeft};
use reduced::Reduced;

/// What a search may take before reducing is worth its time.
const QUICK_WORDS: usize = 50_000;
const QUICK_BYTES: usize = 128 << 20;
/// Further bytes for each byte of edges, since even two DFAs need a word for each state.
const QUICK_GROWTH: usize = 16;

/// Two automata side by side, ready for questions. Each question stops at its answer.
///
/// ```
/// use statepipe_common::algorithms::Comparison;
/// use statepipe_common::regex::{Options, Pattern, compile};
/// use statepipe_common::Limits;
///
/// let limits = Limits::default();
/// let nfa = |text| compile(&[Pattern::new(text)], &Options::default(), &limits, &mut vec![]);
/// let comparison = Comparison::new(&nfa("a*")?, &nfa("a+")?, &limits)?;
/// assert_eq!(comparison.only_first()?, Some(vec![]));
/// assert_eq!(comparison.only_second()?, None);
/// # Ok::<(), statepipe_common::Error>(())
/// ```
#[derive(Debug)]
pub struct Comparison {
    joint: Nfa,
    first: Vec<StateId>,
    second: Vec<StateId>,
    /// Whether the two are one automaton, as they often are in a check that nothing has changed.
    is_same: bool,
    /// Made when it is needed. `None` if it does not fit the limits.
    reduced: OnceLock<Option<Reduced>>,
    limits: Limits,
}

impl Comparison {
    /// Fails if the automata have different units.
    pub fn new(first: &Nfa, second: &Nfa, limits: &Limits) -> Result<Self> {
        let is_same = first == second;
        let mut builder = Builder::new(joint_alphabet(&[first, second])?);
        let first = copy(&mut builder, first);
        let second = copy(&mut builder, second);
        for &state in first.accepts.iter().chain(&second.accepts) {
            builder.accept(state);
        }
        Ok(Self {
            joint: builder.finish(),
            first: first.starts,
            second: second.starts,
            is_same,
            reduced: OnceLock::new(),
            limits: limits.clone(),
        })
    }

    /// The alphabet of the witnesses.
    pub fn alphabet(&self) -> &Alphabet {
        &self.joint.alphabet
    }

    /// A shortest word that only the first automaton accepts.
    pub fn only_first(&self) -> Result<Option<Vec<Symbol>>> {
        self.only(0)
    }

    /// A shortest word that only the second automaton accepts.
    pub fn only_second(&self) -> Result<Option<Vec<Symbol>>> {
        self.only(1)
    }

    pub(crate) fn is_equal(&self) -> Result<bool> {
        Ok(self.only_first()?.is_none() && self.only_second()?.is_none())
    }

    /// A shortest word that only the first accepts if `side` is 0, and only the second if it is 1.
    fn only(&self, side: usize) -> Result<Option<Vec<Symbol>>> {
        if self.is_same {
            return Ok(None);
        }
        let nfa = &self.joint;
        let sides = [&self.first[..], &self.second[..]];
        let plain = |limits: &Limits| {
            search(nfa, sides[side], sides[1 - side], OnlyLeft::new(nfa, &self.limits), limits)
        };
        if self.reduced.get().is_none() {
            let words = QUICK_WORDS + nfa.state_count();
            let bytes = QUICK_BYTES + QUICK_GROWTH * nfa.edges.memory();
            match plain(&self.limits.at_most(words, bytes)) {
                Err(Error::Limit(_)) => {}
                answer => return answer,
            }
        }
        match self.reduced.get_or_init(|| Reduced::new(nfa, sides, &self.limits).ok()) {
            Some(reduced) => reduced.only(side, &self.limits),
            None => plain(&self.limits),
        }
    }

    /// A shortest word that both accept.
    pub fn both(&self) -> Result<Option<Vec<Symbol>>> {
        search(&self.joint, &self.first, &self.second, Both::default(), &self.limits)
    }
}

/// A shortest accepted word. Takes time in proportion to the size of `nfa`.
pub(crate) fn shortest_word(nfa: &Nfa, limits: &Limits) -> Result<Option<Vec<Symbol>>> {
    search(nfa, nfa.starts(), &[], OnlyLeft::new(nfa, limits), limits)
}

impl Dfa {
    /// A shortest word that is accepted from only one of two states, or by different rules.
    pub fn distinguish(
        &self,
        p: StateId,
        q: StateId,
        limits: &Limits,
    ) -> Result<Option<Vec<Symbol>>> {
        search(self, &[p], &[q], Differ::default(), limits)
    }
}

/// A word, and the states that it reaches.
struct Node {
    /// An index into the list of words.
    word: u32,
    left: Vec<StateId>,
    /// An index into the set of right-hand sets.
    right: u32,
}

/// Below this many words of one length, none is dropped for the sake of a later one. So in a small
/// search, the witness is also the first in the order of the classes.
const CROWD: usize = 64;

/// A node and the allocation of its list. The level that is being read is about as large as the next.
const NODE_BYTES: usize = 64;
const LEVELS_HELD: usize = 2;

/// A word, as a shorter one and a class. Word 0 is empty.
#[derive(Clone, Copy, Default)]
struct Word {
    shorter: u32,
    last: ClassId,
}

/// A shortest word that meets `goal`, from the states `left` and `right`.
fn search<G: Goal>(
    nfa: &Nfa,
    left: &[StateId],
    right: &[StateId],
    mut goal: G,
    limits: &Limits,
) -> Result<Option<Vec<Symbol>>> {
    let classes = Classes::new(nfa, limits)?;
    let mut left_moves = Fanout::new(nfa, &classes);
    let mut right_moves = Fanout::new(nfa, &classes);
    let mut right_sets = RowSet::default();
    let mut room = vec![0; nfa.state_count().div_ceil(64)];
    let mut words = vec![Word::default()];
    // The words of one length.
    let mut level =
        vec![Node { word: 0, left: left.to_vec(), right: right_sets.intern(right) as u32 }];
    goal.admit(&mut level[0], &right_sets);

    while !level.is_empty() {
        let mut next_level = Vec::new();
        let mut level_bytes = 0;
        let is_crowded = level.len() > CROWD;
        for mut node in level {
            if is_crowded {
                goal.reconsider(&mut node, &right_sets);
            }
            let left_rule = left_moves.follow(&node.left);
            let right_rule = right_moves.follow(right_sets.row(node.right as usize));
            if goal.is_met(left_rule, right_rule) {
                return Ok(Some(spell(&words, node.word, &classes)));
            }

            let mut active = left_moves.active().to_vec();
            if !G::NEEDS_LEFT {
                let is_only_right = |&&class: &&ClassId| left_moves.targets(class).is_empty();
                active.extend(right_moves.active().iter().filter(is_only_right));
            }
            active.sort_unstable();
            for class in active {
                let mut left = sorted(left_moves.targets(class), &mut room);
                let mut right = sorted(right_moves.targets(class), &mut room);
                goal.simplify(&mut left, &mut right);
                let right = right_sets.intern(&right) as u32;
                let mut child = Node { word: words.len() as u32, left, right };
                if goal.admit(&mut child, &right_sets) {
                    words.push(Word { shorter: node.word, last: class });
                    level_bytes += NODE_BYTES + size_of_val(&child.left[..]);
                    next_level.push(child);
                }
            }
            let tables = size_of_val(&words[..]) + right_sets.memory() + goal.memory();
            limits.check_step(words.len(), words.len(), LEVELS_HELD * level_bytes + tables)?;
        }
        level = next_level;
    }
    Ok(None)
}

/// `room` has a clear bit for each state, or is empty. Many states are sorted faster through it.
fn sorted(states: &[StateId], room: &mut [u64]) -> Vec<StateId> {
    if !room.is_empty() && room.len() < 4 * states.len() {
        for state in states {
            room[state.index() / 64] |= 1 << (state.index() % 64);
        }
        let mut sorted = Vec::with_capacity(states.len());
        sorted.extend(ones(room).map(StateId::new));
        room.fill(0);
        return sorted;
    }
    let mut states = states.to_vec();
    states.sort_unstable();
    states.dedup();
    states
}

fn spell(words: &[Word], mut word: u32, classes: &Classes) -> Vec<Symbol> {
    let mut symbols = Vec::new();
    while word != 0 {
        let Word { shorter, last } = words[word as usize];
        symbols.push(classes.sets()[last].example());
        word = shorter;
    }
    symbols.reverse();
    symbols
}
