//! Patterns that are valid, but were probably written in another notation.

use std::ops::Range;

use regex_syntax::ast::{self, AssertionKind, Ast, ClassSet, ClassSetItem};

use super::leaf::Flags;
use super::parse::bytes;
use super::{Options, Pattern, Rewritten, Syntax};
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
        Syntax::JavaScript | Syntax::Pcre => {
            let (body, flags) = text.strip_prefix('/')?.rsplit_once('/')?;
            let is_literal = !body.is_empty()
                && flags.chars().all(|letter| "dgimsuvxy".contains(letter))
                && flags.len() <= 4;
            let help = "if they only enclose it, leave them out, and give the letters after them to --flags";
            is_literal.then(|| point(0, ("/", "the slashes are read as part of the pattern", help)))
        }
        _ => None,
    }
}

/// Watches a tree of the default syntax for what most other engines would read otherwise.
pub(super) struct Doubts<'a> {
    pattern: &'a Rewritten<'a>,
    warnings: &'a mut Vec<Diagnostic>,
    is_wanted: bool,
    /// Each is said once for a pattern.
    said: Vec<String>,
    /// The operands of `--`, `&&` and `~~`, which may well be classes.
    operands: Vec<ast::Span>,
}

const OTHER_ENGINE: &str = "if the pattern is from another engine, name that with --syntax";

impl<'a> Doubts<'a> {
    pub fn new(pattern: &'a Rewritten, syntax: Syntax, warnings: &'a mut Vec<Diagnostic>) -> Self {
        let is_wanted = syntax == Syntax::Regex;
        Self { pattern, warnings, is_wanted, said: Vec::new(), operands: Vec::new() }
    }

    pub fn tree(&mut self, tree: &Ast, flags: Flags) {
        let span = bytes(tree.span());
        match tree {
            Ast::Assertion(assertion) => {
                use AssertionKind::{WordBoundaryEndAngle, WordBoundaryStartAngle};
                if matches!(assertion.kind, WordBoundaryStartAngle | WordBoundaryEndAngle) {
                    let what = r"\< and \> are read as the edges of a word, not as < and >";
                    self.foreign(span, what, r"\b{start} and \b{end} say so plainly");
                }
            }
            Ast::Repetition(repeat) => {
                let is_plus = repeat.op.kind == ast::RepetitionKind::OneOrMore;
                if is_plus && matches!(*repeat.ast, Ast::Repetition(_)) {
                    let what = "this + is read as one more repeat, not as possessive";
                    self.foreign(bytes(&repeat.op.span), what, "(?>a+) is possessive");
                }
            }
            Ast::ClassBracketed(_) if flags.spaced => {
                let text = &self.pattern.text[span.clone()];
                let is_bare = |(at, _): (usize, &str)| !text[..at].ends_with('\\');
                if text.match_indices(char::is_whitespace).any(is_bare) {
                    self.foreign(
                        span,
                        "under x, a blank is skipped in a class too",
                        r"\x20 is a space",
                    );
                }
            }
            Ast::Alternation(union) => {
                for branch in &union.asts {
                    self.branch(branch);
                }
            }
            _ => {}
        }
    }

    fn branch(&mut self, branch: &Ast) {
        if let Ast::Literal(literal) = branch
            && let letter @ ('ε' | 'λ') = literal.c
            && literal.kind == ast::LiteralKind::Verbatim
        {
            let help =
                format!("use --syntax textbook for the empty word, or [{letter}] for the letter");
            let doubt = Diagnostic::new(format!("{letter} is read as a Greek letter")).help(help);
            self.say(bytes(branch.span()), doubt);
        }
    }

    pub fn member(&mut self, item: &ClassSetItem) {
        if let ClassSetItem::Bracketed(inner) = item
            && self.operands.pop_if(|operand| *operand == inner.span).is_none()
        {
            let what = "this is read as a class within the class";
            self.foreign(bytes(&inner.span), what, r"\[ is a bracket");
        }
    }

    pub fn operation(&mut self, operation: &ast::ClassSetBinaryOp) {
        use ClassSetItem::{Ascii, Bracketed, Empty, Perl, Unicode};
        // The left one is visited first, and so goes on top.
        for operand in [&operation.rhs, &operation.lhs] {
            if let ClassSet::Item(Bracketed(class)) = &**operand {
                self.operands.push(class.span);
            }
        }
        let is_meant = !matches!(*operation.lhs, ClassSet::Item(Empty(_)))
            && matches!(
                *operation.rhs,
                ClassSet::Item(Bracketed(_) | Ascii(_) | Perl(_) | Unicode(_))
            );
        if !is_meant {
            let what = "--, && and ~~ are read as operations on classes";
            self.foreign(
                bytes(&operation.span),
                what,
                r"escape a character, or bracket the operand",
            );
        }
    }

    fn foreign(&mut self, span: Range<usize>, what: &str, help: &str) {
        self.say(span, Diagnostic::new(what).help(help).help(OTHER_ENGINE));
    }

    fn say(&mut self, span: Range<usize>, doubt: Diagnostic) {
        if self.is_wanted && !self.said.iter().any(|said| said == doubt.message()) {
            self.said.push(doubt.message().to_owned());
            self.warnings.push(self.pattern.point(doubt, span));
        }
    }
}
