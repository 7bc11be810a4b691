//! The tokens of DOT, as Graphviz reads them.

use std::ops::Range;
use std::rc::Rc;

use statepipe_common::{Diagnostic, Result};

const KEYWORDS: [&str; 6] = ["strict", "graph", "digraph", "subgraph", "node", "edge"];
const MARKS: [&str; 11] = ["->", "--", "{", "}", "[", "]", "=", ";", ",", ":", "+"];

#[derive(Clone, PartialEq)]
pub struct Id {
    /// Without its quotes or outer angle brackets. Escapes are left as they are, but for `\"`.
    pub text: Rc<str>,
    pub is_html: bool,
    pub line: usize,
}

#[derive(PartialEq)]
pub enum Token {
    /// A mark, or a keyword in lower case.
    Fixed(&'static str),
    Id(Id),
}

pub struct Tokens<'a> {
    text: &'a str,
    at: usize,
    line: usize,
}

fn is_letter(letter: char) -> bool {
    letter.is_ascii_alphabetic() || letter == '_' || !letter.is_ascii()
}

impl<'a> Tokens<'a> {
    pub fn new(text: &'a str) -> Self {
        Self { text, at: 0, line: 1 }
    }

    /// The next token, and where it stands.
    pub fn take(&mut self) -> Result<Option<(Token, Range<usize>)>> {
        self.skip_blanks()?;
        let (start, line, rest) = (self.at, self.line, self.rest());
        let id = |text: &str, is_html| Token::Id(Id { text: text.into(), is_html, line });
        let token = match rest.chars().next() {
            None => return Ok(None),
            Some('"') => id(&self.quoted()?, false),
            Some('<') => id(self.html()?, true),
            Some(first) if is_letter(first) => {
                let word =
                    self.advance_while(|letter| is_letter(letter) || letter.is_ascii_digit());
                let keyword =
                    KEYWORDS.into_iter().find(|keyword| word.eq_ignore_ascii_case(keyword));
                keyword.map_or_else(|| id(word, false), Token::Fixed)
            }
            _ => match MARKS.into_iter().find(|mark| rest.starts_with(mark)) {
                Some(mark) => {
                    self.advance(mark.len());
                    Token::Fixed(mark)
                }
                None => id(self.numeral()?, false),
            },
        };
        Ok(Some((token, start..self.at)))
    }

    /// Takes `mark`, if it comes next.
    pub fn take_mark(&mut self, mark: &str) -> Result<bool> {
        self.skip_blanks()?;
        Ok(self.rest().starts_with(mark) && !self.advance(mark.len()).is_empty())
    }

    fn rest(&self) -> &'a str {
        &self.text[self.at..]
    }

    fn advance(&mut self, length: usize) -> &'a str {
        let taken = &self.rest()[..length];
        self.at += length;
        self.line += taken.matches('\n').count();
        taken
    }

    fn advance_while(&mut self, test: impl Fn(char) -> bool) -> &'a str {
        self.advance(self.rest().find(|letter| !test(letter)).unwrap_or(self.rest().len()))
    }

    fn error(&self, what: &str, help: &str) -> Diagnostic {
        Diagnostic::new(what).at(self.text, self.at..self.at + 1).help(help)
    }

    fn skip_blanks(&mut self) -> Result<()> {
        loop {
            self.advance_while(|letter| letter.is_ascii_whitespace());
            if self.rest().starts_with("//") || self.rest().starts_with('#') {
                self.advance_while(|letter| letter != '\n');
            } else if let Some(comment) = self.rest().strip_prefix("/*") {
                let unclosed = || self.error("this comment is not closed", "end it with */");
                self.advance(comment.find("*/").ok_or_else(unclosed)? + "/**/".len());
            } else {
                return Ok(());
            }
        }
    }

    /// A string, and those that `+` joins to it.
    fn quoted(&mut self) -> Result<String> {
        let mut text = String::new();
        loop {
            let unclosed = || {
                self.error(
                    "this string is not closed",
                    r#"end it with ", and write \" for a quote in it"#,
                )
            };
            let mut letters = self.rest().char_indices().skip(1);
            let end = loop {
                match letters.next().ok_or_else(unclosed)? {
                    (end, '"') => break end,
                    (_, '\\') => match letters.next().ok_or_else(unclosed)?.1 {
                        '\n' => {}
                        '"' => text.push('"'),
                        escaped => text.extend(['\\', escaped]),
                    },
                    (_, letter) => text.push(letter),
                }
            };
            self.advance(end + 1);
            let after = (self.at, self.line);
            if !(self.take_mark("+")? && self.skip_blanks().is_ok() && self.rest().starts_with('"'))
            {
                (self.at, self.line) = after;
                return Ok(text);
            }
        }
    }

    fn html(&mut self) -> Result<&'a str> {
        let mut depth = 0;
        let closes = |byte| {
            depth += isize::from(byte == b'<') - isize::from(byte == b'>');
            depth == 0
        };
        let unclosed = || self.error("this HTML label is not closed", "balance its < and >");
        let end = self.rest().bytes().position(closes).ok_or_else(unclosed)?;
        Ok(&self.advance(end + 1)[1..end])
    }

    /// Graphviz would cut `1a` into two ids. That is never meant, so it is refused.
    fn numeral(&mut self) -> Result<&'a str> {
        let start = self.at;
        self.advance(usize::from(self.rest().starts_with('-')));
        let digits = self.advance_while(|letter| letter.is_ascii_digit() || letter == '.');
        if digits.parse::<f64>().is_err() || self.rest().starts_with(is_letter) {
            self.at = start;
            return self
                .error(
                    "this is not valid DOT",
                    "put quotes round an id that is not a plain name or number",
                )
                .fail();
        }
        Ok(&self.text[start..self.at])
    }
}
