//! Running automata on text: single words, streams of lines, and tokens.
//!
//! ```
//! use statepipe_common::run::Matcher;
//! use statepipe_common::{Limits, Nfa};
//!
//! let nfa = Nfa::from_pattern("[0-9]+")?;
//! let matcher = Matcher::new(&nfa, &Limits::default())?;
//! assert!(matcher.accepts(b"2024") && !matcher.accepts(b"MMXXIV"));
//! # Ok::<(), statepipe_common::Error>(())
//! ```

mod bits;
mod fused;
mod lazy;
mod lines;
mod matcher;
mod scan;
mod stream;
mod table;
mod tokens;
mod trace;

pub use lines::{Factor, LineEnds, LineTable, LineWalker};
pub use matcher::Matcher;
pub use scan::{Token, TokenKind, Tokenizer};
pub use stream::TokenStream;
pub use tokens::TokenPrinter;
pub use trace::Trace;

pub(crate) use table::ByteTable;
pub(crate) use tokens::shown_name;
