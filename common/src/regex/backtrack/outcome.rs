//! What a run from a state will do, as a formula about the text that is not yet read.
//!
//! A variable stands for a [`Fact`] about the run from some state at the current position. Reading a
//! symbol replaces each variable with a formula about the next position: its *derivative*. The text
//! that was read is summed up in a *context*, which has the facts about each state that reads
//! backwards. Look-around can so nest in any way.

use hashbrown::HashMap;

use super::bdd::{Bdd, FALSE, Formula, TRUE};
use super::program::{Program, Slot, State};
use super::work::{Budget, IndexSet, deeper};
use crate::automaton::{Diagnostic, Result, StateId};

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Fact {
    /// The run reaches the end of its scope, and then of so many scopes round that one.
    Passes(u8),
    /// The winning path saves or clears the slot that is watched.
    Writes,
    /// What it last writes there is the marked position.
    SavesMark,
}

pub(super) const SUCCEEDS: Fact = Fact::Passes(0);

impl Fact {
    /// These come first, and are all that a look-behind needs.
    const SIMPLE: [Self; 3] = [SUCCEEDS, Self::Writes, Self::SavesMark];

    fn code(self) -> u32 {
        match self {
            SUCCEEDS => 0,
            Self::Writes => 1,
            Self::SavesMark => 2,
            Self::Passes(scopes) => 2 + u32::from(scopes),
        }
    }
}

fn variable(state: StateId, fact: Fact) -> u32 {
    state.0 << 8 | fact.code()
}

fn meaning(variable: u32) -> (StateId, Fact) {
    let code = variable as u8;
    let fact = Fact::SIMPLE.get(usize::from(code)).copied();
    (StateId(variable >> 8), fact.unwrap_or_else(|| Fact::Passes(code - 2)))
}

/// An index of `Outcomes::contexts`. The default is that of the start of the text.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub(super) struct Context(u32);

/// A position in the text.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Place {
    pub context: Context,
    /// The class of the next symbol, or `None` at the end.
    pub class: Option<u32>,
    pub is_marked: bool,
}

impl Place {
    pub fn new(context: Context, class: Option<usize>) -> Self {
        Self { context, class: class.map(|it| it as u32), is_marked: false }
    }
}

pub(super) struct Outcomes<'a> {
    program: &'a Program,
    watched: Option<Slot>,
    budget: &'a Budget,
    pub bdd: Bdd<'a>,
    backward: Vec<StateId>,
    /// The variables of states that read backwards, in order, with their values unless false.
    contexts: IndexSet<Vec<(u32, Formula)>>,
    values: HashMap<(u32, Place), Formula>,
    derivatives: HashMap<(Formula, Place), Formula>,
    next_contexts: HashMap<Place, Context>,
}

impl<'a> Outcomes<'a> {
    pub fn new(program: &'a Program, watched: Option<Slot>, budget: &'a Budget) -> Self {
        let is_backward = |&state: &StateId| matches!(program.states[state], State::ReadBack(..));
        Self {
            program,
            watched,
            budget,
            bdd: Bdd::new(budget),
            backward: (0..program.states.len()).map(StateId::new).filter(is_backward).collect(),
            contexts: IndexSet::from_iter([Vec::new()]),
            values: HashMap::new(),
            derivatives: HashMap::new(),
            next_contexts: HashMap::new(),
        }
    }

    /// The fact itself, at the current position.
    pub fn fact(&mut self, state: StateId, fact: Fact) -> Formula {
        self.bdd.variable(variable(state, fact))
    }

    /// The state that a variable is about.
    pub fn subject(variable: u32) -> StateId {
        meaning(variable).0
    }

    /// The derivative of a fact. It fails if that depends on a [`State::Recall`].
    pub fn value(&mut self, state: StateId, fact: Fact, place: Place) -> Result<Formula> {
        self.value_at_depth(state, fact, place, 0)
    }

    /// At the end of the text, the derivative is true or false.
    pub fn derivative(&mut self, formula: Formula, place: Place) -> Result<Formula> {
        self.derivative_at_depth(formula, place, 0)
    }

    /// The context after the symbol at `place`.
    pub fn next_context(&mut self, place: Place) -> Result<Context> {
        if let Some(&known) = self.next_contexts.get(&place) {
            return Ok(known);
        }
        let facts = if self.watched.is_some() { &Fact::SIMPLE[..] } else { &[SUCCEEDS] };
        let (program, mut context) = (self.program, Vec::new());
        self.budget.spend(1 + self.backward.len() / 8)?;
        for index in 0..self.backward.len() {
            let state = self.backward[index];
            if let (&State::ReadBack(label, next), Some(class)) =
                (&program.states[state], place.class)
                && program.classes[label].contains(class as usize)
            {
                for &fact in facts {
                    context.push((variable(state, fact), self.value(next, fact, place)?));
                }
            }
        }
        context.retain(|it| it.1 != FALSE);
        let context = Context(self.contexts.insert_full(context).0 as u32);
        self.next_contexts.insert(place, context);
        Ok(context)
    }

    fn derivative_at_depth(
        &mut self,
        formula: Formula,
        place: Place,
        depth: usize,
    ) -> Result<Formula> {
        let Some((variable, then, otherwise)) = self.bdd.top(formula) else { return Ok(formula) };
        if let Some(&known) = self.derivatives.get(&(formula, place)) {
            return Ok(known);
        }
        self.budget.spend(1)?;
        let ((state, fact), depth) = (meaning(variable), deeper(depth)?);
        let test = self.value_at_depth(state, fact, place, depth)?;
        let then =
            if test == FALSE { FALSE } else { self.derivative_at_depth(then, place, depth)? };
        let otherwise =
            if test == TRUE { FALSE } else { self.derivative_at_depth(otherwise, place, depth)? };
        let derivative = self.bdd.choose(test, then, otherwise)?;
        self.derivatives.insert((formula, place), derivative);
        Ok(derivative)
    }

    fn value_at_depth(
        &mut self,
        state: StateId,
        fact: Fact,
        place: Place,
        depth: usize,
    ) -> Result<Formula> {
        let key = (variable(state, fact), place);
        if let State::Read(label, next) = self.program.states[state] {
            let reads =
                place.class.is_some_and(|it| self.program.classes[label].contains(it as usize));
            return Ok(if reads { self.fact(next, fact) } else { FALSE });
        } else if let Some(&known) = self.values.get(&key) {
            return Ok(known);
        }
        self.budget.spend(1)?;
        let value = self.empty_move(state, fact, place, deeper(depth)?)?;
        self.values.insert(key, value);
        Ok(value)
    }

    fn empty_move(
        &mut self,
        state: StateId,
        fact: Fact,
        place: Place,
        depth: usize,
    ) -> Result<Formula> {
        let of = |this: &mut Self, state, fact| this.value_at_depth(state, fact, place, depth);
        let program = self.program;
        match (&program.states[state], fact) {
            (State::Match, _) => Ok(matches!(fact, Fact::Passes(_)).into()),
            (State::ReadBack(..), _) => {
                let context = &self.contexts[place.context.0 as usize];
                let found = context.binary_search_by_key(&variable(state, fact), |it| it.0);
                self.derivative_at_depth(found.map_or(FALSE, |at| context[at].1), place, depth)
            }
            (State::Split(branches), _) => {
                let mut value = FALSE;
                for &branch in branches.iter().rev() {
                    let succeeds = of(self, branch, SUCCEEDS)?;
                    if succeeds != FALSE {
                        let own = if fact == SUCCEEDS { TRUE } else { of(self, branch, fact)? };
                        value = self.bdd.choose(succeeds, own, value)?;
                    }
                }
                Ok(value)
            }
            (&State::Look { look, body, next }, Fact::Passes(_)) => {
                let matches = of(self, body, SUCCEEDS)?;
                let holds = self.bdd.xor(matches, look.negated.into())?;
                let rest = if holds == FALSE { FALSE } else { of(self, next, fact)? };
                self.bdd.and(holds, rest)
            }
            (&State::Look { look, body, next }, _) => {
                let inside = if look.negated { FALSE } else { of(self, body, fact)? };
                self.unless_overwritten(inside, next, fact, place, depth)
            }
            (&State::Save(slot, next), Fact::Writes | Fact::SavesMark)
                if Some(slot) == self.watched =>
            {
                self.unless_overwritten(
                    (fact == Fact::Writes || place.is_marked).into(),
                    next,
                    fact,
                    place,
                    depth,
                )
            }
            (State::Clear(slots, _), Fact::Writes)
                if self.watched.is_some_and(|it| slots.contains(&it)) =>
            {
                Ok(TRUE)
            }
            (State::Atomic(_), Fact::Passes(250)) => {
                Diagnostic::new("atomic groups nest more than 250 deep")
                    .help("split the pattern")
                    .fail()
            }
            (&State::Atomic(body), Fact::Passes(scopes)) => {
                of(self, body, Fact::Passes(scopes + 1))
            }
            (State::Commit(_), SUCCEEDS) => Ok(TRUE),
            (&State::Commit(next), Fact::Passes(scopes)) => {
                of(self, next, Fact::Passes(scopes - 1))
            }
            (
                &(State::Iterate(_, next)
                | State::Save(_, next)
                | State::Clear(_, next)
                | State::Atomic(next)
                | State::Commit(next)),
                _,
            ) => of(self, next, fact),
            (State::Recall(_), _) => Diagnostic::new("a look-behind depends on a back-reference")
                .help("spell out what it is to match")
                .fail(),
            (State::Read(..), _) => unreachable!("it is no empty move"),
        }
    }

    /// A fact about the watched slot: `value`, unless the run from `next` writes the slot again.
    fn unless_overwritten(
        &mut self,
        value: Formula,
        next: StateId,
        fact: Fact,
        place: Place,
        depth: usize,
    ) -> Result<Formula> {
        let later = self.value_at_depth(next, fact, place, depth)?;
        if value == FALSE {
            return Ok(later);
        }
        let writes = self.value_at_depth(next, Fact::Writes, place, depth)?;
        self.bdd.choose(writes, later, value)
    }
}
