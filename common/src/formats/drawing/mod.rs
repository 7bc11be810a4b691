//! Drawings. DOT, Mermaid and TikZ all become one [`graph::Drawing`], in which [`roles`] finds the
//! states, the starts and the accepting states.

pub(super) mod comments;
pub(super) mod graph;
pub(super) mod mermaid;
pub(super) mod roles;
pub(super) mod tikz;
