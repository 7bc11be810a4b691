//! Words: from text to symbols and back.

use super::class::escape;
use super::shortest_class;
use crate::automaton::{Alphabet, REPLACEMENT, Symbol, SymbolSet, Unit};

/// Whether `byte` parts the words in a line for a [`Unit::Symbol`] automaton.
pub(crate) fn is_blank(byte: u8) -> bool {
    byte == b' ' || byte == b'\t'
}

/// The symbol for a word in a line. A line cannot hold a word with blanks, so `_` stands for them.
pub(crate) fn find_word(alphabet: &Alphabet, text: &[u8]) -> Option<Symbol> {
    let text = str::from_utf8(text).ok()?;
    let exact = alphabet.symbol(text);
    if exact.is_some() || !text.contains('_') {
        return exact;
    }
    let spelled = alphabet.words().iter().position(|word| without_blanks(word) == text)?;
    Some(spelled as Symbol)
}

fn without_blanks(word: &str) -> String {
    word.replace([' ', '\t'], "_")
}

/// The steps of `text`: each as it is written, with its symbol if the unit has one for it.
pub(crate) fn symbols<'a>(text: &'a [u8], alphabet: &Alphabet) -> Vec<(&'a [u8], Option<Symbol>)> {
    match alphabet.unit() {
        Unit::Byte => text.chunks(1).map(|byte| (byte, Some(byte[0].into()))).collect(),
        Unit::Symbol => (text.split(|&byte| is_blank(byte)))
            .filter(|word| !word.is_empty())
            .map(|word| (word, find_word(alphabet, word)))
            .collect(),
        Unit::Char => (text.utf8_chunks())
            .flat_map(|chunk| {
                let bytes = chunk.valid().as_bytes();
                let step = |(at, letter): (usize, char)| {
                    (&bytes[at..at + letter.len_utf8()], Some(letter.into()))
                };
                chunk
                    .valid()
                    .char_indices()
                    .map(step)
                    .chain(chunk.invalid().chunks(1).map(|byte| (byte, Some(REPLACEMENT))))
            })
            .collect(),
    }
}

/// The text that stands for `word`. Panics on a symbol that is not in the alphabet's unit.
pub fn spell(word: &[Symbol], alphabet: &Alphabet) -> Vec<u8> {
    match alphabet.unit() {
        Unit::Byte => word.iter().map(|&byte| u8::try_from(byte).expect("a byte")).collect(),
        Unit::Char => {
            let letters = word.iter().map(|&letter| char::from_u32(letter).expect("a character"));
            letters.collect::<String>().into_bytes()
        }
        Unit::Symbol => {
            let words: Vec<_> =
                word.iter().map(|&word| without_blanks(alphabet.word(word))).collect();
            words.join(" ").into_bytes()
        }
    }
}

/// `text` in double quotes, with escapes for whatever would not show.
pub fn quote(text: &[u8]) -> String {
    format!("\"{}\"", escaped(text, "\"\\"))
}

/// `text` as JSON can hold it. If it is not UTF-8, each byte becomes the character with its code.
pub fn json_text(text: &[u8]) -> String {
    let as_latin1 = |_| text.iter().map(|&byte| char::from(byte)).collect();
    str::from_utf8(text).map_or_else(as_latin1, str::to_owned)
}

/// `text` with escapes for whatever would not show.
pub fn show(text: &str) -> String {
    escaped(text.as_bytes(), "")
}

fn escaped(text: &[u8], special: &str) -> String {
    let mut out = String::new();
    for chunk in text.utf8_chunks() {
        for letter in chunk.valid().chars() {
            escape(&mut out, letter.into(), Unit::Char, special);
        }
        for &byte in chunk.invalid() {
            escape(&mut out, byte.into(), Unit::Byte, "");
        }
    }
    out
}

/// `text`, or its first `width` characters with an ellipsis for the last.
pub(crate) fn shorten(text: &str, width: usize) -> String {
    match text.chars().nth(width) {
        None => text.to_owned(),
        Some(_) => text.chars().take(width - 1).chain(['…']).collect(),
    }
}

/// One symbol as pictures and tables show it. Those that could be taken for the empty move, a
/// space or a speck are quoted.
pub(crate) fn show_symbol(symbol: Symbol, alphabet: &Alphabet) -> String {
    let mut text = String::new();
    match alphabet.unit() {
        Unit::Symbol => text = show(alphabet.word(symbol)),
        unit => escape(&mut text, symbol, unit, ""),
    }
    match text.as_str() {
        " " => "␣".to_owned(),
        "ε" | "ɛ" | "ϵ" | "λ" | "␣" | "." => format!("'{text}'"),
        _ => text,
    }
}

impl SymbolSet {
    /// The set as pictures and tables show it: `a,b`, `0-9`, `[^"]`, `\w` or `any`.
    pub(crate) fn caption(&self, alphabet: &Alphabet) -> String {
        if let Some(only) = self.only() {
            return show_symbol(only, alphabet);
        }
        let item = |symbol| match show_symbol(symbol, alphabet) {
            text if text.contains(',') => format!("'{text}'"),
            text => text,
        };
        if alphabet.unit() == Unit::Symbol {
            return self.iter().map(item).collect::<Vec<_>>().join(",");
        }
        if *self == alphabet.whole_unit() {
            return "any".to_owned();
        }
        let alphanumeric = |symbol| char::from_u32(symbol).is_some_and(char::is_alphanumeric);
        let listed = |&(low, high): &(Symbol, Symbol)| {
            high - low < 4 || alphanumeric(low) && alphanumeric(high)
        };
        if self.ranges().len() > 5 || !self.ranges().iter().all(listed) {
            return match shortest_class(self, alphabet.unit()).as_str() {
                "." => r"[^\n]".to_owned(),
                class => class.replace('␣', r"\u2423").replace(' ', "␣"),
            };
        }
        // A few symbols are listed, as a textbook has them. Among more, three letters are a range.
        let range = |&(low, high): &(Symbol, Symbol)| {
            let is_run =
                self.len() > 4 && high - low >= 2 && (low..=high).take(4).all(alphanumeric);
            match high - low {
                0..4 if !is_run => (low..=high).map(item).collect::<Vec<_>>().join(","),
                _ => format!("{}-{}", item(low), item(high)),
            }
        };
        self.ranges().iter().map(range).collect::<Vec<_>>().join(",")
    }
}

/// A piece of the user's text, for a message.
pub(crate) fn cite(text: &str) -> String {
    quote(super::shorten(text, 40).as_bytes())
}
