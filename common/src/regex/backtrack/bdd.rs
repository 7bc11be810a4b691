//! Boolean formulas as reduced ordered binary decision diagrams (Bryant, 1986).
//!
//! Equal formulas have one id, so a construction whose states hold formulas meets finitely many.

use hashbrown::HashMap;

use super::work::{Budget, IndexSet, deeper};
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

/// A variable, and the formulas that remain where it is true and where it is false.
pub(super) type Decision = (u32, Formula, Formula);

pub(super) struct Bdd<'a> {
    decisions: IndexSet<Decision>,
    computed: HashMap<[Formula; 3], Formula>,
    budget: &'a Budget,
}

impl<'a> Bdd<'a> {
    pub fn new(budget: &'a Budget) -> Self {
        let constants = [FALSE, TRUE].map(|it| (u32::MAX, it, it));
        Self { decisions: IndexSet::from_iter(constants), computed: HashMap::new(), budget }
    }

    pub fn variable(&mut self, variable: u32) -> Formula {
        self.decide((variable, TRUE, FALSE))
    }

    /// The decision on the least variable of a formula, unless it is constant.
    pub fn top(&self, formula: Formula) -> Option<Decision> {
        (formula.0 > TRUE.0).then(|| self.decisions[formula.0 as usize])
    }

    /// The variable must be less than those of both formulas.
    pub fn decide(&mut self, decision @ (_, then, otherwise): Decision) -> Formula {
        if then == otherwise {
            then
        } else {
            Formula(self.decisions.insert_full(decision).0 as u32)
        }
    }

    pub fn not(&mut self, formula: Formula) -> Result<Formula> {
        self.choose(formula, FALSE, TRUE)
    }

    pub fn and(&mut self, left: Formula, right: Formula) -> Result<Formula> {
        self.choose(left, right, FALSE)
    }

    pub fn or(&mut self, left: Formula, right: Formula) -> Result<Formula> {
        self.choose(left, TRUE, right)
    }

    pub fn xor(&mut self, left: Formula, right: Formula) -> Result<Formula> {
        let opposite = self.not(right)?;
        self.choose(left, opposite, right)
    }

    /// If-then-else.
    pub fn choose(&mut self, test: Formula, then: Formula, otherwise: Formula) -> Result<Formula> {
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
        let tops = operands.map(|it| self.decisions[it.0 as usize]);
        let least = tops[0].0.min(tops[1].0).min(tops[2].0);
        let (mut then, mut otherwise) = (operands, operands);
        for (index, top) in tops.into_iter().enumerate().filter(|(_, top)| top.0 == least) {
            (_, then[index], otherwise[index]) = top;
        }
        let depth = deeper(depth)?;
        let decision = (least, self.apply(then, depth)?, self.apply(otherwise, depth)?);
        let result = self.decide(decision);
        self.computed.insert(operands, result);
        Ok(result)
    }
}
