//! Walking without a table: symbols are decoded, and fed to a lazy DFA.

use super::{LineEnds, STAND_IN};
use crate::automaton::{ClassId, REPLACEMENT, Symbol, Unit};
use crate::run::lazy::LazyDfa;
use crate::run::matcher::Matcher;
use crate::text::{find_word, is_blank};

/// Runs an automaton on lines, with no table made beforehand. It suits little text, or a huge DFA.
pub struct LineWalker<'a> {
    matcher: &'a Matcher<'a>,
    dfa: LazyDfa<'a>,
    ends: LineEnds,
    /// The class of each byte that is a symbol by itself.
    classes: [Option<ClassId>; 256],
    /// The same, without the bytes that need care.
    plain: [Option<ClassId>; 256],
    /// The bytes of a character or word that is not complete yet.
    pending: Vec<u8>,
    longest_word: usize,
    /// Whether a carriage return is held back, until it is known whether it ends the line.
    holds_return: bool,
}

impl<'a> LineWalker<'a> {
    /// A walker at the start of a line, which caches at most `cache_bytes` of states.
    pub fn new(matcher: &'a Matcher<'a>, ends: LineEnds, cache_bytes: usize) -> Self {
        let classes = std::array::from_fn(|byte| matcher.classes.of_symbol(byte as Symbol));
        let is_plain = |byte: u8| match matcher.nfa.alphabet.unit() {
            _ if byte == ends.terminator || byte == b'\r' => false,
            Unit::Byte => true,
            Unit::Char => byte.is_ascii(),
            Unit::Symbol => false,
        };
        Self {
            matcher,
            dfa: LazyDfa::new(matcher.nfa, &matcher.classes, cache_bytes),
            ends,
            classes,
            plain: std::array::from_fn(|byte| classes[byte].filter(|_| is_plain(byte as u8))),
            pending: Vec::new(),
            longest_word: matcher.nfa.alphabet.words().iter().map(String::len).max().unwrap_or(0),
            holds_return: false,
        }
    }

    #[inline]
    fn feed(&mut self, byte: u8) {
        match self.matcher.nfa.alphabet.unit() {
            Unit::Symbol if is_blank(byte) => self.flush(),
            Unit::Symbol if self.pending.len() > self.longest_word => {}
            Unit::Symbol => self.pending.push(byte),
            Unit::Char if byte == STAND_IN => {
                self.dfa.step(self.matcher.classes.of_symbol(REPLACEMENT))
            }
            Unit::Char if !byte.is_ascii() || !self.pending.is_empty() => {
                self.pending.push(byte);
                if self.pending.len() >= self.pending[0].leading_ones() as usize {
                    self.flush();
                }
            }
            Unit::Char | Unit::Byte => self.dfa.step(self.classes[usize::from(byte)]),
        }
    }

    /// Reads the first bytes that are each a symbol and no more, and returns how many they are.
    #[inline]
    fn feed_plain(&mut self, bytes: &[u8]) -> usize {
        if self.holds_return || !self.pending.is_empty() {
            return 0;
        }
        self.dfa.step_all(bytes, &self.plain)
    }

    /// Reads the pending bytes as one symbol.
    fn flush(&mut self) {
        if self.pending.is_empty() {
            return;
        }
        let alphabet = &self.matcher.nfa.alphabet;
        let symbol = match alphabet.unit() {
            Unit::Symbol => find_word(alphabet, &self.pending),
            _ => str::from_utf8(&self.pending)
                .ok()
                .and_then(|text| text.chars().next())
                .map(Symbol::from),
        };
        self.dfa.step(symbol.and_then(|symbol| self.matcher.classes.of_symbol(symbol)));
        self.pending.clear();
    }

    /// Reads the next `chunk` of a text such as a [`LineTable`](super::LineTable) takes. For each accepted
    /// line, `accept` gets the place of its terminator, and the name of its rule if there are rules.
    pub fn walk(&mut self, chunk: &[u8], mut accept: impl FnMut(usize, &'a str)) {
        let LineEnds { terminator, strips_return } = self.ends;
        let mut at = 0;
        loop {
            at += self.feed_plain(&chunk[at..]);
            let Some(&byte) = chunk.get(at) else { break };
            at += 1;
            let held = std::mem::replace(&mut self.holds_return, strips_return && byte == b'\r');
            if byte == terminator {
                self.flush();
                if let Some(rule) = self.dfa.finish() {
                    accept(at - 1, self.matcher.name(rule));
                }
                continue;
            }
            if held {
                self.feed(b'\r');
            }
            if !self.holds_return {
                self.feed(byte);
            }
        }
    }
}
