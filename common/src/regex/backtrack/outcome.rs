//! What a run from a state will do, as a formula about the text that is not yet read.
//!
//! A variable stands for a [`Fact`] about the run from some state at the current position. Reading a
//! symbol replaces each variable with a formula about the next position: its *derivative*. The text
//! that was read is summed up in the [`BackwardFacts`], which are about the states that read
//! backwards. Look-around can so nest in any way.
//!
//! To compare groups, one slot is *watched* and one position of the text is *marked*. Whether the
//! slot ends up at the mark is then a fact like the others.

use hashbrown::HashMap;

use super::bdd::{Bdd, Decision, FALSE, Formula, TRUE, Variable};
use super::program::{Program, Slot, State};
use super::work::{Budget, IndexSet, deeper, intern};
use crate::automaton::{Diagnostic, Result, StateId};

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Fact {
    /// The run reaches the end of its scope, and then of the given number of scopes round that one.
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

/// The state in the high 24 bits, and the code of the fact in the low 8.
fn variable(state: StateId, fact: Fact) -> Variable {
    state.0 << 8 | fact.code()
}

/// The state that a variable is about.
pub(super) fn state_of(variable: Variable) -> StateId {
    StateId(variable >> 8)
}

fn fact_of(variable: Variable) -> Fact {
    let code = variable as u8;
    Fact::SIMPLE.get(usize::from(code)).copied().unwrap_or_else(|| Fact::Passes(code - 2))
}

/// What each state that reads backwards would do at a position, as an index of
/// `Outcomes::backward_facts`. The default is for the start of the text, where they all fail.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub(super) struct BackwardFacts(u32);

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct BackwardFact {
    variable: Variable,
    /// A formula, since a look-behind may have a look-ahead in it.
    value: Formula,
}

/// All that a derivative needs to know of a position in the text.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Position {
    behind: BackwardFacts,
    class: Option<u32>,
    is_marked: bool,
}

impl Position {
    pub fn new(behind: BackwardFacts, class: Option<usize>) -> Self {
        Self { behind, class: class.map(|class| class as u32), is_marked: false }
    }

    pub fn marked_if(self, is_marked: bool) -> Self {
        Self { is_marked, ..self }
    }

    /// The class of the next symbol, or `None` at the end.
    pub fn class(self) -> Option<usize> {
        self.class.map(|class| class as usize)
    }
}

pub(super) struct Outcomes<'a> {
    program: &'a Program,
    watched: Option<Slot>,
    budget: &'a Budget,
    pub bdd: Bdd<'a>,
    backward_states: Vec<StateId>,
    /// Each list is in the order of its variables, and leaves out those that are false.
    backward_facts: IndexSet<Vec<BackwardFact>>,
    // The results of the methods so far.
    values: HashMap<(Variable, Position), Formula>,
    derivatives: HashMap<(Formula, Position), Formula>,
    facts_after: HashMap<Position, BackwardFacts>,
}

impl<'a> Outcomes<'a> {
    pub fn new(program: &'a Program, watched: Option<Slot>, budget: &'a Budget) -> Self {
        let is_backward = |&state: &StateId| matches!(program.states[state], State::ReadBack(..));
        Self {
            program,
            watched,
            budget,
            bdd: Bdd::new(budget),
            backward_states: (0..program.states.len())
                .map(StateId::new)
                .filter(is_backward)
                .collect(),
            backward_facts: IndexSet::from_iter([Vec::new()]),
            values: HashMap::new(),
            derivatives: HashMap::new(),
            facts_after: HashMap::new(),
        }
    }

    /// The fact itself, at the current position.
    pub fn fact(&mut self, state: StateId, fact: Fact) -> Formula {
        self.bdd.variable(variable(state, fact))
    }

    /// The derivative of a fact. It fails if that depends on a [`State::BackReference`].
    pub fn value(&mut self, state: StateId, fact: Fact, at: Position) -> Result<Formula> {
        self.value_at_depth(state, fact, at, 0)
    }

    /// At the end of the text, the derivative is true or false.
    pub fn derivative(&mut self, formula: Formula, at: Position) -> Result<Formula> {
        self.derivative_at_depth(formula, at, 0)
    }

    /// The backward facts after the symbol at `at`.
    pub fn facts_after(&mut self, at: Position) -> Result<BackwardFacts> {
        if let Some(&known) = self.facts_after.get(&at) {
            return Ok(known);
        }
        let wanted = if self.watched.is_some() { &Fact::SIMPLE[..] } else { &[SUCCEEDS] };
        self.budget.spend(1 + self.backward_states.len() / 8)?;
        let mut facts = Vec::new();
        for index in 0..self.backward_states.len() {
            let state = self.backward_states[index];
            // Reading back over this symbol leads to `next` at this position.
            if let State::ReadBack(label, next) = self.program.states[state]
                && self.program.reads(label, at.class())
            {
                for &fact in wanted {
                    let value = self.value(next, fact, at)?;
                    if value != FALSE {
                        facts.push(BackwardFact { variable: variable(state, fact), value });
                    }
                }
            }
        }
        let facts = BackwardFacts(intern(&mut self.backward_facts, facts));
        self.facts_after.insert(at, facts);
        Ok(facts)
    }

    fn derivative_at_depth(
        &mut self,
        formula: Formula,
        at: Position,
        depth: usize,
    ) -> Result<Formula> {
        let Some(Decision { variable, then, otherwise }) = self.bdd.top(formula) else {
            return Ok(formula);
        };
        if let Some(&known) = self.derivatives.get(&(formula, at)) {
            return Ok(known);
        }
        self.budget.spend(1)?;
        let depth = deeper(depth)?;
        let test = self.value_at_depth(state_of(variable), fact_of(variable), at, depth)?;
        // A branch that cannot be taken is not worked out.
        let then = if test == FALSE { FALSE } else { self.derivative_at_depth(then, at, depth)? };
        let otherwise =
            if test == TRUE { FALSE } else { self.derivative_at_depth(otherwise, at, depth)? };
        let derivative = self.bdd.if_then_else(test, then, otherwise)?;
        self.derivatives.insert((formula, at), derivative);
        Ok(derivative)
    }

    fn value_at_depth(
        &mut self,
        state: StateId,
        fact: Fact,
        at: Position,
        depth: usize,
    ) -> Result<Formula> {
        if let State::Read(label, next) = self.program.states[state] {
            let reads = self.program.reads(label, at.class());
            return Ok(if reads { self.fact(next, fact) } else { FALSE });
        }
        let key = (variable(state, fact), at);
        if let Some(&known) = self.values.get(&key) {
            return Ok(known);
        }
        self.budget.spend(1)?;
        let value = self.empty_move(state, fact, at, deeper(depth)?)?;
        self.values.insert(key, value);
        Ok(value)
    }

    /// The derivative of a fact about a state that does not read forwards.
    fn empty_move(
        &mut self,
        state: StateId,
        fact: Fact,
        at: Position,
        depth: usize,
    ) -> Result<Formula> {
        let value_of = |this: &mut Self, state, fact| this.value_at_depth(state, fact, at, depth);
        let program = self.program;
        match (&program.states[state], fact) {
            (State::Match, _) => Ok(matches!(fact, Fact::Passes(_)).into()),
            (State::ReadBack(..), _) => {
                let facts = &self.backward_facts[at.behind.0 as usize];
                let found =
                    facts.binary_search_by_key(&variable(state, fact), |known| known.variable);
                let value = found.map_or(FALSE, |index| facts[index].value);
                self.derivative_at_depth(value, at, depth)
            }
            // The first branch that succeeds decides.
            (State::Split(branches), _) => {
                let mut value = FALSE;
                for &branch in branches.iter().rev() {
                    let succeeds = value_of(self, branch, SUCCEEDS)?;
                    if succeeds != FALSE {
                        let own =
                            if fact == SUCCEEDS { TRUE } else { value_of(self, branch, fact)? };
                        value = self.bdd.if_then_else(succeeds, own, value)?;
                    }
                }
                Ok(value)
            }
            (&State::Look { look, body, next }, Fact::Passes(_)) => {
                let matches = value_of(self, body, SUCCEEDS)?;
                let holds = self.bdd.xor(matches, look.negated.into())?;
                let rest = if holds == FALSE { FALSE } else { value_of(self, next, fact)? };
                self.bdd.and(holds, rest)
            }
            // What the body of a look-around saves is kept, unless it had to fail.
            (&State::Look { look, body, next }, _) => {
                let inside = if look.negated { FALSE } else { value_of(self, body, fact)? };
                self.unless_overwritten(inside, next, fact, at, depth)
            }
            (&State::Save(slot, next), Fact::Writes | Fact::SavesMark)
                if Some(slot) == self.watched =>
            {
                let holds_here = fact == Fact::Writes || at.is_marked;
                self.unless_overwritten(holds_here.into(), next, fact, at, depth)
            }
            (State::Clear(slots, _), Fact::Writes)
                if self.watched.is_some_and(|slot| slots.contains(&slot)) =>
            {
                Ok(TRUE)
            }
            // The code of the fact must fit in 8 bits.
            (State::Atomic(_), Fact::Passes(250)) => {
                Diagnostic::new("atomic groups nest more than 250 deep")
                    .help("split the pattern")
                    .fail()
            }
            // Within the group there is one more scope to pass, and after its commit one less.
            (&State::Atomic(body), Fact::Passes(scopes)) => {
                value_of(self, body, Fact::Passes(scopes + 1))
            }
            (State::Commit(_), SUCCEEDS) => Ok(TRUE),
            (&State::Commit(next), Fact::Passes(scopes)) => {
                value_of(self, next, Fact::Passes(scopes - 1))
            }
            (
                &(State::Iterate(_, next)
                | State::Save(_, next)
                | State::Clear(_, next)
                | State::Atomic(next)
                | State::Commit(next)),
                _,
            ) => value_of(self, next, fact),
            (State::BackReference(_), _) => {
                Diagnostic::new("a look-behind depends on a back-reference")
                    .help("spell out what it is to match")
                    .fail()
            }
            (State::Read(..), _) => unreachable!("it is no empty move"),
        }
    }

    /// A fact about the watched slot: `value`, unless the run from `next` writes the slot again.
    fn unless_overwritten(
        &mut self,
        value: Formula,
        next: StateId,
        fact: Fact,
        at: Position,
        depth: usize,
    ) -> Result<Formula> {
        let later = self.value_at_depth(next, fact, at, depth)?;
        if value == FALSE {
            return Ok(later);
        }
        let writes = self.value_at_depth(next, Fact::Writes, at, depth)?;
        self.bdd.if_then_else(writes, later, value)
    }
}
