//! Runs a program on a text, and counts the steps that backtracking would take.
//!
//! A *thread* is a state at a position, with the slots that the path to it has saved. The engine is
//! a recursive function of a thread, which calls itself for each branch in turn. Here the calls are
//! on a stack of frames, and the result of each choice is memoized, so a count of 2¹⁰⁰ takes no time
//! to reach.

use std::ops::Range;

use fixedbitset::FixedBitSet;
use hashbrown::HashMap;

use super::program::{BackReference, Program, Slot, State, start_slot};
use super::work::{Budget, IndexSet, intern};
use crate::automaton::{Result, StateId, SymbolSet};
use crate::regex::syntax::fold::Fold;

/// A position for each slot that has one.
pub(super) type Slots = Vec<Option<usize>>;

/// An index of `Simulator::slots`.
type SlotsId = u32;

/// Where a group starts and ends, if it has matched.
pub(super) fn span_of(slots: &Slots, group: u32) -> Option<Range<usize>> {
    match *slots.get(start_slot(group) as usize..)? {
        [Some(start), Some(end), ..] => Some(start..end),
        _ => None,
    }
}

/// What an engine does on one text.
pub(super) struct Run {
    pub steps: u128,
    /// `None` if it finds no match.
    pub slots: Option<Slots>,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Thread {
    state: StateId,
    at: u32,
    slots: SlotsId,
}

/// What the call for a thread returns. The default is a failure.
#[derive(Clone, Copy, Default)]
struct Returned {
    /// How many scopes it reaches the end of, from the innermost out.
    scopes_ended: u32,
    slots: SlotsId,
    steps: u128,
}

impl Returned {
    fn has_succeeded(self) -> bool {
        self.scopes_ended > 0
    }
}

/// A call that has not returned.
struct Frame {
    thread: Thread,
    /// How many calls it has made itself.
    calls: usize,
    /// Its own step, and the steps of those calls.
    steps: u128,
}

enum Action {
    Call(Thread),
    Return(Returned),
}

pub(super) struct Simulator<'a> {
    pub program: &'a Program,
    pub budget: &'a Budget,
    slots: IndexSet<Slots>,
    /// The states that were tried in any run, and those from which it succeeded.
    pub tried: FixedBitSet,
    pub succeeded: FixedBitSet,
}

impl<'a> Simulator<'a> {
    pub fn new(program: &'a Program, budget: &'a Budget) -> Self {
        Self {
            program,
            budget,
            slots: IndexSet::from_iter([Slots::new()]),
            tried: FixedBitSet::with_capacity(program.states.len()),
            succeeded: FixedBitSet::with_capacity(program.states.len()),
        }
    }

    /// Runs the pattern at `start` on a text that is given by its classes.
    pub fn run(&mut self, start: StateId, text: &[usize]) -> Result<Run> {
        let mut memo: HashMap<Thread, Returned> = HashMap::new();
        let first = Thread { state: start, at: 0, slots: 0 };
        let mut stack = vec![Frame { thread: first, calls: 0, steps: 1 }];
        let mut last = Returned::default();
        while let Some(frame) = stack.last_mut() {
            let thread = frame.thread;
            let action = if frame.calls == 0 {
                self.enter(thread, text)
            } else {
                frame.steps = frame.steps.saturating_add(last.steps);
                self.resume(frame, last)
            };
            match action {
                Action::Call(callee) => {
                    frame.calls += 1;
                    // A back-reference compares its symbols one by one.
                    frame.steps += u128::from(callee.at.saturating_sub(thread.at + 1));
                    if self.is_choice(callee)
                        && let Some(&known) = memo.get(&callee)
                    {
                        last = known;
                    } else {
                        stack.push(Frame { thread: callee, calls: 0, steps: 1 });
                    }
                }
                Action::Return(returned) => {
                    last = Returned { steps: frame.steps, ..returned };
                    self.tried.insert(thread.state.index());
                    if last.has_succeeded() {
                        self.succeeded.insert(thread.state.index());
                    }
                    if self.is_choice(thread) {
                        self.budget.spend(1)?;
                        memo.insert(thread, last);
                    }
                    stack.pop();
                }
            }
        }
        let slots = last.has_succeeded().then(|| self.slots[last.slots as usize].clone());
        Ok(Run { steps: last.steps, slots })
    }

    fn is_choice(&self, thread: Thread) -> bool {
        matches!(self.program.states[thread.state], State::Split(_))
    }

    /// What a thread does first.
    fn enter(&mut self, thread: Thread, text: &[usize]) -> Action {
        let program = self.program;
        let at = thread.at as usize;
        let go = |state, at: usize| Action::Call(Thread { state, at: at as u32, ..thread });
        let fail = Action::Return(Returned::default());
        match program.states[thread.state] {
            State::Match => {
                Action::Return(Returned { scopes_ended: 1, slots: thread.slots, steps: 0 })
            }
            State::Split(ref branches) => branches.first().map_or(fail, |&branch| go(branch, at)),
            State::Read(label, next) if program.reads(label, text.get(at).copied()) => {
                go(next, at + 1)
            }
            State::ReadBack(label, next) if program.reads(label, text[..at].last().copied()) => {
                go(next, at - 1)
            }
            State::Read(..) | State::ReadBack(..) => fail,
            State::Save(slot, state) => {
                let slots = self.write(thread.slots, slot..slot + 1, Some(at));
                Action::Call(Thread { state, slots, ..thread })
            }
            State::Clear(ref range, state) => {
                let slots = self.write(thread.slots, range.clone(), None);
                Action::Call(Thread { state, slots, ..thread })
            }
            State::Iterate(_, next) | State::Atomic(next) | State::Commit(next) => go(next, at),
            State::Look { body, .. } => go(body, at),
            State::BackReference(ref reference) => {
                match self.repeated_length(reference, thread, text) {
                    Some(0) => go(reference.empty, at),
                    Some(length) => go(reference.more, at + length),
                    None => fail,
                }
            }
        }
    }

    /// What a thread does once its `last` call has returned.
    fn resume(&self, frame: &Frame, last: Returned) -> Action {
        let go = |state, slots| Action::Call(Thread { state, slots, ..frame.thread });
        let fail = Action::Return(Returned::default());
        match self.program.states[frame.thread.state] {
            State::Split(ref branches) if !last.has_succeeded() => {
                branches.get(frame.calls).map_or(fail, |&branch| go(branch, frame.thread.slots))
            }
            // The first call was for the body. The groups of a body that has matched are kept.
            State::Look { look, next, .. } if frame.calls == 1 => {
                match (last.has_succeeded(), look.negated) {
                    (true, false) => go(next, last.slots),
                    (false, true) => go(next, frame.thread.slots),
                    _ => fail,
                }
            }
            // Within an atomic group, reaching its end is a success, whatever follows.
            State::Commit(_) => {
                Action::Return(Returned { scopes_ended: last.scopes_ended + 1, ..last })
            }
            State::Atomic(_) => Action::Return(Returned {
                scopes_ended: last.scopes_ended.saturating_sub(1),
                ..last
            }),
            _ => Action::Return(last),
        }
    }

    fn write(&mut self, before: SlotsId, range: Range<Slot>, position: Option<usize>) -> SlotsId {
        let mut slots = self.slots[before as usize].clone();
        slots.resize(slots.len().max(range.end as usize), None);
        slots[range.start as usize..range.end as usize].fill(position);
        intern(&mut self.slots, slots)
    }

    /// The number of symbols that a back-reference reads, if it matches.
    fn repeated_length(
        &self,
        reference: &BackReference,
        thread: Thread,
        text: &[usize],
    ) -> Option<usize> {
        // The state with the group has already read all of its text.
        let Some(group) = reference.group else { return Some(0) };
        let Some(span) = span_of(&self.slots[thread.slots as usize], group) else {
            return reference.matches_unset.then_some(0);
        };
        let word = text.get(span)?;
        let here = text[thread.at as usize..].get(..word.len())?;
        let is_same = |(&wanted, &found): (&usize, &usize)| {
            let [wanted, found] = [wanted, found].map(|class| self.program.examples[class]);
            let folds_to = |fold: Fold| fold.apply(&SymbolSet::single(wanted)).contains(found);
            wanted == found || reference.fold.is_some_and(folds_to)
        };
        word.iter().zip(here).all(is_same).then_some(word.len())
    }
}
