//! The alphabet that a five-tuple lists, and what it says about the labels.
//!
//! A *stand-in* is a sign that some courses write for the empty move. Under `Σ = {a, b}`, the `e`
//! of `δ(p, e) = q` is no symbol, so it must be that.

use super::{ListedSymbol, RawTuple};
use crate::formats::labels::{self, STAND_INS};
use crate::text::{Atom, caption};

impl RawTuple<'_> {
    /// Makes the listed symbols the declared alphabet. Without any, a table's header may declare it.
    pub(super) fn declare_alphabet(&mut self) {
        if let [only] = &self.symbols[..]
            && self.is_run_of_symbols(&only.text)
        {
            let symbol = |letter: char| ListedSymbol { text: letter.into(), line: only.line };
            self.symbols = only.text.chars().map(symbol).collect();
        }
        let declared = self.symbols.iter().map(|symbol| self.raw.label(&symbol.text, symbol.line));
        self.raw.declared = declared.collect();
        // A table's columns are its alphabet only if no alphabet is listed.
        self.raw.declares_labels &= self.symbols.is_empty();
    }

    /// The alphabet `"ab"` has two symbols, unless something reads it whole or it is a class.
    fn is_run_of_symbols(&self, text: &str) -> bool {
        if self.cells.find(text).is_some() || self.raw.labels.find(text).is_some() {
            return false;
        }
        caption::read(text, None).is_ok_and(|atoms| atoms == [Atom::Text(text.to_owned())])
    }

    /// The stand-in that some label has and the listed alphabet lacks.
    pub(super) fn undeclared_stand_in(&self) -> Option<String> {
        if self.symbols.is_empty() {
            return None;
        }
        let is_written =
            |sign| self.raw.labels.iter().any(|label| labels::items(label).contains(&sign));
        let is_declared = |sign| self.symbols.iter().any(|symbol| covers(&symbol.text, sign));
        // Beside an alphabet that lacks it, even the word `null` can only be the empty move.
        let mut signs = STAND_INS.into_iter().chain(["null"]);
        signs.find(|&sign| is_written(sign) && !is_declared(sign)).map(str::to_owned)
    }
}

/// Whether an item of an alphabet, which may be a range, has `symbol` in it.
fn covers(item: &str, symbol: &str) -> bool {
    let Ok(atoms) = caption::read(item, None) else { return false };
    atoms.iter().filter_map(|atom| atom.words().ok()).flatten().any(|word| word == symbol)
}
