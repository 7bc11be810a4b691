//! Files with a pattern on each line.

use statepipe_common::formats::{Format, wrong_kind};
use statepipe_common::regex::{Options, Pattern, Syntax};
use statepipe_common::{Diagnostic, Result, Unit};

use crate::{Filter, Source};

pub struct PatternFile {
    name: String,
    text: String,
    is_named: bool,
}

impl PatternFile {
    /// With `is_named`, a line is a name, a tab and a pattern. It may then also be blank or a remark.
    pub fn read(file: &Source, is_named: bool, options: &Options, filter: &Filter) -> Result<Self> {
        let text = filter.parse(file, |text, limits, warnings| {
            limits.check_states(text.matches('\n').count())?;
            check(text, is_named, options, warnings).map(|()| text.to_owned())
        })?;
        Ok(Self { name: file.name(), text, is_named })
    }

    pub fn patterns(&self) -> impl Iterator<Item = Result<Pattern<'_>>> {
        let is_remark = |text: &str| text.trim().is_empty() || text.starts_with('#');
        Pattern::lines(&self.text)
            .map(|pattern| pattern.within(&self.name))
            .filter(move |pattern| !(self.is_named && is_remark(pattern.text())))
            .map(|pattern| if self.is_named { pattern.named() } else { Ok(pattern) })
    }
}

fn check(
    text: &str,
    is_named: bool,
    options: &Options,
    warnings: &mut Vec<Diagnostic>,
) -> Result<()> {
    let is_json = text.contains("\"transitions\"") && Format::detect(text) == Some(Format::Json);
    let is_jflap = text.contains("</structure>") && Format::detect(text) == Some(Format::Jflap);
    if is_json || is_jflap && options.syntax != Syntax::Literal {
        return wrong_kind(text, "a list of patterns").fail();
    }
    if !is_named && let Some(index) = text.lines().position(str::is_empty) {
        warnings.push(
            Diagnostic::new("a blank line is the pattern for the empty word")
                .on_line(index + 1)
                .help("remove it, unless the empty word is to be accepted"),
        );
    }
    let is_verbose = options.flags.contains('x') || text.lines().next() == Some("(?x)");
    if is_verbose && !is_named && text.lines().nth(1).is_some() {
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
