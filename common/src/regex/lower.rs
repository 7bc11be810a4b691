//! From syntax trees to expressions. Here equal leaves become one expression, and what no finite
//! automaton can do is refused.
//!
//! An expression has no groups. Where a back-reference needs one, *marks* say where it opens, closes
//! and is cleared. The *shape* of an expression sums it up: its lengths, its depth, its number of words.

use std::rc::Rc;

use hashbrown::HashMap;

use super::build::expr::{Expr, ExprId, Exprs, Mark};
use super::build::intersection::intersection;
use super::options::{Construction, Options, Syntax};
use super::syntax::ast::{Anchor, Ast, Count, Greed, Group, Kind, Look, NodeId};
use super::syntax::engines::dialect::{Behind, Dialect, EmptyIteration};
use super::syntax::engines::versions::Change;
use super::syntax::fold::Fold;
use super::syntax::references::References;
use super::syntax::source::Source;
use super::syntax::textbook::outside_alphabet;
use super::utf16;
use crate::automaton::{Alphabet, Diagnostic, Limits, Remedy, Result, SymbolSet, Unit, hint};

/// Resolving look-around recurses this deeply. An anchor counts as up to four levels.
const DEEPEST: u32 = 50;

/// The most words of a group that a back-reference names.
const MOST_WORDS: u32 = 20_000;

fn unsupported<T>(what: &str) -> Result<T> {
    Diagnostic::new(format!("{what} is not supported")).help("spell out what it is to match").fail()
}

/// One syntax tree, while it is lowered.
struct Input<'a> {
    ast: &'a Ast,
    source: &'a Source<'a>,
    references: References,
    /// The expression of each node that is done.
    lowered: Vec<Option<ExprId>>,
}

impl Input<'_> {
    fn expr(&self, id: NodeId) -> ExprId {
        self.lowered[id.0].expect("operands come first")
    }

    fn exprs(&self, ids: &[NodeId]) -> Vec<ExprId> {
        ids.iter().map(|&id| self.expr(id)).collect()
    }

    fn is_inside(&self, inner: NodeId, outer: NodeId) -> bool {
        let inner = &self.ast[inner].span;
        let outer = &self.ast[outer].span;
        outer.start <= inner.start && inner.end <= outer.end
    }

    /// The groups within a node that have back-references.
    fn referenced_groups_in(&self, id: NodeId) -> impl Iterator<Item = u32> {
        self.references.recalls.keys().copied().filter(move |group| {
            self.references.groups[group].iter().any(|&node| self.is_inside(node, id))
        })
    }

    /// Points `error` at a node, unless it has a place already or the user did not write the node.
    fn locate(&self, error: Diagnostic, id: NodeId) -> Diagnostic {
        let span = &self.ast[id].span;
        if span.is_empty() || error.line().is_some() {
            return error;
        }
        self.source.point(error, span.clone())
    }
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
            dialect.as_ref().is_some_and(|dialect| dialect.is_utf16) && utf16::has_pairs(&alphabet);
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
            let is_literal =
                options.syntax == Syntax::Literal || (code as u8).is_ascii_alphanumeric();
            let is_usable = is_simple && is_literal && exprs.universe.contains(code as u32);
            is_usable.then(|| exprs.set(SymbolSet::single(code as u32)))
        });
        Self {
            exprs,
            characters: is_utf16.then_some(alphabet),
            dialect,
            limits,
            sets: HashMap::new(),
            anchors: HashMap::new(),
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
        let order = references.order(ast, source)?;
        let mut input = Input { ast, source, references, lowered: vec![None; ast.nodes.len()] };
        for id in order {
            let expr = self
                .node(id, &input)
                .map_err(|error| error.map(|error| input.locate(error, id)))?;
            self.exprs.caption(expr, || source.caption(ast[id].span.clone()));
            self.limits.check_memory(self.exprs.memory())?;
            input.lowered[id.0] = Some(expr);
        }
        Ok(input.expr(ast.root))
    }

    /// The expression of a node whose operands are done.
    fn node(&mut self, id: NodeId, input: &Input) -> Result<ExprId> {
        match input.ast[id].kind {
            Kind::Empty | Kind::Group(_, Group::Definitions) => {
                let empty = self.exprs.push(Expr::Empty);
                self.exprs.caption(empty, || "ε".to_owned());
                Ok(empty)
            }
            Kind::Literal(ref set) if self.is_outside_alphabet(set) => outside_alphabet().fail(),
            Kind::Literal(ref set) | Kind::Class(ref set) => Ok(self.symbols(set)),
            Kind::Assertion(ref anchor) => self.anchor(anchor),
            Kind::BackReference(_, fold) => self.back_reference(id, fold, input),
            Kind::Call(_) => {
                let group = input.references.numbers[&id];
                let called = input.expr(input.references.groups[&group][0]);
                if self.exprs.shape(called).captures {
                    return unsupported("a call of a group that a back-reference depends on");
                }
                Ok(called)
            }
            Kind::Concat(ref parts) => Ok(self.concat(parts, input)),
            Kind::Union(ref branches) => Ok(self.exprs.union(&input.exprs(branches))),
            Kind::Intersection(operands) => intersection(
                &mut self.exprs,
                operands.map(|operand| input.expr(operand)),
                self.limits,
            ),
            Kind::Repeat(body, count, greed) => {
                let iteration = self.iteration(id, input.expr(body), count, input)?;
                self.repeat(iteration, count, greed)
            }
            Kind::Group(body, Group::Capture(group))
                if input.references.recalls.contains_key(&group) =>
            {
                let body = input.expr(body);
                let open = self.exprs.push(Expr::Mark(Mark::Open(group), body));
                let close = self.exprs.push(Expr::Mark(Mark::Close(group), body));
                Ok(self.exprs.concat(&[open, body, close]))
            }
            Kind::Group(body, Group::Plain | Group::Capture(_)) => Ok(input.expr(body)),
            Kind::Group(body, Group::Atomic) => self.atomic(input.expr(body)),
            Kind::Group(body, Group::Look(look)) => self.look(id, look, body, input),
        }
    }

    fn is_outside_alphabet(&self, set: &SymbolSet) -> bool {
        self.exprs.alphabet.declared().is_some_and(|declared| declared.intersect(set).is_empty())
    }

    /// Whether each iteration clears the groups within it, and an unset group matches the empty word.
    fn has_fresh_groups(&self) -> bool {
        self.dialect.as_ref().is_some_and(|dialect| dialect.has_fresh_groups)
    }

    fn back_reference(&mut self, id: NodeId, fold: Option<Fold>, input: &Input) -> Result<ExprId> {
        let group = input.references.numbers[&id];
        let nodes = &input.references.groups[&group];
        let bodies = self.exprs.union(&input.exprs(nodes));
        if self.exprs.shape(bodies).words > MOST_WORDS {
            let what = format!(
                "backreferences are not supported where the group can match more than {MOST_WORDS} words"
            );
            let help = hint![
                "the automaton needs states for each word; narrow the group, or give ",
                Remedy::Ascii,
                " or ",
                Remedy::Alphabet
            ];
            let error =
                input.source.point(Diagnostic::new(what).help(help), input.ast[id].span.clone());
            return input.source.point(error, input.ast[nodes[0]].span.clone()).fail();
        }
        let matches_unset = self.has_fresh_groups();
        Ok(self.exprs.push(Expr::Mark(Mark::Recall { group, fold, matches_unset }, bodies)))
    }

    /// It leans left, and each prefix gets its caption.
    fn concat(&mut self, parts: &[NodeId], input: &Input) -> ExprId {
        let first = &input.ast[parts[0]].span;
        let mut whole = input.expr(parts[0]);
        for &part in &parts[1..] {
            whole = self.exprs.push(Expr::Concat(whole, input.expr(part)));
            if !first.is_empty() {
                self.exprs
                    .caption(whole, || input.source.caption(first.start..input.ast[part].span.end));
            }
        }
        whole
    }

    /// The `body` of the repeat `id`, after marks that clear its groups if the engine does that.
    fn iteration(
        &mut self,
        id: NodeId,
        body: ExprId,
        (_, max): Count,
        input: &Input,
    ) -> Result<ExprId> {
        let mut parts = Vec::new();
        if !input.references.recalls.is_empty() && max.is_none_or(|max| max > 1) {
            let shape = self.exprs.shape(body);
            // Engines differ on what an empty iteration leaves in the group.
            if shape.captures && shape.shortest == 0 {
                return unsupported(
                    "a back-reference to a group in a repeat of something that can be empty",
                );
            }
            if self.has_fresh_groups() {
                for group in input.referenced_groups_in(id) {
                    parts.push(self.exprs.push(Expr::Mark(Mark::Clear(group), body)));
                }
            }
        }
        parts.push(body);
        Ok(self.exprs.concat(&parts))
    }

    /// With captions nothing is shared, so that each leaf shows as it is written.
    fn symbols(&mut self, set: &Rc<SymbolSet>) -> ExprId {
        if self.exprs.captions.is_none()
            && let Some(&known) = self.sets.get(set)
        {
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

    fn repeat(&mut self, mut body: ExprId, (min, max): Count, greed: Greed) -> Result<ExprId> {
        // The engines' own rules matter only where several iterations are required.
        let dialect = self.dialect.as_ref().filter(|_| min > 1);
        let stops_early =
            dialect.is_some_and(|dialect| dialect.empty_iteration == EmptyIteration::Ends);
        let is_atomic_each = dialect.is_some_and(|dialect| dialect.has_atomic_iterations);
        if stops_early {
            let shape = self.exprs.shape(body);
            if shape.shortest == 0 && shape.depth > 0 && shape.longest != Some(0) {
                return unsupported("a count on a group that an assertion can make empty");
            }
        }
        if greed == Greed::Possessive && is_atomic_each {
            body = self.atomic(body)?;
        }
        let repeat = self.exprs.repeat(body, min, max, greed);
        if greed == Greed::Possessive { self.atomic(repeat) } else { Ok(repeat) }
    }

    fn check_depth(&mut self, body: ExprId) -> Result<()> {
        if self.exprs.shape(body).depth < DEEPEST {
            return Ok(());
        }
        let what = format!("look-around and atomic groups nest more than {DEEPEST} deep");
        Diagnostic::new(what)
            .help(hint!["join the inner parts with ", Remedy::Operation.with("intersect")])
            .fail()
    }

    fn look(&mut self, id: NodeId, look: Look, body: NodeId, input: &Input) -> Result<ExprId> {
        for group in input.referenced_groups_in(id) {
            let is_outside = |&reference: &NodeId| !input.is_inside(reference, id);
            if look.behind || input.references.recalls[&group].iter().any(is_outside) {
                return unsupported(
                    "a back-reference to a group in look-behind, or from outside its look-ahead,",
                );
            }
        }
        let expr = input.expr(body);
        // The look-behind that an anchor stands for has no span, and need not suit the engine.
        if look.behind && !input.ast[body].span.is_empty() {
            let branches = match &input.ast[body].kind {
                Kind::Union(branches) => input.exprs(branches),
                _ => vec![expr],
            };
            self.check_behind(expr, &branches)?;
        }
        self.check_depth(expr)?;
        Ok(self.exprs.push(Expr::Look(look, expr)))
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

    /// Refuses a look-behind that the engine would refuse.
    fn check_behind(&mut self, body: ExprId, branches: &[ExprId]) -> Result<()> {
        let Some(dialect) = &self.dialect else { return Ok(()) };
        let exprs = &mut self.exprs;
        let wanted = match dialect.behind {
            Some(Behind::Fixed) if !exprs.shape(body).is_fixed() => "one length",
            Some(Behind::FixedInEachBranch) if dialect.has_change(Change::BoundedLookBehind) => {
                let mut shapes = branches.iter().map(|&branch| exprs.shape(branch));
                if shapes.all(|shape| {
                    shape.is_fixed() || shape.longest.is_some_and(|longest| longest <= 255)
                }) {
                    return Ok(());
                }
                "a greatest length of up to 255"
            }
            Some(Behind::FixedInEachBranch)
                if !branches.iter().all(|&branch| exprs.shape(branch).is_fixed()) =>
            {
                "one length in each branch"
            }
            Some(Behind::Bounded) if exprs.shape(body).longest.is_none() => "a greatest length",
            _ => return Ok(()),
        };
        let what = format!("a look-behind of {} must have {wanted}", dialect.name);
        Diagnostic::new(what)
            .help(hint![Remedy::Syntax.with("regex"), " takes any look-behind"])
            .fail()
    }
}
