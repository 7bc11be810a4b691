//! Runs a program on a text, and counts the steps that backtracking would take.
//!
//! The result of each choice at each position is kept, so a count of 2¹⁰⁰ takes no time to reach.

use fixedbitset::FixedBitSet;
use hashbrown::HashMap;

use super::program::{Program, Recall, State};
use super::work::{Budget, IndexSet};
use crate::automaton::{Result, StateId, Symbol, SymbolSet};

/// A position for each slot that has one.
pub(super) type Slots = Vec<Option<usize>>;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Thread {
    state: StateId,
    at: u32,
    /// An index of `Simulator::slots`.
    slots: u32,
}

#[derive(Clone, Copy, Default)]
struct Run {
    /// How many scopes it reaches the end of, from the innermost out.
    passes: u32,
    slots: u32,
    steps: u128,
}

enum Action {
    Call(Thread),
    Return(Run),
}

pub(super) struct Simulator<'a> {
    pub program: &'a Program,
    budget: &'a Budget,
    slots: IndexSet<Slots>,
    /// The states that were tried in any run, and those from which it succeeded.
    pub tried: FixedBitSet,
    pub succeeded: FixedBitSet,
}

impl<'a> Simulator<'a> {
    pub fn new(program: &'a Program, budget: &'a Budget) -> Self {
        let none = FixedBitSet::with_capacity(program.states.len());
        Self {
            program,
            budget,
            slots: IndexSet::from_iter([Slots::new()]),
            tried: none.clone(),
            succeeded: none,
        }
    }

    /// The steps of the first pattern.
    pub fn steps(&mut self, text: &[usize]) -> Result<u128> {
        Ok(self.run(self.program.starts[0], text)?.0)
    }

    /// The steps on a text that is given by its classes, and the slots if it matches.
    pub fn run(&mut self, start: StateId, text: &[usize]) -> Result<(u128, Option<Slots>)> {
        let mut known: HashMap<Thread, Run> = HashMap::new();
        // Each thread with the number of its calls so far, and their steps.
        let mut stack = vec![(Thread { state: start, at: 0, slots: 0 }, 0, 1u128)];
        let (mut last, program) = (Run::default(), self.program);
        let is_choice = |it: &Thread| matches!(program.states[it.state], State::Split(_));
        while let Some((thread, calls, steps)) = stack.last_mut() {
            if *calls > 0 {
                *steps = steps.saturating_add(last.steps);
            }
            *calls += 1;
            match self.resume(*thread, *calls - 1, last, text) {
                Action::Call(callee) => {
                    // A back-reference compares its symbols one by one.
                    *steps += u128::from(callee.at.saturating_sub(thread.at + 1));
                    match is_choice(&callee).then(|| known.get(&callee)).flatten() {
                        Some(&run) => last = run,
                        None => stack.push((callee, 0, 1)),
                    }
                }
                Action::Return(run) => {
                    last = Run { steps: *steps, ..run };
                    self.tried.insert(thread.state.index());
                    if run.passes > 0 {
                        self.succeeded.insert(thread.state.index());
                    }
                    if is_choice(thread) {
                        self.budget.spend(1)?;
                        known.insert(*thread, last);
                    }
                    stack.pop();
                }
            }
        }
        Ok((last.steps, (last.passes > 0).then(|| self.slots[last.slots as usize].clone())))
    }

    /// What a thread does after so many calls, of which the `last` has just returned.
    fn resume(&mut self, thread: Thread, calls: usize, last: Run, text: &[usize]) -> Action {
        let (program, at) = (self.program, thread.at as usize);
        let go = |state, at: usize, slots| Action::Call(Thread { state, at: at as u32, slots });
        let (fail, slots) = (Action::Return(Run::default()), thread.slots);
        let reads = |label, at: usize| {
            text.get(at).is_some_and(|&it| program.classes[label as usize].contains(it))
        };
        match (&program.states[thread.state], calls) {
            (State::Match, _) => Action::Return(Run { passes: 1, slots, steps: 0 }),
            (State::Split(branches), _) if calls == 0 || last.passes == 0 => {
                branches.get(calls).map_or(fail, |&branch| go(branch, at, slots))
            }
            (&State::Read(label, next), 0) if reads(label.0, at) => go(next, at + 1, slots),
            (&State::ReadBack(label, next), 0) if reads(label.0, at.wrapping_sub(1)) => {
                go(next, at - 1, slots)
            }
            (State::Read(..) | State::ReadBack(..), 0) => fail,
            (&State::Save(slot, next), 0) => {
                go(next, at, self.write(slots, slot..slot + 1, Some(at)))
            }
            (State::Clear(range, next), 0) => go(*next, at, self.write(slots, range.clone(), None)),
            (
                &(State::Iterate(_, next)
                | State::Atomic(next)
                | State::Commit(next)
                | State::Look { body: next, .. }),
                0,
            ) => go(next, at, slots),
            (&State::Look { look, next, .. }, 1) => match (last.passes > 0, look.negated) {
                (true, false) => go(next, at, last.slots),
                (false, true) => go(next, at, slots),
                _ => fail,
            },
            (State::Recall(recall), 0) => match self.recalled_length(recall, thread, text) {
                Some(0) => go(recall.empty, at, slots),
                Some(length) => go(recall.more, at + length, slots),
                None => fail,
            },
            (State::Atomic(_), _) => {
                Action::Return(Run { passes: last.passes.saturating_sub(1), ..last })
            }
            (State::Commit(_), _) => Action::Return(Run { passes: last.passes + 1, ..last }),
            _ => Action::Return(last),
        }
    }

    fn write(&mut self, slots: u32, range: std::ops::Range<u32>, position: Option<usize>) -> u32 {
        let mut slots = self.slots[slots as usize].clone();
        slots.resize(slots.len().max(range.end as usize), None);
        slots[range.start as usize..range.end as usize].fill(position);
        self.slots.insert_full(slots).0 as u32
    }

    fn recalled_length(&self, recall: &Recall, thread: Thread, text: &[usize]) -> Option<usize> {
        let Some((group, fold)) = recall.group else { return Some(0) };
        let slots = self.slots[thread.slots as usize].get(2 * group as usize..);
        let Some(&[Some(start), Some(end), ..]) = slots else {
            return recall.matches_unset.then_some(0);
        };
        let symbol = |&class: &usize| -> Symbol { self.program.examples[class] };
        let is_same = |(a, b): (Symbol, Symbol)| {
            a == b || fold.is_some_and(|it| it.apply(&SymbolSet::single(a)).contains(b))
        };
        let word = text.get(start..end)?;
        let here = text[thread.at as usize..].get(..word.len())?;
        word.iter().map(symbol).zip(here.iter().map(symbol)).all(is_same).then_some(word.len())
    }
}
