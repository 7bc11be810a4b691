//! Expressions in one flat array, each with the number of states that it will need.

use super::shape::Shape;
use crate::automaton::{Alphabet, RuleId, SymbolSet};
use crate::regex::syntax::ast::{Greed, Look};
use crate::regex::syntax::fold::Fold;
use crate::text::shorten;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(in crate::regex) struct ExprId(u32);

impl ExprId {
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// What an empty move does for a back-reference. Each has the number of a group.
#[derive(Clone, Copy, Debug)]
pub(in crate::regex) enum Mark {
    Open(u32),
    Close(u32),
    Clear(u32),
    /// Reads the text of the group. If it has none, this is the empty word or else fails.
    Recall {
        group: u32,
        fold: Option<Fold>,
        matches_unset: bool,
    },
}

/// An operand may be used twice. It is then placed twice.
#[derive(Clone, Copy, Debug)]
pub(in crate::regex) enum Expr {
    Empty,
    /// An index into [`Exprs::sets`].
    Set(u32),
    Look(Look, ExprId),
    /// Only the first match of its operand, in the order in which a backtracking engine tries them.
    Atomic(ExprId),
    /// Accepts for one rule of a list, and leads no further.
    Rule(RuleId),
    /// For a back-reference, the expression is its group, which gives its shape.
    Mark(Mark, ExprId),
    Concat(ExprId, ExprId),
    Union(ExprId, ExprId),
    Star(ExprId, Greed),
    Plus(ExprId, Greed),
    /// `x{n}`, with `n` at least 2.
    Power(ExprId, u32),
    /// `x{0,n}`, with `n` at least 1.
    UpTo(ExprId, u32, Greed),
}

/// The most branches of a union that leans left, as a textbook parses it. Longer ones are halved,
/// since in a chain each branch would be far from the start and from the end.
const LONGEST_CHAIN: usize = 8;

/// A caption is a string of up to 60 characters.
const CAPTION_BYTES: usize = 100;

pub(in crate::regex) struct Exprs {
    pub alphabet: Alphabet,
    /// The symbols that a word can have.
    pub universe: SymbolSet,
    pub sets: Vec<SymbolSet>,
    set_bytes: usize,
    /// How many states two concatenated fragments share: 1, or 0 if an empty move links them.
    pub shared: usize,
    /// Each expression, after its operands, with its size, which saturates.
    nodes: Vec<(Expr, u32)>,
    /// The shapes of the first expressions. Most patterns never need them.
    pub shapes: Vec<Shape>,
    /// What each expression looks like, if that is wanted.
    pub captions: Option<Vec<String>>,
}

impl Exprs {
    pub fn new(alphabet: Alphabet, linked: bool, captions: bool) -> Self {
        let (shared, captions) = (usize::from(!linked), captions.then(Vec::new));
        let (universe, shapes) = (alphabet.universe(), Vec::new());
        Self {
            alphabet,
            universe,
            sets: Vec::new(),
            set_bytes: 0,
            shared,
            nodes: Vec::new(),
            shapes,
            captions,
        }
    }

    pub fn get(&self, id: ExprId) -> Expr {
        self.nodes[id.0 as usize].0
    }

    pub fn shape(&mut self, id: ExprId) -> Shape {
        for index in self.shapes.len()..=id.index() {
            let of = |operand: ExprId| self.shapes[operand.index()];
            let shape = match self.nodes[index].0 {
                Expr::Empty | Expr::Rule(_) => Shape::EMPTY,
                Expr::Set(set) => Shape {
                    shortest: 1,
                    longest: Some(1),
                    words: self.sets[set as usize].len() as u32,
                    ..Shape::EMPTY
                },
                Expr::Mark(Mark::Recall { matches_unset, .. }, group) => {
                    let Shape { shortest, longest, words, .. } = of(group);
                    Shape {
                        shortest: if matches_unset { 0 } else { shortest },
                        longest,
                        words,
                        ..Shape::EMPTY
                    }
                }
                Expr::Mark(..) => Shape { captures: true, ..Shape::EMPTY },
                Expr::Look(_, body) => {
                    Shape { depth: of(body).depth + 1, captures: of(body).captures, ..Shape::EMPTY }
                }
                Expr::Atomic(body) => Shape { depth: of(body).depth + 1, ..of(body) },
                Expr::Concat(left, right) => of(left).then(of(right)),
                Expr::Union(left, right) => of(left).or(of(right)),
                Expr::Star(inner, _) => of(inner).repeated(0, None),
                Expr::Plus(inner, _) => of(inner).repeated(1, None),
                Expr::Power(inner, count) => of(inner).repeated(count, Some(count)),
                Expr::UpTo(inner, count, _) => of(inner).repeated(0, Some(count)),
            };
            self.shapes.push(shape);
        }
        self.shapes[id.index()]
    }

    /// How many states the fragment of `id` has.
    pub fn size(&self, id: ExprId) -> usize {
        self.nodes[id.0 as usize].1 as usize
    }

    pub fn memory(&self) -> usize {
        size_of_val(&self.nodes[..])
            + size_of_val(&self.shapes[..])
            + self.set_bytes
            + self.captions.as_ref().map_or(0, |all| CAPTION_BYTES * all.len())
    }

    #[inline]
    pub fn push(&mut self, expr: Expr) -> ExprId {
        let (size, shared) = (|id| self.size(id) as u64, self.shared as u64);
        let size = match expr {
            Expr::Empty | Expr::Set(_) | Expr::Look(..) | Expr::Rule(_) | Expr::Mark(..) => 2,
            Expr::Atomic(inner) => size(inner),
            Expr::Concat(left, right) => size(left) + size(right) - shared,
            Expr::Union(left, right) => size(left) + size(right) + 2,
            Expr::Star(inner, _) | Expr::Plus(inner, _) => size(inner) + 2,
            Expr::Power(inner, count) => (size(inner) - shared) * u64::from(count) + shared,
            Expr::UpTo(inner, count, _) => (size(inner) + 1) * u64::from(count) + 1,
        };
        self.nodes.push((expr, size.try_into().unwrap_or(u32::MAX)));
        if let Some(captions) = &mut self.captions {
            captions.push(String::new());
        }
        ExprId(self.nodes.len() as u32 - 1)
    }

    /// Gives `id` a caption, if captions are wanted and it has none.
    pub fn caption(&mut self, id: ExprId, text: impl FnOnce() -> String) {
        let caption = self.captions.as_mut().map(|captions| &mut captions[id.0 as usize]);
        if let Some(caption) = caption.filter(|caption| caption.is_empty()) {
            *caption = shorten(&text(), 60);
        }
    }

    pub fn caption_of(&self, id: ExprId) -> &str {
        self.captions.as_ref().map_or("", |captions| &captions[id.0 as usize])
    }

    pub fn set(&mut self, set: SymbolSet) -> ExprId {
        self.set_bytes += size_of_val(&set) + size_of_val(set.ranges());
        self.sets.push(set);
        self.push(Expr::Set(self.sets.len() as u32 - 1))
    }

    pub fn concat(&mut self, parts: &[ExprId]) -> ExprId {
        let joined =
            parts.iter().copied().reduce(|left, right| self.push(Expr::Concat(left, right)));
        joined.unwrap_or_else(|| self.push(Expr::Empty))
    }

    /// The union of `branches`. Recurses to the logarithm of their number.
    pub fn union(&mut self, branches: &[ExprId]) -> ExprId {
        let cut = match branches {
            [] => return self.set(SymbolSet::default()),
            [only] => return *only,
            _ if branches.len() <= LONGEST_CHAIN => branches.len() - 1,
            _ => branches.len() / 2,
        };
        let (left, right) = (self.union(&branches[..cut]), self.union(&branches[cut..]));
        let union = self.push(Expr::Union(left, right));
        if !self.caption_of(left).is_empty() {
            let text = format!("{}|{}", self.caption_of(left), self.caption_of(right));
            self.caption(union, || text);
        }
        union
    }

    /// From `min` to `max` copies of `inner`.
    pub fn repeat(&mut self, inner: ExprId, min: u32, max: Option<u32>, greed: Greed) -> ExprId {
        let (copies, rest) = match (min, max) {
            (0, None) => (0, Some(Expr::Star(inner, greed))),
            (_, None) => (min - 1, Some(Expr::Plus(inner, greed))),
            (_, Some(max)) => (min, (max > min).then(|| Expr::UpTo(inner, max - min, greed))),
        };
        let copies = match copies {
            0 => None,
            1 => Some(inner),
            _ => Some(self.push(Expr::Power(inner, copies))),
        };
        let parts: Vec<ExprId> =
            copies.into_iter().chain(rest.map(|rest| self.push(rest))).collect();
        self.concat(&parts)
    }
}
