//! Automata that read lines, their ends included. The crate `statepipe-lines` runs them on files.

mod decoder;
mod dense;
mod early;
mod factors;
mod layout;
mod lazy;

pub use dense::LineTable;
pub use factors::Factor;
pub use lazy::LineWalker;

/// How lines end.
#[derive(Clone, Copy, Debug)]
pub struct LineEnds {
    /// The byte after each line.
    pub terminator: u8,
    /// Whether a carriage return before the terminator belongs to the line end.
    pub strips_return: bool,
}

/// UTF-8 never has this byte. It stands for an invalid one, and is read as U+FFFD.
const STAND_IN: u8 = 0xFF;
