//! `^`, `$`, `\b` and their like, made of look-around.

use regex_syntax::hir::Look as Named;

use super::expr::{Expr, ExprId, Exprs, Look};
use crate::automaton::SymbolSet;

/// Where an anchor holds: for each case, whether the symbols before and after are of a word.
pub(super) type Boundary = &'static [(bool, bool)];

pub(super) const WORD_EDGE: Boundary = &[(false, true), (true, false)];
pub(super) const NO_WORD_EDGE: Boundary = &[(false, false), (true, true)];
pub(super) const WORD_START: Boundary = &[(false, true)];
pub(super) const WORD_END: Boundary = &[(true, false)];

impl Exprs {
    pub fn look(&mut self, look: Look, body: ExprId) -> ExprId {
        // The construction reads the body's shape.
        self.shape(body);
        self.push(Expr::Look(look, body))
    }

    /// An anchor of the `regex` crate, where `words` are the symbols of `\w`.
    pub fn anchor(&mut self, anchor: Named, words: &SymbolSet) -> ExprId {
        let all_but =
            |letters: &str| self.universe.minus(&letters.chars().map(u32::from).collect());
        let (look, symbols) = match anchor {
            Named::Start => (Look::NOT_BEHIND, all_but("")),
            Named::End => (Look::NOT_AHEAD, all_but("")),
            Named::StartLF => (Look::NOT_BEHIND, all_but("\n")),
            Named::EndLF => (Look::NOT_AHEAD, all_but("\n")),
            Named::StartCRLF => (Look::NOT_BEHIND, all_but("\r\n")),
            Named::EndCRLF => (Look::NOT_AHEAD, all_but("\r\n")),
            Named::WordStartHalfAscii | Named::WordStartHalfUnicode => {
                (Look::NOT_BEHIND, words.clone())
            }
            Named::WordEndHalfAscii | Named::WordEndHalfUnicode => (Look::NOT_AHEAD, words.clone()),
            Named::WordAscii | Named::WordUnicode => return self.boundary(WORD_EDGE, words),
            Named::WordAsciiNegate | Named::WordUnicodeNegate => {
                return self.boundary(NO_WORD_EDGE, words);
            }
            Named::WordStartAscii | Named::WordStartUnicode => {
                return self.boundary(WORD_START, words);
            }
            Named::WordEndAscii | Named::WordEndUnicode => return self.boundary(WORD_END, words),
        };
        let edge = self.beside(look, symbols);
        if !matches!(anchor, Named::StartCRLF | Named::EndCRLF) {
            return edge;
        }
        let after_return = self.beside(Look::BEHIND, SymbolSet::single('\r'.into()));
        let before_feed = self.beside(Look::AHEAD, SymbolSet::single('\n'.into()));
        let between = self.concat(&[after_return, before_feed]);
        let not_between = self.look(Look::NOT_AHEAD, between);
        let both = self.concat(&[edge, not_between]);
        self.look(Look::AHEAD, both)
    }

    pub fn boundary(&mut self, boundary: Boundary, words: &SymbolSet) -> ExprId {
        let word = self.set(words.clone());
        let mut cases = Vec::new();
        for &(before, after) in boundary {
            let before = self.look(Look { behind: true, negated: !before }, word);
            let after = self.look(Look { behind: false, negated: !after }, word);
            cases.push(self.concat(&[before, after]));
        }
        let cases = self.union(&cases);
        self.look(Look::AHEAD, cases)
    }

    fn beside(&mut self, look: Look, symbols: SymbolSet) -> ExprId {
        let body = self.set(symbols);
        self.look(look, body)
    }
}
