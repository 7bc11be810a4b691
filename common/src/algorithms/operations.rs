//! The operations on languages that need nothing but their operands, by name.

use super::combine::{concat, prefixes, reverse, star, suffixes, union};
use super::pairing::product_of_dfas;
use super::product::{complement, intersect, minus, xor};
use super::quotient::{left_quotient, right_quotient};
use super::shuffle::shuffle;
use super::{reduce, remove_epsilon, trim};
use crate::automaton::{Dfa, Diagnostic, Limits, Named, Nfa, Result, named};

named! {
    /// An operation on two automata.
    #[non_exhaustive]
    pub enum BinaryOp {
        /// The words of either.
        Union = "union",
        /// The words of both.
        Intersect = "intersect",
        /// The words of the first that the second does not have.
        Minus = "minus",
        /// The words of just one of the two.
        Xor = "xor",
        /// A word of the first, and then one of the second.
        Concat = "concat",
        /// A word of the first and one of the second, interleaved.
        Shuffle = "shuffle",
        /// The words of the first, less a beginning that is a word of the second.
        LeftQuotient = "left-quotient",
        /// The words of the first, less an ending that is a word of the second.
        RightQuotient = "right-quotient",
    }
}

impl BinaryOp {
    /// Fails if the automata have different units.
    pub fn apply(self, first: &Nfa, second: &Nfa, limits: &Limits) -> Result<Nfa> {
        match self {
            Self::Union => union(first, second, limits),
            Self::Intersect => intersect(first, second, limits),
            Self::Minus => minus(first, second, limits),
            Self::Xor => Ok(xor(first, second, limits)?.into()),
            Self::Concat => concat(first, second, limits),
            Self::Shuffle => shuffle(first, second, limits),
            Self::LeftQuotient => left_quotient(first, second, limits),
            Self::RightQuotient => right_quotient(first, second, limits),
        }
    }

    /// Whether [`Self::product`] can do it.
    pub fn has_product(self) -> bool {
        self.truth_table().is_some()
    }

    /// The textbook's product of two DFAs, with the reachable pairs as its states, named `(p,q)`.
    pub fn product(self, first: &Nfa, second: &Nfa, limits: &Limits) -> Result<Dfa> {
        match self.truth_table() {
            Some(accepts) => product_of_dfas([first, second], accepts, limits),
            None => Diagnostic::new(format!("{} is no product of DFAs", self.name())).fail(),
        }
    }

    /// Whether a word is in the result, given only whether it is in each operand.
    fn truth_table(self) -> Option<fn(bool, bool) -> bool> {
        match self {
            Self::Union => Some(|first, second| first || second),
            Self::Intersect => Some(|first, second| first && second),
            Self::Minus => Some(|first, second| first && !second),
            Self::Xor => Some(|first, second| first != second),
            _ => None,
        }
    }
}

named! {
    /// An operation on one automaton. Those that need more, such as [`Nfa::near`], are methods of [`Nfa`].
    #[non_exhaustive]
    pub enum UnaryOp {
        /// Any number of words, one after another.
        Star = "star",
        /// The words backwards.
        Reverse = "reverse",
        /// All other words, over the declared alphabet or else the whole unit.
        Complement = "complement",
        /// The beginnings of the words.
        Prefixes = "prefixes",
        /// The endings of the words.
        Suffixes = "suffixes",
        /// The same words, without empty moves.
        RemoveEpsilon = "remove-epsilon",
        /// The same words, without unreachable and dead states.
        Trim = "trim",
        /// The same words, in a smaller NFA: states that behave alike become one.
        Reduce = "reduce",
    }
}

impl UnaryOp {
    /// Fails only at one of the `limits`.
    pub fn apply(self, nfa: &Nfa, limits: &Limits) -> Result<Nfa> {
        Ok(match self {
            Self::Star => star(nfa),
            Self::Reverse => reverse(nfa),
            Self::Complement => complement(nfa, limits)?.into(),
            Self::Prefixes => prefixes(nfa),
            Self::Suffixes => suffixes(nfa),
            Self::RemoveEpsilon => remove_epsilon(nfa, limits)?,
            Self::Trim => trim(nfa),
            Self::Reduce => reduce(nfa, limits)?,
        })
    }
}
