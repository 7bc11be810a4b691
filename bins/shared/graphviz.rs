//! Running Graphviz's `dot`.

use std::io::{self, IsTerminal, Write};
use std::process::{Command, Output, Stdio};

use clap::ValueEnum;
use statepipe_common::{Diagnostic, Result};

use crate::Filter;

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum Type {
    Dot,
    Svg,
    Png,
    Pdf,
}

impl Type {
    /// The type that the extension of `-o` implies.
    pub fn implied(filter: &Filter) -> Result<Self> {
        match Self::from_str(&filter.output_extension().unwrap_or_default(), false) {
            Ok(kind) => Ok(kind),
            Err(_) => filter.check_extension("DOT text", &["gv"]).map(|()| Self::Dot),
        }
    }

    fn flag(self) -> &'static str {
        match self {
            Self::Dot => "-Tdot",
            Self::Svg => "-Tsvg",
            Self::Png => "-Tpng",
            Self::Pdf => "-Tpdf",
        }
    }
}

/// Writes the picture of the DOT that `draw` produces.
pub fn render(
    kind: Type,
    draw: impl FnOnce(&mut dyn Write) -> Result<()>,
    filter: &Filter,
) -> Result<()> {
    if kind != Type::Svg && filter.output_path().is_none() && io::stdout().is_terminal() {
        return Diagnostic::new("a terminal cannot show the picture")
            .help("name a file with -o")
            .fail();
    }
    let mut text = Vec::new();
    draw(&mut text)?;
    let picture = lay_out(kind, &text, filter)?;
    filter.write(|out| Ok(out.write_all(&picture)?))
}

/// The picture of `text`, which is DOT.
pub fn lay_out(kind: Type, text: &[u8], filter: &Filter) -> Result<Vec<u8>> {
    let output = dot(kind, text).map_err(|error| match error.kind() {
        io::ErrorKind::NotFound => Diagnostic::new(
            "Graphviz's dot is not installed, or not on the PATH",
        )
        .help(
            "install it: `apt install graphviz`, `dnf install graphviz` or `brew install graphviz`",
        )
        .help("dfa2dot without -T needs no Graphviz, and writes the DOT text"),
        _ => Diagnostic::new(format!("cannot run Graphviz's dot: {error}")),
    })?;
    let said = String::from_utf8_lossy(&output.stderr);
    if !output.status.success() {
        return Diagnostic::new(format!(
            "Graphviz's dot failed ({}): {}",
            output.status,
            said.trim()
        ))
        .fail();
    }
    if output.stdout.is_empty() {
        return Diagnostic::new(format!("Graphviz's dot drew nothing {}", said.trim()).trim_end())
            .help("try `dot -c`, or install Graphviz again")
            .fail();
    }
    for line in said.lines() {
        filter.warn(&Diagnostic::new(line).within("dot"));
    }
    Ok(output.stdout)
}

fn dot(kind: Type, text: &[u8]) -> io::Result<Output> {
    let (reader, mut writer) = io::pipe()?;
    let mut command = Command::new("dot");
    command.arg(kind.flag()).stdin(reader).stdout(Stdio::piped()).stderr(Stdio::piped());
    std::thread::scope(|scope| {
        // If dot stops reading, its exit status says why.
        scope.spawn(move || writer.write_all(text));
        statepipe_lines::process::run_tied(command)
    })
}
