//! The properties in which engines differ.

use super::versions::{Change, Version};
use crate::automaton::{Diagnostic, Remedy, Result, Unit, hint};
use crate::regex::options::Options;
use crate::regex::syntax::ast::{Anchor, Boundary, Lines};
use crate::regex::syntax::flags::{Flags, Letter};
use crate::regex::syntax::fold::Fold;

#[derive(Clone)]
pub(in crate::regex) struct Dialect {
    pub name: &'static str,
    /// How its versions differ, and the version that is asked for.
    pub changes: &'static [Change],
    pub version: Option<Version>,
    /// How a group that does nothing else opens and closes.
    pub brackets: (&'static str, &'static str),
    /// Whether a character beyond U+FFFF is two symbols.
    pub is_utf16: bool,
    pub reads_bytes: bool,
    /// Whether `\uD83D\uDE00` is one character.
    pub joins_surrogates: bool,
    /// Whether an octal or `\x` escape beyond ASCII is one byte of a character, and `\u{...}` a list.
    pub spells_bytes: bool,
    /// Whether the lenient escapes of ECMAScript's Annex B hold: a stray `\c`, and `[\c1]`.
    pub has_legacy_escapes: bool,

    pub initial: Flags,
    /// The flags that may be given beside a pattern, and those that may stand in it.
    pub outer_letters: &'static str,
    pub inner_letters: &'static str,
    pub letters: &'static [Letter],
    /// Whether `xx` skips blanks in classes.
    pub has_double_x: bool,
    pub bare_flags: BareFlags,
    /// What `x` skips.
    pub blanks: &'static str,
    /// Whether `x` also skips within a count, and before the `?` or `+` after a repeat.
    pub has_spaced_counts: bool,
    pub has_spaced_suffixes: bool,

    pub operators: Operators,
    /// What may follow `(` in a named group, up to the name.
    pub named_groups: &'static [&'static str],
    /// Whether, once a group has a name, those without do not capture.
    pub hides_unnamed_groups: bool,
    pub has_comments: bool,
    /// Whether it has `(*UCP)` and other verbs, `(?|`, and `(?^`.
    pub has_perl_groups: bool,
    pub has_back_references: bool,
    /// Whether each iteration of a repeat empties its groups, and one that took no part has the empty text.
    pub has_fresh_groups: bool,
    pub has_atomic: bool,
    /// Whether each iteration of a possessive repeat is atomic by itself.
    pub has_atomic_iterations: bool,
    pub empty_iteration: EmptyIteration,
    /// Whether a union of characters and classes that are not negated is compiled as one class.
    pub merges_classes: bool,
    pub behind: Option<Behind>,
    /// Whether `{,n}` is a count, whether `{,}` is, and whether `{01}` is.
    pub has_open_counts: bool,
    pub has_empty_counts: bool,
    pub has_leading_zeros: bool,
    /// Whether a repeat can be repeated. A `+` after a count, or a `?` after an exact one, is then no suffix.
    pub has_nested_repeats: bool,
    /// Whether a `{` that opens no count is a character.
    pub has_literal_brace: bool,
    /// Whether a `]` or `}` that closes nothing is a character.
    pub has_literal_closers: bool,
    pub repeats_anchors: bool,
    pub largest_count: u32,

    pub lines: Lines,
    /// Whether `$` matches before a line break that ends the text.
    pub has_final_break: bool,
    /// Without and with [`Flags::WIDE_CASE`].
    pub folds: [Fold; 2],
    /// Whether `\w` and `\p` take in the other case of their letters, and whether `\b` does.
    pub folds_names: bool,
    pub folds_boundaries: bool,
    /// Whether one letter can equal several, as `ß` does `ss`, and a class is folded as a whole.
    pub folds_fully: bool,
    /// Whether a back-reference that ignores case compares small letters.
    pub recalls_by_lower_case: bool,

    /// The letters of those of `\a \e \f \n \r \t \v` that are one character.
    pub controls: &'static str,
    /// `\d` and its kin, without and with [`Flags::WIDE`]. A capital is the complement.
    pub classes: &'static [(char, &'static str, &'static str)],
    pub escapes: &'static [(char, Escape)],
    pub digits: Digits,
    /// Whether any other character after a backslash stands for itself.
    pub may_escape: fn(char) -> bool,
    pub has_quoting: bool,
    pub has_backspace: bool,

    pub class: ClassSyntax,
    /// Whether `[]` is the empty class. Elsewhere a first `]` is a member.
    pub has_empty_class: bool,
    /// Whether the hyphen is a member in `[\d-x]`, and in `[x-\d]`.
    pub hyphen_by_class: (bool, bool),
    pub posix: Option<Posix>,
    /// Whether `[:digit:]` is an error outside a class.
    pub rejects_bare_posix: bool,
    pub properties: Option<Properties>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(in crate::regex) enum Operators {
    /// With `(?` and lazy repeats.
    Perl,
    Extended,
    /// `\(`, `\{`, `\|`, `\+` and `\?` have a backslash, and `^`, `$` and `*` depend on their place.
    Basic,
    /// As `Extended`, but `^`, `$` and a line feed are characters.
    Schema,
}

/// What an iteration that reads nothing does to its repeat.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(in crate::regex) enum EmptyIteration {
    /// Beyond the least count, it fails.
    Fails,
    /// Beyond the least count, it is the last.
    EndsIfOptional,
    /// From the least count on it is the last, if there is no greatest count.
    EndsIfUnbounded,
    /// It is the last, even before the least count.
    Ends,
    /// The rule of an engine that runs all paths at once, as RE2 and Rust do: a path fails where it
    /// comes back to a choice without having read anything.
    NoRevisit,
}

/// Where `(?i)` may stand, and what it covers.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(in crate::regex) enum BareFlags {
    Nowhere,
    AtStart,
    /// The rest of its group.
    Anywhere,
    /// The same, and that rest becomes a group: `a(?i)b|c` is `a(?i:b|c)`.
    AsGroup,
}

/// What lengths a look-behind may have.
#[derive(Clone, Copy)]
pub(in crate::regex) enum Behind {
    Any,
    Bounded,
    FixedInEachBranch,
    Fixed,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(in crate::regex) enum ClassSyntax {
    Flat,
    /// With classes within classes, and `&&`.
    Nested,
    /// The same, and `--`. Each operand is one member.
    Sets,
    /// A class can end with `-[...]`, which is subtracted.
    Subtraction,
    /// A backslash is a member like any other.
    Posix,
}

/// How a backslash before a digit is read.
#[derive(Clone, Copy)]
pub(in crate::regex) enum Digits {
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

#[derive(Clone)]
pub(in crate::regex) enum Escape {
    /// From `least` to `most` hexadecimal digits, or any number in braces where those are allowed.
    Hex {
        least: usize,
        most: usize,
        braces: bool,
    },
    OctalInBraces,
    /// Ruby's `\x41`. Beyond ASCII it is a byte of a character.
    HexByte,
    /// `\cX`, for the characters `X` that the function allows. Most engines make `X` a capital first.
    Control {
        allows: fn(char) -> bool,
        ignores_case: bool,
    },
    /// Ruby's `\cX`, which is the five low bits of any `X` in ASCII.
    LowBits,
    Anchor(Anchor),
    /// `\Z`, with the line breaks that hold there.
    FinalEnd,
    Boundary(Boundary),
    /// `\R`. It is atomic always, or only where it is repeated.
    LineBreak {
        is_atomic: bool,
    },
    NotLineFeed,
    /// `\k<name>`, and with Perl's groups also `\g`.
    BackReference,
    /// A back-reference if the pattern names a group, and else the letter.
    BackReferenceIfNamed,
    /// The same if `<` or `'` follows, outside a class.
    BackReferenceIfBracketed,
    Unsupported(&'static str),
}

/// What the POSIX names mean with [`Flags::WIDE`]. Without it, they are ASCII everywhere.
#[derive(Clone, Copy)]
pub(in crate::regex) enum Posix {
    Ascii,
    Pcre,
    Java,
    /// The GNU C library's `C.UTF-8`.
    Locale,
    Ruby,
}

/// Whose names `\p` takes.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(in crate::regex) enum Properties {
    JavaScript,
    Java,
    Pcre,
    Re2,
    Ruby,
    Xsd,
}

impl Dialect {
    /// Whether the version that is asked for has a change. Without a version, it is the newest.
    pub fn has_change(&self, change: Change) -> bool {
        self.changes.contains(&change) && self.version.is_none_or(|it| it >= change.description().0)
    }

    /// Refuses syntax that is newer than the version that is asked for.
    pub fn check_syntax(&self, change: Change) -> std::result::Result<(), Diagnostic> {
        if !self.changes.contains(&change) || self.has_change(change) {
            return Ok(());
        }
        let (version, what) = change.description();
        Err(Diagnostic::new(format!("{} has {what} only from version {version}", self.name))
            .help(hint!["check ", Remedy::EngineVersion]))
    }

    /// The flags at the start of a pattern.
    pub fn flags(&self, options: &Options) -> Result<Flags> {
        let mut flags = self.initial;
        flags.set(Flags::IGNORE_CASE, options.ignore_case);
        // Ruby's `/u` names the encoding, and is not its `(?u)`.
        let is_encoding = |&letter: &char| letter == 'u' && self.initial.has(Flags::ASCII_ESCAPES);
        for letter in options.letters(self.name, self.outer_letters)?.filter(|it| !is_encoding(it))
        {
            flags.apply(letter, true, self.letters);
        }
        if self.class == ClassSyntax::Sets {
            self.check_syntax(Change::SetNotation)?;
        }
        if flags.has(Flags::CASE_APART) {
            self.check_syntax(Change::CaselessRestrict)?;
        }
        if self.has_double_x && options.flags.contains("xx") {
            flags.set(Flags::SPACED_CLASSES, true);
        }
        if options.unit == Unit::Symbol || options.unit == Unit::Byte && !self.reads_bytes {
            return Diagnostic::new(format!(
                "{} patterns cannot read {}s",
                self.name, options.unit
            ))
            .help(hint![
                "leave out ",
                Remedy::PatternUnit.with(options.unit),
                ", or use ",
                Remedy::Syntax.with("regex")
            ])
            .fail();
        }
        if options.unit == Unit::Byte {
            flags.set(Flags::UNICODE, false);
        }
        Ok(flags)
    }
}
