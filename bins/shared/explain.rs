//! The flags that ask a filter to show its work.

use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};

use clap::Args;
use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};
use statepipe_common::explain::{Report, Style};
use statepipe_common::{Diagnostic, Named, Result};

use crate::{Filter, possible_value};

#[derive(Args)]
pub struct Explain {
    /// Show the steps on standard error, or with --explain=FILE in a file
    #[arg(long, value_name = "FILE", num_args = 0..=1, require_equals = true)]
    explain: Option<Option<PathBuf>>,

    /// How to write the steps; implies --explain [default: by the extension of FILE, else text]
    #[arg(long, value_name = "FORMAT", value_parser = ExplainFormat::parser())]
    explain_format: Option<ExplainFormat>,
}

#[derive(Clone, Copy, PartialEq)]
pub enum ExplainFormat {
    Tables(Style),
    Pictures,
}

impl ExplainFormat {
    pub fn parser() -> impl TypedValueParser<Value = Self> {
        let dot = PossibleValue::new("dot")
            .help("Graphviz pictures, for re2nfa, dfa2re, fasim and recost");
        let values = Style::ALL.iter().copied().map(possible_value).chain([dot]);
        PossibleValuesParser::new(values)
            .map(|name| Style::from_name(&name).map_or(Self::Pictures, Self::Tables))
    }
}

/// The style that the extension of `path` implies.
fn implied_style(path: &Path) -> Option<Style> {
    match path.extension()?.to_str()? {
        "txt" => Some(Style::Text),
        "md" => Some(Style::Markdown),
        "tex" => Some(Style::Latex),
        "json" => Some(Style::Json),
        _ => None,
    }
}

impl Explain {
    /// Fails if `argument` looks like the file for `--explain`, with a space for the `=`.
    pub fn refuse_if_meant(&self, argument: &str) -> Result<()> {
        if self.explain != Some(None) || implied_style(argument.as_ref()).is_none() {
            return Ok(());
        }
        Diagnostic::ambiguous(format!("{argument:?} may be a pattern, or the file for the steps"))
            .help(format!("write --explain={argument} for the file, or [.] in the pattern"))
            .fail()
    }

    pub fn is_wanted(&self) -> bool {
        self.explain.is_some() || self.explain_format.is_some()
    }

    /// Makes the report and writes it, if it was asked for.
    pub fn show(&self, filter: &Filter, report: impl FnOnce() -> Result<Report>) -> Result<()> {
        if self.explain_format == Some(ExplainFormat::Pictures) {
            return Diagnostic::new("these steps have no picture")
                .help("re2nfa, dfa2re --method elimination and fasim --trace draw their steps")
                .help("for tables, give --explain-format text, markdown, latex or json")
                .fail();
        }
        if !self.is_wanted() {
            return Ok(());
        }
        let style = match self.explain_format {
            Some(ExplainFormat::Tables(style)) => Some(style),
            _ => self.path().and_then(implied_style),
        };
        let report = report()?;
        self.write(filter, |out| report.write(style.unwrap_or_default(), out))
    }

    /// Makes the picture and writes it, for a filter whose steps have no tables.
    pub fn draw(&self, filter: &Filter, picture: impl FnOnce() -> Result<String>) -> Result<()> {
        match self.explain_format {
            None if self.explain.is_none() => Ok(()),
            None | Some(ExplainFormat::Pictures) => {
                let text = picture()?;
                self.write(filter, |out| out.write_all(text.as_bytes()))
            }
            Some(_) => {
                Diagnostic::new("there is only a picture").help("give --explain-format dot").fail()
            }
        }
    }

    /// Makes the report or the picture, whichever was asked for.
    pub fn show_or_draw(
        &self,
        filter: &Filter,
        report: impl FnOnce() -> Result<Report>,
        picture: impl FnOnce() -> Result<String>,
    ) -> Result<()> {
        let extension = self.path().and_then(Path::extension);
        let is_implied = extension.is_some_and(|it| it == "dot" || it == "gv");
        if !self.explain_format.map_or(is_implied, |format| format == ExplainFormat::Pictures) {
            return self.show(filter, report);
        }
        let text = picture()?;
        self.write(filter, |out| out.write_all(text.as_bytes()))
    }

    fn path(&self) -> Option<&Path> {
        self.explain.as_ref()?.as_deref()
    }

    fn write(
        &self,
        filter: &Filter,
        steps: impl Fn(&mut dyn Write) -> io::Result<()>,
    ) -> Result<()> {
        if let Some(path) = self.path() {
            return filter.write_to(Some(path), |out| Ok(steps(out)?));
        }
        filter.console().end_progress();
        let mut out = BufWriter::new(io::stderr().lock());
        match steps(&mut out).and_then(|()| out.flush()) {
            // Whoever read the steps has seen enough, but the pipe still needs its automaton.
            Err(error) if error.kind() == io::ErrorKind::BrokenPipe => Ok(()),
            result => Ok(result?),
        }
    }
}
