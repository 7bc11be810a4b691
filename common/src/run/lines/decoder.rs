//! From bytes to the classes of their characters, for text that is known to be valid UTF-8, but
//! for the [`STAND_IN`].
//!
//! Trusting the text keeps a table small. A character counts as read at the first byte that settles
//! its class, and the bytes that continue it are then passed over. So where all the characters
//! beyond ASCII are alike, no state is needed within them.

use super::STAND_IN;
use crate::automaton::{ClassId, Classes, REPLACEMENT, RowSet, Symbol, Unit};

/// What is known after a byte.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Reading {
    /// `None` is a symbol that no transition has.
    Class(Option<ClassId>),
    /// The next byte must be asked, in this node.
    Node(usize),
}

pub(super) struct Decoder {
    /// For each byte that begins a symbol.
    pub first: [Option<Reading>; 256],
    /// For each node, a reading for each of the 64 bytes that continue. Children come first.
    pub nodes: RowSet<Reading>,
}

const BITS_IN_BYTE: u32 = 6;

impl Decoder {
    pub fn new(classes: &Classes, unit: Unit) -> Self {
        let mut decoder = Self { first: [None; 256], nodes: RowSet::default() };
        for byte in 0..=Symbol::from(u8::MAX) {
            // The bits that the byte gives, how many bytes follow, and the symbols of that length.
            let (bits, following, valid) = match byte {
                _ if byte < 0x80 || unit == Unit::Byte => (byte, 0, (byte, byte)),
                ..0xC0 => continue,
                _ if byte == Symbol::from(STAND_IN) => (REPLACEMENT, 0, (REPLACEMENT, REPLACEMENT)),
                0xC0..0xE0 => (byte - 0xC0, 1, (0x80, 0x7FF)),
                0xED => (0xD, 2, (0xD000, 0xD7FF)),
                0xE0..0xF0 => (byte - 0xE0, 2, (0x800, 0xFFFF)),
                _ => (byte - 0xF0, 3, (0x10000, 0x10FFFF)),
            };
            decoder.first[byte as usize] = Some(decoder.read(classes, bits, following, valid));
        }
        decoder
    }

    /// Bytes that cannot occur are read like the nearest that can. The depth is at most three.
    fn read(
        &mut self,
        classes: &Classes,
        bits: Symbol,
        following: u32,
        valid: (Symbol, Symbol),
    ) -> Reading {
        let shift = BITS_IN_BYTE * following;
        let [low, high] =
            [bits << shift, ((bits + 1) << shift) - 1].map(|it| it.clamp(valid.0, valid.1));
        if classes.is_uncut(low, high) {
            return Reading::Class(classes.of_symbol(low));
        }
        let children: Vec<Reading> = (0..1 << BITS_IN_BYTE)
            .map(|more| self.read(classes, bits << BITS_IN_BYTE | more, following - 1, valid))
            .collect();
        Reading::Node(self.nodes.intern(&children))
    }

    /// What a byte that continues a character means in each node.
    pub fn continuing(&self, byte: u8) -> Vec<Reading> {
        (0..self.nodes.len()).map(|node| self.nodes.row(node)[usize::from(byte - 0x80)]).collect()
    }
}
