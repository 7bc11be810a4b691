//! From patterns to NFAs, and with [`mod@print`] back.
//!
//! Every syntax is first *rewritten* into that of `regex-syntax`, with a map back to what the user
//! wrote. The syntax tree is then flattened into expressions, and Thompson's construction places
//! each of them. Assertions such as `\b` are resolved last, on the automaton.
//!
//! ```
//! use statepipe_common::regex::{Options, Pattern, compile};
//! use statepipe_common::Limits;
//!
//! let patterns = [Pattern::new("(a|b)*abb")];
//! let nfa = compile(&patterns, &Options::default(), &Limits::default(), &mut Vec::new())?;
//! assert_eq!(nfa.state_count(), 11);
//! # Ok::<(), statepipe_common::Error>(())
//! ```

mod assertions;
mod dialects;
mod doubts;
mod expr;
mod glob;
mod leaf;
mod options;
mod parse;
pub mod print;
mod rewrite;
mod thompson;

pub use options::{Construction, Options, Syntax};
pub use rewrite::Pattern;

pub(crate) use rewrite::{Piece, Pieces, Rewriter, Rewritten};
pub(crate) use thompson::Fragment;

use crate::algorithms::remove_epsilon;
use crate::automaton::{Diagnostic, Limits, Nfa, Result};
use expr::{Expr, ExprId};
use parse::Parser;

/// The NFA for the union of `patterns`. Doubts about them are added to `warnings`.
pub fn compile(
    patterns: &[Pattern],
    options: &Options,
    limits: &Limits,
    warnings: &mut Vec<Diagnostic>,
) -> Result<Nfa> {
    let (parser, root) = parse_all(patterns, options, limits, false, warnings)?;
    build(&parser, root, options, limits)
}

/// The NFA for a pattern that another front end has rewritten.
pub(crate) fn compile_rewritten(
    pattern: &Rewritten,
    options: &Options,
    limits: &Limits,
) -> Result<Nfa> {
    let mut parser = Parser::new(options, options.alphabet(Vec::new())?, limits, false);
    let root = parser.parse(pattern, &mut Vec::new())?;
    build(&parser, root, options, limits)
}

/// What Thompson's construction did, before assertions and empty moves are removed.
pub(crate) struct Steps {
    pub nfa: Nfa,
    /// From the inside out.
    pub fragments: Vec<Fragment>,
    pub has_assertions: bool,
}

pub(crate) fn steps(patterns: &[Pattern], options: &Options, limits: &Limits) -> Result<Steps> {
    let (parser, root) = parse_all(patterns, options, limits, true, &mut Vec::new())?;
    let placed = thompson::place(&parser.exprs, root, limits)?;
    Ok(Steps {
        nfa: placed.nfa,
        fragments: placed.fragments,
        has_assertions: !placed.assertions.is_empty(),
    })
}

/// About how much memory a byte of a pattern takes at the least, once it is parsed.
const LITERAL_BYTES: usize = 32;

fn parse_all<'a>(
    patterns: &[Pattern],
    options: &'a Options,
    limits: &'a Limits,
    captions: bool,
    warnings: &mut Vec<Diagnostic>,
) -> Result<(Parser<'a>, ExprId)> {
    let sources: Vec<String> =
        options.definitions.iter().map(|(name, _)| format!("--define {name}")).collect();
    let definitions: Vec<(&str, Pattern)> = (options.definitions.iter().zip(&sources))
        .map(|((name, text), source)| (name.as_str(), Pattern::new(text).within(source)))
        .collect();
    let dialect = |pattern: &Pattern| dialects::pieces(pattern, options);
    let every = patterns.iter().chain(definitions.iter().map(|(_, pattern)| pattern));
    let alphabet = options.alphabet(dialects::words(every, options)?)?;
    let rewriter =
        Rewriter { dialect: &dialect, definitions: &definitions, alphabet: &alphabet, limits };

    let mut parser = Parser::new(options, alphabet.clone(), limits, captions);
    let mut branches = Vec::with_capacity(patterns.len());
    for pattern in patterns {
        limits.check_memory(parser.exprs.memory() + LITERAL_BYTES * pattern.text().len())?;
        warnings.extend(doubts::doubt(pattern, options));
        branches.push(match parser.parse_literal(pattern.text()) {
            Some(literal) => literal,
            None => parser.parse(&rewriter.rewrite(pattern)?, warnings)?,
        });
    }
    let mut root = parser.exprs.union(&branches);
    if options.search {
        let any = parser.exprs.set(alphabet.universe());
        parser.exprs.caption(any, || "any".to_owned());
        let anything = parser.exprs.push(Expr::Star(any));
        parser.exprs.caption(anything, || "any*".to_owned());
        root = parser.exprs.concat(&[anything, root, anything]);
    }
    Ok((parser, root))
}

fn build(parser: &Parser, root: ExprId, options: &Options, limits: &Limits) -> Result<Nfa> {
    let placed = thompson::place(&parser.exprs, root, limits)?;
    let nfa = assertions::resolve(placed.nfa, &placed.assertions, limits)?;
    match options.construction {
        Construction::Glushkov => remove_epsilon(&nfa, limits),
        Construction::Thompson | Construction::Linked => Ok(nfa),
    }
}
