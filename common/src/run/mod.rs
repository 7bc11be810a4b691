//! Running automata on text: single words, streams of lines, and tokens.

mod bits;
mod fused;
mod lazy;
mod lines;
mod matcher;
mod scan;
mod table;
pub mod tokens;
mod trace;

pub use lines::{Factor, LineEnds, LineTable, LineWalker};
pub use matcher::Matcher;
pub use scan::{Progress, Token, TokenKind, Tokenizer, Tokens};
pub use trace::Trace;

pub(crate) use table::ByteTable;
