//! The JSON format that the filters pass down a pipe.
//!
//! ```
//! use statepipe_common::{Limits, formats::json};
//!
//! let typed = r#"{"start": "A", "accept": ["B"], "transitions": [["A", "[0-9]", "B"]]}"#;
//! let automaton = json::read(typed, &Limits::default(), &mut Vec::new())?;
//! let mut written = Vec::new();
//! json::write(&automaton, &mut written)?;
//! assert!(String::from_utf8_lossy(&written).contains(r#"[0, "[0-9]", 1]"#));
//! # Ok::<(), statepipe_common::Error>(())
//! ```

mod assemble;
mod document;
mod kind;
mod layout;
mod line;
mod padded;
mod read;
mod stream;
mod syntax;
mod write;

pub use kind::require_dfa;
pub(super) use read::read_with;
pub use read::{read, read_from};
pub use write::write;
