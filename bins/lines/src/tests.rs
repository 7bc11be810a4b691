//! Every engine against the plain walk, and against one word at a time.

use std::io::{self, BufReader, Read, Seek, Write};

use super::dfa::{LineDfa, Walker};
use super::marks::{CHUNK, Marks};
use super::strides::STRIDE;
use super::utf8::Statistics;
use super::worker::{CACHE_BYTES, Worker};
use super::*;
use crate::raw::simd::Vectors;
use statepipe_common::regex::{Options, Pattern, compile};
use statepipe_common::run::{LineTable, Matcher};
use statepipe_common::{Limits, Nfa};

const PATTERNS: [&str; 17] = [
    "(a|b)*abb",
    "(a|b)*a(a|b){5}",
    "([ab][ab])*",
    "(?s:.)*é(?s:.)*",
    "(?s:.)*c(?s:.)*",
    r"[ab]*\r?",
    r"[ab\r]*\r",
    r"\w+( \w+)*",
    "",
    "(?s:.)*(aaaaaaab|bbcb|é[ab]a)(?s:.)*",
    "(?s:.)*a.{3}c(?s:.)*",
    "[^é]*(é|[ࠀ-語]|𝄞)a[ab]*",
    "(?s:.)*(?i:ABABBBAB)(?s:.)*",
    "[ab]*a[ab]{17}",
    "(?s:.)*b\u{FFFD}{2}a(?s:.)*",
    "(?s:.)*bbb.aaa(?s:.)*",
    r"(?s:.)*\b\w{3}\b(?s:.)*",
];

pub(crate) fn nfa(pattern: &str) -> Nfa {
    compile(&[Pattern::new(pattern)], &Options::default(), &Limits::default(), &mut vec![]).unwrap()
}

/// Mostly `a` and `b`, with one of `rare` about once in `gap` bytes.
pub(crate) fn text(seed: u64, length: usize, gap: u32, rare: &[&[u8]]) -> Vec<u8> {
    let mut random = fastrand::Rng::with_seed(seed);
    let mut text = Vec::new();
    while text.len() < length {
        match random.u32(..gap) {
            0 => text.extend(rare[random.usize(..rare.len())]),
            _ => text.push(random.u8(b'a'..=b'b')),
        }
    }
    text
}

const ASCII: &[&[u8]] = &[b"\n", b"\n", b"\r\n", b"\r", b"c", b" "];
pub(crate) const MIXED: &[&[u8]] = &[
    b"\n",
    b"\n",
    b"\r\n",
    b"\r",
    "é".as_bytes(),
    b"\xC3",
    b"\xFF",
    b"\xA9",
    b"\xE8\xAA",
    b"\xED\xA0",
];

const VALID: &[&[u8]] =
    &[b"\n", b"\n", "é".as_bytes(), "語".as_bytes(), "誠".as_bytes(), "𝄞".as_bytes()];

pub(crate) fn kinds_of_vectors() -> impl Iterator<Item = Option<Vectors>> {
    Vectors::testable().map(Some).chain([None])
}

fn inputs() -> impl Iterator<Item = Vec<u8>> {
    [3, 40, 3000, 100_000].into_iter().flat_map(|gap| {
        [ASCII, MIXED, VALID].map(|rare| text(gap.into(), CHUNK + 40_000, gap, rare))
    })
}

pub(crate) fn word_by_word(nfa: &Nfa, input: &[u8], options: LineOptions) -> Vec<u8> {
    let lines = input.strip_suffix(b"\n").unwrap_or(input).split(|&byte| byte == b'\n');
    let matcher = Matcher::new(nfa, &Limits::default()).unwrap();
    let mut out = Vec::new();
    for line in lines {
        let word = line.strip_suffix(b"\r").filter(|_| !options.raw).unwrap_or(line);
        let is_as_it_was = options.print != Print::Verdicts && !options.json;
        options
            .write(
                1,
                if is_as_it_was { line } else { word },
                matcher.accepts(word).then_some(""),
                &mut out,
            )
            .unwrap();
    }
    out
}

#[test]
fn every_kernel_marks_as_the_plain_walk_does() {
    let mut forms = [false; 3];
    for pattern in PATTERNS.into_iter().take(13).chain(["[ab]*a[ab]{15}", "[a-c]*ab{9}"]) {
        let dfa = LineDfa::new(
            LineTable::new(
                &nfa(pattern),
                LineOptions::default().ends(),
                1 << 20,
                &Limits::default(),
            )
            .unwrap(),
        );
        forms[usize::from(dfa.table.narrow().is_some()) + usize::from(dfa.small.is_some())] = true;
        for input in inputs() {
            let (mut fast, mut plain) = (Marks::default(), Marks::default());
            plain.reset(input.len());
            Walker::new(&dfa, None).plain(&input, 0..input.len(), &mut plain);
            for vectors in kinds_of_vectors() {
                Walker::new(&dfa, vectors).mark(&input, &mut fast);
                assert!(fast.places() == plain.places(), "{pattern} with {vectors:?}");
            }
        }
    }
    assert_eq!(forms, [true; 3]);
}

/// All sequences of four of the bytes at which the rules of UTF-8 change, across the end of a stride.
#[test]
fn statistics_find_valid_what_the_standard_library_does() {
    let bytes =
        *b"\n\x7F\x80\x8F\x90\x9F\xA0\xBF\xC0\xC1\xC2\xDF\xE0\xE1\xED\xEF\xF0\xF1\xF4\xF5\xFF";
    for number in 0..bytes.len().pow(4) {
        let four = [0, 1, 2, 3].map(|place| bytes[number / bytes.len().pow(place) % bytes.len()]);
        let mut text = [b'a'; 3 * STRIDE];
        text[2 * STRIDE - number % 5..][..4].copy_from_slice(&four);
        let valid = if str::from_utf8(&four).is_ok() { STRIDE..text.len() } else { 0..0 };
        let lines = four.iter().filter(|&&byte| byte == b'\n').count();
        let expected = Statistics { lines, valid };
        let emulated = (number % 11 == 0).then_some(Vectors::Emulated);
        for vectors in Vectors::available().chain(emulated) {
            assert_eq!(Statistics::new(&text, b'\n', Some(vectors)), expected, "{four:X?}");
        }
    }
}

/// Gives pieces of seeded sizes.
struct Trickle<'a>(&'a [u8], fastrand::Rng);

impl Read for Trickle<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let most = [3, 9000, 9000, CHUNK][self.1.usize(..4)];
        self.0.read(&mut buffer[..self.1.usize(1..=most)])
    }
}

#[test]
fn streams_agree_with_single_words() {
    for (number, pattern) in PATTERNS.into_iter().enumerate() {
        let nfa = nfa(pattern);
        let print =
            [Print::Verdicts, Print::Accepted, Print::Verdicts, Print::Accepted, Print::Rejected]
                [number % 5];
        let options = LineOptions {
            print,
            raw: number % 4 == 1,
            json: number % 3 == 0,
            skips_rejected: print == Print::Accepted,
            ..Default::default()
        };
        for input in inputs() {
            let expected = word_by_word(&nfa, &input, options);
            for vectors in kinds_of_vectors() {
                let mut filter = LineFilter::new(&nfa, options, &Limits::default()).unwrap();
                filter.shared.dfas.vectors = vectors;
                let (mut out, mut tally) = (Vec::new(), Tally::default());
                let pieces = Trickle(&input, fastrand::Rng::with_seed(number as u64));
                let pieces = BufReader::with_capacity(CHUNK, pieces);
                // With 256 bytes for each worker, the cache has to be emptied all the time.
                Worker::new(&filter.shared, CACHE_BYTES / 256)
                    .run(pieces, &mut tally, &mut out)
                    .unwrap();
                assert!(out == expected, "{pattern} with {vectors:?}");
            }
        }
    }
}

#[test]
fn bits_take_over_within_a_line_and_agree_with_the_regex_crate() {
    let input = text(1, 200_000, 1500, &[b"\n"]);
    let lines: Vec<&[u8]> = input.split(|&byte| byte == b'\n').collect();
    let gaps = [25, 100, 200, 400, 700, 1100].map(|gap| format!("[ab]*a[ab]{{{gap}}}"));
    let others = ["(a|b)*a(a|b){600}", "[ab]*a([ab]{1100}b?)+", "[ab]*b(ab?|b){500}a"];
    for pattern in gaps.into_iter().chain(others.map(String::from)) {
        let (nfa, oracle) =
            (nfa(&pattern), regex::bytes::Regex::new(&format!("^{pattern}$")).unwrap());
        let matcher = Matcher::new(&nfa, &Limits::default()).unwrap();
        assert!(
            lines.iter().all(|line| matcher.accepts(line) == oracle.is_match(line)),
            "{pattern}"
        );
    }
}

#[test]
fn a_list_with_many_characters_is_walked_as_bytes() {
    let mut rng = fastrand::Rng::with_seed(0);
    let mut word =
        |length| String::from_iter((0..length).map(|_| rng.char('\u{4E00}'..'\u{5000}')));
    let words: Vec<String> = (0..600).map(|_| word(2)).collect();
    let input: String = (0..3000).map(|_| word(20) + "\n").collect();
    let nfa = nfa(&format!("(?s:.)*({})(?s:.)*", words.join("|")));
    let filter = LineFilter::new(&nfa, LineOptions::default(), &Limits::default()).unwrap();
    // Each line begins with a character that is cut short.
    let damaged = input.lines().flat_map(|line| [b"\xE4\xB8", line.as_bytes(), b"\n"].concat());
    let tally = filter.run(&damaged.collect::<Vec<u8>>()[..], &mut io::sink()).unwrap();
    let found = input.lines().filter(|line| words.iter().any(|word| line.contains(word)));
    assert_eq!(tally.accepted, found.count() as u64);
    assert!(tally.accepted > 0 && filter.shared.dfas.dense(1).is_some());
}

#[test]
fn a_large_file_gives_what_its_stream_gives_across_windows() {
    let nfa = nfa("(?s:.)*(abbab|éé)(?s:.)*");
    let options = LineOptions { print: Print::Accepted, number: true, ..Default::default() };
    let input =
        [&text(3, 4_500_000, 60, &[b"c"])[..], &text(4, 4_500_000, 60, &MIXED[1..])].concat();
    let mut file = tempfile::tempfile().unwrap();
    file.write_all(&input).unwrap();
    file.rewind().unwrap();
    let filter = LineFilter::new(&nfa, options, &Limits::default()).unwrap();
    let (mut mapped, mut streamed) = (Vec::new(), Vec::new());
    let mut tally = Tally::default();
    filter.run_file(&file, 1, &mut tally, &mut mapped).unwrap();
    assert_eq!(tally, filter.run(&input[..], &mut streamed).unwrap());
    assert!(mapped == streamed && tally.accepted > 0);
    assert_eq!(file.stream_position().unwrap(), input.len() as u64);
}
