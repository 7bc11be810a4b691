//! What look-around and atomic groups must know of their bodies.

use super::expr::{Expr, ExprId, Exprs, Special};
use crate::automaton::Diagnostic;

#[derive(Clone, Copy, Debug)]
pub(super) struct Shape {
    /// Bounds on the length of a match.
    pub shortest: u32,
    pub longest: Option<u32>,
    /// How deeply look-arounds and atomic groups nest in it.
    pub depth: u32,
    /// Whether it repeats something that can be empty. Engines differ on the order of such matches.
    has_idle_loop: bool,
}

/// Resolving look-around recurses this deeply. An anchor counts as up to four levels.
const DEEPEST: u32 = 50;

impl Shape {
    const EMPTY: Self = Self { shortest: 0, longest: Some(0), depth: 0, has_idle_loop: false };

    pub fn is_fixed(self) -> bool {
        self.longest == Some(self.shortest)
    }

    fn with(self, other: Self, shortest: u32, longest: Option<u32>) -> Self {
        let has_idle_loop = self.has_idle_loop || other.has_idle_loop;
        Self { shortest, longest, depth: self.depth.max(other.depth), has_idle_loop }
    }

    fn repeated(self, min: u32, max: Option<u32>) -> Self {
        let longest = match (self.longest, max) {
            (Some(0), _) => Some(0),
            (Some(length), Some(count)) => length.checked_mul(count),
            _ => None,
        };
        let has_idle_loop = self.has_idle_loop || self.shortest == 0 && max != Some(1);
        Self { shortest: self.shortest.saturating_mul(min), longest, has_idle_loop, ..self }
    }
}

impl Exprs {
    pub fn shape(&mut self, id: ExprId) -> Shape {
        for index in self.shapes.len()..=id.index() {
            let of = |operand: ExprId| self.shapes[operand.index()];
            let shape = match self.nth(index) {
                Expr::Empty | Expr::Rule(_) => Shape::EMPTY,
                Expr::Set(_) => Shape { shortest: 1, longest: Some(1), ..Shape::EMPTY },
                Expr::Look(_, body) => Shape { depth: of(body).depth + 1, ..Shape::EMPTY },
                Expr::Atomic(body) => Shape { depth: of(body).depth + 1, ..of(body) },
                Expr::Concat(left, right) => {
                    let (a, b) = (of(left), of(right));
                    let longest = a.longest.zip(b.longest).and_then(|(a, b)| a.checked_add(b));
                    a.with(b, a.shortest.saturating_add(b.shortest), longest)
                }
                Expr::Union(left, right) => {
                    let (a, b) = (of(left), of(right));
                    let longest = a.longest.zip(b.longest).map(|(a, b)| a.max(b));
                    a.with(b, a.shortest.min(b.shortest), longest)
                }
                Expr::Star(inner, _) => of(inner).repeated(0, None),
                Expr::Plus(inner, _) => of(inner).repeated(1, None),
                Expr::Power(inner, count) => of(inner).repeated(count, Some(count)),
                Expr::UpTo(inner, count, _) => of(inner).repeated(0, Some(count)),
            };
            self.shapes.push(shape);
        }
        self.shapes[id.index()]
    }

    /// A look-around or an atomic group as the user wrote it, which may have to be refused.
    pub fn special(&mut self, kind: Special, body: ExprId) -> Result<ExprId, Diagnostic> {
        let shape = self.shape(body);
        if shape.depth >= DEEPEST {
            let what = format!("look-around and atomic groups nest more than {DEEPEST} deep");
            return Err(Diagnostic::new(what).help("join the inner parts with `faop intersect`"));
        }
        match kind {
            Special::Look(look) => Ok(self.look(look, body)),
            Special::Atomic if shape.has_idle_loop => Err(Diagnostic::new(
                "an atomic group or possessive repeat is not supported where it repeats something that can be empty",
            )
            .help("make the repeated part take a symbol, as in (?>(a+|b)*) for (?>(a*|b)*)")),
            Special::Atomic => Ok(self.push(Expr::Atomic(body))),
        }
    }
}
