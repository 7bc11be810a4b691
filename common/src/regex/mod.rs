//! From patterns to NFAs, and with [`mod@print`] back.
//!
//! Each of our own syntaxes is first *rewritten* into that of `regex-syntax`, with a map back to what
//! the user wrote, and its tree is flattened into expressions. The patterns of other engines have a
//! parser of their own. Thompson's construction then places each expression. Look-around, and the
//! anchors that are made of it, are resolved last, on the automaton.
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

mod anchors;
mod ascii;
mod derivatives;
mod doubts;
mod engines;
mod expr;
mod fold;
pub(crate) mod followpos;
mod glob;
mod leaf;
mod look;
mod meet;
mod options;
mod parse;
mod pieces;
pub mod print;
mod rewrite;
mod rules;
mod shape;
mod textbook;
mod thompson;
pub(crate) mod tree;
mod utf16;

pub use options::{Construction, Options, Syntax};
pub use rewrite::Pattern;
#[doc(hidden)]
pub use rules::{Review, review_rules};

pub(crate) use rewrite::{GROUP, Piece, Pieces, Rewriter, Rewritten};
pub(crate) use thompson::Fragment;

use crate::algorithms::{remove_epsilon, trim};
use crate::automaton::{
    Alphabet, Classes, Diagnostic, Error, Limits, Nfa, Result, RuleId, Scanner,
};
use engines::Dialect;
use expr::{Expr, ExprId, Greed};
use followpos::Positions;
use parse::Parser;
use tree::Tree;

/// The NFA for the union of `patterns`. Doubts about them are added to `warnings`.
pub fn compile(
    patterns: &[Pattern],
    options: &Options,
    limits: &Limits,
    warnings: &mut Vec<Diagnostic>,
) -> Result<Nfa> {
    let mut parsed = Parsed::new(patterns, options, limits, false, warnings)?;
    let root = parsed.union();
    parsed.build(root)
}

/// As [`compile`], but a scanner that keeps the patterns apart. Its tokens are their numbers from 1.
pub fn compile_rules(
    patterns: &[Pattern],
    options: &Options,
    limits: &Limits,
    warnings: &mut Vec<Diagnostic>,
) -> Result<Nfa> {
    let mut parsed = Parsed::new(patterns, options, limits, false, warnings)?;
    let root = parsed.rules();
    let mut nfa = trim(&parsed.build(root)?);
    nfa.scanner = Some(Scanner::numbered(patterns.len(), nfa.starts[0]));
    Ok(nfa)
}

/// The NFA for a pattern that another front end has rewritten.
pub(crate) fn compile_rewritten(
    pattern: &Rewritten,
    options: &Options,
    limits: &Limits,
) -> Result<Nfa> {
    let mut parser = Parser::new(options, options.alphabet(Vec::new())?, limits, false);
    let root = parser.parse(pattern, &mut Vec::new())?;
    Parsed { parser, branches: Vec::new(), characters: None }.build(root)
}

/// What Thompson's construction did, before assertions and empty moves are removed.
pub(crate) struct Steps {
    pub nfa: Nfa,
    /// From the inside out.
    pub fragments: Vec<Fragment>,
    pub has_assertions: bool,
}

pub(crate) fn steps(patterns: &[Pattern], options: &Options, limits: &Limits) -> Result<Steps> {
    let mut parsed = Parsed::new(patterns, options, limits, true, &mut Vec::new())?;
    let root = parsed.union();
    let mut placed = thompson::place(&parsed.parser.exprs, root, limits)?;
    if parsed.characters.is_some() {
        placed.nfa.labels = placed.nfa.labels.iter().map(utf16::as_shown).collect();
    }
    Ok(Steps {
        nfa: placed.nfa,
        fragments: placed.fragments,
        has_assertions: !placed.guards.is_empty(),
    })
}

/// The syntax tree with its captions and its assertions, and the alphabet of its leaves.
pub(crate) fn tree(
    patterns: &[Pattern],
    options: &Options,
    limits: &Limits,
) -> Result<(Tree, Alphabet)> {
    let mut parsed = Parsed::new(patterns, options, limits, true, &mut Vec::new())?;
    let root = parsed.union();
    let mut tree = Tree::new(&parsed.parser.exprs, root, true, limits)?;
    for node in tree.nodes.iter_mut().filter(|_| parsed.characters.is_some()) {
        if let tree::Node::Leaf(symbols) = node {
            *symbols = utf16::as_shown(symbols);
        }
    }
    Ok((tree, parsed.parser.exprs.alphabet))
}

/// The syntax tree with its captions, and its positions.
pub(crate) fn positions(
    patterns: &[Pattern],
    options: &Options,
    limits: &Limits,
) -> Result<(Tree, Positions)> {
    let mut parsed = Parsed::new(patterns, options, limits, true, &mut Vec::new())?;
    let root = parsed.union();
    let tree = parsed.tree(root)?;
    let positions = Positions::new(&tree, &parsed.parser.exprs.alphabet, limits)?;
    Ok((tree, positions))
}

/// About how much memory a byte of a pattern takes at the least, once it is parsed.
const LITERAL_BYTES: usize = 32;

/// So many bad patterns are reported at once. Finding the line of each takes a pass over its file.
const MOST_FAULTS: usize = 1000;

struct Parsed<'a> {
    parser: Parser<'a>,
    /// One for each pattern.
    branches: Vec<ExprId>,
    /// The alphabet of the result, if the expressions read UTF-16 in its place.
    characters: Option<Alphabet>,
}

impl<'a> Parsed<'a> {
    fn new(
        patterns: &[Pattern],
        options: &'a Options,
        limits: &'a Limits,
        captions: bool,
        warnings: &mut Vec<Diagnostic>,
    ) -> Result<Self> {
        let dialect = Dialect::of(options);
        let engine = dialect.map(|it| it.flags(options).map(|flags| (it, flags))).transpose()?;
        match options.syntax {
            Syntax::Glob | Syntax::Literal => _ = options.letters("this syntax", "i")?,
            _ if dialect.is_none() => _ = options.letters("this syntax", "imsx")?,
            _ => {}
        }
        let sources: Vec<String> =
            options.definitions.iter().map(|(name, _)| format!("--define {name}")).collect();
        let definitions: Vec<(&str, Pattern)> = (options.definitions.iter().zip(&sources))
            .map(|((name, text), source)| (name.as_str(), Pattern::new(text).within(source)))
            .collect();
        let every = patterns.iter().chain(definitions.iter().map(|(_, pattern)| pattern));
        let alphabet = options.alphabet(pieces::words(every, options)?)?;
        let rewriter = Rewriter {
            dialect: &|pattern| pieces::pieces(pattern, options),
            definitions: &definitions,
            brackets: dialect.map_or(GROUP, |dialect| dialect.brackets),
            alphabet: &alphabet,
            limits,
        };

        let reads_utf16 = dialect.is_some_and(|it| it.is_utf16) && utf16::has_pairs(&alphabet);
        let own = if reads_utf16 { Alphabet::default() } else { alphabet.clone() };
        let mut parser = Parser::new(options, own, limits, captions);
        if reads_utf16 {
            parser.exprs.universe = utf16::universe();
        }
        let (mut branches, mut faults) = (Vec::with_capacity(patterns.len()), Vec::new());
        for pattern in patterns {
            limits.check_memory(parser.exprs.memory() + LITERAL_BYTES * pattern.text().len())?;
            warnings.extend(doubts::doubt(pattern, options));
            if let Some(literal) = parser.parse_literal(pattern.text()) {
                branches.push(literal);
                continue;
            }
            let parsed = rewriter.rewrite(pattern).and_then(|pattern| match engine {
                Some((it, flags)) => engines::read(&mut parser, it, flags, &pattern, warnings),
                None => parser.parse(&pattern, warnings),
            });
            match parsed {
                Ok(branch) => branches.push(branch),
                Err(Error::Invalid(fault)) => faults.push(*fault),
                Err(other) => return Err(other),
            }
            if faults.len() == MOST_FAULTS {
                faults.push(Diagnostic::new("the patterns after these were not read"));
                break;
            }
        }
        // A fault in a definition is met once for each use.
        faults.dedup();
        if let Some(fault) = faults.into_iter().reduce(Diagnostic::followed_by) {
            return fault.fail();
        }
        Ok(Self { parser, branches, characters: reads_utf16.then_some(alphabet) })
    }

    /// What a search passes over before and after a match.
    fn anything(&mut self) -> Option<ExprId> {
        if !self.parser.options.search {
            return None;
        }
        let exprs = &mut self.parser.exprs;
        let any = exprs.set(exprs.universe.clone());
        exprs.caption(any, || "any".to_owned());
        let anything = exprs.push(Expr::Star(any, Greed::Greedy));
        exprs.caption(anything, || "any*".to_owned());
        Some(anything)
    }

    fn union(&mut self) -> ExprId {
        let union = self.parser.exprs.union(&self.branches);
        match self.anything() {
            Some(anything) => self.parser.exprs.concat(&[anything, union, anything]),
            None => union,
        }
    }

    /// The rules share what a search passes over before them.
    fn rules(&mut self) -> ExprId {
        let anything = self.anything();
        let exprs = &mut self.parser.exprs;
        let mut rules = Vec::with_capacity(self.branches.len());
        for (index, &branch) in self.branches.iter().enumerate() {
            let end = exprs.push(Expr::Rule(RuleId::new(index)));
            let parts: Vec<ExprId> =
                [Some(branch), anything, Some(end)].into_iter().flatten().collect();
            rules.push(exprs.concat(&parts));
        }
        let union = exprs.union(&rules);
        anything.map_or(union, |anything| exprs.concat(&[anything, union]))
    }

    fn tree(&self, root: ExprId) -> Result<Tree> {
        if self.characters.is_some() {
            return Diagnostic::new("this construction cannot read the units of UTF-16")
                .help("give --flags u, or an --alphabet")
                .fail();
        }
        Tree::new(&self.parser.exprs, root, false, self.parser.limits)
    }

    fn build(&self, root: ExprId) -> Result<Nfa> {
        let Parser { exprs, options, limits, .. } = &self.parser;
        let placed = thompson::place(exprs, root, limits)?;
        let mut nfa = look::resolve(placed.nfa, &placed.guards, limits)?;
        if let Some(alphabet) = &self.characters {
            nfa = utf16::join_pairs(&nfa, alphabet, limits)?;
        }
        match options.construction {
            Construction::Glushkov => remove_epsilon(&nfa, limits),
            Construction::Thompson | Construction::Linked => Ok(nfa),
            Construction::Followpos => {
                Ok(Positions::new(&self.tree(root)?, &nfa.alphabet, limits)?.dfa(limits)?.into())
            }
            Construction::Derivatives => {
                let classes = Classes::new(&nfa, limits)?;
                Ok(derivatives::dfa(&self.tree(root)?, &classes, &nfa.alphabet, limits)?.into())
            }
        }
    }
}
