//! What the filters share: flags, input, output, messages and exit codes.
//!
//! This is not a library for other programs, and may change in any release. Use `statepipe-common`.

#![expect(missing_docs, reason = "only the filters use these items")]

mod console;
pub mod exchange;
mod explain;
mod filter;
mod flags;
pub mod graphviz;
mod input;
mod lists;
mod manual;
mod operands;
mod output;
mod pattern;
mod system;
mod usage;
mod wording;

pub use explain::{Explain, ExplainFormat};
pub use filter::{Filter, Status, main, main_with_help};
pub use flags::{Labels, Strict};
pub use input::{Input, Source};
pub use lists::PatternFile;
pub use operands::Operands;
pub use output::reader_has_gone;
pub use pattern::PatternFlags;
pub use wording::{choice, choice_among, possible_value, wording, wording_for_class};
