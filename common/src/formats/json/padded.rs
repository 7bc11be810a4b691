//! Short pieces of text that are quick to append.
//!
//! A copy of a fixed length is one instruction, and one of any length is a call. So these are
//! copied with their padding, which the next piece overwrites.

/// The number of bytes that a copy may write beyond the end of a piece.
pub(super) const PADDING: usize = 16;

pub(super) enum Padded {
    Short(Short),
    Long(String),
}

impl Padded {
    pub fn new(text: String) -> Self {
        if text.len() <= PADDING { Self::Short(Short::new(&text)) } else { Self::Long(text) }
    }

    /// Writes the text to `room[at..]`, and returns where it ends.
    #[inline]
    pub fn put(&self, room: &mut [u8], at: usize) -> usize {
        match self {
            Self::Short(short) => short.put(room, at),
            Self::Long(long) => {
                room[at..][..long.len()].copy_from_slice(long.as_bytes());
                at + long.len()
            }
        }
    }
}

#[derive(Clone, Copy)]
pub(super) struct Short {
    /// The first byte is the lowest.
    bytes: u128,
    length: usize,
}

/// Each number below this has its digits in a table, with zeros in front.
const GROUP: u32 = 10_000;

static GROUPS: [u32; GROUP as usize] = {
    let mut groups = [0; _];
    let mut number = 0;
    while number < GROUP {
        let digits = [number / 1000, number / 100 % 10, number / 10 % 10, number % 10];
        groups[number as usize] = digits[0] | digits[1] << 8 | digits[2] << 16 | digits[3] << 24;
        number += 1;
    }
    groups
};

impl Short {
    #[inline]
    pub fn new(text: &str) -> Self {
        let mut bytes = [0; PADDING];
        bytes[..text.len()].copy_from_slice(text.as_bytes());
        Self { bytes: u128::from_le_bytes(bytes), length: text.len() }
    }

    #[inline]
    pub fn decimal(number: u32) -> Self {
        let Some(&high) = GROUPS.get((number / GROUP) as usize) else {
            return Self::new(itoa::Buffer::new().format(number));
        };
        let digits = u64::from(high) | u64::from(GROUPS[(number % GROUP) as usize]) << 32;
        // The last digit stays, even if it is a zero.
        let zeros = (digits | 1 << 56).trailing_zeros() as usize / 8;
        let text = (digits | u64::from_le_bytes([b'0'; 8])) >> (8 * zeros);
        Self { bytes: text.into(), length: 8 - zeros }
    }

    #[inline]
    pub fn put(self, room: &mut [u8], at: usize) -> usize {
        room[at..at + PADDING].copy_from_slice(&self.bytes.to_le_bytes());
        at + self.length
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn numbers_of_every_length_have_their_usual_digits() {
        let powers = (0..10).map(|exponent| 10u32.pow(exponent));
        for number in powers.flat_map(|it| [it - 1, it, it + 1, it / 7 * 3]).chain([u32::MAX]) {
            let mut room = [0; PADDING];
            let end = Short::decimal(number).put(&mut room, 0);
            assert_eq!(&room[..end], number.to_string().as_bytes());
        }
    }
}
