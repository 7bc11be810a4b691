//! The patterns of other engines. The first two bytes choose the options.

#![no_main]

use statepipe_common::Unit;
use statepipe_common::regex::{Options, Pattern, Syntax, compile};
use statepipe_fuzz::{exercise, limits};

const SYNTAXES: [Syntax; 7] = [
    Syntax::Python,
    Syntax::JavaScript,
    Syntax::Pcre,
    Syntax::Java,
    Syntax::Re2,
    Syntax::Ere,
    Syntax::Bre,
];

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let [first, second, rest @ ..] = bytes else { return };
    let Ok(text) = str::from_utf8(rest) else { return };
    let (choice, has) = (usize::from(*first), |bit: usize| second >> bit & 1 == 1);
    let mut options = Options::default();
    options.syntax = SYNTAXES[choice % 7];
    options.unit = [Unit::Char, Unit::Char, Unit::Byte][choice / 7 % 3];
    options.flags = "imsxu".char_indices().filter(|it| has(it.0)).map(|it| it.1).collect();
    (options.search, options.ascii) = (has(5), has(6));
    exercise(compile(&[Pattern::new(text)], &options, &limits(), &mut Vec::new()).map(Into::into));
});
