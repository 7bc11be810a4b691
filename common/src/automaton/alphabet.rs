//! What the symbols of an automaton are.

use std::fmt;

use super::{Diagnostic, Named, Remedy, Result, SymbolSet, hint, named, natural_order};

/// A Unicode scalar value, a byte, or the number of a word, as the [`Unit`] says.
pub type Symbol = u32;

/// What an automaton on characters reads for each byte that is not part of one, as Go's regexp does.
pub(crate) const REPLACEMENT: Symbol = char::REPLACEMENT_CHARACTER as Symbol;

named! {
    /// What one step of an automaton reads.
    pub enum Unit {
        /// A Unicode character.
        Char = "char",
        /// A byte.
        Byte = "byte",
        /// A whole word, such as `coin`.
        Symbol = "symbol",
    }
}

impl fmt::Display for Unit {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str(self.name())
    }
}

/// The unit, the table of words for [`Unit::Symbol`], and the declared alphabet if there is one.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Alphabet {
    unit: Unit,
    /// In natural order, so that a word's number does not depend on the order of a file.
    words: Vec<String>,
    declared: Option<SymbolSet>,
}

impl Alphabet {
    /// The whole of a unit. For [`Unit::Symbol`], use [`Self::of_words`].
    pub fn new(unit: Unit) -> Self {
        Self { unit, ..Self::default() }
    }

    /// A [`Unit::Symbol`] alphabet. Words are numbered in natural order (`a2` before `a10`).
    pub fn of_words(words: impl IntoIterator<Item = impl Into<String>>) -> Self {
        let mut words: Vec<String> = words.into_iter().map(Into::into).collect();
        words.sort_by(|a, b| natural_order(a, b));
        words.dedup();
        Self { unit: Unit::Symbol, words, declared: None }
    }

    /// Declares the symbols within which completing and complementing work.
    #[must_use]
    pub fn declare(mut self, symbols: &SymbolSet) -> Self {
        self.declared = Some(symbols.intersect(&self.whole_unit()));
        self
    }

    /// Declares every word of the table.
    pub(crate) fn declare_all(self) -> Self {
        let all = self.whole_unit();
        self.declare(&all)
    }

    /// What one step reads.
    pub fn unit(&self) -> Unit {
        self.unit
    }

    /// The declared alphabet.
    pub fn declared(&self) -> Option<&SymbolSet> {
        self.declared.as_ref()
    }

    /// The words of a [`Unit::Symbol`] alphabet, indexed by their symbols.
    pub fn words(&self) -> &[String] {
        &self.words
    }

    /// The symbol that stands for `word`.
    pub fn symbol(&self, word: &str) -> Option<Symbol> {
        let found = self.words.binary_search_by(|other| natural_order(other, word));
        found.ok().map(|index| index as Symbol)
    }

    pub(crate) fn word(&self, symbol: Symbol) -> &str {
        &self.words[symbol as usize]
    }

    /// Every symbol that the unit has.
    pub(crate) fn whole_unit(&self) -> SymbolSet {
        match self.unit {
            Unit::Char => SymbolSet::from_ranges([(0, 0xD7FF), (0xE000, char::MAX.into())]),
            Unit::Byte => SymbolSet::range(0, 0xFF),
            Unit::Symbol => (0..self.words.len() as Symbol).collect(),
        }
    }

    /// The declared alphabet, or else the whole unit.
    pub(crate) fn universe(&self) -> SymbolSet {
        self.declared.clone().unwrap_or_else(|| self.whole_unit())
    }

    /// An undeclared alphabet that has the symbols of both.
    pub(crate) fn join(&self, other: &Self) -> Result<Self> {
        if self.unit != other.unit {
            let (a, b) = (self.unit, other.unit);
            return Diagnostic::new(format!(
                "cannot mix units: one automaton reads {a}s, another {b}s"
            ))
            .help(hint![
                "build all in one unit; a pattern takes ",
                Remedy::PatternUnit.with(Unit::Byte),
                " for bytes and ",
                Remedy::PatternUnit.with(Unit::Symbol),
                " for symbols"
            ])
            .fail();
        }
        let words = Self::of_words(self.words.iter().chain(&other.words));
        Ok(Self { unit: self.unit, ..words })
    }

    /// The set that means in `self` what `symbols` means in `source`.
    pub(crate) fn translate(&self, symbols: &SymbolSet, source: &Self) -> SymbolSet {
        if self.unit != Unit::Symbol {
            return symbols.clone();
        }
        symbols.iter().filter_map(|symbol| self.symbol(source.word(symbol))).collect()
    }
}
