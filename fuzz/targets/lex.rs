//! Lex files.

#![no_main]

use statepipe_common::Unit;
use statepipe_common::codegen::lex::{Request, write};
use statepipe_common::lex::Lexer;
use statepipe_fuzz::{exercise, limits};

libfuzzer_sys::fuzz_target!(|text: &str| {
    let unit = [Unit::Byte, Unit::Char][text.len() % 2];
    if text.len().is_multiple_of(5) {
        let request =
            Request { options: vec![("ecs", None), ("backup", None)], ..Request::default() };
        _ = write(text, &request, &limits(), &mut Vec::new());
    }
    let lexer = Lexer::parse_with_stack(text, unit, &limits(), &mut Vec::new());
    exercise(
        lexer.inspect(|lexer| _ = lexer.check(&limits())).map(|lexer| lexer.into_nfa().into()),
    );
});
