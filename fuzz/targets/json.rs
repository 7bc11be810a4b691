//! JSON and its labels. The streaming reader must agree with the general one.

#![no_main]

use std::io::Read;

use statepipe_common::Automaton;
use statepipe_common::formats::{self, Format, ReadOptions};
use statepipe_common::text::decode;
use statepipe_fuzz::{exercise, limits};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let (front, back) = bytes.split_at(bytes.len() * 2 / 3);
    let streamed = Automaton::read_json(&mut front.chain(back), &limits(), &mut Vec::new());
    let mut options = ReadOptions::default();
    options.format = Some(Format::Json);
    let whole =
        decode(bytes).and_then(|text| formats::read(&text, &options, &limits(), &mut Vec::new()));
    assert_eq!(streamed.as_ref().ok(), whole.as_ref().ok());
    exercise(streamed);
});
