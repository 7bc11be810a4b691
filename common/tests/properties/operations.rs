//! Each operation against its definition, on all short words.

use statepipe_common::algorithms::{BinaryOp, UnaryOp, determinize};
use statepipe_common::{Nfa, Symbol, Unit};

use crate::random::{abc, nfa, nfa_over, pick, seeds, unit};
use crate::reference::{accepts, accepts_from, limits, reached, words};

fn apply(operation: UnaryOp, nfa: &Nfa) -> Nfa {
    operation.apply(nfa, &limits()).unwrap()
}

fn check(build: impl Fn(&Nfa, &Nfa) -> Nfa, definition: impl Fn(&Nfa, &Nfa, &[Symbol]) -> bool) {
    for mut rng in seeds(150) {
        let unit = unit(&mut rng);
        let (a, b) = (nfa(&mut rng, unit), nfa(&mut rng, unit));
        let result = build(&a, &b);
        for word in words(&abc(unit).1, 4) {
            assert_eq!(
                accepts(&result, &word),
                definition(&a, &b, &word),
                "{word:?} for {a:?} and {b:?}"
            );
        }
    }
}

/// The states that can be reached from `starts` on any symbols.
fn reachable(nfa: &Nfa, starts: Vec<statepipe_common::StateId>) -> Vec<statepipe_common::StateId> {
    nfa.states().fold(starts, |found, _| {
        let is_next = |state| {
            found
                .iter()
                .any(|&from| from == state || nfa.transitions(from).any(|edge| edge.1 == state))
        };
        nfa.states().filter(|&state| is_next(state)).collect()
    })
}

#[test]
fn boolean_operations() {
    check(
        |a, b| BinaryOp::Union.apply(a, b, &limits()).unwrap(),
        |a, b, w| accepts(a, w) || accepts(b, w),
    );
    check(
        |a, b| BinaryOp::Intersect.apply(a, b, &limits()).unwrap(),
        |a, b, w| accepts(a, w) && accepts(b, w),
    );
    check(
        |a, b| BinaryOp::Minus.apply(a, b, &limits()).unwrap(),
        |a, b, w| accepts(a, w) && !accepts(b, w),
    );
    check(
        |a, b| BinaryOp::Xor.apply(a, b, &limits()).unwrap(),
        |a, b, w| accepts(a, w) != accepts(b, w),
    );
    check(|a, _| apply(UnaryOp::Complement, a), |a, _, w| !accepts(a, w));
}

#[test]
fn concatenation_and_star() {
    fn in_star(nfa: &Nfa, word: &[Symbol]) -> bool {
        word.is_empty()
            || (1..=word.len()).any(|cut| accepts(nfa, &word[..cut]) && in_star(nfa, &word[cut..]))
    }
    check(|a, _| apply(UnaryOp::Star, a), |a, _, w| in_star(a, w));
    check(
        |a, b| BinaryOp::Concat.apply(a, b, &limits()).unwrap(),
        |a, b, w| (0..=w.len()).any(|cut| accepts(a, &w[..cut]) && accepts(b, &w[cut..])),
    );
}

#[test]
fn reversal_prefixes_and_suffixes() {
    check(
        |a, _| apply(UnaryOp::Reverse, a),
        |a, _, w| accepts(a, &w.iter().rev().copied().collect::<Vec<_>>()),
    );
    check(
        |a, _| apply(UnaryOp::Suffixes, a),
        |a, _, w| accepts_from(a, &reachable(a, a.starts().to_vec()), w),
    );
    check(
        |a, _| apply(UnaryOp::Prefixes, a),
        |a, _, w| {
            accepts_from(a, &reachable(a, reached(a, a.starts(), w).into_iter().collect()), &[])
        },
    );
}

#[test]
fn clean_ups_keep_the_language() {
    let without_empty_moves = |a: &Nfa, _: &Nfa| {
        let result = apply(UnaryOp::RemoveEpsilon, a);
        assert!(
            result
                .states()
                .flat_map(|state| result.transitions(state))
                .all(|edge| edge.0.is_some())
        );
        result
    };
    let trimmed = |a: &Nfa, _: &Nfa| {
        let useful = reachable(a, a.starts().to_vec())
            .into_iter()
            .filter(|&state| accepts_from(a, &reachable(a, vec![state]), &[]));
        assert_eq!(apply(UnaryOp::Trim, a).state_count(), useful.count().max(1));
        apply(UnaryOp::Trim, a)
    };
    check(without_empty_moves, |a, _, w| accepts(a, w));
    check(trimmed, |a, _, w| accepts(a, w));
    check(|a, _| determinize(a, &limits()).unwrap().into(), |a, _, w| accepts(a, w));
}

#[test]
fn reducing_keeps_the_language_and_adds_no_state() {
    let reduced = |a: &Nfa, _: &Nfa| {
        let small = apply(UnaryOp::Reduce, a);
        assert!(small.state_count() <= a.state_count());
        small
    };
    check(reduced, |a, _, word| accepts(a, word));
}

#[test]
fn shuffles_and_quotients() {
    let part = |word: &[Symbol], mask: u32| -> Vec<Symbol> {
        word.iter().zip(0..).filter(|(_, at)| mask >> at & 1 == 1).map(|it| *it.0).collect()
    };
    check(
        |a, b| BinaryOp::Shuffle.apply(a, b, &limits()).unwrap(),
        |a, b, w| {
            (0..1 << w.len()).any(|mask| accepts(a, &part(w, mask)) && accepts(b, &part(w, !mask)))
        },
    );
    for mut rng in seeds(150) {
        let (alphabet, symbols) = abc(unit(&mut rng));
        // With at most 6 pairs of states, words of 5 symbols reach them all.
        let [a, b] = [3, 2].map(|most| nfa_over(&mut rng, alphabet.clone(), &symbols[..2], most));
        let [left, right] = [BinaryOp::LeftQuotient, BinaryOp::RightQuotient]
            .map(|it| it.apply(&a, &b, &limits()).unwrap());
        let divisors: Vec<_> =
            words(&symbols[..2], 5).into_iter().filter(|it| accepts(&b, it)).collect();
        for word in words(&symbols[..2], 3) {
            assert_eq!(
                accepts(&left, &word),
                divisors.iter().any(|it| accepts(&a, &[&it[..], &word].concat()))
            );
            assert_eq!(
                accepts(&right, &word),
                divisors.iter().any(|it| accepts(&a, &[&word[..], it].concat()))
            );
        }
    }
}

#[test]
fn homomorphisms() {
    for mut rng in seeds(200) {
        let (alphabet, symbols) = abc(Unit::Char);
        let nfa = nfa_over(&mut rng, alphabet, &symbols, 2);
        let pairs = ["a", "b"].map(|symbol| (symbol, pick(&mut rng, &["", "a", "bc", "aba"])));
        let apply = |word: &[Symbol]| -> Vec<Symbol> {
            let image =
                |&symbol: &Symbol| pairs.get((symbol - 97) as usize).map_or("c", |pair| pair.1);
            word.iter().map(image).flat_map(str::chars).map(Symbol::from).collect()
        };
        let [forward, backward] =
            [Nfa::image, Nfa::preimage].map(|it| it(&nfa, &pairs, &limits()).unwrap());
        // An erased symbol is needed at most once before each other symbol, and once at the end.
        let images: Vec<_> =
            words(&symbols, 5).iter().filter(|it| accepts(&nfa, it)).map(|it| apply(it)).collect();
        assert!(images.iter().all(|it| accepts(&forward, it)));
        for word in words(&symbols, 2) {
            assert_eq!(accepts(&forward, &word), images.contains(&word), "{pairs:?} {nfa:?}");
        }
        for word in words(&symbols, 4) {
            assert_eq!(
                accepts(&backward, &word),
                !word.contains(&99) && accepts(&nfa, &apply(&word))
            );
        }
    }
}

#[test]
fn words_within_an_edit_distance() {
    fn distance(a: &[Symbol], b: &[Symbol]) -> usize {
        let ([x, rest_a @ ..], [y, rest_b @ ..]) = (a, b) else { return a.len() + b.len() };
        (distance(rest_a, rest_b) + usize::from(x != y))
            .min(1 + distance(rest_a, b).min(distance(a, rest_b)))
    }
    for mut rng in seeds(60) {
        let (unit, most) = (unit(&mut rng), rng.usize(..3));
        let (nfa, symbols) = (nfa(&mut rng, unit), abc(unit).1);
        let result = nfa.near(most, &limits()).unwrap();
        let accepted: Vec<_> =
            words(&symbols, 3 + most).into_iter().filter(|it| accepts(&nfa, it)).collect();
        for word in words(&symbols, 3) {
            assert_eq!(
                accepts(&result, &word),
                accepted.iter().any(|it| distance(it, &word) <= most)
            );
        }
    }
}
