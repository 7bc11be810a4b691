//! Literals that were pasted from a program with their delimiters, such as `/^a+$/i` or `r'a+'`.

use super::rust::tokens;
use crate::automaton::{Diagnostic, Hint, Remedy, hint};
use crate::regex::options::{Options, Syntax};
use crate::regex::pattern::Pattern;

/// What opens and closes a literal in some language.
const DELIMITERS: [(&str, char); 11] = [
    ("/", '/'),
    ("#", '#'),
    ("~", '~'),
    ("%r{", '}'),
    ("r'", '\''),
    ("r\"", '"'),
    ("rb'", '\''),
    ("rb\"", '"'),
    ("'", '\''),
    ("\"", '"'),
    ("`", '`'),
];

const FLAGS: &str = "dgimnosuvxyADJU";

/// Other flags are as likely the end of a path, as in `/users/id`.
const COMMON_FLAGS: [&str; 6] = ["i", "g", "gi", "ig", "gm", "gim"];

/// The pattern within `/.../u`, which is what `dfa2re` writes for JavaScript, if the flags agree.
pub(super) fn within_own_literal<'a>(
    pattern: Pattern<'a>,
    options: &Options,
) -> Option<Pattern<'a>> {
    let text = pattern.text();
    let body = text.strip_prefix('/')?.strip_suffix("/u")?;
    let agrees = options.syntax == Syntax::JavaScript && options.flags.contains('u');
    (agrees && literal(text, options.syntax).is_some()).then(|| pattern.narrowed(body))
}

/// The refusal, if `text` is more likely such a literal than a pattern that matches its delimiters.
pub(super) fn literal(text: &str, syntax: Syntax) -> Option<Diagnostic> {
    let (opener, closer) = DELIMITERS.into_iter().find(|(opener, _)| text.starts_with(opener))?;
    let (body, flags) = text[opener.len()..].rsplit_once(closer)?;
    if body.is_empty() || !flags.chars().all(|letter| FLAGS.contains(letter)) {
        return None;
    }
    let starts: Vec<usize> = tokens::starts(body, tokens::length).collect();
    let last = &body[*starts.last()?..];
    // An anchor cannot hold between a delimiter and the rest.
    let is_anchored =
        body.starts_with('^') || body.starts_with(r"\A") || ["$", r"\z", r"\Z"].contains(&last);
    let has_inner_closer = starts.iter().any(|&at| body[at..].starts_with(closer));
    let has_operators = body.contains(|letter| r"\[(*+?|{".contains(letter));
    let is_literal = match (syntax, opener) {
        // These have no anchors within a pattern.
        (Syntax::Textbook | Syntax::Jflap | Syntax::Glob | Syntax::Literal, _) => false,
        (Syntax::Bre | Syntax::Xsd, _) => false,
        (Syntax::Ruby, "%r{") => true,
        _ if has_inner_closer => body.starts_with('^'),
        _ if is_anchored => true,
        (Syntax::Python | Syntax::Regex, _) if opener.starts_with('r') => flags.is_empty(),
        (Syntax::JavaScript | Syntax::Pcre | Syntax::Ruby, "/") => {
            COMMON_FLAGS.contains(&flags) || has_operators && !body.contains("[^/")
        }
        (Syntax::Pcre, "#" | "~") => has_operators && !flags.is_empty(),
        _ => false,
    };
    if !is_literal {
        return None;
    }
    let with_flags = if flags.is_empty() {
        Hint::default()
    } else {
        hint![", with ", Remedy::Flags.with(flags)]
    };
    let first = &opener[..1];
    Some(
        Diagnostic::ambiguous(format!(
            "{opener} and {closer} may be the delimiters of a pasted literal, or symbols"
        ))
        .help(hint!["for a literal, give just what stands between them", with_flags])
        .help(format!("for symbols, write [{first}] in place of the first {first}")),
    )
}
