//! A pattern as the symbols that its engine sees, with `\Q...\E` resolved.

use std::ops::Range;

use super::dialect::Dialect;
use crate::automaton::{Symbol, Unit};

/// What [`Cursor::peek`] gives for a symbol that is quoted or no character. It is never syntax.
const PLAIN: char = char::REPLACEMENT_CHARACTER;

struct Place {
    symbol: Symbol,
    syntax: char,
    /// Where its character lies in the text.
    bytes: Range<usize>,
}

pub(super) struct Cursor {
    places: Vec<Place>,
    /// The index of the next symbol. It may be saved and set back.
    pub at: usize,
}

impl Cursor {
    pub fn new(text: &str, dialect: &Dialect, unit: Unit) -> Self {
        let mut places = Vec::new();
        let mut is_quoted = false;
        let mut is_escaped = false;
        let mut letters = text.char_indices();
        while let Some((at, letter)) = letters.next() {
            let rest = if dialect.has_quoting && !is_escaped { &text[at..] } else { "" };
            if rest.starts_with(r"\E") || rest.starts_with(r"\Q") && !is_quoted {
                is_quoted = rest.starts_with(r"\Q");
                letters.next();
                continue;
            }
            if dialect.spells_bytes
                && !is_escaped
                && let Some((length, codes)) = code_list(&text[at..])
            {
                let bytes = at..at + length;
                let place = |symbol| Place { symbol, syntax: PLAIN, bytes: bytes.clone() };
                places.extend(codes.into_iter().map(place));
                // The list is ASCII. Its first character is taken, and `nth` takes one more than it is told.
                letters.nth(length - 2);
                continue;
            }
            is_escaped = letter == '\\' && !is_escaped && !is_quoted;
            let bytes = at..at + letter.len_utf8();
            let mut push = |symbol: Symbol, syntax| {
                places.push(Place { symbol, syntax, bytes: bytes.clone() });
            };
            if unit == Unit::Byte && !letter.is_ascii() {
                for byte in text[bytes.clone()].bytes() {
                    push(byte.into(), PLAIN);
                }
            } else if dialect.is_utf16 && letter.len_utf16() == 2 {
                for &mut half in letter.encode_utf16(&mut [0; 2]) {
                    push(half.into(), PLAIN);
                }
            } else {
                push(letter.into(), if is_quoted { PLAIN } else { letter });
            }
        }
        Self { places, at: 0 }
    }

    pub fn peek(&self) -> Option<char> {
        self.peek_at(0)
    }

    pub fn peek_at(&self, ahead: usize) -> Option<char> {
        self.places.get(self.at + ahead).map(|place| place.syntax)
    }

    /// The next symbol, as syntax and as itself.
    pub fn take(&mut self) -> Option<(char, Symbol)> {
        let place = self.places.get(self.at)?;
        self.at += 1;
        Some((place.syntax, place.symbol))
    }

    pub fn sees(&self, text: &str) -> bool {
        text.chars().enumerate().all(|(ahead, letter)| self.peek_at(ahead) == Some(letter))
    }

    /// Passes over `text`, which is ASCII, if it comes next.
    pub fn eat(&mut self, text: &str) -> bool {
        let is_next = self.sees(text);
        if is_next {
            self.at += text.len();
        }
        is_next
    }

    /// Takes up to `most` characters that `fits` allows.
    pub fn take_while(&mut self, most: usize, fits: impl Fn(char) -> bool) -> String {
        let rest = self.places[self.at..].iter().map(|place| place.syntax);
        let text: String = rest.take(most).take_while(|&letter| fits(letter)).collect();
        self.at += text.chars().count();
        text
    }

    /// The text before the next `end`, which is passed too.
    pub fn take_until(&mut self, end: char) -> Option<String> {
        let text = self.take_while(usize::MAX, |letter| letter != end);
        self.take().map(|_| text)
    }

    /// The value of up to `most` digits, which saturates, and how many there were.
    pub fn number(&mut self, radix: u32, most: usize) -> (u32, usize) {
        let digits = self.take_while(most, |letter| letter.is_digit(radix));
        let values = digits.chars().filter_map(|digit| digit.to_digit(radix));
        let value = values.fold(0u32, |sum, digit| sum.saturating_mul(radix).saturating_add(digit));
        (value, digits.len())
    }

    /// Whether nothing, not even `\E`, stands between symbol `at`, which is not the first, and the one before.
    pub fn touches(&self, at: usize) -> bool {
        self.places.get(at).is_some_and(|it| it.bytes.start == self.places[at - 1].bytes.end)
    }

    /// The bytes of the text from symbol `start` up to here.
    pub fn since(&self, start: usize) -> Range<usize> {
        self.bytes(start..self.at.max(start + 1))
    }

    pub fn bytes(&self, symbols: Range<usize>) -> Range<usize> {
        let place = |index: usize| self.places.get(index).or(self.places.last());
        let ends = place(symbols.start).zip(place(symbols.end.saturating_sub(1)));
        ends.map_or(0..0, |(first, last)| first.bytes.start..last.bytes.end)
    }
}

/// The length and the characters of what Ruby expands before it parses: a list such as `\u{61 62}`, or
/// the bytes of a character beyond ASCII, such as `\303\251` or `\xC3\xA9`.
fn code_list(text: &str) -> Option<(usize, Vec<Symbol>)> {
    if let Some(rest) = text.strip_prefix(r"\u{") {
        let length = rest.find(|it: char| !it.is_ascii_hexdigit() && !it.is_ascii_whitespace())?;
        let code = |digits| char::from_u32(u32::from_str_radix(digits, 16).ok()?).map(Symbol::from);
        let codes: Vec<_> =
            rest[..length].split_ascii_whitespace().map(code).collect::<Option<_>>()?;
        let is_whole = rest[length..].starts_with('}') && !codes.is_empty();
        return is_whole.then_some((r"\u{}".len() + length, codes));
    }
    // Both kinds of escape have four characters.
    let byte = |escape: &[u8]| match str::from_utf8(escape).ok()?.strip_prefix('\\')? {
        hex if hex.starts_with('x') => u8::from_str_radix(&hex[1..], 16).ok(),
        octal => u8::from_str_radix(octal, 8).ok(),
    };
    let bytes: Vec<u8> = text.as_bytes().chunks_exact(4).take(4).map_while(byte).collect();
    let letter = bytes.utf8_chunks().next()?.valid().chars().next().filter(|it| !it.is_ascii())?;
    Some((4 * letter.len_utf8(), vec![letter.into()]))
}

/// What an engine such as JavaScript must know of all groups before it can read `\2` or `\k`.
#[derive(Default)]
pub(super) struct GroupPrescan {
    pub groups: u32,
    pub has_names: bool,
}

impl GroupPrescan {
    pub fn new(cursor: &mut Cursor) -> Self {
        let mut found = Self::default();
        let mut in_class = false;
        while let Some((letter, _)) = cursor.take() {
            match letter {
                '\\' => _ = cursor.take(),
                '[' | ']' => in_class = letter == '[',
                '(' if !in_class => {
                    let is_named = cursor.sees("?'")
                        || cursor.sees("?<") && !cursor.sees("?<=") && !cursor.sees("?<!");
                    found.has_names |= is_named;
                    found.groups += u32::from(is_named || !cursor.sees("?"));
                }
                _ => {}
            }
        }
        cursor.at = 0;
        found
    }
}
