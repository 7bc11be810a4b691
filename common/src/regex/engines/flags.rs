//! The modes of an engine, and the letters that set them.

use super::Dialect;
use crate::automaton::{Diagnostic, Result, Unit};
use crate::regex::Options;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::regex) struct Flags(u16);

impl Flags {
    pub const NONE: Self = Self(0);
    pub const IGNORE_CASE: Self = Self(1);
    pub const MULTI_LINE: Self = Self(1 << 1);
    pub const DOT_ALL: Self = Self(1 << 2);
    /// White space and comments are skipped: outside classes, and in them.
    pub const SPACED: Self = Self(1 << 3);
    pub const SPACED_CLASSES: Self = Self(1 << 4);
    pub const UNGREEDY: Self = Self(1 << 5);
    /// The second of the dialect's two sets of classes holds, or of its two ways to fold case.
    pub const WIDE: Self = Self(1 << 6);
    pub const WIDE_CASE: Self = Self(1 << 7);
    /// Only a line feed ends a line.
    pub const UNIX_LINES: Self = Self(1 << 8);
    /// `$` does not match before a last line feed.
    pub const END_ONLY: Self = Self(1 << 9);
    /// A search tries only the start of the word.
    pub const ANCHORED: Self = Self(1 << 10);

    pub const fn and(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }

    pub fn has(self, flag: Self) -> bool {
        self.0 & flag.0 != 0
    }

    pub fn set(&mut self, flags: Self, on: bool) {
        self.0 = if on { self.0 | flags.0 } else { self.0 & !flags.0 };
    }
}

const UNICODE: Flags = Flags::WIDE.and(Flags::WIDE_CASE);

/// What a letter means in the dialects that have it, and whether it turns that on.
pub(super) type Letter = (char, Flags, bool);

const COMMON: [Letter; 4] = [
    ('i', Flags::IGNORE_CASE, true),
    ('m', Flags::MULTI_LINE, true),
    ('s', Flags::DOT_ALL, true),
    ('x', Flags::SPACED, true),
];

pub(super) const PYTHON: &[Letter] = &[('a', UNICODE, false), ('u', UNICODE, true)];
pub(super) const JAVASCRIPT: &[Letter] = &[('y', Flags::ANCHORED, true)];
pub(super) const JAVA: &[Letter] = &[
    ('d', Flags::UNIX_LINES, true),
    ('u', Flags::WIDE_CASE, true),
    ('U', UNICODE, true),
    ('x', Flags::SPACED.and(Flags::SPACED_CLASSES), true),
];
pub(super) const PCRE: &[Letter] = &[
    ('A', Flags::ANCHORED, true),
    ('D', Flags::END_ONLY, true),
    ('U', Flags::UNGREEDY, true),
    ('u', Flags::WIDE, true),
];
pub(super) const RE2: &[Letter] = &[('U', Flags::UNGREEDY, true)];

impl Dialect {
    /// Applies a letter that the dialect has. Some, such as `g`, change no language.
    pub(super) fn apply(&self, letter: char, on: bool, flags: &mut Flags) {
        if let Some(&(_, meaning, sets)) =
            self.letters.iter().chain(&COMMON).find(|it| it.0 == letter)
        {
            flags.set(meaning, on == sets);
        }
    }

    /// The flags at the start of a pattern.
    pub fn flags(&self, options: &Options) -> Result<Flags> {
        let mut flags = self.initial;
        flags.set(Flags::IGNORE_CASE, options.ignore_case);
        for letter in options.letters(self.name, self.outer_letters)? {
            self.apply(letter, true, &mut flags);
        }
        if self.has_double_x && options.flags.contains("xx") {
            flags.set(Flags::SPACED_CLASSES, true);
        }
        if options.unit == Unit::Symbol || options.unit == Unit::Byte && !self.reads_bytes {
            let flag = if options.unit == Unit::Byte { "--bytes" } else { "--words" };
            return Diagnostic::new(format!("{} patterns cannot be read with {flag}", self.name))
                .help(format!("leave out {flag}, or use --syntax regex"))
                .fail();
        }
        if options.unit == Unit::Byte {
            flags.set(UNICODE, false);
        }
        Ok(flags)
    }
}
