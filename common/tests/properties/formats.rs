//! What is written reads back.

use std::io::{self, Read};

use fastrand::Rng;
use statepipe_common::algorithms::Comparison;
use statepipe_common::formats::{self, Format, ReadOptions};
use statepipe_common::{Alphabet, Automaton, Diagnostic, Result, Unit};

use crate::random::{self, nfa_over, pick, seeds};
use crate::reference::limits;

/// Each of these means something in some format.
const LETTERS: &str =
    "abe01$_^~,;|-=+@*\"'\\[]{}<>&#% \t\n\r\0\u{7f}εɛλ∅→␣é😀\u{2028}\u{feff}\u{10ffff}";
const WORDS: [&str; 29] = [
    "go",
    "01",
    "0",
    "e",
    "null",
    "final",
    "a",
    "7",
    "a,b",
    "two words",
    "=1+2",
    "-",
    "ε",
    "eps",
    "<eps>",
    "@0@",
    "[a]",
    "0-9",
    "\"",
    "'a'",
    "\\",
    "x|y",
    "->",
    "*p",
    "{q}",
    "&lt;",
    "\\N",
    "%Final",
    "a\nb",
];

fn automaton(rng: &mut Rng) -> Automaton {
    let (alphabet, all): (_, Vec<u32>) = match random::unit(rng) {
        Unit::Symbol => (Alphabet::of_words(rng.choose_multiple(WORDS, 4)), (0..4).collect()),
        unit => (Alphabet::new(unit), LETTERS.chars().map(u32::from).collect()),
    };
    let symbols = [(); 3].map(|()| pick(rng, &all));
    let alphabet = match alphabet.unit() {
        Unit::Symbol => alphabet.declare(&all.into_iter().collect()),
        _ if rng.u8(..4) == 0 => alphabet.declare(&symbols.into_iter().collect()),
        _ => alphabet,
    };
    let plain = Automaton::classify(nfa_over(rng, alphabet, &symbols, 5));
    if rng.bool() {
        return plain;
    }
    let mut document: serde_json::Value =
        serde_json::from_str(&text(&plain, Format::Json, &mut vec![]).unwrap()).unwrap();
    document["names"] = plain.states().map(|_| pick(rng, &WORDS)).collect();
    read_whole(&document.to_string(), &mut vec![]).unwrap()
}

/// Reads JSON from a text, and not from a stream.
fn read_whole(text: &str, warnings: &mut Vec<statepipe_common::Diagnostic>) -> Result<Automaton> {
    let mut options = ReadOptions::default();
    options.format = Some(Format::Json);
    formats::read(text, &options, &limits(), warnings)
}

fn text(automaton: &Automaton, format: Format, warnings: &mut Vec<Diagnostic>) -> Result<String> {
    let mut out = Vec::new();
    formats::write(automaton, format, &limits(), warnings, &mut out)?;
    Ok(String::from_utf8(out).unwrap())
}

/// The format is detected, and needs no flag but OpenFst's symbol table and a unit that it cannot record.
fn round_trips(format: Format, least_written: usize) {
    let mut written = 0;
    for mut rng in seeds(1500) {
        let automaton = automaton(&mut rng);
        let Ok(text) = text(&automaton, format, &mut vec![]) else { continue };
        let mut options = ReadOptions::default();
        if matches!(format, Format::Att | Format::Foma | Format::Mata | Format::Jflap) {
            options.unit = Some(automaton.alphabet().unit()).filter(|&unit| unit != Unit::Char);
        }
        if format == Format::Att {
            let mut symbols = Vec::new();
            automaton.write_symbol_table(&mut symbols).unwrap();
            options.symbols = Some(String::from_utf8(symbols).unwrap());
        }
        options.format = text.is_empty().then_some(format);
        let mut warnings = Vec::new();
        let back = formats::read(&text, &options, &limits(), &mut warnings)
            .unwrap_or_else(|error| panic!("{error}\n{text}"));
        assert_eq!(warnings, [], "{text}");
        let comparison = Comparison::new(&automaton, &back, &limits())
            .unwrap_or_else(|error| panic!("{error}\n{text}"));
        let differences = (comparison.only_first().unwrap(), comparison.only_second().unwrap());
        assert_eq!(differences, (None, None), "{text}\n{automaton:?}\n{back:?}");
        written += 1;
    }
    assert!(written >= least_written, "only {written} were written");
}

/// Hands a text over in pieces of random sizes.
struct Trickle<'a>(&'a [u8], Rng);

impl Read for Trickle<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.0.read(&mut buffer[..self.1.usize(1..60)])
    }
}

#[test]
fn streaming_finds_the_same_faults_at_the_same_places() {
    for mut rng in seeds(3000) {
        let dfa = crate::reference::minimal(&random::nfa(&mut rng, Unit::Char));
        let mut text = text(&dfa.into(), Format::Json, &mut vec![]).unwrap();
        let at = rng.usize(..text.len());
        text.replace_range(
            at..at + rng.usize(..2),
            pick(&mut rng, &["", "0", ",", "\n", "\"", "]", "\\", "9"]),
        );
        let streamed =
            Automaton::read_json(&mut Trickle(text.as_bytes(), rng), &limits(), &mut vec![]);
        let results = [streamed, read_whole(&text, &mut vec![])]
            .map(|it| it.map_err(|error| error.to_string()));
        assert_eq!(results[0], results[1], "{text}");
    }
}

#[test]
fn json_gives_back_the_same_automaton() {
    for mut rng in seeds(1500) {
        let automaton = automaton(&mut rng);
        let (text, mut warnings) = (text(&automaton, Format::Json, &mut vec![]).unwrap(), vec![]);
        assert_eq!(read_whole(&text, &mut warnings).unwrap(), automaton, "{text}");
        assert_eq!(
            Automaton::read_json(&mut Trickle(text.as_bytes(), rng), &limits(), &mut warnings)
                .unwrap(),
            automaton,
            "{text}"
        );
        assert_eq!(warnings, []);
    }
}

#[test]
fn text_tables_round_trip() {
    round_trips(Format::Table, 1500);
}

#[test]
fn markdown_round_trips() {
    round_trips(Format::Markdown, 1500);
}

#[test]
fn csv_round_trips() {
    round_trips(Format::Csv, 1500);
}

#[test]
fn latex_round_trips() {
    round_trips(Format::Latex, 1500);
}

#[test]
fn foma_round_trips() {
    round_trips(Format::Foma, 1000);
}

#[test]
fn att_round_trips() {
    round_trips(Format::Att, 1000);
}

#[test]
fn mata_round_trips() {
    round_trips(Format::Mata, 1000);
}

#[test]
fn jflap_round_trips() {
    round_trips(Format::Jflap, 700);
}

#[test]
fn no_csv_cell_is_a_formula() {
    for mut rng in seeds(500) {
        let text = text(&automaton(&mut rng), Format::Csv, &mut vec![]).unwrap();
        let mut reader = csv::ReaderBuilder::new()
            .has_headers(false)
            .flexible(true)
            .from_reader(text.as_bytes());
        for record in reader.records().map(std::result::Result::unwrap) {
            assert!(
                !record.iter().any(|cell| cell.starts_with(['=', '+', '-', '@', '\t', '\r'])),
                "{text}"
            );
        }
    }
}

#[test]
fn grammars_round_trip() {
    round_trips(Format::Grammar, 1500);
}

#[test]
fn mermaid_round_trips() {
    round_trips(Format::Mermaid, 1500);
}

#[test]
fn tikz_round_trips() {
    round_trips(Format::Tikz, 1500);
}

#[test]
fn five_tuples_round_trip() {
    round_trips(Format::Text, 1500);
}
