//! Each method that a course teaches, against the default one or brute force.

use statepipe_common::algorithms::{BinaryOp, Facts, UnaryOp, determinize};
use statepipe_common::explain::Report;
use statepipe_common::regex::{Construction, Options, Syntax, print};
use statepipe_common::{Automaton, Unit};

use crate::random::{self, REPEATS, seeds};
use crate::reference::{accepts, compiled, limits, minimal, words};

#[test]
fn followpos_and_derivatives_give_thompsons_language() {
    for mut rng in seeds(600) {
        let pattern =
            random::pattern(&mut rng, 4, &["a", "b", "[ab]", "[^a]", "()", r"[^\s\S]"], &REPEATS);
        let mut options = Options::default();
        let expected = minimal(&compiled(&pattern, &options));
        for construction in [Construction::Followpos, Construction::Derivatives] {
            options.construction = construction;
            let dfa = Automaton::classify(compiled(&pattern, &options));
            assert!(matches!(dfa, Automaton::Dfa(_)), "{pattern}");
            assert_eq!(minimal(&dfa), expected, "{pattern} by {construction:?}");
        }
    }
}

#[test]
fn an_intersection_within_a_pattern_is_the_product() {
    let mut options = Options::default();
    options.syntax = Syntax::Textbook;
    for mut rng in seeds(300) {
        let [left, right] =
            [(); 2].map(|()| random::pattern(&mut rng, 3, &["a", "b", "[ab]"], &["*", "?"]));
        let both = BinaryOp::Intersect.apply(
            &compiled(&left, &options),
            &compiled(&right, &options),
            &limits(),
        );
        let written = compiled(&format!("({left} ∩ {right})*"), &options);
        assert_eq!(
            minimal(&written),
            minimal(&UnaryOp::Star.apply(&both.unwrap(), &limits()).unwrap()),
            "{left} ∩ {right}"
        );
    }
}

#[test]
fn the_round_of_a_mark_is_the_length_of_the_word_that_tells_the_pair_apart() {
    for mut rng in seeds(400) {
        let dfa = determinize(&random::nfa(&mut rng, Unit::Char), &limits()).unwrap();
        let report = Report::pairs(&dfa, Default::default(), false, &limits()).unwrap();
        let rows = &serde_json::to_value(report).unwrap()["tables"][0]["rows"];
        for p in dfa.states() {
            for q in dfa.states().take(p.index()) {
                let cell = rows[p.index() - 1][q.index() + 1].as_str().unwrap();
                let round = cell.split_once(' ').map(|(round, _)| round.parse().unwrap());
                assert_eq!(round, dfa.distinguish(p, q, &limits()).unwrap().map(|word| word.len()));
            }
        }
    }
}

#[test]
fn a_product_accepts_by_its_two_verdicts() {
    type Truth = fn(bool, bool) -> bool;
    let operations: [(BinaryOp, Truth); 4] = [
        (BinaryOp::Union, |a, b| a || b),
        (BinaryOp::Intersect, |a, b| a && b),
        (BinaryOp::Minus, |a, b| a && !b),
        (BinaryOp::Xor, |a, b| a != b),
    ];
    for mut rng in seeds(300) {
        let unit = random::unit(&mut rng);
        let [first, second] = [(); 2].map(|()| random::nfa(&mut rng, unit));
        let (operation, truth) = random::pick(&mut rng, &operations);
        let product = operation.product(&first, &second, &limits()).unwrap();
        for word in words(&random::abc(unit).1, 4) {
            assert_eq!(
                accepts(&product, &word),
                truth(accepts(&first, &word), accepts(&second, &word))
            );
        }
    }
}

#[test]
fn every_order_of_elimination_gives_the_language() {
    for mut rng in seeds(500) {
        let nfa = random::nfa(&mut rng, Unit::Char);
        let mut order: Vec<_> = nfa.states().collect();
        rng.shuffle(&mut order);
        order.truncate(rng.usize(1..=order.len()));
        let mut options = print::Options::default();
        options.order = order;
        let pattern = print::write(&nfa, &options, &limits(), &mut vec![]).unwrap();
        assert_eq!(minimal(&compiled(&pattern, &Options::default())), minimal(&nfa), "{pattern}");
        let report = Report::equations(&nfa, &options, &limits()).unwrap();
        assert_eq!(serde_json::to_value(report).unwrap()["notes"][1], format!("Result: {pattern}"));
    }
}

#[test]
fn a_longest_word_is_longest_and_a_pumped_one_pumps() {
    let all = words(&random::abc(Unit::Char).1, 6);
    for mut rng in seeds(500) {
        let nfa = Automaton::classify(random::nfa(&mut rng, Unit::Char));
        let facts = Facts::of(&nfa, &limits()).unwrap();
        assert_eq!(facts.pumping.is_none(), facts.finite);
        let Some((length, [x, y, z])) = facts.pumping else {
            let longest = all.iter().filter(|word| accepts(&nfa, word)).map(Vec::len).max();
            assert_eq!(facts.longest.as_ref().map(Vec::len), longest);
            assert!(facts.longest.is_none_or(|word| accepts(&nfa, &word)));
            continue;
        };
        assert!(
            !y.is_empty() && (x.len() + y.len()..=x.len() + y.len() + z.len()).contains(&length)
        );
        for turns in 0..4 {
            assert!(accepts(&nfa, &[&x[..], &y.repeat(turns), &z].concat()));
        }
    }
}
