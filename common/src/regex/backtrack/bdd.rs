//! Boolean formulas as reduced ordered binary decision diagrams (Bryant, 1986).
//!
//! A formula is a constant or a *decision*: a test of its least variable, with a formula for each
//! answer. Equal formulas have one id, so a construction whose states hold formulas meets finitely
//! many.

use hashbrown::HashMap;

use super::work::{Budget, IndexSet, deeper, intern};
use crate::automaton::Result;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Formula(u32);

pub(super) const FALSE: Formula = Formula(0);
pub(super) const TRUE: Formula = Formula(1);

impl From<bool> for Formula {
    fn from(value: bool) -> Self {
        Self(value.into())
    }
}

pub(super) type Variable = u32;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Decision {
    pub variable: Variable,
    /// What remains where the variable is true, and where it is false.
    pub then: Formula,
    pub otherwise: Formula,
}

pub(super) struct Bdd<'a> {
    /// The decision of each formula. That of a constant is on a variable after all others.
    decisions: IndexSet<Decision>,
    /// The results of [`Self::if_then_else`] so far.
    computed: HashMap<[Formula; 3], Formula>,
    budget: &'a Budget,
}

impl<'a> Bdd<'a> {
    pub fn new(budget: &'a Budget) -> Self {
        let constant = |value| Decision { variable: Variable::MAX, then: value, otherwise: value };
        let decisions = IndexSet::from_iter([constant(FALSE), constant(TRUE)]);
        Self { decisions, computed: HashMap::new(), budget }
    }

    pub fn variable(&mut self, variable: Variable) -> Formula {
        self.decide(Decision { variable, then: TRUE, otherwise: FALSE })
    }

    /// The decision on the least variable of a formula, unless it is constant.
    pub fn top(&self, formula: Formula) -> Option<Decision> {
        (formula != FALSE && formula != TRUE).then(|| self.decision(formula))
    }

    fn decision(&self, formula: Formula) -> Decision {
        self.decisions[formula.0 as usize]
    }

    /// The variable must be less than those of both formulas.
    pub fn decide(&mut self, decision: Decision) -> Formula {
        if decision.then == decision.otherwise {
            return decision.then;
        }
        Formula(intern(&mut self.decisions, decision))
    }

    pub fn not(&mut self, formula: Formula) -> Result<Formula> {
        self.if_then_else(formula, FALSE, TRUE)
    }

    pub fn and(&mut self, left: Formula, right: Formula) -> Result<Formula> {
        self.if_then_else(left, right, FALSE)
    }

    pub fn or(&mut self, left: Formula, right: Formula) -> Result<Formula> {
        self.if_then_else(left, TRUE, right)
    }

    pub fn xor(&mut self, left: Formula, right: Formula) -> Result<Formula> {
        let opposite = self.not(right)?;
        self.if_then_else(left, opposite, right)
    }

    pub fn if_then_else(
        &mut self,
        test: Formula,
        then: Formula,
        otherwise: Formula,
    ) -> Result<Formula> {
        self.apply([test, then, otherwise], 0)
    }

    fn apply(&mut self, operands: [Formula; 3], depth: usize) -> Result<Formula> {
        match operands {
            [TRUE, result, _] | [FALSE, _, result] | [result, TRUE, FALSE] => return Ok(result),
            [_, then, otherwise] if then == otherwise => return Ok(then),
            _ => {}
        }
        if let Some(&known) = self.computed.get(&operands) {
            return Ok(known);
        }
        self.budget.spend(1)?;
        // Shannon's expansion, on the least variable of the three.
        let tops = operands.map(|operand| self.decision(operand));
        let variable = tops[0].variable.min(tops[1].variable).min(tops[2].variable);
        let mut if_true = operands;
        let mut if_false = operands;
        for (index, top) in tops.into_iter().enumerate() {
            if top.variable == variable {
                if_true[index] = top.then;
                if_false[index] = top.otherwise;
            }
        }
        let depth = deeper(depth)?;
        let then = self.apply(if_true, depth)?;
        let otherwise = self.apply(if_false, depth)?;
        let result = self.decide(Decision { variable, then, otherwise });
        self.computed.insert(operands, result);
        Ok(result)
    }
}
