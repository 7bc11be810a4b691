//! The line filter against the plain walk. The first line is a pattern, and the rest is repeated
//! until tables and the prefilter come into use. The first byte chooses the options.

#![no_main]

use statepipe_common::Unit;
use statepipe_common::regex::{Options, Pattern, compile};
use statepipe_fuzz::limits;
use statepipe_lines::{LineFilter, LineOptions, Print};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let [choice, rest @ ..] = bytes else { return };
    let Some(cut) = rest.iter().position(|&byte| byte == b'\n') else { return };
    let (Ok(pattern), piece @ [_, ..]) = (str::from_utf8(&rest[..cut]), &rest[cut + 1..]) else {
        return;
    };
    let has = |bit: u8| choice >> bit & 1 == 1;
    let (mut reading, mut options) = (Options::default(), LineOptions::default());
    (reading.search, reading.unit) = (has(0), if has(1) { Unit::Byte } else { Unit::Char });
    let Ok(nfa) = compile(&[Pattern::new(pattern)], &reading, &limits(), &mut Vec::new()) else {
        return;
    };
    options.print = if has(2) { Print::Accepted } else { Print::Verdicts };
    (options.raw, options.number, options.skips_rejected) = (has(3) || has(1), has(4), has(2));
    // The first line keeps the rest from being taken for UTF-16.
    let filler = b"zzzzzzzzzzzzzzzzzzzzzzzzzzzzzz\n".repeat(if has(5) { 60 } else { 1 });
    let round = [&filler, piece].concat();
    let input = round.repeat(1 + 140_000 / round.len());

    let (mut expected, mut printed) = (Vec::new(), Vec::new());
    let mut verdicts = std::collections::HashMap::new();
    let lines = input.strip_suffix(b"\n").unwrap_or(&input).split(|&byte| byte == b'\n');
    for (number, line) in (1..).zip(lines) {
        let word = line.strip_suffix(b"\r").filter(|_| !options.raw).unwrap_or(line);
        let is_accepted = *verdicts.entry(word).or_insert_with(|| nfa.is_match(word));
        let line = if options.print == Print::Verdicts { word } else { line };
        options.write(number, line, is_accepted.then_some(""), &mut expected).unwrap();
    }
    let Ok(filter) = LineFilter::new(&nfa, options, &limits()) else { return };
    filter.run(&input[..], &mut printed).unwrap();
    assert!(printed == expected);
});
