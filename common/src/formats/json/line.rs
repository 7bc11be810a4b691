//! Taking apart a line such as `    [12, "a", 34],`.

use crate::automaton::StateId;

/// The number of bytes that must be readable from the start of a line, and from any number in it.
pub(super) const WINDOW: usize = 64;

/// The longest run of digits that cannot overflow a `u32`.
const MOST_DIGITS: usize = 9;

/// A label of less than 16 bytes and the comma after it, with the first byte lowest.
pub(super) type Packed = u128;

pub(super) struct Line<Label> {
    pub from: StateId,
    pub label: Label,
    pub to: StateId,
    pub length: usize,
}

/// The line at the start of `text`, if it ends in a comma.
pub(super) fn any(text: &[u8]) -> Option<Line<&[u8]>> {
    parts(text, |text| text.split_at_checked(label_length(text)?))
}

/// The same, with a guess: the label is short, and ends at the first comma. That was right if the
/// result is a label that has been seen before.
#[inline]
pub(super) fn usual(text: &[u8; WINDOW]) -> Option<Line<Packed>> {
    const EACH_BYTE: Packed = Packed::MAX / 0xFF;
    parts(text, |text| {
        let bytes = Packed::from_le_bytes(*text.first_chunk()?);
        // Commas become zeros, and the first of those is the first byte to borrow.
        let changed = bytes ^ (EACH_BYTE * Packed::from(b','));
        let borrows = changed.wrapping_sub(EACH_BYTE) & !changed & (EACH_BYTE << 7);
        let up_to_comma = borrows ^ borrows.checked_sub(1)?;
        Some((bytes & up_to_comma, &text[borrows.trailing_zeros() as usize / 8..]))
    })
}

pub(super) fn pack(label: &[u8]) -> Option<Packed> {
    let mut bytes = [0; size_of::<Packed>()];
    *bytes.get_mut(label.len())? = b',';
    bytes[..label.len()].copy_from_slice(label);
    Some(Packed::from_le_bytes(bytes))
}

/// `label` splits off the label.
#[inline(always)]
fn parts<'a, Label>(
    line: &'a [u8],
    label: impl FnOnce(&'a [u8]) -> Option<(Label, &'a [u8])>,
) -> Option<Line<Label>> {
    let (from, text) = state(line.strip_prefix(b"    [")?)?;
    let (label, text) = label(text.strip_prefix(b", ")?)?;
    let (to, text) = state(text.strip_prefix(b", ")?)?;
    let length = line.len() - text.strip_prefix(b"],\n")?.len();
    Some(Line { from, label, to, length })
}

fn label_length(text: &[u8]) -> Option<usize> {
    if text.first() != Some(&b'"') {
        return text.starts_with(b"null").then_some("null".len());
    }
    let mut at = 1;
    loop {
        match text.get(at)? {
            b'"' => return Some(at + 1),
            b'\\' => at += 2,
            _ => at += 1,
        }
    }
}

/// With a fixed bound, the loop is unrolled and checks no index.
#[inline(always)]
fn state(text: &[u8]) -> Option<(StateId, &[u8])> {
    let bytes: &[u8; MOST_DIGITS + 1] = text.first_chunk()?;
    let digit = |at: usize| u32::from(bytes[at]).wrapping_sub(b'0'.into());
    let mut number = digit(0);
    // JSON has no zero in front of other digits.
    if !(1..=9).contains(&number) {
        return (number == 0).then_some((StateId(0), &text[1..]));
    }
    for length in 1..bytes.len() {
        if digit(length) > 9 {
            return Some((StateId(number), &text[length..]));
        }
        number = number.wrapping_mul(10).wrapping_add(digit(length));
    }
    None
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Numbers and labels of every length, and then each of their bytes replaced by another.
    #[test]
    fn a_line_is_read_as_serde_reads_it_or_not_at_all() {
        let mut rng = fastrand::Rng::with_seed(1);
        for _ in 0..300 {
            let [from, to] = [(); 2].map(|()| rng.u32(..10u32.pow(9)) / 10u32.pow(rng.u32(..10)));
            let word = "a".repeat(rng.usize(..16));
            let mut text = format!("    [{from}, \"{word}\", {to}],\n").into_bytes();
            let length = text.len();
            text.extend([0; WINDOW]);
            assert_eq!(any(&text).unwrap().length, length);
            assert_eq!(usual(text.first_chunk().unwrap()).is_some(), word.len() + 2 < 16);

            for at in 0..length {
                for byte in *b"\0\n \"+,-/019:[\\]\xB0" {
                    let mut text = text.clone();
                    text[at] = byte;
                    check(&text);
                }
            }
        }
    }

    fn check(text: &[u8]) {
        let guess = usual(text.first_chunk().unwrap());
        let Some(Line { from, label, to, length }) = any(text) else { return };
        let Ok(word) = serde_json::from_slice::<String>(label) else { return };
        assert_eq!(serde_json::from_slice(&text[..length - 2]).ok(), Some((from.0, word, to.0)));
        let packed = pack(label).filter(|_| !label.contains(&b','));
        let expected = packed.map(|packed| (from, packed, to, length));
        assert_eq!(guess.map(|it| (it.from, it.label, it.to, it.length)), expected);
    }
}
