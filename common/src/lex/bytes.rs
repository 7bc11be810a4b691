//! Lex files that are not UTF-8.
//!
//! To flex a file is bytes, whatever code page its comments and strings are in. So each byte that is
//! not UTF-8 is carried as one of the last 128 characters, which are for private use.

use crate::automaton::Result;
use crate::text;

const BASE: u32 = 0x10_FF00;

/// The byte that `letter` carries.
pub(super) fn carried(letter: char) -> Option<u8> {
    u32::from(letter).checked_sub(BASE).filter(|&byte| byte >= 0x80).map(|byte| byte as u8)
}

impl super::Lexer {
    /// The text of a lex file, in any code page that extends ASCII, or in UTF-16.
    pub fn decode(bytes: &[u8]) -> Result<String> {
        if bytes.contains(&0) {
            return Ok(text::decode(bytes)?.into_owned());
        }
        let carry = |&byte: &u8| char::from_u32(BASE + u32::from(byte));
        let mut carrying = String::with_capacity(bytes.len());
        for chunk in bytes.utf8_chunks() {
            for letter in chunk.valid().chars() {
                if carried(letter).is_some() {
                    carrying.extend(letter.to_string().as_bytes().iter().filter_map(carry));
                } else {
                    carrying.push(letter);
                }
            }
            carrying.extend(chunk.invalid().iter().filter_map(carry));
        }
        Ok(text::decode(carrying.as_bytes())?.into_owned())
    }
}

/// The bytes that `text` stands for.
pub(crate) fn encode(text: &str) -> Vec<u8> {
    let mut bytes = Vec::with_capacity(text.len());
    for letter in text.chars() {
        match carried(letter) {
            Some(byte) => bytes.push(byte),
            None => bytes.extend(letter.encode_utf8(&mut [0; 4]).bytes()),
        }
    }
    bytes
}
