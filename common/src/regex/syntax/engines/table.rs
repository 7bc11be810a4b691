//! The differences between the engines. `docs/dialects.md` names the versions that are followed.
//!
//! Classes are written in the default syntax.

use super::dialect::{
    BareFlags, Behind, ClassSyntax, Dialect, Digits, EmptyIteration, Escape, Operators, Posix,
    Properties,
};
use super::versions::{Change, Version};
use crate::automaton::{Diagnostic, Remedy, Result, hint};
use crate::regex::options::{Options, Syntax};
use crate::regex::syntax::ast::{Anchor, Boundary, Lines};
use crate::regex::syntax::flags::Flags;
use crate::regex::syntax::fold::Fold;

const START: Escape = Escape::Anchor(Anchor::Start);
const END: Escape = Escape::Anchor(Anchor::End);
const EDGE: Escape = Escape::Boundary(Boundary::Edge);
const NO_EDGE: Escape = Escape::Boundary(Boundary::NoEdge);
const CONTROL_LETTER: Escape =
    Escape::Control { allows: |it| it.is_ascii_alphabetic(), ignores_case: true };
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
const RUBY_WORD: &str = r"[\p{Alphabetic}\pM\d\p{Pc}]";
const JAVASCRIPT_SPACE: &str = r"[\t-\r\p{Z}\uFEFF]";

const PYTHON: Dialect = Dialect {
    name: "Python",
    changes: &[Change::AtomicGroups, Change::SmallZ, Change::NoEdgeInEmptyText],
    version: None,
    brackets: ("(?:", ")"),
    is_utf16: false,
    reads_bytes: true,
    joins_surrogates: false,
    spells_bytes: false,
    has_legacy_escapes: false,
    initial: Flags::UNICODE,
    outer_letters: "aimsux",
    inner_letters: "aimsux",
    letters: &[('a', Flags::UNICODE, false), ('u', Flags::UNICODE, true)],
    has_double_x: false,
    bare_flags: BareFlags::AtStart,
    blanks: " \t\n\x0B\x0C\r",
    has_spaced_counts: false,
    has_spaced_suffixes: false,
    operators: Operators::Perl,
    named_groups: &["?P<"],
    has_comments: true,
    has_perl_groups: false,
    hides_unnamed_groups: false,
    has_back_references: true,
    has_fresh_groups: false,
    has_atomic: true,
    has_atomic_iterations: true,
    empty_iteration: EmptyIteration::EndsIfOptional,
    merges_classes: true,
    behind: Some(Behind::Fixed),
    has_open_counts: true,
    has_empty_counts: true,
    has_leading_zeros: true,
    has_nested_repeats: false,
    has_literal_brace: true,
    has_literal_closers: true,
    repeats_anchors: false,
    largest_count: i32::MAX as u32,
    lines: Lines::LF,
    has_final_break: true,
    folds: [Fold::Ascii, Fold::WithTurkish],
    folds_names: false,
    folds_boundaries: false,
    folds_fully: false,
    recalls_by_lower_case: true,
    controls: "afnrtv",
    classes: &[('d', DIGIT, r"\d"), ('w', WORD, r"[\pL\pN_]"), ('s', SPACE, r"[\s\x1C-\x1F]")],
    escapes: &[
        ('x', hex(2, false)),
        ('u', hex(4, false)),
        ('U', hex(8, false)),
        ('A', START),
        ('Z', END),
        ('z', END),
        ('b', EDGE),
        ('B', Escape::Boundary(Boundary::InnerNoEdge)),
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
    rejects_bare_posix: false,
    properties: None,
};

const JAVASCRIPT: Dialect = Dialect {
    name: "JavaScript",
    changes: &[Change::SetNotation, Change::Modifiers],
    bare_flags: BareFlags::Nowhere,
    is_utf16: true,
    has_legacy_escapes: true,
    has_fresh_groups: true,
    empty_iteration: EmptyIteration::Fails,
    reads_bytes: false,
    initial: Flags::NONE,
    outer_letters: "dgimsuvy",
    inner_letters: "ims",
    letters: &[('y', Flags::ANCHORED, true)],
    named_groups: &["?<"],
    has_comments: false,
    has_atomic: false,
    behind: Some(Behind::Any),
    has_open_counts: false,
    has_empty_counts: false,
    lines: Lines { breaks: "\n\r\u{2028}\u{2029}", ..Lines::LF },
    has_final_break: false,
    folds: [Fold::UpperCaseApartFromAscii; 2],
    controls: "fnrtv",
    classes: &[('d', DIGIT, DIGIT), ('w', WORD, WORD), ('s', JAVASCRIPT_SPACE, JAVASCRIPT_SPACE)],
    escapes: &[
        ('x', hex(2, false)),
        ('u', hex(4, false)),
        ('c', CONTROL_LETTER),
        ('b', EDGE),
        ('B', NO_EDGE),
        ('k', Escape::BackReferenceIfNamed),
    ],
    digits: Digits::ByAllGroups,
    may_escape: |_| true,
    has_empty_class: true,
    hyphen_by_class: (true, true),
    merges_classes: false,
    ..PYTHON
};

/// With the flag `u`.
const JAVASCRIPT_UNICODE: Dialect = Dialect {
    is_utf16: false,
    has_legacy_escapes: false,
    joins_surrogates: true,
    folds_boundaries: true,
    has_literal_brace: false,
    has_literal_closers: false,
    folds: [Fold::Simple; 2],
    folds_names: true,
    escapes: &[
        ('x', hex(2, false)),
        ('u', hex(4, true)),
        ('c', CONTROL_LETTER),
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

const JAVA: Dialect = Dialect {
    name: "Java",
    changes: &[Change::AsciiBoundary],
    reads_bytes: false,
    initial: Flags::NONE,
    outer_letters: "dimsuxU",
    inner_letters: "dimsuxU",
    letters: &[
        ('d', Flags::UNIX_LINES, true),
        ('u', Flags::WIDE_CASE, true),
        ('U', Flags::UNICODE, true),
        ('x', Flags::SPACED.and(Flags::SPACED_CLASSES), true),
    ],
    has_spaced_counts: true,
    has_spaced_suffixes: true,
    joins_surrogates: true,
    recalls_by_lower_case: false,
    bare_flags: BareFlags::Anywhere,
    named_groups: &["?<"],
    has_comments: false,
    empty_iteration: EmptyIteration::Ends,
    behind: Some(Behind::Bounded),
    has_open_counts: false,
    has_empty_counts: false,
    has_literal_brace: false,
    repeats_anchors: true,
    lines: Lines {
        breaks: "\n\r\u{85}\u{2028}\u{2029}",
        joins_crlf: true,
        starts_at_end: false,
        starts_in_empty: false,
    },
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
        ('c', Escape::Control { allows: |_| true, ignores_case: false }),
        ('A', START),
        ('G', START),
        ('z', END),
        ('Z', Escape::FinalEnd),
        ('b', Escape::Boundary(Boundary::Marked { negated: false })),
        ('B', Escape::Boundary(Boundary::Marked { negated: true })),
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
    merges_classes: false,
    ..PYTHON
};

const PCRE: Dialect = Dialect {
    empty_iteration: EmptyIteration::EndsIfUnbounded,
    name: "PCRE",
    changes: &[
        Change::LooseCounts,
        Change::BlanksInBraces,
        Change::MarksInWords,
        Change::WideHexDigits,
        Change::BoundedLookBehind,
        Change::AsciiOptions,
        Change::CaselessRestrict,
        Change::CaselessProperties,
        Change::ExtendedClasses,
    ],
    initial: Flags::WIDE_CASE,
    outer_letters: "imnrsuxADJU",
    inner_letters: "imnrsxJU",
    letters: &[
        ('A', Flags::ANCHORED, true),
        ('D', Flags::END_ONLY, true),
        ('U', Flags::UNGREEDY, true),
        ('n', Flags::NAMED_ONLY, true),
        ('r', Flags::CASE_APART, true),
        ('u', Flags::WIDE, true),
    ],
    has_spaced_suffixes: true,
    has_perl_groups: true,
    has_double_x: true,
    bare_flags: BareFlags::Anywhere,
    blanks: " \t\n\x0B\x0C\r\u{85}\u{200E}\u{200F}\u{2028}\u{2029}",
    named_groups: &["?P<", "?<", "?'"],
    has_atomic_iterations: false,
    behind: Some(Behind::FixedInEachBranch),
    has_open_counts: false,
    has_empty_counts: false,
    largest_count: 65_535,
    lines: Lines { starts_at_end: false, ..Lines::LF },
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
        ('c', Escape::Control { allows: |it| matches!(it, ' '..='~'), ignores_case: true }),
        ('A', START),
        ('G', START),
        ('z', END),
        ('Z', Escape::FinalEnd),
        ('K', Escape::Anchor(Anchor::ResetStart)),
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
    rejects_bare_posix: true,
    properties: Some(Properties::Pcre),
    merges_classes: false,
    ..PYTHON
};

const RE2: Dialect = Dialect {
    name: "RE2",
    changes: &[],
    has_leading_zeros: false,
    initial: Flags::NONE,
    outer_letters: "imsU",
    inner_letters: "imsU",
    letters: &[('U', Flags::UNGREEDY, true)],
    bare_flags: BareFlags::Anywhere,
    named_groups: &["?P<", "?<"],
    has_comments: false,
    has_atomic: false,
    has_back_references: false,
    behind: None,
    has_open_counts: false,
    has_empty_counts: false,
    repeats_anchors: true,
    largest_count: 1000,
    has_final_break: false,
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
    merges_classes: false,
    ..PYTHON
};

const ERE: Dialect = Dialect {
    name: "ERE",
    changes: &[],
    has_nested_repeats: true,
    brackets: ("(", ")"),
    outer_letters: "i",
    inner_letters: "",
    letters: &[],
    operators: Operators::Extended,
    has_comments: false,
    has_atomic: false,
    largest_count: 32_767,
    lines: Lines { breaks: "", ..Lines::LF },
    has_final_break: false,
    folds: [Fold::Ascii, Fold::UpperCase],
    controls: "",
    classes: &[('w', WORD, r"[\p{Alphabetic}\d_]"), ('s', SPACE, r"[\s--[\x85\xA0\u2007\u202F]]")],
    escapes: &[
        ('`', START),
        ('\'', END),
        ('b', EDGE),
        ('B', NO_EDGE),
        ('<', Escape::Boundary(Boundary::Start)),
        ('>', Escape::Boundary(Boundary::End)),
    ],
    digits: Digits::Never,
    may_escape: |_| true,
    class: ClassSyntax::Posix,
    posix: Some(Posix::Locale),
    rejects_bare_posix: true,
    merges_classes: false,
    ..PYTHON
};

const BRE: Dialect = Dialect {
    name: "BRE",
    brackets: (r"\(", r"\)"),
    operators: Operators::Basic,
    has_literal_brace: false,
    ..ERE
};

const JAVASCRIPT_SETS: Dialect = Dialect { class: ClassSyntax::Sets, ..JAVASCRIPT_UNICODE };

const XML_NAME_START: &str = r"[:A-Z_a-z\xC0-\xD6\xD8-\xF6\xF8-\u02FF\u0370-\u037D\u037F-\u1FFF\u200C\u200D\u2070-\u218F\u2C00-\u2FEF\u3001-\uD7FF\uF900-\uFDCF\uFDF0-\uFFFD\x{10000}-\x{EFFFF}]";
const XML_NAME: &str = r"[\-.0-9:A-Z_a-z\xB7\xC0-\xD6\xD8-\xF6\xF8-\u037D\u037F-\u1FFF\u200C\u200D\u203F\u2040\u2070-\u218F\u2C00-\u2FEF\u3001-\uD7FF\uF900-\uFDCF\uFDF0-\uFFFD\x{10000}-\x{EFFFF}]";

const XSD: Dialect = Dialect {
    name: "XML Schema",
    changes: &[],
    brackets: ("(", ")"),
    reads_bytes: false,
    outer_letters: "",
    operators: Operators::Schema,
    has_comments: false,
    has_back_references: false,
    has_open_counts: false,
    has_empty_counts: false,
    has_literal_brace: false,
    has_literal_closers: false,
    lines: Lines { breaks: "\n\r", ..Lines::LF },
    controls: "nrt",
    classes: &[
        ('d', DIGIT, r"\d"),
        ('w', WORD, r"[^\pP\pZ\pC]"),
        ('s', SPACE, r"[\t\n\r ]"),
        ('i', XML_NAME_START, XML_NAME_START),
        ('c', XML_NAME, XML_NAME),
    ],
    escapes: &[],
    digits: Digits::TwoOrMore,
    may_escape: |letter| r"\|.?*+(){}-[]^".contains(letter),
    has_backspace: false,
    class: ClassSyntax::Subtraction,
    properties: Some(Properties::Xsd),
    merges_classes: false,
    ..PYTHON
};

const RUBY: Dialect = Dialect {
    name: "Ruby",
    changes: &[],
    reads_bytes: false,
    initial: Flags::UNICODE.and(Flags::MULTI_LINE).and(Flags::ASCII_ESCAPES),
    outer_letters: "imoux",
    inner_letters: "adimux",
    letters: &[
        ('m', Flags::DOT_ALL, true),
        ('a', Flags::ASCII_ALL, true),
        ('u', Flags::ASCII_ALL, false),
        ('d', Flags::ASCII_ALL, false),
        ('d', Flags::ASCII_ESCAPES, true),
    ],
    bare_flags: BareFlags::AsGroup,
    blanks: " \t\n\x0C\r",
    named_groups: &["?<", "?'"],
    hides_unnamed_groups: true,
    folds_fully: true,
    spells_bytes: true,
    has_atomic_iterations: false,
    empty_iteration: EmptyIteration::Ends,
    behind: Some(Behind::FixedInEachBranch),
    has_empty_counts: false,
    has_nested_repeats: true,
    repeats_anchors: true,
    largest_count: 100_000,
    lines: Lines { starts_at_end: false, ..Lines::LF },
    folds: [Fold::Simple; 2],
    folds_names: true,
    controls: "aefnrtv",
    classes: &[
        ('d', DIGIT, r"\d"),
        ('w', WORD, RUBY_WORD),
        ('s', SPACE, r"\s"),
        ('h', "[0-9A-Fa-f]", "[0-9A-Fa-f]"),
    ],
    escapes: &[
        ('x', Escape::HexByte),
        ('u', hex(4, false)),
        ('c', Escape::LowBits),
        ('C', Escape::Unsupported(r"the escape \C-")),
        ('M', Escape::Unsupported(r"the escape \M-")),
        ('A', START),
        ('G', START),
        ('z', END),
        ('Z', Escape::FinalEnd),
        ('K', Escape::Anchor(Anchor::ResetStart)),
        ('b', EDGE),
        ('B', NO_EDGE),
        ('R', Escape::LineBreak { is_atomic: true }),
        ('g', Escape::BackReferenceIfBracketed),
        ('k', Escape::BackReferenceIfBracketed),
        ('X', GRAPHEME),
    ],
    digits: Digits::ByEarlierGroups,
    may_escape: |letter| !"cux".contains(letter),
    class: ClassSyntax::Nested,
    posix: Some(Posix::Ruby),
    properties: Some(Properties::Ruby),
    merges_classes: false,
    ..PYTHON
};

/// The dialect that `options` ask for, unless their syntax is one of our own.
pub(in crate::regex) fn dialect(options: &Options) -> Result<Option<Dialect>> {
    let version = options.engine_version.as_deref().map(Version::parse).transpose()?;
    // Python 2 has other classes, and a year is a version of ECMAScript, and not of Node.
    let majors = match options.syntax {
        Syntax::Python => 3..=3,
        Syntax::JavaScript => 0..=999,
        _ => 0..=u32::MAX,
    };
    if let Some(version) = version {
        version.check(majors)?;
    }
    let dialect = match options.syntax {
        Syntax::Python => PYTHON,
        Syntax::JavaScript if options.flags.contains('v') => JAVASCRIPT_SETS,
        Syntax::JavaScript if options.flags.contains('u') => JAVASCRIPT_UNICODE,
        Syntax::JavaScript => JAVASCRIPT,
        Syntax::Java => JAVA,
        Syntax::Pcre => PCRE,
        Syntax::Re2 => RE2,
        Syntax::Ere => ERE,
        Syntax::Bre => BRE,
        Syntax::Xsd => XSD,
        Syntax::Ruby => RUBY,
        _ if version.is_some() => {
            let help = hint!["name the engine with ", Remedy::Syntax];
            return Diagnostic::new("a version is given, but no engine").help(help).fail();
        }
        Syntax::Regex | Syntax::Textbook | Syntax::Jflap | Syntax::Glob | Syntax::Literal => {
            return Ok(None);
        }
    };
    Ok(Some(Dialect { version, ..dialect }))
}
