//! The ways in which engines ignore case.

use regex_syntax::hir::{ClassUnicode, ClassUnicodeRange};

use crate::automaton::{Alphabet, Symbol, SymbolSet};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Fold {
    Ascii,
    /// Unicode's simple case folding.
    Simple,
    /// The same, but no letter beyond ASCII equals one within it.
    SimpleApartFromAscii,
    /// The same, and `i`, `I`, `İ` and `ı` are one letter.
    WithTurkish,
    /// Letters are equal if their capitals are.
    UpperCase,
    /// The same, but no letter beyond ASCII equals one within it.
    UpperCaseApartFromAscii,
    /// Letters are equal if their small letters are.
    LowerCase,
}

const EVERY_I: [char; 4] = ['I', 'i', 'İ', 'ı'];

impl Fold {
    /// `set` with every letter that equals one of its own.
    pub fn apply(self, set: &SymbolSet) -> SymbolSet {
        match self {
            Self::Ascii => {
                let letters = set.intersect(&SymbolSet::from_ranges([(0x41, 0x5A), (0x61, 0x7A)]));
                set.union(&letters.iter().map(|letter| letter ^ 0x20).collect())
            }
            Self::Simple => simple(set),
            Self::SimpleApartFromAscii => {
                let ascii = SymbolSet::range(0, 0x7F);
                Self::Ascii.apply(set).union(&simple(&set.minus(&ascii)).minus(&ascii))
            }
            Self::WithTurkish => {
                let every_i: SymbolSet = EVERY_I.map(Symbol::from).into_iter().collect();
                let has_i = !set.intersect(&every_i).is_empty();
                if has_i { simple(set).union(&every_i) } else { simple(set) }
            }
            Self::UpperCase | Self::UpperCaseApartFromAscii | Self::LowerCase => {
                let equals_member = |&letter: &Symbol| {
                    let kin = Self::WithTurkish.apply(&SymbolSet::single(letter)).intersect(set);
                    kin.iter().any(|member| self.canonical(member) == self.canonical(letter))
                };
                let candidates = Self::WithTurkish.apply(set).minus(set);
                set.union(&candidates.iter().filter(equals_member).collect())
            }
        }
    }

    fn canonical(self, symbol: Symbol) -> Symbol {
        if let (Self::LowerCase, Some(letter)) = (self, char::from_u32(symbol)) {
            return letter.to_lowercase().next().unwrap_or(letter).into();
        }
        let capitals: Vec<char> =
            char::from_u32(symbol).into_iter().flat_map(char::to_uppercase).collect();
        let keeps_apart = matches!(self, Self::UpperCaseApartFromAscii) && symbol >= 0x80;
        match capitals[..] {
            [capital] if !(keeps_apart && capital.is_ascii()) => capital.into(),
            _ => symbol,
        }
    }
}

fn simple(set: &SymbolSet) -> SymbolSet {
    let range = |&(low, high): &(Symbol, Symbol)| {
        Some(ClassUnicodeRange::new(char::from_u32(low)?, char::from_u32(high)?))
    };
    let characters = set.intersect(&Alphabet::default().whole_unit());
    let mut class = ClassUnicode::new(characters.ranges().iter().filter_map(range));
    class.case_fold_simple();
    let folded =
        SymbolSet::from_ranges(class.iter().map(|it| (it.start().into(), it.end().into())));
    set.union(&folded.intersect(&Alphabet::default().whole_unit()))
}
