//! Patterns that are valid, but were probably written in another notation.

use super::{Options, Pattern, Syntax};
use crate::automaton::{Diagnostic, Unit};

/// A piece of text, how it is read, and what to write in its place.
type Doubt = (&'static str, &'static str, &'static str);

const POWER: (&str, &str) = ("^ is read as an anchor, not as a power", "write a*, a+ or a{3}");
const PRODUCT: (&str, &str) = ("this is read as a symbol, not as concatenation", "leave it out");

const IN_TEXTBOOKS: [Doubt; 12] = [
    ("^*", POWER.0, POWER.1),
    ("^+", POWER.0, POWER.1),
    ("^{", POWER.0, POWER.1),
    (")^", POWER.0, POWER.1),
    ("·", PRODUCT.0, PRODUCT.1),
    ("⋅", PRODUCT.0, PRODUCT.1),
    ("∘", PRODUCT.0, PRODUCT.1),
    ("⁺", "this is read as a symbol, not as a repeat", "write aa* for a⁺"),
    ("Σ", "Σ is read as a Greek letter", "write . for any symbol, and give --alphabet"),
    ("Ø", "Ø is read as a letter", "write ∅ for the empty language"),
    (" U ", "U is read as a letter", "write ∪ or | for union"),
    (" + ", "+ is read as a repeat, not as union", "--syntax jflap has + for union"),
];

/// The first sign in `pattern` of a notation that its syntax does not have.
pub(super) fn doubt(pattern: &Pattern, options: &Options) -> Option<Diagnostic> {
    let text = pattern.text();
    let point = |at: usize, (part, what, help): (&str, &str, &str)| {
        pattern.point(Diagnostic::new(what).help(help), at..at + part.len())
    };
    match options.syntax {
        _ if options.unit == Unit::Symbol => None,
        Syntax::Textbook | Syntax::Jflap => {
            // In JFLAP's syntax the last is no doubt, since + is union there.
            let known =
                &IN_TEXTBOOKS[..IN_TEXTBOOKS.len() - usize::from(options.syntax == Syntax::Jflap)];
            let is_bare = |&at: &usize| {
                text[..at].rfind('[') <= text[..at].rfind(']') && !text[..at].ends_with('\\')
            };
            known.iter().find_map(|&doubt| Some(point(text.find(doubt.0).filter(is_bare)?, doubt)))
        }
        Syntax::Regex
            if text.starts_with("/^") || text.starts_with('/') && text.ends_with("$/") =>
        {
            Some(point(0, ("/", "the slashes are read as part of the pattern", "leave them out")))
        }
        Syntax::Regex => {
            let at = text.find("[:").filter(|&at| !text[..at].contains('['))?;
            let (name, _) = text[at + 2..].split_once(":]")?;
            regex_syntax::ast::ClassAsciiKind::from_name(name)?;
            Some(point(
                at,
                (
                    "[:",
                    "this is read as a class of these letters",
                    "a named class needs two pairs of brackets, as in [[:digit:]]",
                ),
            ))
        }
        Syntax::Glob | Syntax::Literal => None,
    }
}
