//! Files with a pattern on each line.

use statepipe_common::formats::{Format, wrong_kind};
use statepipe_common::regex::{Options, Pattern, Syntax};
use statepipe_common::{Diagnostic, Result, Unit};

use crate::{Filter, Source};

pub struct PatternFile {
    pub name: String,
    text: String,
}

impl PatternFile {
    pub fn read(file: &Source, options: &Options, filter: &Filter) -> Result<Self> {
        let text = filter.parse(file, |text, limits, warnings| {
            limits.check_states(text.matches('\n').count())?;
            check(text, options, warnings).map(|()| text.to_owned())
        })?;
        Ok(Self { name: file.name(), text })
    }

    pub fn patterns(&self) -> impl Iterator<Item = Pattern<'_>> {
        Pattern::lines(&self.text).map(|pattern| pattern.within(&self.name))
    }
}

fn check(text: &str, options: &Options, warnings: &mut Vec<Diagnostic>) -> Result<()> {
    let is_json = text.contains("\"transitions\"") && Format::detect(text) == Some(Format::Json);
    let is_jflap = text.contains("</structure>") && Format::detect(text) == Some(Format::Jflap);
    if is_json || is_jflap && options.syntax != Syntax::Literal {
        return wrong_kind(text, "a list of patterns").fail();
    }
    if let Some(index) = text.lines().position(str::is_empty) {
        warnings.push(
            Diagnostic::new("a blank line is the pattern for the empty word")
                .on_line(index + 1)
                .help("remove it, unless the empty word is to be accepted"),
        );
    }
    let is_verbose = options.flags.contains('x') || text.lines().next() == Some("(?x)");
    if is_verbose && text.lines().nth(1).is_some() {
        let note = Diagnostic::new("each line is a pattern of its own, under the flag x too");
        warnings.push(note.help(r#"give one pattern of several lines as "$(cat FILE)""#));
    }
    let keeps_blanks =
        !matches!(options.syntax, Syntax::Textbook | Syntax::Jflap) && options.unit != Unit::Symbol;
    let is_padded = |line: &str| line.ends_with([' ', '\t']) && !line.trim_end().ends_with('\\');
    if keeps_blanks && let Some(index) = text.lines().position(is_padded) {
        warnings.push(
            Diagnostic::new("the blanks at the end of the line are part of the pattern")
                .on_line(index + 1)
                .help("remove them, unless they are to be matched"),
        );
    }
    Ok(())
}
