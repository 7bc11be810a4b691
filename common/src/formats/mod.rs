//! Automata as text: the JSON format, pictures, explanations, patterns, code, and other tools' files.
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
mod caption;
pub mod code;
mod convert;
mod detect;
pub mod dot;
mod ere;
pub mod explain;
mod interner;
mod jflap;
pub mod json;
mod layout;
mod markup;
mod mata;
mod mermaid;
pub mod pattern;
mod sketch;
mod spelling;
pub mod summary;
mod table;
mod tikz;
mod timbuk;
pub mod tokens;

pub use att::write_symbols;
pub use convert::{ReadOptions, read, write};
pub use detect::{Format, wrong_kind};
