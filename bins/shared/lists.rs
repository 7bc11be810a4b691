//! Files with a pattern on each line.

use statepipe_common::formats::Format;
use statepipe_common::regex::{Options, Pattern, Syntax};
use statepipe_common::{Diagnostic, Result, Unit};

use crate::{Filter, Source};

pub struct PatternFile {
    name: String,
    text: String,
    is_named: bool,
}

impl PatternFile {
    /// With `is_named`, a line is a name, a tab and a pattern, or else a remark. Blank lines are skipped,
    /// unless one could be the empty word.
    pub fn read(file: &Source, is_named: bool, options: &Options, filter: &Filter) -> Result<Self> {
        let text = filter.parse(file, |text, limits, _| {
            limits.check_states(text.matches('\n').count())?;
            check(text, is_named, options).map(|()| text.to_owned())
        })?;
        Ok(Self { name: file.name(), text, is_named })
    }

    pub fn patterns(&self) -> impl Iterator<Item = Result<Pattern<'_>>> {
        let is_remark = |text: &str| text.trim().is_empty() || text.starts_with('#');
        let has_patterns = self.text.contains(|letter| letter != '\n');
        let is_skipped = move |text: &str| {
            if self.is_named { is_remark(text) } else { text.is_empty() && has_patterns }
        };
        Pattern::lines(&self.text)
            .map(|pattern| pattern.within(&self.name))
            .filter(move |pattern| !is_skipped(pattern.text()))
            .map(|pattern| if self.is_named { pattern.named() } else { Ok(pattern) })
    }
}

fn check(text: &str, is_named: bool, options: &Options) -> Result<()> {
    let is_json = text.contains("\"transitions\"") && Format::detect(text) == Some(Format::Json);
    let is_jflap = text.contains("</structure>") && Format::detect(text) == Some(Format::Jflap);
    if is_json || is_jflap && options.syntax != Syntax::Literal {
        return Format::mismatch(text, "a list of patterns").fail();
    }
    let lines = text.trim_end_matches('\n').lines();
    // In a search, the empty word would let everything through, which nobody means.
    if !is_named
        && !options.is_partial()
        && let Some(index) = lines.clone().position(str::is_empty)
    {
        return Diagnostic::ambiguous("a blank line may be the empty word, or only spacing")
            .on_line(index + 1)
            .help("remove it; to accept the empty word, give '' as one more pattern")
            .fail();
    }
    let is_verbose = options.flags.contains('x') || text.lines().next() == Some("(?x)");
    if is_verbose && !is_named && lines.clone().nth(1).is_some() {
        return Diagnostic::ambiguous(
            "under the flag x, these lines may be one pattern, or several",
        )
        .help(r#"give one pattern as "$(cat FILE)", or begin each of several with (?x)"#)
        .fail();
    }
    let keeps_blanks =
        !matches!(options.syntax, Syntax::Textbook | Syntax::Jflap) && options.unit != Unit::Symbol;
    let is_padded = |line: &str| {
        let bare = line.trim_end_matches([' ', '\t']);
        let is_skipped = is_named && (bare.is_empty() || bare.starts_with('#'));
        bare.len() < line.len() && !bare.ends_with('\\') && !is_skipped
    };
    if keeps_blanks
        && !is_verbose
        && let Some(index) = lines.clone().position(is_padded)
    {
        return Diagnostic::ambiguous("the blanks that end this line may be symbols, or a slip")
            .on_line(index + 1)
            .help("remove them; to match one, write [ ], or give that pattern as an argument")
            .fail();
    }
    Ok(())
}
