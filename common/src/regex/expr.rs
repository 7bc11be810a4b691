//! Expressions in one flat array, each with the number of states that it will need.

use regex_syntax::hir::Look;

use crate::automaton::{Alphabet, SymbolSet};
use crate::text::shorten;

#[derive(Clone, Copy, Debug)]
pub(super) struct ExprId(u32);

/// An operand may be used twice. It is then placed twice.
#[derive(Clone, Copy, Debug)]
pub(super) enum Expr {
    Empty,
    /// An index into [`Exprs::sets`].
    Set(u32),
    Look(Look),
    Concat(ExprId, ExprId),
    Union(ExprId, ExprId),
    Star(ExprId),
    Plus(ExprId),
    /// Exactly so many copies, at least two.
    Power(ExprId, u32),
    /// No copy up to so many, at least one.
    UpTo(ExprId, u32),
}

/// Unions of up to so many branches lean left, as a textbook parses them. Longer ones are halved,
/// since in a chain each branch would be far from the start and from the end.
const LONGEST_CHAIN: usize = 8;

/// A caption is a string of up to 60 characters.
const CAPTION_BYTES: usize = 100;

pub(super) struct Exprs {
    pub alphabet: Alphabet,
    pub sets: Vec<SymbolSet>,
    /// How many states two concatenated fragments share: 1, or 0 if an empty move links them.
    pub shared: usize,
    /// Each expression with its size, which saturates.
    nodes: Vec<(Expr, u32)>,
    /// What each expression looks like, if that is wanted.
    pub captions: Option<Vec<String>>,
}

impl Exprs {
    pub fn new(alphabet: Alphabet, linked: bool, captions: bool) -> Self {
        let (shared, captions) = (usize::from(!linked), captions.then(Vec::new));
        Self { alphabet, sets: Vec::new(), shared, nodes: Vec::new(), captions }
    }

    pub fn get(&self, id: ExprId) -> Expr {
        self.nodes[id.0 as usize].0
    }

    /// How many states the fragment of `id` has.
    pub fn size(&self, id: ExprId) -> usize {
        self.nodes[id.0 as usize].1 as usize
    }

    pub fn memory(&self) -> usize {
        size_of_val(&self.nodes[..])
            + self.captions.as_ref().map_or(0, |all| CAPTION_BYTES * all.len())
    }

    #[inline]
    pub fn push(&mut self, expr: Expr) -> ExprId {
        let (size, shared) = (|id| self.size(id) as u64, self.shared as u64);
        let size = match expr {
            Expr::Empty | Expr::Set(_) | Expr::Look(_) => 2,
            Expr::Concat(left, right) => size(left) + size(right) - shared,
            Expr::Union(left, right) => size(left) + size(right) + 2,
            Expr::Star(inner) | Expr::Plus(inner) => size(inner) + 2,
            Expr::Power(inner, count) => (size(inner) - shared) * u64::from(count) + shared,
            Expr::UpTo(inner, count) => (size(inner) + 1) * u64::from(count) + 1,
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
        if self.captions.is_some() {
            let text = format!("{}|{}", self.caption_of(left), self.caption_of(right));
            self.caption(union, || text);
        }
        union
    }

    /// From `min` to `max` copies of `inner`.
    pub fn repeat(&mut self, inner: ExprId, min: u32, max: Option<u32>) -> ExprId {
        let (copies, rest) = match (min, max) {
            (0, None) => (0, Some(Expr::Star(inner))),
            (_, None) => (min - 1, Some(Expr::Plus(inner))),
            (_, Some(max)) => (min, (max > min).then(|| Expr::UpTo(inner, max - min))),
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
