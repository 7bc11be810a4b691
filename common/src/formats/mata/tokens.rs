//! From text to lines of tokens.

use std::borrow::Cow;

use crate::automaton::{Diagnostic, Result};
use crate::text::codes::encode;

#[derive(Clone, Copy)]
pub(super) struct Token<'a> {
    /// As it is written, but without its quotes.
    pub text: &'a str,
    /// A quoted token is plain text, and never an operator, a key or a constant.
    pub is_quoted: bool,
}

impl<'a> Token<'a> {
    /// The text if it is not quoted, and else none.
    pub fn bare(&self) -> &'a str {
        if self.is_quoted { "" } else { self.text }
    }

    /// The name that the token stands for. A quote is all that can be escaped.
    pub fn name(&self) -> Cow<'a, str> {
        if self.is_quoted { self.text.replace("\\\"", "\"").into() } else { self.text.into() }
    }

    /// The token as a field, in which codes such as `\x20` are read and `()` is the empty move.
    pub fn field(&self) -> Cow<'a, str> {
        if self.is_quoted { encode(&self.name(), "()").into() } else { self.text.into() }
    }
}

pub(super) struct Lines<'a> {
    text: &'a str,
    lines: std::str::Lines<'a>,
    /// The number of the last line that was read.
    pub number: usize,
}

impl<'a> Lines<'a> {
    pub fn new(text: &'a str) -> Self {
        Self { text, lines: text.lines(), number: 0 }
    }

    /// Reads a line that has tokens, with those that a backslash joins to it. Returns whether there
    /// was one. Operators are tokens of their own after a key of states, or with `has_formulas`.
    pub fn take(&mut self, has_formulas: bool, tokens: &mut Vec<Token<'a>>) -> Result<bool> {
        tokens.clear();
        while let Some(line) = self.lines.next() {
            self.number += 1;
            let continued = line.trim_end().strip_suffix('\\');
            let known = tokens.len();
            self.split(continued.unwrap_or(line), has_formulas, tokens)?;
            if continued.is_none() && tokens.len() > known {
                break;
            }
        }
        Ok(!tokens.is_empty())
    }

    fn split(&self, line: &'a str, has_formulas: bool, tokens: &mut Vec<Token<'a>>) -> Result<()> {
        let mut rest = line.trim_ascii_start();
        let mut has_formulas = has_formulas || names_states(tokens);
        while !rest.is_empty() && !rest.starts_with('#') {
            let is_operator = |byte: u8| has_formulas && b"()&|!".contains(&byte);
            let ends_token =
                |byte: u8| byte.is_ascii_whitespace() || byte == b'#' || is_operator(byte);
            let is_quoted = rest.starts_with('"');
            let length = if is_quoted {
                self.quoted_length(rest)?
            } else {
                rest.bytes().position(ends_token).unwrap_or(rest.len()).max(1)
            };
            let text = if is_quoted { &rest[1..length - 1] } else { &rest[..length] };
            tokens.push(Token { text, is_quoted });
            has_formulas |= tokens.len() == 1 && names_states(tokens);
            rest = rest[length..].trim_ascii_start();
        }
        Ok(())
    }

    fn quoted_length(&self, rest: &str) -> Result<usize> {
        let bytes = rest.as_bytes();
        let mut at = 1;
        while at < bytes.len() && bytes[at] != b'"' {
            at += if bytes[at] == b'\\' { 2 } else { 1 };
        }
        let what = match at {
            _ if at >= bytes.len() => "this quote is not closed",
            1 => "a name is empty",
            _ => return Ok(at + 1),
        };
        Diagnostic::new(what)
            .at_part(self.text, rest)
            .help(r#"write a name between two quotes, with \" for a quote in it"#)
            .fail()
    }
}

fn names_states(tokens: &[Token]) -> bool {
    tokens.first().is_some_and(|key| matches!(key.bare(), "%Initial" | "%Final"))
}
