//! The symbols that a formula over bits stands for.
//!
//! A symbol gives a value to each of 20 bits, whichever of them the file names, so it means the
//! same in every file. There are just as many characters from U+10000 up, and they serve as the
//! symbols. Bit `a0` is the most significant, since the bits that a family leaves unused then
//! widen its ranges and do not multiply them.

use super::formula::Step;
use super::tokens::Token;
use crate::automaton::{Diagnostic, Limits, Result, Symbol, SymbolSet};

const BITS: u32 = 20;
const FIRST: Symbol = 0x10000;

/// The number of variables whose truth table fits in one word.
const WORD_BITS: u32 = u64::BITS.ilog2();

pub(super) fn all_symbols() -> SymbolSet {
    SymbolSet::range(FIRST, FIRST + (1 << BITS) - 1)
}

pub(super) struct Bits<'a> {
    text: &'a str,
    /// The number of the bit at each place. Files count from 0 or from 1, so `a20` shares with `a0`.
    numbers: [Option<u32>; BITS as usize],
}

impl<'a> Bits<'a> {
    pub fn new(text: &'a str) -> Self {
        Self { text, numbers: [None; _] }
    }

    /// How many bits are more significant than the one that `token` names.
    fn place(&mut self, token: &Token) -> Result<u32> {
        let error = |what: String, help: &str| {
            Diagnostic::new(what).at_part(self.text, token.text).help(help).fail()
        };
        let Some(number) = token.text.strip_prefix('a').and_then(|it| it.parse::<u32>().ok())
        else {
            return error(
                "expected a bit".to_owned(),
                "write `from formula to`, with the bits a0, a1, ...",
            );
        };
        let place = number % BITS;
        if number > BITS || *self.numbers[place as usize].get_or_insert(number) != number {
            let what = format!("no more than {BITS} bits are read");
            return error(what, "keep to a0 to a19, or to a1 to a20");
        }
        Ok(place)
    }

    /// Evaluates `formula` on truth tables over the bits up to the last that it names.
    pub fn symbols(&mut self, formula: &[Step], limits: &Limits) -> Result<SymbolSet> {
        let mut width = WORD_BITS;
        for step in formula {
            if let Step::Name(token) = step {
                width = width.max(self.place(token)? + 1);
            }
        }
        let words = 1 << (width - WORD_BITS);
        let mut stack: Vec<u64> = Vec::new();
        for step in formula {
            let top = stack.len().saturating_sub(words);
            match step {
                Step::Constant(value) => stack.resize(stack.len() + words, filled(*value)),
                Step::Name(token) => {
                    let bit = width - 1 - self.place(token)?;
                    stack.extend((0..words).map(|word| column(bit, word)));
                }
                Step::Not => {
                    for word in &mut stack[top..] {
                        *word = !*word;
                    }
                }
                Step::And | Step::Or => {
                    let (left, right) = stack[top - words..].split_at_mut(words);
                    for (left, right) in left.iter_mut().zip(right) {
                        *left =
                            if matches!(step, Step::And) { *left & *right } else { *left | *right };
                    }
                    stack.truncate(top);
                }
            }
            limits.check_memory(size_of_val(&stack[..]))?;
        }
        let unused = BITS - width;
        let symbols = |row: usize| {
            let low = FIRST + ((row as Symbol) << unused);
            (low, low + (1 << unused) - 1)
        };
        Ok(SymbolSet::from_ranges(crate::algorithms::closure::ones(&stack).map(symbols)))
    }
}

fn filled(value: bool) -> u64 {
    if value { u64::MAX } else { 0 }
}

/// One word of the truth table in which row `r` has the value of bit `bit` of `r`.
fn column(bit: u32, word: usize) -> u64 {
    match bit.checked_sub(WORD_BITS) {
        Some(high) => filled(word >> high & 1 == 1),
        // Dividing all ones by 0b11, 0b101, 0b10001 ... gives 0x55.., 0x33.., 0x0F..
        None => !(u64::MAX / ((1 << (1 << bit)) + 1)),
    }
}
