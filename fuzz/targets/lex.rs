//! Lex files.

#![no_main]

use statepipe_common::Unit;
use statepipe_common::codegen::lex::Request;
use statepipe_common::lex::{Lexer, Options};
use statepipe_fuzz::{exercise, limits};

libfuzzer_sys::fuzz_target!(|text: &str| {
    let unit = [Unit::Byte, Unit::Char][text.len() % 2];
    if text.len().is_multiple_of(5) {
        let request =
            Request { options: vec![("ecs", None), ("backup", None)], ..Request::default() };
        _ = request.write(text, &limits(), &mut Vec::new());
    }
    let mut options = Options::from(unit);
    options.follows_stack = true;
    let lexer = Lexer::parse(text, options, &limits(), &mut Vec::new());
    exercise(
        lexer.inspect(|lexer| _ = lexer.check(&limits())).map(|lexer| lexer.into_nfa().into()),
    );
});
