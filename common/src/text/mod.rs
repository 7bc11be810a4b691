//! Text as people save and read it: encodings, and the spelling of symbols, labels and words.
//!
//! ```
//! use statepipe_common::text::{decode, quote};
//!
//! let text = decode(b"\xFF\xFEa\0\r\0\n\0")?;
//! assert_eq!(quote(text.as_bytes()), r#""a\n""#);
//! # Ok::<(), statepipe_common::Error>(())
//! ```

mod atom;
pub(crate) mod caption;
mod class;
pub(crate) mod codes;
pub(crate) mod compact;
mod encoding;
pub(crate) mod label;
pub(crate) mod markup;
pub(crate) mod maths;
mod named;
pub(crate) mod scanner;
pub(crate) mod template;
mod word;

pub use encoding::{decode, decoding, utf8_mark};
pub use word::{json_text, quote, show, spell};

pub(crate) use atom::Atom;
pub(crate) use class::{
    bracket, escape, is_comma_list, is_visible, members_with, parse_class, posix_class, set_of,
    textbook_symbol, visible_characters,
};
pub(crate) use markup::xml;
pub(crate) use named::{cover_with_names, shortest_class, word_characters};
pub(crate) use word::cite;
pub(crate) use word::{find_word, is_blank, shorten, symbols};

/// Where `part` begins in `text`, of which it is a slice.
pub(crate) fn offset(text: &str, part: &str) -> usize {
    part.as_ptr().addr() - text.as_ptr().addr()
}
