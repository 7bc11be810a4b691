//! The analyses of a backtracking engine. The first byte chooses the options, and a line feed parts
//! two patterns.

#![no_main]

use statepipe_common::regex::backtrack::{Cost, Difference};
use statepipe_common::regex::{Options, Pattern, Syntax};
use statepipe_fuzz::limits;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let [choice, rest @ ..] = bytes else { return };
    let Ok(text) = str::from_utf8(rest) else { return };
    let (mut options, limits) = (Options::default(), limits());
    let syntaxes = [Syntax::Regex, Syntax::Python, Syntax::JavaScript, Syntax::Pcre];
    (options.syntax, options.search) = (syntaxes[usize::from(choice & 3)], choice & 4 != 0);
    if let Some(both) = text.split_once('\n') {
        let patterns = <[_; 2]>::from(both).map(Pattern::new);
        let _ = Difference::between(patterns, &options, true, &limits, &mut Vec::new());
    } else if let Ok(cost) = Cost::of(Pattern::new(text), &options, &limits, &mut Vec::new()) {
        cost.details(&options, &limits);
        cost.witness.as_ref().and_then(|_| cost.fix(&options, &limits));
    }
});
