//! Bounds on what a construction may use.

use std::fmt;
use std::sync::Arc;

use super::{Error, LimitKind, Result};

/// The numbers of states, and the indexes into arrays of them, are 32 bits wide. These two ceilings keep
/// them from overflowing.
const MOST_STATES: usize = 1 << 31;
/// A little less than 2³² entries of four bytes.
const MOST_MEMORY: u64 = 15 << 30;

/// How large a construction may grow before it stops with [`Error::Limit`].
#[derive(Clone)]
#[non_exhaustive]
pub struct Limits {
    /// The most states that an automaton may have.
    pub max_states: usize,
    /// The most bytes of working data that a construction may hold.
    pub max_memory: usize,
    /// Called now and then with the number of states made so far.
    pub progress: Option<Arc<dyn Fn(usize) + Send + Sync>>,
}

impl Default for Limits {
    fn default() -> Self {
        Self { max_states: 5_000_000, max_memory: 1 << 30, progress: None }
    }
}

impl fmt::Debug for Limits {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        write!(out, "Limits({} states, {} bytes)", self.max_states, self.max_memory)
    }
}

impl Limits {
    /// Tighter limits, for an attempt that has a fallback.
    pub(crate) fn at_most(&self, states: usize, memory: usize) -> Self {
        let (max_states, max_memory) = (self.max_states.min(states), self.max_memory.min(memory));
        Self { max_states, max_memory, progress: None }
    }

    /// Fails with [`Error::Limit`] if an automaton with this number of states is too large.
    #[inline]
    pub fn check_states(&self, states: usize) -> Result<()> {
        let limit = self.max_states.min(MOST_STATES);
        if states <= limit {
            return Ok(());
        }
        Err(Error::exceeds(
            LimitKind::States,
            limit as u64,
            format_args!("the automaton needs more than {limit} states"),
        ))
    }

    /// Fails with [`Error::Limit`] if working data of this size is too much.
    #[inline]
    pub fn check_memory(&self, bytes: usize) -> Result<()> {
        let limit = MOST_MEMORY.min(self.max_memory as u64);
        if bytes as u64 <= limit {
            return Ok(());
        }
        let (amount, unit) = if limit >= 1 << 20 { (limit >> 20, "MiB") } else { (limit, "bytes") };
        Err(Error::exceeds(
            LimitKind::Memory,
            limit,
            format_args!("the work needs more than {amount} {unit}"),
        ))
    }

    /// Checks both limits in step number `step` of a construction, and reports progress.
    #[inline]
    pub(crate) fn check_step(&self, step: usize, states: usize, bytes: usize) -> Result<()> {
        if let (0, Some(report)) = (step % 1024, &self.progress) {
            report(states);
        }
        self.check_states(states)?;
        self.check_memory(bytes)
    }
}
