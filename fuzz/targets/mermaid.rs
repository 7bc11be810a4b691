//! Mermaid diagrams.

#![no_main]

use statepipe_common::formats::Format;

libfuzzer_sys::fuzz_target!(|text: &str| statepipe_fuzz::convert(text, Format::Mermaid));
