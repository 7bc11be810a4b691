//! From patterns to automata.

use statepipe_common::algorithms::determinize;
use statepipe_common::regex::{Construction, Options, Syntax};
use statepipe_common::run::{LineEnds, LineWalker, Matcher};
use statepipe_common::{Nfa, Unit};

use crate::random::{REPEATS, pattern, pick, seeds};
use crate::reference::{compiled, limits, minimal, words};

const CONSTRUCTIONS: [Construction; 3] =
    [Construction::Thompson, Construction::Linked, Construction::Glushkov];

fn verdicts(nfa: &Nfa, words: &[Vec<u8>]) -> Vec<bool> {
    Matcher::new(nfa, &limits()).unwrap().verdicts(words).collect()
}

fn streamed_verdicts(nfa: &Nfa, words: &[Vec<u8>]) -> Vec<bool> {
    let matcher = Matcher::new(nfa, &limits()).unwrap();
    let ends = LineEnds { terminator: 0, strips_return: false };
    let mut walker = LineWalker::new(&matcher, ends, 1 << 20);
    let is_accepted = |word: &Vec<u8>| {
        let mut is_accepted = false;
        walker.walk(&[word, &[0][..]].concat(), |_, _| is_accepted = true);
        is_accepted
    };
    words.iter().map(is_accepted).collect()
}

/// Compares every stage with the `regex` crate, on all short words of `letters`.
fn agree(unit: Unit, atoms: &[&str], letters: &[&[u8]], count: u64) {
    let words: Vec<Vec<u8>> = words(letters, 4).iter().map(|word| word.concat()).collect();
    for mut rng in seeds(count) {
        let text = pattern(&mut rng, 3, atoms, &[&REPEATS[..], &["*?", "??", "{0}"]].concat());
        let mut options = Options::default();
        (options.unit, options.construction) = (unit, pick(&mut rng, &CONSTRUCTIONS));
        (options.search, options.ignore_case) = (rng.u8(..3) == 0, rng.u8(..4) == 0);
        let around = if options.search { "(?s:.*)" } else { "" };
        let mut oracle =
            regex::bytes::RegexBuilder::new(&format!(r"\A{around}(?:{text}){around}\z"));
        let oracle = oracle
            .unicode(unit == Unit::Char)
            .case_insensitive(options.ignore_case)
            .build()
            .unwrap();
        let expected: Vec<bool> = words.iter().map(|word| oracle.is_match(word)).collect();

        let nfa = compiled(&text, &options);
        assert!(verdicts(&nfa, &words) == expected, "NFA of {text} with {options:?}");
        assert!(
            verdicts(&determinize(&nfa, &limits()).unwrap(), &words) == expected,
            "DFA of {text}"
        );
        assert!(verdicts(&minimal(&nfa), &words) == expected, "minimal DFA of {text}");
        assert!(streamed_verdicts(&nfa, &words) == expected, "lines for {text}");
    }
}

#[test]
fn characters_agree_with_the_regex_crate() {
    let atoms = ["a", "b", "é", "A", "", ".", "[^a]", "[a-é]", r"\p{Lu}", "(?s:.)", "(?i:É)"];
    agree(Unit::Char, &atoms, &["a", "b", "A", "é", "\n"].map(str::as_bytes), 300);
}

#[test]
fn bytes_agree_with_the_regex_crate() {
    let atoms = ["a", "é", r"\xFF", ".", "[^a]", r"\w", r"\b", r"\B", "$"];
    agree(Unit::Byte, &atoms, &[b"a", b"\xC3", b"\xA9", b"\xFF", b"\n"], 200);
}

#[test]
fn assertions_agree_with_the_regex_crate() {
    let plain = ["a", "é", " ", r"\n", r"\r", "(?s:.)", "(?s:.)", "[^a]"];
    let lines = ["^", "$", r"\A", r"\z", "(?m:^)", "(?m:$)", "(?mR:^)", "(?mR:$)"];
    let edges =
        [r"\b", r"\B", r"(?-u:\b)", r"\b{start}", r"\b{end}", r"\b{start-half}", r"\b{end-half}"];
    let atoms = [&plain[..], &lines, &edges].concat();
    agree(Unit::Char, &atoms, &["a", "é", " ", "\n", "\r"].map(str::as_bytes), 250);
}

#[test]
fn thompson_has_the_shape_that_is_taught() {
    for mut rng in seeds(300) {
        let text = pattern(&mut rng, 5, &["a", "b", "c"], &["*", "+", "?"]);
        let nfa = compiled(&text, &Options::default());
        assert!(nfa.state_count() <= 2 * text.replace(['(', ')'], "").len(), "{text}");
        let accepting: Vec<_> = nfa.states().filter(|&state| nfa.is_accepting(state)).collect();
        assert_eq!((nfa.starts().len(), accepting.len()), (1, 1), "{text}");
        for state in nfa.states() {
            let edges: Vec<_> = nfa.transitions(state).collect();
            assert!(edges.iter().all(|edge| edge.1 != nfa.starts()[0]), "{text}");
            let shape = matches!(edges[..], [] | [_] | [(None, _), (None, _)]);
            assert!(shape && edges.is_empty() == (state == accepting[0]), "{text}");
        }
    }
}

#[test]
fn glushkov_has_a_state_for_each_symbol_and_no_empty_moves() {
    let mut options = Options::default();
    options.construction = Construction::Glushkov;
    for mut rng in seeds(300) {
        let text = pattern(&mut rng, 5, &["a", "b", "c"], &["*", "+", "?"]);
        let nfa = compiled(&text, &options);
        assert_eq!(nfa.state_count(), 1 + text.matches(char::is_alphabetic).count(), "{text}");
        assert!(nfa.states().flat_map(|state| nfa.transitions(state)).all(|edge| edge.0.is_some()));
    }
}

#[test]
fn each_syntax_means_what_its_regex_does() {
    let cases = [
        (Syntax::Textbook, "(a ∪ ε) b* | ∅ λ", "a?b*"),
        (Syntax::Textbook, r"[ ε] \ε+", "[ ε]ε+"),
        (Syntax::Jflap, "(a+!)b*+c", "a?b*|c"),
        (Syntax::Glob, "*.{c,h[!a]}", r"[^/]*\.(c|h[^a/])"),
        (Syntax::Glob, r"src/**/?\*", r"src/(?s:.*/)?[^/]\*"),
        (Syntax::Literal, r"a.(\d", r"a\.\(\\d"),
    ];
    for (syntax, text, regex) in cases {
        let mut options = Options::default();
        options.syntax = syntax;
        assert!(
            minimal(&compiled(text, &options)) == minimal(&compiled(regex, &Options::default())),
            "{text}"
        );
    }
}
