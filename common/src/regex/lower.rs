//! From syntax trees to expressions. Here equal leaves become one expression, and what no finite
//! automaton can do is refused.

use std::rc::Rc;

use hashbrown::HashMap;

use super::build::expr::{Expr, ExprId, Exprs, Mark};
use super::build::intersection::intersection;
use super::options::{Construction, Options, Syntax};
use super::syntax::ast::{Anchor, Ast, Count, Greed, Group, Kind, Look, NodeId};
use super::syntax::engines::dialect::{Behind, Dialect, EmptyIteration};
use super::syntax::engines::versions::Change;
use super::syntax::references::References;
use super::syntax::source::Source;
use super::syntax::textbook::outside_alphabet;
use super::utf16;
use crate::automaton::{Alphabet, Diagnostic, Limits, Result, SymbolSet, Unit};

/// Resolving look-around recurses this deeply. An anchor counts as up to four levels.
const DEEPEST: u32 = 50;

/// The most words of a group that a back-reference names.
const MOST_WORDS: u32 = 20_000;

fn unsupported<T>(what: &str) -> Result<T> {
    Diagnostic::new(format!("{what} is not supported")).help("spell out what it is to match").fail()
}

/// Holds the expressions of all patterns of one automaton.
pub(super) struct Lowering<'a> {
    pub exprs: Exprs,
    /// The alphabet of the result, if the expressions read UTF-16 in its place.
    pub characters: Option<Alphabet>,
    dialect: Option<Dialect>,
    limits: &'a Limits,
    sets: HashMap<Rc<SymbolSet>, ExprId>,
    /// An anchor that is one expression is resolved only once.
    anchors: HashMap<Anchor, ExprId>,
    /// For the ASCII characters that stand for themselves, their expression.
    plain: [Option<ExprId>; 128],
}

impl<'a> Lowering<'a> {
    pub fn new(
        alphabet: Alphabet,
        dialect: Option<Dialect>,
        options: &Options,
        captions: bool,
        limits: &'a Limits,
    ) -> Self {
        let is_utf16 =
            dialect.as_ref().is_some_and(|it| it.is_utf16) && utf16::has_pairs(&alphabet);
        let own = if is_utf16 { Alphabet::default() } else { alphabet.clone() };
        let mut exprs = Exprs::new(own, options.construction != Construction::Thompson, captions);
        if is_utf16 {
            exprs.universe = utf16::universe();
        }
        let has_flags = options.ignore_case || !options.flags.is_empty();
        // In a textbook's syntax, letters such as `eps` or `U` may be signs.
        let is_classroom = matches!(options.syntax, Syntax::Textbook | Syntax::Jflap);
        let is_simple = !captions && !has_flags && !is_classroom && options.unit != Unit::Symbol;
        let plain = std::array::from_fn(|code| {
            let stands = options.syntax == Syntax::Literal || (code as u8).is_ascii_alphanumeric();
            let is_usable = is_simple && stands && exprs.universe.contains(code as u32);
            is_usable.then(|| exprs.set(SymbolSet::single(code as u32)))
        });
        let (sets, anchors) = Default::default();
        Self {
            exprs,
            characters: is_utf16.then_some(alphabet),
            dialect,
            limits,
            sets,
            anchors,
            plain,
        }
    }

    /// The expression for a pattern of plain characters, which needs no tree. Word lists are mostly such lines.
    pub fn plain_text(&mut self, text: &str) -> Option<ExprId> {
        let letters = text.bytes().map(|byte| *self.plain.get(usize::from(byte))?);
        if letters.clone().any(|letter| letter.is_none()) {
            return None;
        }
        letters.flatten().reduce(|left, right| self.exprs.push(Expr::Concat(left, right)))
    }

    /// Recurses once, for the definition of an anchor.
    pub fn lower(&mut self, ast: &Ast, source: &Source) -> Result<ExprId> {
        let references = References::new(ast, source)?;
        let mut lowered = vec![None; ast.nodes.len()];
        for id in references.order(ast, source)? {
            let (span, of) =
                (&ast[id].span, |it: NodeId| lowered[it.0].expect("operands come first"));
            let locate = |it: Diagnostic| {
                if span.is_empty() || it.line().is_some() {
                    it
                } else {
                    source.point(it, span.clone())
                }
            };
            let expr =
                self.node(id, ast, source, &references, &of).map_err(|error| error.map(locate))?;
            self.exprs.caption(expr, || source.caption(span.clone()));
            self.limits.check_memory(self.exprs.memory())?;
            lowered[id.0] = Some(expr);
        }
        Ok(lowered[ast.root.0].expect("the root comes last"))
    }

    fn node(
        &mut self,
        id: NodeId,
        ast: &Ast,
        source: &Source,
        references: &References,
        of: &dyn Fn(NodeId) -> ExprId,
    ) -> Result<ExprId> {
        let all = |operands: &[NodeId]| operands.iter().map(|&it| of(it)).collect::<Vec<_>>();
        let is_inside = |inner: NodeId, outer: NodeId| {
            ast[outer].span.start <= ast[inner].span.start
                && ast[inner].span.end <= ast[outer].span.end
        };
        // The groups within this node that have back-references, and those.
        let recalled = references
            .recalls
            .iter()
            .filter(|(number, _)| references.groups[*number].iter().any(|&it| is_inside(it, id)));
        Ok(match ast[id].kind {
            Kind::Empty | Kind::Group(_, Group::Definitions) => {
                let empty = self.exprs.push(Expr::Empty);
                self.exprs.caption(empty, || "ε".to_owned());
                empty
            }
            Kind::Literal(ref set)
                if self
                    .exprs
                    .alphabet
                    .declared()
                    .is_some_and(|it| it.intersect(set).is_empty()) =>
            {
                return outside_alphabet().fail();
            }
            Kind::Literal(ref set) | Kind::Class(ref set) => self.symbols(set),
            Kind::Assertion(ref anchor) => self.anchor(anchor)?,
            Kind::BackReference(_, fold) => {
                let group = references.numbers[&id];
                let bodies = self.exprs.union(&all(&references.groups[&group]));
                if self.exprs.shape(bodies).words > MOST_WORDS {
                    let what = format!(
                        "backreferences are not supported where the group can match more than {MOST_WORDS} words"
                    );
                    let help = "the automaton needs states for each word; narrow the group, or give --ascii or --alphabet";
                    let error =
                        source.point(Diagnostic::new(what).help(help), ast[id].span.clone());
                    return source
                        .point(error, ast[references.groups[&group][0]].span.clone())
                        .fail();
                }
                let matches_unset = self.dialect.as_ref().is_some_and(|it| it.has_fresh_groups);
                self.exprs.push(Expr::Mark(Mark::Recall { group, fold, matches_unset }, bodies))
            }
            Kind::Call(_) => match of(references.groups[&references.numbers[&id]][0]) {
                group if self.exprs.shape(group).captures => {
                    return unsupported("a call of a group that a back-reference depends on");
                }
                group => group,
            },
            Kind::Concat(ref parts) => {
                let (mut whole, first) = (of(parts[0]), &ast[parts[0]].span);
                for &part in &parts[1..] {
                    whole = self.exprs.push(Expr::Concat(whole, of(part)));
                    if !first.is_empty() {
                        self.exprs
                            .caption(whole, || source.caption(first.start..ast[part].span.end));
                    }
                }
                whole
            }
            Kind::Union(ref branches) => self.exprs.union(&all(branches)),
            Kind::Intersection(operands) => {
                intersection(&mut self.exprs, operands.map(of), self.limits)?
            }
            Kind::Repeat(body, count, greed) => {
                let mut parts = vec![of(body)];
                if !references.recalls.is_empty() && count.1.is_none_or(|max| max > 1) {
                    let shape = self.exprs.shape(of(body));
                    // Engines differ on what an empty iteration leaves in the group.
                    if shape.captures && shape.shortest == 0 {
                        return unsupported(
                            "a back-reference to a group in a repeat of something that can be empty",
                        );
                    }
                    if self.dialect.as_ref().is_some_and(|it| it.has_fresh_groups) {
                        parts.splice(
                            ..0,
                            recalled.map(|(&group, _)| {
                                self.exprs.push(Expr::Mark(Mark::Clear(group), of(body)))
                            }),
                        );
                    }
                }
                let body = self.exprs.concat(&parts);
                self.repeat(body, count, greed)?
            }
            Kind::Group(body, Group::Capture(group)) if references.recalls.contains_key(&group) => {
                let [open, close] = [Mark::Open(group), Mark::Close(group)]
                    .map(|it| self.exprs.push(Expr::Mark(it, of(body))));
                self.exprs.concat(&[open, of(body), close])
            }
            Kind::Group(body, Group::Plain | Group::Capture(_)) => of(body),
            Kind::Group(body, Group::Atomic) => self.atomic(of(body))?,
            Kind::Group(body, Group::Look(look)) => {
                if recalled.flat_map(|it| it.1).any(|&it| look.behind || !is_inside(it, id)) {
                    return unsupported(
                        "a back-reference to a group in look-behind, or from outside its look-ahead,",
                    );
                }
                if look.behind && !ast[body].span.is_empty() {
                    let branches = if let Kind::Union(branches) = &ast[body].kind {
                        all(branches)
                    } else {
                        vec![of(body)]
                    };
                    self.check_behind(of(body), &branches)?;
                }
                self.look(look, of(body))?
            }
        })
    }

    /// With captions nothing is shared, so that each leaf shows as it is written.
    fn symbols(&mut self, set: &Rc<SymbolSet>) -> ExprId {
        if let (Some(&known), None) = (self.sets.get(set), &self.exprs.captions) {
            return known;
        }
        let lifted = self.characters.is_some().then(|| utf16::lift_surrogates(set));
        let id = self.exprs.set(lifted.as_ref().unwrap_or(set).intersect(&self.exprs.universe));
        self.sets.insert(set.clone(), id);
        id
    }

    pub fn anchor(&mut self, anchor: &Anchor) -> Result<ExprId> {
        if let Some(&known) = self.anchors.get(anchor) {
            return Ok(known);
        }
        let id = self.lower(&anchor.definition(), &Source::default())?;
        self.anchors.insert(anchor.clone(), id);
        Ok(id)
    }

    fn repeat(&mut self, mut body: ExprId, count: Count, greed: Greed) -> Result<ExprId> {
        let rules = self.dialect.as_ref().filter(|_| count.0 > 1);
        let (stops_early, is_atomic_each) = rules.map_or((false, false), |it| {
            (it.empty_iteration == EmptyIteration::Ends, it.has_atomic_iterations)
        });
        if stops_early {
            let shape = self.exprs.shape(body);
            if shape.shortest == 0 && shape.depth > 0 && shape.longest != Some(0) {
                return unsupported("a count on a group that an assertion can make empty");
            }
        }
        if greed == Greed::Possessive && is_atomic_each {
            body = self.atomic(body)?;
        }
        let repeat = self.exprs.repeat(body, count.0, count.1, greed);
        if greed == Greed::Possessive { self.atomic(repeat) } else { Ok(repeat) }
    }

    fn check_depth(&mut self, body: ExprId) -> Result<()> {
        if self.exprs.shape(body).depth < DEEPEST {
            return Ok(());
        }
        let what = format!("look-around and atomic groups nest more than {DEEPEST} deep");
        Diagnostic::new(what).help("join the inner parts with `faop intersect`").fail()
    }

    fn look(&mut self, look: Look, body: ExprId) -> Result<ExprId> {
        self.check_depth(body).map(|()| self.exprs.push(Expr::Look(look, body)))
    }

    fn atomic(&mut self, body: ExprId) -> Result<ExprId> {
        self.check_depth(body)?;
        if self.exprs.shape(body).has_nullable_loop {
            let what = "an atomic group or possessive repeat is not supported where it repeats something that can be empty";
            let help = "make the repeated part take a symbol, as in (?>(a+|b)*) for (?>(a*|b)*)";
            return Diagnostic::new(what).help(help).fail();
        }
        Ok(self.exprs.push(Expr::Atomic(body)))
    }

    fn check_behind(&mut self, body: ExprId, branches: &[ExprId]) -> Result<()> {
        let (Some(dialect), exprs) = (&self.dialect, &mut self.exprs) else { return Ok(()) };
        let wanted = match dialect.behind {
            Some(Behind::Fixed) if !exprs.shape(body).is_fixed() => "one length",
            Some(Behind::FixedInEachBranch) if dialect.has_change(Change::BoundedLookBehind) => {
                let mut shapes = branches.iter().map(|&it| exprs.shape(it));
                if shapes
                    .all(|it| it.is_fixed() || it.longest.is_some_and(|longest| longest <= 255))
                {
                    return Ok(());
                }
                "a greatest length of up to 255"
            }
            Some(Behind::FixedInEachBranch)
                if !branches.iter().all(|&it| exprs.shape(it).is_fixed()) =>
            {
                "one length in each branch"
            }
            Some(Behind::Bounded) if exprs.shape(body).longest.is_none() => "a greatest length",
            _ => return Ok(()),
        };
        let what = format!("a look-behind of {} must have {wanted}", dialect.name);
        Diagnostic::new(what).help("--syntax regex takes any look-behind").fail()
    }
}
