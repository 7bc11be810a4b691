//! The NFA whose runs are the paths that an engine tries.
//!
//! A state is a state of the program with the backward facts, and with a *condition* on the rest of
//! the text: that the look-around on the path holds, and that each branch of higher priority fails.
//! The time of the engine is then the number of runs.
//!
//! Full conditions make exponentially many states, and few of them matter. So a condition is
//! *projected* onto the variables of *tracked* states. Forgetting the others can add runs but never
//! loses one, and so the count is an upper bound.

use fixedbitset::FixedBitSet;
use hashbrown::{HashMap, HashSet};

use super::bdd::{Decision, FALSE, Formula, TRUE};
use super::outcome::{BackwardFacts, Outcomes, Position, SUCCEEDS, state_of};
use super::program::{BackReference, Program, State};
use super::work::{Budget, IndexSet, deeper, intern, shortest_path};
use crate::automaton::{Result, StateId};
use crate::regex::syntax::ast::NodeId;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct PathState {
    state: StateId,
    behind: BackwardFacts,
    condition: Formula,
}

/// Two runs that differ only in their empty moves are two edges.
pub(super) struct Edge {
    pub to: usize,
    pub classes: FixedBitSet,
    /// The outermost repeat that begins an iteration on it.
    pub repeat: Option<NodeId>,
}

/// A path through the program that is to become an edge: empty moves, and then one symbol.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Thread {
    state: StateId,
    condition: Formula,
    /// The [`Edge::repeat`] so far.
    repeat: Option<NodeId>,
    has_read: bool,
}

/// A thread that has read its symbol.
struct Arrival {
    thread: Thread,
    /// 1 for the first path that leads to this thread, and 2 for the second. More would show no more.
    copy: u8,
}

/// Tables that keep their memory from one state to the next.
#[derive(Default)]
struct Scratch {
    /// How often each thread has been met.
    visits: HashMap<Thread, u8>,
    arrivals: Vec<Arrival>,
    /// The index of the edge with a target, a repeat and a copy.
    edge_index: HashMap<(usize, Option<NodeId>, u8), usize>,
}

pub(super) struct Paths<'a> {
    program: &'a Program,
    budget: &'a Budget,
    outcomes: Outcomes<'a>,
    /// A path that can reach no loop ends within a fixed number of steps, and is left out.
    leads_to_loop: Vec<bool>,
    /// No formula tells what a run will do if it can reach a [`State::BackReference`].
    is_opaque: Vec<bool>,
    is_tracked: FixedBitSet,
    projections: HashMap<Formula, Formula>,
    states: IndexSet<PathState>,
    /// The edges of each state. State 0 is the start.
    pub edges: Vec<Vec<Edge>>,
}

impl<'a> Paths<'a> {
    /// There are no states until [`Self::build`] makes them.
    pub fn new(program: &'a Program, budget: &'a Budget) -> Self {
        let is_loop = |state: &State| matches!(state, State::Iterate(..) | State::BackReference(_));
        Self {
            program,
            budget,
            outcomes: Outcomes::new(program, None, budget),
            leads_to_loop: program.leads_to(is_loop),
            is_opaque: program.leads_to(|state| matches!(state, State::BackReference(_))),
            is_tracked: FixedBitSet::with_capacity(program.states.len()),
            projections: HashMap::new(),
            states: IndexSet::default(),
            edges: Vec::new(),
        }
    }

    /// Tracks `states` too, and returns whether one of them is new. The other iterations of their
    /// repeats come along, since the next witness would differ only in a count.
    pub fn track(&mut self, states: &FixedBitSet) -> bool {
        let has_new = !states.is_subset(&self.is_tracked);
        let repeat_of = &self.program.repeats;
        let repeats: HashSet<NodeId> = states.ones().filter_map(|state| repeat_of[state]).collect();
        let shares_repeat =
            |&state: &usize| repeat_of[state].is_some_and(|id| repeats.contains(&id));
        self.is_tracked.extend(states.ones());
        self.is_tracked.extend((0..states.len()).filter(shares_repeat));
        self.projections.clear();
        has_new
    }

    /// Makes the states and edges anew, for the pattern at `start`.
    pub fn build(&mut self, start: StateId) -> Result<()> {
        let first = PathState { state: start, behind: BackwardFacts::default(), condition: TRUE };
        self.states = IndexSet::from_iter([first]);
        self.edges.clear();
        let mut scratch = Scratch::default();
        while let Some(&from) = self.states.get_index(self.edges.len()) {
            let edges = self.edges_from(from, &mut scratch)?;
            self.budget.spend(1 + edges.len())?;
            self.edges.push(edges);
        }
        Ok(())
    }

    /// The classes of a shortest text that meets the condition of a state, if one does.
    pub fn suffix(&mut self, state: usize) -> Result<Option<Vec<usize>>> {
        let PathState { behind, condition, .. } = self.states[state];
        shortest_path((behind, condition), self.budget, |(behind, condition), edges| {
            let end = Position::new(behind, None);
            if self.outcomes.derivative(condition, end)? == TRUE {
                return Ok(true);
            }
            for class in 0..self.program.examples.len() {
                let at = Position::new(behind, Some(class));
                let rest = self.advance(condition, at)?;
                if rest != FALSE {
                    edges.push((class, (self.outcomes.facts_after(at)?, rest)));
                }
            }
            Ok(false)
        })
    }

    /// The edges of a state. Their targets are numbered on the way.
    fn edges_from(&mut self, from: PathState, scratch: &mut Scratch) -> Result<Vec<Edge>> {
        let mut edges: Vec<Edge> = Vec::new();
        scratch.edge_index.clear();
        for class in self.first_classes(from.state)?.ones() {
            let at = Position::new(from.behind, Some(class));
            let condition = self.advance(from.condition, at)?;
            let first = Thread { state: from.state, condition, repeat: None, has_read: false };
            self.follow(first, at, scratch)?;
            for Arrival { thread, copy } in scratch.arrivals.drain(..) {
                let Thread { state, condition, repeat, .. } = thread;
                let behind = self.outcomes.facts_after(at)?;
                let to = intern(&mut self.states, PathState { state, behind, condition }) as usize;
                let index = *scratch.edge_index.entry((to, repeat, copy)).or_insert_with(|| {
                    let classes = FixedBitSet::with_capacity(self.program.examples.len());
                    edges.push(Edge { to, classes, repeat });
                    edges.len() - 1
                });
                edges[index].classes.insert(class);
            }
        }
        Ok(edges)
    }

    /// The classes that may be read next, whatever the conditions are.
    fn first_classes(&self, state: StateId) -> Result<FixedBitSet> {
        let mut classes = FixedBitSet::with_capacity(self.program.examples.len());
        let mut found = IndexSet::from_iter([state]);
        let mut visited = 0;
        while let Some(&state) = found.get_index(visited) {
            match self.program.states[state] {
                State::Read(label, _) => classes.union_with(&self.program.classes[label]),
                State::ReadBack(..) => {}
                ref other => {
                    if let State::BackReference(reference) = other {
                        classes.union_with(&self.program.classes[reference.label]);
                    }
                    found.extend(other.successors().filter(|&next| self.leads_to_loop[next]));
                }
            }
            visited += 1;
        }
        self.budget.spend(visited / 8)?;
        Ok(classes)
    }

    /// Follows each path of empty moves, and then the symbol at `at`, into `scratch.arrivals`.
    fn follow(&mut self, first: Thread, at: Position, scratch: &mut Scratch) -> Result<()> {
        let mut pending = vec![first];
        scratch.visits.clear();
        while let Some(thread) = pending.pop() {
            if thread.condition == FALSE || !self.leads_to_loop[thread.state] {
                continue;
            }
            // Threads multiply only where they branch, so the others need not be counted.
            let branches = matches!(
                self.program.states[thread.state],
                State::Split(_) | State::Look { .. } | State::BackReference(_)
            );
            if branches || thread.has_read {
                let visits = scratch.visits.entry(thread).or_insert(0);
                if *visits == 2 {
                    continue;
                }
                *visits += 1;
                if thread.has_read {
                    scratch.arrivals.push(Arrival { thread, copy: *visits });
                    continue;
                }
            }
            self.step(thread, at, &mut pending)?;
        }
        self.budget.spend(scratch.visits.len() / 4)
    }

    /// Adds the threads that one move makes of `thread` to `pending`.
    fn step(&mut self, thread: Thread, at: Position, pending: &mut Vec<Thread>) -> Result<()> {
        let program = self.program;
        let reads = |label| program.reads(label, at.class());
        match program.states[thread.state] {
            State::Read(label, state) if reads(label) => {
                pending.push(Thread { state, has_read: true, ..thread });
            }
            State::Read(..) | State::ReadBack(..) | State::Match => {}
            // A branch is tried only if those before it fail.
            State::Split(ref branches) => {
                let last =
                    branches.iter().rposition(|&branch| self.leads_to_loop[branch]).unwrap_or(0);
                let mut condition = thread.condition;
                for &state in &branches[..last] {
                    if matches!(program.states[state], State::Read(label, _) if !reads(label)) {
                        continue;
                    }
                    pending.push(Thread { state, condition, ..thread });
                    condition = self.require(condition, state, false, at)?;
                }
                pending.push(Thread { state: branches[last], condition, ..thread });
            }
            // The steps in a look-ahead count too. Those in a look-behind are left to its mirror.
            State::Look { look, body, next } => {
                if !look.behind {
                    pending.push(Thread { state: body, ..thread });
                }
                let condition = self.require(thread.condition, body, !look.negated, at)?;
                pending.push(Thread { state: next, condition, ..thread });
            }
            State::BackReference(BackReference { label, empty, more, .. }) => {
                pending.push(Thread { state: empty, ..thread });
                if reads(label) {
                    pending.push(Thread { state: more, has_read: true, ..thread });
                }
            }
            // A node comes after those within it, so the outermost has the greatest id.
            State::Iterate(repeat, state) => {
                pending.push(Thread { state, repeat: thread.repeat.max(Some(repeat)), ..thread });
            }
            State::Save(_, state)
            | State::Clear(_, state)
            | State::Atomic(state)
            | State::Commit(state) => {
                pending.push(Thread { state, ..thread });
            }
        }
        Ok(())
    }

    /// `condition`, and that the run from `state` succeeds, or that it does not.
    fn require(
        &mut self,
        condition: Formula,
        state: StateId,
        succeeds: bool,
        at: Position,
    ) -> Result<Formula> {
        if self.is_opaque[state] || condition == FALSE {
            return Ok(condition);
        }
        let value = self.outcomes.value(state, SUCCEEDS, at)?;
        let wanted = if succeeds { value } else { self.outcomes.bdd.not(value)? };
        let wanted = self.project(wanted, 0)?;
        self.outcomes.bdd.and(condition, wanted)
    }

    /// What remains of `condition` after the symbol at `at`.
    fn advance(&mut self, condition: Formula, at: Position) -> Result<Formula> {
        let derivative = self.outcomes.derivative(condition, at)?;
        self.project(derivative, 0)
    }

    /// Quantifies the variables that are not tracked, existentially.
    fn project(&mut self, formula: Formula, depth: usize) -> Result<Formula> {
        let Some(top) = self.outcomes.bdd.top(formula) else { return Ok(formula) };
        if let Some(&known) = self.projections.get(&formula) {
            return Ok(known);
        }
        let depth = deeper(depth)?;
        let then = self.project(top.then, depth)?;
        let otherwise = self.project(top.otherwise, depth)?;
        let projection = if self.is_tracked.contains(state_of(top.variable).index()) {
            self.outcomes.bdd.decide(Decision { variable: top.variable, then, otherwise })
        } else {
            self.outcomes.bdd.or(then, otherwise)?
        };
        self.projections.insert(formula, projection);
        Ok(projection)
    }
}
