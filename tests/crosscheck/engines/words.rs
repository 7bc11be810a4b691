//! Words that are in a language, or nearly so.

use std::sync::LazyLock;

use fastrand::Rng;
use statepipe_common::algorithms::Words;
use statepipe_common::{Limits, Nfa};

use crate::random::pick;

/// Characters on which the engines differ.
const AWKWARD: &str =
    "aAbkKs_09 -.\\\n\n\r\t\x0B\x0C\x1C\x08\u{85}\u{A0}\u{2028}\u{FEFF}éÉß٣ſ\u{212A}\u{301}😀𐐀";

/// The characters on which the engines' versions of Unicode agree.
static SETTLED: LazyLock<regex::Regex> = LazyLock::new(|| {
    regex::Regex::new(r"[\p{Age=13.0}--\p{Cn}--\x00--[\p{scx=Greek}--\p{sc=Greek}]]").unwrap()
});

fn is_settled(letter: char) -> bool {
    SETTLED.is_match(letter.encode_utf8(&mut [0; 4]))
}

pub fn near(nfa: &Nfa, rng: &mut Rng) -> Vec<String> {
    let awkward: Vec<char> = AWKWARD.chars().collect();
    let mut modest = Limits::default();
    modest.max_states = 500;
    let sample = Words::new(nfa, .., &modest).sample(0).into_iter().flatten().take(6);
    let mut words = Vec::new();
    for symbols in Words::covering(nfa).take(12).chain(sample).chain([vec![]]) {
        let mut word: Vec<char> = symbols.iter().filter_map(|&it| char::from_u32(it)).collect();
        for letter in &mut word {
            if !is_settled(*letter) {
                *letter = pick(rng, &awkward);
            }
        }
        let text: String = word.iter().collect();
        words.extend([
            format!("{text}\n"),
            format!("{text}\r\n"),
            format!(" {text}x"),
            text.to_uppercase(),
            text,
        ]);
        for _ in 0..6 {
            let (mut changed, at) = (word.clone(), rng.usize(..=word.len()));
            let end = word.len().min(at + rng.usize(..2));
            let put: Vec<char> = (0..rng.usize(..3)).map(|_| pick(rng, &awkward)).collect();
            changed.splice(at..end, put);
            words.push(changed.into_iter().collect());
        }
    }
    words.retain(|word| word.chars().all(is_settled));
    words.sort();
    words.dedup();
    words
}
