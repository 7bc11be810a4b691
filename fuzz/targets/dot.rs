//! DOT, from its tokens to the automaton.

#![no_main]

#[path = "../../bins/dot2fa/normal.rs"]
mod normal;
#[path = "../../bins/dot2fa/parse.rs"]
mod parse;
#[path = "../../bins/dot2fa/tokens.rs"]
mod tokens;

use statepipe_fuzz::{exercise, limits};

libfuzzer_sys::fuzz_target!(|text: &str| {
    let graph = parse::graph(text, &limits());
    exercise(graph.and_then(|graph| graph.read(&Default::default(), &limits(), &mut Vec::new())));
});
