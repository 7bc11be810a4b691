//! What is known about the rest of a word, and how a symbol changes it.
//!
//! A *thread* is a state in the body of a look-around, with the conditions of the guards that it
//! has passed. It *succeeds* if it reaches the end of its body and they hold. A *test* says that
//! some thread of a set succeeds, or that none does. *Conditions* are tests that must all hold; a
//! missing value stands for those that cannot.
//!
//! A look-behind may begin at any position, so its threads are run along with the text. They are the
//! [`BehindThreads`].
//!
//! A symbol *advances* threads, and they are then *settled*: they follow their empty moves and
//! guards. Equal sets are one id, so the construction meets finitely many. The functions recurse as
//! deeply as look-arounds nest, which the parsers bound.

use hashbrown::{HashMap, HashSet};

use super::guard::Guard;
use super::needs::{Need, Needs};
use crate::automaton::{ClassId, Classes, Limits, Nfa, Result, RowSet, Rows, StateId};

/// What a state of the result knows beyond its place in the pattern.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Knowledge {
    pub behind: BehindThreads,
    pub conditions: Conditions,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Conditions(u32);

/// For some look-behinds, their threads as the last symbol left them.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct BehindThreads(u32);

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
struct Threads(u32);

impl Conditions {
    pub const NONE: Self = Self(0);
}

impl BehindThreads {
    pub const EMPTY: Self = Self(0);
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
struct Thread {
    state: StateId,
    given: Conditions,
}

/// Stands for the end of every body.
const DONE: StateId = StateId::NONE;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
struct Test {
    negated: bool,
    threads: Threads,
}

pub(super) struct Logic<'a> {
    nfa: &'a Nfa,
    classes: &'a Classes,
    guards: &'a Rows<Guard>,
    needs: &'a Needs,
    limits: &'a Limits,
    threads: RowSet<Thread>,
    conditions: RowSet<Test>,
    /// Each entry is the start of a body, and its threads.
    behind_threads: RowSet<(StateId, Threads)>,
    // The results of the methods so far.
    advanced: HashMap<(Conditions, ClassId), Option<Conditions>>,
    settled: HashMap<(Conditions, BehindThreads), Option<Conditions>>,
    started: HashMap<(StateId, BehindThreads), Threads>,
    wanted: HashMap<Conditions, Vec<StateId>>,
}

impl<'a> Logic<'a> {
    pub fn new(
        nfa: &'a Nfa,
        classes: &'a Classes,
        guards: &'a Rows<Guard>,
        needs: &'a Needs,
        limits: &'a Limits,
    ) -> Self {
        // The empty sets get the id 0.
        let mut conditions = RowSet::default();
        let mut behind_threads = RowSet::default();
        conditions.intern(&[]);
        behind_threads.intern(&[]);
        Self {
            nfa,
            classes,
            guards,
            needs,
            limits,
            threads: RowSet::default(),
            conditions,
            behind_threads,
            advanced: HashMap::new(),
            settled: HashMap::new(),
            started: HashMap::new(),
            wanted: HashMap::new(),
        }
    }

    pub fn memory(&self) -> usize {
        let sets = self.threads.memory() + self.conditions.memory() + self.behind_threads.memory();
        let steps = self.advanced.allocation_size() + self.settled.allocation_size();
        sets + steps + self.started.allocation_size() + self.wanted.allocation_size()
    }

    /// `given`, and what `guard` asks for.
    pub fn pass(
        &mut self,
        guard: &Guard,
        behind: BehindThreads,
        given: Conditions,
    ) -> Result<Option<Conditions>> {
        let mut threads = self.start(guard.body, behind)?;
        // A look-behind must end here.
        if guard.look.behind {
            let finished = self.members(threads).iter().filter(|thread| thread.state == DONE);
            threads = self.set(finished.copied().collect());
        }
        Ok(self.require(given, guard.look.negated, threads))
    }

    /// What is known after a symbol, in a state that has `need`.
    pub fn read(
        &mut self,
        Knowledge { behind, conditions }: Knowledge,
        class: ClassId,
        need: Need,
    ) -> Result<Option<Knowledge>> {
        let Some(conditions) = self.advance(conditions, class) else { return Ok(None) };
        let mut entries = Vec::new();
        for body in self.bodies(need, conditions) {
            let threads = self.start(body, behind)?;
            let running = self.members(threads).iter().filter(|thread| thread.state != DONE);
            let threads = self.advance_threads(running.copied().collect(), class);
            if !self.members(threads).is_empty() {
                entries.push((body, threads));
            }
        }
        let behind = BehindThreads(self.behind_threads.intern(&entries) as u32);
        let Some(conditions) = self.settle(conditions, behind)? else { return Ok(None) };
        Ok(Some(self.narrow(Knowledge { behind, conditions }, need)))
    }

    /// Drops the look-behinds that neither the conditions nor a state with `need` can ask for.
    pub fn narrow(&mut self, known: Knowledge, need: Need) -> Knowledge {
        let Knowledge { behind, conditions } = known;
        if behind == BehindThreads::EMPTY {
            return known;
        }
        let bodies = self.bodies(need, conditions);
        let mut entries = self.behind_threads.row(behind.0 as usize).to_vec();
        entries.retain(|(body, _)| bodies.binary_search(body).is_ok());
        Knowledge { behind: BehindThreads(self.behind_threads.intern(&entries) as u32), conditions }
    }

    /// Whether settled conditions hold if the word ends here.
    pub fn hold_at_end(&self, conditions: Conditions) -> bool {
        let succeeds = |thread: &Thread| thread.state == DONE && self.hold_at_end(thread.given);
        let holds = |test: &Test| self.members(test.threads).iter().any(succeeds) != test.negated;
        self.tests(conditions).iter().all(holds)
    }

    fn members(&self, threads: Threads) -> &[Thread] {
        self.threads.row(threads.0 as usize)
    }

    fn tests(&self, conditions: Conditions) -> &[Test] {
        self.conditions.row(conditions.0 as usize)
    }

    /// A thread without conditions makes the others in its state needless.
    fn set(&mut self, mut threads: Vec<Thread>) -> Threads {
        threads.sort_unstable();
        threads.dedup_by(|next, kept| {
            kept.state == next.state && (kept.given == next.given || kept.given == Conditions::NONE)
        });
        Threads(self.threads.intern(&threads) as u32)
    }

    /// `given` and one more test. All negated tests are kept as one.
    fn require(
        &mut self,
        given: Conditions,
        negated: bool,
        threads: Threads,
    ) -> Option<Conditions> {
        let mut tests = self.tests(given).to_vec();
        match *self.members(threads) {
            // No thread is left, or one has succeeded: the test is decided.
            [] => return negated.then_some(given),
            [.., Thread { state: DONE, given: Conditions::NONE }] => {
                return (!negated).then_some(given);
            }
            // The only thread succeeds if its own conditions hold.
            [Thread { state: DONE, given: inner }] if !negated => tests.extend(self.tests(inner)),
            _ => tests.push(Test { negated, threads }),
        }
        tests.sort_unstable();
        tests.dedup();
        // The negated tests sort last.
        if let [.., first, second] = tests[..]
            && first.negated
        {
            let threads = [self.members(first.threads), self.members(second.threads)].concat();
            tests.truncate(tests.len() - 2);
            tests.push(Test { negated: true, threads: self.set(threads) });
        }
        Some(Conditions(self.conditions.intern(&tests) as u32))
    }

    /// The settled threads of `body`: one that starts here, and those that `behind` has for it.
    fn start(&mut self, body: StateId, behind: BehindThreads) -> Result<Threads> {
        if let Some(&known) = self.started.get(&(body, behind)) {
            return Ok(known);
        }
        let mut threads = vec![self.thread(body, Conditions::NONE)];
        let entries = self.behind_threads.row(behind.0 as usize);
        if let Some(&(_, earlier)) = entries.iter().find(|&&(other, _)| other == body) {
            threads.extend(self.members(earlier));
        }
        let threads = self.settle_threads(threads, behind)?;
        self.started.insert((body, behind), threads);
        Ok(threads)
    }

    fn thread(&self, state: StateId, given: Conditions) -> Thread {
        Thread { state: if self.nfa.is_accepting(state) { DONE } else { state }, given }
    }

    fn advance(&mut self, conditions: Conditions, class: ClassId) -> Option<Conditions> {
        if let Some(&known) = self.advanced.get(&(conditions, class)) {
            return known;
        }
        let mut result = Some(Conditions::NONE);
        for test in self.tests(conditions).to_owned() {
            let threads = self.advance_threads(self.members(test.threads).to_vec(), class);
            result = result.and_then(|given| self.require(given, test.negated, threads));
        }
        self.advanced.insert((conditions, class), result);
        result
    }

    fn advance_threads(&mut self, threads: Vec<Thread>, class: ClassId) -> Threads {
        let mut next = Vec::new();
        for Thread { state, given } in threads {
            let Some(given) = self.advance(given, class) else { continue };
            if state == DONE {
                next.push(Thread { state, given });
                continue;
            }
            for edge in self.nfa.edges(state) {
                if self.classes.of_label(edge.label).binary_search(&class).is_ok() {
                    next.push(self.thread(edge.to, given));
                }
            }
        }
        self.set(next)
    }

    fn settle(
        &mut self,
        conditions: Conditions,
        behind: BehindThreads,
    ) -> Result<Option<Conditions>> {
        if let Some(&known) = self.settled.get(&(conditions, behind)) {
            return Ok(known);
        }
        let mut result = Some(Conditions::NONE);
        for test in self.tests(conditions).to_owned() {
            let threads = self.settle_threads(self.members(test.threads).to_vec(), behind)?;
            result = result.and_then(|given| self.require(given, test.negated, threads));
        }
        self.settled.insert((conditions, behind), result);
        Ok(result)
    }

    /// The closure of `threads`. It keeps those that are done or wait for a symbol.
    fn settle_threads(&mut self, threads: Vec<Thread>, behind: BehindThreads) -> Result<Threads> {
        let mut pending = Vec::new();
        for Thread { state, given } in threads {
            if let Some(given) = self.settle(given, behind)? {
                pending.push(Thread { state, given });
            }
        }
        let mut seen = HashSet::new();
        let mut kept = Vec::new();
        while let Some(thread @ Thread { state, given }) = pending.pop() {
            if !seen.insert(thread) {
                continue;
            }
            if state == DONE {
                kept.push(thread);
                continue;
            }
            for edge in self.nfa.edges(state) {
                if edge.is_empty() {
                    pending.push(self.thread(edge.to, given));
                } else {
                    kept.push(thread);
                }
            }
            for guard in self.guards.row(state) {
                if let Some(given) = self.pass(guard, behind, given)? {
                    pending.push(self.thread(guard.to, given));
                }
            }
            self.limits.check_memory(self.memory() + seen.allocation_size())?;
        }
        Ok(self.set(kept))
    }

    /// The look-behinds of `need`, and those that the threads of `conditions` need, in order.
    fn bodies(&mut self, need: Need, conditions: Conditions) -> Vec<StateId> {
        let mut bodies = self.needs.members(need).to_vec();
        bodies.extend(self.wanted_by(conditions));
        bodies.sort_unstable();
        bodies.dedup();
        bodies
    }

    fn wanted_by(&mut self, conditions: Conditions) -> &[StateId] {
        if !self.wanted.contains_key(&conditions) {
            let sets = self.tests(conditions).iter().map(|test| self.members(test.threads));
            let threads: Vec<Thread> = sets.flatten().copied().collect();
            let mut bodies = Vec::new();
            for Thread { state, given } in threads {
                bodies.extend(self.wanted_by(given));
                if state != DONE {
                    bodies.extend(self.needs.members(self.needs.of(state)));
                }
            }
            bodies.sort_unstable();
            bodies.dedup();
            self.wanted.insert(conditions, bodies);
        }
        &self.wanted[&conditions]
    }
}
