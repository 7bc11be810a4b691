//! The alternatives of a label, before it is known what a step of the automaton reads.

use super::{cite, parse_class, shorten};
use crate::automaton::{Alphabet, Diagnostic, Remedy, Result, Symbol, SymbolSet, Unit, hint};

/// One alternative of a label.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Atom {
    Empty,
    /// One character, or a whole word. It is not empty.
    Text(String),
    /// One symbol out of several, in the syntax of patterns.
    Class(String),
}

/// Among words, a class stands for its characters as words, if it has no more than these.
const LARGEST_CLASS_OF_WORDS: usize = 1024;

impl Atom {
    pub fn as_word(&self) -> Option<&str> {
        match self {
            Self::Text(text) if text.chars().nth(1).is_some() => Some(text),
            _ => None,
        }
    }

    pub fn words(&self) -> Result<Vec<String>> {
        Ok(match self {
            Self::Empty => Vec::new(),
            Self::Text(text) => vec![text.clone()],
            Self::Class(class) => match parse_class(class, Unit::Char)? {
                set if set.len() <= LARGEST_CLASS_OF_WORDS => {
                    set.iter().filter_map(char::from_u32).map(String::from).collect()
                }
                _ => {
                    return Diagnostic::new(format!(
                        "the class {} is too large to stand beside labels that are whole words",
                        shorten(class, 40)
                    ))
                    .help("list its members, or fix the labels that have several characters")
                    .fail();
                }
            },
        })
    }

    /// The symbols. The empty move has none.
    pub fn symbols(&self, alphabet: &Alphabet) -> Result<SymbolSet> {
        let unit = alphabet.unit();
        let unfit = |text: &str| {
            Diagnostic::new(format!("the label {} is not one {unit} of the alphabet", cite(text)))
        };
        match self {
            _ if unit == Unit::Symbol => {
                let symbol = |word: &String| {
                    alphabet
                        .symbol(word)
                        .ok_or_else(|| unfit(word).help("add it to the alphabet").into())
                };
                self.words()?.iter().map(symbol).collect()
            }
            Self::Empty => Ok(SymbolSet::default()),
            Self::Class(class) => parse_class(class, unit),
            Self::Text(text) => match text.parse::<char>() {
                Ok(letter) if unit == Unit::Char || letter.is_ascii() => {
                    Ok(SymbolSet::single(Symbol::from(letter)))
                }
                _ => unfit(text)
                    .help(hint![
                        Remedy::LabelUnit.with("symbol"),
                        " takes whole words, and a,b is a choice"
                    ])
                    .help(hint![Remedy::Epsilon.with("TEXT"), " names the empty move"])
                    .fail(),
            },
        }
    }
}
