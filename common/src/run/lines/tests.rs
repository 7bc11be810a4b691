//! Every engine against the plain walk, and against one word at a time.

use std::io::Seek;

use rand_core::{Rng, SeedableRng};
use rand_pcg::Pcg64;

use super::*;
use crate::regex::{Options, Pattern, compile};

const PATTERNS: [&str; 9] = [
    "(a|b)*abb",
    "(a|b)*a(a|b){5}",
    "([ab][ab])*",
    "(?s:.)*é(?s:.)*",
    "(?s:.)*c(?s:.)*",
    r"[ab]*\r?",
    r"[ab\r]*\r",
    r"\w+( \w+)*",
    "",
];

fn nfa(pattern: &str) -> Nfa {
    compile(&[Pattern::new(pattern)], &Options::default(), &Limits::default(), &mut vec![]).unwrap()
}

/// Mostly `a` and `b`, with one of `rare` about once in `gap` bytes.
fn text(seed: u64, length: usize, gap: u32, rare: &[&[u8]]) -> Vec<u8> {
    let mut random = Pcg64::seed_from_u64(seed);
    let mut text = Vec::new();
    while text.len() < length {
        match random.next_u32() % gap {
            0 => text.extend(rare[random.next_u32() as usize % rare.len()]),
            _ => text.push(b'a' + (random.next_u32() % 2) as u8),
        }
    }
    text
}

const ASCII: &[&[u8]] = &[b"\n", b"\n", b"\r\n", b"\r", b"c", b" "];
const MIXED: &[&[u8]] = &[b"\n", b"\n", b"\r\n", b"\r", "é".as_bytes(), b"\xC3", b"\xFF"];

fn inputs() -> impl Iterator<Item = Vec<u8>> {
    [3, 40, 3000, 100_000]
        .into_iter()
        .flat_map(|gap| [ASCII, MIXED].map(|rare| text(gap.into(), CHUNK + 40_000, gap, rare)))
}

fn word_by_word(nfa: &Nfa, input: &[u8], options: LineOptions) -> Vec<u8> {
    let lines = input.strip_suffix(b"\n").unwrap_or(input).split(|&byte| byte == b'\n');
    let lines: Vec<&[u8]> = lines
        .map(|line| line.strip_suffix(b"\r").filter(|_| !options.raw).unwrap_or(line))
        .collect();
    let mut out = Vec::new();
    for (line, accepted) in
        lines.iter().zip(Matcher::new(nfa, &Limits::default()).unwrap().verdicts(&lines))
    {
        options.write(line, accepted, &mut out).unwrap();
    }
    out
}

#[test]
fn lanes_and_skipping_mark_as_the_plain_walk_does() {
    for pattern in PATTERNS {
        let machine =
            Machine::new(&nfa(pattern), LineOptions::default(), &Limits::default()).unwrap();
        for input in inputs() {
            let (mut fast, mut plain) = (vec![1; input.len()], vec![1; input.len()]);
            kernel::Walker::new(&machine).mark(&input, &mut fast);
            kernel::Walker::new(&machine).plain(&input, &mut plain);
            assert!(fast.iter().zip(&plain).all(|(a, b)| a & 1 == b & 1), "{pattern}");
            assert_eq!(
                kernel::count_accepted(&fast),
                plain.iter().filter(|mark| *mark & 1 == 1).count() as u64
            );
        }
    }
}

#[test]
fn table_and_lazy_streams_agree_with_single_words() {
    let limits = Limits::default();
    for (number, pattern) in PATTERNS.into_iter().enumerate() {
        let nfa = nfa(pattern);
        let options =
            LineOptions { raw: number % 4 == 1, json: number % 3 == 0, ..Default::default() };
        let table = LineFilter::new(&nfa, options, &limits).unwrap();
        let lazy =
            LineFilter { strategy: Strategy::Lazy(Matcher::new(&nfa, &limits).unwrap()), ..table };
        for input in inputs() {
            let expected = word_by_word(&nfa, &input, options);
            // So large a crew leaves a cache that has to be emptied all the time.
            for mut worker in [table.worker(1), lazy.worker(CACHE_BYTES / 256)] {
                let mut out = Vec::new();
                let mut tally = Tally::default();
                worker.run(&input[..], &mut tally, &mut out).unwrap();
                assert!(out == expected, "{pattern}");
                assert_eq!(tally.invalid_utf8, str::from_utf8(&input).is_err());
            }
        }
    }
}

#[test]
fn threads_give_the_output_of_one_stream_whatever_the_length_of_the_lines() {
    let nfa = nfa("[abé]*b");
    let options = LineOptions { json: true, ..Default::default() };
    let filter = LineFilter::new(&nfa, options, &Limits::default()).unwrap();
    for gap in [30, 700_000] {
        let input = text(7, 5_000_000, gap, &MIXED[1..5]);
        let mut file = tempfile::tempfile().unwrap();
        file.write_all(&input).unwrap();
        file.rewind().unwrap();
        let mut out = Vec::new();
        assert!(parallel::run(&filter, &file, 3, &mut Tally::default(), &mut out).unwrap());
        assert!(out == word_by_word(&nfa, &input, options));
    }
}
