//! Transitions that are written with the symbol last.
//!
//! `p q a` is read as from, symbol, to, like any triple. If that makes every label a state and no
//! target one, the file is *symbol-last*, and the two are swapped. Where states and symbols are
//! both numbers, as in `0 1 0`, either order may fit.

use hashbrown::HashSet;

use super::{CellId, PendingMove, RawTuple};

impl RawTuple<'_> {
    pub(super) fn settle_order(&mut self) {
        let Some(first) = self.moves.first() else { return };
        if !self.moves.iter().all(|step| self.is_state(self.cell(step.label))) {
            return;
        }
        let has_real_target = self.moves.iter().any(|step| {
            let targets = self.cell(step.targets);
            self.is_state(targets) || targets.starts_with('{')
        });
        // In `δ(0,0) = 1`, the label 0 is a state only by chance, and 1 may be a state without moves.
        let is_digit =
            |step: &PendingMove| matches!(self.cell(step.label).as_bytes(), [b'0'..=b'9']);
        let is_order_shown = !self.has_bare_triples && self.moves.iter().all(is_digit);
        if !has_real_target && !is_order_shown {
            for step in &mut self.moves {
                std::mem::swap(&mut step.label, &mut step.targets);
            }
        } else if self.has_bare_triples && self.fits_symbol_last() {
            let readings =
                "a transition may be written as from, symbol, to, or as from, to, symbol";
            let cure = "write each as p --a--> q, or put a line `from symbol to` above them";
            self.job.doubt(first.line, readings, cure);
        }
    }

    fn cell(&self, cell: CellId) -> &str {
        self.cells.get(cell as usize)
    }

    /// Whether the targets could all be symbols, with the automaton no less deterministic for it.
    fn fits_symbol_last(&self) -> bool {
        let alphabet: HashSet<&str> = self.symbols.iter().map(|symbol| &*symbol.text).collect();
        let is_symbol = |text: &str| {
            if alphabet.is_empty() { text.len() == 1 } else { alphabet.contains(text) }
        };
        if !self.moves.iter().all(|step| is_symbol(self.cell(step.targets))) {
            return false;
        }
        // In a DFA, no two moves have the same source and symbol.
        let distinct_pairs = |symbol_of: fn(&PendingMove) -> CellId| {
            let pairs = self.moves.iter().map(|step| (step.from, symbol_of(step)));
            pairs.collect::<HashSet<_>>().len()
        };
        distinct_pairs(|step| step.targets) >= distinct_pairs(|step| step.label)
    }
}
