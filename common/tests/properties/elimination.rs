//! From automata back to patterns.

use statepipe_common::algorithms::{BinaryOp, Comparison};
use statepipe_common::regex::{Syntax, print};
use statepipe_common::{Alphabet, Nfa, Unit, regex};

use crate::random::{self, REPEATS, nfa_over, pick, seeds};
use crate::reference::{compiled, limits, minimal};

const SYNTAXES: [(Syntax, regex::Syntax); 3] = [
    (Syntax::Regex, regex::Syntax::Regex),
    (Syntax::Textbook, regex::Syntax::Textbook),
    (Syntax::Jflap, regex::Syntax::Jflap),
];

fn written(nfa: &Nfa, syntax: Syntax) -> String {
    let mut options = print::Options::default();
    options.syntax = syntax;
    print::write(nfa, &options, &limits(), &mut vec![]).unwrap()
}

fn reads_back(nfa: &Nfa, (writing, reading): (Syntax, regex::Syntax)) {
    let (text, mut options) = (written(nfa, writing), regex::Options::default());
    (options.syntax, options.unit) = (reading, nfa.alphabet().unit());
    let comparison = Comparison::new(nfa, &compiled(&text, &options), &limits()).unwrap();
    let differences = (comparison.only_first().unwrap(), comparison.only_second().unwrap());
    assert_eq!(differences, (None, None), "{text} in {writing:?} for {nfa:?}");
}

#[test]
fn the_pattern_of_any_automaton_reads_back() {
    let letters: Vec<u32> = "ab+!|*.-^]\\ \n{}#&~εɛλ∅∪∗é\u{a0}".chars().map(u32::from).collect();
    let words = ["a", "go", "two words", "ε", "*", "'", "\"", "a|b", "\\", "!", "1"];
    for mut rng in seeds(1500) {
        let (alphabet, all) = match random::unit(&mut rng) {
            Unit::Symbol => (Alphabet::of_words(words), (0..words.len() as u32).collect()),
            unit => (Alphabet::new(unit), letters.clone()),
        };
        let symbols = [(); 3].map(|()| pick(&mut rng, &all));
        reads_back(&nfa_over(&mut rng, alphabet, &symbols, 6), pick(&mut rng, &SYNTAXES));
    }
}

#[test]
fn the_simplifier_keeps_the_language() {
    for mut rng in seeds(1500) {
        let text = random::pattern(&mut rng, 4, &["a", "a", "b", "[ab]", "ab", ""], &REPEATS);
        let nfa = compiled(&text, &regex::Options::default());
        reads_back(&nfa, pick(&mut rng, &SYNTAXES));
        if minimal(&nfa).state_count() < 16 {
            reads_back(&minimal(&nfa), SYNTAXES[0]);
        }
    }
}

#[test]
fn familiar_patterns_come_back_short() {
    let nfa = |text| compiled(text, &regex::Options::default());
    let back = |nfa: &Nfa| written(&minimal(nfa), Syntax::Regex);
    for text in ["a*", "hello_world", r"[0-9]+(\.[0-9]+)?", r"\w+@\w+", "(ab)*", "a{20}", "colou?r"]
    {
        assert_eq!(back(&nfa(text)), text);
    }
    assert_eq!(
        back(
            &BinaryOp::Intersect
                .apply(&nfa("([0-9]{2})+"), &nfa("([0-9]{3})+"), &limits())
                .unwrap()
        ),
        "([0-9]{6})+"
    );
}
