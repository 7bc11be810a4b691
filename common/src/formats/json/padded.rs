//! Short pieces of text that are quick to append.
//!
//! A copy of a fixed length is one instruction, and one of any length is a call. So these are
//! copied with their padding, which is then cut off.

const WIDTH: usize = 16;

#[inline]
fn push(padded: &[u8; WIDTH], length: usize, text: &mut Vec<u8>) {
    let end = text.len() + length;
    text.extend_from_slice(padded);
    text.truncate(end);
}

pub(super) enum Padded {
    Short([u8; WIDTH], usize),
    Long(String),
}

impl Padded {
    pub fn new(text: String) -> Self {
        let byte = |at| text.as_bytes().get(at).copied().unwrap_or_default();
        if text.len() <= WIDTH {
            Self::Short(std::array::from_fn(byte), text.len())
        } else {
            Self::Long(text)
        }
    }

    #[inline]
    pub fn push(&self, text: &mut Vec<u8>) {
        match self {
            Self::Short(padded, length) => push(padded, *length, text),
            Self::Long(long) => text.extend_from_slice(long.as_bytes()),
        }
    }
}

/// A number in decimal, with its first digit in the low byte.
pub(super) struct Digits(u128, usize);

impl Digits {
    #[inline]
    pub fn new(mut number: u32) -> Self {
        let mut digits = Self(0, 0);
        while number > 0 || digits.1 == 0 {
            digits = Self(digits.0 << 8 | u128::from(b'0' + (number % 10) as u8), digits.1 + 1);
            number /= 10;
        }
        digits
    }

    #[inline]
    pub fn push(&self, text: &mut Vec<u8>) {
        push(&self.0.to_le_bytes(), self.1, text);
    }
}
