//! The format of the Mata library: `%` keys, and then `from symbol to` lines. In `@NFA-bits`, a
//! formula over bits stands in place of the symbol.

mod bits;
mod formula;
mod read;
mod states;
mod tokens;
mod write;

pub(super) use read::read;
pub(super) use write::write;
