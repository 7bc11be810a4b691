//! Signs that mean one thing in some courses, and another in other courses or in programs.

use regex_syntax::ast::ClassAsciiKind;

use super::textbook::{ends_operand, is_declared};
use crate::automaton::{Diagnostic, Hint, Remedy, hint};
use crate::regex::options::{Options, Syntax};

/// A class of more symbols is not a group in the wrong brackets.
const LONGEST_GROUP: usize = 64;

/// A pattern, with what the whole of it tells about its notation.
pub(super) struct Survey<'a> {
    text: &'a str,
    options: &'a Options,
    has_union_sign: bool,
    has_other_capitals: bool,
    /// Whether its letters are those of an exercise, beside which `e` would be odd.
    has_exercise_letters: bool,
    /// Whether it has Greek letters other than the signs of textbooks.
    is_greek: bool,
    has_other_currencies: bool,
    skips_blanks: bool,
}

fn begins_operand(letter: char) -> bool {
    letter.is_alphanumeric() || "(∅".contains(letter)
}

fn either(readings: &str, help: impl Into<Hint>) -> Option<Diagnostic> {
    Some(Diagnostic::ambiguous(readings).help(help))
}

fn symbol_or(sign: char, meaning: &str, cure: impl Into<Hint>) -> Option<Diagnostic> {
    let readings = format!("{sign} may be a symbol, or {meaning}");
    either(&readings, hint![format!("write [{sign}] for the symbol, or "), cure.into()])
}

impl<'a> Survey<'a> {
    pub fn new(text: &'a str, options: &'a Options) -> Self {
        let mut letters = text.chars().filter(char::is_ascii_alphabetic);
        Self {
            text,
            options,
            has_union_sign: text.contains(['|', '∪']),
            has_other_capitals: text.contains(|it: char| it.is_ascii_uppercase() && it != 'U'),
            has_exercise_letters: letters.all(|letter| "abcxyzeE".contains(letter)),
            is_greek: text.contains(|it| matches!(it, 'Α'..='ω') && !"ελφΣ".contains(it)),
            has_other_currencies: text.contains(['$', '£', '¥']),
            skips_blanks: options.flags.contains('x') || text.contains("(?x"),
        }
    }

    /// The doubt about the place `at`, in the textbook or the JFLAP syntax.
    pub fn in_textbook(&self, at: usize) -> Option<Diagnostic> {
        let (before, rest) = self.text.split_at(at);
        let sign = rest.chars().next()?;
        let after = &rest[sign.len_utf8()..];
        let next = after.trim_start().chars().next();
        let is_infix = ends_operand(before) && next.is_some_and(begins_operand);
        let is_jflap = self.options.syntax == Syntax::Jflap;
        match sign {
            '+' => self.plus(before, after),
            '^' if ends_operand(before) => power(after),
            '.' if is_jflap || is_infix => either(
                ". may be any symbol, or concatenation",
                hint![
                    "leave it out for concatenation; for any symbol, write Σ and give ",
                    Remedy::Alphabet
                ],
            ),
            '{' if rest.starts_with("{0,1}") => either(
                "{0,1} may be a count, or a set of symbols",
                "write ? for the count, and (0|1) for the set",
            ),
            '[' if is_group_in_brackets(after, is_jflap) => either(
                "these brackets may be a class, in which an operator is a symbol, or a group",
                "write ( ) for a group, or put a backslash before the operator",
            ),
            _ if is_declared(sign, self.options) => None,
            '$' if !self.text.starts_with('^') && !self.options.is_partial() => either(
                "$ may be an anchor, a symbol, or the empty word",
                r"leave out an anchor; write \$ for the symbol, and ε for the empty word",
            ),
            'Σ' | '∑' if self.options.alphabet.is_none() => {
                symbol_or(sign, "any symbol of the alphabet", hint!["give ", Remedy::Alphabet])
            }
            'Ø' | 'ø' | 'φ' | 'ϕ' | 'Φ' => symbol_or(sign, "the empty language", "∅ for that"),
            '∈' | '€' | '𝜀' | '𝜖' => symbol_or(sign, "the empty word", "ε for that"),
            '∨' | '⋃' | '∣' => symbol_or(sign, "union", "∪ or | for that"),
            '•' | '∙' => symbol_or(sign, "concatenation", "nothing for that"),
            '=' if is_name_of_language(before) => {
                symbol_or(sign, "part of a definition", "the pattern alone")
            }
            'a' if before.ends_with(r"\v")
                && ["arepsilon", "arnothing"].iter().any(|it| rest.starts_with(it)) =>
            {
                either("this may be a vertical tab and letters, or LaTeX", "write ε or ∅")
            }
            'o' | 'O' | 'u' | 'v'
                if is_infix_word(before, rest, &["or", "OR", "u", "v"]) && !self.has_union_sign =>
            {
                symbol_or(sign, "part of a word for union", "∪ or | for that")
            }
            'U' if is_infix && self.may_be_union(before, after) => {
                symbol_or(sign, "union", "∪ or | for that")
            }
            ',' if is_infix && !self.has_union_sign && is_pair(before, after) => {
                symbol_or(sign, "union", "∪ or | for that")
            }
            'e' | 'E' if self.has_exercise_letters && self.is_branch(before, after) => {
                symbol_or(sign, "the empty word", "ε for that")
            }
            'e' | 'l' if spells_empty_word(before, rest) => either(
                "this may be a row of letters, or the empty word",
                "put blanks between the letters, or write ε",
            ),
            _ => None,
        }
    }

    fn plus(&self, before: &str, after: &str) -> Option<Diagnostic> {
        if before.ends_with('^') || before.ends_with("^{") {
            return None;
        }
        let next = after.trim_start().chars().next();
        if self.options.syntax == Syntax::Jflap {
            if next.is_some_and(|it| !")+".contains(it)) {
                return None;
            }
            return either(
                "this + may be a repeat, or union with the empty word",
                "write ^+ for the repeat, and +! for the union",
            );
        }
        let is_tight = after.starts_with(begins_operand) && !self.has_union_sign;
        let is_spaced = before.ends_with(' ') && after.starts_with(' ') && next.is_some();
        if !is_tight && !is_spaced {
            return None;
        }
        either(
            "+ may be a repeat, or union",
            hint![
                "write ^+ for the repeat; for union, give ",
                Remedy::Syntax.with("jflap"),
                " or write ∪ or |"
            ],
        )
    }

    fn may_be_union(&self, before: &str, after: &str) -> bool {
        let is_spaced = before.ends_with(' ') && after.starts_with(' ');
        is_spaced || !self.has_union_sign && !self.has_other_capitals
    }

    /// Whether what stands between these is a whole branch of a union.
    fn is_branch(&self, before: &str, after: &str) -> bool {
        let signs = if self.options.syntax == Syntax::Jflap { "|∪+" } else { "|∪" };
        let left = before.trim_end().chars().next_back().unwrap_or('(');
        let right = after.trim_start().chars().next().unwrap_or(')');
        let (is_later, is_earlier) = (signs.contains(left), signs.contains(right));
        (is_later || left == '(') && (is_earlier || right == ')') && (is_later || is_earlier)
    }

    /// The doubt about the place `at`, in the default syntax where nobody has asked for it.
    pub fn in_regex(&self, at: usize) -> Option<Diagnostic> {
        let (before, rest) = self.text.split_at(at);
        let sign = rest.chars().next()?;
        let after = &rest[sign.len_utf8()..];
        let textbook = hint!["give ", Remedy::Syntax.with("textbook")];
        let doubt = match sign {
            '∪' => symbol_or(sign, "union", textbook),
            'Σ' if after.starts_with('*') && !self.is_greek => symbol_or(
                sign,
                "any symbol",
                hint!["give ", Remedy::Syntax.with("textbook"), " and ", Remedy::Alphabet],
            ),
            'ε' | 'λ' | 'φ' | 'ϕ' | '∅' | '∈'
                if self.is_branch(before, after) && !self.is_greek =>
            {
                symbol_or(sign, "a textbook's sign for the empty word or language", textbook)
            }
            'ε' if self.text.len() > sign.len_utf8() && !self.is_greek => {
                symbol_or(sign, "the empty word", textbook)
            }
            '^' if before.ends_with(|it: char| it.is_alphanumeric() || it == ')')
                && after.starts_with(['*', '+']) =>
            {
                either(
                    "^ may be an anchor, or raise what follows it",
                    hint!["leave it out, or give ", Remedy::Syntax.with("textbook")],
                )
            }
            ' ' if is_infix_word(&self.text[..=at], after, &["+"]) && !self.skips_blanks => either(
                "this + may repeat a blank, or be union",
                hint!["write [ ] for a blank; for union, give ", Remedy::Syntax.with("jflap")],
            ),
            '€' if self.is_branch(before, after) && !self.has_other_currencies => symbol_or(
                sign,
                "the empty word",
                hint!["give ", Remedy::Syntax.with("textbook"), " and write ε"],
            ),
            ' ' if after.starts_with("| ") && !self.skips_blanks => either(
                "the blanks round | may be symbols, or only spacing",
                hint![
                    "write [ ] for a blank; ",
                    Remedy::Syntax.with("textbook"),
                    " ignores blanks"
                ],
            ),
            '[' if is_bare_posix_class(after) => either(
                "this may be a class of these letters, or a named class",
                "a named class needs two pairs of brackets, as in [[:digit:]]",
            ),
            _ => None,
        };
        doubt.map(|doubt| {
            doubt.help(hint![
                "if it is meant as the regex crate reads it, give ",
                Remedy::Syntax.with("regex")
            ])
        })
    }
}

/// The doubt about what follows a `^`.
fn power(after: &str) -> Option<Diagnostic> {
    if after.chars().take(2).filter(char::is_ascii_digit).count() == 2 {
        return either(
            "the power may have all these digits, or only the first",
            "put the power in braces, as in 0^{2}1",
        );
    }
    if after
        .strip_prefix('{')
        .and_then(|it| it.split_once('}'))
        .is_some_and(|(inside, _)| inside.contains(','))
    {
        return either("^ may be an anchor, or raise a count", "leave it out, as in a{2,3}");
    }
    if !after.trim_start_matches('{').starts_with(char::is_alphabetic) {
        return None;
    }
    either("^ may be an anchor, or a power with a variable", "a power is a number, * or +")
}

fn is_group_in_brackets(after: &str, has_plus_for_union: bool) -> bool {
    let near = &after[..after.floor_char_boundary(LONGEST_GROUP)];
    let Some((members, _)) = near.split_once(']') else { return false };
    // A class is written with its signs together, and a group has them between its letters.
    let has_inner = |sign| {
        members.split_once(sign).is_some_and(|(left, right): (&str, &str)| {
            left.ends_with(|it: char| it.is_alphanumeric() || it == ')')
                && right.starts_with(begins_operand)
        })
    };
    let has_operator = members.contains(['∪', '|', '∩', 'ε'])
        || has_inner('*')
        || has_plus_for_union && has_inner('+');
    members.chars().count() > 2 && has_operator && !members.contains(['^', '-', '\\'])
}

/// Whether `rest` begins with one of `words`, which stands between blanks and two operands.
fn is_infix_word(before: &str, rest: &str, words: &[&str]) -> bool {
    let is_spaced = |word: &&str| {
        let after = rest.strip_prefix(word).and_then(|after| after.strip_prefix(' '));
        after.is_some_and(|after| after.starts_with(begins_operand))
    };
    before.strip_suffix(' ').is_some_and(ends_operand) && words.iter().any(is_spaced)
}

/// Whether `text` is like the `L`, `R1` or `L(M)` in `L = a*`.
fn is_name_of_language(text: &str) -> bool {
    let name = text.trim();
    name.len() < 6 && name.starts_with(['L', 'R', 'r', 'E'])
}

/// Whether a comma between these stands as in `(a,b)`.
fn is_pair(before: &str, after: &str) -> bool {
    let opens = before.trim_end().chars().nth_back(1) == Some('(');
    opens && after.trim_start().chars().nth(1) == Some(')')
}

fn spells_empty_word(before: &str, rest: &str) -> bool {
    let is_whole = |name: &&str| {
        rest.strip_prefix(name).is_some_and(|after| !after.starts_with(char::is_alphabetic))
    };
    !before.ends_with(char::is_alphabetic) && ["eps", "epsilon", "lambda"].iter().any(is_whole)
}

fn is_bare_posix_class(after: &str) -> bool {
    let name = after.strip_prefix(':').and_then(|rest| rest.split_once(":]"));
    name.is_some_and(|(name, _)| ClassAsciiKind::from_name(name).is_some())
}
