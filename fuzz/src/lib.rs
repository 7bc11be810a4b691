//! What the fuzz targets share: whatever a reader accepts must be fit for all that comes after.

use std::io::sink;

use statepipe_common::algorithms::{Facts, determinize, minimize};
use statepipe_common::codegen;
use statepipe_common::draw::dot;
use statepipe_common::explain::Report;
use statepipe_common::formats::{self, Format, ReadOptions};
use statepipe_common::regex::print;
use statepipe_common::run::{Tokenizer, Trace};
use statepipe_common::{Automaton, Limits, Result, Unit};

pub fn limits() -> Limits {
    let mut limits = Limits::default();
    (limits.max_states, limits.max_memory) = (500, 1 << 20);
    limits
}

/// Reads `text` with options that its length chooses.
pub fn convert(text: &str, format: Format) {
    let mut options = ReadOptions::default();
    options.format = (!text.len().is_multiple_of(7)).then_some(format);
    options.unit =
        [None, None, Some(Unit::Char), Some(Unit::Byte), Some(Unit::Symbol)][text.len() % 5];
    options.split_commas = text.len().is_multiple_of(2);
    let (text, symbols) =
        text.split_once("\n\n\n").map_or((text, None), |(text, table)| (text, Some(table)));
    options.symbols = symbols.map(str::to_owned);
    exercise(formats::read(text, &options, &limits(), &mut Vec::new()));
}

pub fn exercise(read: Result<Automaton>) {
    let automaton = match read {
        Ok(automaton) => automaton,
        Err(error) => return assert!(!error.to_string().is_empty()),
    };
    let (text, limits) = (written(&automaton), limits());
    let back = Automaton::read_json(&mut &text[..], &Limits::default(), &mut Vec::new())
        .expect("our JSON reads back");
    assert!(written(&back) == text, "our JSON changes when it is read back");
    if text.len() > 1500 {
        return;
    }

    // One more stage for each input keeps the runs quick.
    let dfa = || minimize(&determinize(&automaton, &limits)?, &limits);
    let export = |format| formats::write(&automaton, format, &limits, &mut Vec::new(), &mut sink());
    _ = match text.iter().map(|&byte| usize::from(byte)).sum::<usize>() % 12 {
        0 => export(Format::Table).and(export(Format::Text)).and(export(Format::Latex)),
        1 => export(Format::Att),
        2 => export(Format::Mata),
        3 => export(Format::Jflap),
        4 => export(Format::Tikz).and(export(Format::Mermaid)).and(export(Format::Grammar)),
        5 => dot::write(&automaton, &Default::default(), &mut sink()).map(drop).map_err(Into::into),
        6 => print::write(&automaton, &Default::default(), &limits, &mut Vec::new()).map(drop),
        7 => Facts::of(&automaton, &limits).map(drop),
        8 => dfa().and_then(|dfa| codegen::write(&dfa, &Default::default(), &limits)).map(drop),
        9 => dfa().and_then(|dfa| Report::partition(&dfa, Default::default(), &limits)).map(drop),
        10 => Tokenizer::new(&automaton, &limits).map(|it| it.tokens(&text).for_each(drop)),
        _ => Trace::new(&automaton, b"ab", &limits)
            .and_then(|it| Report::trace(&automaton, &it, &limits))
            .map(drop),
    };
}

fn written(automaton: &Automaton) -> Vec<u8> {
    let mut text = Vec::new();
    automaton.write_json(&mut text).expect("a vector takes any bytes");
    text
}
