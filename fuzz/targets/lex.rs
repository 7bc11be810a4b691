//! Lex files.

#![no_main]

use statepipe_common::Unit;
use statepipe_common::lex::Lexer;
use statepipe_fuzz::{exercise, limits};

libfuzzer_sys::fuzz_target!(|text: &str| {
    let unit = [Unit::Byte, Unit::Char][text.len() % 2];
    let lexer = Lexer::parse(text, unit, &limits(), &mut Vec::new());
    exercise(
        lexer.inspect(|lexer| _ = lexer.check(&limits())).map(|lexer| lexer.into_nfa().into()),
    );
});
