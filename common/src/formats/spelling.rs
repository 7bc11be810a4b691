//! Names and symbols in formats that part their fields with blanks, and have no classes.

use super::labels::{STAND_INS, doubtful_word, items, may_be_empty_move};
use crate::automaton::{
    Alphabet, Classes, Diagnostic, Limits, Named, Nfa, Remedy, Result, Symbol, SymbolSet, Unit,
    hint,
};
use crate::text::caption;
use crate::text::codes::{decode, encode, leading_code};
use crate::text::{Atom, shorten};

/// One symbol as a field. If the format would give it a meaning of its own, it is written in codes.
pub(super) fn field(
    symbol: Symbol,
    alphabet: &Alphabet,
    is_reserved: impl Fn(&str) -> bool,
) -> String {
    let text = match alphabet.unit() {
        Unit::Symbol => alphabet.word(symbol).to_owned(),
        Unit::Byte if symbol > 0x7F => return format!(r"\x{symbol:02X}"),
        _ if symbol == Symbol::from(b'\\') && !is_reserved("\\") => return "\\".to_owned(),
        _ => char::from_u32(symbol).into_iter().collect(),
    };
    encode(&text, if is_reserved(&text) { &text } else { "" })
}

/// Undoes [`field`].
pub(super) fn read_field(field: &str) -> Atom {
    match leading_code(field) {
        Some((_, length)) if length == field.len() => Atom::Class(field.to_owned()),
        _ => Atom::Text(decode(field)),
    }
}

/// The largest class that is written out a symbol at a time.
pub(super) const LARGEST_CLASS: usize = 1 << 16;

/// About how long the line for one symbol of one transition is.
const LINE_BYTES: usize = 16;

/// Fails if `nfa` is too large for a `format` that needs a line for each symbol of each transition.
pub(super) fn check_spelled_out(nfa: &Nfa, format: &str, limits: &Limits) -> Result<()> {
    let is_large = |size| size > LARGEST_CLASS && nfa.alphabet.unit() == Unit::Char;
    if let Some(set) = nfa.labels.iter().find(|set| is_large(set.len())) {
        let caption = shorten(&set.caption(&nfa.alphabet), 30);
        return Diagnostic::new(format!("{format} cannot hold the class {caption}: it has {} characters, and each would need a transition", set.len()))
            .help(hint!["narrow the classes, as with ", Remedy::Compile, " ", Remedy::Alphabet.with("'[ -~]'"), " or ", Remedy::PatternUnit.with("byte")])
            .fail();
    }
    let sizes: Vec<usize> = nfa.labels.iter().map(|set| set.len()).collect();
    limits.check_memory(nfa.edges.items().iter().map(|edge| LINE_BYTES * sizes[edge.label]).sum())
}

/// The sets of symbols that each get a column or a line. A few symbols get one each, as in a textbook,
/// even where they always go together.
pub(super) fn columns(nfa: &Nfa, classes: &Classes) -> Vec<SymbolSet> {
    let symbols = nfa.working_alphabet();
    match nfa.alphabet.unit() == Unit::Symbol || symbols.len() <= 4 {
        true => symbols.iter().map(SymbolSet::single).collect(),
        false => classes.sets().to_vec(),
    }
}

/// The unit, if a reader could not tell it from the symbols alone.
pub(super) fn hidden_unit(nfa: &Nfa) -> Option<Unit> {
    let is_letter = |symbol| nfa.alphabet.word(symbol).chars().count() == 1;
    match nfa.alphabet.unit() {
        Unit::Byte => Some(Unit::Byte),
        Unit::Symbol if nfa.symbols_in_use().iter().all(is_letter) => Some(Unit::Symbol),
        _ => None,
    }
}

/// The unit, if a reader of typed labels could not tell it from them, or would doubt it.
pub(super) fn unit_to_state(nfa: &Nfa) -> Option<Unit> {
    let is_doubtful = |symbols: SymbolSet| {
        let words: Vec<&str> = symbols.iter().map(|symbol| nfa.alphabet.word(symbol)).collect();
        doubtful_word(&words).is_some()
    };
    let has_doubt = nfa.alphabet.unit() == Unit::Symbol
        && (is_doubtful(nfa.symbols_in_use()) || is_doubtful(nfa.working_alphabet()));
    hidden_unit(nfa).or(has_doubt.then_some(Unit::Symbol))
}

/// The symbols of an automaton that a reader could take for its empty move.
pub(super) struct DoubtedSigns(Vec<&'static str>);

impl DoubtedSigns {
    pub fn new(nfa: &Nfa) -> Self {
        Self(STAND_INS.into_iter().filter(|sign| may_be_empty_move(sign, nfa)).collect())
    }

    /// Whether a reader would doubt `label`, for one of these or for what it says by itself.
    pub fn doubts(&self, label: &str) -> bool {
        items(label).iter().any(|item| self.0.contains(item))
            || caption::doubt(label, None).is_some()
    }
}

/// The unit that a first line such as `unit: byte` states.
pub(super) fn stated_unit(text: &str) -> Option<Unit> {
    let name = text.trim_start_matches(['#', '%', ' ', '\n', '"']).strip_prefix("unit: ")?;
    Unit::from_name(name.split(|letter: char| !letter.is_alphabetic()).next()?)
}
