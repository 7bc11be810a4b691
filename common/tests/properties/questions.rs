//! Witnesses, lists, counts and samples against brute force.

use std::collections::BTreeMap;

use statepipe_common::algorithms::{BinaryOp, Comparison, Facts, Words, determinize};
use statepipe_common::regex::Options;
use statepipe_common::run::Matcher;
use statepipe_common::text::spell;
use statepipe_common::{Automaton, Unit};

use crate::random::{REPEATS, abc, nfa, pattern, seeds, unit};
use crate::reference::{Word, accepts, compiled, limits, minimal, words};

#[test]
fn witnesses_are_right_and_shortest() {
    for mut rng in seeds(400) {
        let unit = unit(&mut rng);
        let (a, b, words) = (nfa(&mut rng, unit), nfa(&mut rng, unit), words(&abc(unit).1, 5));
        let comparison = Comparison::new(&a, &b, &limits()).unwrap();
        let found = [comparison.only_first(), comparison.only_second(), comparison.both()];
        for (found, wanted) in
            found.map(Result::unwrap).into_iter().zip([[true, false], [false, true], [true, true]])
        {
            let first = words.iter().find(|word| [accepts(&a, word), accepts(&b, word)] == wanted);
            assert_eq!(
                found.as_ref().map(Vec::len).filter(|&length| length <= 5),
                first.map(Vec::len)
            );
            if let Some(text) = found.map(|word| spell(&word, comparison.alphabet())) {
                assert_eq!(
                    [&a, &b].map(|nfa| Matcher::new(nfa, &limits()).unwrap().accepts(&text)),
                    wanted
                );
            }
        }
    }
}

/// These are large enough for the antichains to drop words.
#[test]
fn the_lazy_search_agrees_with_the_product_of_dfas() {
    for mut rng in seeds(120) {
        let [a, b] = [(); 2]
            .map(|()| format!("[ab]*{}[ab]{{7}}", pattern(&mut rng, 2, &["a", "b"], &REPEATS)));
        let [a, b] = [&a, &b].map(|text| compiled(text, &Options::default()));
        let comparison = Comparison::new(&a, &b, &limits()).unwrap();
        let found = [comparison.only_first(), comparison.only_second()]
            .into_iter()
            .filter_map(Result::unwrap);
        let difference =
            Facts::of(&BinaryOp::Xor.apply(&a, &b, &limits()).unwrap().into(), &limits()).unwrap();
        assert_eq!(found.map(|word| word.len()).min(), difference.shortest.map(|word| word.len()));
    }
}

#[test]
fn words_come_in_order_and_are_counted() {
    for mut rng in seeds(300) {
        let unit = unit(&mut rng);
        let (nfa, min, max) = (nfa(&mut rng, unit), rng.usize(..3), rng.usize(2..6));
        let limits = limits();
        let given = Words::new(&nfa, min..=max, &limits);
        let mut expected = words(&abc(unit).1, max);
        expected.retain(|word| word.len() >= min && accepts(&nfa, word));
        let mut listed: Vec<Word> = Vec::new();
        let take = |word: &[u32]| {
            listed.push(word.to_vec());
            Ok(true)
        };
        given.visit(take).unwrap();
        assert_eq!(listed, expected, "{nfa:?}");
        assert_eq!(given.count().unwrap(), Some(expected.len().to_string()));
    }
}

#[test]
fn facts_agree_with_the_minimal_dfa() {
    for mut rng in seeds(300) {
        let nfa = nfa(&mut rng, Unit::Char);
        let facts = |automaton: Automaton| Facts::of(&automaton, &limits()).unwrap();
        let (dfa, given) = (determinize(&nfa, &limits()).unwrap(), facts(nfa.clone().into()));
        // A language is infinite just if it has a word that is long enough to repeat a state.
        let long = nfa.state_count()..=2 * nfa.state_count();
        assert_eq!(
            given.finite,
            Words::new(&nfa, long, &limits()).count().unwrap().as_deref() == Some("0")
        );
        assert_eq!(given.finite, Words::new(&nfa, .., &limits()).count().unwrap().is_some());
        assert_eq!(
            given.shortest,
            words(&abc(Unit::Char).1, 5).into_iter().find(|word| accepts(&nfa, word))
        );
        let (size, facts) = (dfa.state_count(), facts(dfa.into()));
        assert!(facts.deterministic);
        assert!(
            facts.complete || facts.minimal == Some(size == minimal(&nfa).state_count()),
            "{nfa:?}"
        );
    }
}

#[test]
fn samples_are_uniform_however_ambiguous_the_pattern() {
    let nfa = compiled("a(a|a|a)*|[b-d][ab]c*", &Options::default());
    let mut seen = BTreeMap::new();
    for word in Words::new(&nfa, 3..4, &limits()).sample(1).unwrap().take(7000) {
        assert!(word.len() == 3 && accepts(&nfa, &word));
        *seen.entry(word).or_insert(0) += 1;
    }
    assert_eq!(seen.len(), 7);
    assert!(seen.values().all(|times| (880..1120).contains(times)), "{seen:?}");
}

#[test]
fn a_cover_takes_every_transition() {
    for mut rng in seeds(300) {
        let dfa = minimal(&nfa(&mut rng, Unit::Char));
        let mut left: Vec<_> = dfa
            .states()
            .flat_map(|from| dfa.transitions(from).map(move |edge| (from, edge.1)))
            .collect();
        let (most, words) = (left.len().max(1), Words::covering(&dfa).collect::<Vec<_>>());
        for word in &words {
            let end = word.iter().fold(dfa.start(), |from, &symbol| {
                let to = dfa.next(from, symbol).unwrap();
                left.retain(|&edge| edge != (from, to));
                to
            });
            assert!(dfa.is_accepting(end));
        }
        assert!(left.is_empty() && words.len() <= most, "{dfa:?}");
    }
}
