//! Every syntax of patterns. The first two bytes choose the options, and a second line is `{D}`.

#![no_main]

use statepipe_common::Unit;
use statepipe_common::explain::Report;
use statepipe_common::regex::{Construction, Options, Pattern, Syntax, compile};
use statepipe_fuzz::{exercise, limits};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let [first, second, rest @ ..] = bytes else { return };
    let Ok(text) = str::from_utf8(rest) else { return };
    let (text, definition) = text.split_once('\n').unwrap_or((text, "[0-9]"));
    let (choice, has) = (usize::from(*first), |bit: u8| second >> bit & 1 == 1);
    let mut options = Options::default();
    options.syntax =
        [Syntax::Regex, Syntax::Textbook, Syntax::Jflap, Syntax::Glob, Syntax::Literal][choice % 5];
    options.unit = [Unit::Char, Unit::Byte, Unit::Symbol][choice / 5 % 3];
    options.construction =
        [Construction::Thompson, Construction::Linked, Construction::Glushkov][choice / 15 % 3];
    (options.search, options.ignore_case) = (has(0), has(1));
    options.alphabet = (has(2) && has(3)).then(|| definition.to_owned());
    options.definitions.push(("D".to_owned(), definition.to_owned()));

    let patterns = [Pattern::new(text)];
    if has(4) && has(5) {
        _ = Report::fragments(&patterns, &options, &limits());
    }
    exercise(compile(&patterns, &options, &limits(), &mut Vec::new()).map(Into::into));
});
