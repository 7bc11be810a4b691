//! From expressions to automata.

pub(super) mod captures;
pub(super) mod derivatives;
pub(super) mod expr;
pub(crate) mod followpos;
pub(super) mod intersection;
pub(super) mod look;
mod shape;
pub(crate) mod thompson;
pub(crate) mod tree;
