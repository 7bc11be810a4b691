//! Characters as codes such as `\x20`, in formats that have no quotes of their own.

use std::fmt::Write;

use super::is_visible;
use crate::automaton::Symbol;

fn push_code(out: &mut String, code: Symbol) {
    let written = match code {
        0..=0xFF => write!(out, r"\x{code:02X}"),
        0x100..=0xFFFF => write!(out, r"\u{code:04X}"),
        _ => write!(out, r"\U{code:08X}"),
    };
    written.expect("a string takes any text");
}

/// `text` with codes such as `\x20` for blanks, backslashes, what does not show, and the `special` characters.
pub(crate) fn encode(text: &str, special: &str) -> String {
    let mut out = String::new();
    for letter in text.chars() {
        if is_visible(letter.into()) && letter != '\\' && !special.contains(letter) {
            out.push(letter);
        } else {
            push_code(&mut out, letter.into());
        }
    }
    out
}

/// The character whose code `text` begins with, and the length of the code.
pub(crate) fn leading_code(text: &str) -> Option<(char, usize)> {
    let length = [(r"\x", 4), (r"\u", 6), (r"\U", 10)]
        .into_iter()
        .find(|(mark, _)| text.starts_with(mark))?
        .1;
    let digits = text
        .get(2..length)
        .filter(|digits| digits.bytes().all(|digit| digit.is_ascii_hexdigit()))?;
    Some((char::from_u32(u32::from_str_radix(digits, 16).ok()?)?, length))
}

/// Undoes [`encode`]. Any other backslash stands for itself.
pub(crate) fn decode(mut text: &str) -> String {
    let mut out = String::new();
    while let Some(first) = text.chars().next() {
        let (letter, length) = leading_code(text).unwrap_or((first, first.len_utf8()));
        out.push(letter);
        text = &text[length..];
    }
    out
}
