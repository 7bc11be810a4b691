//! The whole way from patterns to an automaton, and the stages of it that are explained.

use super::build::expr::{Expr, ExprId};
use super::build::followpos::Positions;
use super::build::thompson::{self, Fragment};
use super::build::tree::{self, Tree};
use super::build::{captures, derivatives, look};
use super::lower::Lowering;
use super::options::{Construction, Options};
use super::pattern::Pattern;
use super::syntax::Parser;
use super::syntax::ast::{Anchor, Ast, Boundary, Greed};
use super::syntax::source::Source;
use super::utf16;
use crate::algorithms::{determinize, minimize, remove_epsilon, trim};
use crate::automaton::{
    Alphabet, Classes, Dfa, Diagnostic, Error, Limits, Nfa, Remedy, Result, RuleId, Scanner, Unit,
    hint,
};
use crate::text::word_characters;

/// The NFA for the union of `patterns`. One that has several readings is refused, and advice is
/// added to `warnings`.
pub fn compile(
    patterns: &[Pattern],
    options: &Options,
    limits: &Limits,
    warnings: &mut Vec<Diagnostic>,
) -> Result<Nfa> {
    let mut parsed = Parsed::new(patterns, options, limits, false, warnings)?;
    let root = parsed.union()?;
    parsed.build(root)
}

impl Nfa {
    /// Thompson's NFA for a pattern in the default syntax, within the default [`Limits`].
    /// [`compile`] takes options, and gives warnings.
    pub fn from_pattern(pattern: &str) -> Result<Self> {
        compile(&[Pattern::new(pattern)], &Options::default(), &Limits::default(), &mut Vec::new())
    }
}

impl Dfa {
    /// The minimal DFA for a pattern, read as by [`Nfa::from_pattern`].
    pub fn from_pattern(pattern: &str) -> Result<Self> {
        let limits = Limits::default();
        minimize(&determinize(&Nfa::from_pattern(pattern)?, &limits)?, &limits)
    }
}

/// As [`compile`], but a scanner that keeps the patterns apart. Its tokens are their numbers from 1.
pub(crate) fn compile_rules(
    patterns: &[Pattern],
    options: &Options,
    limits: &Limits,
    warnings: &mut Vec<Diagnostic>,
) -> Result<Nfa> {
    let mut parsed = Parsed::new(patterns, options, limits, false, warnings)?;
    let root = parsed.rules()?;
    let mut nfa = trim(&parsed.build(root)?);
    let token = |(number, pattern): (usize, &Pattern)| {
        pattern.name().map_or_else(|| number.to_string(), str::to_owned)
    };
    nfa.scanner = Some(Scanner::of_tokens((1..).zip(patterns).map(token), nfa.starts[0]));
    Ok(nfa)
}

/// The NFA for a pattern that another module has read.
pub(crate) fn compile_ast(
    ast: &Ast,
    source: &Source,
    options: &Options,
    limits: &Limits,
) -> Result<Nfa> {
    let mut lowering = Lowering::new(Alphabet::new(options.unit), None, options, false, limits);
    let root = lowering.lower(ast, source)?;
    Parsed { lowering, branches: Vec::new(), options, limits }.build(root)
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
    let root = parsed.union()?;
    let mut placed = thompson::place(&parsed.lowering.exprs, root, limits)?;
    if parsed.lowering.characters.is_some() {
        placed.nfa.labels = placed.nfa.labels.iter().map(utf16::as_shown).collect();
    }
    Ok(Steps {
        nfa: placed.nfa,
        fragments: placed.fragments,
        has_assertions: !placed.guards.is_empty() || !placed.marks.is_empty(),
    })
}

/// The syntax tree with its captions and its assertions, and the alphabet of its leaves.
pub(crate) fn tree(
    patterns: &[Pattern],
    options: &Options,
    limits: &Limits,
) -> Result<(Tree, Alphabet)> {
    let mut parsed = Parsed::new(patterns, options, limits, true, &mut Vec::new())?;
    let root = parsed.union()?;
    let mut tree = Tree::new(&parsed.lowering.exprs, root, true, limits)?;
    for node in tree.nodes.iter_mut().filter(|_| parsed.lowering.characters.is_some()) {
        if let tree::Node::Leaf(symbols) = node {
            *symbols = utf16::as_shown(symbols);
        }
    }
    Ok((tree, parsed.lowering.exprs.alphabet))
}

/// The syntax tree with its captions, and its positions.
pub(crate) fn positions(
    patterns: &[Pattern],
    options: &Options,
    limits: &Limits,
) -> Result<(Tree, Positions)> {
    let mut parsed = Parsed::new(patterns, options, limits, true, &mut Vec::new())?;
    let root = parsed.union()?;
    let tree = parsed.tree(root)?;
    let positions = Positions::new(&tree, &parsed.lowering.exprs.alphabet, limits)?;
    Ok((tree, positions))
}

/// About how much memory a byte of a pattern takes at the least, once it is parsed.
const LITERAL_BYTES: usize = 32;

/// Maximum number of pattern errors to report. Finding the line of each takes a pass over its file.
const MOST_ERRORS: usize = 1000;

struct Parsed<'a> {
    lowering: Lowering<'a>,
    /// One for each pattern.
    branches: Vec<ExprId>,
    options: &'a Options,
    limits: &'a Limits,
}

impl<'a> Parsed<'a> {
    fn new(
        patterns: &[Pattern],
        options: &'a Options,
        limits: &'a Limits,
        captions: bool,
        warnings: &mut Vec<Diagnostic>,
    ) -> Result<Self> {
        let mut parser = Parser::new(patterns, options, limits)?;
        let mut lowering = Lowering::new(
            parser.alphabet.clone(),
            parser.dialect.clone(),
            options,
            captions,
            limits,
        );
        let mut branches = Vec::with_capacity(patterns.len());
        let mut errors = Vec::new();
        for &pattern in patterns {
            limits.check_memory(lowering.exprs.memory() + LITERAL_BYTES * pattern.text().len())?;
            if let Some(plain) = lowering.plain_text(pattern.text()) {
                branches.push(plain);
                continue;
            }
            match parser
                .parse(pattern, warnings)
                .and_then(|(ast, source)| lowering.lower(&ast, &source))
            {
                Ok(branch) => branches.push(branch),
                Err(Error::Invalid(error)) => errors.push(*error),
                Err(other) => return Err(other),
            }
            if errors.len() == MOST_ERRORS {
                errors.push(Diagnostic::new("the patterns after these were not read"));
                break;
            }
        }
        // An error in a definition is met once for each use.
        errors.dedup();
        if errors.is_empty() {
            return Ok(Self { lowering, branches, options, limits });
        }
        errors.remove(0).followed_by(errors).fail()
    }

    /// What may stand before a match, and what after it.
    fn surroundings(&mut self) -> Result<[Vec<ExprId>; 2]> {
        let (options, lowering) = (self.options, &mut self.lowering);
        if !options.is_partial() {
            return Ok(Default::default());
        }
        let exprs = &mut lowering.exprs;
        let any = exprs.set(exprs.universe.clone());
        exprs.caption(any, || "any".to_owned());
        let anything = exprs.push(Expr::Star(any, Greed::Greedy));
        exprs.caption(anything, || "any*".to_owned());
        let mut before = Vec::from_iter((!options.at_start).then_some(anything));
        let mut after = vec![anything];
        if options.whole_words {
            let words = word_characters(if options.ascii { Unit::Byte } else { options.unit });
            before.push(lowering.anchor(&Anchor::Word(Boundary::StartHalf, words.clone().into()))?);
            after.insert(
                0,
                lowering.anchor(&Anchor::Word(Boundary::EndHalf, words.clone().into()))?,
            );
        }
        Ok([before, after])
    }

    fn union(&mut self) -> Result<ExprId> {
        let union = self.lowering.exprs.union(&self.branches);
        let [before, after] = self.surroundings()?;
        Ok(self.lowering.exprs.concat(&[before, vec![union], after].concat()))
    }

    /// The rules share what stands before them.
    fn rules(&mut self) -> Result<ExprId> {
        let [mut before, after] = self.surroundings()?;
        let exprs = &mut self.lowering.exprs;
        let mut rules = Vec::with_capacity(self.branches.len());
        for (index, &branch) in self.branches.iter().enumerate() {
            let end = exprs.push(Expr::Rule(RuleId::new(index)));
            rules.push(exprs.concat(&[&[branch], &after[..], &[end]].concat()));
        }
        before.push(exprs.union(&rules));
        Ok(exprs.concat(&before))
    }

    fn tree(&self, root: ExprId) -> Result<Tree> {
        if self.lowering.characters.is_some() {
            return Diagnostic::new("this construction cannot read the units of UTF-16")
                .help(hint!["give ", Remedy::Flags.with("u"), ", or an ", Remedy::Alphabet])
                .fail();
        }
        Tree::new(&self.lowering.exprs, root, false, self.limits)
    }

    fn build(&self, root: ExprId) -> Result<Nfa> {
        let Self { lowering: Lowering { exprs, .. }, options, limits, .. } = self;
        let placed = thompson::place(exprs, root, limits)?;
        let last_cased = match options.unit {
            Unit::Byte => 0x7F,
            _ if self.lowering.characters.is_some() => u16::MAX.into(),
            _ => char::MAX.into(),
        };
        let has_marks = !placed.marks.is_empty();
        let (nfa, guards) = captures::resolve(placed, last_cased, limits)?;
        let mut nfa = look::resolve(nfa, &guards, limits)?;
        if has_marks {
            nfa = trim(&nfa);
        }
        if let Some(alphabet) = &self.lowering.characters {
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
