//! Look-around in an automaton.

use crate::automaton::StateId;
use crate::regex::syntax::ast::Look;

/// An empty move that depends on whether an accepting state can be reached from `body`.
#[derive(Clone, Copy, Default)]
pub(in crate::regex) struct Guard {
    pub from: StateId,
    pub to: StateId,
    pub look: Look,
    pub body: StateId,
    /// The length of the body's longest match, if it has one.
    pub longest: Option<u32>,
}
