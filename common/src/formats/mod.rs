//! Automata in files: the JSON format, and the formats of other tools.
//!
//! [`read`] and [`write()`] convert between the [`Format`]s.
//!
//! ```
//! use statepipe_common::formats::{self, Format, ReadOptions};
//! use statepipe_common::Limits;
//!
//! let table = "      a  b\n-> p  q  p\n*  q  -  q\n";
//! let limits = Limits::default();
//! let automaton = formats::read(table, &ReadOptions::default(), &limits, &mut vec![])?;
//! let mut att = Vec::new();
//! formats::write(&automaton, Format::Att, &limits, &mut vec![], &mut att)?;
//! assert!(att.starts_with(b"0\t1\ta\ta\n"));
//! # Ok::<(), statepipe_common::Error>(())
//! ```

mod att;
mod convert;
mod detect;
pub mod dot;
mod drawing;
mod format;
mod grammar;
mod interner;
mod jflap;
mod job;
mod json;
mod labels;
mod mata;
mod parts;
mod raw;
mod slips;
mod spelling;
mod table;
mod timbuk;
mod typed;

pub use convert::{WriteOptions, read, write};
pub(crate) use detect::is_dot;
pub use format::Format;
pub use job::ReadOptions;
