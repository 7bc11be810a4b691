//! The differences between the engines. `docs/dialects.md` names the versions that are followed.
//!
//! Classes and anchors are written in the default syntax.

use super::flags::{self, Flags, Letter};
use super::names::{Posix, Properties};
use crate::regex::anchors::{Boundary, NO_WORD_EDGE, WORD_EDGE, WORD_END, WORD_START};
use crate::regex::fold::Fold;
use crate::regex::{Options, Syntax};

pub(in crate::regex) struct Dialect {
    pub name: &'static str,
    /// How a group that does nothing else opens and closes.
    pub brackets: (&'static str, &'static str),
    /// Whether a character beyond U+FFFF is two symbols.
    pub is_utf16: bool,
    pub(super) reads_bytes: bool,

    pub(super) initial: Flags,
    /// The flags that may be given beside a pattern, and those that may stand in it.
    pub(super) outer_letters: &'static str,
    pub(super) inner_letters: &'static str,
    pub(super) letters: &'static [Letter],
    /// Whether `xx` skips blanks in classes.
    pub(super) has_double_x: bool,
    /// Whether `(?i)` may stand elsewhere than at the start.
    pub(super) has_late_flags: bool,
    /// What `x` skips.
    pub(super) blanks: &'static str,

    pub(super) operators: Operators,
    /// What may follow `(?` in a named group, up to the name.
    pub(super) named_groups: &'static [&'static str],
    pub(super) has_comments: bool,
    pub(super) has_atomic: bool,
    /// Whether each round of a possessive repeat is atomic by itself.
    pub(super) has_atomic_rounds: bool,
    /// Whether a repeat ends at an empty round even before it has its least count.
    pub(super) stops_at_empty_round: bool,
    pub(super) behind: Option<Behind>,
    /// Whether `{,n}` is a count, and whether a `{` that opens none is a character.
    pub(super) has_open_counts: bool,
    pub(super) has_literal_brace: bool,
    /// Whether a `]` or `}` that closes nothing is a character.
    pub(super) has_literal_closers: bool,
    pub(super) repeats_anchors: bool,
    pub(super) largest_count: u32,

    pub(super) lines: Lines,
    /// Without and with [`Flags::WIDE_CASE`].
    pub(super) folds: [Fold; 2],
    /// Whether `\w` and `\p` take in the other case of their letters.
    pub(super) folds_names: bool,

    /// The letters of those of `\a \e \f \n \r \t \v` that are one character.
    pub(super) controls: &'static str,
    /// `\d` and its kin, without and with [`Flags::WIDE`]. A capital is the complement.
    pub(super) classes: &'static [(char, &'static str, &'static str)],
    pub(super) escapes: &'static [(char, Escape)],
    pub(super) digits: Digits,
    /// Whether any other character after a backslash stands for itself.
    pub(super) may_escape: fn(char) -> bool,
    pub(super) has_quoting: bool,
    pub(super) has_backspace: bool,

    pub(super) class: ClassSyntax,
    /// Whether `[]` is the empty class. Elsewhere a first `]` is a member.
    pub(super) has_empty_class: bool,
    /// Whether the hyphen is a member in `[\d-x]`, and in `[x-\d]`.
    pub(super) hyphen_by_class: (bool, bool),
    pub(super) posix: Option<Posix>,
    pub(super) properties: Option<Properties>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Operators {
    /// With `(?` and lazy repeats.
    Perl,
    Extended,
    /// `\(`, `\{`, `\|`, `\+` and `\?` have a backslash, and `^`, `$` and `*` depend on their place.
    Basic,
}

/// What lengths a look-behind may have.
#[derive(Clone, Copy)]
pub(super) enum Behind {
    Any,
    Bounded,
    FixedInEachBranch,
    Fixed,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum ClassSyntax {
    Flat,
    /// With classes within classes, and `&&`.
    Nested,
    /// A backslash is a member like any other.
    Posix,
}

/// How a backslash before a digit is read.
#[derive(Clone, Copy)]
pub(super) enum Digits {
    /// Octal after `\0`, with three digits, and in a class.
    ByLength,
    /// A back-reference if the pattern has that group, and else octal.
    ByAllGroups,
    /// The same for the groups so far, but always a back-reference below 10.
    ByEarlierGroups,
    /// Octal after `\0` or with two digits.
    TwoOrMore,
    /// Only `\0` itself.
    OnlyZero,
    /// `\0` and then up to three octal digits.
    AfterZero,
    Never,
}

#[derive(Clone, Copy)]
pub(super) enum Escape {
    /// From `least` to `most` hexadecimal digits, or any number in braces where those are allowed.
    Hex {
        least: usize,
        most: usize,
        braces: bool,
    },
    OctalInBraces,
    /// `\cX`, for the characters `X` that the function allows.
    Control(fn(char) -> bool),
    /// Holds where this pattern matches ahead.
    Anchor(&'static str),
    Boundary(Boundary),
    /// `\B`, except in the empty word.
    InnerNonBoundary,
    /// `\b` or `\B`, where the marks after a letter belong to its word.
    MarkedBoundary {
        negated: bool,
    },
    /// `\R`. It is atomic always, or only where it is repeated.
    LineBreak {
        is_atomic: bool,
    },
    NotLineFeed,
    BackReference,
    /// A back-reference if the pattern names a group, and else the letter.
    BackReferenceIfNamed,
    Unsupported(&'static str),
}

/// The characters that the dot stops at, and the anchors.
#[derive(Clone, Copy)]
pub(super) struct Lines {
    pub ends: &'static str,
    pub end: &'static str,
    /// With [`Flags::MULTI_LINE`].
    pub line_start: &'static str,
    pub line_end: &'static str,
}

const START: Escape = Escape::Anchor(r"\A");
const END: Escape = Escape::Anchor(r"\z");
const EDGE: Escape = Escape::Boundary(WORD_EDGE);
const NO_EDGE: Escape = Escape::Boundary(NO_WORD_EDGE);
const GRAPHEME: Escape = Escape::Unsupported("a grapheme cluster");
const CODE_UNIT: Escape = Escape::Unsupported("a single byte of a character");
const BY_NAME: Escape = Escape::Unsupported("a character by its Unicode name");

const fn hex(digits: usize, braces: bool) -> Escape {
    Escape::Hex { least: digits, most: digits, braces }
}

const DIGIT: &str = "[0-9]";
const WORD: &str = "[0-9A-Za-z_]";
const SPACE: &str = r"[\t-\r ]";
const HORIZONTAL: &str = r"[\t\p{Zs}\u180E]";
const VERTICAL: &str = r"[\n-\r\x85\u2028\u2029]";
const JAVASCRIPT_SPACE: &str = r"[\t-\r\p{Z}\uFEFF]";

const PYTHON: Dialect = Dialect {
    name: "Python",
    brackets: ("(?:", ")"),
    is_utf16: false,
    reads_bytes: true,
    initial: Flags::WIDE.and(Flags::WIDE_CASE),
    outer_letters: "aimsux",
    inner_letters: "aimsux",
    letters: flags::PYTHON,
    has_double_x: false,
    has_late_flags: false,
    blanks: " \t\n\x0B\x0C\r",
    operators: Operators::Perl,
    named_groups: &["P<"],
    has_comments: true,
    has_atomic: true,
    has_atomic_rounds: true,
    stops_at_empty_round: false,
    behind: Some(Behind::Fixed),
    has_open_counts: true,
    has_literal_brace: true,
    has_literal_closers: true,
    repeats_anchors: false,
    largest_count: i32::MAX as u32,
    lines: Lines { ends: "\n", end: r"[\n]?\z", line_start: "(?m)^", line_end: "(?m)$" },
    folds: [Fold::Ascii, Fold::WithTurkish],
    folds_names: false,
    controls: "afnrtv",
    classes: &[('d', DIGIT, r"\d"), ('w', WORD, r"[\pL\pN_]"), ('s', SPACE, r"[\s\x1C-\x1F]")],
    escapes: &[
        ('x', hex(2, false)),
        ('u', hex(4, false)),
        ('U', hex(8, false)),
        ('A', START),
        ('Z', END),
        ('b', EDGE),
        ('B', Escape::InnerNonBoundary),
        ('N', BY_NAME),
    ],
    digits: Digits::ByLength,
    may_escape: |letter| !letter.is_ascii_alphanumeric(),
    has_quoting: false,
    has_backspace: true,
    class: ClassSyntax::Flat,
    has_empty_class: false,
    hyphen_by_class: (false, false),
    posix: None,
    properties: None,
};

const JAVASCRIPT: Dialect = Dialect {
    name: "JavaScript",
    is_utf16: true,
    reads_bytes: false,
    initial: Flags::NONE,
    outer_letters: "dgimsuy",
    inner_letters: "",
    letters: flags::JAVASCRIPT,
    named_groups: &["<"],
    has_comments: false,
    has_atomic: false,
    behind: Some(Behind::Any),
    has_open_counts: false,
    lines: Lines {
        ends: "\n\r\u{2028}\u{2029}",
        end: r"\z",
        line_start: r"(?<![^\n\r\u2028\u2029])",
        line_end: r"(?![^\n\r\u2028\u2029])",
    },
    folds: [Fold::UpperCaseApartFromAscii; 2],
    controls: "fnrtv",
    classes: &[('d', DIGIT, DIGIT), ('w', WORD, WORD), ('s', JAVASCRIPT_SPACE, JAVASCRIPT_SPACE)],
    escapes: &[
        ('x', hex(2, false)),
        ('u', hex(4, false)),
        ('c', Escape::Control(|letter| letter.is_ascii_alphabetic())),
        ('b', EDGE),
        ('B', NO_EDGE),
        ('k', Escape::BackReferenceIfNamed),
    ],
    digits: Digits::ByAllGroups,
    may_escape: |_| true,
    has_empty_class: true,
    hyphen_by_class: (true, true),
    ..PYTHON
};

/// With the flag `u`.
const JAVASCRIPT_UNICODE: Dialect = Dialect {
    is_utf16: false,
    has_literal_brace: false,
    has_literal_closers: false,
    folds: [Fold::Simple; 2],
    folds_names: true,
    escapes: &[
        ('x', hex(2, false)),
        ('u', hex(4, true)),
        ('c', Escape::Control(|letter| letter.is_ascii_alphabetic())),
        ('b', EDGE),
        ('B', NO_EDGE),
        ('k', Escape::BackReference),
    ],
    digits: Digits::OnlyZero,
    may_escape: |letter| r"^$\.*+?()[]{}|/".contains(letter),
    hyphen_by_class: (false, false),
    properties: Some(Properties::JavaScript),
    ..JAVASCRIPT
};

const JAVA_LINES: Lines = Lines {
    ends: "\n\r\u{85}\u{2028}\u{2029}",
    end: r"(?:[\r][\n]|(?<![\r])[\n]|[\r\x85\u2028\u2029])?\z",
    line_start: r"(?<![^\n\r\x85\u2028\u2029])(?!(?<=[\r])[\n]|\z)",
    line_end: r"\z|(?<![\r])[\n]|[\r\x85\u2028\u2029]",
};

pub(super) const JAVA_UNIX_LINES: Lines = Lines { line_start: r"(?m)^(?!\z)", ..PYTHON.lines };

const JAVA: Dialect = Dialect {
    name: "Java",
    reads_bytes: false,
    initial: Flags::NONE,
    outer_letters: "dimsuxU",
    inner_letters: "dimsuxU",
    letters: flags::JAVA,
    has_late_flags: true,
    named_groups: &["<"],
    has_comments: false,
    stops_at_empty_round: true,
    behind: Some(Behind::Bounded),
    has_open_counts: false,
    has_literal_brace: false,
    repeats_anchors: true,
    lines: JAVA_LINES,
    controls: "aefnrt",
    classes: &[
        ('d', DIGIT, r"\d"),
        ('w', WORD, r"\w"),
        ('s', SPACE, r"\s"),
        ('h', HORIZONTAL, HORIZONTAL),
        ('v', VERTICAL, VERTICAL),
    ],
    escapes: &[
        ('x', hex(2, true)),
        ('u', hex(4, false)),
        ('c', Escape::Control(|_| true)),
        ('A', START),
        ('G', START),
        ('z', END),
        ('Z', Escape::Anchor(JAVA_LINES.end)),
        ('b', Escape::MarkedBoundary { negated: false }),
        ('B', Escape::MarkedBoundary { negated: true }),
        ('R', Escape::LineBreak { is_atomic: false }),
        ('k', Escape::BackReference),
        ('N', BY_NAME),
        ('X', GRAPHEME),
    ],
    digits: Digits::AfterZero,
    has_quoting: true,
    has_backspace: false,
    class: ClassSyntax::Nested,
    hyphen_by_class: (true, false),
    properties: Some(Properties::Java),
    ..PYTHON
};

const PCRE: Dialect = Dialect {
    name: "PCRE",
    initial: Flags::WIDE_CASE,
    outer_letters: "imnsuxADJU",
    inner_letters: "imnsxJU",
    letters: flags::PCRE,
    has_double_x: true,
    has_late_flags: true,
    blanks: " \t\n\x0B\x0C\r\u{85}\u{200E}\u{200F}\u{2028}\u{2029}",
    named_groups: &["P<", "<", "'"],
    has_atomic_rounds: false,
    behind: Some(Behind::FixedInEachBranch),
    has_open_counts: false,
    largest_count: 65_535,
    lines: Lines { line_start: r"\A|(?<=[\n])(?!\z)", ..PYTHON.lines },
    folds: [Fold::Ascii, Fold::Simple],
    controls: "aefnrt",
    classes: &[
        ('d', DIGIT, r"\d"),
        ('w', WORD, r"[\pL\pN_]"),
        ('s', SPACE, r"[\s\u180E]"),
        ('h', HORIZONTAL, HORIZONTAL),
        ('v', VERTICAL, VERTICAL),
    ],
    escapes: &[
        ('x', Escape::Hex { least: 0, most: 2, braces: true }),
        ('o', Escape::OctalInBraces),
        ('c', Escape::Control(|letter| matches!(letter, ' '..='~'))),
        ('A', START),
        ('G', START),
        ('z', END),
        ('Z', Escape::Anchor(PYTHON.lines.end)),
        ('K', Escape::Anchor("")),
        ('b', EDGE),
        ('B', NO_EDGE),
        ('R', Escape::LineBreak { is_atomic: true }),
        ('N', Escape::NotLineFeed),
        ('g', Escape::BackReference),
        ('k', Escape::BackReference),
        ('X', GRAPHEME),
        ('C', CODE_UNIT),
    ],
    digits: Digits::ByEarlierGroups,
    has_quoting: true,
    posix: Some(Posix::Pcre),
    properties: Some(Properties::Pcre),
    ..PYTHON
};

const RE2: Dialect = Dialect {
    name: "RE2",
    initial: Flags::NONE,
    outer_letters: "imsU",
    inner_letters: "imsU",
    letters: flags::RE2,
    has_late_flags: true,
    named_groups: &["P<", "<"],
    has_comments: false,
    has_atomic: false,
    behind: None,
    has_open_counts: false,
    repeats_anchors: true,
    largest_count: 1000,
    lines: Lines { end: r"\z", ..PYTHON.lines },
    folds: [Fold::Simple; 2],
    folds_names: true,
    classes: &[('d', DIGIT, DIGIT), ('w', WORD, WORD), ('s', r"[\t\n\f\r ]", r"[\t\n\f\r ]")],
    escapes: &[
        ('x', hex(2, true)),
        ('A', START),
        ('z', END),
        ('b', EDGE),
        ('B', NO_EDGE),
        ('C', CODE_UNIT),
    ],
    digits: Digits::TwoOrMore,
    may_escape: |letter| letter.is_ascii() && !letter.is_ascii_alphanumeric(),
    has_quoting: true,
    has_backspace: false,
    hyphen_by_class: (true, false),
    posix: Some(Posix::Ascii),
    properties: Some(Properties::Re2),
    ..PYTHON
};

const ERE: Dialect = Dialect {
    name: "ERE",
    brackets: ("(", ")"),
    outer_letters: "i",
    inner_letters: "",
    letters: &[],
    operators: Operators::Extended,
    has_comments: false,
    has_atomic: false,
    largest_count: 32_767,
    lines: Lines { ends: "", end: r"\z", line_start: r"\A", line_end: r"\z" },
    folds: [Fold::Ascii, Fold::UpperCase],
    controls: "",
    classes: &[('w', WORD, r"[\p{Alphabetic}\d_]"), ('s', SPACE, r"[\s--[\x85\xA0\u2007\u202F]]")],
    escapes: &[
        ('`', START),
        ('\'', END),
        ('b', EDGE),
        ('B', NO_EDGE),
        ('<', Escape::Boundary(WORD_START)),
        ('>', Escape::Boundary(WORD_END)),
    ],
    digits: Digits::Never,
    may_escape: |_| true,
    class: ClassSyntax::Posix,
    posix: Some(Posix::Locale),
    ..PYTHON
};

const BRE: Dialect = Dialect {
    name: "BRE",
    brackets: (r"\(", r"\)"),
    operators: Operators::Basic,
    has_literal_brace: false,
    ..ERE
};

impl Dialect {
    /// The dialect that `options` ask for, unless their syntax is one of our own.
    pub fn of(options: &Options) -> Option<&'static Self> {
        Some(match options.syntax {
            Syntax::Python => &PYTHON,
            Syntax::JavaScript if options.flags.contains('u') => &JAVASCRIPT_UNICODE,
            Syntax::JavaScript => &JAVASCRIPT,
            Syntax::Java => &JAVA,
            Syntax::Pcre => &PCRE,
            Syntax::Re2 => &RE2,
            Syntax::Ere => &ERE,
            Syntax::Bre => &BRE,
            Syntax::Regex | Syntax::Textbook | Syntax::Jflap | Syntax::Glob | Syntax::Literal => {
                return None;
            }
        })
    }
}
