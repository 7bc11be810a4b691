//! The choice of factors, and each way to select lines against the regex crate.

use super::Method;
use super::finder::longest_literal;
use crate::marks::{CHUNK, LONG_CHUNK};
use crate::raw::simd::Vectors;
use crate::tests::{kinds_of_vectors, nfa};
use crate::worker::Worker;
use crate::{LineFilter, LineOptions, Print, Tally};
use statepipe_common::regex::{Options, Pattern, compile};
use statepipe_common::run::Factor;
use statepipe_common::{Limits, Nfa};

fn literals(nfa: &Nfa, sample: &str) -> Vec<Vec<u8>> {
    Factor::required(nfa, sample.as_bytes()).unwrap().iter().filter_map(longest_literal).collect()
}

#[test]
fn a_literal_within_a_pattern_is_found_in_its_nfa_and_in_its_dfa() {
    let nfa = nfa("(?s:.)*[a-z]+@example[0-9]*;(?s:.)*");
    let dfa = statepipe_common::algorithms::determinize(&nfa, &Limits::default()).unwrap();
    for automaton in [&nfa, &*dfa] {
        assert_eq!(literals(automaton, ""), [b"@example"]);
    }
}

#[test]
fn a_rare_literal_is_preferred_to_a_class_that_the_sample_lacks() {
    let sample = format!("Radio {}", "a longer text. ".repeat(10)).repeat(1000);
    for (pattern, expected) in [(r"Radio [0-9]+\.[0-9]+", "Radio "), (r"\$[0-9]+", "$")] {
        let nfa = nfa(&format!("(?s:.)*{pattern}(?s:.)*"));
        assert_eq!(literals(&nfa, &sample), [expected.as_bytes()]);
    }
}

/// Searches as `fasim -c` and `fasim -m` do in a mapped file, and returns the prefilter that was chosen.
fn search_as_the_regex_crate(
    pattern: &str,
    nfa: &Nfa,
    input: &str,
    vectors: Option<Vectors>,
) -> Option<Method> {
    let oracle = regex::Regex::new(pattern).unwrap();
    let expected: Vec<&str> = input.lines().filter(|line| oracle.is_match(line)).collect();
    assert!(!expected.is_empty(), "{pattern}");
    let search = |print| {
        let options = LineOptions { print, skips_rejected: true, ..Default::default() };
        let mut filter = LineFilter::new(nfa, options, &Limits::default()).unwrap();
        filter.shared.dfas.vectors = vectors;
        let (mut out, mut tally) = (Vec::new(), Tally::default());
        Worker::new(&filter.shared, 1).run(input.as_bytes(), &mut tally, &mut out).unwrap();
        assert_eq!(tally.accepted, expected.len() as u64, "{pattern} with {vectors:?}");
        (out, filter.shared.prefilter.into_inner().unwrap())
    };
    search(Print::Nothing);
    let (out, method) = search(Print::Accepted);
    assert!(str::from_utf8(&out).unwrap().lines().eq(expected), "{pattern} with {vectors:?}");
    method
}

/// Lines of short words, with one of `rare` for about one word in 300.
fn prose(seed: u64, length: usize, rare: &[String]) -> String {
    let (mut rng, mut text) = (fastrand::Rng::with_seed(seed), String::new());
    while text.len() < length {
        match rng.usize(..300) {
            0 => text += &rare[rng.usize(..rare.len())],
            1..30 => text.push(rng.choice(['é', 'я', '語', '—', '٣']).unwrap()),
            _ => text.extend((0..rng.usize(1..8)).map(|_| rng.lowercase())),
        }
        text += [" ", " ", " ", " ", ", ", "\n", "\r\n"][rng.usize(..7)];
    }
    text
}

#[test]
fn a_list_of_words_is_found_in_chunks_of_both_lengths() {
    for count in [1, 5, 20, 150] {
        let mut rng = fastrand::Rng::with_seed(count);
        let word = |_| (0..rng.usize(5..16)).map(|_| rng.lowercase()).collect();
        let words: Vec<String> = (0..count).map(word).collect();
        let (pattern, input) = (words.join("|"), prose(count, LONG_CHUNK + 2 * CHUNK, &words));
        let nfa = nfa(&format!("(?s:.)*({pattern})(?s:.)*"));
        for vectors in kinds_of_vectors() {
            let method = search_as_the_regex_crate(&pattern, &nfa, &input, vectors);
            assert!(matches!(method, Some(Method::Factors(_))) || vectors.is_none() && count > 20);
        }
    }
}

#[test]
fn a_class_is_found_whether_or_not_its_nibbles_pair_up_to_other_bytes() {
    let rare = ["}", ")", "x)", "Y}7", "<a>", "[%", "=@", "{Z;"].map(String::from);
    let input = prose(2, 3 * CHUNK, &rare);
    for pattern in
        ["[})]", "[xY][)}]", r"[!%;@\[]|<", "(?i)y[)}]|[{=][Z@][;~]|[<>]a", "[ -/:-@]{2}"]
    {
        let nfa = nfa(&format!("(?s:.)*({pattern})(?s:.)*"));
        for vectors in Vectors::testable() {
            let method = search_as_the_regex_crate(pattern, &nfa, &input, Some(vectors));
            assert!(matches!(method, Some(Method::Factors(_))), "{pattern}");
        }
    }
}

#[test]
fn a_coarse_dfa_lets_through_all_lines_that_the_exact_one_accepts() {
    let rare = ["abcdefghijk", "яяяяяéяяяяя", "abcde—fghij", "語語語語語語語語語", "—————————"];
    let input = prose(1, LONG_CHUNK + 2 * CHUNK, &rare.map(String::from));
    for pattern in [r"\p{L}{9}", r"\b[a-z]{9,}\b", r"[^\sя,]{9}$", r"^\w{9}"] {
        let mut options = Options::default();
        options.search = true;
        let nfa = compile(&[Pattern::new(pattern)], &options, &Limits::default(), &mut vec![]);
        let nfa = nfa.unwrap();
        for vectors in Vectors::testable() {
            let method = search_as_the_regex_crate(pattern, &nfa, &input, Some(vectors));
            assert!(matches!(method, Some(Method::Coarse(_))), "{pattern}");
        }
    }
}
