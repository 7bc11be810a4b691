//! JFLAP's XML. Versions 4 to 8 are read, and version 7 is written.

mod read;
mod rules;
mod write;
mod xml;

pub(super) use read::read;
pub(super) use write::write;
