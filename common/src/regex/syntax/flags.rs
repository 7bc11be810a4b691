//! The modes that change how a pattern is read.

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Flags(u32);

impl Flags {
    pub const NONE: Self = Self(0);
    pub const IGNORE_CASE: Self = Self(1);
    pub const MULTI_LINE: Self = Self(1 << 1);
    pub const DOT_ALL: Self = Self(1 << 2);
    /// White space and comments are skipped: outside classes, and in them.
    pub const SPACED: Self = Self(1 << 3);
    pub const SPACED_CLASSES: Self = Self(1 << 4);
    pub const UNGREEDY: Self = Self(1 << 5);
    /// Unicode, and not ASCII, decides the named classes, and the folding of case.
    pub const WIDE: Self = Self(1 << 6);
    pub const WIDE_CASE: Self = Self(1 << 7);
    /// Only a line feed ends a line.
    pub const UNIX_LINES: Self = Self(1 << 8);
    /// `$` does not match before a last line feed.
    pub const END_ONLY: Self = Self(1 << 9);
    /// A search tries only the start of the word.
    pub const ANCHORED: Self = Self(1 << 10);
    /// A carriage return ends a line too.
    pub const CRLF: Self = Self(1 << 11);
    /// Only groups with names capture.
    pub const NAMED_ONLY: Self = Self(1 << 12);
    /// These keep some of the named classes to ASCII, whatever `WIDE` says.
    pub const ASCII_DIGIT: Self = Self(1 << 13);
    pub const ASCII_SPACE: Self = Self(1 << 14);
    pub const ASCII_WORD: Self = Self(1 << 15);
    pub const ASCII_BOUNDARY: Self = Self(1 << 16);
    pub const ASCII_POSIX: Self = Self(1 << 17);
    pub const ASCII_POSIX_DIGIT: Self = Self(1 << 18);
    /// No letter beyond ASCII is another case of one within it.
    pub const CASE_APART: Self = Self(1 << 19);
    pub const ASCII_ESCAPES: Self = Self::ASCII_DIGIT.and(Self::ASCII_SPACE).and(Self::ASCII_WORD);
    pub const ASCII_ALL: Self = Self::ASCII_ESCAPES
        .and(Self::ASCII_BOUNDARY)
        .and(Self::ASCII_POSIX)
        .and(Self::ASCII_POSIX_DIGIT);
    pub const UNICODE: Self = Self::WIDE.and(Self::WIDE_CASE);

    pub const fn and(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }

    pub fn has(self, flag: Self) -> bool {
        self.0 & flag.0 != 0
    }

    pub fn set(&mut self, flags: Self, on: bool) {
        self.0 = if on { self.0 | flags.0 } else { self.0 & !flags.0 };
    }

    /// Applies a letter, as `own` or else as most engines have it. Some, such as `g`, change no language.
    pub fn apply(&mut self, letter: char, on: bool, own: &[Letter]) {
        let letters = if own.iter().any(|&(known, ..)| known == letter) { own } else { &COMMON };
        for &(_, meaning, sets) in letters.iter().filter(|&&(known, ..)| known == letter) {
            self.set(meaning, on == sets);
        }
    }
}

/// What a letter means in the dialects that have it, and whether it turns that on.
pub(crate) type Letter = (char, Flags, bool);

const COMMON: [Letter; 4] = [
    ('i', Flags::IGNORE_CASE, true),
    ('m', Flags::MULTI_LINE, true),
    ('s', Flags::DOT_ALL, true),
    ('x', Flags::SPACED, true),
];
