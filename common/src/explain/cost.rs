//! Why a pattern is slow, in words, and a line of code that shows it.

use crate::automaton::{Diagnostic, Limits, Unit};
use crate::regex::backtrack::{Cost, Growth, Pump, Witness};
use crate::regex::{Options, Pattern, Syntax};
use crate::text::{quote, shorten, show};

/// The growth in words: `linear`, `polynomial of degree 2` or `exponential`.
fn name(growth: Growth) -> String {
    match growth {
        Growth::LINEAR => "linear".to_owned(),
        Growth::Polynomial(degree) => format!("polynomial of degree {degree}"),
        Growth::Exponential => "exponential".to_owned(),
    }
}

impl Cost<'_> {
    /// The growth, with carets under the repeats that are to blame.
    pub fn heading(&self) -> Diagnostic {
        let least = if self.doubt.is_some() { "at least " } else { "" };
        let end = if self.is_counted { ", until the counts are used up" } else { "" };
        let heading = Diagnostic::new(format!("{least}{}{end}", name(self.growth)));
        self.spans()
            .into_iter()
            .fold(heading, |heading, span| heading.also_at(self.text(), span))
            .on_line(0)
    }

    /// The lines under the [`Self::heading`], each with its caption.
    pub fn details(&self, options: &Options, limits: &Limits) -> Vec<(&'static str, String)> {
        let Some(witness) = &self.witness else { return Vec::new() };
        let mut lines: Vec<_> =
            witness.pumps.iter().map(|it| ("why", cause(it, self, options))).collect();
        lines.dedup();
        let effect = match self.growth {
            Growth::Polynomial(degree) => {
                format!("twice the text takes {} times as long", 2f64.powi(degree as i32))
            }
            Growth::Exponential => "each further copy at least doubles the time".to_owned(),
        };
        lines.push((
            "slow on",
            format!("{}, where {effect}", Language::Python.text(witness, None, options)),
        ));
        // The other syntaxes borrow an engine that finds the same text slow.
        let is_slow_in = |language: &Language| {
            let mut borrowed = options.clone();
            borrowed.syntax = language.syntax();
            borrowed.engine_version = None;
            let same = |it: Cost| it.witness.is_some_and(|it| it == *witness);
            language.syntax() == options.syntax
                || Cost::of(Pattern::new(self.text()), &borrowed, limits, &mut Vec::new())
                    .is_ok_and(same)
        };
        let mut languages = [Language::Python, Language::JavaScript];
        languages.sort_by_key(|it| it.syntax() != options.syntax);
        if !options.whole_words && (options.unit == Unit::Char || self.text().is_ascii()) {
            lines.extend(
                languages
                    .into_iter()
                    .find(is_slow_in)
                    .map(|it| it.demonstration(self.text(), witness, options)),
            );
        }
        lines
    }
}

fn cause(pump: &Pump, cost: &Cost, options: &Options) -> String {
    let word = quote(shorten(&pump.pump, 40).as_bytes());
    let [first, second] = pump
        .repeats
        .clone()
        .map(|span| Some(format!("`{}`", show(&shorten(&cost.text()[span?], 40)))));
    let recall = || "a back-reference".to_owned();
    match (first, second) {
        (first, second) if cost.growth == Growth::Exponential => {
            let repeats = if first == second { vec![first] } else { vec![first, second] };
            let repeats: Vec<_> = repeats.into_iter().map(|it| it.unwrap_or_else(recall)).collect();
            format!(
                "{} can match {word} in two ways. When the rest fails, the engine tries every mix of the two",
                repeats.join(" and ")
            )
        }
        (None, second) if options.is_partial() && !options.at_start => format!(
            "the search starts again at each {word}, and each time {} reads all the others in vain",
            second.unwrap_or_else(recall)
        ),
        (first, second) => format!(
            "{} and then {} can both match {word}. The engine tries every place at which the second could take over",
            first.unwrap_or_else(recall),
            second.unwrap_or_else(recall)
        ),
    }
}

#[derive(Clone, Copy, PartialEq)]
enum Language {
    Python,
    JavaScript,
}

impl Language {
    fn syntax(self) -> Syntax {
        if self == Self::Python { Syntax::Python } else { Syntax::JavaScript }
    }

    /// A literal in ASCII.
    fn string(self, text: &str, options: &Options) -> String {
        let escape = |letter: char| match (letter, u32::from(letter)) {
            ('"' | '\\' | '\n' | '\r' | '\t', _) => letter.escape_default().to_string(),
            (' '..='~', _) => letter.into(),
            (_, code @ ..0x100) => format!(r"\x{code:02x}"),
            (_, code @ ..0x10000) => format!(r"\u{code:04x}"),
            (_, code) if self == Self::Python => format!(r"\U{code:08x}"),
            _ => letter.escape_unicode().to_string(),
        };
        let kind = if options.unit == Unit::Byte { "b" } else { "" };
        format!("{kind}\"{}\"", text.chars().map(escape).collect::<String>())
    }

    /// An expression for the text of `witness`, with the number of `copies` or else with `n`.
    fn text(self, witness: &Witness, copies: Option<usize>, options: &Options) -> String {
        let string = |text: &str| (!text.is_empty()).then(|| self.string(text, options));
        let runs = witness.pumps.chunk_by(|a, b| b.prefix.is_empty() && a.pump == b.pump);
        let parts = runs.flat_map(|run| {
            let copies = copies.map_or("n".to_owned(), |it| (it * run.len()).to_string());
            let repeated = |text| match self {
                Self::Python => format!("{text} * {copies}"),
                Self::JavaScript => format!("{text}.repeat({copies})"),
            };
            [string(&run[0].prefix), string(&run[0].pump).map(repeated)]
        });
        parts.chain([string(&witness.suffix)]).flatten().collect::<Vec<_>>().join(" + ")
    }

    fn demonstration(
        self,
        pattern: &str,
        witness: &Witness,
        options: &Options,
    ) -> (&'static str, String) {
        let text = self.text(witness, Some(witness.copies), options);
        let mut flags: Vec<char> =
            options.flags.chars().chain(options.ignore_case.then_some('i')).collect();
        flags.extend(match self {
            Self::Python => options.ascii.then_some('a'),
            Self::JavaScript => (options.at_start || !options.search).then_some('y'),
        });
        flags.sort_unstable();
        flags.dedup();
        if self == Self::JavaScript {
            let whole = if options.is_partial() {
                pattern.to_owned()
            } else {
                format!("(?:{pattern})(?![^])")
            };
            let flags = String::from_iter(flags);
            return (
                "JavaScript",
                format!("new RegExp({}, \"{flags}\").exec({text})", self.string(&whole, options)),
            );
        }
        let function = match (options.at_start, options.search) {
            (true, _) => "match",
            (_, true) => "search",
            _ => "fullmatch",
        };
        let flags: Vec<_> =
            flags.iter().map(|it| format!("re.{}", it.to_ascii_uppercase())).collect();
        let flags =
            if flags.is_empty() { String::new() } else { format!(", {}", flags.join(" | ")) };
        (
            "Python",
            format!("import re; re.{function}({}, {text}{flags})", self.string(pattern, options)),
        )
    }
}
