//! Random automata, distinct words, isomorphism and scores, against brute force.

use std::collections::{BTreeMap, BTreeSet};

use statepipe_common::algorithms::{UnaryOp, Words};
use statepipe_common::grade::{Grader, Options, Verdict};
use statepipe_common::{Alphabet, Automaton, Builder, Dfa, Nfa, StateId, Unit};

use crate::random::{abc, nfa_over, seeds};
use crate::reference::{accepts, accepts_from, limits, reached, words};

#[test]
fn random_automata_have_the_size_that_was_asked_for() {
    for (seed, mut rng) in (0..).zip(seeds(150)) {
        let (count, letters) = (rng.usize(1..7), &"abc"[..rng.usize(1..4)]);
        let alphabet = Alphabet::parse(letters, Unit::Char).unwrap();
        let all = words(&letters.chars().map(u32::from).collect::<Vec<_>>(), count - 1);
        let dfa = Dfa::random(&alphabet, count, seed, &limits()).unwrap();
        let reachable: BTreeSet<_> =
            all.iter().flat_map(|it| reached(&dfa, dfa.starts(), it)).collect();
        let future =
            |state| all.iter().map(|it| accepts_from(&dfa, &[state], it)).collect::<Vec<_>>();
        let futures: BTreeSet<_> =
            reachable.into_iter().map(future).filter(|it| it.contains(&true)).collect();
        assert_eq!((dfa.state_count(), futures.len()), (count, count));

        let nfa = Nfa::random(&alphabet, count, seed, &limits()).unwrap();
        assert_eq!(
            (nfa.state_count(), UnaryOp::Trim.apply(&nfa, &limits()).unwrap().state_count()),
            (count, count)
        );
        assert!(count == 1 || matches!(Automaton::classify(nfa), Automaton::Nfa(_)));
    }
}

#[test]
fn distinct_words_come_once_each_until_none_is_left() {
    let (alphabet, symbols) = abc(Unit::Char);
    for (seed, mut rng) in (0..).zip(seeds(100)) {
        let (nfa, mut drawn) = (nfa_over(&mut rng, alphabet.clone(), &symbols, 4), Vec::new());
        let visit = |word: &[u32]| {
            drawn.push(word.to_vec());
            Ok(true)
        };
        Words::new(&nfa, ..=4, &limits()).sample_distinct(seed, visit).unwrap();
        drawn.sort_by_key(|word| (word.len(), word.clone()));
        assert_eq!(
            drawn,
            words(&symbols, 4).into_iter().filter(|it| accepts(&nfa, it)).collect::<Vec<_>>()
        );
    }
}

/// `nfa`, with its states in the `order` given.
fn renamed(nfa: &Nfa, order: &[usize]) -> Nfa {
    let mut builder = Builder::new(nfa.alphabet().clone());
    let states: Vec<StateId> = nfa.states().map(|_| builder.add_state()).collect();
    let new = |state: StateId| states[order[state.index()]];
    for state in nfa.states() {
        if nfa.starts().contains(&state) {
            builder.add_start(new(state));
        }
        if nfa.is_accepting(state) {
            builder.accept(new(state));
        }
        for (label, to) in nfa.transitions(state) {
            builder.add_transition(new(state), label, new(to));
        }
    }
    builder.finish()
}

#[test]
fn an_isomorphism_is_found_if_some_renaming_is_one() {
    let (alphabet, symbols) = abc(Unit::Char);
    let mut isomorphic = 0;
    for mut rng in seeds(3000) {
        let [first, other] =
            [(); 2].map(|()| nfa_over(&mut rng, alphabet.clone(), &symbols[..1], 4));
        let count = first.state_count();
        let mut orders = words(&Vec::from_iter(0..count), count);
        orders.retain(|order| BTreeSet::from_iter(order).len() == count);
        let second =
            if rng.bool() { other } else { renamed(&first, &orders[rng.usize(..orders.len())]) };
        let found = first.isomorphism(&second, &limits()).unwrap();
        assert_eq!(found.is_some(), orders.iter().any(|order| renamed(&first, order) == second));
        if let Some(partners) = found {
            assert_eq!(
                renamed(&first, &Vec::from_iter(partners.iter().map(|it| it.index()))),
                second
            );
            isomorphic += 1;
        }
    }
    assert!(isomorphic > 1000);
}

#[test]
fn colours_alone_do_not_decide_an_isomorphism() {
    let cycles = |lengths: &[usize]| {
        let mut builder = Builder::new(Alphabet::default());
        for &length in lengths {
            let states: Vec<_> = (0..length).map(|_| builder.add_state()).collect();
            for at in 0..length {
                builder.add_transition(states[at], None, states[(at + 1) % length]);
            }
        }
        builder.finish()
    };
    assert!(cycles(&[3, 3]).isomorphism(&cycles(&[6]), &limits()).unwrap().is_none());
    assert!(cycles(&[2, 4, 3]).isomorphism(&cycles(&[4, 3, 2]), &limits()).unwrap().is_some());
}

fn json(nfa: &Nfa) -> String {
    let mut text = Vec::new();
    Automaton::from(nfa.clone()).write_json(&mut text).unwrap();
    String::from_utf8(text).unwrap()
}

#[test]
fn a_score_is_the_product_of_the_two_shares() {
    let alphabet = Alphabet::parse("ab", Unit::Char).unwrap();
    let all = words(&[97, 98], 10);
    for mut rng in seeds(40) {
        let [right, answer] = [(); 2].map(|()| nfa_over(&mut rng, alphabet.clone(), &[97, 98], 2));
        let mut tallies = [BTreeMap::new(), BTreeMap::new()];
        for word in &all {
            let should = accepts(&right, word);
            let (agreed, count) =
                tallies[usize::from(should)].entry(word.len()).or_insert((0.0, 0.0));
            (*agreed, *count) =
                (*agreed + f64::from(accepts(&answer, word) == should), *count + 1.0);
        }
        let mean = |tally: &BTreeMap<usize, (f64, f64)>| match tally.len() {
            0 => 1.0,
            lengths => tally.values().map(|it| it.0 / it.1).sum::<f64>() / lengths as f64,
        };
        let mut grader = Grader::new("key", &json(&right), Options::default(), &limits()).unwrap();
        let grade = grader.grade("answer", Ok(json(&answer))).unwrap();
        let best = if grade.verdict == Verdict::Right { 1.0 } else { 0.99 };
        let expected = tallies.iter().map(mean).product::<f64>().min(best);
        // A score has two decimals.
        assert!((grade.score.unwrap() - expected).abs() < 0.005 + 1e-6);
    }
}
