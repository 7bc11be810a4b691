//! The NFA whose runs are the paths that an engine tries.
//!
//! A state is a state of the program with a context and a *condition* on the rest of the text: that
//! the look-around on the path holds, and that each branch of higher priority fails. The time of the
//! engine is then the number of runs.
//!
//! Full conditions make exponentially many states, and few of them matter. So a condition keeps
//! only the variables of *tracked* states. Forgetting the others can add runs but never loses one,
//! and so the count is an upper bound.

use fixedbitset::FixedBitSet;
use hashbrown::{HashMap, HashSet};

use super::bdd::{FALSE, Formula, TRUE};
use super::outcome::{Context, Outcomes, Place, SUCCEEDS};
use super::program::{Program, Recall, State};
use super::work::{Budget, IndexSet, deeper, shortest_path};
use crate::automaton::{LabelId, Result, StateId};
use crate::regex::syntax::ast::NodeId;

/// Two runs that differ only in their empty moves are two edges.
pub(super) struct Edge {
    pub to: usize,
    pub classes: FixedBitSet,
    /// The outermost repeat that begins an iteration on it.
    pub repeat: Option<NodeId>,
}

/// A state of the program, the condition for getting there, and the [`Edge::repeat`] so far.
type Thread = (StateId, Formula, Option<NodeId>);

pub(super) struct Paths<'a> {
    program: &'a Program,
    budget: &'a Budget,
    outcomes: Outcomes<'a>,
    /// A path that can reach no loop ends within a fixed number of steps, and is left out.
    leads_to_loop: Vec<bool>,
    /// No formula tells what a run will do if it can reach a [`State::Recall`].
    is_opaque: Vec<bool>,
    is_tracked: FixedBitSet,
    projections: HashMap<Formula, Formula>,
    states: IndexSet<(StateId, Context, Formula)>,
    /// The edges of each state. State 0 is the start.
    pub edges: Vec<Vec<Edge>>,
}

impl<'a> Paths<'a> {
    /// There are no states until [`Self::build`] makes them.
    pub fn new(program: &'a Program, budget: &'a Budget) -> Self {
        Self {
            program,
            budget,
            outcomes: Outcomes::new(program, None, budget),
            leads_to_loop: program
                .leads_to(|it| matches!(it, State::Iterate(..) | State::Recall(_))),
            is_opaque: program.leads_to(|it| matches!(it, State::Recall(_))),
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
        let repeats: HashSet<_> = states.ones().filter_map(|it| self.program.repeats[it]).collect();
        let is_alike =
            |&it: &usize| self.program.repeats[it].is_some_and(|it| repeats.contains(&it));
        self.is_tracked.extend(states.ones().chain((0..states.len()).filter(is_alike)));
        self.projections.clear();
        has_new
    }

    pub fn build(&mut self, start: StateId) -> Result<()> {
        self.states = IndexSet::from_iter([(start, Context::default(), TRUE)]);
        self.edges.clear();
        let (mut visits, mut arrivals, mut edge_of) = (HashMap::new(), Vec::new(), HashMap::new());
        while let Some(&(state, context, condition)) = self.states.get_index(self.edges.len()) {
            let mut edges: Vec<Edge> = Vec::new();
            edge_of.clear();
            for class in self.first_classes(state)?.ones() {
                let place = Place::new(context, Some(class));
                let thread = (state, self.advance(condition, place)?, None);
                self.follow(thread, place, &mut visits, &mut arrivals)?;
                for ((next, condition, repeat), copy) in arrivals.drain(..) {
                    let to = self
                        .states
                        .insert_full((next, self.outcomes.next_context(place)?, condition))
                        .0;
                    let index = *edge_of.entry((to, repeat, copy)).or_insert(edges.len());
                    if index == edges.len() {
                        edges.push(Edge {
                            to,
                            classes: FixedBitSet::with_capacity(self.program.examples.len()),
                            repeat,
                        });
                    }
                    edges[index].classes.insert(class);
                }
            }
            self.budget.spend(1 + edges.len())?;
            self.edges.push(edges);
        }
        Ok(())
    }

    /// The classes of a shortest text that meets the condition of a state, if one does.
    pub fn suffix(&mut self, state: usize) -> Result<Option<Vec<usize>>> {
        let (_, context, condition) = self.states[state];
        shortest_path((context, condition), self.budget, |(context, condition), edges| {
            if self.outcomes.derivative(condition, Place::new(context, None))? == TRUE {
                return Ok(true);
            }
            for class in 0..self.program.examples.len() {
                let place = Place::new(context, Some(class));
                let rest = self.advance(condition, place)?;
                if rest != FALSE {
                    edges.push((class, (self.outcomes.next_context(place)?, rest)));
                }
            }
            Ok(false)
        })
    }

    /// The classes that may be read next, whatever the conditions are.
    fn first_classes(&self, state: StateId) -> Result<FixedBitSet> {
        let mut classes = FixedBitSet::with_capacity(self.program.examples.len());
        let (mut found, mut visited) = (IndexSet::from_iter([state]), 0);
        while let Some(&state) = found.get_index(visited) {
            match self.program.states[state] {
                State::Read(label, _) => classes.union_with(&self.program.classes[label]),
                State::ReadBack(..) => {}
                ref other => {
                    if let State::Recall(recall) = other {
                        classes.union_with(&self.program.classes[recall.label]);
                    }
                    found.extend(other.successors().filter(|&it| self.leads_to_loop[it]));
                }
            }
            visited += 1;
        }
        self.budget.spend(visited / 8).map(|()| classes)
    }

    /// Follows each path of empty moves, and then the symbol at `place`. Two arrivals of a thread
    /// show all that more would, so each comes with its number, 1 or 2.
    fn follow(
        &mut self,
        first: Thread,
        place: Place,
        visits: &mut HashMap<(Thread, bool), u8>,
        arrivals: &mut Vec<(Thread, u8)>,
    ) -> Result<()> {
        let program = self.program;
        let reads = |label: LabelId| {
            place.class.is_some_and(|it| program.classes[label].contains(it as usize))
        };
        let is_stuck = |state: StateId| matches!(program.states[state], State::Read(label, _) if !reads(label));
        // Each thread with whether it has read the symbol.
        let mut pending = vec![(first, false)];
        visits.clear();
        while let Some(key @ ((state, mut condition, repeat), has_read)) = pending.pop() {
            if condition == FALSE || !self.leads_to_loop[state] {
                continue;
            }
            if has_read
                || matches!(
                    program.states[state],
                    State::Split(_) | State::Look { .. } | State::Recall(_)
                )
            {
                let count = visits.entry(key).or_insert(0);
                if *count == 2 {
                    continue;
                }
                *count += 1;
                if has_read {
                    arrivals.push((key.0, *count));
                    continue;
                }
            }
            let mut go =
                |to, condition, has_read| pending.push(((to, condition, repeat), has_read));
            match program.states[state] {
                State::Read(label, next) if reads(label) => go(next, condition, true),
                State::Read(..) | State::ReadBack(..) | State::Match => {}
                State::Split(ref branches) => {
                    let needed =
                        branches.iter().rposition(|&it| self.leads_to_loop[it]).unwrap_or(0);
                    for &branch in branches[..needed].iter().filter(|&&it| !is_stuck(it)) {
                        go(branch, condition, false);
                        condition = self.require(condition, branch, false, place)?;
                    }
                    go(branches[needed], condition, false);
                }
                State::Look { look, body, next } => {
                    go(body, if look.behind { FALSE } else { condition }, false);
                    go(next, self.require(condition, body, !look.negated, place)?, false);
                }
                State::Recall(Recall { label, empty, more, .. }) => {
                    go(empty, condition, false);
                    go(more, if reads(label) { condition } else { FALSE }, true);
                }
                State::Iterate(id, next) => {
                    pending.push(((next, condition, repeat.max(Some(id))), false))
                }
                State::Save(_, next)
                | State::Clear(_, next)
                | State::Atomic(next)
                | State::Commit(next) => go(next, condition, false),
            }
        }
        self.budget.spend(visits.len() / 4)
    }

    /// `condition`, and that the run from `state` succeeds, or that it does not.
    fn require(
        &mut self,
        condition: Formula,
        state: StateId,
        succeeds: bool,
        place: Place,
    ) -> Result<Formula> {
        if self.is_opaque[state] || condition == FALSE {
            return Ok(condition);
        }
        let value = self.outcomes.value(state, SUCCEEDS, place)?;
        let wanted = if succeeds { value } else { self.outcomes.bdd.not(value)? };
        let wanted = self.project(wanted, 0)?;
        self.outcomes.bdd.and(condition, wanted)
    }

    fn advance(&mut self, condition: Formula, place: Place) -> Result<Formula> {
        let derivative = self.outcomes.derivative(condition, place)?;
        self.project(derivative, 0)
    }

    /// Quantifies the variables that are not tracked, existentially.
    fn project(&mut self, formula: Formula, depth: usize) -> Result<Formula> {
        let Some((variable, then, otherwise)) = self.outcomes.bdd.top(formula) else {
            return Ok(formula);
        };
        if let Some(&known) = self.projections.get(&formula) {
            return Ok(known);
        }
        let depth = deeper(depth)?;
        let (then, otherwise) = (self.project(then, depth)?, self.project(otherwise, depth)?);
        let projection = if self.is_tracked.contains(Outcomes::subject(variable).index()) {
            self.outcomes.bdd.decide((variable, then, otherwise))
        } else {
            self.outcomes.bdd.or(then, otherwise)?
        };
        self.projections.insert(formula, projection);
        Ok(projection)
    }
}
