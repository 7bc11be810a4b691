//! What the flag `i` makes of a class, and what is refused where Ruby folds in full.

use super::ligatures::has_ligature;
use super::reader::{Item, Reader};
use crate::automaton::{Remedy, Result, Symbol, SymbolSet, hint};
use crate::regex::syntax::flags::Flags;
use crate::regex::syntax::fold::Fold;

impl Reader<'_> {
    /// Whether case is ignored here, and in full.
    pub fn folds_fully(&self) -> bool {
        self.dialect.folds_fully && self.has(Flags::IGNORE_CASE) && !self.builder.options.ascii
    }

    /// Refuses an atom outside brackets whose folding is not followed.
    pub fn check_folding(&self, start: usize, item: &Item) -> Result<()> {
        let text = &self.builder.source.text[self.cursor.since(start)];
        let is_property = text.starts_with(r"\p") || text.starts_with(r"\P");
        match item {
            _ if !self.folds_fully() => Ok(()),
            Item::Symbol(symbol) => self.check_members(start, &SymbolSet::single(*symbol)),
            Item::Set(set) if is_property => self.fold_class(start, set, set, false).map(drop),
            _ => Ok(()),
        }
    }

    fn check_members(&self, start: usize, members: &SymbolSet) -> Result<()> {
        if !has_ligature(members) {
            return Ok(());
        }
        self.refuse_folding(start, "Ruby lets this match several letters, as ß does ss")
    }

    /// A class in brackets under `i`. Of its `members`, those in `written` are not from a name.
    pub fn fold_class(
        &self,
        start: usize,
        members: &SymbolSet,
        written: &SymbolSet,
        is_negated: bool,
    ) -> Result<SymbolSet> {
        if !self.folds_fully() {
            return Ok(self.folded(members.clone()));
        }
        let ascii = SymbolSet::range(0, 0x7F);
        // `\w` does not gain the kelvin sign from `k`, nor `\W` the `k` from that.
        let set = Fold::SimpleApartFromAscii
            .apply(members)
            .union(&self.folded(members.intersect(written).intersect(&ascii)));
        let latin = SymbolSet::range(0x80, Symbol::from(u8::MAX));
        if !set.minus(members).intersect(&latin).is_empty() {
            return self
                .refuse_folding(start, "Ruby folds only some letters of Latin-1 in a class");
        }
        // `[\s\S]` and its kin have every ligature, but Ruby does not take those for letters of ASCII.
        let text = &self.builder.source.text[self.cursor.since(start)];
        let has_wide_name = ["[:", r"\p", r"\P"].iter().any(|opener| text.contains(opener));
        if !is_negated && (has_wide_name || !written.is_subset(&ascii)) {
            self.check_members(start, members)?;
        }
        Ok(set)
    }

    fn refuse_folding<T>(&self, start: usize, what: &str) -> Result<T> {
        let help = hint![
            "write out the cases within (?-i:...), or give ",
            Remedy::Ascii,
            " to fold only ASCII"
        ];
        self.fail(start, format!("under i, {what}; that is not supported"), help)
    }
}
