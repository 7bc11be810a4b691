//! The flags that ask a filter to show its work.

use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};

use clap::{Args, ValueEnum};
use statepipe_common::explain::{Report, Style};
use statepipe_common::{Diagnostic, Result};

use crate::Filter;

#[derive(Args)]
pub struct Explain {
    /// Show the steps on standard error, or with --explain=FILE in a file
    #[arg(long, value_name = "FILE", num_args = 0..=1, require_equals = true)]
    explain: Option<Option<PathBuf>>,

    /// How to write the steps; implies --explain [default: by the extension of FILE, else text]
    #[arg(long, value_name = "FORMAT")]
    explain_format: Option<ExplainFormat>,
}

#[derive(Clone, Copy, Default, ValueEnum)]
pub enum ExplainFormat {
    #[default]
    Text,
    Markdown,
    Latex,
    Json,
}

impl ExplainFormat {
    fn of(path: &Path) -> Option<Self> {
        let known = [
            ("txt", Self::Text),
            ("md", Self::Markdown),
            ("tex", Self::Latex),
            ("json", Self::Json),
        ];
        known
            .into_iter()
            .find(|(name, _)| path.extension().is_some_and(|it| it == *name))
            .map(|it| it.1)
    }
}

impl From<ExplainFormat> for Style {
    fn from(format: ExplainFormat) -> Self {
        match format {
            ExplainFormat::Text => Self::Text,
            ExplainFormat::Markdown => Self::Markdown,
            ExplainFormat::Latex => Self::Latex,
            ExplainFormat::Json => Self::Json,
        }
    }
}

impl Explain {
    /// Warns if `argument` looks like the file for `--explain`, with a space for the `=`.
    pub fn warn_if_meant(&self, argument: &str, filter: &Filter) {
        if self.explain == Some(None) && ExplainFormat::of(argument.as_ref()).is_some() {
            let warning = Diagnostic::new(format!("{argument:?} is taken as a pattern"));
            filter.warn(&warning.help(format!("write --explain={argument} for a file of steps")));
        }
    }

    /// Makes the report and writes it, if it was asked for.
    pub fn show(&self, filter: &Filter, report: impl FnOnce() -> Result<Report>) -> Result<()> {
        if self.explain.is_none() && self.explain_format.is_none() {
            return Ok(());
        }
        let implied = || ExplainFormat::of(self.explain.as_ref()?.as_ref()?);
        let (report, style) =
            (report()?, self.explain_format.or_else(implied).unwrap_or_default().into());
        if let Some(Some(path)) = &self.explain {
            return filter.write_to(Some(path), |out| Ok(report.write(style, out)?));
        }
        filter.console().end_progress();
        let mut out = BufWriter::new(io::stderr().lock());
        match report.write(style, &mut out).and_then(|()| out.flush()) {
            // Whoever read the steps has seen enough, but the pipe still needs its automaton.
            Err(error) if error.kind() == io::ErrorKind::BrokenPipe => Ok(()),
            result => Ok(result?),
        }
    }
}
