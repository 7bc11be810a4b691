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
        let (first, second) = (copy(&mut builder, first), copy(&mut builder, second));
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

    fn only(&self, side: usize) -> Result<Option<Vec<Symbol>>> {
        if self.is_same {
            return Ok(None);
        }
        let (nfa, sides) = (&self.joint, [&self.first[..], &self.second[..]]);
        let plain = |limits: &Limits| {
            search(nfa, sides[side], sides[1 - side], OnlyLeft::new(nfa, &self.limits), limits)
        };
        if self.reduced.get().is_none() {
            match plain(&self.limits.at_most(
                QUICK_WORDS + nfa.state_count(),
                QUICK_BYTES + QUICK_GROWTH * nfa.edges.memory(),
            )) {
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
pub fn shortest_word(nfa: &Nfa, limits: &Limits) -> Result<Option<Vec<Symbol>>> {
    search(nfa, nfa.starts(), &[], OnlyLeft::new(nfa, limits), limits)
}

/// A shortest word that is accepted from only one of two states, or by different rules.
pub fn distinguish(
    dfa: &Dfa,
    p: StateId,
    q: StateId,
    limits: &Limits,
) -> Result<Option<Vec<Symbol>>> {
    search(dfa, &[p], &[q], Differ::default(), limits)
}

/// A word, and the states that it reaches.
struct Node {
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

fn search<G: Goal>(
    nfa: &Nfa,
    left: &[StateId],
    right: &[StateId],
    mut goal: G,
    limits: &Limits,
) -> Result<Option<Vec<Symbol>>> {
    let classes = Classes::new(nfa, limits)?;
    let (mut lefts, mut rights) = (Fanout::new(nfa, &classes), Fanout::new(nfa, &classes));
    let (mut sets, mut room) = (RowSet::default(), vec![0; nfa.state_count().div_ceil(64)]);
    // Each word is an earlier word and a class. Word 0 is empty.
    let mut words = vec![(0, ClassId::default())];
    let mut level = vec![Node { word: 0, left: left.to_vec(), right: sets.intern(right) as u32 }];
    goal.admit(&mut level[0], &sets);

    while !level.is_empty() {
        let (mut next, mut held) = (Vec::new(), 0);
        let crowded = level.len() > CROWD;
        for mut node in level {
            if crowded {
                goal.reconsider(&mut node, &sets);
            }
            if goal.is_met(lefts.follow(&node.left), rights.follow(sets.row(node.right as usize))) {
                return Ok(Some(spell(&words, node.word, &classes)));
            }
            let is_only_right = |&&class: &&ClassId| lefts.targets(class).is_empty();
            let only_right =
                rights.active().iter().filter(|_| !G::NEEDS_LEFT).filter(is_only_right);
            let mut active: Vec<ClassId> =
                lefts.active().iter().chain(only_right).copied().collect();
            active.sort_unstable();
            for class in active {
                let (mut left, mut right) = (
                    sorted(lefts.targets(class), &mut room),
                    sorted(rights.targets(class), &mut room),
                );
                goal.simplify(&mut left, &mut right);
                let mut child =
                    Node { word: words.len() as u32, left, right: sets.intern(&right) as u32 };
                if goal.admit(&mut child, &sets) {
                    words.push((node.word, class));
                    held += NODE_BYTES + size_of_val(&child.left[..]);
                    next.push(child);
                }
            }
            limits.check_step(
                words.len(),
                words.len(),
                LEVELS_HELD * held + size_of_val(&words[..]) + sets.memory() + goal.memory(),
            )?;
        }
        level = next;
    }
    Ok(None)
}

/// `room` has a clear bit for each state, or is empty. Many states are sorted faster through it.
fn sorted(states: &[StateId], room: &mut [u64]) -> Vec<StateId> {
    if (1..4 * states.len()).contains(&room.len()) {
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

fn spell(words: &[(u32, ClassId)], mut word: u32, classes: &Classes) -> Vec<Symbol> {
    let mut symbols = Vec::new();
    while word != 0 {
        let (shorter, class) = words[word as usize];
        symbols.push(classes.sets()[class].example());
        word = shorter;
    }
    symbols.reverse();
    symbols
}
