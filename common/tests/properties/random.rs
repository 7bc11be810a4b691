//! Random patterns and automata.

use fastrand::Rng;
use statepipe_common::{Alphabet, Builder, Nfa, Symbol, SymbolSet, Unit};

/// One generator for each seed below `count`.
pub fn seeds(count: u64) -> impl Iterator<Item = Rng> {
    (0..count).map(|seed| {
        #[cfg(target_family = "wasm")]
        crate::host::begin_case();
        Rng::with_seed(seed)
    })
}

pub fn pick<T: Clone>(rng: &mut Rng, items: &[T]) -> T {
    items[rng.usize(..items.len())].clone()
}

/// A pattern made of `atoms` and `repeats`.
pub fn pattern(rng: &mut Rng, depth: u32, atoms: &[&str], repeats: &[&str]) -> String {
    let kind = if depth == 0 { 0 } else { rng.u8(..8) };
    let mut part = || pattern(rng, depth - 1, atoms, repeats);
    match kind {
        0 => pick(rng, atoms).to_owned(),
        1..4 => part() + &part(),
        4..6 => format!("({}|{})", part(), part()),
        _ => format!("({}){}", part(), pick(rng, repeats)),
    }
}

pub const REPEATS: [&str; 8] = ["*", "*", "+", "?", "{2}", "{1,2}", "{2,}", "{0,3}"];

/// Up to `most` states, with empty moves and several starts, on the given symbols.
pub fn nfa_over(rng: &mut Rng, alphabet: Alphabet, symbols: &[Symbol], most: usize) -> Nfa {
    let mut builder = Builder::new(alphabet);
    let states: Vec<_> = (0..rng.usize(1..=most)).map(|_| builder.add_state()).collect();
    (0..rng.usize(1..3)).for_each(|_| builder.add_start(pick(rng, &states)));
    (0..rng.usize(..4)).for_each(|_| builder.accept(pick(rng, &states)));
    for _ in 0..rng.usize(..=3 * states.len()) {
        let label: SymbolSet = (0..rng.usize(1..3)).map(|_| pick(rng, symbols)).collect();
        let label = (rng.u8(..6) > 0).then_some(&label);
        builder.add_transition(pick(rng, &states), label, pick(rng, &states));
    }
    builder.finish()
}

/// An alphabet of `unit`, and its symbols `a`, `b` and `c`.
pub fn abc(unit: Unit) -> (Alphabet, [Symbol; 3]) {
    match unit {
        Unit::Symbol => (Alphabet::of_words(["a", "b", "c"]), [0, 1, 2]),
        _ => (Alphabet::new(unit), [b'a', b'b', b'c'].map(Symbol::from)),
    }
}

pub fn unit(rng: &mut Rng) -> Unit {
    pick(rng, &[Unit::Char, Unit::Byte, Unit::Symbol])
}

/// A small NFA on the symbols of [`abc`].
pub fn nfa(rng: &mut Rng, unit: Unit) -> Nfa {
    let (alphabet, symbols) = abc(unit);
    nfa_over(rng, alphabet, &symbols, 6)
}
