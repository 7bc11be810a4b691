//! Hopcroft's algorithm against Moore's.

use std::collections::{BTreeMap, BTreeSet};

use fastrand::Rng;
use statepipe_common::algorithms::{MinimizeOptions, minimize};
use statepipe_common::{Alphabet, Automaton, Builder, Dfa, StateId, SymbolSet};

use crate::random::seeds;
use crate::reference::{accepts, accepts_from, limits, words};

const SYMBOLS: [u32; 3] = [97, 98, 99];

/// A partial DFA that starts in state 0.
struct Table {
    next: Vec<[Option<usize>; 3]>,
    accepts: Vec<bool>,
}

impl Table {
    /// Copies of a few states, so that many are equivalent. Some tables have no cycle.
    fn random(rng: &mut Rng) -> Self {
        let (kinds, copies, is_acyclic) = (rng.usize(1..12), rng.usize(1..4), rng.u8(..4) == 0);
        let mut target = |from| {
            Some(rng.usize(..kinds + kinds / 2))
                .filter(|&to| to < kinds && (to > from || !is_acyclic))
        };
        let rows: Vec<_> = (0..kinds).map(|from| SYMBOLS.map(|_| target(from))).collect();
        let accepts: Vec<bool> = (0..kinds).map(|_| rng.u8(..3) == 0).collect();
        let mut copy =
            |row: [Option<usize>; 3]| row.map(|to| Some(to? + kinds * rng.usize(..copies)));
        Self {
            next: rows.repeat(copies).into_iter().map(&mut copy).collect(),
            accepts: accepts.repeat(copies),
        }
    }

    fn shuffled(&self, rng: &mut Rng) -> Dfa {
        let mut builder = Builder::new(Alphabet::default());
        let mut states: Vec<_> = self.next.iter().map(|_| builder.add_state()).collect();
        rng.shuffle(&mut states);
        builder.add_start(states[0]);
        for (from, row) in self.next.iter().enumerate() {
            if self.accepts[from] {
                builder.accept(states[from]);
            }
            for (symbol, to) in SYMBOLS.into_iter().zip(row) {
                to.inspect(|&to| {
                    builder.add_transition(
                        states[from],
                        Some(&SymbolSet::single(symbol)),
                        states[to],
                    )
                });
            }
        }
        let Automaton::Dfa(dfa) = Automaton::classify(builder.finish()) else { unreachable!() };
        dfa
    }

    /// Moore's algorithm, with a dead state added and then left out of the count.
    fn minimal_size(&self) -> usize {
        let dead = self.next.len();
        let next = |state: usize| {
            self.next.get(state).map_or([dead; 3], |row| row.map(|to| to.unwrap_or(dead)))
        };
        let mut group: Vec<usize> =
            self.accepts.iter().map(|&accepts| accepts.into()).chain([0]).collect();
        let mut reachable = BTreeSet::from([0]);
        for _ in 0..=dead {
            let mut numbers = BTreeMap::new();
            let signatures =
                (0..=dead).map(|state| (group[state], next(state).map(|to| group[to])));
            group = signatures
                .enumerate()
                .map(|(state, signature)| *numbers.entry(signature).or_insert(state))
                .collect();
            reachable.extend(reachable.clone().into_iter().flat_map(next));
        }
        let groups: BTreeSet<_> = reachable.into_iter().map(|state| group[state]).collect();
        groups.into_iter().filter(|&other| other != group[dead]).count().max(1)
    }
}

#[test]
fn the_result_is_minimal_equivalent_and_canonical() {
    let words = words(&SYMBOLS, 4);
    for mut rng in seeds(600) {
        let table = Table::random(&mut rng);
        let dfa = table.shuffled(&mut rng);
        let minimal = minimize(&dfa, &limits()).unwrap();
        assert_eq!(minimal.state_count(), table.minimal_size(), "{dfa:?}");
        assert!(words.iter().all(|word| accepts(&dfa, word) == accepts(&minimal, word)), "{dfa:?}");
        assert_eq!(minimal, minimize(&table.shuffled(&mut rng), &limits()).unwrap());
    }
}

#[test]
fn completing_adds_one_dead_state_at_most() {
    let mut options = MinimizeOptions::default();
    options.complete = true;
    for mut rng in seeds(200) {
        let table = Table::random(&mut rng);
        let dfa = table.shuffled(&mut rng);
        let complete = options.minimize(&dfa, &limits()).unwrap();
        for symbol in SYMBOLS
            .into_iter()
            .filter(|&symbol| dfa.states().any(|state| dfa.next(state, symbol).is_some()))
        {
            assert!(
                complete.states().all(|state| complete.next(state, symbol).is_some()),
                "{dfa:?}"
            );
        }
        assert!(complete.state_count() <= table.minimal_size() + 1);
        assert_eq!(minimize(&complete, &limits()).unwrap(), minimize(&dfa, &limits()).unwrap());
    }
}

#[test]
fn two_states_are_told_apart_by_the_first_word_that_does() {
    let words = words(&SYMBOLS, 5);
    for mut rng in seeds(300) {
        let dfa = Table::random(&mut rng).shuffled(&mut rng);
        let [p, q] = [(); 2].map(|()| StateId::new(rng.usize(..dfa.state_count())));
        let expected = words
            .iter()
            .find(|word| accepts_from(&dfa, &[p], word) != accepts_from(&dfa, &[q], word));
        let found = dfa.distinguish(p, q, &limits()).unwrap();
        assert_eq!(found.as_ref().filter(|word| word.len() <= 5), expected, "{dfa:?}");
    }
}
