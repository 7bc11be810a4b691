//! The flags that ask a filter to show its work.

use std::io::{self, BufWriter, Write};
use std::path::PathBuf;

use clap::{Args, ValueEnum};
use statepipe_common::Result;
use statepipe_common::formats::explain::{Report, Style};

use crate::Filter;

#[derive(Args)]
pub struct Explain {
    /// Show the steps on standard error, or with --explain=FILE in a file
    #[arg(long, value_name = "FILE", num_args = 0..=1, require_equals = true)]
    explain: Option<Option<PathBuf>>,

    /// How to write the steps; implies --explain [default: text]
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
    /// Makes the report and writes it, if it was asked for.
    pub fn show(&self, filter: &Filter, report: impl FnOnce() -> Result<Report>) -> Result<()> {
        if self.explain.is_none() && self.explain_format.is_none() {
            return Ok(());
        }
        let (report, style) = (report()?, self.explain_format.unwrap_or_default().into());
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
